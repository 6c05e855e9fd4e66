//! Runs the primitives. `src/primitives.rs` has their table, and the longer ones are in the module of their topic.

use super::code::exact;
use super::heap::{HAS_EFFECT, length};
use super::interpreter::{span_value, value_span};
use super::sets::{DIFFERENCE, INTERSECTION, UNION};
use super::{Evaluator, Outcome};
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Primitive, Shape, Ty};
use crate::ir::types::{Layout, Type};
use crate::ir::{Addr, Operand};
use crate::text::{Severity, number, words};

fn checked(result: Option<i64>) -> Outcome {
    result.map(|value| value as Value).ok_or_else(|| "the result does not fit in an `int`".into())
}

fn divisor(value: i64) -> Outcome<i64> {
    if value == 0 { Err("division by zero".into()) } else { Ok(value) }
}

fn exponent(value: i64) -> Outcome<u32> {
    u32::try_from(value).map_err(|_| format!("{value} cannot be the exponent of an `int`"))
}

fn truncate(value: f64) -> Outcome {
    checked((value.abs() < i64::MAX as f64).then_some(value as i64))
}

fn array_length(length: i64) -> Outcome<u32> {
    match length {
        ..0 => Err(format!("an array cannot have {length} elements")),
        _ => Ok(u32::try_from(length).unwrap_or(u32::MAX)),
    }
}

fn finite(number: f64) -> Outcome {
    let refusal = || format!("code cannot hold the constant {}", number::show(number));
    number.is_finite().then_some(number.to_bits()).ok_or_else(refusal)
}

fn character(code: i64) -> Outcome<char> {
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character.ok_or_else(|| format!("{code} is not the code of a character"))
}

fn addr(value: Value) -> Addr {
    Addr(value as u32)
}

fn ty(value: Value) -> Type {
    Type(value as u32)
}

macro_rules! primitives {
    (
        |$this:ident, $a:ident, $b:ident, $c:ident, $i:ident, $j:ident, $x:ident, $y:ident, $op:ident|
        $($(#[$mark:ident])* $primitive:ident $name:literal $parameters:tt -> $($result:ident)::+ $(($($inner:tt)*))? = $body:expr;)*
    ) => {
        impl Evaluator<'_> {
            /// With `IS_QUICK`, all but the quick primitives are left out, so that it can be inlined.
            #[inline(always)]
            pub(super) fn apply<const IS_QUICK: bool>(&mut self, primitive: Primitive, [$a, $b, $c]: [Value; 3], $op: u32) -> Outcome {
                let ($this, $i, $j) = (self, $a as i64, $b as i64);
                let ($x, $y) = (f64::from_bits($a), f64::from_bits($b));
                Ok(match primitive {
                    $(Primitive::$primitive if const { !IS_QUICK || Primitive::$primitive.is_quick() } => $body,)*
                    _ => unreachable!("only the quick primitives get that op"),
                })
            }
        }
    };
}

include!("../primitives.rs");

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        a: Value,
        b: Value,
        c: Value,
        op: u32,
    ) -> Outcome {
        self.apply::<false>(primitive, [a, b, c], op)
    }

    fn parts(&self, element: Value) -> Outcome<(Addr, Addr)> {
        Ok(self.operands.parts(addr(element)).ok_or("this is not an element")?)
    }

    /// At the type with that number.
    #[inline(always)]
    pub(super) fn are_equal(&mut self, a: Value, b: Value, ty: usize) -> Outcome<bool> {
        let ty = &self.translator.types[ty];
        self.equal_at_a_glance(a, b, ty).map_or_else(|| self.equal(a, b, ty), Ok)
    }

    /// Settles the usual comparisons of cases without walking them.
    #[inline(always)]
    fn equal_at_a_glance(&self, a: Value, b: Value, ty: &Ty) -> Option<bool> {
        let differ_at = |index| self.heap.field(a, index) != self.heap.field(b, index);
        match ty {
            Ty::Defined(_) | Ty::Compound(Shape::Option, _) if a == b => Some(true),
            Ty::Defined(number) if self.translator.definitions[*number as usize].is_record => None,
            Ty::Defined(_) | Ty::Compound(Shape::Option, _) if differ_at(0) => Some(false),
            Ty::Compound(Shape::Option, inner) if inner[0].is_word() => Some(!differ_at(1)),
            _ => None,
        }
    }

    fn closest(&mut self, scope: usize, name: Value) -> Outcome {
        // Each search reads every name in sight, so only a file's first errors get one.
        let name = self.heap.text(name)?;
        let near = self
            .messages
            .are_few()
            .then(|| words::closest(name, self.scopes.visible_names(scope)))
            .flatten();
        let near = near.map(|near| self.heap.new_text(near));
        Ok(self.heap.option(near))
    }
}
