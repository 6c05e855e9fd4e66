//! Removes what computes or stores a value that is never read, unless it can fail.
//!
//! The same liveness lets it join `t = a + b; x = t` and `t = a < b; if t` into one instruction each,
//! and give a temporary of its own to each value that does not outlive its block.
//!
//! Only a private scalar is ever dead at one place and live at another. An array, or a variable that
//! calls and addresses reach, loses its stores only if nothing at all needs it. Two instructions are
//! joined only if they are neighbours and the name between them is dead, so no value passes anything.

use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, Op, Operands};
use crate::opt::Context;
use crate::opt::analysis::census::Census;
use crate::opt::analysis::facts::{Facts, stored_variable};
use crate::opt::analysis::liveness::Liveness;
use crate::opt::graph::{Block, Exit, Graph, Step, Test};
use crate::opt::lists::Lists;

struct Sweep<'a> {
    operands: &'a Operands,
    facts: &'a Facts,
    census: &'a Census,
    is_needed: &'a [bool],
    is_everywhere: &'a [bool],
    /// One more than the id of the block that is being swept.
    stamp: u32,
    /// By name: a stamp, and what was known under it.
    marks: &'a mut [(u32, Life)],
    /// The names that have lost an assignment.
    lost: &'a mut Vec<Addr>,
}

#[derive(Clone, Copy, PartialEq)]
enum Life {
    Dead,
    /// It is read, but only in this block.
    Local,
    Outliving,
}

pub fn remove_dead_code(graph: &mut Graph, context: &mut Context) {
    let Context { program, facts, census, id, .. } = context;
    let is_needed = &needed_names(graph, &program.operands, facts, census);
    let is_followed = |addr| facts.is_private(addr) && !program.operands.is_flat(addr);
    let Liveness { at_end, is_everywhere, .. } =
        &Liveness::of(graph, &program.operands, census, is_followed);
    let marks = &mut census.table((0, Life::Dead));
    let (mut local_values, lost) = (Vec::new(), &mut Vec::new());
    let mut renamed = census.table((0, Addr::NULL));
    for (index, stamp) in (0..graph.blocks.len()).zip(1..) {
        let block = &mut graph.blocks[index];
        at_end.get(index).for_each(|name| marks[name] = (stamp, Life::Outliving));
        let operands = &program.operands;
        Sweep { operands, facts, census, is_needed, is_everywhere, stamp, marks, lost }
            .block(block, &mut local_values);
        let current = |renamed: &[(u32, Addr)], addr| match census.number(addr) {
            Some(name) if renamed[name].0 == stamp => renamed[name].1,
            _ => addr,
        };
        // Nothing changes before the first step that gets a new temporary.
        let changing = local_values.last().map_or(0, |first| first + 1);
        let start = block.code.len() - changing;
        for (step, from_end) in block.code[start..].iter_mut().zip((0..changing).rev()) {
            step.op.map_inputs(&mut program.operands, |_, input| current(&renamed, input));
            let wants_temp = local_values.pop_if(|own| *own == from_end).is_some();
            if let Some(name) = step.op.output().and_then(|to| census.number(to)) {
                let mut to = census.names[name].addr;
                if wants_temp {
                    lost.push(to);
                    to = program.new_local(*id, program.operands.ty(to), None);
                    step.op.set_output(to);
                }
                renamed[name] = (stamp, to);
            }
        }
        if changing > 0 {
            block.exit.map_inputs(|input| current(&renamed, input));
        }
        lost.drain(..).for_each(|name| program.mark_stale(name));
    }
}

/// What a step gives a value to, if it does nothing else.
#[inline(always)]
fn sole_target(step: &Step, operands: &Operands) -> Option<Addr> {
    let target =
        if step.only_computes() { step.op.output() } else { stored_variable(step.op, operands) };
    target.filter(|_| step.tag.proofs.is_safe)
}

/// Takes the census. Gives by name whether its value can matter. A counter that only feeds itself does not.
fn needed_names(
    graph: &Graph,
    operands: &Operands,
    facts: &Facts,
    census: &mut Census,
) -> Vec<bool> {
    let room = 4 * graph.blocks.len();
    let (mut waiting, mut feeds) = (Vec::with_capacity(room), Vec::with_capacity(room));
    census.count_and(
        graph,
        operands,
        #[inline(always)]
        |census, _, step| {
            let target = sole_target(step, operands).and_then(|target| census.number(target));
            step.op.inputs(
                operands,
                #[inline(always)]
                |input| match (target, census.number(input)) {
                    (Some(target), Some(input)) => feeds.push((target as u32, input as u32)),
                    (None, Some(input)) => waiting.push(input as u32),
                    (_, None) => {}
                },
            );
        },
    );
    for block in &graph.blocks {
        block.exit.inputs(|input| waiting.extend(census.number(input).map(|name| name as u32)));
    }
    let is_read_elsewhere = |addr| !facts.is_private(addr) && facts.may_be_read(addr);
    let shared = census.names.iter().zip(0..).filter(|(name, _)| is_read_elsewhere(name.addr));
    waiting.extend(shared.map(|(_, number)| number));
    let (feeds, mut is_needed) = (Lists::of_pairs(census.names.len(), &feeds), census.table(false));
    while let Some(name) = waiting.pop() {
        if !std::mem::replace(&mut is_needed[name as usize], true) {
            feeds.slice(name as usize).iter().for_each(|&input| waiting.push(input));
        }
    }
    is_needed
}

impl Sweep<'_> {
    #[inline(always)]
    fn life(&self, addr: Addr) -> Life {
        let Some(name) = self.census.number(addr) else { return Life::Outliving };
        match self.marks[name] {
            _ if !self.is_needed[name] => Life::Dead,
            _ if !self.facts.is_private(addr) || self.operands.is_flat(addr) => Life::Outliving,
            (stamp, life) if stamp == self.stamp => life,
            _ if self.is_everywhere[name] => Life::Outliving,
            _ => Life::Dead,
        }
    }

    #[inline(always)]
    fn is_dead(&self, addr: Addr) -> bool {
        self.life(addr) == Life::Dead
    }

    #[inline(always)]
    fn mark(&mut self, addr: Addr, life: Life) {
        if let Some(name) = self.census.number(addr) {
            self.marks[name] = (self.stamp, life);
        }
    }

    #[inline(always)]
    fn read(&mut self, addr: Addr) {
        if self.is_dead(addr) {
            self.mark(addr, Life::Local);
        }
    }

    /// Adds to `local_values` the steps whose output should be a new temporary, counted from the end.
    fn block(&mut self, block: &mut Block, local_values: &mut Vec<usize>) {
        self.fuse_test(block);
        block.exit.inputs(|input| self.read(input));
        let (code, mut kept) = (&mut block.code, 0);
        for index in (0..code.len()).rev() {
            if self.is_kept(&mut code[..=index]) {
                let op = code[index].op;
                op.by_kind(
                    #[inline(always)]
                    |op| {
                        if let Some(to) = op.output() {
                            local_values.extend(self.wants_temp(op, to).then_some(kept));
                            self.mark(to, Life::Dead);
                        }
                        op.inputs(
                            self.operands,
                            #[inline(always)]
                            |input| self.read(input),
                        );
                    },
                );
                kept += 1;
                let place = code.len() - kept;
                if place != index {
                    code[place] = code[index];
                }
            }
        }
        code.drain(..code.len() - kept);
    }

    /// Whether the last of the steps stays. It may change that one, or the one before.
    #[inline(always)]
    fn is_kept(&mut self, code: &mut [Step]) -> bool {
        let [earlier @ .., step] = code else { return false };
        if let Some(target) = sole_target(step, self.operands).filter(|&it| self.is_dead(it)) {
            // A variable starts as zero anyway.
            let is_start = self.stamp == 1
                && matches!(step.op, Op::Copy { from, .. } if self.operands.is_initial(from));
            self.lost.extend((!is_start).then_some(target));
            return false;
        }
        if let Op::Call { to, .. } = step.op
            && self.is_dead(to)
        {
            self.lost.push(to);
            step.op.set_output(Addr::NULL);
        }
        if let Op::Copy { to, from } = step.op
            && let Some(before) = earlier.last_mut()
            && before.op.output() == Some(from)
            && self.is_dead(from)
            && (before.only_computes() || self.operands.ty(to) == self.operands.ty(from))
            && !matches!(before.op, Op::NewArray { .. } if self.operands.ty(to) == Type::BOOL)
        {
            self.lost.push(from);
            before.op.set_output(to);
            return false;
        }
        true
    }

    #[inline(always)]
    fn wants_temp(&self, op: Op, to: Addr) -> bool {
        let Some(name) = self.census.name(to) else { return false };
        let is_variable = self.operands.is_variable(to);
        let is_named_array =
            || is_variable && name.is_base && self.operands.ty(to) != Type::ADDRESS;
        let is_counted =
            || op.shift(self.operands).is_some_and(|(of, _)| of == to) && !name.is_local;
        (is_variable || name.writes > 1)
            && self.facts.is_private(to)
            && self.life(to) != Life::Outliving
            && !is_named_array()
            && !is_counted()
    }

    /// Moves the comparison or the `not` that a branch tests into the branch.
    fn fuse_test(&mut self, block: &mut Block) {
        while let (Exit::Branch { test, yes, no }, Some(&last)) = (block.exit, block.code.last()) {
            if !test.is_for_zero(self.operands)
                || last.op.output() != Some(test.left)
                || !self.is_dead(test.left)
            {
                return;
            }
            let (yes, no) = if test.operator == Binary::NotEqual { (yes, no) } else { (no, yes) };
            let test = match last.op {
                Op::Binary { operator, left, right, .. } if operator.is_comparison() => {
                    Test { operator, left, right }
                }
                Op::Unary { operator: Unary::Not, operand, .. } if last.tag.proofs.is_safe => {
                    Test { operator: Binary::Equal, left: operand, ..test }
                }
                _ => return,
            };
            self.lost.extend(last.op.output());
            block.code.pop();
            (block.exit, block.tag) = (Exit::Branch { test, yes, no }, last.tag);
        }
    }
}
