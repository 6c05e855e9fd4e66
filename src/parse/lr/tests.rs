//! Holds the automaton to the canonical LR(1) one, built here as the textbook does it.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;

use super::cfg::Firsts;
use super::*;

/// Productions, dots and lookaheads.
type Canonical = BTreeSet<(usize, usize, usize)>;

fn random_cfg(random: &mut Rng) -> Cfg {
    let kinds = [
        Some(Associativity::Left),
        Some(Associativity::Right),
        Some(Associativity::Forbidden),
        None,
    ];
    let levels = [0, 1].map(|level| Precedence { level, associativity: kinds[random.usize(..4)] });
    let tokens = Vec::from_iter((0..3).map(|_| levels.get(random.usize(..3)).copied()));
    let productions = (0..random.usize(6..11)).map(|index| {
        let symbol = |_| match index < 4 || random.bool() {
            true => Symbol::Token(random.usize(..3)),
            false => Symbol::Nonterminal(random.usize(1..4)),
        };
        let body = (0..[1, 2, 0, 1, 3, 3, 2, 1, 3, 2][index]).map(symbol).collect();
        let head = if index < 4 { 3 - index } else { random.usize(..6).saturating_sub(2) };
        Production::new(head, body, Some(random.usize(..12)).filter(|&token| token < 3))
    });
    let mut productions = Vec::from_iter(productions);
    // One nonterminal in several contexts is what tells LR(1) from LALR(1).
    for first in 0..random.usize(..4) {
        let (middle, last) =
            (Symbol::Nonterminal(random.usize(2..4)), Symbol::Token(random.usize(..3)));
        productions.push(Production::new(0, vec![Symbol::Token(first), middle, last], None));
    }
    Cfg { tokens, nonterminals: 4, productions, start: Symbol::Nonterminal(0) }
}

fn closure(cfg: &Cfg, firsts: &Firsts, mut waiting: Vec<(usize, usize, usize)>) -> Canonical {
    let mut items = Canonical::new();
    while let Some(item @ (production, dot, lookahead)) = waiting.pop() {
        if let (true, [Symbol::Nonterminal(child), rest @ ..]) =
            (items.insert(item), &cfg.body(production)[dot..])
        {
            let mut tokens = cfg.no_tokens();
            firsts.add(&[rest, &[Symbol::Token(lookahead)]].concat(), &mut tokens);
            for (own, _) in cfg.productions.iter().enumerate().filter(|(_, it)| it.head == *child) {
                waiting.extend(tokens.iter_set_bits(..).map(|token| (own, 0, token)));
            }
        }
    }
    items
}

/// Walks both side by side. Gives the canonical conflicts, each as its token and whether it has a shift.
/// Unless it `takes_all_edges`, it leaves out the shifts that precedence forbids.
fn compare(ours: &Automaton, takes_all_edges: bool) -> BTreeSet<(usize, bool)> {
    let (cfg, firsts) = (&ours.cfg, Firsts::of(&ours.cfg));
    let mut waiting = vec![(0, closure(cfg, &firsts, vec![(cfg.productions.len(), 0, 3)]))];
    let (mut seen, mut conflicts) = (HashSet::new(), BTreeSet::new());
    while let Some((state, items)) = waiting.pop() {
        if !seen.insert((state, items.clone())) {
            continue;
        }
        let moved = |symbol| {
            let moving =
                items.iter().filter(|&&(it, dot, _)| cfg.body(it).get(dot) == Some(&symbol));
            closure(cfg, &firsts, moving.map(|&(it, dot, token)| (it, dot + 1, token)).collect())
        };
        let actions = ours.actions(state);
        for (token, &action) in actions.iter().enumerate() {
            let ends =
                items.iter().filter(|&&(it, dot, on)| on == token && dot == cfg.body(it).len());
            let ending = Vec::from_iter(ends.map(|it| it.0 as u32));
            conflicts.extend((ending.len() > 1).then_some((token, false)));
            let shift = Action::Shift(if let Action::Shift(to) = action { to } else { u32::MAX });
            let wanted = match (ending.first(), moved(Symbol::Token(token)).is_empty()) {
                (None, true) => {
                    assert!(action != shift, "{cfg:?}");
                    continue;
                }
                (None, false) => shift,
                (Some(&first), true) if first as usize == cfg.productions.len() => Action::Accept,
                (Some(&first), true) => Action::Reduce(first),
                (Some(&first), false) => cfg.settle(first, token, shift).unwrap_or_else(|| {
                    conflicts.insert((token, true));
                    shift
                }),
            };
            assert_eq!(action, wanted, "state {state}, token {token} in {cfg:?}");
        }
        for (symbol, to) in ours.edges(state) {
            if takes_all_edges
                || !matches!(symbol, Symbol::Token(token) if actions[token] != Action::Shift(to as u32))
            {
                waiting.push((to, moved(symbol)));
            }
        }
    }
    conflicts
}

#[test]
fn each_state_acts_as_the_canonical_ones_that_it_stands_for() {
    let mut split = 0;
    for seed in 0..5000 {
        let ours = Automaton::new(random_cfg(&mut Rng::with_seed(seed))).unwrap();
        let conflicts = ours.conflicts.iter().map(|it| (it.token.unwrap_or(3), it.rival.is_none()));
        let [least, most] = [false, true].map(|takes_all_edges| compare(&ours, takes_all_edges));
        let conflicts = BTreeSet::from_iter(conflicts);
        let is_reported =
            least.iter().all(|&it| conflicts.contains(&it) || conflicts.contains(&(it.0, false)));
        assert!(is_reported && conflicts.is_subset(&most), "{:?}", ours.cfg);
        split += usize::from(ours.states.len() > ours.cores.len());
    }
    assert!(split > 100, "only {split} needed more states than LALR(1)");
}
