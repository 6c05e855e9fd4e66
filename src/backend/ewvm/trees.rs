//! Finds the temporaries that can stay on the operand stack.
//!
//! The instruction that assigns such a temporary is written where the temporary is used, which
//! turns runs of instructions back into expression trees. That delays it, so it is done only across
//! instructions that change nothing. A tree with a call or a read in it also keeps its order.
//! In optimised code, so does one that may fail, towards what was in another tree without the optimiser.

use super::usage::Usage;
use crate::ir::notes::{Access, Note};
use crate::ir::{Addr, Instruction, Op, Program};

pub struct Trees {
    /// By address: one more than the index, in its function, of the instruction that computes it on
    /// the stack, or zero.
    definitions: Vec<u32>,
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
            trees: Trees { definitions: vec![0; program.operands.count()] },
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

    #[inline]
    pub fn definition(&self, addr: Addr) -> Option<usize> {
        (self.definitions[addr.index()] as usize).checked_sub(1)
    }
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

/// For each instruction, whether it is a `param` that its call writes.
pub fn params_of_calls(body: &[Instruction]) -> Vec<bool> {
    let mut is_taken = vec![false; body.len()];
    for (index, _) in body.iter().enumerate().filter(|(_, it)| matches!(it.op, Op::Call { .. })) {
        is_taken[index - adjacent_params(body, index).len()..index].fill(true);
    }
    is_taken
}

struct Builder<'a> {
    program: &'a Program,
    usage: &'a Usage,
    trees: Trees,
    pending: Vec<Pending>,
    /// By address: where in `pending` a temporary was put.
    positions: Vec<u32>,
    /// How many of the pending trees may fail, and the statement that all of that comes from, if any.
    failing: usize,
    statement: Option<u32>,
}

impl Builder<'_> {
    fn function(&mut self, body: &[Instruction], notes: Option<&[Note]>) {
        let is_part_of_call = params_of_calls(body);
        let mut inputs = Vec::new();
        self.clear();
        for (index, instruction) in
            body.iter().enumerate().filter(|&(index, _)| !is_part_of_call[index])
        {
            let (op, operands) = (instruction.op, &self.program.operands);
            let params = adjacent_params(body, index);
            inputs.clear();
            params.iter().for_each(|param| param.op.inputs(operands, |input| inputs.push(input)));
            op.inputs(operands, |input| inputs.push(input));
            // A store checks its index before its value is computed, which an effect would show.
            let mut allows_effects = !matches!(op, Op::Store { .. });
            let failing_before = self.failing;
            let mut origin = None;
            if let (Some(note), Some(all)) = (notes.map(|notes| notes[index]), &self.program.notes)
            {
                // Where an array lies does not change, whatever a call does to it.
                inputs.retain(|&input| !operands.is_flat(input));
                allows_effects |= note.proofs.is_safe;
                origin = (!note.proofs.is_safe).then(|| all.origins[note.origin as usize]);
            }
            let is_foreign =
                origin.is_some_and(|own| self.failing > 0 && self.statement != Some(own.statement));
            if is_foreign && origin.is_some_and(|own| own.access == Access::Added) {
                self.clear();
            }
            let took_effect = self.take_inputs(&inputs, allows_effects);
            let (can_move, has_effect) = match op {
                // Arguments that were pushed earlier must be right below the call.
                Op::Call { count, .. } => (params.len() == count as usize, true),
                Op::Read(_) => (true, true),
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
    #[inline]
    fn take_inputs(&mut self, inputs: &[Addr], allows_effects: bool) -> bool {
        if self.pending.is_empty() {
            return false;
        }
        // A variable to the left of a call would be read before the call instead of after it.
        let first_shared = match self.barrier() {
            0 => None,
            _ => inputs.iter().position(|&input| self.usage.get(input).is_shared),
        };
        let first_shared = first_shared.unwrap_or(inputs.len());
        let mut took_effect = false;
        for (order, &input) in inputs.iter().enumerate().rev() {
            let position = self.positions[input.index()] as usize;
            let Some(tree) = self.pending.get(position).filter(|tree| tree.temp == Some(input))
            else {
                continue;
            };
            let has_effect = tree.barrier == position + 1;
            let is_top = position + 1 == self.pending.len();
            if if has_effect {
                is_top && allows_effects && order < first_shared
            } else {
                position >= self.barrier()
            } {
                self.trees.definitions[input.index()] = tree.instruction + 1;
                self.failing -= usize::from(tree.may_fail);
                self.pending[position].temp = None;
                while self.pending.pop_if(|top| top.temp.is_none()).is_some() {}
                took_effect |= has_effect;
            }
        }
        took_effect
    }
}
