//! Sends jumps past empty blocks, joins blocks that follow each other, and drops unreachable ones.
//! It runs after every pass, and leaves the blocks in the order of their ranks.
//!
//! Mostly there is little to do, so it reads each block once, and then works on small sketches.

use std::mem::{replace, take};

use crate::opt::graph::{Block, BlockId, ENTRY, Exit, Graph};

#[derive(Clone, Copy)]
struct Sketch {
    exit: Jump,
    is_empty: bool,
    /// It has the rank of its place.
    is_in_place: bool,
}

#[derive(Clone, Copy)]
enum Jump {
    Goto(u32),
    Branch(u32, u32),
    Leave,
}

impl Sketch {
    fn passes_on(&self) -> Option<u32> {
        match self.exit {
            Jump::Goto(next) if self.is_empty => Some(next),
            _ => None,
        }
    }
}

impl From<&Exit> for Jump {
    fn from(exit: &Exit) -> Jump {
        match *exit {
            Exit::Goto(next) => Jump::Goto(next as u32),
            Exit::Branch { yes, no, .. } => Jump::Branch(yes as u32, no as u32),
            Exit::Leave(_) => Jump::Leave,
        }
    }
}

pub fn tidy(graph: &mut Graph) {
    if graph.is_straight() {
        return;
    }
    let sketch = |(id, block): (BlockId, &Block)| Sketch {
        exit: Jump::from(&block.exit),
        is_empty: block.code.is_empty(),
        is_in_place: block.rank == Block::rank_at(id),
    };
    let mut sketches: Vec<Sketch> = graph.blocks.iter().enumerate().map(sketch).collect();
    skip_empty_blocks(graph, &mut sketches);
    let mut arrivals = arrivals(&sketches);
    join_chains(graph, &mut sketches, &mut arrivals);
    if arrivals.contains(&0) || !sketches.iter().all(|sketch| sketch.is_in_place) {
        renumber(graph, &sketches, &arrivals);
    }
}

/// The blocks that are in place keep their order, so only the others are taken out and merged in.
fn renumber(graph: &mut Graph, sketches: &[Sketch], arrivals: &[u32]) {
    let blocks = &mut graph.blocks;
    let (mut staying, mut moving) = (Vec::with_capacity(blocks.len()), Vec::new());
    for id in (0..blocks.len()).filter(|&id| arrivals[id] > 0) {
        if sketches[id].is_in_place || id == ENTRY {
            staying.push(id);
        } else {
            moving.push((lift(&mut blocks[id]), id));
        }
    }
    moving.sort_by_key(|(block, _)| block.rank);

    let mut new_ids = vec![0; blocks.len()];
    let mut early = moving.iter().peekable();
    let mut count = 1u32;
    let mut number = |id: BlockId| (new_ids[id], count) = (count, count + 1);
    for &id in &staying[1..] {
        let is_before =
            |(block, own): &&(Block, BlockId)| (block.rank, *own) < (Block::rank_at(id), id);
        while let Some(&(_, own)) = early.next_if(is_before) {
            number(own);
        }
        number(id);
    }
    early.for_each(|&(_, own)| number(own));

    let put = |blocks: &mut [Block], mut block: Block, id: BlockId| {
        block.exit.map_targets(|target| new_ids[target] as BlockId);
        let place = new_ids[id] as BlockId;
        blocks[place] = Block { rank: Block::rank_at(place), ..block };
    };
    // In this order, no block lands on one that has yet to leave.
    let rises = |id: &&BlockId| new_ids[**id] as BlockId > **id;
    for &id in staying.iter().filter(|id| !rises(id)).chain(staying.iter().rev().filter(rises)) {
        let block = lift(&mut blocks[id]);
        put(blocks, block, id);
    }
    moving.into_iter().for_each(|(block, id)| put(blocks, block, id));
    blocks.truncate(count as usize);
}

/// Leaves it without its code.
fn lift(block: &mut Block) -> Block {
    Block { code: take(&mut block.code), ..*block }
}

fn skip_empty_blocks(graph: &mut Graph, sketches: &mut [Sketch]) {
    // By block: where a jump to it goes on to. In a cycle of empty blocks, one of them is the end.
    let mut onward: Vec<Option<u32>> = sketches.iter().map(Sketch::passes_on).collect();
    let mut path = Vec::new();
    // Going backwards, a test that turns out to be idle is skipped by those before it.
    for (id, sketch) in sketches.iter_mut().enumerate().rev() {
        let skips = |target: u32| onward[target as usize].is_some();
        let has_work = match sketch.exit {
            Jump::Goto(next) => skips(next),
            Jump::Branch(yes, no) => yes == no || skips(yes) || skips(no),
            Jump::Leave => false,
        };
        if !has_work {
            continue;
        }
        let block = &mut graph.blocks[id];
        block.exit.map_targets(|mut target| {
            while let Some(next) = onward[target].take() {
                path.push(replace(&mut target, next as usize));
            }
            path.drain(..)
                .for_each(|passed| onward[passed] = (passed != target).then_some(target as u32));
            target
        });
        if let Exit::Branch { yes, no, .. } = block.exit
            && yes == no
            && block.tag.proofs.is_safe
        {
            block.exit = Exit::Goto(yes);
            onward[id] = sketch.is_empty.then_some(yes as u32);
        }
        sketch.exit = Jump::from(&block.exit);
    }
}

/// By block: how many edges lead to it from reachable blocks. The entry has one.
fn arrivals(sketches: &[Sketch]) -> Vec<u32> {
    let (mut arrivals, mut waiting) = (vec![0; sketches.len()], vec![ENTRY as u32]);
    while let Some(id) = waiting.pop() {
        arrivals[id as usize] += 1;
        match sketches[id as usize].exit {
            _ if arrivals[id as usize] > 1 => {}
            Jump::Goto(next) => waiting.push(next),
            Jump::Branch(yes, no) => waiting.extend([yes, no]),
            Jump::Leave => {}
        }
    }
    arrivals
}

/// Each chain is joined from its head, so no instruction moves twice.
fn join_chains(graph: &mut Graph, sketches: &mut [Sketch], arrivals: &mut [u32]) {
    let mut is_link = vec![false; sketches.len()];
    for (sketch, _) in sketches.iter().zip(&*arrivals).filter(|(_, count)| **count > 0) {
        if let Jump::Goto(next) = sketch.exit {
            is_link[next as usize] = arrivals[next as usize] == 1;
        }
    }
    for head in (0..sketches.len()).filter(|&id| !is_link[id]) {
        while let Jump::Goto(next) = sketches[head].exit
            && let next = next as BlockId
            && arrivals[head] > 0
            && is_link[next]
        {
            let code = take(&mut graph.blocks[next].code);
            let (exit, tag) = (graph.blocks[next].exit, graph.blocks[next].tag);
            let block = &mut graph.blocks[head];
            block.code.extend(code);
            (block.exit, block.tag, arrivals[next]) = (exit, tag, 0);
            sketches[head].exit = sketches[next].exit;
        }
    }
}
