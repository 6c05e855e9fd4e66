//! Builds an LR(1) automaton that acts as the canonical one does, also where precedence settles a
//! conflict, with about as few states as LALR(1). The method is Denny and Malloy's IELR(1).

mod cfg;
mod cores;
mod splitting;
#[cfg(test)]
mod tests;

use vob::Vob;

pub use cfg::{Associativity, Cfg, Firsts, Precedence, Production, Symbol};
pub use cores::Item;
use cores::{Core, cores};

const MAX_STATES: usize = 20_000;
/// Of the dense tables, four bytes each.
const MAX_CELLS: usize = 64 << 20;

/// A set of tokens. The end of the input comes after the grammar's own.
type Tokens = Vob;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Error,
    Shift(u32),
    Reduce(u32),
    Accept,
}

/// The limit that a grammar has passed, and what that counts.
#[derive(Debug)]
pub struct TooLarge(pub usize, pub &'static str);

pub struct Automaton {
    pub cfg: Cfg,
    cores: Vec<Core>,
    /// In breadth-first order.
    states: Vec<State>,
    /// By state and kernel item.
    lookaheads: Vec<Vec<Tokens>>,
    /// Those that no precedence settles, in the states that the parser can reach.
    pub conflicts: Vec<Conflict>,
    pub losers: Vec<Loser>,
}

/// A production that loses a conflict wherever LALR(1) would have it.
pub struct Loser {
    pub production: usize,
    pub token: usize,
    /// Whether it has a context without that conflict.
    pub is_used: bool,
}

struct State {
    core: usize,
    /// By the edges of its core.
    targets: Vec<u32>,
}

/// Two actions on one token.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub production: usize,
    /// The other production that could end here, or `None` if the token could be shifted.
    pub rival: Option<usize>,
    /// `None` for the end of the input.
    pub token: Option<usize>,
    pub state: usize,
}

impl Automaton {
    pub fn new(cfg: Cfg) -> Result<Automaton, TooLarge> {
        let cores = cores(&cfg)?;
        let targets = |core: &Core| core.edges.iter().map(|edge| edge.to).collect();
        let merged =
            cores.iter().enumerate().map(|(core, own)| State { core, targets: targets(own) });
        let states: Vec<State> = merged.collect();
        let lookaheads = lookaheads_of(&cfg, &cores, &states);
        let split = splitting::split(&cfg, &cores, &lookaheads)?;
        if split.as_ref().unwrap_or(&states).len() * (cfg.tokens.len() + cfg.nonterminals)
            > MAX_CELLS
        {
            return Err(TooLarge(MAX_CELLS, "cells in its parse tables"));
        }
        let mut automaton =
            Automaton { cfg, cores, states, lookaheads, conflicts: Vec::new(), losers: Vec::new() };
        (automaton.conflicts, automaton.losers) = automaton.survey();
        if let Some(split) = split.filter(|split| split.len() > automaton.states.len()) {
            automaton.lookaheads = lookaheads_of(&automaton.cfg, &automaton.cores, &split);
            automaton.states = split;
            let (conflicts, unused) = automaton.survey();
            for loser in &mut automaton.losers {
                loser.is_used = unused.iter().all(|other| other.production != loser.production);
            }
            automaton.conflicts = conflicts;
        }
        Ok(automaton)
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    fn core(&self, state: usize) -> &Core {
        &self.cores[self.states[state].core]
    }

    /// Nonterminals come first. An edge is there even if precedence forbids its shift.
    pub fn edges(&self, state: usize) -> impl Iterator<Item = (Symbol, usize)> {
        let edges = self.core(state).edges.iter().zip(&self.states[state].targets);
        edges.map(|(edge, &to)| (edge.symbol, to as usize))
    }

    pub fn kernel(&self, state: usize) -> &[Item] {
        &self.core(state).kernel
    }

    /// The nonterminals whose productions the closure adds.
    pub fn predicted(&self, state: usize) -> &[usize] {
        &self.core(state).predicted
    }

    /// The productions that end in it, in order, each with its lookaheads before precedence removes any.
    pub fn reductions(&self, state: usize) -> impl Iterator<Item = (usize, Vec<usize>)> {
        let core = self.core(state);
        core.reductions.iter().map(move |&(production, slot)| {
            (
                production,
                core.feeds[slot].tokens(&self.lookaheads[state]).iter_set_bits(..).collect(),
            )
        })
    }

    /// By token.
    pub fn actions(&self, state: usize) -> Vec<Action> {
        self.settle(state, |_| {})
    }

    fn settle(&self, state: usize, mut report: impl FnMut(Conflict)) -> Vec<Action> {
        let end = self.cfg.end_of_input();
        let mut conflict = |production: u32, rival, token| {
            let token = (token < end).then_some(token);
            report(Conflict { production: production as usize, rival, token, state })
        };
        let mut actions = vec![Action::Error; end + 1];
        for (production, tokens) in self.reductions(state) {
            for token in tokens {
                match actions[token] {
                    Action::Reduce(earlier) => conflict(earlier, Some(production), token),
                    _ if production == self.cfg.productions.len() => {
                        actions[token] = Action::Accept
                    }
                    _ => actions[token] = Action::Reduce(production as u32),
                }
            }
        }
        for (symbol, to) in self.edges(state) {
            let (Symbol::Token(token), shift) = (symbol, Action::Shift(to as u32)) else {
                continue;
            };
            actions[token] = match actions[token] {
                Action::Reduce(production) => {
                    self.cfg.settle(production, token, shift).unwrap_or_else(|| {
                        conflict(production, None, token);
                        shift
                    })
                }
                _ => shift,
            }
        }
        actions
    }

    /// Finds the conflicts, and the productions that those keep from being used.
    fn survey(&self) -> (Vec<Conflict>, Vec<Loser>) {
        let count = self.cfg.productions.len();
        let (mut conflicts, mut is_reduced, mut losses) =
            (Vec::new(), vec![false; count], vec![None; count + 1]);
        let (mut waiting, mut is_reached) = (vec![0], vec![false; self.states.len()]);
        while let Some(state) = waiting.pop() {
            if std::mem::replace(&mut is_reached[state], true) {
                continue;
            }
            let actions = self.settle(state, |conflict| conflicts.push(conflict));
            for (production, tokens) in self.reductions(state) {
                for token in tokens {
                    match actions[token] == Action::Reduce(production as u32) {
                        true => is_reduced[production] = true,
                        false => _ = losses[production].get_or_insert(token),
                    }
                }
            }
            for (symbol, to) in self.edges(state) {
                match symbol {
                    Symbol::Token(token) if !matches!(actions[token], Action::Shift(_)) => self
                        .kernel(to)
                        .iter()
                        .for_each(|item| losses[item.production()] = Some(token)),
                    _ => waiting.push(to),
                }
            }
        }
        conflicts.sort();
        let unused = (0..count).filter(|&production| !is_reduced[production]);
        let loser =
            |production| Some(Loser { production, token: losses[production]?, is_used: false });
        (conflicts, unused.filter_map(loser).collect())
    }
}

/// Spreads the lookaheads along the edges until none grows.
fn lookaheads_of(cfg: &Cfg, cores: &[Core], states: &[State]) -> Vec<Vec<Tokens>> {
    let empty = |state: &State| vec![cfg.no_tokens(); cores[state.core].kernel.len()];
    let mut all = Vec::from_iter(states.iter().map(empty));
    all[0][0].set(cfg.end_of_input(), true);
    let mut is_due = vec![true; states.len()];
    while is_due.contains(&true) {
        for (index, State { core, targets }) in states.iter().enumerate() {
            if !std::mem::take(&mut is_due[index]) {
                continue;
            }
            let slots = cores[*core].slot_tokens(&all[index]);
            for (edge, &to) in cores[*core].edges.iter().zip(targets) {
                for (known, &slot) in all[to as usize].iter_mut().zip(&edge.slots) {
                    is_due[to as usize] |= known.or(&slots[slot as usize]);
                }
            }
        }
    }
    all
}
