//! Compares and prints values by their type. Both keep their own stack, as a value can be as deep
//! as the input is long.

use std::fmt::Write;

use super::heap::length;
use super::interpreter::value_span;
use super::nodes::Reference;
use super::{Evaluator, Outcome};
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Shape, Ty};
use crate::ir::types::Type;
use crate::ir::{Addr, Printer};
use crate::text::{Span, number, words};

/// A value that is made of others, as it is printed.
struct Composite<'a> {
    name: &'a str,
    brackets: [&'static str; 2],
    parts: Vec<(Value, &'a Ty)>,
    /// For a record.
    field_names: &'a [String],
}

enum Piece<'a> {
    Text(&'a str),
    Value(Value, &'a Ty),
}

impl<'a> Evaluator<'a> {
    /// Gives `None` for a type that has no parts. A map's parts are its keys and values in turn.
    fn composite<'t>(&mut self, value: Value, ty: &'t Ty) -> Outcome<Option<Composite<'t>>>
    where
        'a: 't,
    {
        let fields = |first: usize, types: &'t [Ty]| {
            types
                .iter()
                .zip(first..)
                .map(|(ty, index)| (self.heap.field(value, index), ty))
                .collect()
        };
        let (name, brackets, parts, field_names): (&str, _, Vec<_>, &[String]) = match ty {
            Ty::Defined(number) => {
                let definition = &self.translator.definitions[*number as usize];
                let case = &definition.cases
                    [if definition.is_record { 0 } else { self.heap.field(value, 0) as usize }];
                let brackets = if case.fields.is_empty() { ["", ""] } else { ["(", ")"] };
                (
                    &case.name,
                    brackets,
                    fields(usize::from(!definition.is_record), &case.fields),
                    &case.field_names,
                )
            }
            Ty::Compound(Shape::Option, _) if value == EMPTY => ("None", ["", ""], Vec::new(), &[]),
            Ty::Compound(Shape::Option, types) => ("Some", ["(", ")"], fields(1, types), &[]),
            Ty::Compound(Shape::Tuple, types) => ("", ["(", ")"], fields(0, types), &[]),
            Ty::Compound(Shape::List, types) => (
                "",
                ["[", "]"],
                self.items(value)?.into_iter().zip(types.iter().cycle()).collect(),
                &[],
            ),
            Ty::Compound(Shape::Map, types) => {
                self.spend(self.heap.map_size(value))?;
                let entries = self.heap.entries(value).flat_map(|entry| [entry.key, entry.value]);
                (
                    "",
                    [if value == EMPTY { "[:" } else { "[" }, "]"],
                    entries.zip(types.iter().cycle()).collect(),
                    &[],
                )
            }
            _ => return Ok(None),
        };
        self.spend(1)?;
        Ok(Some(Composite { name, brackets, parts, field_names }))
    }

    pub(super) fn equal(&mut self, a: Value, b: Value, ty: &Ty) -> Outcome<bool> {
        let (mut next, mut waiting) = (Some((a, b, ty)), Vec::new());
        while let Some((a, b, ty)) = next.take().or_else(|| waiting.pop()) {
            let is_equal = match ty {
                Ty::Float => f64::from_bits(a) == f64::from_bits(b),
                Ty::Text => self.heap.same_text(a, b)?,
                _ if a == b => true,
                Ty::Compound(Shape::List, _) if length(a) != length(b) => false,
                _ => match (self.composite(a, ty)?, self.composite(b, ty)?) {
                    (Some(a), Some(b)) if a.name == b.name && a.parts.len() == b.parts.len() => {
                        waiting.extend(
                            a.parts.iter().zip(b.parts).map(|(&(a, ty), (b, _))| (a, b, ty)),
                        );
                        true
                    }
                    _ => false,
                },
            };
            if !is_equal {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Text is in quotes only inside another value.
    pub(super) fn show(&mut self, value: Value, ty: &Ty) -> Outcome<String> {
        if *ty == Ty::Text {
            return Ok(self.heap.string(value));
        }
        let mut shown = String::new();
        let mut waiting = vec![Piece::Value(value, ty)];
        while let Some(piece) = waiting.pop() {
            self.heap.make_room(shown.len())?;
            let (value, ty) = match piece {
                Piece::Value(value, ty) => (value, ty),
                Piece::Text(text) => {
                    shown.push_str(text);
                    continue;
                }
            };
            let Some(Composite { name, brackets: [open, close], parts, field_names }) =
                self.composite(value, ty)?
            else {
                self.show_simple(&mut shown, value, ty);
                continue;
            };
            shown.extend([name, open]);
            waiting.push(Piece::Text(close));
            for (index, (part, part_type)) in parts.into_iter().enumerate().rev() {
                waiting.push(Piece::Value(part, part_type));
                waiting.extend(
                    field_names
                        .get(index)
                        .into_iter()
                        .flat_map(|name| [Piece::Text(": "), Piece::Text(name)]),
                );
                let is_map_value = index % 2 == 1 && matches!(ty, Ty::Compound(Shape::Map, _));
                waiting.extend((index > 0).then_some(Piece::Text(if is_map_value {
                    ": "
                } else {
                    ", "
                })));
            }
        }
        Ok(shown)
    }

    fn show_simple(&self, out: &mut String, value: Value, ty: &Ty) {
        match ty {
            Ty::Int => out.push_str(itoa::Buffer::new().format(value as i64)),
            Ty::Float => out.push_str(&number::show(f64::from_bits(value))),
            Ty::Bool => out.push_str(if value == EMPTY { "false" } else { "true" }),
            Ty::Text => words::push_literal(out, &self.heap.string(value)),
            Ty::Addr => Printer::plain(&self.operands).operand(out, Addr(value as u32)),
            Ty::Type => out.push_str(&self.operands.types.show(Type(value as u32))),
            Ty::Label => _ = write!(out, "LABEL{value}"),
            Ty::Code => self.show_code(out, value),
            Ty::Span => {
                let location = self.source.locate(value_span(value));
                _ = write!(out, "{}:{}", location.line(), location.column());
            }
            Ty::Reference(symbol) => {
                let location = self.source.locate(Span::at(Reference::of(value).start));
                _ = write!(out, "&{symbol}@{}:{}", location.line(), location.column());
            }
            Ty::Compound(Shape::Scope, _) => {
                _ = write!(
                    out,
                    "{{{}}}",
                    words::separated(
                        self.scopes.entries(value as usize).map(|(name, _)| name),
                        ", "
                    )
                );
            }
            _ => {}
        }
    }
}
