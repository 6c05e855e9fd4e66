//! Runs the instructions.

use super::Code;
use super::instruction::Instruction;
use super::memory::{MAX_STRING_UNITS, Memory, Value, illegal, segmentation};
use crate::machine::{Console, Fault, Halted, check_call_depth};
use crate::text::{Report, Severity, number};

/// On EWVM, the instruction with this number since the start or the last `read` is an error.
const INSTRUCTION_LIMIT: u64 = 10_000;
const ANYWHERE: f64 = f64::NEG_INFINITY;

struct Machine<'a, 'c> {
    code: &'a Code,
    console: &'a mut Console<'c>,
    memory: Memory,
    /// Each literal as a string, and whether it was cut.
    literals: Vec<(Value, bool)>,
    next: usize,
    /// For each open call, the instruction after it and the caller's frame.
    calls: Vec<(u32, u32)>,
    executed: u64,
    executed_before_read: u64,
    /// The instruction that first cut a string short.
    first_cut: Option<usize>,
}

type Step = Result<(), Fault>;

impl Code {
    pub fn run(&self, console: &mut Console, has_limit: bool) -> Halted {
        let (memory, literals, calls) = (Memory::default(), Vec::new(), Vec::new());
        let mut machine = Machine {
            code: self,
            console,
            memory,
            literals,
            next: 0,
            calls,
            executed: 0,
            executed_before_read: 0,
            first_cut: None,
        };
        let fault = machine.run(if has_limit { INSTRUCTION_LIMIT } else { u64::MAX }).err();
        let open = machine.calls.iter().rev().map(|&(after, _)| after as usize);
        let places = std::iter::once(machine.next)
            .chain(open)
            .filter_map(|after| self.spans.get(after.checked_sub(1)?));
        let cut = format!("EWVM cuts this string to {MAX_STRING_UNITS} characters");
        let warnings =
            machine.first_cut.map(|index| Report::new(Severity::Warning, self.spans[index], cut));
        Halted {
            fault,
            places: places.copied().collect(),
            warnings: warnings.into_iter().collect(),
            executed: machine.executed_before_read + machine.executed,
        }
    }
}

#[inline]
fn integer(value: Value) -> Option<f64> {
    real(value).filter(|&number| {
        number as i64 as f64 == number || number.is_finite() && number.abs() >= i64::MAX as f64
    })
}

#[inline]
fn real(value: Value) -> Option<f64> {
    match value {
        Value::Number(number) => Some(number),
        _ => None,
    }
}

/// JavaScript's `| 0`.
fn wrap_to_32_bits(number: f64) -> f64 {
    f64::from((number.trunc() % 2f64.powi(32)) as i64 as i32)
}

fn truth(holds: bool) -> f64 {
    u8::from(holds).into()
}

impl Machine<'_, '_> {
    fn run(&mut self, limit: u64) -> Step {
        for literal in &self.code.strings {
            self.literals.push(self.memory.new_string(literal.encode_utf16())?);
        }
        while let Some(&instruction) = self.code.instructions.get(self.next) {
            self.next += 1;
            self.executed += 1;
            if self.executed == limit {
                return Err(format!(
                    "ERROR: Max instructions reached ({limit}). Step-by-step will be limited to 200 iterations. \
                     Possible cause: infinite loop."
                )
                .into());
            }
            self.step(instruction)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn step(&mut self, instruction: Instruction) -> Step {
        use Instruction as I;
        let frame = self.memory.frame as i64;
        match instruction {
            I::Nop => Ok(()),
            I::Stop => self.go_to(self.code.instructions.len() as u32),
            I::Start => {
                self.memory.frame = self.memory.stack.len();
                Ok(())
            }
            I::Err(text) => Err(format!("Error: {}", self.code.strings[text as usize]).into()),
            I::Jump(target) => self.go_to(target),
            I::Jz(target) => match self.memory.pop("jz")? {
                [Value::Number(0.0)] => self.go_to(target),
                _ => Ok(()),
            },
            I::PushA(target) => self.memory.push(Value::Code(target)),
            I::Call => self.call(),
            I::Return => {
                let (after, frame) =
                    self.calls.pop().ok_or_else(|| segmentation("return", "elements missing"))?;
                self.memory.frame = frame as usize;
                self.go_to(after)
            }

            I::Add => self.integers("add", |m, n| m + n),
            I::Sub => self.integers("sub", |m, n| m - n),
            I::Mul => self.integers("mul", |m, n| m * n),
            I::Div
                if self.memory.need(2, "div").is_ok()
                    && self.memory.stack.last() == Some(&Value::Number(0.0)) =>
            {
                Err("Division By Zero: div".into())
            }
            I::Div => self.integers("div", |m, n| wrap_to_32_bits(m / n)),
            I::Mod => self.integers("mod", number::remainder),
            I::Inf => self.integers("inf", |m, n| truth(m < n)),
            I::InfEq => self.integers("infeq", |m, n| truth(m <= n)),
            I::Sup => self.integers("sup", |m, n| truth(m > n)),
            I::SupEq => self.integers("supeq", |m, n| truth(m >= n)),
            I::Not => self.pop_integer("not").and_then(|n| self.push(truth(n == 0.0))),
            I::Equal => {
                self.memory.pop("equal").and_then(|[m, n]| self.push(truth(are_equal(m, n))))
            }
            I::And => self.binary("and", real, "element not Number", |m, n| {
                truth(m.abs() > 0.0 && n.abs() > 0.0)
            }),
            I::Or => self.binary("or", real, "element not Number", |m, n| {
                truth(m.abs() > 0.0 || n.abs() > 0.0)
            }),

            I::FAdd => self.reals("fadd", |m, n| m + n),
            I::FSub => self.reals("fsub", |m, n| m - n),
            I::FMul => self.reals("fmul", |m, n| m * n),
            I::FDiv => self.memory.need(2, "div").and_then(|()| self.reals("fdiv", |m, n| m / n)),
            I::FInf => self.reals("finf", |m, n| truth(m < n)),
            I::FInfEq => self.reals("finfeq", |m, n| truth(m <= n)),
            I::FSup => self.reals("fsup", |m, n| truth(m > n)),
            I::FSupEq => self.reals("fsupeq", |m, n| truth(m >= n)),
            I::FCos => self.pop_real("fcos").and_then(|n| self.push(libm::cos(n))),
            I::FSin => self.pop_real("fsin").and_then(|n| self.push(libm::sin(n))),
            // Both go through the printed form, which has no negative zero.
            I::Itof => self.pop_integer("itof").and_then(|n| self.push(n + 0.0)),
            I::Ftoi => match self.pop_real("ftoi")? {
                n if (1e-6..1e21).contains(&n.abs()) => self.push(n.trunc()),
                n => self.push(number::integer_prefix(&number::show(n))),
            },

            I::Push(number) => self.push(number),
            I::PushN(count) => self.memory.push_many(count, Value::Number(0.0)),
            I::PushG(index) => self.push_cell(index),
            I::PushL(offset) => self.push_cell(frame + offset),
            I::StoreG(index) => self
                .memory
                .pop("storeg")
                .and_then(|[value]| self.memory.set_stack_cell(index as f64, value)),
            I::StoreL(offset) => self
                .memory
                .pop("storel")
                .and_then(|[value]| self.memory.set_stack_cell((frame + offset) as f64, value)),
            I::PushSp => self.memory.push(Value::Stack(self.memory.stack.len() as f64 - 1.0)),
            I::PushFp => self.memory.push(Value::Stack(frame as f64)),
            I::PushGp => self.memory.push(Value::Stack(0.0)),
            I::Pop(count) => self.drop(count, "pop"),
            I::Dup(count) => self.duplicate(count, "dup"),
            I::Copy(count) => self.copy(count, "copy"),
            I::PopN => self.pop_count("popn").and_then(|count| self.drop(count, "popn")),
            I::DupN => self.pop_count("dupn").and_then(|count| self.duplicate(count, "dupn")),
            I::CopyN => self.pop_count("copyn").and_then(|count| self.copy(count, "copyn")),
            I::Swap => self.memory.pop("swap").map(|[m, n]| self.memory.stack.extend([n, m])),
            I::Check(bounds) => self.check(self.code.bounds[bounds as usize]),

            I::Load(offset) => {
                let [address] = self.memory.pop("load")?;
                self.memory.push(self.memory.load(self.memory.advance(
                    address,
                    offset as f64,
                    ANYWHERE,
                    "load",
                )?))
            }
            I::Store(offset) => {
                let [address, value] = self.memory.pop("store")?;
                self.memory
                    .store(self.memory.advance(address, offset as f64, ANYWHERE, "store")?, value)
            }
            I::LoadN => {
                let [address, offset] = self.memory.pop("loadn")?;
                self.memory.push(self.memory.load(self.offset_by(address, offset, "loadn")?))
            }
            I::StoreN => match self.memory.pop("storen")? {
                [_, _, Value::Stack(_) | Value::Heap { .. } | Value::Code(_)] => {
                    Err(illegal("storen", "element not Integer, Float or String"))
                }
                [address, offset, value] => {
                    self.memory.store(self.offset_by(address, offset, "storen")?, value)
                }
            },
            I::Padd => match self.memory.pop("padd")? {
                // EWVM appends the other address to this one's text, and later reads only the start.
                [address @ Value::Stack(_), by] if real(by).is_none() && by != Value::Undefined => {
                    self.memory.push(address)
                }
                [address, offset] => self.memory.push(self.offset_by(address, offset, "padd")?),
            },
            _ => self.heap_or_text_step(instruction),
        }
    }

    #[inline(never)]
    fn heap_or_text_step(&mut self, instruction: Instruction) -> Step {
        use Instruction as I;
        match instruction {
            I::Alloc(size) => self.allocate(Value::Number(size as f64)),
            I::AllocN => self.memory.pop("allocn").and_then(|[size]| self.allocate(size)),
            I::Free => Err(match self.memory.pop("free")? {
                [Value::Undefined] => illegal("free", "element null"),
                _ => illegal("free", "element not Struct Address"),
            }),
            I::PushSt(block) if block >= self.memory.block_count() as i64 => {
                Err(illegal("pushst", "index out of range of Struct Heap"))
            }
            I::PushSt(block) => self
                .memory
                .push(Value::Heap { block: block.max(i32::MIN.into()) as u32, offset: 0.0 }),
            I::PopSt => self
                .memory
                .drop_last_block()
                .ok_or_else(|| segmentation("popst", "elements missing")),

            I::PushS(index) => {
                let (literal, was_cut) = self.literals[index as usize];
                let string = self.memory.copy_of(literal);
                self.push_made((string, was_cut))
            }
            I::Stri => self.pop_integer("stri").and_then(|n| self.push_text(&number::show(n))),
            I::Strf => self.pop_real("strf").and_then(|n| self.push_text(&number::show(n))),
            I::Atoi => {
                match number::integer_prefix(&String::from_utf16_lossy(self.pop_units("atoi")?)) {
                    parsed if parsed.is_finite() => self.push(parsed),
                    _ => Err(illegal("atoi", "String does not represent Integer")),
                }
            }
            I::Atof => self
                .pop_units("atof")
                .map(|units| number::float_prefix(&String::from_utf16_lossy(units)))
                .and_then(|n| self.push(n)),
            I::StrLen => self
                .pop_units("strlen")
                .map(<[u16]>::len)
                .and_then(|length| self.push(length as f64)),
            I::ChrCode => match self.pop_units("chrcode")?.first() {
                Some(&code) => self.push(code.into()),
                None => Err(illegal("chrcode", "empty String")),
            },
            I::CharAt => self.character_at(),
            I::Concat => self.concatenate(),

            I::Read => {
                self.executed_before_read += std::mem::take(&mut self.executed);
                if let Some(I::Pop(1..)) = self.code.instructions.get(self.next) {
                    return self.console.skip_line().and_then(|()| self.push_text(""));
                }
                self.console.read_line().and_then(|line| self.push_text(&line))
            }
            I::WriteI => self.pop_integer("writei").and_then(|n| self.console.write_number(n)),
            I::WriteF => self.pop_real("writef").and_then(|n| self.console.write_number(n)),
            I::WriteChr => {
                self.pop_integer("writechr").and_then(|code| self.console.write_code(code))
            }
            I::WriteLn => self.console.write_units(&[b'\n'.into()]),
            I::WriteS => {
                let [string] = self.memory.pop("writes")?;
                self.console.write_units(
                    self.memory.units(string).ok_or_else(|| illegal("writes", NOT_A_STRING))?,
                )
            }
            _ => unreachable!("`step` runs the others"),
        }
    }

    #[inline]
    fn go_to(&mut self, target: u32) -> Step {
        self.next = target as usize;
        Ok(())
    }

    #[inline]
    fn call(&mut self) -> Step {
        let [Value::Code(target)] = self.memory.pop("call")? else {
            return Err(illegal("call", "element not Label"));
        };
        check_call_depth(self.calls.len())?;
        self.calls.push((self.next as u32, self.memory.frame as u32));
        self.memory.frame = self.memory.stack.len();
        self.go_to(target)
    }

    #[inline]
    fn push(&mut self, number: f64) -> Step {
        self.memory.push(Value::Number(number))
    }

    /// `pushl` fails under the name of `pushg`.
    #[inline]
    fn push_cell(&mut self, index: i64) -> Step {
        if index > self.memory.stack.len() as i64 {
            return Err(segmentation("pushg", "elements missing"));
        }
        self.memory.push(self.memory.stack_cell(index as f64))
    }

    #[inline]
    fn binary(
        &mut self,
        name: &str,
        accept: fn(Value) -> Option<f64>,
        refusal: &str,
        apply: impl Fn(f64, f64) -> f64,
    ) -> Step {
        let [m, n] = self.memory.pop(name)?;
        let (m, n) = accept(m).zip(accept(n)).ok_or_else(|| illegal(name, refusal))?;
        self.push(apply(m, n))
    }

    #[inline]
    fn integers(&mut self, name: &str, apply: impl Fn(f64, f64) -> f64) -> Step {
        self.binary(name, integer, "elements not Integer", apply)
    }

    #[inline]
    fn reals(&mut self, name: &str, apply: impl Fn(f64, f64) -> f64) -> Step {
        self.binary(name, real, "elements not Real Number", apply)
    }

    #[inline]
    fn pop_integer(&mut self, name: &str) -> Result<f64, Fault> {
        self.memory
            .pop(name)
            .and_then(|[n]| integer(n).ok_or_else(|| illegal(name, "element not Integer")))
    }

    fn pop_real(&mut self, name: &str) -> Result<f64, Fault> {
        self.memory
            .pop(name)
            .and_then(|[n]| real(n).ok_or_else(|| illegal(name, "element not Real Number")))
    }

    fn pop_units(&mut self, name: &str) -> Result<&[u16], Fault> {
        let [string] = self.memory.pop(name)?;
        self.memory.units(string).ok_or_else(|| illegal(name, NOT_A_STRING))
    }

    /// A count with a fraction is rounded up, and one that is no number can never be met.
    fn pop_count(&mut self, name: &str) -> Result<i64, Fault> {
        let [count] = self.memory.pop(name)?;
        let count = real(count).filter(|count| !count.is_nan()).unwrap_or(f64::INFINITY);
        Ok(count.ceil().clamp(i32::MIN.into(), i32::MAX.into()) as i64)
    }

    /// Where the top `count` values start.
    #[inline]
    fn top(&self, count: i64, name: &str) -> Result<usize, Fault> {
        self.memory.need(count, name).map(|()| self.memory.stack.len() - count.max(0) as usize)
    }

    #[inline]
    fn drop(&mut self, count: i64, name: &str) -> Step {
        self.top(count, name).map(|start| self.memory.stack.truncate(start))
    }

    #[inline]
    fn duplicate(&mut self, count: i64, name: &str) -> Step {
        self.memory.need(count, name)?;
        self.memory.push_many(count, self.memory.stack.last().copied().unwrap_or(Value::Undefined))
    }

    fn copy(&mut self, count: i64, name: &str) -> Step {
        let start = self.top(count, name)?;
        self.memory.make_room(count).map(|_| self.memory.stack.extend_from_within(start..))
    }

    fn check(&mut self, (low, high): (f64, f64)) -> Step {
        match self.memory.pop("check")? {
            [Value::Number(value)] if (low..=high).contains(&value) => self.push(value),
            _ => Err(illegal("check", "element not between given values")),
        }
    }

    #[inline]
    fn offset_by(&self, address: Value, offset: Value, name: &str) -> Result<Value, Fault> {
        self.memory.advance(address, real(offset).unwrap_or(f64::NAN), 0.0, name)
    }

    fn allocate(&mut self, size: Value) -> Step {
        self.memory.allocate(size).and_then(|block| self.memory.push(block))
    }

    fn push_made(&mut self, (string, was_cut): (Value, bool)) -> Step {
        if was_cut {
            self.first_cut.get_or_insert(self.next - 1);
        }
        self.memory.push(string)
    }

    fn push_text(&mut self, text: &str) -> Step {
        self.memory.new_string(text.encode_utf16()).and_then(|made| self.push_made(made))
    }

    fn character_at(&mut self) -> Step {
        let [string, index] = self.memory.pop("")?;
        let (units, index) = self
            .memory
            .units(string)
            .zip(real(index))
            .ok_or_else(|| illegal("charat", "elements not Number and String Reference"))?;
        let unit = units.get(index as usize).filter(|_| index >= 0.0);
        self.push(
            (*unit.ok_or_else(|| segmentation("", "elements missing (string too short)"))?).into(),
        )
    }

    fn concatenate(&mut self) -> Step {
        let [second, first] = self.memory.pop("concat")?;
        let both = self.memory.units(first).zip(self.memory.units(second));
        let joined = both
            .map(|(first, second)| [first, second].concat())
            .ok_or_else(|| illegal("concat", "elements not String"))?;
        self.memory.new_string(joined.into_iter()).and_then(|made| self.push_made(made))
    }
}

const NOT_A_STRING: &str = "element not String Reference";

/// Addresses are compared as text, so one that is NaN equals itself.
#[inline]
fn are_equal(m: Value, n: Value) -> bool {
    m == n || matches!((m, n), (Value::Stack(m), Value::Stack(n)) if m.is_nan() && n.is_nan())
}
