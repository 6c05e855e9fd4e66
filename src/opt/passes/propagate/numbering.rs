//! Gives each result its value, which is an earlier one if the operation and the operands are the same.

use super::Propagation;
use super::state::{Key, Shape, Value};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, Op};
use crate::opt::analysis::facts::ESCAPED;
use crate::opt::analysis::range::Range;
use crate::opt::analysis::safety;
use crate::text::number::MAX_EXACT;

const LONGEST_STRING: f64 = u32::MAX as f64;

impl Propagation<'_> {
    /// The value of its output. What its success says of its operands is noted too.
    pub(super) fn compute(&mut self, op: Op) -> Value {
        match op {
            Op::Unary { operator, operand, .. } => self.unary(operator, operand),
            Op::Binary { operator, left, right, .. } => self.binary(op, operator, left, right),
            Op::Check { value, bounds, .. } => {
                self.narrow(value, safety::passing(self.operands(), bounds));
                self.value(value)
            }
            Op::Load { to, base, index } => {
                let cell = self.cell(base, index);
                let key = self.load_key(self.operands().ty(to), base, cell);
                let is_flat = self.operands().is_flat(base);
                let range = if is_flat { self.range(base) } else { Range::UNKNOWN };
                self.values.find_or_add(key, range, Shape::Other)
            }
            Op::AddressOf { variable, .. } => {
                let first = self.program.operands.int(0);
                self.address(variable, first)
            }
            Op::AddressOfElement { base, index, .. } if self.operands().is_flat(base) => {
                self.address(base, index)
            }
            Op::AddressOfElement { base, index, .. } => {
                let is_address = self.operands().ty(base) == Type::ADDRESS;
                let range = if is_address { self.range(base) } else { Range::UNKNOWN };
                let key = Key::Address(self.value(base), self.value(index));
                let value = self.values.find_or_add(key, Range::UNKNOWN, Shape::Other);
                self.state.narrow(value, range, &mut self.values);
                value
            }
            Op::Call { function, .. } => {
                self.values.add(self.facts.range(function, self.operands()), Shape::Other)
            }
            Op::Read { .. } => self.values.add(Range::SOUND, Shape::Other),
            _ => self.values.add(Range::UNKNOWN, Shape::Other),
        }
    }

    fn unary(&mut self, operator: Unary, operand: Addr) -> Value {
        let is_int = self.is_int(operand);
        let result = |range: Range| match operator {
            Unary::Negate if is_int => {
                Range::only(0).apply(Binary::Subtract, range.as_checked(), true)
            }
            Unary::Not => Range::only(0).apply(Binary::Equal, range, true),
            Unary::Length => Range::new(0.0, LONGEST_STRING),
            _ => Range::SOUND,
        };
        let value = self.value(operand);
        let key = Key::Unary(operator as u8, value);
        let own = match (operator, self.operands().ty(operand)) {
            (Unary::ToInt, Type::FLOAT) => Range::around_zero(MAX_EXACT as f64),
            _ => result(self.values.range(value)),
        };
        let output = self.values.find_or_add(key, own, Shape::Other);
        let range = result(self.range(operand));
        self.state.narrow(output, range, &mut self.values);
        output
    }

    fn binary(&mut self, op: Op, operator: Binary, left: Addr, right: Addr) -> Value {
        let (are_ints, checks) = (self.is_int(left) && self.is_int(right), self.program.checks);
        let result = |a: Range, b: Range| match operator {
            _ if are_ints => a.apply(operator, b, checks),
            _ if operator.is_comparison() => Range::TRUTH,
            Binary::At => Range::new(0.0, u16::MAX.into()),
            // It may give back its operand unseen.
            Binary::Take => a,
            _ => Range::SOUND,
        };
        let (a, b) = (self.value(left), self.value(right));
        let shift = op.shift(self.operands()).and_then(|(of, by)| Some((of, by.try_into().ok()?)));
        let shape =
            shift.map_or(Shape::Other, |(of, by)| Shape::Shifted { of: self.value(of), by });
        let own = result(self.values.range(a), self.values.range(b));
        let output = self.values.find_or_add(Key::Binary(operator as u8, a, b), own, shape);
        let range = result(self.range(left), self.range(right));
        self.state.narrow(output, range, &mut self.values);
        if are_ints && !operator.is_equality() && operator != Binary::Quotient {
            [left, right].into_iter().for_each(|side| self.narrow(side, Range::SOUND));
        }
        output
    }

    fn place(&mut self, variable: Addr) -> Value {
        self.values.find_or_add(Key::Operand(variable), Range::SOUND, Shape::Other)
    }

    fn address(&mut self, variable: Addr, index: Addr) -> Value {
        let index = self.value(index);
        let key = Key::Address(self.place(variable), index);
        self.values.find_or_add(key, Range::SOUND, Shape::Address { variable, index })
    }

    /// Where an element is: the start of its cells, and its index.
    pub(super) fn cell(&mut self, base: Addr, index: Addr) -> [Value; 2] {
        let start = if self.operands().is_flat(base) { self.place(base) } else { self.value(base) };
        [start, self.value(index)]
    }

    pub(super) fn load_key(&mut self, ty: Type, base: Addr, [start, index]: [Value; 2]) -> Key {
        let is_flat = self.operands().is_flat(base);
        let version = if is_flat && self.facts.class(base) != ESCAPED {
            self.value(base)
        } else {
            *self.state.memory.get_or_insert_with(|| self.values.add(Range::UNKNOWN, Shape::Other))
        };
        let ty = if ty == Type::NULL { Type::ADDRESS } else { ty.stored() };
        Key::Load(ty.0 as u8, start, index, version)
    }
}
