//! Makes short inputs of a grammar, for messages.

use super::translator::bnf::{Bnf, Symbol};
use crate::text::words;

/// A longer example would explain nothing.
pub const MAX_TOKENS: usize = 60;

pub struct Examples<'a> {
    bnf: &'a Bnf,
    /// By token: a text that the scanner reads as it.
    samples: &'a [Option<String>],
    /// What the scanner skips between tokens.
    separator: &'a str,
    /// By nonterminal: its fewest tokens.
    shortest: Vec<Option<Vec<usize>>>,
}

impl<'a> Examples<'a> {
    pub fn new(bnf: &'a Bnf, samples: &'a [Option<String>], separator: &'a str) -> Self {
        let shortest = vec![None; bnf.nonterminals.len()];
        let mut examples = Examples { bnf, samples, separator, shortest };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for production in bnf.productions.iter().rev() {
                let Some(tokens) = examples.tokens_of(&production.body) else { continue };
                let known = &mut examples.shortest[production.head];
                if known.as_ref().is_none_or(|known| tokens.len() < known.len()) {
                    (*known, has_changed) = (Some(tokens), true);
                }
            }
        }
        examples
    }

    fn tokens_of(&self, symbols: &[Symbol]) -> Option<Vec<usize>> {
        let mut tokens = Vec::new();
        for symbol in symbols {
            match *symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Nonterminal(child) => tokens.extend(self.shortest[child].as_ref()?),
            }
        }
        (tokens.len() <= MAX_TOKENS).then_some(tokens)
    }

    /// A short text that the symbols derive, between backticks.
    pub fn text_of(&self, symbols: &[Symbol]) -> Option<String> {
        Some(self.quoted(&self.tokens_of(symbols)?))
    }

    /// Words a short whole input in which `nonterminal` derives `inner`.
    pub fn input_around(&self, nonterminal: usize, inner: Vec<usize>) -> Option<String> {
        let mut around: Vec<Option<Vec<usize>>> = vec![None; self.shortest.len()];
        around[nonterminal] = Some(inner);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for production in self.bnf.productions.iter().rev() {
                for (place, child) in production.children() {
                    let Some(middle) = &around[child] else { continue };
                    let left = self.tokens_of(&production.body[..place - 1]);
                    let right = self.tokens_of(&production.body[place..]);
                    let Some((left, right)) = left.zip(right) else { continue };
                    let tokens = [&left[..], middle, &right].concat();
                    let longest = around[production.head].as_ref().map_or(MAX_TOKENS, Vec::len);
                    if tokens.len() < longest {
                        (around[production.head], has_changed) = (Some(tokens), true);
                    }
                }
            }
        }
        let tokens = around[self.bnf.start].as_ref()?;
        Some(match tokens.is_empty() {
            true => "the empty input".into(),
            false => format!("the input {}", self.quoted(tokens)),
        })
    }

    fn quoted(&self, tokens: &[usize]) -> String {
        let text = |&token: &usize| self.samples[token].as_ref().unwrap_or(&self.bnf.tokens[token]);
        format!(
            "`{}`",
            words::printable(&words::separated(tokens.iter().map(text), self.separator))
        )
    }
}
