//! A function as basic blocks. This is the form that the passes work on.
//!
//! A block holds no label and no jump but its exit. The `param`s of a call stand right before it.
//! A scalar is set to zero by a copy, so `Declare` is left only to clear an array or a record again.

use crate::ir::notes::Proofs;
use crate::ir::operator::Binary;
use crate::ir::{Addr, Op, Operands};

pub type BlockId = usize;

/// No jump leads to it.
pub const ENTRY: BlockId = 0;

pub struct Graph {
    pub blocks: Vec<Block>,
    pub parameters: Vec<Addr>,
    /// The others, in the order of their declarations. All start as zero.
    pub variables: Vec<(Addr, Tag)>,
    /// For what stands for the function as a whole.
    pub tag: Tag,
}

#[derive(Clone)]
pub struct Block {
    pub code: Vec<Step>,
    pub exit: Exit,
    /// That of its exit.
    pub tag: Tag,
    /// Blocks are written in the order of their ranks, and then of their ids.
    pub rank: u64,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub op: Op,
    pub tag: Tag,
}

#[derive(Clone, Copy, Default)]
pub struct Tag {
    pub line: u32,
    /// An index into the program's origins.
    pub origin: u32,
    pub proofs: Proofs,
}

#[derive(Clone, Copy)]
pub enum Exit {
    Goto(BlockId),
    Branch {
        test: Test,
        yes: BlockId,
        no: BlockId,
    },
    /// A `Return`, an `Error` or a `Halt`.
    Leave(Op),
}

/// A comparison. `if x` is `x != 0`.
#[derive(Clone, Copy)]
pub struct Test {
    pub operator: Binary,
    pub left: Addr,
    pub right: Addr,
}

impl Tag {
    /// For a new instruction in the same place, which cannot fail.
    pub fn safe(self) -> Tag {
        Tag { proofs: Proofs::SAFE, ..self }
    }
}

impl Step {
    pub fn copy(to: Addr, from: Addr, tag: Tag) -> Step {
        Step { op: Op::Copy { to, from }, tag: tag.safe() }
    }

    /// Whether all that it does is give a value to its output.
    #[inline]
    pub fn only_computes(&self) -> bool {
        self.op.output().is_some() && !matches!(self.op, Op::Call { .. } | Op::Read(_))
    }

    /// Whether the program's user can tell when it runs, by an error or otherwise.
    pub fn is_observable(&self) -> bool {
        !self.tag.proofs.is_safe || matches!(self.op, Op::Print(_) | Op::PrintChar(_))
    }
}

impl Test {
    pub fn as_op(self, to: Addr) -> Op {
        Op::Binary { to, operator: self.operator, left: self.left, right: self.right }
    }

    /// Whether it only asks if `left` is zero.
    pub fn is_for_zero(self, operands: &Operands) -> bool {
        self.operator.is_equality() && operands.is_zero(self.right)
    }
}

impl Exit {
    #[inline]
    pub fn targets(&self) -> impl Iterator<Item = BlockId> + use<> {
        let targets = match *self {
            Exit::Goto(target) => [Some(target), None],
            Exit::Branch { yes, no, .. } => [Some(yes), Some(no)],
            Exit::Leave(_) => [None, None],
        };
        targets.into_iter().flatten()
    }

    pub fn map_targets(&mut self, mut change: impl FnMut(BlockId) -> BlockId) {
        match self {
            Exit::Goto(target) => *target = change(*target),
            Exit::Branch { yes, no, .. } => (*yes, *no) = (change(*yes), change(*no)),
            Exit::Leave(_) => {}
        }
    }

    #[inline]
    pub fn inputs(&self, mut visit: impl FnMut(Addr)) {
        match *self {
            Exit::Branch { test, .. } => [test.left, test.right].into_iter().for_each(visit),
            Exit::Leave(Op::Return(Some(value))) => visit(value),
            _ => {}
        }
    }

    pub fn map_inputs(&mut self, mut change: impl FnMut(Addr) -> Addr) {
        match self {
            Exit::Branch { test, .. } => {
                (test.left, test.right) = (change(test.left), change(test.right))
            }
            Exit::Leave(Op::Return(Some(value))) => *value = change(*value),
            _ => {}
        }
    }
}

impl Block {
    pub fn jump_to(target: BlockId, tag: Tag, rank: u64) -> Block {
        Block { code: Vec::new(), exit: Exit::Goto(target), tag: tag.safe(), rank }
    }

    /// Whether it has at most that many instructions, and can stand twice in its function.
    pub fn is_copyable(&self, limit: usize) -> bool {
        self.code.len() <= limit && self.code.iter().all(|step| step.op.declared().is_none())
    }

    pub fn ends_in_error(&self) -> bool {
        matches!(self.exit, Exit::Leave(Op::Error(_)))
    }
}

impl Graph {
    pub fn add(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.walk().flat_map(|(_, block)| &block.code)
    }

    /// The blocks in order, for a pass over their code.
    pub fn walk(&self) -> impl Iterator<Item = (BlockId, &Block)> {
        self.blocks.iter().enumerate().inspect(|&(id, _)| self.read_ahead(id))
    }

    /// To be called for each block in turn. The code of a long function is not in the cache, and
    /// fetching that of many blocks at once takes about as long as fetching that of one.
    #[inline]
    pub fn read_ahead(&self, id: BlockId) {
        const STRETCH: usize = 128;
        if id.is_multiple_of(STRETCH) && self.blocks.len() > 16 * STRETCH {
            let ahead = self.blocks[id..].iter().take(STRETCH);
            let lines =
                ahead.flat_map(|block| block.code.iter().step_by(2).chain(block.code.last()));
            std::hint::black_box(lines.fold(0, |all, step| all | step.tag.line));
        }
    }

    /// About how many instructions it has.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.code.len() + 1).sum()
    }

    /// Whether it has no jumps.
    pub fn is_straight(&self) -> bool {
        matches!(self.blocks[..], [Block { exit: Exit::Leave(_), .. }])
    }

    /// For a search, which runs faster over these than over the blocks.
    pub fn successors(&self) -> Lists {
        let mut lists = Lists {
            starts: Vec::with_capacity(self.blocks.len() + 1),
            items: Vec::with_capacity(2 * self.blocks.len()),
        };
        lists.starts.push(0);
        for block in &self.blocks {
            block.exit.targets().for_each(|target| lists.items.push(target as u32));
            lists.starts.push(lists.items.len() as u32);
        }
        lists
    }

    pub fn predecessors(&self) -> Lists {
        let mut edges = Vec::with_capacity(2 * self.blocks.len());
        for (block, id) in self.blocks.iter().zip(0..) {
            block.exit.targets().for_each(|target| edges.push((target as u32, id)));
        }
        Lists::of_pairs(self.blocks.len(), &edges)
    }
}

/// A list of numbers for each key, all in one vector.
pub struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// Each pair is a key and an item.
    pub fn of_pairs(keys: usize, pairs: &[(u32, u32)]) -> Lists {
        let mut starts = vec![0; keys + 2];
        pairs.iter().for_each(|&(key, _)| starts[key as usize + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut items = vec![0; total as usize];
        for &(key, item) in pairs {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Lists { starts, items }
    }

    #[inline]
    pub fn slice(&self, key: usize) -> &[u32] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }

    #[inline]
    pub fn get(&self, key: usize) -> impl ExactSizeIterator<Item = usize> {
        self.slice(key).iter().map(|&item| item as usize)
    }
}
