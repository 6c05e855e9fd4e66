//! A place in the parse tree of a grammar file.

use super::Notation;
use crate::grammar::ast::Name;
use crate::parse::{NodeId, Tree};
use crate::text::{Report, Source, Span};

/// The passes over equations recurse, so their depth has a bound.
const MAX_DEPTH: u32 = 200;

pub type Read<T> = Result<T, Report>;

pub struct Document<'a> {
    pub notation: &'a Notation,
    pub source: &'a Source,
    pub tree: Tree,
    pub base: u32,
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document<'a>,
    id: NodeId,
    depth: u32,
}

impl<'a> Node<'a> {
    pub fn root(document: &'a Document<'a>) -> Self {
        Node { document, id: document.tree.root, depth: 0 }
    }

    /// The label of its production. Fails where the nesting is too deep.
    pub fn label(self) -> Read<&'a str> {
        if self.depth > MAX_DEPTH {
            let error =
                Report::error(self.span(), format!("this is nested more than {MAX_DEPTH} deep"));
            return Err(error.help("name its parts with `let`"));
        }
        Ok(&self.document.notation.labels[self.production() as usize])
    }

    pub fn child(self, position: u32) -> Node<'a> {
        let id = self.document.tree.child(self.id, Tree::slot(position));
        Node { id, depth: self.depth + 1, ..self }
    }

    /// The token at `position` in its body.
    pub fn token(self, position: u32) -> Name {
        let span = self.document.tree.token_span(self.id, Tree::slot(position));
        Name {
            text: self.document.source.slice(span).into(),
            span: span.shifted(self.document.base),
        }
    }

    /// The one token of the child at `position`.
    pub fn word(self, position: u32) -> Name {
        self.child(position).token(0)
    }

    pub fn span(self) -> Span {
        self.document.tree.span(self.id).shifted(self.document.base)
    }

    /// Reads the items of a list, in order.
    pub fn each<T>(self, read: impl FnMut(Node<'a>) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        let mut list = self;
        loop {
            let label = list.label()?;
            if matches!(label, "one" | "more") {
                let length = self.document.notation.syntax.tables.length(list.production());
                items.push(list.child(length - 1));
            }
            if matches!(label, "none" | "one") {
                return items.into_iter().rev().map(read).collect();
            }
            list = Node { depth: self.depth, ..list.child(0) };
        }
    }

    /// Reads what follows the keyword of an optional part.
    pub fn optional<T>(self, read: impl FnOnce(Node<'a>) -> Read<T>) -> Read<Option<T>> {
        (self.label()? == "some").then(|| read(self.child(1))).transpose()
    }

    fn production(self) -> u32 {
        self.document.tree.production(self.id)
    }
}
