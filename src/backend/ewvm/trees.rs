//! Finds the temporaries that can stay on the operand stack.
//!
//! The instruction that assigns such a temporary is written where the temporary is used, which
//! turns runs of instructions back into expression trees. That delays it, so it is done only across
//! instructions that change nothing. A tree with a call or a read in it also keeps its order.
//! In optimised code, so does one that may fail, towards what was in another tree without the optimiser.

use std::cell::LazyCell;

use super::usage::Usage;
use crate::ir::notes::{Access, Note};
use crate::ir::types::Type;
use crate::ir::{Addr, FunctionId, Instruction, Op, Program};

pub struct Trees {
    /// By address: one more than the index, in its function, of the instruction that computes it on
    /// the stack, or zero.
    definitions: Vec<u32>,
    /// By function and instruction: it is written in the tree of a later one.
    is_part: Vec<Vec<bool>>,
}

/// A tree whose temporary has not been used yet.
struct Pending {
    /// Missing once it is taken.
    temp: Option<Addr>,
    instruction: u32,
    /// How many trees, up to the last one with an effect, there are at or below this one.
    barrier: usize,
    may_fail: bool,
}

impl Trees {
    pub fn of(program: &Program, usage: &Usage) -> Trees {
        let mut builder = Builder {
            program,
            usage,
            trees: Trees { definitions: vec![0; program.operands.count()], is_part: Vec::new() },
            is_part: Vec::new(),
            pending: Vec::new(),
            positions: vec![0; program.operands.count()],
            failing: 0,
            statement: None,
        };
        for (id, function) in program.functions.iter().enumerate() {
            let notes = program.notes.as_ref().map(|notes| &notes.functions[id].instructions[..]);
            builder.function(&function.body, notes);
        }
        builder.trees
    }

    /// The instructions of a function that are no part of another's tree, each with its index.
    #[inline]
    pub fn roots<'a>(
        &self,
        program: &'a Program,
        id: FunctionId,
    ) -> impl Iterator<Item = (usize, &'a Instruction)> {
        let all = program.function(id).body.iter().enumerate().zip(&self.is_part[id as usize]);
        all.filter_map(|(root, is_part)| (!is_part).then_some(root))
    }

    #[inline]
    pub fn definition(&self, addr: Addr) -> Option<usize> {
        (self.definitions[addr.index()] as usize).checked_sub(1)
    }
}

/// Whether storing it needs `store`, because `storen` refuses an address.
pub fn may_be_address(
    program: &Program,
    usage: &Usage,
    trees: &Trees,
    body: &[Instruction],
    value: Addr,
) -> bool {
    let operands = &program.operands;
    let is_computed = || {
        let definition = trees.definition(value).map(|index| body[index].op);
        matches!(definition, Some(Op::Unary { .. } | Op::Binary { .. }))
    };
    operands.ty(value) == Type::ADDRESS
        || usage.has_references && operands.is_name(value) && !is_computed()
}

/// The `param`s of the call at `index`, if they all stand right before it.
#[inline]
pub fn adjacent_params(body: &[Instruction], index: usize) -> &[Instruction] {
    let Op::Call { count, .. } = body[index].op else { return &[] };
    let before = &body[index.saturating_sub(count as usize)..index];
    if before.iter().all(|instruction| matches!(instruction.op, Op::Param(_))) {
        before
    } else {
        &[]
    }
}

struct Builder<'a> {
    program: &'a Program,
    usage: &'a Usage,
    trees: Trees,
    /// For the current function.
    is_part: Vec<bool>,
    pending: Vec<Pending>,
    /// By address: where in `pending` a temporary was put.
    positions: Vec<u32>,
    /// How many of the pending trees may fail, and the statement that all of that comes from, if any.
    failing: usize,
    statement: Option<u32>,
}

impl Builder<'_> {
    fn function(&mut self, body: &[Instruction], notes: Option<&[Note]>) {
        self.is_part = vec![false; body.len()];
        self.clear();
        let (operands, mut arguments) = (&self.program.operands, Vec::new());
        // Where the last run of `param`s ends, and where in it those of the call after it start.
        let (mut run_end, mut taken_from) = (0, 0);
        for (index, instruction) in body.iter().enumerate() {
            let note = notes.map(|notes| &notes[index]);
            instruction.op.by_kind(
                #[inline(always)]
                |op| {
                    if matches!(op, Op::Param(_)) && index >= run_end {
                        let is_param = |it: &&Instruction| matches!(it.op, Op::Param(_));
                        run_end = index + body[index..].iter().take_while(is_param).count();
                        let taken =
                            body.get(run_end).map_or(0, |_| adjacent_params(body, run_end).len());
                        taken_from = run_end - taken;
                    }
                    match op {
                        Op::Param(argument) if index >= taken_from => {
                            self.is_part[index] = true;
                            arguments.push(argument);
                        }
                        Op::Call { .. } => {
                            self.instruction(op, index, &arguments, note);
                            arguments.clear();
                        }
                        _ => op.with_inputs(
                            operands,
                            #[inline(always)]
                            |inputs| self.instruction(op, index, inputs, note),
                        ),
                    }
                },
            );
        }
        self.trees.is_part.push(std::mem::take(&mut self.is_part));
    }

    /// The inputs of a call are its `param`s, if they stand right before it.
    #[inline(always)]
    fn instruction(&mut self, op: Op, index: usize, inputs: &[Addr], note: Option<&Note>) {
        let origin = note.filter(|note| !note.proofs.is_safe).zip(self.program.notes.as_ref());
        let origin = origin.map(|(note, all)| &all.origins[note.origin as usize]);
        // A store checks its index before its value is computed, which an effect would show.
        let allows_effects =
            !matches!(op, Op::Store { .. }) || note.is_some_and(|note| note.proofs.is_safe);
        let failing_before = self.failing;
        let is_foreign =
            origin.is_some_and(|own| self.failing > 0 && self.statement != Some(own.statement));
        if is_foreign && origin.is_some_and(|own| own.access == Access::Added) {
            self.clear();
        }
        let took_effect = self.take_inputs(inputs, allows_effects);
        let (can_move, has_effect) = match op {
            // Arguments that were pushed earlier must be right below the call.
            Op::Call { count, .. } => (inputs.len() == count as usize, true),
            Op::Read { .. } => (true, true),
            _ => (true, took_effect),
        };
        let may_fail = origin.is_some() || self.failing < failing_before;
        if let Some(own) = origin {
            let is_mixed = is_foreign && self.failing < failing_before;
            if is_foreign && self.failing > 0 {
                self.clear();
            }
            self.statement = (!is_mixed).then_some(own.statement);
        }
        match op.output().filter(|&to| can_move && self.is_single_use(to)) {
            Some(temp) => self.push(temp, index, has_effect, may_fail),
            None => self.clear(),
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.pending.clear();
        self.failing = 0;
    }

    #[inline]
    fn is_single_use(&self, addr: Addr) -> bool {
        let used = self.usage.get(addr);
        self.program.operands.is_temp(addr) && (used.reads, used.writes) == (1, 1)
    }

    #[inline]
    fn barrier(&self) -> usize {
        self.pending.last().map_or(0, |top| top.barrier)
    }

    #[inline]
    fn push(&mut self, temp: Addr, instruction: usize, has_effect: bool, may_fail: bool) {
        let position = self.pending.len();
        let barrier = if has_effect { position + 1 } else { self.barrier() };
        self.positions[temp.index()] = position as u32;
        self.pending.push(Pending {
            temp: Some(temp),
            instruction: instruction as u32,
            barrier,
            may_fail,
        });
        self.failing += usize::from(may_fail);
    }

    /// Takes the trees of the inputs that it can, last first. Gives whether one has an effect.
    #[inline(always)]
    fn take_inputs(&mut self, inputs: &[Addr], allows_effects: bool) -> bool {
        if self.pending.is_empty() {
            return false;
        }
        // A variable to the left of a call would be read before the call instead of after it.
        // Optimised code knows that where an array lies does not change, whatever a call does to it.
        let (program, usage) = (self.program, self.usage);
        let may_change = |&input: &Addr| {
            usage.get(input).is_shared
                && !(program.notes.is_some() && program.operands.is_flat(input))
        };
        let first_shared =
            LazyCell::new(|| inputs.iter().position(may_change).unwrap_or(inputs.len()));
        let mut took_effect = false;
        for (order, &input) in inputs.iter().enumerate().rev() {
            let position = self.positions[input.index()] as usize;
            let Some(tree) = self.pending.get(position).filter(|tree| tree.temp == Some(input))
            else {
                continue;
            };
            let has_effect = tree.barrier == position + 1;
            let is_top = position + 1 == self.pending.len();
            let can_take = if has_effect {
                is_top && allows_effects && order < *first_shared
            } else {
                position >= self.barrier()
            };
            if can_take {
                self.trees.definitions[input.index()] = tree.instruction + 1;
                self.is_part[tree.instruction as usize] = true;
                self.failing -= usize::from(tree.may_fail);
                self.pending[position].temp = None;
                while self.pending.pop_if(|top| top.temp.is_none()).is_some() {}
                took_effect |= has_effect;
            }
        }
        took_effect
    }
}
