//! The minimal automaton of some lex rules, over characters where the scanner's is over bytes.

use regex_automata::Anchored;
use regex_automata::dfa::Automaton;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::FxHashMap;

use crate::parse::LoneRule;

pub const MOST_STATES: usize = 500;

/// It starts in state 0, and has no state from which it cannot accept.
pub struct Minimal {
    pub accepts: Vec<bool>,
    /// Breadth first.
    pub edges: Vec<(usize, ClassUnicode, usize)>,
}

/// `None` if it passes `MOST_STATES` on the way.
pub fn minimal(rules: &[LoneRule]) -> Option<Minimal> {
    let alphabet = alphabet(rules);
    let (accepts, rows) = product(rules, &alphabet)?;
    let groups = alike(&accepts, &rows);
    // The last state is the one that accepts nothing.
    let (dead, mut order) = (groups[rows.len() - 1], vec![0]);
    let mut edges: Vec<(usize, ClassUnicode, usize)> = Vec::new();
    for from in 0.. {
        let Some(&state) = order.get(from) else { break };
        let first = edges.len();
        for (&range, &target) in
            alphabet.iter().zip(&rows[state]).filter(|it| groups[*it.1] != dead)
        {
            let to =
                order.iter().position(|&it| groups[it] == groups[target]).unwrap_or(order.len());
            order.extend((to == order.len()).then_some(target));
            match edges[first..].iter_mut().find(|edge| edge.2 == to) {
                Some(edge) => edge.1.push(range),
                None => edges.push((from, ClassUnicode::new([range]), to)),
            }
        }
    }
    Some(Minimal { accepts: order.iter().map(|&state| accepts[state]).collect(), edges })
}

/// The runs of characters that no rule tells apart.
fn alphabet(rules: &[LoneRule]) -> Vec<ClassUnicodeRange> {
    let mut ranges: Vec<(u32, u32)> = vec![(0, 0xd7ff), (0xe000, char::MAX.into())];
    let mut waiting: Vec<&Hir> = rules.iter().map(|rule| &rule.pattern).collect();
    while let Some(hir) = waiting.pop() {
        match hir.kind() {
            HirKind::Literal(bytes) => ranges
                .extend(String::from_utf8_lossy(&bytes.0).chars().map(|it| (it as u32, it as u32))),
            HirKind::Class(Class::Unicode(class)) => {
                ranges.extend(class.iter().map(|it| (it.start() as u32, it.end() as u32)))
            }
            HirKind::Class(Class::Bytes(class)) => {
                ranges.extend(class.iter().map(|it| (it.start() as u32, it.end() as u32)))
            }
            other => waiting.extend(other.subs()),
        }
    }
    let mut cuts = Vec::from_iter(ranges.into_iter().flat_map(|(first, last)| [first, last + 1]));
    cuts.sort_unstable();
    cuts.dedup();
    let run = |it: &[u32]| {
        Some(ClassUnicodeRange::new(char::from_u32(it[0])?, char::from_u32(it[1] - 1)?))
    };
    cuts.windows(2).filter_map(run).collect()
}

/// By state: whether it accepts, and where each run leads. The last state is a dead one.
fn product(
    rules: &[LoneRule],
    alphabet: &[ClassUnicodeRange],
) -> Option<(Vec<bool>, Vec<Vec<usize>>)> {
    let anchored = start::Config::new().anchored(Anchored::Yes);
    let start: Vec<StateID> =
        rules.iter().map(|it| it.dfa.start_state(&anchored).ok()).collect::<Option<_>>()?;
    let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
    let (mut states, mut accepts, mut rows) = (vec![start], Vec::new(), Vec::<Vec<usize>>::new());
    while let Some(state) = states.get(rows.len()).cloned() {
        if states.len() > MOST_STATES {
            return None;
        }
        let own = || rules.iter().map(|rule| &rule.dfa).zip(state.iter().copied());
        accepts.push(own().any(|(dfa, at)| dfa.is_match_state(dfa.next_eoi_state(at))));
        let targets = alphabet.iter().map(|run| {
            let sample = run.start().to_string();
            let next =
                own().map(|(dfa, at)| sample.bytes().fold(at, |at, byte| dfa.next_state(at, byte)));
            *numbers.entry(next.collect()).or_insert_with_key(|next| {
                states.push(next.clone());
                states.len() - 1
            })
        });
        rows.push(targets.collect());
    }
    accepts.push(false);
    rows.push(vec![rows.len(); alphabet.len()]);
    Some((accepts, rows))
}

/// By state, a number that it shares with those that accept the same texts. This is Moore's method.
fn alike(accepts: &[bool], rows: &[Vec<usize>]) -> Vec<usize> {
    let mut groups = Vec::from_iter(accepts.iter().map(|&it| usize::from(it)));
    loop {
        let mut numbers = FxHashMap::default();
        let finer = Vec::from_iter(rows.iter().zip(&groups).map(|(row, &own)| {
            let (targets, next) = (Vec::from_iter(row.iter().map(|&to| groups[to])), numbers.len());
            *numbers.entry((own, targets)).or_insert(next)
        }));
        if std::mem::replace(&mut groups, finer) == groups {
            return groups;
        }
    }
}
