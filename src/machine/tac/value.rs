//! The values of the three-address machine, and what the operators do with them.

use std::cmp::Ordering;
use std::rc::Rc;

use super::heap::{Block, Heap, Text};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::machine::{Fault, console};
use crate::text::number::{self, MAX_EXACT};
use crate::text::words;

#[derive(Clone)]
pub enum Value {
    /// A double, so that it rounds past 2^53 just as it does on EWVM.
    Int(f64),
    Float(f64),
    String(Rc<Text>),
    Null,
    /// The address of a cell in a frame.
    Stack(i64),
    /// An array, or the address of a cell in one.
    Heap(Rc<Block>, u32),
}

fn truth(holds: bool) -> Value {
    Value::Int(u8::from(holds).into())
}

impl Value {
    /// The type to read a line as, to replace this value.
    pub fn scalar_type(&self) -> Type {
        match self {
            Value::Float(_) => Type::FLOAT,
            Value::String(_) => Type::STRING,
            Value::Heap(block, _) => block.element.unwrap_or(Type::INT),
            _ => Type::INT,
        }
    }

    pub fn has_overflowed(&self) -> bool {
        matches!(self, Value::Int(number) if !number.is_finite())
    }

    #[inline(always)]
    pub fn replace_by(&mut self, new: Value) {
        std::mem::replace(self, new).discard()
    }

    /// Unlike `drop`, it calls nothing for a number.
    #[inline(always)]
    pub fn discard(self) {
        if let Value::Int(_) | Value::Float(_) = self {
            std::mem::forget(self);
        }
    }

    #[cold]
    pub fn is_not(&self, wanted: &str) -> Fault {
        let found = match self {
            Value::Int(number) if !number.is_finite() => "an int that has overflowed".into(),
            Value::Int(number) => format!("the int {}", number::show(*number)),
            Value::Float(number) => format!("the float {}", number::show(*number)),
            Value::String(_) => "a string".into(),
            Value::Null => "null".into(),
            Value::Heap(block, _) if block.element.is_some() => "an array".into(),
            Value::Stack(_) | Value::Heap(..) => "an address".into(),
        };
        format!("expected {wanted}, found {found}").into()
    }

    #[inline]
    pub fn int(&self) -> Result<f64, Fault> {
        match *self {
            Value::Int(number) if number.is_finite() => Ok(number),
            _ => Err(self.is_not("an int")),
        }
    }

    #[inline]
    pub fn number(&self) -> Result<f64, Fault> {
        match *self {
            Value::Int(number) if number.is_finite() => Ok(number),
            Value::Float(number) => Ok(number),
            _ => Err(self.is_not("a number")),
        }
    }

    pub fn text(&self) -> Result<&Text, Fault> {
        match self {
            Value::String(text) => Ok(text),
            _ => Err(self.is_not("a string")),
        }
    }

    #[inline]
    pub fn within(&self, low: &Value, high: &Value) -> Result<f64, Fault> {
        match (self.int()?, low.int()?, high.int()?) {
            (value, low, high) if (low..=high).contains(&value) => Ok(value),
            (value, low, high) => {
                Err(format!("{} is outside the range {low} to {high}", value + 0.0).into())
            }
        }
    }

    /// Whether it is false, and equal to `null`.
    #[inline]
    pub fn is_zero(&self) -> bool {
        match self {
            Value::Int(number) | Value::Float(number) => *number == 0.0,
            Value::String(text) => text.units().is_empty(),
            Value::Null => true,
            Value::Stack(_) | Value::Heap(..) => false,
        }
    }

    /// Reads a number as EWVM does: the text only has to start with one.
    pub fn parse(text: &str, ty: Type) -> Result<Value, Fault> {
        if let Some(message) = console::decimal_comma(text).filter(|_| ty == Type::FLOAT) {
            return Err(message.into());
        }
        let (value, kind) = match ty {
            Type::FLOAT => (
                Some(number::float_prefix(text)).filter(|n| !n.is_nan()).map(Value::Float),
                "a number",
            ),
            _ => (
                Some(number::integer_prefix(text)).filter(|n| n.is_finite()).map(Value::Int),
                "an integer",
            ),
        };
        value.ok_or_else(|| format!("the text {} is not {kind}", words::quoted(text)).into())
    }

    pub fn unary(&self, operator: Unary, heap: &Heap) -> Result<Value, Fault> {
        Ok(match (operator, self) {
            (Unary::Negate, Value::Int(_)) => Value::Int(-self.int()?),
            (Unary::Negate, _) => Value::Float(-self.number()?),
            (Unary::Not, _) => truth(self.int()? == 0.0),
            (Unary::ToInt | Unary::ToFloat, Value::String(text)) => Value::parse(
                &String::from_utf16_lossy(&text.units()),
                operator.result(Type::STRING),
            )?,
            (Unary::ToString, _) => {
                heap.string(ryu_js::Buffer::new().format(self.number()?).encode_utf16())?
            }
            (Unary::Chr, _) if (0.0..=u16::MAX.into()).contains(&self.int()?) => {
                heap.string([self.int()? as u16])?
            }
            (Unary::Chr, _) => return Err(self.is_not("the code of a character")),
            (Unary::Sin, _) => Value::Float(libm::sin(self.number()?)),
            (Unary::Cos, _) => Value::Float(libm::cos(self.number()?)),
            // Adding zero turns a negative zero into zero: an int has only one.
            (Unary::ToFloat, _) => Value::Float(self.number()? + 0.0),
            (Unary::ToInt, _) if self.number()?.abs() <= MAX_EXACT as f64 => {
                Value::Int(self.number()?.trunc())
            }
            (Unary::ToInt, _) => return Err(self.is_not("a number that fits in an int")),
            (Unary::Length, _) => Value::Int(self.text()?.units().len() as f64),
        })
    }

    #[inline]
    pub fn binary(&self, operator: Binary, right: &Value, heap: &Heap) -> Result<Value, Fault> {
        let arithmetic = |apply: fn(f64, f64) -> f64| {
            let result = apply(self.number()?, right.number()?);
            Ok(if let (Value::Int(_), Value::Int(_)) = (self, right) {
                Value::Int(result)
            } else {
                Value::Float(result)
            })
        };
        let divisor = || {
            Some(right.int()?)
                .filter(|&divisor| divisor != 0.0)
                .ok_or_else(|| Fault::from("division by zero"))
        };
        match operator {
            Binary::Add if matches!(self, Value::String(_)) => {
                heap.join(self.text()?, right.text()?)
            }
            Binary::Add => arithmetic(|a, b| a + b),
            Binary::Subtract => arithmetic(|a, b| a - b),
            Binary::Multiply => arithmetic(|a, b| a * b),
            Binary::Divide => Ok(Value::Float(self.number()? / right.number()?)),
            Binary::Quotient => Ok(Value::Int((self.int()? / divisor()?).trunc())),
            Binary::Remainder => Ok(Value::Int(number::remainder(self.int()?, divisor()?))),
            Binary::Less | Binary::AtMost | Binary::Greater | Binary::AtLeast => Ok(truth(
                self.compare(right)?.and_then(|order| operator.holds(order)) == Some(true),
            )),
            Binary::Equal => self.equals(right).map(truth),
            Binary::NotEqual => self.equals(right).map(|equal| truth(!equal)),
            Binary::Take | Binary::Drop => {
                let units = self.text()?.units();
                let (taken, left) = units.split_at(units.len().min(right.int()? as usize));
                heap.string(if operator == Binary::Take { taken } else { left }.iter().copied())
            }
            Binary::At => {
                let (units, index) = (self.text()?.units(), right.int()?);
                let outside = || {
                    format!("index {} is outside a string of length {}", index + 0.0, units.len())
                };
                Ok(Value::Int(
                    (*units.get(index as usize).filter(|_| index >= 0.0).ok_or_else(outside)?)
                        .into(),
                ))
            }
        }
    }

    #[inline]
    fn compare(&self, right: &Value) -> Result<Option<Ordering>, Fault> {
        Ok(match self {
            Value::String(text) => Some(text.units().cmp(&right.text()?.units())),
            _ => self.number()?.partial_cmp(&right.number()?),
        })
    }

    #[inline]
    fn equals(&self, right: &Value) -> Result<bool, Fault> {
        Ok(match (self, right) {
            (Value::Int(a) | Value::Float(a), Value::Int(b) | Value::Float(b)) => a == b,
            (Value::Null, other) | (other, Value::Null) => other.is_zero(),
            _ if self.scalar_type() == Type::STRING || right.scalar_type() == Type::STRING => {
                *self.text()?.units() == *right.text()?.units()
            }
            (Value::Stack(a), Value::Stack(b)) => a == b,
            (Value::Heap(a, at), Value::Heap(b, other_at)) => Rc::ptr_eq(a, b) && at == other_at,
            _ => false,
        })
    }
}
