//! The primitives on texts. Positions count characters.

use std::cmp::Ordering;

use super::heap;
use super::{Evaluator, Outcome};
use crate::grammar::translator::value::{self, EMPTY, Value};
use crate::text::{Span, words};

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn source_text(&self, span: Span) -> Value {
        value::run(self.bytecode.texts.len() + span.range().start, span.range().len())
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

    /// It joins the parts that stay, so that they remember what wrote them.
    pub(super) fn replace(&mut self, text: Value, old: Value, new: Value) -> Outcome {
        let (text, old) = (self.heap.flat_text(text)?, self.heap.string(old));
        let (count, whole) = (self.heap.str(text).matches(&old).count(), heap::range(text));
        self.heap.make_room(count * size_of::<[Value; 5]>())?;
        let matches =
            Vec::from_iter(self.heap.str(text).match_indices(&old).map(|(at, _)| whole.start + at));
        let (mut joined, mut kept) = (EMPTY, whole.start);
        for at in matches {
            joined = self.heap.join(joined, value::run(kept, at - kept))?;
            (joined, kept) = (self.heap.join(joined, new)?, at + old.len());
        }
        self.heap.join(joined, value::run(kept, whole.end - kept))
    }

    pub(super) fn join_texts(&mut self, list: Value, separator: Value) -> Outcome {
        let mut texts = self.items(list)?.into_iter();
        let first = texts.next().unwrap_or(EMPTY);
        texts.try_fold(first, |joined, text| {
            self.heap.join(joined, separator).and_then(|joined| self.heap.join(joined, text))
        })
    }
}
