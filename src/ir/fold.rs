//! Operations on constants, done while compiling.

use super::operator::Binary;
use super::types::Type;
use super::{Addr, Operand, Operands};
use crate::text::number::MAX_EXACT;

impl Operands {
    /// The constant that the operation gives when it runs, unless it could fail or round there.
    #[inline]
    pub fn fold(&mut self, left: Addr, operator: Binary, right: Addr) -> Option<Addr> {
        let are_constants = self.is_constant(left) && self.is_constant(right);
        are_constants.then(|| self.fold_constants(left, operator, right))?
    }

    fn fold_constants(&mut self, left: Addr, operator: Binary, right: Addr) -> Option<Addr> {
        use Binary::*;
        let (order, value) = match (self.get(left), self.get(right)) {
            (Operand::Int(a), Operand::Int(b)) => {
                let value = match operator {
                    Add => a.checked_add(b),
                    Subtract => a.checked_sub(b),
                    Multiply => a.checked_mul(b),
                    Quotient => a.checked_div(b),
                    Remainder => a.checked_rem(b),
                    _ => None,
                };
                (
                    a.cmp(&b),
                    value
                        .filter(|value| value.unsigned_abs() <= MAX_EXACT as u64)
                        .map(Operand::Int),
                )
            }
            (Operand::Float(a), Operand::Float(b)) => {
                let (a, b) = (f64::from_bits(a), f64::from_bits(b));
                let value = match operator {
                    Add => a + b,
                    Subtract => a - b,
                    Multiply => a * b,
                    Divide => a / b,
                    _ => f64::NAN,
                };
                (a.partial_cmp(&b)?, value.is_finite().then_some(Operand::Float(value.to_bits())))
            }
            (Operand::String(a), Operand::String(b)) => {
                let (a, b) = (self.text(a), self.text(b));
                let order = a.encode_utf16().cmp(b.encode_utf16());
                let joined = (operator == Add && a.len() + b.len() <= LONGEST_JOINED)
                    .then(|| [a, b].concat());
                (order, joined.map(|joined| Operand::String(self.intern(&joined))))
            }
            _ => return None,
        };
        match operator.holds(order) {
            Some(holds) => Some(self.constant(Operand::Int(holds.into()), Type::BOOL)),
            None => Some(self.constant(value?, self.ty(left))),
        }
    }
}

/// Each step of a long chain of joins would keep its own copy.
const LONGEST_JOINED: usize = 1024;
