//! Chooses the EWVM instructions for each three-address one.

use super::routines::Routine;
use super::tuned::code::{Argument, Code};
use super::{Generator, Trap, literals, trees};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, Label, Op, Operand, TOP_LEVEL};
use crate::text::number::MAX_EXACT;

/// A tree can be as deep as an expression is long, so it is written from a stack of these.
#[derive(Clone, Copy)]
pub enum Step {
    Push(Addr),
    /// Pushes the address that indexing this operand starts from.
    PushBase(Addr),
    /// Pushes `null` as it is for a cell of this type.
    PushZero(Type),
    Plain(&'static str),
    Number(&'static str, i64),
    JumpIfZero(Label),
    Call(Routine),
    Read(Type),
    AddIndex,
    PushPointer(usize),
    /// Writes the instruction itself, whose inputs are on the stack.
    Finish,
}

/// `ftoi` misreads what is below 1e-6, so anything between -1 and 1 is first multiplied by zero.
const TRUNCATE: &str = "dup 1; dup 1; fmul; pushi 1; fsupeq; fmul; ftoi";
const SMALLEST_SAFE_QUOTIENT: f64 = 1e-6;

/// For an operator that is one instruction on operands of that type.
pub fn mnemonic(operator: Binary, ty: Type) -> &'static str {
    let (for_ints, for_floats) = match operator {
        Binary::Add => ("add", "fadd"),
        Binary::Subtract => ("sub", "fsub"),
        Binary::Multiply => ("mul", "fmul"),
        Binary::Divide => ("fdiv", "fdiv"),
        Binary::Remainder => ("mod", "mod"),
        Binary::Less => ("inf", "finf"),
        Binary::AtMost => ("infeq", "finfeq"),
        Binary::Greater => ("sup", "fsup"),
        Binary::AtLeast => ("supeq", "fsupeq"),
        Binary::Equal => ("equal", "equal"),
        Binary::NotEqual | Binary::Quotient | Binary::At | Binary::Take | Binary::Drop => {
            unreachable!("`{}` takes several instructions", operator.symbol())
        }
    };
    if ty == Type::FLOAT { for_floats } else { for_ints }
}

impl Generator<'_> {
    #[inline]
    pub(super) fn op(&self, index: usize) -> Op {
        self.body[index].op
    }

    /// Writes an instruction, with the trees of its inputs, and stores its result.
    pub(super) fn tree(&mut self, root: usize) {
        self.plan(root);
        while let Some((step, owner)) = self.steps.pop() {
            match step {
                Step::Push(addr) | Step::PushBase(addr) => match self.trees.definition(addr) {
                    Some(index) => self.plan(index),
                    None => self.perform(step, owner),
                },
                _ => self.perform(step, owner),
            }
        }
        let start = self.enter_instruction(root);
        self.op(root).output().inspect(|&to| self.store(to));
        self.assembly.out.note_instruction(start, self.current, root);
    }

    /// Writes a step that has no tree under it.
    #[inline(always)]
    fn perform(&mut self, step: Step, owner: usize) {
        let start = self.enter_instruction(owner);
        match step {
            Step::PushBase(base) if self.is_flat(base) => self.push_frame(base),
            Step::Push(addr) | Step::PushBase(addr) => self.push(addr),
            Step::PushZero(ty) => self.push_zero(ty),
            Step::AddIndex => self.assembly.single("padd"),
            Step::Plain(instructions) => self.assembly.plain(instructions),
            Step::Number(instruction, operand) => self.assembly.number(instruction, operand),
            Step::JumpIfZero(target) => self.assembly.jump("jz", target),
            Step::Call(routine) => self.assembly.call_routine(routine),
            Step::Read(ty) => self.read(ty),
            Step::PushPointer(pointer) => self
                .assembly
                .held
                .iter_mut()
                .for_each(|it| it.add(Code::PUSH, Argument::Pointer(pointer))),
            Step::Finish => self.finish(owner),
        }
        self.assembly.out.note_instruction(start, self.current, owner);
    }

    /// Writes a step at once, unless it has a tree under it or others since `first` are waiting.
    #[inline(always)]
    fn add(&mut self, first: usize, step: Step, owner: usize) {
        let is_tree = matches!(step, Step::Push(addr) | Step::PushBase(addr) if self.trees.definition(addr).is_some());
        if is_tree || self.steps.len() > first {
            self.steps.push((step, owner))
        } else {
            self.perform(step, owner)
        }
    }

    /// Adds the steps that push the inputs of an instruction and then finish it.
    fn plan(&mut self, index: usize) {
        use Step::*;
        if let Some(steps) = self.tuning.and_then(|tuning| self.tuned_steps(tuning, index)) {
            return self.steps.extend(steps.into_iter().rev().map(|step| (step, index)));
        }
        let (op, operands) = (self.op(index), &self.program.operands);
        let first = self.steps.len();
        match op {
            Op::Print(text) if matches!(operands.get(text), Operand::String(_)) => {}
            Op::AddressOf { .. } => {}
            Op::Declare { sizes, .. } | Op::NewArray { sizes, .. }
                if self.small_size(sizes).is_some() => {}
            Op::Unary { .. } if self.folded(op).is_some() => {}
            Op::Binary { operator, left, right, .. }
                if literals::takes_all(operator, operands.int_value(right)) =>
            {
                self.add(first, Push(left), index);
            }
            Op::Binary { left, right, .. } | Op::IfCompare { left, right, .. } => {
                for (own, other) in [(left, right), (right, left)] {
                    match own {
                        Addr::NULL => self.add(first, PushZero(operands.ty(other)), index),
                        _ => self.add(first, Push(own), index),
                    }
                }
            }
            Op::Load { base, index: offset, .. }
            | Op::AddressOfElement { base, index: offset, .. }
            | Op::ReadElement { base, index: offset, .. }
            | Op::Store { base, index: offset, .. } => {
                self.add(first, PushBase(base), index);
                if self.constant_offset(op).is_none() {
                    self.add(first, Push(offset), index);
                    if self.adds_index_first(op) {
                        self.add(first, AddIndex, index);
                    }
                }
                if let Op::Store { from, .. } = op {
                    self.add(first, Push(from), index);
                }
            }
            _ => {
                let params = trees::adjacent_params(self.body, index);
                let ops = params.iter().map(|param| param.op).chain([op]);
                for (op, owner) in ops.zip(index - params.len()..) {
                    op.inputs(operands, |input| self.add(first, Push(input), owner));
                }
            }
        }
        self.add(first, Finish, index);
        self.steps[first..].reverse();
    }

    /// The sign or the conversion of a constant, as a constant.
    fn folded(&self, op: Op) -> Option<i64> {
        let Op::Unary { operator, operand, .. } = op else { return None };
        let value = self.program.operands.int_value(operand)?;
        match operator {
            Unary::Negate => Some(-value),
            Unary::ToFloat => Some(value),
            _ => None,
        }
    }

    fn finish(&mut self, index: usize) {
        let (op, operands) = (self.op(index), &self.program.operands);
        match op {
            Op::Copy { .. }
            | Op::Param(_)
            | Op::FromParams(_)
            | Op::Define { .. }
            | Op::Label(_) => {}
            Op::Declare { variable, sizes } => self.declare(variable, sizes),
            Op::Unary { operator, operand, .. } => match self.folded(op) {
                Some(value) => self.assembly.number("pushi", value),
                None => self.unary(operator, operands.ty(operand)),
            },
            Op::Binary { operator, left, right, .. } => self.binary(operator, left, right),
            Op::Check { low, high, .. } => {
                let [low, high] =
                    [low, high].map(|bound| operands.int_value(bound).unwrap_or_default());
                self.assembly.with("check", &format!("{low}, {high}"));
            }
            Op::Load { .. } | Op::Store { .. } | Op::AddressOfElement { .. } => self.access(op),
            Op::AddressOf { variable, .. } => self.push_address(variable),
            Op::NewArray { element, sizes, .. } => self.new_array(element, sizes),
            Op::Allocate { layout, .. } => self.allocate(layout),
            Op::CopyCells { count, .. } => {
                self.assembly.number("pushi", count.into());
                self.assembly.call_routine(Routine::Copy);
            }
            Op::Goto(target) => self.assembly.jump("jump", target),
            Op::If { when: false, target, .. } => self.assembly.jump("jz", target),
            Op::If { test, target, .. } => {
                self.assembly.plain(if operands.ty(test) == Type::BOOL {
                    "not"
                } else {
                    "pushi 0; equal"
                });
                self.assembly.jump("jz", target);
            }
            Op::IfCompare { operator, left, right, target } => {
                self.binary(operator, left, right);
                self.assembly.single("not");
                self.assembly.jump("jz", target);
            }
            Op::Call { function, count, .. } => self.call(function, count, op.output().is_some()),
            Op::Return(_) if self.current != TOP_LEVEL => {
                let has_value = matches!(op, Op::Return(Some(_)));
                match &mut self.assembly.held {
                    Some(code) => code.add(Code::LEAVE, Argument::Number(has_value.into())),
                    None => self.leave(has_value, self.frames.frame(self.current).end),
                }
            }
            Op::Return(_) | Op::Halt => self.assembly.single("stop"),
            Op::Error(text) => self
                .assembly
                .with("err", &format!("\"{}\"", literals::approximate(operands.text_of(text)))),
            Op::Print(value) => self.print(value),
            Op::PrintChar(_) => self.assembly.single("writechr"),
            Op::SkipLine => self.assembly.plain("read; pop 1"),
            Op::Read(to) => self.read(operands.ty(to)),
            Op::ReadElement { ty, .. } => {
                self.read(ty);
                self.access(op);
            }
        }
    }

    fn unary(&mut self, operator: Unary, ty: Type) {
        let instructions = match operator {
            Unary::Negate if ty == Type::FLOAT => "pushi -1; fmul",
            Unary::Negate => "pushi -1; mul",
            Unary::Not => "not",
            Unary::ToInt if ty == Type::STRING => "atoi",
            Unary::ToFloat if ty == Type::STRING => {
                // What `atof` cannot read becomes NaN, the one value that differs from itself.
                self.assembly.plain("atof; dup 1; dup 1; equal");
                return self.trap_on_zero(Trap::NotANumber);
            }
            // All that it does to an int is to make a negative zero positive.
            Unary::ToFloat if self.proofs.left_is_not_zero => return,
            Unary::ToFloat => "itof",
            Unary::ToString if ty == Type::FLOAT => "strf",
            Unary::ToString => "stri",
            Unary::Chr => return self.assembly.call_routine(Routine::Chr),
            Unary::Sin => "fsin",
            Unary::Cos => "fcos",
            Unary::Length => "strlen",
            Unary::ToInt => {
                self.assembly.with("check", &format!("-{MAX_EXACT}, {MAX_EXACT}"));
                TRUNCATE
            }
        };
        self.assembly.plain(instructions);
    }

    fn binary(&mut self, operator: Binary, left: Addr, right: Addr) {
        let operands = &self.program.operands;
        let are_strings = operands.ty(left) == Type::STRING && operands.ty(right) == Type::STRING;
        if are_strings && operator.is_comparison() {
            self.assembly.call_routine(Routine::Compare);
            self.assembly.single("pushi 0");
        }
        let divisor = operands.int_value(right).filter(|&divisor| divisor != 0);
        if matches!(operator, Binary::Quotient | Binary::Remainder)
            && divisor.is_none()
            && !self.proofs.divisor_is_not_zero
            && self.program.checks
        {
            self.assembly.single("dup 1");
            self.trap_on_zero(Trap::DivisionByZero);
        }
        let proofs = self.proofs;
        match operator {
            Binary::At => self.assembly.character_at(self.usage.has_stand_ins()),
            Binary::Take if literals::takes_all(operator, divisor) => {}
            Binary::Take => {
                self.assembly.plain("pushi 0; swap");
                self.assembly.call_routine(Routine::Slice);
            }
            Binary::Drop => {
                self.assembly.number("pushi", literals::MAX_UNITS as i64);
                self.assembly.call_routine(Routine::Slice);
            }
            Binary::Add if are_strings => self.concatenate(left, right),
            Binary::Quotient
                if proofs.left_is_small
                    && (proofs.is_safe || proofs.divisor_is_small && self.program.checks) =>
            {
                self.assembly.single("div")
            }
            // EWVM's own `div` wraps at 32 bits. A rounded quotient of exact integers truncates right.
            Binary::Quotient => {
                let is_never_tiny = proofs.divisor_is_small
                    || divisor
                        .is_some_and(|divisor| 1.0 / divisor.abs() as f64 > SMALLEST_SAFE_QUOTIENT);
                self.assembly.single("fdiv");
                self.assembly.plain(if is_never_tiny { "ftoi" } else { TRUNCATE });
            }
            Binary::NotEqual => self.assembly.plain("equal; not"),
            _ => self.assembly.single(mnemonic(operator, operands.ty(left))),
        }
    }

    /// Optimised code tests the length in line, unless an empty result must be the shared one.
    fn concatenate(&mut self, left: Addr, right: Addr) {
        if self.tuning.is_none() || self.usage.shares_empty_string {
            return self.assembly.call_routine(Routine::Concat);
        }
        let operands = &self.program.operands;
        let units =
            |side| (!operands.is_name(side)).then(|| operands.text_of(side).encode_utf16().count());
        let known = match (units(left), units(right)) {
            (_, Some(known)) => Some((known, "swap; dup 1; strlen", "concat")),
            (Some(known), _) => Some((known, "dup 1; strlen", "swap; concat")),
            _ => None,
        };
        let (known, measure, join) =
            known.unwrap_or((0, "copy 2; strlen; swap; strlen; add", "swap; concat"));
        self.assembly.plain(measure);
        self.assembly.number("pushi", literals::MAX_UNITS as i64 - known as i64);
        self.assembly.single("infeq");
        self.names_line = false;
        self.trap_on_zero(Trap::LongString);
        self.assembly.plain(join);
    }

    fn trap_on_zero(&mut self, trap: Trap) {
        self.traps.insert((self.line, trap, self.names_line));
        self.assembly.with("jz", &trap.label(self.line, self.names_line));
    }

    fn call(&mut self, name: Addr, count: u32, is_result_used: bool) {
        let callee = self.program.owner(name);
        let has_result = self.program.function(callee).result.is_some();
        let label = &self.function_labels[callee as usize];
        self.assembly.call(label, count.into(), has_result, is_result_used);
        if is_result_used && !has_result {
            self.assembly.single("pushi 0");
        }
    }

    fn print(&mut self, value: Addr) {
        let operands = &self.program.operands;
        match (operands.get(value), operands.ty(value)) {
            (Operand::String(text), _) => self.assembly.write_string(operands.text(text)),
            (_, Type::STRING) if self.usage.has_stand_ins() => {
                self.assembly.call_routine(Routine::Write)
            }
            (_, Type::STRING) => self.assembly.single("writes"),
            (_, Type::FLOAT) => self.assembly.single("writef"),
            _ => self.assembly.single("writei"),
        }
    }

    fn read(&mut self, ty: Type) {
        self.assembly.single("read");
        match ty {
            Type::FLOAT => self.unary(Unary::ToFloat, Type::STRING),
            Type::STRING if self.usage.shares_empty_string => {
                let done = Label(self.next_label);
                self.next_label += 1;
                self.assembly.plain("dup 1; strlen; not");
                self.assembly.jump("jz", done);
                self.assembly.single("pop 1");
                self.push_zero(ty);
                self.assembly.label(done);
            }
            Type::STRING => {}
            _ => self.unary(Unary::ToInt, Type::STRING),
        }
    }
}
