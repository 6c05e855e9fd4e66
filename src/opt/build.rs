//! Cuts a function's instructions into basic blocks.

use rustc_hash::FxHashMap;

use super::graph::{Block, BlockId, Exit, Graph, Step, Tag, Test};
use crate::ir::notes::Proofs;
use crate::ir::operator::Binary;
use crate::ir::types::Type;
use crate::ir::{Addr, AddrList, FunctionId, Instruction, Label, Op, Program, TOP_LEVEL};

struct Builder<'a> {
    program: &'a mut Program,
    id: FunctionId,
    graph: Graph,
    code: Vec<Step>,
    /// By label.
    blocks: &'a [u32],
    /// The `param`s that no call has taken yet.
    waiting: Vec<Step>,
    /// How many of those have been copied, because something else came before their call.
    held: usize,
    /// By position and type. Two paths to one call must hold its argument in the same temporary.
    holders: FxHashMap<(usize, Type), Addr>,
}

/// The origins of the instructions are numbered from `first_origin` on. `needs_clearing` says which
/// declarations can find their variable not zero. `blocks` is by label, and serves all functions in turn.
pub fn graph(
    program: &mut Program,
    id: FunctionId,
    body: &[Instruction],
    first_origin: u32,
    needs_clearing: &[bool],
    blocks: &mut [u32],
) -> Graph {
    let count = find_blocks(body, blocks);
    let tag_at =
        |index: usize| Tag { origin: first_origin + index as u32, proofs: Proofs::default() };
    let mut builder = Builder {
        program,
        id,
        graph: Graph {
            blocks: Vec::with_capacity(count + count / 4),
            parameters: Vec::new(),
            variables: Vec::new(),
            tag: tag_at(0),
        },
        code: Vec::new(),
        blocks,
        waiting: Vec::new(),
        held: 0,
        holders: FxHashMap::default(),
    };
    for (index, instruction) in body.iter().enumerate() {
        builder.add(instruction.op, tag_at(index), needs_clearing[index]);
    }
    builder.add(Op::Return(None), tag_at(body.len().saturating_sub(1)), false);
    builder.graph
}

/// Notes the block that each label starts, and gives the number of blocks.
fn find_blocks(body: &[Instruction], blocks: &mut [u32]) -> usize {
    let mut count = 1;
    for Instruction { op, .. } in body {
        if let Op::Label(label) = op {
            blocks[label.0 as usize] = count;
        }
        count +=
            u32::from(matches!(op, Op::Label(_)) || op.target().is_some() || !op.falls_through());
    }
    count as usize
}

impl Builder<'_> {
    fn add(&mut self, op: Op, tag: Tag, needs_clearing: bool) {
        match op {
            Op::Param(_) => return self.waiting.push(Step { op, tag: tag.safe() }),
            Op::Call { count, .. } => {
                let first = self.waiting.len() - count as usize;
                self.hold_arguments(first);
                self.code.extend(self.waiting.drain(first..));
                self.held = first;
            }
            _ => self.hold_arguments(self.waiting.len()),
        }
        let next = self.graph.blocks.len() + 1;
        let block = |label: Label| self.blocks[label.0 as usize] as BlockId;
        let exit = match op {
            Op::Define { .. } => return,
            Op::FromParams(parameter) => return self.graph.parameters.push(parameter),
            Op::Declare { variable, sizes } => {
                return self.declare(variable, sizes, tag, needs_clearing);
            }
            Op::Label(_) => Exit::Goto(next),
            Op::Goto(target) => Exit::Goto(block(target)),
            Op::If { test: left, when, target } => {
                let operands = &mut self.program.operands;
                let right = operands.zero(operands.ty(left).stored());
                let operator = if when { Binary::NotEqual } else { Binary::Equal };
                let test = Test { operator, left, right };
                Exit::Branch { test, yes: block(target), no: next }
            }
            Op::IfCompare { operator, left, right, target } => {
                let test = Test { operator, left, right };
                Exit::Branch { test, yes: block(target), no: next }
            }
            Op::Return(_) if self.id == TOP_LEVEL => Exit::Leave(Op::Halt),
            Op::Return(_) | Op::Error(_) | Op::Halt => Exit::Leave(op),
            Op::Copy { to, from } => return self.code.push(Step::copy(to, from, tag)),
            _ => return self.code.push(Step { op, tag }),
        };
        // A copy has no spare capacity.
        let code = Vec::from(self.code.as_slice());
        self.code.clear();
        self.graph.add(Block { code, exit, tag, rank: Block::rank_at(next - 1) });
    }

    fn declare(&mut self, variable: Addr, sizes: AddrList, tag: Tag, needs_clearing: bool) {
        let operands = &mut self.program.operands;
        let ty = operands.ty(variable);
        self.graph.variables.push((variable, tag.safe()));
        if !operands.list(sizes).is_empty() {
            self.code.push(Step { op: Op::NewArray { to: variable, element: ty, sizes }, tag });
        } else if ty.is_scalar() {
            self.code.push(Step::copy(variable, operands.zero(ty), tag));
        } else if needs_clearing {
            self.code.push(Step { op: Op::Declare { variable, sizes }, tag: tag.safe() });
        }
    }

    /// A `param` takes its value at once, so the first `count` that wait are given copies to pass.
    fn hold_arguments(&mut self, count: usize) {
        for position in self.held..count {
            let Step { op: Op::Param(argument), tag } = self.waiting[position] else { continue };
            let ty = match self.program.operands.ty(argument) {
                Type::NULL => Type::ADDRESS,
                ty => ty.stored(),
            };
            let holder = *self
                .holders
                .entry((position, ty))
                .or_insert_with(|| self.program.new_local(self.id, ty, None));
            self.code.push(Step::copy(holder, argument, tag));
            self.waiting[position].op = Op::Param(holder);
        }
        self.held = self.held.max(count);
    }
}
