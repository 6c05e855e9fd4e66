//! The dense LR loop, and the flat tree that it builds.

use super::tables::{Action, State};
use super::{Tables, Token};
use crate::text::Span;

/// The offset of a node's first word.
pub type NodeId = u32;

/// A node is its production, its first token, the token after its last, and then its children.
/// A child is a node or a token's index, as the production says.
#[derive(Default)]
pub struct Tree {
    words: Vec<u32>,
    tokens: Vec<Token>,
    pub root: NodeId,
}

/// Which nodes a tree has.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    All,
    /// Not those of transparent productions.
    Needed,
}

const HEADER_WORDS: u32 = 3;

#[derive(Clone, Copy)]
struct Entry {
    state: State,
    child: u32,
    first_token: u32,
}

impl Tree {
    /// Gives the tokens back at the first syntax error.
    pub fn parse(tables: &Tables, tokens: Vec<Token>, keep: Keep) -> Result<Tree, Vec<Token>> {
        let mut words = Vec::with_capacity(tokens.len() * 6);
        let mut state = tables.start;
        let mut stack = vec![Entry { state, child: 0, first_token: 0 }];
        let mut next = 0;
        loop {
            match tables.action(state, tokens[next as usize].kind) {
                Action::Shift(target) => {
                    state = target;
                    stack.push(Entry { state, child: next, first_token: next });
                    next += 1;
                }
                Action::Reduce(production) => {
                    let reduction = tables.reductions[production as usize];
                    let kept = stack.len() - reduction.length as usize;
                    state = tables.goto(stack[kept - 1].state, reduction);
                    if reduction.transparent && keep == Keep::Needed {
                        stack[kept].state = state;
                        continue;
                    }
                    let child = words.len() as NodeId;
                    let first_token = stack.get(kept).map_or(next, |entry| entry.first_token);
                    words.extend([production, first_token, next]);
                    words.extend(stack[kept..].iter().map(|entry| entry.child));
                    stack.truncate(kept);
                    stack.push(Entry { state, child, first_token });
                }
                Action::Accept => return Ok(Tree { words, tokens, root: stack[1].child }),
                Action::Error => return Err(tokens),
            }
        }
    }

    #[inline]
    pub fn production(&self, node: NodeId) -> u32 {
        self.words[node as usize]
    }

    #[inline]
    pub fn child(&self, node: NodeId, position: u32) -> u32 {
        self.words[(node + HEADER_WORDS + position) as usize]
    }

    #[inline]
    pub fn token_span(&self, token: u32) -> Span {
        self.tokens[token as usize].span
    }

    #[inline]
    pub fn start(&self, node: NodeId) -> u32 {
        self.token_span(self.words[node as usize + 1]).start
    }

    /// A node without tokens has an empty span at the start of the next token.
    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        let (first, after) = (self.words[node as usize + 1], self.words[node as usize + 2]);
        let start = self.start(node);
        Span { start, end: if after > first { self.token_span(after - 1).end } else { start } }
    }

    /// Brings into the cache a stretch of the tree that lies some way after a node, with its tokens.
    /// A walk finishes nodes in the order of their places, but enters each subtree at its far end,
    /// where the processor would not look. Gives the place from which on to ask again.
    #[cold]
    pub fn read_ahead(&self, node: NodeId) -> NodeId {
        const STRETCH: usize = 2048;
        let words =
            self.words.iter().skip(node as usize + 2 * STRETCH).take(STRETCH + 64).step_by(16);
        let tokens = self.tokens.iter().skip(self.words[node as usize + 2] as usize + STRETCH / 2);
        let tokens = tokens.take(STRETCH / 3).step_by(5).map(|token| &token.kind);
        std::hint::black_box(
            words.fold(0, |all, word| all | word) | tokens.fold(0, |all, kind| all | kind),
        );
        node + STRETCH as NodeId
    }

    pub fn token_count(&self) -> usize {
        self.tokens.len()
    }
}
