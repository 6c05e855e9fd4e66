//! Chooses the EWVM instructions for each three-address one.

use super::generator::{Generator, Step};
use super::routines::Routine;
use super::tuned::code::{Argument, Code};
use super::{literals, trees};
use crate::ir::operator::Unary;
use crate::ir::types::Type;
use crate::ir::{Addr, Label, Op, Operand, TOP_LEVEL};

const MAX_DEPTH: usize = 32;

impl Generator<'_, '_> {
    #[inline]
    pub(super) fn op(&self, index: usize) -> Op {
        self.body[index].op
    }

    /// Writes an instruction, with the trees of its inputs, and stores its result.
    pub(super) fn tree(&mut self, root: usize) {
        self.compute(root);
        let start = self.enter_instruction(root);
        self.op(root).output().inspect(|&to| self.store(to));
        self.assembly.out.note_instruction(start, self.current, root);
    }

    /// Leaves the result on the stack.
    fn compute(&mut self, index: usize) {
        let first = self.steps.len();
        self.depth += 1;
        self.plan(index);
        while self.steps.len() > first
            && let Some((step, owner)) = self.steps.pop()
        {
            match self.tree_under(step) {
                Some(index) => self.plan(index),
                None => self.perform(step, owner),
            }
        }
        self.depth -= 1;
    }

    #[inline(always)]
    fn tree_under(&self, step: Step) -> Option<usize> {
        let (Step::Push(addr) | Step::PushBase(addr)) = step else { return None };
        self.trees.definition(addr)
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
            Step::Read(ty) => self.read(ty, false),
            Step::PushPointer(pointer) => self
                .assembly
                .held
                .iter_mut()
                .for_each(|it| it.add(Code::PUSH, Argument::Pointer(pointer))),
            Step::Finish => self.finish(owner),
        }
        self.assembly.out.note_instruction(start, self.current, owner);
    }

    /// Writes a step at once, unless its tree lies too deep or others since `first` are waiting.
    #[inline(always)]
    fn add(&mut self, first: usize, step: Step, owner: usize) {
        match (self.steps.len() > first, self.tree_under(step)) {
            (false, None) => self.perform(step, owner),
            (false, Some(index)) if self.depth < MAX_DEPTH => self.compute(index),
            _ => self.steps.push((step, owner)),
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
            Op::Check { bounds, .. } => self.assembly.check(operands.bounds(bounds)),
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
            Op::Read { to, may_end } => self.read(operands.ty(to), may_end),
            Op::ReadElement { ty, .. } => {
                self.read(ty, false);
                self.access(op);
            }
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

    fn read(&mut self, ty: Type, may_end: bool) {
        // The `nop` tells our own machine that the input may have ended.
        self.assembly.plain(if may_end { "read; nop" } else { "read" });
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
