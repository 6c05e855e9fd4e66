//! The order in which to visit blocks, and the loops that they form.
//!
//! Loops are found from the inside out with a union-find, as Tarjan tests for reducibility.

use std::ops::Range;

use crate::opt::graph::{BlockId, ENTRY, Graph};
use crate::opt::lists::Lists;

pub type LoopId = usize;

/// The whole function stands as a loop that runs once.
pub const OUTSIDE: LoopId = 0;

pub struct Loops {
    /// The reachable blocks in reverse postorder: only an edge to a header leads back in it.
    pub order: Vec<BlockId>,
    /// By block: its index in `order`.
    pub position: Vec<usize>,
    /// By block: the innermost loop that it is in.
    pub innermost: Vec<LoopId>,
    /// Each is followed by the loops inside it.
    pub all: Vec<Loop>,
    pub predecessors: Lists,
}

#[derive(Clone, Default)]
pub struct Loop {
    pub header: BlockId,
    pub parent: LoopId,
    /// Itself, and the loops inside it.
    pub nest: Range<LoopId>,
    pub depth: usize,
    /// It or a loop inside it has a second way in, so some of its blocks may have been missed.
    pub is_irreducible: bool,
}

const NONE: usize = usize::MAX;

/// A depth-first search.
struct Search {
    preorder: Vec<BlockId>,
    postorder: Vec<BlockId>,
    /// By block: the stretch of the preorder that it and its descendants take.
    descendants: Vec<Range<usize>>,
}

impl Search {
    fn of(graph: &Graph, successors: &Lists) -> Search {
        let mut descendants = vec![NONE..NONE; graph.blocks.len()];
        let [mut preorder, mut postorder, mut path] =
            [(); 3].map(|()| Vec::with_capacity(graph.blocks.len()));
        preorder.push(ENTRY);
        path.push(ENTRY);
        descendants[ENTRY].start = 0;
        while let Some(&block) = path.last() {
            // Taking the later target first keeps the reverse postorder close to the text.
            let targets = successors.get(block);
            match targets.filter(|&target| descendants[target].start == NONE).max() {
                Some(target) => {
                    descendants[target].start = preorder.len();
                    preorder.push(target);
                    path.push(target);
                }
                None => {
                    descendants[block].end = preorder.len();
                    postorder.extend(path.pop());
                }
            }
        }
        Search { preorder, postorder, descendants }
    }

    fn is_under(&self, block: BlockId, ancestor: BlockId) -> bool {
        self.descendants[ancestor].contains(&self.descendants[block].start)
    }
}

/// By block, with each loop known by its header.
#[derive(Clone, Copy)]
struct Nesting {
    /// The header of the innermost loop around it, not counting its own.
    around: BlockId,
    /// How many loops its own holds, with itself. Zero if it is no header.
    loops: usize,
    is_irreducible: bool,
}

fn nestings(search: &Search, predecessors: &Lists) -> Vec<Nesting> {
    let count = search.descendants.len();
    let mut nestings = vec![Nesting { around: NONE, loops: 0, is_irreducible: false }; count];
    let mut outermost: Vec<BlockId> = (0..count).collect();
    let mut waiting = Vec::new();
    for &header in search.preorder.iter().rev() {
        waiting.extend(predecessors.get(header).filter(|&latch| search.is_under(latch, header)));
        nestings[header].loops = usize::from(!waiting.is_empty());
        while let Some(mut block) = waiting.pop() {
            while outermost[block] != block {
                outermost[block] = outermost[outermost[block]];
                block = outermost[block];
            }
            if !search.is_under(block, header) {
                nestings[header].is_irreducible |= search.descendants[block].start != NONE;
            } else if block != header {
                (outermost[block], nestings[block].around) = (header, header);
                nestings[header].loops += nestings[block].loops;
                nestings[header].is_irreducible |= nestings[block].is_irreducible;
                waiting.extend(predecessors.get(block));
            }
        }
    }
    nestings
}

impl Loops {
    pub fn of(graph: &Graph) -> Loops {
        let successors = graph.successors();
        let (search, predecessors) = (Search::of(graph, &successors), successors.reversed());
        let nestings = nestings(&search, &predecessors);
        let count = 1 + nestings.iter().filter(|nesting| nesting.loops > 0).count();
        let mut all = vec![Loop { nest: 0..count, ..Loop::default() }; count];
        let mut innermost = vec![OUTSIDE; graph.blocks.len()];
        // By loop: the id for the next loop directly inside it.
        let mut next_id: Vec<LoopId> = (1..=count).collect();
        for &block in &search.preorder {
            let Nesting { around, loops, is_irreducible } = nestings[block];
            let parent = innermost.get(around).copied().unwrap_or(OUTSIDE);
            innermost[block] = parent;
            if loops > 0 {
                let (id, depth) = (next_id[parent], all[parent].depth + 1);
                next_id[parent] += loops;
                innermost[block] = id;
                all[id] =
                    Loop { header: block, parent, nest: id..id + loops, depth, is_irreducible };
                all[OUTSIDE].is_irreducible |= is_irreducible;
            }
        }
        let order: Vec<BlockId> = search.postorder.into_iter().rev().collect();
        let mut position = vec![NONE; graph.blocks.len()];
        order.iter().enumerate().for_each(|(index, &block)| position[block] = index);
        Loops { order, position, innermost, all, predecessors }
    }

    /// The loop that starts at this block, if one does.
    pub fn headed_by(&self, block: BlockId) -> Option<LoopId> {
        let id = *self.innermost.get(block)?;
        (id != OUTSIDE && self.all[id].header == block).then_some(id)
    }

    pub fn contains(&self, id: LoopId, block: BlockId) -> bool {
        self.innermost.get(block).is_some_and(|inner| self.all[id].nest.contains(inner))
    }

    /// The blocks that jump back to its header.
    pub fn latches(&self, id: LoopId) -> impl Iterator<Item = BlockId> {
        self.predecessors.get(self.all[id].header).filter(move |&block| self.contains(id, block))
    }

    /// The blocks that jump to its header from outside.
    pub fn entries(&self, id: LoopId) -> impl Iterator<Item = BlockId> {
        self.predecessors.get(self.all[id].header).filter(move |&block| !self.contains(id, block))
    }

    /// The loops that have one way in.
    pub fn natural(&self) -> impl Iterator<Item = LoopId> {
        (1..self.all.len()).filter(|&id| !self.all[id].is_irreducible)
    }

    pub fn depth(&self, block: BlockId) -> usize {
        self.all[self.innermost[block]].depth
    }

    /// Whether the block can run twice in one call.
    pub fn may_repeat(&self, block: BlockId) -> bool {
        self.innermost[block] != OUTSIDE || self.all[OUTSIDE].is_irreducible
    }
}
