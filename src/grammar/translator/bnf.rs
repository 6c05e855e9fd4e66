//! A context-free grammar as plain data, in the user's own names.

use serde::{Deserialize, Serialize};

use super::forward::{Forward, Graft, GraftKind};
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
    pub forward: Forward,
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

    /// A production and those in its forward, each with where its places are.
    pub fn with_forward(&self, production: usize) -> Vec<(usize, Vec<usize>)> {
        let own = &self.productions[production];
        let inner = own.forward.grafts.iter().filter_map(|graft| match &graft.kind {
            GraftKind::Node { production, places } => Some((*production, places.clone())),
            _ => None,
        });
        [(production, (0..=own.last_place()).collect())].into_iter().chain(inner).collect()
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

    /// Place 0 is the head, the body is counted from 1, and then comes the forward.
    pub fn symbol(&self, place: usize) -> Symbol {
        match self.graft(place) {
            Some(graft) => graft.symbol,
            None if place == 0 => Symbol::Nonterminal(self.head),
            None => self.body[place - 1],
        }
    }

    pub fn graft(&self, place: usize) -> Option<&Graft> {
        self.forward.grafts.get(place.checked_sub(self.body.len() + 1)?)
    }

    /// Of those that its equations can name: the root of its forward, or else the end of its body.
    pub fn last_place(&self) -> usize {
        self.body.len() + usize::from(!self.forward.grafts.is_empty())
    }

    /// The place whose visit evaluates this one.
    pub fn visited_at(&self, place: usize) -> usize {
        if self.forward.shared.contains(&place) { self.last_place() } else { place }
    }

    /// Whether a node is there that this production visits, and gives its inherited attributes.
    pub fn visits(&self, place: usize) -> bool {
        place > 0
            && matches!(self.symbol(place), Symbol::Nonterminal(_))
            && self.visited_at(place) == place
    }

    /// The places of the body that hold a nonterminal, each with that nonterminal.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.body.iter().enumerate().filter_map(|(position, symbol)| match *symbol {
            Symbol::Nonterminal(nonterminal) => Some((position + 1, nonterminal)),
            Symbol::Token(_) => None,
        })
    }
}
