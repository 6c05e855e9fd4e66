//! FIRST and FOLLOW, and where the next token does not choose a production.

use std::collections::BTreeSet;

use vob::Vob;

use super::part;
use crate::grammar::states::Lookahead;
use crate::grammar::translator::bnf::{Bnf, Symbol};

pub type Set = BTreeSet<Lookahead>;

/// For what the start symbol derives. All but `rules` are by nonterminal.
pub struct Sets<'a> {
    pub bnf: &'a Bnf,
    /// The productions of each nonterminal, with the start symbol's first.
    pub rules: Vec<Vec<usize>>,
    pub alternatives: Vec<Vec<usize>>,
    pub nullable: Vec<bool>,
    pub first: Vec<Set>,
    pub follow: Vec<Set>,
}

/// The productions of one nonterminal that share a token.
pub struct Clash {
    pub rivals: Vec<usize>,
    pub on: Set,
    pub cause: Cause,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    LeftRecursion,
    SameStart,
    Follow,
}

impl Cause {
    pub fn words(self) -> &'static str {
        match self {
            Cause::LeftRecursion => "left recursion",
            Cause::SameStart => "FIRST sets meet",
            Cause::Follow => "an empty choice meets FOLLOW",
        }
    }
}

impl<'a> Sets<'a> {
    /// With FIRST and FOLLOW left empty, which is much quicker.
    pub fn without_tokens(bnf: &'a Bnf) -> Self {
        let (mut used, head) =
            (part::productions(bnf, &[bnf.start]), |it: usize| bnf.productions[it].head);
        used.sort_by_key(|&production| (head(production) != bnf.start, head(production)));
        let rules = used.chunk_by(|&a, &b| head(a) == head(b)).map(Vec::from).collect();
        let empty = vec![Set::new(); bnf.nonterminals.len()];
        let (alternatives, nullable) = (bnf.alternatives(), bnf.deriving(false));
        Sets { bnf, rules, alternatives, nullable, first: empty.clone(), follow: empty }
    }

    pub fn of(bnf: &'a Bnf) -> Self {
        let mut sets = Sets::without_tokens(bnf);
        let (used, end) = (sets.rules.concat(), bnf.tokens.len());
        let none = Vob::from_elem(false, end + 1);
        let [mut first, mut follow] = [(); 2].map(|()| vec![none.clone(); bnf.nonterminals.len()]);
        follow[bnf.start].set(end, true);
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in used.iter().rev().map(|&index| &bnf.productions[index]) {
                // What can start the rest of the body, and whether that can vanish.
                let (mut next, mut can_vanish) = (none.clone(), true);
                for &symbol in production.body.iter().rev() {
                    if let Symbol::Nonterminal(child) = symbol {
                        let outer =
                            if can_vanish { follow[production.head].clone() } else { none.clone() };
                        has_grown |= follow[child].or(&next) | follow[child].or(&outer);
                    }
                    if !sets.leading(&[symbol]).1 {
                        (next, can_vanish) = (none.clone(), false);
                    }
                    match symbol {
                        Symbol::Token(token) => next.set(token, true),
                        Symbol::Nonterminal(child) => next.or(&first[child]),
                    };
                }
                has_grown |= first[production.head].or(&next);
            }
        }
        let set = |bits: &Vob| bits.iter_set_bits(..).map(|it| (it < end).then_some(it)).collect();
        [sets.first, sets.follow] = [first, follow].map(|all| all.iter().map(set).collect());
        sets
    }

    /// The symbols that can stand first, and whether all of them can vanish.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> (&'s [Symbol], bool) {
        let is_solid =
            |symbol: &Symbol| !matches!(*symbol, Symbol::Nonterminal(n) if self.nullable[n]);
        symbols.iter().position(is_solid).map_or((symbols, true), |last| (&symbols[..=last], false))
    }

    /// The tokens that can start the symbols, when those of `after` can follow them.
    pub fn starting(&self, symbols: &[Symbol], after: &Set) -> Set {
        let (leading, can_vanish) = self.leading(symbols);
        let mut tokens = if can_vanish { after.clone() } else { Set::new() };
        for symbol in leading {
            match *symbol {
                Symbol::Token(token) => _ = tokens.insert(Some(token)),
                Symbol::Nonterminal(child) => tokens.extend(&self.first[child]),
            }
        }
        tokens
    }

    pub fn first_of(&self, production: usize) -> Set {
        self.starting(&self.bnf.productions[production].body, &Set::new())
    }

    pub fn chosen_on(&self, production: usize) -> Set {
        let production = &self.bnf.productions[production];
        self.starting(&production.body, &self.follow[production.head])
    }

    pub fn clashes(&self) -> Vec<Clash> {
        self.rules.iter().filter_map(|alternatives| self.clash(alternatives)).collect()
    }

    pub fn clash(&self, alternatives: &[usize]) -> Option<Clash> {
        let repeated = |sets: &[Set]| -> Set {
            let mut seen = Set::new();
            sets.iter().flatten().copied().filter(|&token| !seen.insert(token)).collect()
        };
        let chosen = Vec::from_iter(alternatives.iter().map(|&it| self.chosen_on(it)));
        let on = Some(repeated(&chosen)).filter(|shared| !shared.is_empty())?;
        let rivals = alternatives.iter().zip(&chosen).filter(|(_, own)| !own.is_disjoint(&on));
        let first = Vec::from_iter(alternatives.iter().map(|&it| self.first_of(it)));
        let head = self.bnf.productions[alternatives[0]].head;
        let cause = match () {
            _ if self.corners(head)[head] => Cause::LeftRecursion,
            _ if !repeated(&first).is_empty() => Cause::SameStart,
            _ => Cause::Follow,
        };
        Some(Clash { rivals: rivals.map(|(&production, _)| production).collect(), on, cause })
    }

    /// By nonterminal: whether it can stand first in what `head` derives, in one step or more.
    pub fn corners(&self, head: usize) -> Vec<bool> {
        let (alternatives, mut waiting) = (&self.alternatives, vec![head]);
        let mut reached = vec![false; alternatives.len()];
        while let Some(next) = waiting.pop() {
            let bodies = alternatives[next].iter().map(|&it| &self.bnf.productions[it].body);
            for symbol in bodies.flat_map(|body| self.leading(body).0) {
                let Symbol::Nonterminal(corner) = *symbol else { continue };
                waiting.extend((!std::mem::replace(&mut reached[corner], true)).then_some(corner));
            }
        }
        reached
    }
}
