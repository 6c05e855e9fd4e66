//! The dense LR loop. It takes the tokens a batch at a time, so that they never leave the cache.

use std::mem::take;

use super::tables::{Action, State};
use super::{Keep, NodeId, Shape, Tables, Token, Tree};

pub struct Parser<'a> {
    tables: &'a Tables,
    keep: Keep,
    tree: Tree,
    stack: Vec<Entry>,
    state: State,
    /// Of the last token that was shifted.
    end: u32,
}

/// One symbol on the stack.
#[derive(Clone, Copy)]
struct Entry {
    /// The state before it.
    below: State,
    start: u32,
    /// As a whole node has it.
    words: [u32; 2],
}

pub struct SyntaxError;

impl<'a> Parser<'a> {
    pub fn new(tables: &'a Tables, keep: Keep, text_length: usize) -> Self {
        // Room that is not used costs nothing, and growing may copy.
        let words = Vec::with_capacity(2 * text_length.min(1 << 24));
        let tree = Tree { words, ..Tree::default() };
        Parser { tables, keep, tree, stack: Vec::new(), state: tables.start, end: 0 }
    }

    /// Takes the last tokens, which end with the end of the file.
    pub fn finish(mut self, tokens: &[Token]) -> Result<Tree, SyntaxError> {
        self.feed(tokens)?;
        Ok(Tree { root: self.stack[0].words[0], ..self.tree })
    }

    pub fn token_count(&self) -> usize {
        self.tree.token_count
    }

    pub fn feed(&mut self, tokens: &[Token]) -> Result<(), SyntaxError> {
        // As local variables, these stay in registers.
        let (tables, keeps_all) = (self.tables, self.keep == Keep::All);
        let (mut stack, mut words) = (take(&mut self.stack), take(&mut self.tree.words));
        let (mut state, mut end) = (self.state, self.end);
        let mut below = stack.last().map_or(state, |top| top.below);
        for &Token { kind, span } in tokens {
            let target = loop {
                let production = match tables.action(state, kind) {
                    Action::Shift(target) => break target,
                    Action::Reduce(production) => production,
                    Action::Accept => break state,
                    Action::Error => return Err(SyntaxError),
                };
                let reduction = &tables.reductions[production as usize];
                let shape = if keeps_all { &Shape::Whole } else { &reduction.shape };
                if !matches!(shape, Shape::Transparent) {
                    let (kept, node) = (stack.len() - reduction.length as usize, words.len());
                    let body = &stack[kept..];
                    let start = body.first().map_or(span.start, |first| first.start);
                    below = body.first().map_or(state, |first| first.below);
                    words.extend([production, start, end.max(start)]);
                    match shape {
                        Shape::Picked(picks) => {
                            for &pick in picks {
                                words.push(body[pick as usize / 2].words[pick as usize % 2]);
                            }
                        }
                        _ => words.extend(body.iter().flat_map(|entry| entry.words)),
                    }
                    match stack.get_mut(kept) {
                        Some(first) => first.words[0] = node as NodeId,
                        None => stack.push(Entry { below, start, words: [node as NodeId, 0] }),
                    }
                    stack.truncate(kept + 1);
                }
                state = tables.goto(below, reduction);
            };
            stack.push(Entry { below: state, start: span.start, words: [span.start, span.end] });
            (below, state, end) = (state, target, span.end);
        }
        self.tree.token_count += tokens.len();
        (self.state, self.end, self.stack, self.tree.words) = (state, end, stack, words);
        Ok(())
    }
}
