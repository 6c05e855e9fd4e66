//! The primitives on texts. Positions count characters.

use std::cmp::Ordering;

use super::heap;
use super::interpreter::value_span;
use super::{Evaluator, Outcome};
use crate::grammar::translator::value::{self, EMPTY, Value};
use crate::text::{Span, words};

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn source_text(&self, span: Span) -> Value {
        value::run(self.bytecode.texts.len() + span.range().start, span.range().len())
    }

    #[inline(always)]
    pub(super) fn text_of_span(&mut self, span: Value) -> Value {
        match span & value::TEXT_MARKS {
            0 => self.source_text(value_span(span)),
            mark => self.made_text(value::marked_text(mark)),
        }
    }

    #[cold]
    fn made_text(&mut self, number: u8) -> Value {
        self.heap.new_text(&self.translator.made_texts[usize::from(number) - 1])
    }

    pub(super) fn column(&mut self, span: Span) -> Outcome {
        let column = self.source.locate(span).column();
        self.spend(column / 256).map(|()| column as Value)
    }

    /// The text of a number. A token that a repair made up has none, and counts as 1 where a number
    /// `is_needed`.
    fn numeral(&mut self, text: Value, is_needed: bool) -> Outcome<&str> {
        if is_needed && text == EMPTY && self.settings.is_repaired {
            Ok("1")
        } else {
            self.heap.text(text).map(str::trim)
        }
    }

    pub(super) fn parse_int(&mut self, text: Value, is_needed: bool) -> Outcome<Option<Value>> {
        Ok(self.numeral(text, is_needed)?.parse::<i64>().ok().map(|number| number as Value))
    }

    pub(super) fn parse_float(&mut self, text: Value, is_needed: bool) -> Outcome<Option<Value>> {
        Ok(self
            .numeral(text, is_needed)?
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
            .map(f64::to_bits))
    }

    pub(super) fn not_a_number(&self, text: Value, kind: &str) -> String {
        format!("{} is not {kind}, or is too large for one", words::quoted(&self.heap.string(text)))
    }

    fn flat_pair(&mut self, a: Value, b: Value) -> Outcome<(&str, &str)> {
        let (a, b) = (self.heap.flat_text(a)?, self.heap.flat_text(b)?);
        Ok((self.heap.str(a), self.heap.str(b)))
    }

    pub(super) fn compare_texts(&mut self, a: Value, b: Value) -> Outcome<Ordering> {
        self.flat_pair(a, b).map(|(a, b)| a.cmp(b))
    }

    pub(super) fn text_contains(&mut self, whole: Value, part: Value) -> Outcome<bool> {
        self.flat_pair(whole, part).map(|(whole, part)| whole.contains(part))
    }

    pub(super) fn slice_text(&mut self, text: Value, from: i64, to: i64) -> Outcome {
        let run = self.heap.flat_text(text)?;
        let text = self.heap.str(run);
        let offset = |position: i64| {
            let position = (position.max(0) as usize).min(text.len());
            match text.as_bytes()[..position].is_ascii() {
                true => position,
                false => text.char_indices().nth(position).map_or(text.len(), |(at, _)| at),
            }
        };
        let (from, to) = (offset(from), offset(to));
        Ok(value::run(heap::range(run).start + from, to.saturating_sub(from)))
    }

    /// Languages that ignore case ask this of every name, and most have no capital.
    #[inline(always)]
    pub(super) fn lower(&mut self, text: Value) -> Outcome {
        match self.heap.short(text) {
            Some(short) if short.is_plain_lowercase() => Ok(text),
            _ => self.lower_slowly(text),
        }
    }

    #[inline(never)]
    fn lower_slowly(&mut self, text: Value) -> Outcome {
        let run = self.heap.flat_text(text)?;
        let letters = self.heap.str(run);
        if !letters.is_ascii() {
            self.rewrite(text, str::to_lowercase)
        } else if letters.bytes().any(|byte| byte.is_ascii_uppercase()) {
            self.heap.make_room(letters.len())?;
            Ok(self.heap.ascii_lowercase(run))
        } else {
            Ok(text)
        }
    }

    #[inline(never)]
    pub(super) fn rewrite(&mut self, text: Value, change: impl FnOnce(&str) -> String) -> Outcome {
        let old = self.heap.text(text)?;
        let new = change(old);
        if new == old {
            return Ok(text);
        }
        self.heap.make_room(new.len())?;
        Ok(self.heap.new_text(&new))
    }

    pub(super) fn split(&mut self, text: Value, separator: Value) -> Outcome {
        let (text, separator) = (self.heap.flat_text(text)?, self.heap.string(separator));
        let (whole, start) = (self.heap.str(text), heap::range(text).start);
        self.heap.make_room(whole.matches(&separator).count() * size_of::<[Value; 2]>())?;
        let run = |part: &str| {
            value::run(start + part.as_ptr().addr() - whole.as_ptr().addr(), part.len())
        };
        let parts = Vec::from_iter(whole.split(&separator).map(run));
        Ok(self.heap.list(&parts))
    }

    /// It joins the parts that stay, so that they remember what wrote them.
    pub(super) fn replace(&mut self, text: Value, old: Value, new: Value) -> Outcome {
        let parts = self.split(text, old)?;
        self.join_texts(parts, new)
    }

    pub(super) fn join_texts(&mut self, list: Value, separator: Value) -> Outcome {
        let mut texts = self.items(list)?.into_iter();
        let first = texts.next().unwrap_or(EMPTY);
        texts.try_fold(first, |joined, text| {
            self.heap.join(joined, separator).and_then(|joined| self.heap.join(joined, text))
        })
    }
}
