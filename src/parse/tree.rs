//! The flat parse tree.

use serde::{Deserialize, Serialize};

use crate::text::Span;

/// The offset of a node's first word.
pub type NodeId = u32;

/// Where in a node one of its symbols is. A nonterminal is its node, and a token is its span.
pub type Slot = u32;

/// A node is its production, its span, and then what its [`Shape`] has of its body. Each comes after
/// its children.
#[derive(Default)]
pub struct Tree {
    pub(super) words: Vec<u32>,
    pub root: NodeId,
    pub token_count: usize,
}

/// What a tree has.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    All,
    /// What the shapes of its productions ask for.
    Needed,
}

/// What the node of a production keeps.
#[derive(Clone, Default, Serialize, Deserialize)]
pub enum Shape {
    /// Two words for each symbol of the body.
    #[default]
    Whole,
    /// Those of the same words that are listed.
    Picked(Vec<u32>),
    /// There is no node. The body is one nonterminal, whose node stands for it.
    Transparent,
}

impl Shape {
    /// Has it keep the symbol at `position` in the body.
    pub fn keep(&mut self, position: u32, is_token: bool) -> Slot {
        let Shape::Picked(picks) = self else { return Tree::slot(position) };
        let first = 2 * position;
        let index = picks.iter().position(|&pick| pick == first).unwrap_or(picks.len());
        if index == picks.len() {
            picks.extend(first..=first + u32::from(is_token));
        }
        Tree::slot(0) + index as Slot
    }
}

impl Tree {
    /// It can be read like a token.
    pub const OWN_SPAN: Slot = 1;

    /// In a node that is whole.
    pub fn slot(position: u32) -> Slot {
        Tree::OWN_SPAN + 2 + 2 * position
    }

    #[inline]
    pub fn production(&self, node: NodeId) -> u32 {
        self.words[node as usize]
    }

    #[inline]
    pub fn child(&self, node: NodeId, slot: Slot) -> NodeId {
        self.words[node as usize + slot as usize]
    }

    #[inline]
    pub fn token_span(&self, node: NodeId, slot: Slot) -> Span {
        let at = node as usize + slot as usize;
        Span { end: self.words[at + 1], start: self.words[at] }
    }

    #[inline]
    pub fn start(&self, node: NodeId) -> u32 {
        self.words[node as usize + Tree::OWN_SPAN as usize]
    }

    /// A node without tokens has an empty span at the start of the next token.
    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        self.token_span(node, Tree::OWN_SPAN)
    }
}
