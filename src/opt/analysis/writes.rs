//! What each loop can change.

use super::census::Census;
use super::facts::{Classes, Facts};
use super::loops::{LoopId, Loops, OUTSIDE};
use crate::ir::{Addr, Program};
use crate::opt::graph::Graph;
use crate::opt::lists::Lists;

/// The ways in which a loop can change a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drift {
    /// By adding a constant, of at most `LARGEST_STEP`.
    Up,
    Down,
    Other,
}

pub const LARGEST_STEP: i64 = 16;

pub struct Writes {
    /// By name and drift: the loops that do it, in rising order.
    loops: Lists,
    /// By loop, with the loops inside it: what its calls and its stores through addresses change.
    classes: Vec<Classes>,
}

const DRIFTS: usize = 3;

impl Writes {
    /// Takes the census too.
    pub fn of(
        graph: &Graph,
        loops: &Loops,
        program: &Program,
        facts: &Facts,
        census: &mut Census,
    ) -> Writes {
        let (mut pairs, mut classes) = (Vec::new(), vec![0; loops.all.len()]);
        census.count_and(
            graph,
            &program.operands,
            #[inline(always)]
            |census, block, step| {
                let id = loops.innermost[block];
                if id == OUTSIDE {
                    return;
                }
                let change = facts.change(step.op, program);
                classes[id] |= change.classes;
                let Some(name) = change.name.and_then(|name| census.number(name)) else { return };
                let is_step = |&(of, by): &(Addr, i64)| {
                    Some(of) == change.name && by.unsigned_abs() <= LARGEST_STEP as u64
                };
                let drift = match step.op.shift(&program.operands).filter(is_step) {
                    Some((_, ..0)) => Drift::Down,
                    Some(_) => Drift::Up,
                    None => Drift::Other,
                };
                pairs.push((id as u32, (name * DRIFTS + drift as usize) as u32));
            },
        );
        (1..loops.all.len()).rev().for_each(|id| classes[loops.all[id].parent] |= classes[id]);
        let by_loop = Lists::of_pairs(loops.all.len(), &pairs);
        pairs.clear();
        for id in 0..loops.all.len() {
            pairs.extend(by_loop.slice(id).iter().map(|&key| (key, id as u32)));
        }
        Writes { loops: Lists::of_pairs(census.names.len() * DRIFTS, &pairs), classes }
    }

    pub fn classes(&self, id: LoopId) -> Classes {
        self.classes[id]
    }

    /// Whether the loop can change the name in each way, by `Drift`.
    pub fn drifts(
        &self,
        loops: &Loops,
        id: LoopId,
        addr: Addr,
        facts: &Facts,
        census: &Census,
    ) -> [bool; DRIFTS] {
        let Some(name) = census.number(addr) else { return [false; DRIFTS] };
        let nest = &loops.all[id].nest;
        let mut drifts = [0, 1, 2].map(|drift| {
            let all = self.loops.slice(name * DRIFTS + drift);
            let first = all.partition_point(|&other| (other as usize) < nest.start);
            all.get(first).is_some_and(|&other| (other as usize) < nest.end)
        });
        drifts[Drift::Other as usize] |= facts.class(addr) & self.classes[id] != 0;
        drifts
    }
}
