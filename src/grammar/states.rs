//! The LR automaton in the grammar's own numbers, with its states in breadth-first order.

use cfgrammar::{PIdx, SIdx};
use lrtable::StIdx;
use rustc_hash::FxHashMap;

use super::translator::bnf::{Bnf, Symbol};
use super::translator::outline::Numbering;
use crate::parse::Automaton;

/// A token, or `None` for the end of the input.
pub type Lookahead = Option<usize>;

pub struct States {
    pub all: Vec<State>,
    /// Those that no precedence settles, in a fixed order.
    pub conflicts: Vec<Conflict>,
    /// By production. The last is that of the start production, which the parser adds.
    bodies: Vec<Vec<Symbol>>,
}

#[derive(Default)]
pub struct State {
    /// The kernel comes first.
    pub items: Vec<Item>,
    pub edges: Vec<(Symbol, usize)>,
    /// The states with an edge to this one, and the symbol that all those edges have.
    pub sources: Vec<(Symbol, usize)>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub is_closure: bool,
    pub production: usize,
    pub dot: usize,
    pub lookaheads: Vec<Lookahead>,
}

/// Two actions on one token.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub production: usize,
    /// The other production that could end here, or `None` if the token could be shifted.
    pub rival: Option<usize>,
    pub token: Lookahead,
    pub state: usize,
}

impl States {
    pub fn of(automaton: &Automaton, bnf: &Bnf, numbering: &Numbering) -> States {
        let Automaton { grammar, graph, table } = automaton;
        let production = |index: PIdx<u32>| {
            numbering.productions[usize::from(index)].unwrap_or(bnf.productions.len())
        };
        let symbol = |symbol: &cfgrammar::Symbol<u32>| match *symbol {
            cfgrammar::Symbol::Token(kind) => {
                numbering.tokens[usize::from(kind)].map(Symbol::Token)
            }
            cfgrammar::Symbol::Rule(rule) => {
                let first = bnf.productions.get(production(grammar.rule_to_prods(rule)[0]));
                first.map(|first| first.symbol(0))
            }
        };
        let mut order = vec![graph.start_state()];
        let mut numbers = FxHashMap::from_iter([(order[0], 0)]);
        let mut all: Vec<State> = Vec::new();
        while let Some(&state) = order.get(all.len()) {
            let edges = graph.edges(state).iter().filter_map(|(on, &to)| Some((symbol(on)?, to)));
            let mut edges: Vec<(Symbol, StIdx<u32>)> = edges.collect();
            edges.sort_by_key(|&(on, _)| (matches!(on, Symbol::Token(_)), on));
            let edges = edges.into_iter().map(|(on, to)| {
                let number = numbers.entry(to).or_insert_with(|| {
                    order.push(to);
                    order.len() - 1
                });
                (on, *number)
            });
            let edges = edges.collect();
            let items = graph.closed_state(state).items.iter().map(|(key, context)| {
                let &(index, SIdx(dot)) = key;
                let lookaheads = context.iter_set_bits(..).map(|kind| numbering.tokens[kind]);
                let mut lookaheads: Vec<Lookahead> = lookaheads.collect();
                lookaheads.sort_by_key(|&token| (token.is_none(), token));
                let is_closure = !graph.core_state(state).items.contains_key(key);
                Item { is_closure, production: production(index), dot: dot as usize, lookaheads }
            });
            let mut items: Vec<Item> = items.collect();
            items.sort();
            all.push(State { items, edges, sources: Vec::new() });
        }
        for from in 0..all.len() {
            all[from]
                .edges
                .clone()
                .into_iter()
                .for_each(|(on, to)| all[to].sources.push((on, from)));
        }

        let mut conflicts = Vec::new();
        if let Some(found) = table.conflicts() {
            let shifts = found.sr_conflicts().map(|&(token, p, state)| (token, p, None, state));
            let reductions = found.rr_conflicts().map(|&(token, p, q, at)| (token, p, Some(q), at));
            conflicts.extend(shifts.chain(reductions).map(|(token, own, rival, state)| Conflict {
                production: production(own),
                rival: rival.map(production),
                token: numbering.tokens[usize::from(token)],
                state: numbers[&state],
            }));
            conflicts.sort();
        }
        let bodies = bnf.productions.iter().map(|production| production.body.clone());
        let bodies = bodies.chain([vec![Symbol::Nonterminal(bnf.start)]]).collect();
        States { all, conflicts, bodies }
    }

    pub fn body(&self, production: usize) -> &[Symbol] {
        &self.bodies[production]
    }

    /// What follows the dot.
    pub fn rest(&self, item: &Item) -> &[Symbol] {
        &self.body(item.production)[item.dot..]
    }

    pub fn next(&self, state: usize, symbol: Symbol) -> Option<usize> {
        self.all[state].edges.iter().find(|&&(on, _)| on == symbol).map(|&(_, to)| to)
    }
}
