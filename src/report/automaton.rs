//! The parser's LR(1) automaton.

use std::fmt::Write;

use super::bnf::{lookaheads, plain_production};
use crate::draw::document::{Block, Document, Layout, code, prose};
use crate::draw::figure::chart::{self, Chart, Edge};
use crate::draw::figure::{Card, Ink, Look, Medium, Picture, Row, visible};
use crate::grammar::states::{Item, States};
use crate::grammar::translator::bnf::Bnf;

pub struct Automaton<'a> {
    pub bnf: &'a Bnf,
    pub states: &'a States,
}

/// For a label in DOT.
pub(super) fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

impl Automaton<'_> {
    pub fn dot(&self) -> String {
        let mut dot = String::from(
            "digraph automaton {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=monospace];\n  \
             edge [fontname=monospace];\n",
        );
        for (number, state) in self.states.all.iter().enumerate() {
            let conflicts = self.conflicts(number);
            let colour = if conflicts.is_empty() { "" } else { ", color=red, penwidth=2" };
            let lines = state.items.iter().map(|item| self.item(item)).chain(conflicts);
            let label: String = lines.map(|line| escaped(&line) + "\\l").collect();
            _ = writeln!(dot, "  s{number} [label=\"state {number}\\n{label}\"{colour}];");
            for &(symbol, to) in &state.edges {
                _ = writeln!(
                    dot,
                    "  s{number} -> s{to} [label=\"{}\"];",
                    escaped(self.bnf.name(symbol))
                );
            }
        }
        dot + "}\n"
    }

    /// All edges into a state are on one symbol, so that stands in the state. Its row is its distance from the start.
    /// An edge that leads no further is a line of its state, as many arrows back would be a tangle.
    pub fn picture(&self, medium: Medium) -> Picture {
        let states = &self.states.all;
        let (mut arrivals, mut order) = (vec![None; states.len()], vec![(0, 0)]);
        let (mut edges, mut returns) = (Vec::new(), vec![Vec::new(); states.len()]);
        for visited in 0.. {
            let Some(&(from, distance)) = order.get(visited) else { break };
            for &(symbol, to) in &states[from].edges {
                let (_, own) = *arrivals[to].get_or_insert_with(|| {
                    order.push((to, distance + 1));
                    (symbol, distance + 1)
                });
                match own > distance {
                    true => edges.push(Edge { from, to, when: None, is_back: false }),
                    false => {
                        returns[from].push(format!("on {} to state {to}", self.bnf.name(symbol)))
                    }
                }
            }
        }
        let cards = states.iter().zip(arrivals).enumerate().map(|(number, (state, arrival))| {
            let items = state.items.iter().map(|item| (Ink::Plain, self.item(item)));
            let conflicts =
                self.conflicts(number).into_iter().map(|line| (Ink::Faint, format!("! {line}")));
            let rows = items
                .chain(returns[number].drain(..).map(|line| (Ink::Faint, line)))
                .chain(conflicts)
                .map(|(ink, line)| Row::new(ink, String::new(), visible(&line)));
            let remark =
                arrival.map(|(symbol, _)| format!("on {}", visible(self.bnf.name(symbol))));
            let heading = format!("state {number}");
            Card {
                id: None,
                look: Look::Inner,
                heading,
                remark: remark.unwrap_or_default(),
                rows: rows.collect(),
            }
        });
        chart::picture(
            medium,
            "LR(1) automaton",
            [Chart { caption: String::new(), cards: cards.collect(), edges, is_text: false }],
        )
    }

    pub fn document(&self) -> Document {
        let rows = self.states.all.iter().enumerate().map(|(number, state)| {
            let items = state.items.iter().map(|item| code(&self.item(item)));
            let conflicts = self.conflicts(number).into_iter().map(|line| code(&line));
            let edges =
                state.edges.iter().map(|&(on, to)| code(&format!("{} to {to}", self.bnf.name(on))));
            vec![
                vec![prose(&number.to_string())],
                items.chain(conflicts).collect(),
                edges.collect(),
            ]
        });
        // A larger one could not be read on a page.
        const MOST_DRAWN: usize = 30;
        let picture = (self.states.all.len() <= MOST_DRAWN).then(|| self.picture(Medium::Tikz));
        let mut document = Document(
            picture.filter(Picture::suits_latex).map(Block::Picture).into_iter().collect(),
        );
        document.table(
            Layout::Blocks,
            &[("state", 0.08), ("items", 0.67), ("edges", 0.25)],
            rows.collect(),
        );
        document
    }

    /// One that ends has the tokens on which it can be reduced.
    fn item(&self, item: &Item) -> String {
        let head = match self.bnf.productions.get(item.production) {
            Some(production) => self.bnf.nonterminals[production.head].clone(),
            None => format!("{}'", self.bnf.nonterminals[self.bnf.start]),
        };
        let shown =
            plain_production(self.bnf, &head, self.states.body(item.production), Some(item.dot));
        match self.states.rest(item) {
            [] => format!("{shown}   [{}]", lookaheads(self.bnf, &item.lookaheads)),
            _ => shown,
        }
    }

    fn conflicts(&self, state: usize) -> Vec<String> {
        let own = self.states.conflicts.iter().filter(|conflict| conflict.state == state);
        own.map(|conflict| {
            let kind = if conflict.rival.is_some() { "reduce" } else { "shift" };
            format!("{kind}/reduce conflict on {}", lookaheads(self.bnf, [&conflict.token]))
        })
        .collect()
    }
}
