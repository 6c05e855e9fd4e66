//! What each primitive does. The short ones are here, and the others in the module of their topic.

use super::code::exact;
use super::collections::Key;
use super::heap::{HAS_EFFECT, length};
use super::interpreter::{span_value, value_span};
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

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn quick(&mut self, primitive: Primitive, a: Value, b: Value) -> Outcome {
        use Primitive::*;
        Ok(match primitive {
            Same => (a == b).into(),
            Not => a ^ 1,
            AddInt => checked((a as i64).checked_add(b as i64))?,
            NegateInt => checked((a as i64).checked_neg())?,
            ListLength => length(a) as Value,
            Flatten => self.heap.flat_list(a)?,
            Lower => self.lower(a)?,
            Cover => span_value(value_span(a).to(value_span(b))),
            SourceText => self.source_text(value_span(a)),
            TypeOf => self.operands.ty(Addr(a as u32)).0.into(),
            IntValue => self
                .heap
                .option(self.operands.int_value(Addr(a as u32)).map(|value| value as Value)),
            NewUntypedTemp => self.operands.new_temp(Type::NULL).0.into(),
            Checks => self.settings.checks.into(),
            IntConstant => self.operands.int(exact(a as i64)?).0.into(),
            NewLabel => self.operands.new_label().0.into(),
            Lookup => {
                let found = self.scopes.lookup(a as usize, self.heap.spelling(b)?);
                self.heap.option(found.map(|(entry, _)| entry))
            }
            _ => unreachable!("only the quick primitives get this op"),
        })
    }

    /// `op` is where in the bytecode the call stands.
    #[inline(never)]
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        a: Value,
        b: Value,
        c: Value,
        op: u32,
    ) -> Outcome {
        use Primitive::*;
        let (i, j) = (a as i64, b as i64);
        let (x, y) = (f64::from_bits(a), f64::from_bits(b));
        let addr = |value: Value| Addr(value as u32);
        let ty = |value: Value| Type(value as u32);
        Ok(match primitive {
            Same | Not | AddInt | NegateInt | ListLength | Flatten | Lower | Lookup | Cover
            | SourceText | TypeOf | IntValue | NewUntypedTemp | Checks | IntConstant | NewLabel => {
                self.quick(primitive, a, b)?
            }
            SameText => self.heap.same_text(a, b)?.into(),

            SubtractInt => checked(i.checked_sub(j))?,
            MultiplyInt => checked(i.checked_mul(j))?,
            DivideInt => checked(i.checked_div(divisor(j)?))?,
            RemainderInt => checked(i.checked_rem(divisor(j)?))?,
            AndInt | AndBool => a & b,
            OrInt | OrBool => a | b,
            XorInt | XorBool => a ^ b,
            NotInt => !a,
            ShiftLeft => checked(i.checked_shl(exponent(j)?).filter(|shifted| shifted >> j == i))?,
            ShiftRight => (i >> exponent(j)?.min(63)) as Value,
            LessInt => (i < j).into(),
            AtMostInt => (i <= j).into(),
            GreaterInt => (i > j).into(),
            AtLeastInt => (i >= j).into(),
            MinInt => i.min(j) as Value,
            MaxInt => i.max(j) as Value,
            AbsInt => checked(i.checked_abs())?,
            PowInt => checked(i.checked_pow(exponent(j)?))?,

            AddFloat => (x + y).to_bits(),
            SubtractFloat => (x - y).to_bits(),
            MultiplyFloat => (x * y).to_bits(),
            DivideFloat => (x / y).to_bits(),
            RemainderFloat => (x % y).to_bits(),
            NegateFloat => (-x).to_bits(),
            LessFloat => (x < y).into(),
            AtMostFloat => (x <= y).into(),
            GreaterFloat => (x > y).into(),
            AtLeastFloat => (x >= y).into(),
            MinFloat => x.min(y).to_bits(),
            MaxFloat => x.max(y).to_bits(),
            AbsFloat => x.abs().to_bits(),
            PowFloat => x.powf(y).to_bits(),
            Sqrt => x.sqrt().to_bits(),
            Exp => x.exp().to_bits(),
            Ln => x.ln().to_bits(),
            Sin => libm::sin(x).to_bits(),
            Cos => libm::cos(x).to_bits(),
            Atan => x.atan().to_bits(),
            Round => x.round_ties_even().to_bits(),
            PowFloatInt => x.powf(j as f64).to_bits(),

            IntOfBool | IntOfInt | FloatOfFloat => a,
            IntOfFloat => truncate(x)?,
            FloatOfInt => (i as f64).to_bits(),
            IntOfText => self.parse_int(a)?.ok_or_else(|| self.not_a_number(a, "an `int`"))?,
            FloatOfText => self.parse_float(a)?.ok_or_else(|| self.not_a_number(a, "a `float`"))?,
            ParseInt => self.parse_int(a).map(|parsed| self.heap.option(parsed))?,
            ParseFloat => self.parse_float(a).map(|parsed| self.heap.option(parsed))?,

            LessText => self.compare_texts(a, b)?.is_lt().into(),
            AtMostText => self.compare_texts(a, b)?.is_le().into(),
            GreaterText => self.compare_texts(a, b)?.is_gt().into(),
            AtLeastText => self.compare_texts(a, b)?.is_ge().into(),
            TextLength => self.heap.characters(a) as Value,
            TextSlice => self.slice_text(a, j, c as i64)?,
            TextContains => self.text_contains(a, b)?.into(),
            Replace => self.replace(a, b, c)?,
            Upper => self.rewrite(a, str::to_uppercase)?,
            Unescape => self.rewrite(a, words::unescape)?,
            Ord => self
                .heap
                .text(a)?
                .chars()
                .next()
                .ok_or("an empty text has no first character")?
                .into(),
            Chr => {
                let character = u32::try_from(a).ok().and_then(char::from_u32);
                self.heap.new_text(
                    &character
                        .ok_or_else(|| format!("{i} is not the code of a character"))?
                        .to_string(),
                )
            }
            JoinTexts => self.join_texts(a, b)?,

            Range => self.range(i, j)?,
            Item => self.item(a, j)?,
            ListSlice => self.slice_list(a, j, c as i64)?,
            ListContains => self.list_contains(a, b, &self.translator.types[c as usize])?.into(),
            Reverse => self
                .items(a)
                .map(|items| self.heap.list(&items.into_iter().rev().collect::<Vec<_>>()))?,
            Sum => checked(
                self.items(a)?
                    .into_iter()
                    .try_fold(0, |sum: i64, item| sum.checked_add(item as i64)),
            )?,
            Enumerate => {
                self.range(0, length(a) as i64).and_then(|indices| self.zip(indices, a))?
            }
            Zip => self.zip(a, b)?,
            UnwrapOr => {
                if a == EMPTY {
                    b
                } else {
                    self.heap.field(a, 1)
                }
            }

            InsertByText => self.text_key(b).and_then(|key| self.insert(a, key, c))?,
            InsertByInt => self.insert(a, Key::Int(j), c)?,
            GetByText => self.text_key(b).map(|key| self.get(a, &key))?,
            GetByInt => self.get(a, &Key::Int(j)),
            MapKeys => self.keys(a)?,
            MapValues => self.values(a)?,
            MapLength => self.maps[a as usize].size() as Value,

            Line => self.source.line_of(value_span(a).start).into(),
            ReportError => self.messages.report(Severity::Error, value_span(a), self.heap.text(b)?),
            ReportWarning => {
                self.messages.report(Severity::Warning, value_span(a), self.heap.text(b)?)
            }
            Note => self.messages.note(value_span(a), self.heap.text(b)?),
            Help => self.messages.help(self.heap.text(a)?),

            NewScope => self.scopes.new_scope(None) as Value,
            NewInnerScope => self.scopes.new_scope(Some(a as usize)) as Value,
            Declare => {
                self.heap.pin();
                let first = self.scopes.declare(a as usize, self.heap.text(b)?, c);
                self.heap.option(first)
            }
            LookupHere => {
                let found = self.scopes.lookup(a as usize, self.heap.spelling(b)?);
                self.heap.option(found.filter(|&(_, is_here)| is_here).map(|(entry, _)| entry))
            }
            Closest => self.closest(a as usize, b)?,
            Entries => self
                .heap
                .list(&self.scopes.entries(a as usize).map(|(_, entry)| entry).collect::<Vec<_>>()),

            ArrayType if i < 0 => return Err(format!("an array cannot have {i} elements")),
            ArrayType => self.new_type(Layout::Array(u32::try_from(i).unwrap_or(u32::MAX), ty(b))),
            RecordType => self.items(a).map(|fields| {
                self.new_type(Layout::Record(fields.into_iter().map(ty).collect()))
            })?,
            ElementType => match self.operands.types.layout(ty(a)) {
                Some(&Layout::Array(_, element)) => element.0.into(),
                _ => Type::INVALID.0.into(),
            },
            ArrayLength => match self.operands.types.layout(ty(a)) {
                Some(&Layout::Array(length, _)) => self.heap.option(Some(length.into())),
                _ => self.heap.option(None),
            },
            Width => self.operands.types.width(ty(a)).into(),

            NewTemp => self.operands.new_temp(ty(a)).0.into(),
            NewRoutine => self.named(a, |name| (Operand::Function(name), ty(b)))?,
            NewVariable => self.named(a, |name| (Operand::Variable(name), ty(b)))?,
            NewFunction => self.named(a, |name| (Operand::Function(name), Type::INVALID))?,
            BoolConstant => self.operands.constant(Operand::Int(i), Type::BOOL).0.into(),
            FloatConstant if !x.is_finite() => {
                return Err(format!("code cannot hold the constant {}", number::show(x)));
            }
            FloatConstant => self.operands.constant(Operand::Float(a), Type::FLOAT).0.into(),
            StringConstant => {
                let text = self.operands.intern(self.heap.text(a)?);
                self.operands.constant(Operand::String(text), Type::STRING).0.into()
            }
            Element => self.element(
                addr(a),
                addr(b),
                self.operands.element_type(addr(a)).unwrap_or(Type::INVALID),
            )?,
            TypedElement => self.element(addr(a), addr(b), ty(c))?,
            IsElement => self.operands.is_element(addr(a)).into(),
            IsVariable => self.operands.is_variable(addr(a)).into(),
            FloatValue => match self.operands.get(addr(a)) {
                Operand::Float(bits) => self.heap.option(Some(bits)),
                _ => EMPTY,
            },
            TextValue => match self.operands.get(addr(a)) {
                Operand::String(text) => {
                    let text = self.heap.new_text(self.operands.text(text));
                    self.heap.option(Some(text))
                }
                _ => EMPTY,
            },
            Fold => {
                let operator = self.operator(b)?;
                let folded = self.operands.fold(addr(a), operator, addr(c));
                self.heap.option(folded.map(|constant| constant.0.into()))
            }
            BaseOf | IndexOf => {
                let (base, index) = self.operands.parts(addr(a)).ok_or("this is not an element")?;
                if primitive == BaseOf { base.0.into() } else { index.0.into() }
            }
            HasEffects => (a & HAS_EFFECT != 0).into(),
            Prologue => {
                self.prologue = self.heap.join(self.prologue, a)?;
                EMPTY
            }
            Epilogue => {
                self.epilogue = self.heap.join(self.epilogue, a)?;
                EMPTY
            }
            Recall => self.heap.option(self.supports.get(&a).copied()),
            Remember => *self.supports.entry(a).or_insert(b),
            Define => self.define(addr(a), b, op),
            NewHole => self.new_hole(op),
            Fill => self.fill(a, b)?,

            Equal => self.are_equal(a, b, c as usize)?.into(),
            Show => self
                .show(a, &self.translator.types[b as usize])
                .map(|shown| self.heap.new_text(&shown))?,
        })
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
