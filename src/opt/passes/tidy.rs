//! Sends jumps past empty blocks, joins blocks that follow each other, and drops unreachable ones.
//! It runs after every pass, and leaves the blocks in the order of their ranks.

use crate::opt::graph::{Block, BlockId, ENTRY, Exit, Graph};

/// Ranks are this far apart, so that a pass can put a block before or after another.
const RANK_STEP: u64 = 1 << 24;

pub fn tidy(graph: &mut Graph) {
    if graph.is_straight() {
        return;
    }
    skip_empty_blocks(graph);
    let mut arrivals = arrivals(graph);
    join_chains(graph, &mut arrivals);

    let is_in_order = graph.blocks.is_sorted_by_key(|block| block.rank);
    if !is_in_order || arrivals.contains(&0) {
        renumber(graph, &arrivals);
    }
    graph.blocks.iter_mut().zip(1..).for_each(|(block, place)| block.rank = place * RANK_STEP);
}

fn renumber(graph: &mut Graph, arrivals: &[u32]) {
    let mut order: Vec<BlockId> = (0..graph.blocks.len()).filter(|&id| arrivals[id] > 0).collect();
    order[1..].sort_by_key(|&id| graph.blocks[id].rank);
    let mut new_ids = vec![ENTRY; graph.blocks.len()];
    order.iter().enumerate().for_each(|(new, &old)| new_ids[old] = new);
    let blocks = order.iter().map(|&old| {
        let old = &mut graph.blocks[old];
        old.exit.map_targets(|target| new_ids[target]);
        Block { code: std::mem::take(&mut old.code), ..*old }
    });
    graph.blocks = blocks.collect();
}

fn skip_empty_blocks(graph: &mut Graph) {
    let passes_on = |block: &Block| match block.exit {
        Exit::Goto(next) if block.code.is_empty() => Some(next as u32),
        _ => None,
    };
    // By block: where a jump to it goes on to. In a cycle of empty blocks, one of them is the end.
    let mut onward: Vec<Option<u32>> = graph.blocks.iter().map(passes_on).collect();
    let mut path = Vec::new();
    // Going backwards, a test that turns out to be idle is skipped by those before it.
    for id in (0..graph.blocks.len()).rev() {
        let mut exit = graph.blocks[id].exit;
        exit.map_targets(|mut target| {
            while let Some(next) = onward[target].take() {
                path.push(std::mem::replace(&mut target, next as usize));
            }
            path.drain(..)
                .for_each(|passed| onward[passed] = (passed != target).then_some(target as u32));
            target
        });
        let block = &mut graph.blocks[id];
        block.exit = exit;
        if matches!(exit, Exit::Branch { yes, no, .. } if yes == no && block.tag.proofs.is_safe) {
            block.exit = exit.targets().next().map_or(exit, Exit::Goto);
            onward[id] = passes_on(block);
        }
    }
}

/// By block: how many edges lead to it from reachable blocks. The entry has one.
fn arrivals(graph: &Graph) -> Vec<u32> {
    let mut arrivals = vec![0; graph.blocks.len()];
    let (mut waiting, successors) = (vec![ENTRY], graph.successors());
    while let Some(id) = waiting.pop() {
        arrivals[id] += 1;
        if arrivals[id] == 1 {
            waiting.extend(successors.get(id));
        }
    }
    arrivals
}

/// Each chain is joined from its head, so no instruction moves twice.
fn join_chains(graph: &mut Graph, arrivals: &mut [u32]) {
    let mut is_link = vec![false; graph.blocks.len()];
    for (block, _) in graph.blocks.iter().zip(&*arrivals).filter(|(_, count)| **count > 0) {
        if let Exit::Goto(next) = block.exit {
            is_link[next] = arrivals[next] == 1;
        }
    }
    for head in (0..graph.blocks.len()).filter(|&id| !is_link[id]) {
        while let Exit::Goto(next) = graph.blocks[head].exit
            && arrivals[head] > 0
            && is_link[next]
        {
            let code = std::mem::take(&mut graph.blocks[next].code);
            let (exit, tag) = (graph.blocks[next].exit, graph.blocks[next].tag);
            let block = &mut graph.blocks[head];
            block.code.extend(code);
            (block.exit, block.tag, arrivals[next]) = (exit, tag, 0);
        }
    }
}
