//! Gives a path its own copy of the way to a test whose outcome it has just settled.
//!
//! After `found = 1`, the copy of `if found` is a plain jump once constants have been propagated.
//! This is also what turns the value of `a and b` back into jumps.

use crate::ir::{Addr, Op, Operands};
use crate::opt::Context;
use crate::opt::analysis::loops::Loops;
use crate::opt::graph::{Block, BlockId, Exit, Graph};

/// The most blocks, and the most instructions, that are copied for one path.
const MAX_BLOCKS: usize = 3;
const MAX_STEPS: usize = 6;
/// How many of a block's last assignments are tried.
const MAX_TRIED: usize = 4;

struct Search<'a> {
    graph: &'a Graph,
    loops: &'a Loops,
    operands: &'a Operands,
    name: Addr,
}

pub fn thread_jumps(graph: &mut Graph, context: &mut Context) {
    let (loops, operands) = (&Loops::of(graph), &context.program.operands);
    let paths: Vec<(BlockId, Vec<Block>, Vec<BlockId>)> = (0..graph.blocks.len())
        .filter_map(|id| {
            let path = path_from(graph, loops, operands, id)?;
            Some((id, path.iter().map(|&block| graph.blocks[block].clone()).collect(), path))
        })
        .collect();
    for (start, copies, originals) in paths {
        let (mut last, rank) = (start, graph.blocks[start].rank);
        for (copy, original) in copies.into_iter().zip(originals) {
            let copy = graph.add(Block { rank, ..copy });
            graph.blocks[last].exit.map_targets(|to| if to == original { copy } else { to });
            last = copy;
        }
    }
}

/// The blocks to copy after this one, if there are any.
fn path_from(
    graph: &Graph,
    loops: &Loops,
    operands: &Operands,
    id: BlockId,
) -> Option<Vec<BlockId>> {
    let block = &graph.blocks[id];
    let Exit::Goto(next) = block.exit else { return None };
    let last = &block.code[block.code.len().saturating_sub(MAX_TRIED)..];
    last.iter().enumerate().rev().find_map(|(index, step)| {
        let (name, later) = (step.op.output()?, &last[index + 1..]);
        let search = Search { graph, loops, operands, name };
        match step.op {
            _ if later.iter().any(|step| step.op.output() == Some(name)) => None,
            Op::Copy { from, .. } if !operands.is_name(from) => {
                search.path(next, MAX_BLOCKS, MAX_STEPS)
            }
            // What is not a constant gains only by standing right before its test.
            _ if later.is_empty() => search.path(next, 1, 0),
            _ => None,
        }
    })
}

impl Search<'_> {
    /// From that block to one that compares the name with a constant.
    fn path(&self, id: BlockId, blocks: usize, steps: usize) -> Option<Vec<BlockId>> {
        let block = &self.graph.blocks[id];
        // A copy of a header would be a second way into its loop.
        if blocks == 0
            || self.loops.headed_by(id).is_some()
            || !block.is_copyable(steps)
            || block.code.iter().any(|step| step.op.output() == Some(self.name))
        {
            return None;
        }
        if let Exit::Branch { test, .. } = block.exit
            && test.left == self.name
            && !self.operands.is_name(test.right)
        {
            return Some(vec![id]);
        }
        let mut targets = block.exit.targets();
        let mut rest =
            targets.find_map(|next| self.path(next, blocks - 1, steps - block.code.len()))?;
        rest.insert(0, id);
        Some(rest)
    }
}
