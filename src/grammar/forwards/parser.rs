//! Parses sentences that have nonterminals in them.
//!
//! Each such nonterminal is given a token that stands for it, and each head a token that says which is
//! wanted. The automaton of that grammar settles all else as the real one does.

use std::cmp::Reverse;

use super::sentence::{Leaf, Word};
use crate::grammar::resolved::{Grammar, Symbol};
use crate::grammar::syntax;
use crate::parse::lr::{self, Action, Automaton};
use crate::text::{Report, words};

const MOST_TOKENS_NAMED: usize = 8;
/// A conflict that is settled the wrong way can make an empty production reduce for ever.
const MAX_REDUCTIONS: usize = 5_000;

pub enum Tree {
    Leaf(Leaf),
    Node(usize, Vec<Tree>),
}

pub struct Parser<'a> {
    grammar: &'a Grammar<'a>,
    automaton: Automaton,
    /// What the added tokens are for: a nonterminal, and whether as the head.
    added: Vec<(usize, bool)>,
}

impl<'a> Parser<'a> {
    /// Each sentence comes with its production. Without any, there is no parser.
    pub fn new(
        grammar: &'a Grammar,
        sentences: &[(usize, Vec<Word>)],
    ) -> Result<Option<Self>, Report> {
        let mut added = Vec::new();
        for (production, words) in sentences {
            added.push((grammar.productions[*production].head, true));
            added.extend(words.iter().filter_map(|word| match word.symbol {
                Symbol::Nonterminal(own) => Some((own, false)),
                Symbol::Token(_) => None,
            }));
        }
        added.sort_unstable();
        added.dedup();
        if added.is_empty() {
            return Ok(None);
        }
        let mut cfg = grammar.cfg();
        let start = cfg.nonterminals;
        (cfg.start, cfg.nonterminals) = (Symbol::Nonterminal(start), start + 1);
        for &(own, is_head) in &added {
            let token = Symbol::Token(cfg.tokens.len());
            cfg.tokens.push(None);
            cfg.productions.push(match is_head {
                true => lr::Production::new(start, vec![token, Symbol::Nonterminal(own)], None),
                false => lr::Production::new(own, vec![token], None),
            });
        }
        Ok(Some(Parser { grammar, automaton: syntax::automaton(cfg)?, added }))
    }

    fn token(&self, symbol: Symbol, is_head: bool) -> usize {
        match symbol {
            Symbol::Token(token) => token,
            Symbol::Nonterminal(own) => {
                self.grammar.tokens.len() + self.added.partition_point(|&it| it < (own, is_head))
            }
        }
    }

    pub fn parse(&self, production: usize, words: Vec<Word>) -> Result<Tree, Report> {
        let head = self.grammar.productions[production].symbol(0);
        let (mut states, mut trees) = (vec![0], Vec::new());
        self.take(&mut states, self.token(head, true), |_| {});
        for word in words.into_iter().map(Some).chain([None]) {
            let end = self.automaton.cfg.end_of_input();
            let (token, before) =
                (word.as_ref().map_or(end, |it| self.token(it.symbol, false)), states.clone());
            let fits = self.take(&mut states, token, |index| {
                if let Some(own) = self.grammar.productions.get(index) {
                    let body = trees.split_off(trees.len() - own.body.len());
                    trees.push(Tree::Node(index, body));
                }
            });
            if !fits {
                return Err(self.error(production, &before, word));
            }
            trees.extend(word.map(|word| Tree::Leaf(word.leaf)));
        }
        Ok(trees.remove(0))
    }

    /// Says whether the token can come next.
    fn take(&self, states: &mut Vec<usize>, token: usize, mut reduce: impl FnMut(usize)) -> bool {
        for _ in 0..MAX_REDUCTIONS {
            match self.automaton.actions(states[states.len() - 1])[token] {
                Action::Reduce(index) => {
                    let lr::Production { head, body, .. } =
                        &self.automaton.cfg.productions[index as usize];
                    reduce(index as usize);
                    states.truncate(states.len() - body.len());
                    let mut edges = self.automaton.edges(states[states.len() - 1]);
                    states.extend(
                        edges.find(|edge| edge.0 == Symbol::Nonterminal(*head)).map(|edge| edge.1),
                    );
                }
                Action::Shift(next) => {
                    states.push(next as usize);
                    return true;
                }
                Action::Accept => return true,
                Action::Error => break,
            }
        }
        false
    }

    fn error(&self, production: usize, states: &[usize], found: Option<Word>) -> Report {
        let (bnf, own) = (self.grammar.bnf(), &self.grammar.productions[production]);
        let whole = own.written.forward.as_ref().map_or(own.span, |forward| forward.span);
        let (span, what) = match found {
            Some(word) => (word.span, format!("{} cannot stand here", bnf.name(word.symbol))),
            None => (whole, "it ends too soon".into()),
        };
        let form = if own.is_full { "" } else { ", where a part of the body is left out" };
        let message = format!(
            "this forward is no sentence of `{}`{form}: {what}",
            bnf.nonterminals[own.head]
        );
        // A token that ends more of what is open is the likelier one.
        let mut fitting = Vec::from_iter((0..bnf.tokens.len()).filter_map(|token| {
            let mut ended = 0;
            self.take(&mut states.to_vec(), token, |_| ended += 1)
                .then_some((Reverse(ended), token))
        }));
        fitting.sort_unstable();
        let mut names = Vec::from_iter(fitting.iter().map(|&(_, token)| bnf.tokens[token].clone()));
        let others = names.drain(names.len().min(MOST_TOKENS_NAMED)..).count();
        names.extend((others > 0).then(|| format!("{others} more")));
        let help =
            (!names.is_empty()).then(|| format!("it can go on with {}", words::either(&names)));
        Report { help, ..Report::error(span, message) }
    }
}
