//! Turns a loop that tests at its top into a test that guards a loop that tests at its bottom.
//! That saves a jump in each round, and gives invariant code a place that is reached only if the body is.

use crate::opt::Context;
use crate::opt::analysis::loops::{LoopId, Loops};
use crate::opt::graph::{BlockId, Exit, Graph};

const LONGEST_TEST: usize = 16;

pub fn invert_loops(graph: &mut Graph, _: &mut Context) {
    let loops = Loops::of(graph);
    let chosen: Vec<LoopId> =
        loops.natural().filter(|&id| tests_at_top(graph, &loops, id)).collect();
    // An inner loop goes first, so that a header is copied with its edges to guards in place. One
    // that comes later goes first for the same reason.
    for id in chosen.into_iter().rev() {
        let header = loops.all[id].header;
        let guard = graph.add(graph.blocks[header].clone());
        for entry in loops.entries(id) {
            graph.blocks[entry].exit.map_targets(|to| if to == header { guard } else { to });
        }
        let last =
            loops.latches(id).map(|latch| graph.blocks[latch].rank).max().unwrap_or_default();
        graph.blocks[header].rank = last + 1;
    }
}

fn tests_at_top(graph: &Graph, loops: &Loops, id: LoopId) -> bool {
    let leaves = |block: BlockId| match graph.blocks[block].exit {
        Exit::Branch { yes, no, .. } => loops.contains(id, yes) != loops.contains(id, no),
        _ => false,
    };
    let header = loops.all[id].header;
    let is_tested_at_bottom = loops.latches(id).all(leaves);
    graph.blocks[header].is_copyable(LONGEST_TEST) && leaves(header) && !is_tested_at_bottom
}
