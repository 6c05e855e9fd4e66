//! Finds a short example of a conflict, with its two readings.
//!
//! Two parsers start in the conflict's state, and each takes one of its actions. They then read the
//! same symbols, and reduce as they like. When one needs more of its stack, both get the same state
//! put under it. If their stacks ever become equal, what they have read has two trees. The search
//! takes the shortest examples first. Ambiguity is undecidable, so it has a budget.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::grammar::states::{Conflict, States};
use crate::grammar::translator::bnf::{Bnf, Symbol};

/// In pairs of stacks.
const BUDGET: usize = 40_000;
/// What a symbol adds to the cost of an example, where a reduction adds 1.
const SYMBOL_COST: usize = 4;
const MAX_STACK: usize = 40;

/// A symbol, and what it was reduced from if it was.
pub struct Derivation {
    pub symbol: Symbol,
    pub children: Option<Vec<Derivation>>,
}

pub struct Readings {
    /// The first takes the conflict's own reduction. Both have the same leaves if `is_ambiguous`,
    /// and otherwise up to the conflict's token.
    pub forests: [Vec<Derivation>; 2],
    pub is_ambiguous: bool,
}

/// A state on a stack, and the index of the tree that led to it.
type Entry = (usize, usize);

#[derive(Clone)]
struct Pair {
    bottom: usize,
    stacks: [Vec<Entry>; 2],
    /// The reductions that the conflict is about, until they are made.
    forced: [Option<usize>; 2],
    has_shifted: bool,
    cost: usize,
}

struct Search<'a> {
    bnf: &'a Bnf,
    states: &'a States,
    conflict: &'a Conflict,
    trees: Vec<(Symbol, Option<Vec<usize>>)>,
    pairs: Vec<Pair>,
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    seen: FxHashSet<Vec<usize>>,
}

pub fn readings(bnf: &Bnf, states: &States, conflict: &Conflict) -> Option<Readings> {
    let mut search = Search {
        bnf,
        states,
        conflict,
        trees: Vec::new(),
        pairs: Vec::new(),
        waiting: BinaryHeap::new(),
        seen: FxHashSet::default(),
    };
    let forced = [Some(conflict.production), conflict.rival];
    let stacks = Default::default();
    search.add(Pair { bottom: conflict.state, stacks, forced, has_shifted: false, cost: 0 });
    let mut first_to_shift = None;
    while let Some(Reverse((_, next))) = search.waiting.pop().filter(|_| search.seen.len() < BUDGET)
    {
        let pair = search.pairs[next].clone();
        let [first, second] = [0, 1].map(|side| pair.stacks[side].iter().map(|entry| entry.0));
        if pair.forced == [None; 2] && first.eq(second) {
            let forests = [0, 1].map(|side| search.forest(&pair, side));
            return Some(Readings { forests, is_ambiguous: true });
        }
        search.expand(&pair);
        first_to_shift = first_to_shift.or(pair.has_shifted.then_some(pair));
    }
    let pair = first_to_shift?;
    Some(Readings {
        forests: [0, 1].map(|side| search.continued(&pair, side)),
        is_ambiguous: false,
    })
}

impl Pair {
    fn top(&self, side: usize) -> usize {
        self.stacks[side].last().map_or(self.bottom, |&(state, _)| state)
    }
}

impl Search<'_> {
    fn add(&mut self, pair: Pair) {
        let [first, second] = &pair.stacks;
        let done = pair.forced.iter().filter(|forced| forced.is_none()).count();
        let mut key = vec![pair.bottom, done, pair.has_shifted.into(), first.len()];
        key.extend(first.iter().chain(second).map(|entry| entry.0));
        if first.len().max(second.len()) <= MAX_STACK && self.seen.insert(key) {
            self.waiting.push(Reverse((pair.cost, self.pairs.len())));
            self.pairs.push(pair);
        }
    }

    fn tree(&mut self, symbol: Symbol, children: Option<Vec<usize>>) -> usize {
        self.trees.push((symbol, children));
        self.trees.len() - 1
    }

    fn expand(&mut self, pair: &Pair) {
        if let Some((side, production)) = (0..2).find_map(|side| Some((side, pair.forced[side]?))) {
            return self.reduce(pair, side, production);
        }
        let (states, token) = (self.states, self.conflict.token);
        let mut symbols = Vec::new();
        for side in 0..2 {
            let may_reduce = side == 0 || pair.has_shifted || self.conflict.rival.is_some();
            for item in &states.all[pair.top(side)].items {
                match states.rest(item).first() {
                    Some(&symbol) => symbols.extend((!item.is_closure).then_some(symbol)),
                    None if may_reduce
                        && (pair.has_shifted || item.lookaheads.contains(&token)) =>
                    {
                        self.reduce(pair, side, item.production)
                    }
                    None => {}
                }
            }
        }
        if !pair.has_shifted {
            symbols = Vec::from_iter(token.map(Symbol::Token));
        }
        symbols.into_iter().for_each(|symbol| self.shift(pair, symbol));
    }

    fn shift(&mut self, pair: &Pair, symbol: Symbol) {
        let [Some(first), Some(second)] =
            [0, 1].map(|side| self.states.next(pair.top(side), symbol))
        else {
            return;
        };
        let (mut next, leaf) = (pair.clone(), self.tree(symbol, None));
        next.stacks[0].push((first, leaf));
        next.stacks[1].push((second, leaf));
        self.add(Pair { has_shifted: true, cost: pair.cost + SYMBOL_COST, ..next });
    }

    fn reduce(&mut self, pair: &Pair, side: usize, production: usize) {
        let Some(rule) = self.bnf.productions.get(production) else { return };
        let Some(kept) = pair.stacks[side].len().checked_sub(rule.body.len()) else {
            return self.deepen(pair);
        };
        let mut next = pair.clone();
        let children = next.stacks[side].drain(kept..).map(|(_, tree)| tree).collect();
        if let Some(state) = self.states.next(next.top(side), rule.symbol(0)) {
            next.stacks[side].push((state, self.tree(rule.symbol(0), Some(children))));
            next.forced[side] = None;
            self.add(Pair { cost: pair.cost + 1, ..next });
        }
    }

    /// Puts each possible state under both stacks.
    fn deepen(&mut self, pair: &Pair) {
        for &(symbol, bottom) in &self.states.all[pair.bottom].sources {
            let (mut next, leaf) = (pair.clone(), self.tree(symbol, None));
            next.stacks.iter_mut().for_each(|stack| stack.insert(0, (pair.bottom, leaf)));
            self.add(Pair { bottom, cost: pair.cost + SYMBOL_COST, ..next });
        }
    }

    fn forest(&self, pair: &Pair, side: usize) -> Vec<Derivation> {
        pair.stacks[side].iter().map(|&(_, tree)| self.derivation(tree)).collect()
    }

    /// With the rest of the production that the parser is in.
    fn continued(&self, pair: &Pair, side: usize) -> Vec<Derivation> {
        let kernel = self.states.all[pair.top(side)].items.iter().filter(|item| !item.is_closure);
        let rest = kernel.map(|item| self.states.rest(item)).min_by_key(|rest| rest.len());
        let leaves =
            rest.into_iter().flatten().map(|&symbol| Derivation { symbol, children: None });
        self.forest(pair, side).into_iter().chain(leaves).collect()
    }

    fn derivation(&self, tree: usize) -> Derivation {
        let (symbol, children) = &self.trees[tree];
        let derive = |children: &Vec<usize>| children.iter().map(|&c| self.derivation(c)).collect();
        Derivation { symbol: *symbol, children: children.as_ref().map(derive) }
    }
}
