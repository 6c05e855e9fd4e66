//! The dense LR loop. It takes the tokens a batch at a time, so that they never leave the cache.

use super::lr::Action;
use super::tables::State;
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
        match self.keep {
            Keep::All => self.run::<true>(tokens),
            Keep::Needed => self.run::<false>(tokens),
        }
    }

    fn run<const KEEPS_ALL: bool>(&mut self, tokens: &[Token]) -> Result<(), SyntaxError> {
        let (tables, mut state) = (self.tables, self.state);
        let mut below = self.stack.last().map_or(state, |top| top.below);
        for token in tokens {
            let target = loop {
                let production = match tables.action(state, token.kind) {
                    Action::Shift(target) => break target,
                    Action::Reduce(production) => production,
                    Action::Accept => break state,
                    Action::Error => return Err(SyntaxError),
                };
                let reduction = &tables.reductions[production as usize];
                let shape = if KEEPS_ALL { &Shape::Whole } else { &reduction.shape };
                if !matches!(shape, Shape::Transparent) {
                    if reduction.length == 0 {
                        self.push(state, token.span.start, [0, 0]);
                    }
                    below = self.reduce(production, reduction.length as usize, shape);
                }
                state = tables.goto(below, reduction);
            };
            self.push(state, token.span.start, [token.span.start, token.span.end]);
            (below, state, self.end) = (state, target, token.span.end);
        }
        self.tree.token_count += tokens.len();
        self.state = state;
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, below: State, start: u32, words: [u32; 2]) {
        self.stack.push(Entry { below, start, words });
    }

    /// Puts a new node in the first entry of its body, and gives the state before that. An empty
    /// body has been given an entry.
    #[inline(always)]
    fn reduce(&mut self, production: u32, length: usize, shape: &Shape) -> State {
        let (first, words) = (self.stack.len() - length.max(1), &mut self.tree.words);
        let (body, node) = (&mut self.stack[first..], words.len() as NodeId);
        let Entry { below, start, .. } = body[0];
        words.extend([production, start, self.end.max(start)]);
        match shape {
            Shape::Picked(picks) => words
                .extend(picks.iter().map(|&pick| body[pick as usize / 2].words[pick as usize % 2])),
            _ => words.extend(body[..length].iter().flat_map(|entry| entry.words)),
        }
        body[0].words[0] = node;
        self.stack.truncate(first + 1);
        below
    }
}
