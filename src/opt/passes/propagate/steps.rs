//! What each instruction becomes, and what is known after it.

use super::state::{Binding, Holder, Shape, Value};
use super::{Propagation, fold};
use crate::ir::operator::Binary;
use crate::ir::types::Type;
use crate::ir::{Addr, Op};
use crate::opt::analysis::facts::ESCAPED;
use crate::opt::analysis::range::Range;
use crate::opt::analysis::safety;
use crate::opt::audit::Assumption;
use crate::opt::graph::Step;
use crate::text::number::MAX_EXACT;

/// Keeping a value for a second use costs a stack machine a store and two pushes. It pays from this
/// cost on, and from the second if the other use may not be reached.
const WORTH_KEEPING: u8 = 4;
const WORTH_KEEPING_LONG: u8 = 7;

/// Adding two 32-bit constants to one of these rounds nothing.
const SHIFTABLE: Range = Range::around_zero((MAX_EXACT - (1 << 33)) as f64);

impl Propagation<'_> {
    /// Gives whether the instruction is still needed.
    pub(super) fn step(&mut self, step: &mut Step) -> bool {
        self.origin = step.tag.origin;
        self.substitute(&mut step.op);
        step.op = self.without_address(step.op);
        step.op = self.reassociated(step.op);
        let proofs = safety::prove(step.op, self.operands(), |addr| self.range(addr));
        if let Op::Load { base, .. } | Op::Store { base, .. } = step.op {
            *self.strays |= self.operands().is_flat(base) && !proofs.is_safe;
        }
        step.tag.proofs = step.tag.proofs.and_also(proofs);
        let Some(to) = step.op.output() else {
            self.perform(step.op);
            return true;
        };
        let mut from = self.folded(step);
        if from.is_none() {
            let value = self.compute(step.op);
            from = self.cheaper(step, value);
            if from.is_none() {
                self.assign(step.op, value);
                return true;
            }
        }
        from.is_some_and(|from| {
            *step = Step::copy(to, from, step.tag);
            self.copy(to, from)
        })
    }

    fn substitute(&mut self, op: &mut Op) {
        let base = op.element().map(|(base, _)| base);
        let needs_names = matches!(op, Op::CopyCells { .. });
        if matches!(op, Op::AddressOf { .. }) {
            return;
        }
        let mut inputs = std::mem::take(&mut self.inputs);
        op.inputs(self.operands(), |input| inputs.push(input));
        let mut has_changed = false;
        for (position, input) in inputs.iter_mut().enumerate() {
            let is_base = position == 0 && base.is_some();
            // An error about an array names its variable.
            let is_named = is_base
                && self.operands().is_variable(*input)
                && self.operands().ty(*input) != Type::ADDRESS;
            if !is_named {
                let new = self.replacement(*input, !is_base && !needs_names);
                has_changed |= std::mem::replace(input, new) != new;
            }
        }
        if has_changed {
            let mut replacements = inputs.iter().copied();
            op.map_inputs(&mut self.program.operands, |_, old| replacements.next().unwrap_or(old));
        }
        inputs.clear();
        self.inputs = inputs;
    }

    /// An access through the address of a known variable, as one to the variable itself.
    fn without_address(&mut self, mut op: Op) -> Op {
        let Some((base, offset)) = op.element() else { return op };
        if self.operands().ty(base) != Type::ADDRESS {
            return op;
        }
        let address = self.value(base);
        let Shape::Address { variable, index } = self.values.shape(address) else { return op };
        let operands = &self.program.operands;
        let wanted = match op {
            Op::Load { to: cell, .. } => Some(operands.ty(cell).stored()),
            Op::Store { from: Addr::NULL, .. } => Some(Type::ADDRESS),
            Op::Store { from: cell, .. } => Some(operands.ty(cell).stored()),
            Op::ReadElement { ty, .. } => Some(ty.stored()),
            _ => None,
        };
        let cell = operands.types.cell(operands.ty(variable)).map(Type::stored);
        if wanted.zip(cell).is_some_and(|(wanted, cell)| wanted != cell) {
            return op;
        }
        let first = match self.values.shape(index) {
            Shape::Constant(first) => operands.int_value(first),
            _ => None,
        };
        let constants = (first, operands.int_value(offset));
        if !operands.is_flat(variable) {
            return match (op, constants.1) {
                (Op::Load { to, .. }, Some(0)) => {
                    Op::Copy { to, from: self.replacement(variable, true) }
                }
                (Op::Store { from, .. }, Some(0)) => Op::Copy { to: variable, from },
                (Op::AddressOfElement { to, .. }, Some(0)) => Op::Copy { to, from: base },
                _ => op,
            };
        }
        let sum = match constants {
            (Some(0), _) => Some(offset),
            (Some(a), Some(b)) => Some(self.program.operands.int(a.saturating_add(b))),
            (_, Some(0)) => self.name_with(index, Type::INT, |_| true),
            _ => None,
        };
        sum.inspect(|&sum| op.set_element(variable, sum));
        op
    }

    /// `(x + a) + b` as `x + (a + b)`, where no sum rounds.
    fn reassociated(&mut self, op: Op) -> Op {
        let (Some((inner, outer_by)), Some(to)) = (op.shift(self.operands()), op.output()) else {
            return op;
        };
        let value = self.value(inner);
        let Shape::Shifted { of, by } = self.values.shape(value) else { return op };
        let total = i64::from(by).saturating_add(outer_by);
        let is_exact = self.state.range(of, &self.values).is_within(SHIFTABLE)
            && i32::try_from(outer_by).is_ok();
        let is_wanted = is_exact && (total == 0 || self.cost(inner) > 1);
        let Some(left) = is_wanted.then(|| self.name_with(of, Type::INT, |_| true)).flatten()
        else {
            return op;
        };
        let operator = if total < 0 { Binary::Subtract } else { Binary::Add };
        Op::Binary { to, operator, left, right: self.program.operands.int(total.abs()) }
    }

    /// The operand that the result is equal to, if the instruction cannot fail.
    fn folded(&mut self, step: &Step) -> Option<Addr> {
        match step.op {
            Op::Copy { from, .. } => Some(from),
            Op::Check { value, .. } if step.tag.proofs.is_safe => Some(value),
            Op::Unary { operator, operand, .. } => {
                fold::unary(&mut self.program.operands, operator, operand)
            }
            Op::Binary { operator, left, right, .. } if operator.is_comparison() => {
                let holds = self.decide(operator, left, right)?;
                Some(self.program.operands.int(holds.into()))
            }
            Op::Binary { operator, left, right, .. } => {
                let ranges = [left, right].map(|side| self.range(side));
                let operands = &mut self.program.operands;
                fold::binary(operands, operator, left, right).or_else(|| {
                    let same = fold::identity(self.operands(), operator, [left, right], ranges);
                    same.inspect(|_| self.declare(Assumption::Outcome))
                })
            }
            _ => None,
        }
    }

    fn cost(&self, addr: Addr) -> u8 {
        self.census.number(addr).map_or(1, |name| self.costs[name])
    }

    fn cost_of(&self, op: Op) -> u8 {
        let mut cost: u8 = if op.element().is_some() { 2 } else { 1 };
        op.inputs(self.operands(), |input| cost = cost.saturating_add(self.cost(input)));
        cost
    }

    /// An operand that has the value already, and is better read than the value computed again.
    /// The step may be one that can fail: a name has its value only if it has passed before.
    fn cheaper(&mut self, step: &Step, value: Value) -> Option<Addr> {
        let to = step.op.output()?;
        let ty = self.operands().ty(to).stored();
        if !step.only_computes() || matches!(step.op, Op::Check { .. }) {
            return None;
        }
        if (step.tag.proofs.is_safe || matches!(step.op, Op::Load { .. }))
            && let Some(constant) = self.constant(value, ty, None)
        {
            return Some(constant);
        }
        // A counter is best left as one.
        if step.op.shift(self.operands()).is_some_and(|(of, _)| of == to) {
            return None;
        }
        let cost = self.cost_of(step.op);
        let pays = |holder: &Holder| {
            let is_near = holder.block as usize == self.block;
            self.cost(holder.temp) == 1
                || cost >= if is_near { WORTH_KEEPING } else { WORTH_KEEPING_LONG }
        };
        self.name_with(value, ty, pays)
    }

    fn assign(&mut self, op: Op, value: Value) {
        let Some(to) = op.output() else { return };
        self.forget(self.facts.change(op, self.program).classes);
        self.bind(Binding { name: to, value, source: Addr::NULL });
        if let Some(temp) = self.fixed_temp(to) {
            self.state.hold(Holder { value, temp: to, block: self.block as u32 });
            let name = self.census.names[temp];
            if name.is_local && name.reads == 1 {
                self.costs[temp] = self.cost_of(op).max(2);
            }
        }
    }

    /// Gives whether it changes anything.
    fn copy(&mut self, to: Addr, from: Addr) -> bool {
        let value = self.value(from);
        if self.state.binding(to).is_some_and(|old| old.value == value) {
            return false;
        }
        self.forget(self.facts.class(to) & ESCAPED);
        let source = if self.operands().is_name(from) { from } else { Addr::NULL };
        self.bind(Binding { name: to, value, source });
        true
    }

    /// For an instruction without an output.
    fn perform(&mut self, op: Op) {
        // A store can change its own operands, so they are read first.
        let stored = match op {
            Op::Store { base, index, from } => {
                Some((base, self.cell(base, index), from, self.value(from)))
            }
            _ => None,
        };
        let change = self.facts.change(op, self.program);
        self.forget(change.classes);
        self.state.bindings.retain(|binding| Some(binding.name) != change.name);
        if let Some((base, cell, from, value)) = stored {
            let key = self.load_key(self.operands().ty(from), base, cell);
            self.values.remember(key, value);
        }
    }
}
