//! Runs the instructions of a listing.

use std::rc::Rc;

use super::heap::{Heap, Text};
use super::route::Route;
use super::value::Value;
use super::{Cell, Code, Instruction, TOP_LEVEL};
use crate::ir::types::Type;
use crate::machine::{Console, Fault, Limits, MAX_CALL_DEPTH, Warning, exactness};

pub struct Processor<'a> {
    pub(super) code: &'a Code,
    route: Rc<Route>,
    /// The constants, and then the frames.
    pub(super) stack: Vec<Value>,
    /// By function: where its latest frame starts.
    pub(super) frames: Vec<usize>,
    pub(super) current: u32,
    pub(super) next: usize,
    pub(super) executed: u64,
    pub(super) arguments: Vec<Value>,
    pub(super) calls: Vec<Call>,
    pub(super) empty_string: Value,
    pub(super) heap: Heap,
    /// About the first int that may have been rounded.
    pub(super) warning: Option<Warning>,
    /// Whether some int is not finite.
    pub(super) has_overflowed: bool,
    /// Why the top level's variables could not be made.
    pub(super) stillborn: Option<Fault>,
}

/// What a `return` puts back.
pub struct Call {
    pub next: usize,
    pub caller: u32,
    pub caller_frame: usize,
    callee_frame: usize,
    pub to: Option<Cell>,
}

pub type Step<T = ()> = Result<T, Fault>;

impl<'a> Processor<'a> {
    pub fn new(code: &'a Code, limits: Limits) -> Self {
        let mut processor = Processor {
            code,
            route: Route::new(code, limits.is_watched).into(),
            stack: code.constants.clone(),
            frames: vec![0; code.functions.len()],
            current: TOP_LEVEL,
            next: 0,
            executed: 0,
            arguments: Vec::new(),
            calls: Vec::new(),
            empty_string: Text::constant(""),
            heap: Heap::new(limits.memory_mib),
            warning: None,
            has_overflowed: code.constants.iter().any(Value::has_overflowed),
            stillborn: None,
        };
        processor.frames[TOP_LEVEL as usize] = code.constants.len();
        processor.stillborn = processor.open_frame(TOP_LEVEL, 0).err();
        processor.pass_labels();
        processor
    }

    pub(super) fn run_until(&mut self, console: &mut Console, until: u64) -> Step {
        self.stillborn.take().map_or(Ok(()), Err)?;
        let route = self.route.clone();
        loop {
            self.hurry(&route, until);
            self.pass_labels();
            let Some(instruction) = self.code.instructions.get(self.next) else { return Ok(()) };
            let is_read = matches!(instruction, Instruction::Read { .. } | Instruction::SkipLine);
            if self.executed >= until || console.holds_up(is_read) {
                return Ok(());
            }
            self.next += 1;
            self.executed += 1;
            self.step(instruction, console).inspect_err(|_| self.next -= 1)?;
        }
    }

    /// The label that ends a function belongs to the one around it, and acts as a `return`.
    #[inline(always)]
    fn is_plain_label(&self, instruction: &Instruction<Cell, u32>) -> bool {
        matches!(*instruction, Instruction::Label(owner) if owner == self.current)
    }

    fn pass_labels(&mut self) {
        let ahead = self.code.instructions[self.next..].iter();
        self.next += ahead.take_while(|instruction| self.is_plain_label(instruction)).count();
    }

    #[inline(always)]
    fn step(&mut self, instruction: &Instruction<Cell, u32>, console: &mut Console) -> Step {
        use Instruction::*;
        match *instruction {
            Copy { to, from } => self.set(to, self.get(from).clone()),
            Binary { to, operator, left, right } => {
                let result = self.get(left).binary(operator, self.get(right), &self.heap)?;
                self.has_overflowed |= result.has_overflowed();
                if self.may_warn_of(&result) {
                    let (m, n) = (self.get(left).int()?, self.get(right).int()?);
                    self.warn(exactness::of_operation(operator, m, n));
                }
                self.set(to, result)
            }
            Unary { to, operator, operand } => {
                let result = self.get(operand).unary(operator, &self.heap)?;
                if let (true, Value::String(text)) = (self.may_warn_of(&result), self.get(operand))
                {
                    let text = String::from_utf16_lossy(&text.units());
                    self.warn(exactness::of_reading(&text, result.int()?));
                }
                self.set(to, result)
            }
            Check { to, value, low, high } => {
                let [value, low, high] = [value, low, high].map(|cell| self.get(cell));
                self.set(to, Value::Int(value.within(low, high)?))
            }
            Load { to, base, ref indices } => self.set(to, self.load_element(base, indices)?),
            Store { base, ref indices, from } => {
                self.store_element(base, indices, self.get(from).clone())?
            }
            Goto(target) => self.next = target as usize + 1,
            If { test, when, target } => self.jump_if(self.get(test).is_zero() != when, target),
            IfCompare { operator, left, right, target } => {
                let result = self.get(left).binary(operator, self.get(right), &self.heap)?;
                self.jump_if(!result.is_zero(), target)
            }
            Param(argument) => {
                self.heap.reserve(&mut self.arguments, 1)?;
                self.arguments.push(self.get(argument).clone())
            }
            Call { to, function, count } => self.call(to, function, count as usize)?,
            Return(Some(value)) => self.leave(self.get(value).clone()),
            Return(None) | Label(_) => self.leave(Value::Int(0.0)),
            Declare { variable, ty, ref sizes } if sizes.is_empty() => {
                self.clear(self.index(variable), ty)
            }
            Declare { variable: to, ty: element, ref sizes }
            | NewArray { to, element, ref sizes } => {
                self.new_array(element, sizes).map(|array| self.set(to, array))?
            }
            AddressOf { to, base, ref indices } => self.set(to, self.address(base, indices)?),
            Allocate { to, layout } => self.allocate(layout).map(|block| self.set(to, block))?,
            CopyCells { to, from, count } => self.copy_cells(to, from, count)?,
            Error(message) => {
                let message = String::from_utf16_lossy(&self.get(message).text()?.units());
                return Err(Fault::Raised(message));
            }
            Halt => self.next = self.code.instructions.len(),
            Print(value) => match self.get(value) {
                Value::String(text) => console.write_units(&text.units())?,
                other => console.write_number(
                    other.number().map_err(|_| other.is_not("a number or a string"))?,
                )?,
            },
            PrintChar(code) => console.write_code(self.get(code).int()?)?,
            SkipLine => _ = console.skip_line()?,
            Read { base, ref indices, ty, may_end } => {
                let old = self.load_element(base, indices)?;
                let line = if may_end { console.try_read_line()? } else { console.read_line()? };
                let value = match ty.unwrap_or_else(|| old.scalar_type()) {
                    Type::STRING => self.heap.string(line.encode_utf16())?,
                    ty => Value::parse(line, ty)?,
                };
                if self.may_warn_of(&value) {
                    self.warn(exactness::of_reading(line, value.int()?));
                }
                self.store_element(base, indices, value)?
            }
            FromParams(_) => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn may_warn_of(&self, result: &Value) -> bool {
        matches!(*result, Value::Int(int) if exactness::exact(int).is_none())
            && self.warning.is_none()
    }

    /// About the instruction that is being run.
    #[cold]
    fn warn(&mut self, message: Option<String>) {
        let callers = self.calls.iter().map(|call| call.next);
        self.warning = message.map(|it| Warning::new(it, exactness::HELP, self.next - 1, callers));
    }

    #[inline(always)]
    fn jump_if(&mut self, holds: bool, target: u32) {
        if holds {
            self.next = target as usize + 1;
        }
    }

    /// Puts a frame on the stack, whose first cells are the last `count` arguments.
    #[inline(always)]
    fn open_frame(&mut self, function: u32, count: usize) -> Step {
        let (function, start) = (&self.code.functions[function as usize], self.stack.len());
        self.heap.reserve(&mut self.stack, function.cells as usize)?;
        self.stack.extend((0..function.cells).map(|_| Value::Int(0.0)));
        for parameter in self.stack[start..][..count].iter_mut().rev() {
            parameter.replace_by(self.arguments.pop().unwrap_or(Value::Null));
        }
        for &(offset, ty) in &function.other_zeros {
            self.clear(start + offset as usize, ty);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call(&mut self, to: Option<Cell>, callee: u32, count: usize) -> Step {
        if self.arguments.len() < count {
            return Err("fewer `param`s came before this call than it takes".into());
        }
        if self.calls.len() >= MAX_CALL_DEPTH {
            return Err(Fault::too_deep());
        }
        let (start, caller) = (self.stack.len(), self.current);
        self.open_frame(callee, count)?;
        let caller_frame = self.frames[caller as usize];
        let callee_frame = std::mem::replace(&mut self.frames[callee as usize], start);
        self.calls.push(Call { next: self.next, caller, caller_frame, callee_frame, to });
        let entry = self.code.functions[callee as usize].entry as usize;
        (self.current, self.next) = (callee, entry + 1 + count);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, result: Value) {
        let Some(Call { next, caller, callee_frame, to, .. }) = self.calls.pop() else {
            self.next = self.code.instructions.len();
            return;
        };
        let frame = std::mem::replace(&mut self.frames[self.current as usize], callee_frame);
        self.stack.drain(frame..).for_each(Value::discard);
        (self.current, self.next) = (caller, next);
        if let Some(to) = to {
            self.set(to, result);
        }
    }
}
