//! Where each name holds a value that may still be read.
//!
//! Each name is followed backwards from its reads, which costs the size of its lifetime. Once the
//! total passes a fixed multiple of the function's size, the names that are left count as live everywhere.

use super::census::Census;
use crate::ir::{Addr, Operands};
use crate::opt::graph::{ENTRY, Graph};
use crate::opt::lists::Lists;

const STEPS_PER_BLOCK: usize = 16;
const FREE_STEPS: usize = 50_000;

/// Names are the numbers of a census.
pub struct Liveness {
    /// By block: the names that are live at its end.
    pub at_end: Lists,
    pub is_everywhere: Vec<bool>,
    pub is_at_entry: Vec<bool>,
}

impl Liveness {
    /// Follows only the names that `is_wanted` accepts. The others are live nowhere.
    pub fn of(
        graph: &Graph,
        operands: &Operands,
        census: &Census,
        is_wanted: impl Fn(Addr) -> bool,
    ) -> Liveness {
        let lasting = census.names.iter().zip(0..).filter(|(name, _)| !name.is_local);
        let mut followed: Vec<(Addr, u32)> = lasting
            .map(|(name, number)| (name.addr, number))
            .filter(|&(addr, _)| is_wanted(addr))
            .collect();
        // Temporaries go first, since most of them have short lives.
        followed.sort_by_key(|&(addr, _)| !operands.is_temp(addr));
        let [read_first, assigned] = [&census.read_first, &census.assigned_first]
            .map(|pairs| Lists::of_pairs(census.names.len(), pairs));
        let predecessors = graph.successors().reversed();
        let (mut is_everywhere, mut is_at_entry) = (census.table(false), census.table(false));
        // By block: the last name that was live at its end, and that need not be followed into it.
        let mut marks = vec![[u32::MAX; 2]; graph.blocks.len()];
        let mut at_end = Vec::with_capacity(4 * graph.blocks.len());
        let mut waiting = Vec::with_capacity(graph.blocks.len());
        let budget = FREE_STEPS + STEPS_PER_BLOCK * graph.blocks.len();

        for (_, mark) in followed {
            let name = mark as usize;
            if at_end.len() > budget {
                (is_everywhere[name], is_at_entry[name]) = (true, true);
                continue;
            }
            assigned.get(name).chain(read_first.get(name)).for_each(|block| marks[block][1] = mark);
            waiting.extend(read_first.get(name));
            while let Some(block) = waiting.pop() {
                is_at_entry[name] |= block == ENTRY;
                for before in predecessors.get(block) {
                    let [was_live, was_closed] = std::mem::replace(&mut marks[before], [mark; 2]);
                    at_end.extend((was_live != mark).then_some((before as u32, mark)));
                    waiting.extend((was_closed != mark).then_some(before));
                }
            }
        }
        let at_end = Lists::of_pairs(graph.blocks.len(), &at_end);
        Liveness { at_end, is_everywhere, is_at_entry }
    }
}
