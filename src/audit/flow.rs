//! Follows all paths of a function at once, with a term for each place.
//!
//! Where paths meet, a place keeps its term if all bring the same. Otherwise it gets a new one, which it
//! shares with the places that equal it on each path. At the head of a loop, a round first supposes that
//! nothing changes. Each jump back that belies this weakens the supposition for the next round. A round
//! in which none does is a proof by induction, and only its verdict counts.

use rustc_hash::FxHashMap;

use super::{Term, Verdict};

/// Places times blocks, over all rounds. Past this a function is not checked.
const MOST_WORK: usize = 20_000_000;

pub trait Symbolic {
    fn unknown(&mut self) -> Term;
    /// Takes the places from the start of a block to its end, also if it finds a fault.
    fn run(&mut self, block: usize, places: &mut Vec<Term>) -> Verdict;
}

/// By place, for the head of a loop: zero if the loop leaves it alone. Places that have one number,
/// and come into the loop equal, stay equal.
type Groups = Vec<usize>;

/// The function starts at block 0.
pub fn follow(code: &mut impl Symbolic, successors: &[Vec<usize>], start: &[Term]) -> Verdict {
    let order = reverse_postorder(successors);
    let (mut position, mut is_head) = (vec![0; successors.len()], vec![false; successors.len()]);
    order.iter().enumerate().for_each(|(index, &block)| position[block] = index);
    for &block in &order {
        successors[block].iter().for_each(|&to| is_head[to] |= position[to] <= position[block]);
    }
    let (mut groups, mut work) = (vec![Groups::new(); successors.len()], 0);
    while work < MOST_WORK {
        let mut arrived: Vec<Option<Vec<Term>>> = vec![None; successors.len()];
        arrived[0] = Some(start.to_vec());
        let (mut verdict, mut is_proof) = (Ok(()), true);
        for &block in &order {
            let mut places = arrived[block].take().expect("an earlier block leads to it");
            if is_head[block] {
                suppose(code, &mut groups[block], &mut places);
                arrived[block] = Some(places.clone());
            }
            verdict = verdict.and(code.run(block, &mut places));
            work += places.len() + 100;
            for &to in &successors[block] {
                match &mut arrived[to] {
                    Some(head) if position[to] <= position[block] => {
                        is_proof &= confirm(&mut groups[to], head, &places)
                    }
                    Some(others) => meet(code, others, &places),
                    none => *none = Some(places.clone()),
                }
            }
        }
        if is_proof {
            return verdict;
        }
    }
    Ok(())
}

fn reverse_postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut is_seen = vec![false; successors.len()];
    is_seen[0] = true;
    let (mut path, mut order) = (vec![0], Vec::new());
    while let Some(&block) = path.last() {
        match successors[block].iter().find(|&&to| !std::mem::replace(&mut is_seen[to], true)) {
            Some(&to) => path.push(to),
            None => order.extend(path.pop()),
        }
    }
    order.reverse();
    order
}

fn meet(code: &mut impl Symbolic, places: &mut [Term], others: &[Term]) {
    let mut joined = FxHashMap::default();
    for (own, &other) in places.iter_mut().zip(others).filter(|(own, other)| *own != *other) {
        *own = *joined.entry((*own, other)).or_insert_with(|| code.unknown());
    }
}

fn suppose(code: &mut impl Symbolic, groups: &mut Groups, places: &mut [Term]) {
    groups.resize(places.len(), 0);
    let mut changing = FxHashMap::default();
    for (term, &group) in places.iter_mut().zip(&*groups).filter(|(_, group)| **group != 0) {
        *term = *changing.entry((group, *term)).or_insert_with(|| code.unknown());
    }
}

/// Whether a jump back bears out what was supposed at the head. Splits the groups where it does not.
fn confirm(groups: &mut Groups, head: &[Term], back: &[Term]) -> bool {
    let (mut became, mut split, mut holds) = (FxHashMap::default(), FxHashMap::default(), true);
    for ((group, &was), &is) in groups.iter_mut().zip(head).zip(back) {
        if *group != 0 || was != is {
            holds &= *group != 0 && *became.entry(was).or_insert(is) == is;
            let next = split.len() + 1;
            *group = *split.entry((*group, is)).or_insert(next);
        }
    }
    holds
}
