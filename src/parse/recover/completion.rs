//! A short way to finish all that a stack has begun.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::stacks::{Stack, Stacks};
use crate::parse::lr::{Cfg, Symbol};
use crate::parse::tables::State;
use crate::parse::{Syntax, TokenKind};

pub struct Completer<'a> {
    syntax: &'a Syntax,
    /// By nonterminal: the length of its shortest text, and the production that gives that.
    shortest: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct Completion {
    pub tokens: Vec<TokenKind>,
    /// The nonterminals that need some of the tokens, from the innermost.
    pub unfinished: Vec<usize>,
}

impl<'a> Completer<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        let Cfg { productions, nonterminals, .. } = &syntax.guide.cfg;
        let mut completer = Completer { syntax, shortest: vec![(usize::MAX, 0); *nonterminals] };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for number in (0..productions.len()).chain((0..productions.len()).rev()) {
                let length = completer.length(&productions[number].body);
                let known = &mut completer.shortest[productions[number].head];
                if length < known.0 {
                    (*known, has_changed) = ((length, number), true);
                }
            }
        }
        completer
    }

    /// Stops after `most` tokens. Where precedence has settled a conflict, they may not parse.
    pub fn complete(&self, stacks: &mut Stacks, stack: Stack, most: usize) -> Completion {
        let Syntax { tables, guide, .. } = self.syntax;
        let (mut completion, mut state, mut below) =
            (Completion::default(), stacks[stack].state, stacks[stack].below);
        while completion.tokens.len() < most {
            for (production, dot) in self.way_down(stacks[below].state, state) {
                stacks.steps += 10;
                self.expand(&guide.cfg.body(production)[dot..], &mut completion.tokens, most);
                let Some(finished) = guide.cfg.productions.get(production) else {
                    return completion;
                };
                if !completion.tokens.is_empty() {
                    completion.unfinished.push(finished.head);
                }
                below = (1..dot).fold(below, |stack, _| stacks[stack].below);
                state = tables.goto(stacks[below].state, &tables.reductions[production]);
            }
        }
        completion
    }

    /// The cheapest items to finish, one after the other, to make the stack lower or to accept.
    fn way_down(&self, below: State, top: State) -> Vec<(usize, usize)> {
        let Syntax { tables, guide, .. } = self.syntax;
        let (mut waiting, mut seen) = (BinaryHeap::from([Reverse((0, Some(top), vec![]))]), vec![]);
        while let Some(Reverse((cost, state, way))) = waiting.pop() {
            let Some(state) = state else { return way };
            if seen.contains(&state) {
                continue;
            }
            seen.push(state);
            for &(production, dot) in &guide.kernels[tables.number(state)] {
                let cost = self.length(&guide.cfg.body(production)[dot..]).saturating_add(cost);
                let level = tables.reductions.get(production).filter(|_| dot == 1);
                let next = level.map(|reduction| tables.goto(below, reduction));
                waiting.push(Reverse((cost, next, [&way[..], &[(production, dot)]].concat())));
            }
        }
        vec![(guide.cfg.productions.len(), 1)]
    }

    fn length(&self, symbols: &[Symbol]) -> usize {
        let length = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) if self.syntax.terminals[token].rejection.is_some() => usize::MAX,
            Symbol::Token(_) => 1,
            Symbol::Nonterminal(child) => self.shortest[child].0,
        };
        symbols.iter().map(length).fold(0, usize::saturating_add)
    }

    fn expand(&self, symbols: &[Symbol], tokens: &mut Vec<TokenKind>, most: usize) {
        let mut waiting = Vec::from_iter(symbols.iter().rev());
        while let Some(symbol) = waiting.pop().filter(|_| tokens.len() < most) {
            match *symbol {
                Symbol::Token(token) => tokens.push(token as TokenKind),
                Symbol::Nonterminal(child) => match self.shortest[child] {
                    (0 | usize::MAX, _) => {}
                    (_, production) => {
                        waiting.extend(self.syntax.guide.cfg.body(production).iter().rev())
                    }
                },
            }
        }
    }
}
