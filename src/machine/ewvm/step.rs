//! What each instruction does. One that fails has only popped, so its operands can be put back.

use super::arithmetic::{self as operator, less, reals};
use super::instruction::Instruction;
use super::memory::Address;
use super::processor::{Call, Hazard, Processor};
use super::trouble::Trouble;
use super::value::Value;
use crate::ir::operator::Binary;
use crate::machine::{Console, Fault, MAX_CALL_DEPTH, exactness};
use crate::text::number;

/// `load` and `store` do not check a block's lower end.
const ANYWHERE: f64 = f64::NEG_INFINITY;

pub type Step<T = ()> = Result<T, Trouble>;

impl Processor<'_> {
    /// `next` is past the instruction already.
    #[inline]
    pub(super) fn step(&mut self, instruction: Instruction, console: &mut Console) -> Step {
        use Instruction as I;
        let memory = &mut self.memory;
        let (stack, budget) = (&mut memory.stack, &mut memory.budget);
        let fp = stack.fp();
        match instruction {
            I::Nop => {}
            I::Start => stack.frame = stack.top,
            I::Stop => self.next = self.code.instructions.len(),
            I::Err(text) => Err(Fault::Raised(self.code.strings[text as usize].clone()))?,
            I::Jump(target) => self.next = target as usize,
            I::Jz(target) => {
                if stack.pop().map(|[test]| operator::is_zero(test))? {
                    self.next = target as usize;
                }
            }
            I::PushA(target) => memory.push(Value::from_code(target))?,
            I::Call => self.call()?,
            I::Return => {
                let call = self.calls.pop().ok_or(Trouble::Missing)?;
                (self.next, stack.frame) = (call.after as usize, call.frame);
            }

            I::Add => self.integers(Binary::Add, operator::add, |m, n| m + n)?,
            I::Sub => self.integers(Binary::Subtract, operator::sub, |m, n| m - n)?,
            I::Mul => self.integers(Binary::Multiply, operator::mul, |m, n| m * n)?,
            I::Div => self.divide()?,
            I::Mod => self.binary(operator::remainder)?,
            I::Inf => self.test(less)?,
            I::InfEq => self.test(|m, n| Some(!less(n, m)?))?,
            I::Sup => self.test(|m, n| less(n, m))?,
            I::SupEq => self.test(|m, n| Some(!less(m, n)?))?,
            I::Equal => self.test(|m, n| Some(operator::equal(m, n)))?,
            I::And => self.test(operator::and)?,
            I::Or => self.test(operator::or)?,
            I::Not => self.unary(|n| operator::not(n).map(Value::from_truth))?,
            I::FAdd => self.real(|m, n| m + n)?,
            I::FSub => self.real(|m, n| m - n)?,
            I::FMul => self.real(|m, n| m * n)?,
            I::FDiv => self.real(|m, n| m / n)?,
            I::FInf => self.test(|m, n| reals(m, n, |m, n| m < n))?,
            I::FInfEq => self.test(|m, n| reals(m, n, |m, n| m <= n))?,
            I::FSup => self.test(|m, n| reals(m, n, |m, n| m > n))?,
            I::FSupEq => self.test(|m, n| reals(m, n, |m, n| m >= n))?,
            I::FCos => self.unary(|n| n.number().map(libm::cos).map(Value::from_real))?,
            I::FSin => self.unary(|n| n.number().map(libm::sin).map(Value::from_real))?,
            I::Itof => self.unary(operator::itof)?,
            I::Ftoi => self.unary(operator::ftoi)?,
            I::Check(bounds) => self.check(self.code.bounds[bounds as usize])?,

            I::Push(value) => memory.push(value)?,
            I::PushN(count) => stack.repeat(Value::ZERO, count, budget)?,
            I::PushG(cell) => self.push_cell(cell)?,
            I::PushL(offset) => self.push_cell(fp + offset)?,
            I::StoreG(cell) => self.pop_into(cell)?,
            I::StoreL(offset) => self.pop_into(fp + offset)?,
            I::PushSp => memory.push_address(Address::on_stack(memory.stack.height() - 1))?,
            I::PushFp => memory.push_address(Address::on_stack(fp))?,
            I::PushGp => memory.push_address(Address::on_stack(0))?,
            I::Pop(count) => stack.top = stack.start_of(count)?,
            I::Dup(count) => self.duplicate(count)?,
            I::Copy(count) => stack.copy(count, budget)?,
            I::PopN => {
                let count = as_count(stack.pop()?);
                stack.top = stack.start_of(count)?;
            }
            I::DupN => stack.pop().map(as_count).and_then(|count| self.duplicate(count))?,
            I::CopyN => stack.pop().map(as_count).and_then(|count| stack.copy(count, budget))?,
            I::Swap => stack.start_of(2).map(|lower| stack.cells.swap(lower, lower + 1))?,

            I::Load(offset) => {
                let [address] = stack.pop()?;
                memory.push(memory.load(memory.advance(address, offset as f64, ANYWHERE)?))?
            }
            I::Store(offset) => {
                let [address, value] = stack.pop()?;
                memory.store(memory.advance(address, offset as f64, ANYWHERE)?, value)?
            }
            I::LoadN => {
                let [address, offset] = stack.pop()?;
                memory.push(memory.load(memory.advance(address, as_offset(offset), 0.0)?))?
            }
            I::StoreN => {
                let [address, offset, value] = stack.pop()?;
                if value.is_address() {
                    return Err(Trouble::Illegal("element not Integer, Float or String"));
                }
                memory.store(memory.advance(address, as_offset(offset), 0.0)?, value)?
            }
            I::Padd => self.add_to_address()?,

            I::Alloc(size) => memory.allocate(Value::from_number(size as f64))?,
            I::AllocN => stack.pop().and_then(|[size]| memory.allocate(size))?,
            I::Free => Err(Trouble::Illegal(match stack.pop()? {
                [Value::UNDEFINED] => "element null",
                _ => "element not Struct Address",
            }))?,
            I::PushSt(block) if block >= memory.heap.blocks.len() as i64 => {
                Err(Trouble::Illegal("index out of range of Struct Heap"))?
            }
            I::PushSt(block) => memory.push_address(Address { block: Some(block), offset: 0.0 })?,
            I::PopSt => memory.drop_last_block()?,
            _ => self.text_step(instruction, console)?,
        }
        Ok(())
    }

    fn unary(&mut self, apply: impl Fn(Value) -> Option<Value>) -> Step {
        let [n] = self.memory.stack.pop()?;
        self.memory.push(apply(n).ok_or(Trouble::WrongKind)?)
    }

    fn binary(&mut self, apply: impl Fn(Value, Value) -> Option<Value>) -> Step {
        let [m, n] = self.memory.stack.pop()?;
        self.memory.push(apply(m, n).ok_or(Trouble::WrongKind)?)
    }

    fn integers(
        &mut self,
        operator: Binary,
        exact: impl Fn(Value, Value) -> Option<Value>,
        rounded: fn(f64, f64) -> f64,
    ) -> Step {
        let [m, n] = self.memory.stack.pop()?;
        if let Some(result) = exact(m, n) {
            return self.memory.push(result);
        }
        let (m, n) = m.integer().zip(n.integer()).ok_or(Trouble::WrongKind)?;
        self.warn(Hazard::Inexact, || exactness::of_operation(operator, m, n));
        self.memory.push(Value::from_number(rounded(m, n)))
    }

    fn test(&mut self, holds: impl Fn(Value, Value) -> Option<bool>) -> Step {
        self.binary(|m, n| holds(m, n).map(Value::from_truth))
    }

    fn real(&mut self, apply: impl Fn(f64, f64) -> f64) -> Step {
        self.binary(|m, n| reals(m, n, &apply).map(Value::from_real))
    }

    fn divide(&mut self) -> Step {
        let [m, n] = self.memory.stack.pop()?;
        if operator::is_zero(n) {
            return Err(Trouble::DivisionByZero);
        }
        let (m, n) = m.integer().zip(n.integer()).ok_or(Trouble::WrongKind)?;
        let wrapped = operator::wrap_to_32_bits(m / n);
        if f64::from(wrapped) != (m / n).trunc() {
            self.warn(Hazard::WrappedQuotient, || {
                let quotient = number::show((m / n).trunc());
                Some(format!("`div` keeps 32 bits, so the quotient {quotient} becomes {wrapped}"))
            });
        }
        self.memory.push(Value::from_int(wrapped))
    }

    fn check(&mut self, (low, high): (f64, f64)) -> Step {
        let [value] = self.memory.stack.pop()?;
        match value.number().is_some_and(|number| (low..=high).contains(&number)) {
            true => self.memory.push(value),
            false => Err(Trouble::Illegal("element not between given values")),
        }
    }

    fn call(&mut self) -> Step {
        let stack = &mut self.memory.stack;
        let entry = stack.pop().and_then(|[target]| target.code().ok_or(Trouble::WrongKind))?;
        if self.calls.len() >= MAX_CALL_DEPTH {
            return Err(Fault::too_deep().into());
        }
        self.calls.push(Call { after: self.next as u32, entry, frame: stack.frame });
        (self.next, stack.frame) = (entry as usize, stack.top);
        Ok(())
    }

    /// The cell just above the top can be read, and is undefined.
    fn push_cell(&mut self, cell: i64) -> Step {
        if cell > self.memory.stack.height() {
            return Err(Trouble::Missing);
        }
        self.memory.push(self.memory.load(Address::on_stack(cell)))
    }

    fn pop_into(&mut self, cell: i64) -> Step {
        let [value] = self.memory.stack.pop()?;
        self.memory.store(Address::on_stack(cell), value)
    }

    fn duplicate(&mut self, count: i64) -> Step {
        let stack = &mut self.memory.stack;
        stack.start_of(count)?;
        let top = stack.values().last().copied().unwrap_or(Value::UNDEFINED);
        stack.repeat(top, count, &mut self.memory.budget)
    }

    fn add_to_address(&mut self) -> Step {
        let memory = &mut self.memory;
        let [address, by] = memory.stack.pop()?;
        let is_on_stack = memory.address(address).is_some_and(|address| address.block.is_none());
        // EWVM appends the other address to this one's text, and later reads only the start.
        if is_on_stack && by.number().is_none() && by != Value::UNDEFINED {
            return memory.push(address);
        }
        memory.push_address(memory.advance(address, as_offset(by), 0.0)?)
    }
}

fn as_offset(value: Value) -> f64 {
    value.number().unwrap_or(f64::NAN)
}

/// A count with a fraction is rounded up, and one that is no number can never be met.
pub fn as_count([count]: [Value; 1]) -> i64 {
    let count = count.number().filter(|count| !count.is_nan()).unwrap_or(f64::INFINITY);
    count.ceil().clamp(i32::MIN.into(), i32::MAX.into()) as i64
}
