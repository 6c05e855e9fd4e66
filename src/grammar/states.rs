//! The LR automaton with all of its items, for those who show it.

use super::translator::bnf::Symbol;
use crate::parse::lr::Automaton;
pub use crate::parse::lr::Conflict;

/// A token, or `None` for the end of the input.
pub type Lookahead = Option<usize>;

pub struct States {
    pub all: Vec<State>,
    /// Those that no precedence settles, in a fixed order.
    pub conflicts: Vec<Conflict>,
    /// By production. The last is that of the start production, which the parser adds.
    bodies: Vec<Vec<Symbol>>,
}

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
    /// Only a finished item has them.
    pub lookaheads: Vec<Lookahead>,
}

impl States {
    pub fn of(automaton: &Automaton) -> States {
        let (cfg, alternatives) = (&automaton.cfg, automaton.cfg.alternatives());
        let state = |state| {
            let kernel =
                automaton.kernel(state).iter().map(|it| (false, it.production(), it.dot()));
            let predicted = automaton.predicted(state).iter().flat_map(|&it| &alternatives[it]);
            let items = kernel.chain(predicted.map(|&production| (true, production, 0)));
            let mut items = Vec::from_iter(items.map(|(is_closure, production, dot)| Item {
                is_closure,
                production,
                dot,
                lookaheads: Vec::new(),
            }));
            items.sort();
            for (production, tokens) in automaton.reductions(state) {
                let ends = |item: &&mut Item| {
                    (item.production, item.dot) == (production, cfg.body(production).len())
                };
                let tokens = tokens.into_iter().map(|it| (it < cfg.end_of_input()).then_some(it));
                items.iter_mut().find(ends).expect("it is an item").lookaheads.extend(tokens);
            }
            State { items, edges: automaton.edges(state).collect(), sources: Vec::new() }
        };
        let mut all = Vec::from_iter((0..automaton.state_count()).map(state));
        for from in 0..all.len() {
            automaton.edges(from).for_each(|(on, to)| all[to].sources.push((on, from)));
        }
        let bodies = (0..=cfg.productions.len()).map(|it| cfg.body(it).into()).collect();
        States { all, conflicts: automaton.conflicts.clone(), bodies }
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
