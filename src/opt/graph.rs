//! A function as basic blocks. This is the form that the passes work on.
//!
//! A block holds no label and no jump but its exit. The `param`s of a call stand right before it.
//! A scalar is set to zero by a copy, so `Declare` is left only to clear an array or a record again.

use super::lists::Lists;
use crate::ir::notes::Proofs;
use crate::ir::operator::Binary;
use crate::ir::{Addr, Op, Operands};

pub type BlockId = usize;

/// No jump leads to it.
pub const ENTRY: BlockId = 0;

#[derive(Clone)]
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
        self.op.output().is_some() && !matches!(self.op, Op::Call { .. } | Op::Read { .. })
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
    /// That of the block with this id in a tidy graph. There is room for others before and after it.
    pub fn rank_at(id: BlockId) -> u64 {
        (id as u64 + 1) << 24
    }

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
        self.blocks.iter().flat_map(|block| &block.code)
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
        let mut lists = Lists::with_capacity(self.blocks.len(), 2 * self.blocks.len());
        self.blocks.iter().for_each(|block| lists.push(block.exit.targets()));
        lists
    }
}
