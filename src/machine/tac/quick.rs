//! The commonest instructions, for operands that are ints. Whatever else there is, or could fail, is
//! left to `step`.

use super::run::Processor;
use super::value::Value;
use super::{Cell, Instruction};
use crate::ir::operator::Binary;
use crate::machine::exactness::exact;
use crate::text::number;

/// The most instructions before an interrupt is looked for.
const UNATTENDED_STEPS: u64 = 1 << 20;

impl Processor<'_> {
    /// Goes on for as long as it can, and never takes `executed` past `until`.
    #[inline(never)]
    pub(super) fn hurry(&mut self, until: u64) {
        let (instructions, mut next) = (self.code.instructions.as_slice(), self.next);
        let allowed = until.saturating_sub(self.executed).min(UNATTENDED_STEPS);
        let mut fuel = allowed;
        while let Some(instruction) = instructions.get(next).filter(|_| fuel > 0) {
            if self.is_plain_label(instruction) {
                next += 1;
            } else if let Some(last) = self.quick_step(instruction, next) {
                (next, fuel) = (last + 1, fuel - 1);
            } else {
                break;
            }
        }
        (self.next, self.executed) = (next, self.executed + (allowed - fuel));
    }

    /// Gives the instruction before the next one: `own`, or the label that it jumps to.
    #[inline(always)]
    fn quick_step(&mut self, instruction: &Instruction<Cell, u32>, own: usize) -> Option<usize> {
        use Instruction::*;
        let jump_if = |holds: bool, target: u32| Some(if holds { target as usize } else { own });
        let (to, result) = match *instruction {
            Copy { to, from } => (self.index(to), self.int(from)?),
            Binary { to, operator, left, right } => {
                (self.index(to), apply(operator, self.int(left)?, self.int(right)?)?)
            }
            Check { to, value, low, high } => {
                let (value, low, high) = (self.int(value)?, self.int(low)?, self.int(high)?);
                (
                    self.index(to),
                    Some(value)
                        .filter(|_| low <= value && value <= high && (low + high).is_finite())?,
                )
            }
            Load { to, base, ref indices } => {
                (self.index(to), self.with_int(base, indices, |cell| *cell)?)
            }
            Store { base, ref indices, from } => {
                let value = self.int(from)?;
                return self.with_int(base, indices, |cell| *cell = value).map(|()| own);
            }
            Goto(target) => return Some(target as usize),
            If { test, when, target } => return jump_if((self.int(test)? != 0.0) == when, target),
            IfCompare { operator, left, right, target } => {
                return jump_if(apply(operator, self.int(left)?, self.int(right)?)? != 0.0, target);
            }
            _ => return None,
        };
        *as_int(&mut self.stack[to])? = result;
        Some(own)
    }

    #[inline(always)]
    fn int(&self, cell: Cell) -> Option<f64> {
        if let Value::Int(number) = *self.get(cell) { Some(number) } else { None }
    }

    /// Calls `then` with an element that has one index, and is an int.
    #[inline(always)]
    fn with_int<T>(
        &mut self,
        base: Cell,
        indices: &[Cell],
        then: impl FnOnce(&mut f64) -> T,
    ) -> Option<T> {
        let &[index] = indices else { return None };
        let index = Some(self.int(index)?)
            .filter(|index| (0.0..=u32::MAX.into()).contains(index))? as u32
            as usize;
        let start = self.index(base);
        match self.stack.get(start) {
            _ if base.is_flat => as_int(self.stack.get_mut(start + index)?).map(then),
            Some(Value::Heap(block, 0)) => {
                as_int(block.cells.borrow_mut().get_mut(index)?).map(then)
            }
            _ => None,
        }
    }
}

#[inline(always)]
fn as_int(value: &mut Value) -> Option<&mut f64> {
    if let Value::Int(number) = value { Some(number) } else { None }
}

#[inline(always)]
fn apply(operator: Binary, m: f64, n: f64) -> Option<f64> {
    // An int that has overflowed is an error.
    if !(m + n).is_finite() {
        return None;
    }
    let flag = |holds: bool| f64::from(u8::from(holds));
    Some(match operator {
        Binary::Add => exact(m + n)?,
        Binary::Subtract => exact(m - n)?,
        Binary::Multiply => exact(m * n)?,
        Binary::Quotient if n != 0.0 => (m / n).trunc(),
        Binary::Remainder if n != 0.0 => number::remainder(m, n),
        Binary::Less => flag(m < n),
        Binary::AtMost => flag(m <= n),
        Binary::Greater => flag(m > n),
        Binary::AtLeast => flag(m >= n),
        Binary::Equal => flag(m == n),
        Binary::NotEqual => flag(m != n),
        _ => return None,
    })
}
