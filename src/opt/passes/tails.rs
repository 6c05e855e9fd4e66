//! Replaces a jump to a short return, or to the short end of a loop, by a copy of that.

use crate::ir::Op;
use crate::opt::Context;
use crate::opt::analysis::loops::Loops;
use crate::opt::graph::{Exit, Graph};

const LONGEST_RETURN: usize = 3;
const LONGEST_LATCH: usize = 3;

/// A result that is assigned on several paths can then be returned straight away on each.
pub fn copy_returns(graph: &mut Graph, _: &mut Context) {
    copy_tails(graph, |graph, _, target| {
        let block = &graph.blocks[target];
        matches!(block.exit, Exit::Leave(Op::Return(_) | Op::Halt))
            && block.is_copyable(LONGEST_RETURN)
    });
}

/// The first arm of an `if` at the end of a loop then needs no jump over the second.
pub fn copy_latches(graph: &mut Graph, _: &mut Context) {
    let loops = Loops::of(graph);
    copy_tails(graph, |graph, from, target| {
        let block = &graph.blocks[target];
        let goes_back = |to| loops.position[to] <= loops.position[target];
        target != from + 1
            && loops.position[from] < loops.position[target]
            && loops.headed_by(target).is_none()
            && block.is_copyable(LONGEST_LATCH)
            && block.exit.targets().any(goes_back)
    });
}

fn copy_tails(graph: &mut Graph, is_wanted: impl Fn(&Graph, usize, usize) -> bool) {
    for id in (0..graph.blocks.len()).rev() {
        if let Exit::Goto(target) = graph.blocks[id].exit
            && is_wanted(graph, id, target)
        {
            let tail = graph.blocks[target].clone();
            let block = &mut graph.blocks[id];
            block.code.extend(tail.code);
            (block.exit, block.tag) = (tail.exit, tail.tag);
        }
    }
}
