//! A context-free grammar as plain data, in the user's own names.

use serde::{Deserialize, Serialize};

pub use crate::parse::lr::Symbol;
use crate::text::{Span, words};

#[derive(Clone, Serialize, Deserialize)]
pub struct Bnf {
    /// As a rule spells them: `NUM`, `'+'`.
    pub tokens: Vec<String>,
    pub nonterminals: Vec<String>,
    /// By nonterminal: whether it stands for a repeat, as `Item+` does.
    pub lists: Vec<bool>,
    pub productions: Vec<Production>,
    pub start: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
    /// The body as it was written, with the digits that tell repeats apart. A place also has the
    /// signs around it, and the symbols before it that this form of the production leaves out.
    pub written: Vec<String>,
    /// The forms of one written production have the same.
    pub span: Span,
    /// Whether each option is taken, and no list is empty.
    pub is_full: bool,
}

impl Bnf {
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal],
        }
    }

    /// The nonterminals that the user has named.
    pub fn named(&self) -> impl Iterator<Item = &String> + Clone {
        self.nonterminals
            .iter()
            .zip(&self.lists)
            .filter_map(|(name, is_list)| (!is_list).then_some(name))
    }

    pub fn show(&self, production: usize) -> String {
        let production = &self.productions[production];
        production.show(&self.nonterminals[production.head])
    }

    /// For each nonterminal, its productions.
    pub fn alternatives(&self) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new(); self.nonterminals.len()];
        for (index, production) in self.productions.iter().enumerate() {
            all[production.head].push(index);
        }
        all
    }

    /// For each nonterminal, whether it can stand in a tree of one of the `roots`.
    pub fn reachable(&self, roots: &[usize]) -> Vec<bool> {
        let alternatives = self.alternatives();
        let mut reached = vec![false; self.nonterminals.len()];
        let mut waiting = roots.to_vec();
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut reached[next], true) {
                let productions = alternatives[next].iter().map(|&index| &self.productions[index]);
                waiting.extend(productions.flat_map(Production::children).map(|(_, child)| child));
            }
        }
        reached
    }

    /// Which nonterminals derive a string: any string `with_tokens`, else the empty one.
    pub fn deriving(&self, with_tokens: bool) -> Vec<bool> {
        let mut derives = vec![false; self.nonterminals.len()];
        loop {
            let mut grew = false;
            for production in self.productions.iter().rev() {
                let ends = |symbol: &Symbol| match *symbol {
                    Symbol::Token(_) => with_tokens,
                    Symbol::Nonterminal(child) => derives[child],
                };
                if !derives[production.head] && production.body.iter().all(ends) {
                    (derives[production.head], grew) = (true, true);
                }
            }
            if !grew {
                return derives;
            }
        }
    }
}

impl Production {
    /// As in `E : E1 '+' T`.
    pub fn show(&self, head: &str) -> String {
        match self.written.is_empty() {
            true => format!("{head} : %empty"),
            false => format!("{head} : {}", words::separated(&self.written, " ")),
        }
    }

    /// Place 0 is the head, and the body is counted from 1.
    pub fn symbol(&self, place: usize) -> Symbol {
        place.checked_sub(1).map_or(Symbol::Nonterminal(self.head), |position| self.body[position])
    }

    /// The places of the body that hold a nonterminal, each with that nonterminal.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.body.iter().enumerate().filter_map(|(position, symbol)| match *symbol {
            Symbol::Nonterminal(nonterminal) => Some((position + 1, nonterminal)),
            Symbol::Token(_) => None,
        })
    }
}
