//! The FIRST and FOLLOW sets, and whether the grammar is LL(1).

use std::collections::BTreeSet;

use super::bnf::{lookaheads, plain_production};
use super::part;
use crate::draw::document::{Cell, Document, Layout, code, prose};
use crate::grammar::states::Lookahead;
use crate::grammar::translator::bnf::{Bnf, Production, Symbol};

type Set = BTreeSet<Lookahead>;

struct Sets<'a> {
    bnf: &'a Bnf,
    nullable: Vec<bool>,
    first: Vec<Set>,
    follow: Vec<Set>,
}

/// For what the start symbol derives.
pub fn first_follow(bnf: &Bnf) -> Document {
    let productions = part::productions(bnf, &[bnf.start]);
    let mut productions: Vec<_> =
        productions.iter().map(|&index| &bnf.productions[index]).collect();
    productions.sort_by_key(|production| (production.head != bnf.start, production.head));
    let sets = Sets::of(bnf, &productions);
    let rules: Vec<&[&Production]> = productions.chunk_by(|a, b| a.head == b.head).collect();

    let mut document = Document::default();
    let rows = rules.iter().map(|alternatives| {
        let head = alternatives[0].head;
        let empty = if sets.nullable[head] { " ε" } else { "" };
        let first = lookaheads(bnf, &sets.first[head]) + empty;
        let cells = [&bnf.nonterminals[head], first.trim(), &lookaheads(bnf, &sets.follow[head])];
        cells.map(|text| vec![code(text)]).into()
    });
    let headings = [("nonterminal", 0.2), ("FIRST", 0.4), ("FOLLOW", 0.4)];
    document.table(Layout::Columns, &headings, rows.collect());

    let clashes: Vec<_> =
        rules.iter().filter_map(|alternatives| sets.clash(alternatives)).collect();
    if clashes.is_empty() {
        document.paragraph(prose(
            "The grammar is LL(1): the next token always chooses the production.",
        ));
        let rows = productions.iter().map(|production| {
            vec![
                vec![sets.show(production)],
                vec![code(&lookaheads(bnf, &sets.chosen_on(production)))],
            ]
        });
        document.table(
            Layout::Columns,
            &[("production", 0.55), ("chosen on", 0.45)],
            rows.collect(),
        );
    } else {
        document.paragraph(prose(
            "The grammar is not LL(1): the next token does not choose among these.",
        ));
        let headings = [("productions", 0.5), ("on", 0.3), ("because", 0.2)];
        document.table(Layout::Columns, &headings, clashes);
    }
    document
}

impl<'a> Sets<'a> {
    fn of(bnf: &'a Bnf, productions: &[&Production]) -> Self {
        let empty = vec![Set::new(); bnf.nonterminals.len()];
        let mut sets =
            Sets { bnf, nullable: bnf.deriving(false), first: empty.clone(), follow: empty };
        sets.follow[bnf.start].insert(None);
        let size = |sets: &Sets| sets.first.iter().chain(&sets.follow).map(Set::len).sum::<usize>();
        loop {
            let known = size(&sets);
            for production in productions.iter().rev() {
                let first = sets.starting(&production.body, &Set::new());
                sets.first[production.head].extend(first);
            }
            for production in productions {
                for (place, child) in production.children() {
                    let next =
                        sets.starting(&production.body[place..], &sets.follow[production.head]);
                    sets.follow[child].extend(next);
                }
            }
            if size(&sets) == known {
                return sets;
            }
        }
    }

    /// The symbols that can stand first, and whether all of them can vanish.
    fn leading<'s>(&self, symbols: &'s [Symbol]) -> (&'s [Symbol], bool) {
        let is_solid =
            |symbol: &Symbol| !matches!(*symbol, Symbol::Nonterminal(n) if self.nullable[n]);
        symbols.iter().position(is_solid).map_or((symbols, true), |last| (&symbols[..=last], false))
    }

    /// The tokens that can start the symbols, when those of `after` can follow them.
    fn starting(&self, symbols: &[Symbol], after: &Set) -> Set {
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

    fn chosen_on(&self, production: &Production) -> Set {
        self.starting(&production.body, &self.follow[production.head])
    }

    fn show(&self, production: &Production) -> crate::draw::document::Line {
        code(&plain_production(
            self.bnf,
            &self.bnf.nonterminals[production.head],
            &production.body,
            None,
        ))
    }

    /// A row about the alternatives of one nonterminal that share a token.
    fn clash(&self, alternatives: &[&Production]) -> Option<Vec<Cell>> {
        let repeated = |sets: &[Set]| -> Set {
            let mut seen = Set::new();
            sets.iter().flatten().copied().filter(|&token| !seen.insert(token)).collect()
        };
        let chosen: Vec<Set> = alternatives.iter().map(|each| self.chosen_on(each)).collect();
        let shared = Some(repeated(&chosen)).filter(|shared| !shared.is_empty())?;
        let rivals = alternatives.iter().zip(&chosen).filter(|(_, on)| !on.is_disjoint(&shared));
        let first: Vec<Set> =
            alternatives.iter().map(|p| self.starting(&p.body, &Set::new())).collect();
        let because = match () {
            _ if self.is_left_recursive(alternatives[0].head) => "left recursion",
            _ if !repeated(&first).is_empty() => "FIRST sets meet",
            _ => "an empty choice meets FOLLOW",
        };
        Some(vec![
            rivals.map(|(production, _)| self.show(production)).collect(),
            vec![code(&lookaheads(self.bnf, &shared))],
            vec![prose(because)],
        ])
    }

    fn is_left_recursive(&self, head: usize) -> bool {
        let cut = |production: &Production| Production {
            body: self.leading(&production.body).0.into(),
            ..production.clone()
        };
        let corners =
            Bnf { productions: self.bnf.productions.iter().map(cut).collect(), ..self.bnf.clone() };
        let own = corners.productions.iter().filter(|production| production.head == head);
        let first: Vec<usize> =
            own.flat_map(Production::children).map(|(_, child)| child).collect();
        corners.reachable(&first)[head]
    }
}
