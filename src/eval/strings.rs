//! Code that is built as text. Each use of a text literal gets a copy of its own, so the place of a
//! byte in the heap tells which node and which equation wrote it.

use super::code::DraftKind;
use super::heap;
use super::{Evaluator, Outcome};
use crate::grammar::translator::value::Value;
use crate::text::Span;

/// What wrote a listing's text, from the end of the stretch before it up to `end`.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub end: u32,
    pub draft: u32,
    /// In the source.
    pub offset: u32,
    /// In the grammar.
    pub literal: Span,
}

impl Evaluator<'_> {
    pub(super) fn sign(&mut self, literal: Value, op: u32) -> Outcome {
        self.spend(1)?;
        let draft = heap::range(self.draft(DraftKind::Text, op)).start;
        // What `List : List1 Item` writes is about its last item.
        if self.translator.syntax.is_left_recursive(self.tree.production(self.node)) {
            let span = self.tree.span(self.node);
            self.drafts[draft].offset = span.start.max(span.end.saturating_sub(1));
        }
        Ok(self.heap.signed(literal, draft as u32))
    }

    /// Text that is no literal, such as a number, goes with the literal after it.
    pub(super) fn stretches(&self, text: Value) -> Vec<Stretch> {
        let stretches = self.heap.signatures(text).into_iter().map(|(range, draft)| {
            let own = self.drafts[draft as usize];
            let literal = self.bytecode.spans[own.template as usize];
            Stretch { end: range.end as u32, draft, offset: own.offset, literal }
        });
        stretches.collect()
    }
}
