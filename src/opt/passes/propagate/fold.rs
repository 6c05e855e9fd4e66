//! Operations on constants. Each is done only where both machines would give the same, without an error.

use crate::backend::ewvm::{MAX_UNITS, obstacle};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, Operand, Operands};
use crate::opt::analysis::range::Range;
use crate::opt::analysis::safety::PLAIN_CHARACTERS;
use crate::text::number::{self, MAX_EXACT};

/// Whether every machine can hold it as a value.
pub fn is_plain_text(text: &str) -> bool {
    text.len() <= 3 * MAX_UNITS && obstacle(text, true).is_none()
}

fn is_plain(operands: &Operands, addr: Addr) -> bool {
    match operands.get(addr) {
        Operand::Int(value) => value.unsigned_abs() <= MAX_EXACT as u64,
        Operand::Float(bits) => f64::from_bits(bits).is_finite() && bits != (-0.0f64).to_bits(),
        Operand::String(text) => is_plain_text(operands.text(text)),
        _ => false,
    }
}

fn float(operands: &mut Operands, value: f64) -> Addr {
    operands.constant(Operand::Float(value.to_bits()), Type::FLOAT)
}

pub fn unary(operands: &mut Operands, operator: Unary, operand: Addr) -> Option<Addr> {
    if !is_plain(operands, operand) {
        return None;
    }
    let result = match (operator, operands.get(operand)) {
        (Unary::Negate, Operand::Int(value)) => operands.int(-value),
        (Unary::Not, Operand::Int(value)) => operands.int((value == 0).into()),
        (Unary::ToFloat, Operand::Int(value)) => float(operands, value as f64),
        (Unary::ToString, Operand::Int(value)) => operands.string(&value.to_string()),
        (Unary::Chr, Operand::Int(code)) if Range::only(code).is_within(PLAIN_CHARACTERS) => {
            operands.string(&char::from(code as u8).to_string())
        }
        (_, Operand::Float(bits)) => match (operator, f64::from_bits(bits)) {
            (Unary::Negate, value) => float(operands, -value),
            (Unary::ToInt, value) => operands.int(value as i64),
            (Unary::ToString, value) => operands.string(&number::show(value)),
            _ => return None,
        },
        (Unary::Length, Operand::String(text)) => {
            operands.int(operands.text(text).encode_utf16().count() as i64)
        }
        _ => return None,
    };
    is_plain(operands, result).then_some(result)
}

pub fn binary(operands: &mut Operands, operator: Binary, left: Addr, right: Addr) -> Option<Addr> {
    if !is_plain(operands, left) || !is_plain(operands, right) {
        return None;
    }
    let result = match (operands.get(left), operands.int_value(right)) {
        (Operand::String(text), Some(index)) => {
            let (text, index) = (operands.text(text), usize::try_from(index).ok()?);
            let (head, tail) = text.split_at_checked(index.min(text.len())).unwrap_or_default();
            let part = match operator {
                Binary::At => return Some(operands.int(text.encode_utf16().nth(index)?.into())),
                Binary::Take if index >= text.len() => text,
                _ if !text.is_ascii() => return None,
                Binary::Take => head,
                _ => tail,
            };
            operands.string(&String::from(part))
        }
        _ => operands.fold(left, operator, right)?,
    };
    is_plain(operands, result).then_some(result)
}

pub fn comparison(
    operands: &mut Operands,
    operator: Binary,
    left: Addr,
    right: Addr,
) -> Option<bool> {
    if left != Addr::NULL && right != Addr::NULL {
        return binary(operands, operator, left, right).map(|holds| !operands.is_zero(holds));
    }
    let other = if left == Addr::NULL { right } else { left };
    let is_null = match operands.get(other) {
        Operand::Null => true,
        Operand::String(text) => operands.text(text).is_empty(),
        _ if is_plain(operands, other) => operands.is_zero(other),
        _ => return None,
    };
    Some(is_null == (operator == Binary::Equal))
}

/// The operand that an operation on ints gives back, as in `x + 0`.
pub fn identity(
    operands: &Operands,
    operator: Binary,
    [left, right]: [Addr; 2],
    [a, b]: [Range; 2],
) -> Option<Addr> {
    if operands.ty(left).stored() != Type::INT || !a.is_sound() || !b.is_sound() {
        return None;
    }
    match (operator, a.constant(), b.constant()) {
        (Binary::Add | Binary::Subtract, _, Some(0)) | (Binary::Multiply, _, Some(1)) => Some(left),
        (Binary::Add, Some(0), _) | (Binary::Multiply, Some(1), _) => Some(right),
        (Binary::Quotient, _, Some(1)) if a.is_within(Range::EXACT) => Some(left),
        (Binary::Remainder, ..) if a.low >= 0.0 && a.high < b.low => Some(left),
        _ => None,
    }
}
