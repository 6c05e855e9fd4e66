//! Turns a loop that tests at its top into a test that guards a loop that tests at its bottom.
//! That saves a jump in each round, and gives invariant code a place that is reached only if the body is.

use crate::ir::Operands;
use crate::opt::Context;
use crate::opt::analysis::loops::{LoopId, Loops};
use crate::opt::graph::{BlockId, Exit, Graph};

const LONGEST_TEST: usize = 16;

pub fn invert_loops(graph: &mut Graph, context: &mut Context) {
    let loops = Loops::of(graph);
    let chosen = loops.natural().filter(|&id| tests_at_top(graph, &loops, id));
    let chosen: Vec<(LoopId, Option<BlockId>)> =
        chosen.map(|id| (id, flag_test(graph, &loops, id, &context.program.operands))).collect();
    // Inner and later loops go first, so that a test is copied with its edges to their guards in place.
    for (id, second) in chosen.into_iter().rev() {
        let header = loops.all[id].header;
        let last =
            loops.latches(id).map(|latch| graph.blocks[latch].rank).max().unwrap_or_default();
        let mut entries: Vec<BlockId> = loops.entries(id).collect();
        for (test, rank) in [header].into_iter().chain(second).zip(last + 1..) {
            let guard = graph.add(graph.blocks[test].clone());
            for entry in std::mem::replace(&mut entries, vec![guard]) {
                graph.blocks[entry].exit.map_targets(|to| if to == test { guard } else { to });
            }
            graph.blocks[test].rank = rank;
        }
    }
}

/// For a block that tests whether to leave the loop, where it goes on otherwise.
fn staying(graph: &Graph, loops: &Loops, id: LoopId, block: BlockId) -> Option<BlockId> {
    let Exit::Branch { yes, no, .. } = graph.blocks[block].exit else { return None };
    let stays = loops.contains(id, yes);
    (stays != loops.contains(id, no)).then_some(if stays { yes } else { no })
}

fn tests_at_top(graph: &Graph, loops: &Loops, id: LoopId) -> bool {
    let (header, leaves) =
        (loops.all[id].header, |block| staying(graph, loops, id, block).is_some());
    graph.blocks[header].is_copyable(LONGEST_TEST)
        && leaves(header)
        && !loops.latches(id).all(leaves)
}

/// The second test of `while i < n and not found`. At the bottom too, it is open to jump threading.
fn flag_test(graph: &Graph, loops: &Loops, id: LoopId, operands: &Operands) -> Option<BlockId> {
    let second = staying(graph, loops, id, loops.all[id].header)?;
    let block = &graph.blocks[second];
    let is_flag = matches!(block.exit, Exit::Branch { test, .. } if test.is_for_zero(operands));
    let is_alone = block.code.is_empty() && loops.predecessors.get(second).len() == 1;
    (is_flag && is_alone && staying(graph, loops, id, second).is_some()).then_some(second)
}
