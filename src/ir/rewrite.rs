//! Changes to the operands of an instruction.

use super::{Addr, Op, Operands};

impl Op {
    /// Replaces what [`Op::output`] gives. For a call, `Addr::NULL` drops the result.
    #[inline]
    pub fn set_output(&mut self, output: Addr) {
        self.output_mut().into_iter().for_each(|to| *to = output);
    }

    #[inline(always)]
    pub(super) fn output_mut(&mut self) -> Option<&mut Addr> {
        match self {
            Op::Copy { to, .. }
            | Op::Unary { to, .. }
            | Op::Binary { to, .. }
            | Op::Check { to, .. }
            | Op::Load { to, .. }
            | Op::AddressOf { to, .. }
            | Op::AddressOfElement { to, .. }
            | Op::NewArray { to, .. }
            | Op::Allocate { to, .. }
            | Op::Call { to, .. }
            | Op::Read { to, .. } => Some(to),
            _ => None,
        }
    }

    /// Replaces each of [`Op::inputs`].
    pub fn map_inputs(
        &mut self,
        operands: &mut Operands,
        mut change: impl FnMut(&mut Operands, Addr) -> Addr,
    ) {
        let inputs: &mut [&mut Addr] = match self {
            Op::Declare { sizes, .. } | Op::NewArray { sizes, .. } => {
                let old = operands.list(*sizes).to_vec();
                let new: Vec<Addr> = old.iter().map(|&size| change(operands, size)).collect();
                if new != old {
                    *sizes = operands.new_list(&new);
                }
                return;
            }
            Op::Copy { from: one, .. }
            | Op::Unary { operand: one, .. }
            | Op::Check { value: one, .. }
            | Op::AddressOf { variable: one, .. }
            | Op::If { test: one, .. }
            | Op::Param(one)
            | Op::Return(Some(one))
            | Op::Print(one)
            | Op::PrintChar(one) => &mut [one],
            Op::Binary { left, right, .. } | Op::IfCompare { left, right, .. } => {
                &mut [left, right]
            }
            Op::Load { base, index, .. }
            | Op::AddressOfElement { base, index, .. }
            | Op::ReadElement { base, index, .. } => &mut [base, index],
            Op::Store { base, index, from } => &mut [base, index, from],
            Op::CopyCells { to, from, .. } => &mut [to, from],
            _ => &mut [],
        };
        inputs.iter_mut().for_each(|input| **input = change(operands, **input));
    }

    /// The base and the index of an instruction that has them.
    #[inline]
    pub fn element(&self) -> Option<(Addr, Addr)> {
        match *self {
            Op::Load { base, index, .. }
            | Op::Store { base, index, .. }
            | Op::AddressOfElement { base, index, .. }
            | Op::ReadElement { base, index, .. } => Some((base, index)),
            _ => None,
        }
    }

    /// Replaces what [`Op::element`] gives.
    pub fn set_element(&mut self, new_base: Addr, new_index: Addr) {
        if let Op::Load { base, index, .. }
        | Op::Store { base, index, .. }
        | Op::AddressOfElement { base, index, .. }
        | Op::ReadElement { base, index, .. } = self
        {
            (*base, *index) = (new_base, new_index);
        }
    }

    /// For `to = x + c`, `to = c + x` or `to = x - c` on ints: `x`, and what is added to it.
    #[inline]
    pub fn shift(&self, operands: &Operands) -> Option<(Addr, i64)> {
        use super::operator::Binary::{Add, Subtract};
        let Op::Binary { operator, left, right, .. } = *self else { return None };
        match (operator, operands.int_value(left), operands.int_value(right)) {
            (Add, _, Some(constant)) => Some((left, constant)),
            (Add, Some(constant), _) => Some((right, constant)),
            (Subtract, _, Some(constant)) => Some((left, constant.checked_neg()?)),
            _ => None,
        }
    }
}
