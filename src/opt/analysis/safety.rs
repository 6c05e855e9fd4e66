//! Whether an instruction can fail, given the ranges of its operands.
//!
//! An index into a variable's cells counts as safe: a language that checks it has done so before.

use super::range::Range;
use crate::backend::ewvm::MAX_UNITS;
use crate::ir::notes::{Claim, Proofs};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, Bounds, Op, Operands};

/// Every machine can make a string of these.
pub const PLAIN_CHARACTERS: Range = Range::new(35.0, 126.0);
const SMALL_ARRAY: Range = Range::new(0.0, 1000.0);

pub fn prove(op: Op, operands: &Operands, range: impl Fn(Addr) -> Range) -> Proofs {
    let is_sound = |addr| range(addr).is_sound();
    let sides = match op {
        Op::Binary { left, right, .. } => Some((range(left), range(right))),
        Op::Unary { operator: Unary::ToFloat, operand, .. } => {
            Some((range(operand), Range::UNKNOWN))
        }
        _ => None,
    };
    let (a, b) = sides.unwrap_or((Range::UNKNOWN, Range::UNKNOWN));
    let is_safe = match op {
        Op::Copy { .. } | Op::AddressOf { .. } | Op::Allocate { .. } => true,
        Op::Param(_) | Op::Declare { .. } => true,
        Op::Print(value) | Op::PrintChar(value) => is_sound(value),
        Op::Unary { operator, operand, .. } => match operator {
            Unary::Chr => range(operand).is_within(PLAIN_CHARACTERS),
            Unary::ToInt => false,
            Unary::ToFloat if operands.ty(operand) == Type::STRING => false,
            _ => is_sound(operand),
        },
        Op::Binary { operator, left, right, .. } => match operator {
            Binary::At | Binary::Drop => false,
            // EWVM's strings are short.
            Binary::Add if operands.ty(left) == Type::STRING => false,
            Binary::Take => a.is_sound() && operands.int_value(right) >= Some(MAX_UNITS as i64),
            Binary::Quotient | Binary::Remainder => a.is_sound() && b.excludes_zero(),
            Binary::Equal | Binary::NotEqual
                if operands.is_zero(right) || operands.ty(left) == Type::ADDRESS =>
            {
                true
            }
            _ => a.is_sound() && b.is_sound(),
        },
        Op::Check { value, bounds, .. } => range(value).is_within(passing(operands, bounds)),
        Op::NewArray { sizes, .. } => {
            let sizes = operands.list(sizes);
            sizes.len() <= 2 && sizes.iter().all(|&size| range(size).is_within(SMALL_ARRAY))
        }
        Op::Load { base, index, .. }
        | Op::Store { base, index, .. }
        | Op::AddressOfElement { base, index, .. } => {
            if operands.is_flat(base) {
                !range(index).intersection(offsets(operands, base)).is_empty()
            } else {
                operands.ty(base) == Type::ADDRESS && is_sound(base)
            }
        }
        Op::CopyCells { to, from, .. } => is_sound(to) && is_sound(from),
        _ => false,
    };
    let Some((left, right)) = sides else { return Proofs::new(is_safe) };
    Proofs::new(is_safe)
        .with(Claim::DivisorIsNotZero, right.excludes_zero())
        .with(Claim::DivisorIsSmall, right.is_within(Range::around_zero(999_999.0)))
        .with(Claim::LeftIsSmall, left.is_within(Range::around_zero(i32::MAX.into())))
        .with(Claim::LeftIsNotZero, left.excludes_zero())
        .with(Claim::LeftIsSound, left.is_sound())
}

/// What a `check` lets through.
pub fn passing(operands: &Operands, bounds: Bounds) -> Range {
    let [low, high] = operands.bounds(bounds).map(|bound| bound as f64);
    Range::new(low, high)
}

/// The offsets of a variable's cells.
pub fn offsets(operands: &Operands, variable: Addr) -> Range {
    Range::new(0.0, f64::from(operands.types.width(operands.ty(variable))) - 1.0)
}
