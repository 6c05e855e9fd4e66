//! Runs operations, one after the other.

use super::super::run::Processor;
use super::super::value::Value;
use super::{Element, Index, Jump, NO_OPERATION, Operands, Operation, Pair, Route, Slot, Test};
use crate::machine::exactness::exact;

/// About the most instructions before an interrupt is looked for.
const UNATTENDED_STEPS: u64 = 1 << 20;

impl Processor<'_> {
    /// Goes on for as long as it can, and never takes `executed` past `until`.
    #[inline(always)]
    pub(in super::super) fn hurry(&mut self, route: &Route, until: u64) {
        let own = route.entries[self.next];
        // No operation looks for an int that has overflowed.
        if own != NO_OPERATION
            && !matches!(route.operations[own as usize], Operation::Step)
            && !self.has_overflowed
        {
            self.follow(route, own as usize, until);
        }
    }

    #[inline(never)]
    fn follow(&mut self, route: &Route, mut next: usize, until: u64) {
        // Between two jumps, no more instructions can run than the listing has.
        let longest = route.entries.len() as u64;
        let Some(allowed) = until.saturating_sub(self.executed).checked_sub(longest) else {
            return;
        };
        let (allowed, first) = (allowed.min(UNATTENDED_STEPS) as i64, route.starts[next].cost);
        let mut fuel = allowed;
        while self.follow_in_frame(&route.operations, &mut next, &mut fuel).is_none() {
            let jump = match route.operations[next] {
                Operation::Call { to, function, count, jump } => {
                    self.next = route.starts[next].instruction as usize + 1;
                    let Ok(()) = self.call(to, function, count as usize) else { break };
                    jump
                }
                Operation::Return(value) => {
                    let value = self.cells().copied(value);
                    self.leave(value);
                    let to = route.entries[self.next];
                    Jump { to, cost: route.starts[next + 1].cost - route.starts[to as usize].cost }
                }
                _ => break,
            };
            (next, fuel) = (jump.to as usize, fuel - i64::from(jump.cost));
            if fuel < 0 {
                break;
            }
        }
        let last = route.starts[next];
        self.next = last.instruction as usize;
        self.executed += (allowed - fuel + i64::from(last.cost - first)) as u64;
    }

    #[inline(always)]
    fn cells(&mut self) -> Cells<'_> {
        let outer = self.code.functions[self.current as usize].parent;
        let bases = [0, self.frames[self.current as usize], self.frames[outer as usize]];
        Cells { all: &mut self.stack, bases, arguments: &mut self.arguments }
    }

    /// Gives `None` at an operation that it cannot do, and otherwise comes back when the fuel is spent.
    #[inline(always)]
    fn follow_in_frame(
        &mut self,
        all: &[Operation],
        next: &mut usize,
        fuel: &mut i64,
    ) -> Option<()> {
        use Operation::*;
        let mut cells = self.cells();
        loop {
            macro_rules! jump_if {
                ($holds:expr, $jump:expr) => {
                    if $holds {
                        (*next, *fuel) = ($jump.to as usize, *fuel - i64::from($jump.cost));
                        if *fuel < 0 {
                            return Some(());
                        }
                        continue;
                    }
                };
            }
            match all[*next] {
                Move { to, from } => cells.set(to, cells.copied(from)),
                Clear(cell) => cells.set_int(cell, 0.0),
                Count { cell, by } => cells.add_to(cell, by)?,
                Accumulate { cell, by } => match cells.int(by) {
                    Some(by) => cells.add_to(cell, by)?,
                    None => cells.combine(
                        &Operands { to: cell, pair: Pair { left: cell, right: by } },
                        |m, n| m + n,
                    )?,
                },
                AddConstant { to, left, by } => cells.set_int(to, exact(cells.int(left)? + by)?),
                Add(ref operands) => cells.combine(operands, |m, n| m + n)?,
                Subtract(ref operands) => cells.combine(operands, |m, n| m - n)?,
                Multiply(ref operands) => cells.combine(operands, |m, n| m * n)?,
                Divide(Operands { to, ref pair }) => {
                    let (m, n) = cells.numbers(pair)?;
                    cells.set(to, Value::Float(m / n))
                }
                Quotient(ref operands) => cells.divide(operands, |m, n| m / n, |m, n| m * n)?,
                Remainder(ref operands) => cells.divide(operands, |m, n| m % n, |m, _| m)?,
                ToFloat { to, from } => cells.set(to, Value::Float(cells.number(from)? + 0.0)),
                Compare(Operands { to, ref pair }, test, sense) => {
                    let (m, n) = cells.numbers(pair)?;
                    let holds = match test {
                        Test::Less => m < n,
                        Test::AtMost => m <= n,
                        Test::Equal => m == n,
                    };
                    cells.set_int(to, u8::from(holds == sense).into())
                }
                Index { to, ref index } => {
                    cells.position(index)?;
                    let moved_by = f64::from(index.low) - f64::from(index.first);
                    cells.set_int(to, cells.int(index.value)? - moved_by)
                }
                Load { to, ref element } => {
                    let value = cells.with_element(element, |cell| copied(cell))?;
                    cells.set(to, value)
                }
                Store { from, ref element } => {
                    let value = cells.copied(from);
                    cells.with_element(element, |cell| std::mem::replace(cell, value))?;
                }
                Go(jump) => jump_if!(true, jump),
                IfLess(ref pair, when, jump) => {
                    jump_if!(cells.numbers(pair).map(|(m, n)| m < n)? == when, jump)
                }
                IfAtMost(ref pair, when, jump) => {
                    jump_if!(cells.numbers(pair).map(|(m, n)| m <= n)? == when, jump)
                }
                IfEqual(ref pair, when, jump) => {
                    jump_if!(cells.numbers(pair).map(|(m, n)| m == n)? == when, jump)
                }
                IfWithin { value, low, high, when, jump } => {
                    jump_if!((low..=high).contains(&cells.number(value)?) == when, jump)
                }
                Param(from) if cells.arguments.len() < cells.arguments.capacity() => {
                    cells.arguments.push(cells.copied(from))
                }
                Step | Param(_) | Call { .. } | Return(_) => return None,
            }
            *next += 1;
        }
    }
}

struct Cells<'a> {
    all: &'a mut [Value],
    bases: [usize; 3],
    arguments: &'a mut Vec<Value>,
}

impl Cells<'_> {
    #[inline(always)]
    fn index(&self, slot: Slot) -> usize {
        self.bases[slot.base as usize] + slot.offset as usize
    }

    #[inline(always)]
    fn int(&self, slot: Slot) -> Option<f64> {
        if let Value::Int(number) = *self.all.get(self.index(slot))? { Some(number) } else { None }
    }

    #[inline(always)]
    fn number(&self, slot: Slot) -> Option<f64> {
        let (Value::Int(number) | Value::Float(number)) = *self.all.get(self.index(slot))? else {
            return None;
        };
        Some(number)
    }

    #[inline(always)]
    fn numbers(&self, pair: &Pair) -> Option<(f64, f64)> {
        Some((self.number(pair.left)?, self.number(pair.right)?))
    }

    #[inline(always)]
    fn copied(&self, slot: Slot) -> Value {
        copied(&self.all[self.index(slot)])
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, value: Value) {
        self.all[self.index(slot)].replace_by(value)
    }

    #[inline(always)]
    fn set_int(&mut self, slot: Slot, number: f64) {
        match &mut self.all[self.index(slot)] {
            Value::Int(own) => *own = number,
            other => other.replace_by(Value::Int(number)),
        }
    }

    #[inline(always)]
    fn add_to(&mut self, slot: Slot, by: f64) -> Option<()> {
        let Value::Int(own) = self.all.get_mut(self.index(slot))? else { return None };
        exact(*own + by).map(|sum| *own = sum)
    }

    #[inline(always)]
    fn combine(
        &mut self,
        Operands { to, pair }: &Operands,
        apply: fn(f64, f64) -> f64,
    ) -> Option<()> {
        match self.int(pair.left).zip(self.int(pair.right)) {
            Some((m, n)) => self.set_int(*to, exact(apply(m, n))?),
            None => self.set(*to, self.numbers(pair).map(|(m, n)| Value::Float(apply(m, n)))?),
        }
        Some(())
    }

    /// A zero has the sign that it gets between doubles.
    #[inline(always)]
    fn divide(
        &mut self,
        Operands { to, pair }: &Operands,
        apply: fn(i64, i64) -> i64,
        sign: fn(f64, f64) -> f64,
    ) -> Option<()> {
        let (m, n) = (self.int(pair.left)?, self.int(pair.right)?);
        let [dividend, divisor] = [m, n].map(whole);
        (dividend.unsigned_abs() | divisor.unsigned_abs() < 1 << 50 && divisor != 0)
            .then(|| self.set_int(*to, (apply(dividend, divisor) as f64).copysign(sign(m, n))))
    }

    #[inline(always)]
    fn position(&self, index: &Index) -> Option<usize> {
        let past_low = whole(self.int(index.value)?).wrapping_sub(index.low.into()) as u64;
        (past_low <= index.span.into())
            .then(|| (past_low + u64::from(index.first)).try_into().ok())?
    }

    #[inline(always)]
    fn with_element<T>(
        &mut self,
        element: &Element,
        then: impl FnOnce(&mut Value) -> T,
    ) -> Option<T> {
        let (base, position) = (self.index(element.base), self.position(&element.index)?);
        let start = match element.is_flat {
            true => base,
            false => match *self.all.get(base)? {
                Value::Heap(ref block, offset) => {
                    let index = position.checked_add(offset as usize)?;
                    return block.cells.borrow_mut().get_mut(index).map(then);
                }
                Value::Stack(start) => start as usize,
                _ => return None,
            },
        };
        self.all.get_mut(start.checked_add(position)?).map(then)
    }
}

#[inline(always)]
fn copied(value: &Value) -> Value {
    if let Value::Int(number) = *value { Value::Int(number) } else { value.clone() }
}

/// An int's value if it is within ±2^51, and otherwise one that is not. It is quicker than a cast.
#[inline(always)]
fn whole(number: f64) -> i64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (number + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}
