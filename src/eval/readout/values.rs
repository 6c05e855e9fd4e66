//! Writes a value as the notation would. One that is too long is tried again in ever briefer
//! styles, and each try ends as soon as it passes the limit.

use std::fmt::Write;

use super::ropes::End;
use super::{Readout, Typed};
use crate::eval::heap;
use crate::eval::interpreter::value_span;
use crate::eval::maps::Entry;
use crate::eval::nodes::Reference;
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Shape, Ty};
use crate::ir::types::{Layout, Type};
use crate::ir::{Addr, Printer};
use crate::text::{number, words};

const ALL: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Style {
    has_field_names: bool,
    /// The most items of a list, a map, a scope or a piece of code.
    items: usize,
    /// The most characters of a text inside another value.
    characters: usize,
    depth: usize,
}

const WHOLE: Style = Style { has_field_names: true, items: ALL, characters: ALL, depth: ALL };

const STYLES: [Style; 6] = [
    Style { has_field_names: true, items: 24, characters: 80, depth: ALL },
    Style { has_field_names: false, items: 8, characters: 40, depth: ALL },
    Style { has_field_names: false, items: 4, characters: 24, depth: 4 },
    Style { has_field_names: false, items: 2, characters: 16, depth: 3 },
    Style { has_field_names: false, items: 1, characters: 12, depth: 2 },
    Style { has_field_names: false, items: 1, characters: 12, depth: 1 },
];

enum Piece<'a> {
    Text(&'a str),
    Owned(String),
    /// With its depth.
    Value(Typed<'a>, usize),
}

/// One try at one value.
struct Writer<'v, 'a> {
    readout: &'v mut Readout<'a>,
    style: Style,
    /// In bytes.
    limit: usize,
    /// How many declarations had been made by then.
    declarations: u32,
    out: String,
    waiting: Vec<Piece<'a>>,
}

impl<'a> Readout<'a> {
    /// What a step gave, in about `limit` characters.
    pub fn short_value(&mut self, step: usize, limit: usize) -> String {
        let declarations = self.trace.steps[step].declarations;
        self.typed(step).map(|value| self.short(value, limit, declarations)).unwrap_or_default()
    }

    /// If a step gave a record: the name of its type, and each field in about `limit` characters.
    pub fn record(&mut self, step: usize, limit: usize) -> Option<(String, Vec<(String, String)>)> {
        let own = self.typed(step).filter(|(_, ty)| matches!(ty, Ty::Defined(_)))?;
        let shown = self.shown_by_grammar(own).unwrap_or(own);
        let fields = self.fields(shown).filter(|fields| !fields.names.is_empty())?;
        let declarations = self.trace.steps[step].declarations;
        let values = fields.values.into_iter().map(|value| self.short(value, limit, declarations));
        let rows = fields.names.iter().cloned().zip(values).collect();
        Some((self.type_name(own.1).into(), rows))
    }

    fn type_name(&self, ty: &Ty) -> &'a str {
        let Ty::Defined(number) = *ty else { return "" };
        &self.trace.translator().definitions[number as usize].name
    }

    /// All of what a step gave, unless that takes more than `limit` bytes.
    pub fn whole_value(&mut self, step: usize, limit: usize) -> Option<String> {
        let Some(value) = self.typed(step) else { return Some(String::new()) };
        self.write(value, WHOLE, limit, self.trace.steps[step].declarations).ok()
    }

    /// A value as a label or a cell of a table, where a text has no quotes.
    pub(super) fn label(&mut self, value: Typed<'a>, limit: usize) -> String {
        match value {
            (text, Ty::Text) => self.text_within(text, limit),
            _ => self.short(value, limit, u32::MAX),
        }
    }

    fn short(&mut self, value: Typed<'a>, limit: usize, declarations: u32) -> String {
        if let (text, Ty::Text) = value {
            return quoted(&self.text_within(text, limit - 2));
        }
        if let Some(text) = self.described(value, limit) {
            return text;
        }
        let mut start = String::new();
        for style in STYLES {
            match self.write(value, style, limit, declarations) {
                Ok(whole) => return whole,
                Err(part) => start = part,
            }
        }
        start.chars().take(limit - 1).chain(['…']).collect()
    }

    /// The name that the source has given a value, or else the grammar's words for it, with the names of its parts.
    fn described(&mut self, value: Typed<'a>, limit: usize) -> Option<String> {
        const NAMED_DEPTH: usize = 4;
        if let Some(name) = self.declared_name(value) {
            return Some(words::shortened(name, limit));
        }
        let mut text = self.shown_text(value, limit)?;
        let parts = if self.names.is_empty() { Vec::new() } else { self.parts(value, NAMED_DEPTH) };
        for part in parts {
            if let Some(name) = self.declared_name(part).map(String::from)
                && let Some(own) = self.shown_text(part, limit)
            {
                text = text.replacen(&own, &name, 1);
            }
        }
        Some(text)
    }

    fn declared_name(&self, (value, ty): Typed<'a>) -> Option<&str> {
        self.names.get(&value).filter(|(own, _)| *own == ty).map(|(_, name)| name.as_str())
    }

    fn shown_text(&mut self, value: Typed<'a>, limit: usize) -> Option<String> {
        let (text, _) = self.shown_by_grammar(value).filter(|(_, ty)| **ty == Ty::Text)?;
        Some(self.text_within(text, limit))
    }

    /// What the grammar wants shown in place of a value.
    fn shown_by_grammar(&mut self, (value, ty): Typed<'a>) -> Option<Typed<'a>> {
        let function = *self.shown_by.iter().find(|function| function.parameters[0] == *ty)?;
        let key = (function.entry, value);
        let shown =
            self.shown.get(&key).copied().unwrap_or_else(|| self.call(function.entry, value));
        self.shown.insert(key, shown);
        Some((shown?, &function.result))
    }

    /// An error has the start of a value that is too long.
    fn write(
        &mut self,
        value: Typed<'a>,
        style: Style,
        limit: usize,
        declarations: u32,
    ) -> Result<String, String> {
        let waiting = vec![Piece::Value(value, 0)];
        let mut writer =
            Writer { readout: self, style, limit, declarations, out: String::new(), waiting };
        while let Some(piece) = writer.waiting.pop() {
            let fits = match piece {
                Piece::Text(text) => writer.text(text),
                Piece::Owned(text) => writer.text(&text),
                Piece::Value(value, depth) => writer.value(value, depth),
            };
            if !fits {
                return Err(writer.out);
            }
        }
        Ok(writer.out)
    }

    /// An array's sizes, outermost first, and the type of its elements.
    pub(super) fn dimensions(&self, mut ty: Type) -> (Vec<i64>, Type) {
        let mut sizes = Vec::new();
        while let Some(&Layout::Array(size, element)) = self.evaluator().operands.types.layout(ty) {
            sizes.push(size.into());
            ty = element;
        }
        (sizes, ty)
    }
}

fn quoted(text: &str) -> String {
    let mut literal = String::new();
    words::push_literal(&mut literal, text);
    literal
}

/// Each method gives whether the value still fits.
impl<'a> Writer<'_, 'a> {
    fn text(&mut self, text: &str) -> bool {
        self.out.push_str(text);
        self.out.len() <= self.limit
    }

    fn is_whole(&self) -> bool {
        self.style.items == ALL
    }

    fn value(&mut self, own: Typed<'a>, depth: usize) -> bool {
        let (value, ty) = match self.is_whole() {
            true => own,
            false => match self.readout.described(own, self.style.characters) {
                Some(text) => return self.text(&text),
                None => self.readout.shown_by_grammar(own).unwrap_or(own),
            },
        };
        let evaluator = self.readout.evaluator();
        let text = match ty {
            Ty::Int => (value as i64).to_string(),
            Ty::Float => number::show(f64::from_bits(value)),
            Ty::Bool => (value != EMPTY).to_string(),
            Ty::Label => format!("LABEL{value}"),
            Ty::Span => self.readout.positions.show(value_span(value).start),
            Ty::Reference(symbol) => {
                format!("&{symbol}@{}", self.readout.positions.show(Reference::of(value).start))
            }
            Ty::Text => quoted(&self.readout.text_within(value, self.style.characters)),
            Ty::Addr => {
                Printer::plain(&evaluator.operands).operand(&mut self.out, Addr(value as u32));
                String::new()
            }
            Ty::Type => {
                let (sizes, element) = self.readout.dimensions(Type(value as u32));
                sizes.iter().for_each(|size| _ = write!(self.out, "array({size}, "));
                evaluator.operands.types.show(element) + &")".repeat(sizes.len())
            }
            Ty::Code => return self.code(value),
            Ty::Compound(Shape::Scope, _) => {
                self.readout.scope_text(value as usize, self.declarations, self.style.items)
            }
            Ty::Compound(Shape::List, types) => return self.list(value, &types[0], depth),
            Ty::Compound(Shape::Map, types) => self.map(value, &types[1], depth),
            _ => self.fields((value, ty), own.1, depth),
        };
        self.text(&text)
    }

    fn code(&mut self, code: Value) -> bool {
        let lines = self.readout.listing(code, self.style.items, self.is_whole());
        self.out.push('`');
        for (index, line) in lines.iter().enumerate() {
            let separator = if index == 0 { "" } else { "; " };
            if !(self.text(separator) && self.text(line)) {
                return false;
            }
        }
        self.text("`")
    }

    /// Queues the items, with commas between them, and then the closing bracket.
    fn enclose(&mut self, items: Vec<[Piece<'a>; 2]>, close: &'a str, depth: usize) {
        self.waiting.push(Piece::Text(close));
        if depth >= self.style.depth && !items.is_empty() {
            return self.waiting.push(Piece::Text("…"));
        }
        for (index, [key, item]) in items.into_iter().enumerate().rev() {
            self.waiting.extend([item, key, Piece::Text(if index > 0 { ", " } else { "" })]);
        }
    }

    fn list(&mut self, list: Value, ty: &'a Ty, depth: usize) -> bool {
        let (length, most) = (heap::length(list), self.style.items);
        // A queued item takes far more room than its text.
        if self.is_whole() && length > self.limit / 64 {
            return false;
        }
        let item = |item: Value| [Piece::Text(""), Piece::Value((item, ty), depth + 1)];
        let front = if length <= most { length } else { most / 2 };
        let mut items: Vec<_> =
            self.readout.items_at(list, End::Front, front).into_iter().map(item).collect();
        if length > most {
            items.push([Piece::Text(""), Piece::Text("…")]);
            items
                .extend(self.readout.items_at(list, End::Back, most - front).into_iter().map(item));
        }
        self.enclose(items, "]", depth);
        self.text("[")
    }

    fn map(&mut self, map: Value, ty: &'a Ty, depth: usize) -> String {
        let (heap, style) = (&self.readout.evaluator().heap, self.style);
        let entry = |Entry { key, value, has_text_key }| {
            let key = match has_text_key {
                true => quoted(&words::shortened(heap.str(key), style.characters)),
                false => (key as i64).to_string(),
            };
            [Piece::Owned(key + ": "), Piece::Value((value, ty), depth + 1)]
        };
        let mut entries: Vec<_> = heap.entries(map).take(style.items).map(entry).collect();
        entries.extend(
            (heap.map_size(map) > style.items).then_some([Piece::Text(""), Piece::Text("…")]),
        );
        let open = if entries.is_empty() { "[:" } else { "[" };
        self.enclose(entries, "]", depth);
        open.into()
    }

    /// A record that is shown in place of a value goes by the name of that one's type.
    fn fields(&mut self, whole: Typed<'a>, own: &Ty, depth: usize) -> String {
        let Some(fields) = self.readout.fields(whole) else { return "()".into() };
        if fields.values.is_empty() {
            return fields.case.into();
        }
        let names = if self.style.has_field_names { fields.names } else { &[] };
        let field = |(index, value): (usize, Typed<'a>)| {
            let name =
                names.get(index).map_or(Piece::Text(""), |name| Piece::Owned(format!("{name}: ")));
            [name, Piece::Value(value, depth + 1)]
        };
        self.enclose(fields.values.into_iter().enumerate().map(field).collect(), ")", depth);
        let stands_in = own != whole.1 && !fields.names.is_empty();
        format!("{}(", if stands_in { self.readout.type_name(own) } else { fields.case })
    }
}
