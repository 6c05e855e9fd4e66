//! The shorter instructions that the optimiser's proofs allow.

use super::tuning::Tuning;
use crate::backend::ewvm::generator::{Generator, Step, Step::*};
use crate::backend::ewvm::operators::mnemonic;
use crate::backend::ewvm::routines::Routine;
use crate::ir::notes::{Access, Claim, Note};
use crate::ir::operator::Binary;
use crate::ir::types::Type;
use crate::ir::{Addr, Label, Op, TOP_LEVEL};

/// Up to this many cells are copied without a loop.
const SHORT_COPY: u32 = 32;

impl Generator<'_, '_> {
    /// Gives all the steps of an instruction, unless it is best written the plain way.
    pub(in crate::backend::ewvm) fn tuned_steps(
        &self,
        tuning: &Tuning,
        index: usize,
    ) -> Option<Vec<Step>> {
        let (op, operands) = (self.op(index), &self.program.operands);
        let note = tuning.note(self.current, index);
        if let Some(rest) = op.output().and_then(|to| tuning.addressing.shortened(to)) {
            return Some(vec![Push(rest)]);
        }
        Some(match op {
            // With the target first, it may be on top of the stack already.
            Op::Binary { to, operator: Binary::Add | Binary::Multiply, left, right }
                if to == right
                    && operands.ty(to) != Type::STRING
                    && !self.usage.get(to).is_shared =>
            {
                vec![Push(right), Push(left), Finish]
            }
            Op::If { test, when: true, target }
                if note.proofs.show(Claim::LeftIsSound) && operands.ty(test) != Type::FLOAT =>
            {
                vec![Push(test), Plain("not"), JumpIfZero(target)]
            }
            Op::If { test, when: true, target } => {
                vec![Push(test), Plain("pushi 0; equal"), JumpIfZero(target)]
            }
            Op::IfCompare { operator, left, right, target } => {
                self.comparison(operator, [left, right], target, note)?
            }
            Op::CopyCells { to, from, count } if note.proofs.is_safe && count <= SHORT_COPY => {
                let cells = (0..count.into()).flat_map(|offset| {
                    let is_last = offset + 1 == i64::from(count);
                    let again = (!is_last).then_some(Plain("copy 2"));
                    again.into_iter().chain([Number("load", offset), Number("store", offset)])
                });
                let unused = (count == 0).then_some(Plain("pop 2"));
                [Push(to), Push(from)].into_iter().chain(cells).chain(unused).collect()
            }
            _ => self.element(tuning, op, note)?,
        })
    }

    /// A jump if it holds. EWVM jumps on zero, so what is computed is that it does not.
    fn comparison(
        &self,
        operator: Binary,
        [left, right]: [Addr; 2],
        target: Label,
        note: Note,
    ) -> Option<Vec<Step>> {
        let operands = &self.program.operands;
        let (left, right) = if left == Addr::NULL { (right, left) } else { (left, right) };
        let ty = operands.ty(left).stored();
        let is_safe = note.proofs.is_safe;
        let is_empty = !operands.is_name(right) && operands.text_of(right).is_empty();
        let mut steps = match (operator, ty) {
            (Binary::Equal, _) if right == Addr::NULL && ty != Type::STRING => vec![Push(left)],
            (Binary::NotEqual, _) if right == Addr::NULL => {
                vec![Push(left), PushZero(ty), Plain("equal")]
            }
            _ if right == Addr::NULL => return None,
            (Binary::Equal | Binary::NotEqual, Type::STRING) if is_safe => {
                let mut steps = match is_empty {
                    true => vec![Push(left), Plain("strlen")],
                    false => vec![Push(left), Push(right), Call(Routine::Differ)],
                };
                steps.extend((operator == Binary::NotEqual).then_some(Plain("not")));
                steps
            }
            (_, Type::STRING) => return None,
            (Binary::NotEqual, _) => vec![Push(left), Push(right), Plain("equal")],
            (Binary::Equal, Type::INT) if is_safe => vec![Push(left), Push(right), Plain("sub")],
            (_, Type::INT) if is_safe => {
                vec![Push(left), Push(right), Plain(mnemonic(operator.opposite(), ty))]
            }
            _ => return None,
        };
        steps.push(JumpIfZero(target));
        Some(steps)
    }

    fn element(&self, tuning: &Tuning, op: Op, note: Note) -> Option<Vec<Step>> {
        let ((base, index), operands) = (op.element()?, &self.program.operands);
        let (is_flat, owner) = (operands.is_flat(base), self.program.owner(base));
        let (value, may_be_address) = match op {
            Op::Store { from, .. } => (Some(Push(from)), self.may_be_address(from)),
            Op::ReadElement { ty, .. } => (Some(Read(ty)), false),
            _ => (None, matches!(op, Op::AddressOfElement { .. })),
        };
        let (mut start, mut offset) = (PushBase(base), 0);
        let is_added = if is_flat || note.proofs.is_safe {
            if let Some(cell) = operands.int_value(index) {
                let is_inside =
                    is_flat && operands.types.cell_at(operands.ty(base), cell).is_some();
                let [load, store] = match op {
                    Op::AddressOfElement { .. } => return None,
                    _ if is_inside && owner == TOP_LEVEL => ["pushg", "storeg"],
                    _ if is_inside && owner == self.current => ["pushl", "storel"],
                    _ => return None,
                };
                let name = if value.is_some() { store } else { load };
                return Some(
                    value
                        .into_iter()
                        .chain([Number(name, self.frames.offset(base) + cell)])
                        .collect(),
                );
            }
            let constant = tuning.addressing.constant(index);
            offset = constant + if is_flat { self.frames.offset(base) } else { 0 };
            if let Some(&pointer) = tuning.pointers.get(&(base, constant))
                && (owner == TOP_LEVEL || owner == self.current)
            {
                (start, offset) = (PushPointer(pointer), 0);
            }
            offset != 0 || may_be_address
        } else {
            // The instruction that fails is named in the error.
            match tuning.notes.origins[note.origin as usize].access {
                Access::Constant => return None,
                access => access == Access::Added,
            }
        };
        let mut steps = vec![start, Push(index)];
        steps.extend(is_added.then_some(AddIndex).into_iter().chain(value));
        match op {
            Op::AddressOfElement { .. } if offset == 0 => {}
            Op::AddressOfElement { .. } => steps.extend([Number("pushi", offset), AddIndex]),
            Op::Load { .. } => {
                steps.push(if is_added { Number("load", offset) } else { Plain("loadn") })
            }
            _ => steps.push(if is_added { Number("store", offset) } else { Plain("storen") }),
        }
        Some(steps)
    }
}
