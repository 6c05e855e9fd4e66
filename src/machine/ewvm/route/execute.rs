//! Runs routes, one after the other.

use super::super::arithmetic::{self as operator, reals};
use super::super::memory::Heap;
use super::super::processor::{Call, Processor};
use super::super::value::Value;
use super::{Action, Exit, MAX_GROWTH, Operation, Reach, Slot, Test};
use crate::machine::MAX_CALL_DEPTH;

pub struct Paused {
    /// Otherwise it has come to an instruction where no route starts yet.
    pub needs_step: bool,
}

/// The stack as one route sees it.
struct Cells<'a> {
    all: &'a mut [Value],
    floor: usize,
    /// By `Base`.
    bases: [usize; 3],
}

enum Place {
    Stack(i64),
    Heap { block: i64, offset: i64, start: usize },
}

impl Cells<'_> {
    #[inline(always)]
    fn index(&self, slot: Slot) -> usize {
        self.bases[slot.base as usize].wrapping_add_signed(slot.offset as isize)
    }

    #[inline(always)]
    fn get(&self, slot: Slot) -> Value {
        self.all[self.index(slot)]
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, value: Value) {
        self.all[self.index(slot)] = value;
    }

    /// Makes the pushes that were put off, and gives the stack's top.
    #[inline(always)]
    fn leave_by(&mut self, exit: &Exit) -> usize {
        for &(height, from) in &exit.pending {
            self.set(Slot::at_height(height), self.get(from));
        }
        self.bases[2].wrapping_add_signed(exit.height)
    }

    #[inline(always)]
    fn place(&self, operation: &Operation, reach: Reach, heap: &Heap) -> Option<Place> {
        let address = self.get(operation.left);
        let by = self.get(operation.right).small()? + i64::from(reach.first);
        let Some((block, offset)) = address.heap() else {
            return Some(Place::Stack(address.stack()? + by + i64::from(reach.then)));
        };
        let (start, length) = heap.extent(block)?;
        let (between, offset) = (offset + by, offset + by + i64::from(reach.then));
        ((between as usize) < length && (offset as usize) < length).then_some(Place::Heap {
            block,
            offset,
            start,
        })
    }

    #[inline(always)]
    fn cell<'s>(
        &'s mut self,
        operation: &Operation,
        reach: Reach,
        heap: &'s mut Heap,
    ) -> Option<&'s mut Value> {
        match self.place(operation, reach, heap)? {
            Place::Heap { offset, start, .. } => heap.cells.get_mut(start + offset as usize),
            Place::Stack(cell) => {
                let settled = self.bases[2].wrapping_add_signed(reach.settled.into());
                self.all.get_mut(self.floor..settled)?.get_mut(cell as usize)
            }
        }
    }
}

impl Test {
    #[inline(always)]
    fn apply(self, m: Value, n: Value) -> Option<bool> {
        match self {
            Test::Not => operator::not(m),
            Test::And => operator::and(m, n),
            Test::Or => operator::or(m, n),
            Test::RealLess => reals(m, n, |m, n| m < n),
            Test::RealAtMost => reals(m, n, |m, n| m <= n),
        }
    }
}

impl Processor<'_> {
    #[inline(never)]
    pub(super) fn run_routes(&mut self, until: u64) -> Paused {
        let Processor { code, memory, strings, calls, routes, .. } = self;
        let (stack, heap) = (&mut memory.stack, &mut memory.heap);
        let (mut next, mut fuel) = (self.next, until - self.executed);
        let (mut frame, mut top) = (stack.frame, stack.top);
        let highest_top = stack.cells.len() - MAX_GROWTH as usize;
        let mut cells = Cells { all: &mut stack.cells, floor: stack.floor, bases: [0; 3] };

        let needs_step = 'routes: loop {
            let Some(Some(route)) = routes.all.get(next) else { break false };
            let fits = top - frame >= route.depth && top >= route.top && frame >= route.frame;
            if !fits || fuel < route.length || top > highest_top {
                break top <= highest_top;
            }
            (cells.bases[1], cells.bases[2]) = (frame, top);
            let mut rest = route.operations.iter();
            while let Some(operation) = rest.next() {
                macro_rules! exit {
                    ($which:literal) => {{
                        let exit = &route.exits[usize::from(operation.exit) + $which];
                        (top, fuel) = (cells.leave_by(exit), fuel - exit.cost);
                        exit.next
                    }};
                }
                macro_rules! or_step {
                    ($result:expr) => {
                        match $result {
                            Some(result) => result,
                            None => {
                                next = exit!(0);
                                break 'routes true;
                            }
                        }
                    };
                }
                // These name the operands, and give the result to `to` or to a branch.
                macro_rules! with_operands {
                    (|$m:ident $(, $n:ident)?| $result:expr) => {{
                        let $m = cells.get(operation.left);
                        $(let $n = cells.get(operation.right);)?
                        or_step!($result)
                    }};
                }
                macro_rules! set {
                    ($($function:tt)*) => {{
                        let result = with_operands!($($function)*);
                        cells.set(operation.to, result)
                    }};
                }
                macro_rules! leave_if {
                    ($when:expr, $($test:tt)*) => {
                        if with_operands!($($test)*) == $when {
                            next = exit!(1);
                            continue 'routes;
                        }
                    };
                }
                let truth = |holds: bool, sense: bool| Value::from_truth(holds == sense);
                match operation.action {
                    Action::Move => set!(|m| Some(m)),
                    Action::Swap => {
                        let (m, n) = (cells.index(operation.left), cells.index(operation.right));
                        cells.all.swap(m, n)
                    }
                    Action::FrameAddress => {
                        let address = or_step!(Value::from_stack((frame - cells.floor) as i64));
                        cells.set(operation.to, address)
                    }
                    Action::Add => set!(|m, n| operator::add(m, n)),
                    Action::AddConstant(n) => {
                        set!(|m| m.small().and_then(|m| Value::from_small(m + i64::from(n))))
                    }
                    Action::Sub => set!(|m, n| operator::sub(m, n)),
                    Action::Mul => set!(|m, n| operator::mul(m, n)),
                    Action::Div => set!(|m, n| operator::plain_quotient(m, n)),
                    Action::Mod => set!(|m, n| operator::remainder(m, n)),
                    Action::FAdd => set!(|m, n| reals(m, n, |m, n| Value::from_real(m + n))),
                    Action::FSub => set!(|m, n| reals(m, n, |m, n| Value::from_real(m - n))),
                    Action::FMul => set!(|m, n| reals(m, n, |m, n| Value::from_real(m * n))),
                    Action::FDiv => set!(|m, n| reals(m, n, |m, n| Value::from_real(m / n))),
                    Action::Itof => set!(|m| operator::itof(m)),
                    Action::Ftoi => set!(|m| operator::ftoi(m)),
                    Action::StrLen => {
                        set!(|m| strings.units(m).map(|units| Value::from_int(units.len() as i32)))
                    }
                    Action::CharAt => set!(|m, n| {
                        let both = strings.units(m).zip(n.small());
                        let unit = both.and_then(|(units, index)| units.get(index as usize));
                        unit.map(|&unit| Value::from_int(unit.into()))
                    }),
                    Action::Check(low, high) => {
                        let range = i64::from(low)..=high.into();
                        with_operands!(|m| m.small().filter(|m| range.contains(m)));
                    }
                    Action::CheckReal(bounds) => {
                        let (low, high) = code.bounds[bounds as usize];
                        with_operands!(|m| m.number().filter(|m| (low..=high).contains(m)));
                    }
                    Action::Padd(reach) => {
                        let address =
                            or_step!(match or_step!(cells.place(operation, reach, heap)) {
                                Place::Stack(cell) => Value::from_stack(cell),
                                Place::Heap { block, offset, .. } =>
                                    Value::from_heap(block, offset),
                            });
                        cells.set(operation.to, address)
                    }
                    Action::Load(reach) => {
                        let value = *or_step!(cells.cell(operation, reach, heap));
                        cells.set(operation.to, value)
                    }
                    Action::Store(reach) => {
                        let value = cells.get(operation.to);
                        *or_step!(cells.cell(operation, reach, heap)) = value
                    }
                    Action::StoreData(reach) => {
                        let value =
                            or_step!(Some(cells.get(operation.to)).filter(|v| !v.is_address()));
                        *or_step!(cells.cell(operation, reach, heap)) = value
                    }
                    Action::Less(sense) => {
                        set!(|m, n| operator::less(m, n).map(|is| truth(is, sense)))
                    }
                    Action::Equal(sense) => set!(|m, n| Some(truth(operator::equal(m, n), sense))),
                    Action::Other(test, sense) => {
                        set!(|m, n| test.apply(m, n).map(|is| truth(is, sense)))
                    }
                    Action::LeaveIfLess(when) => leave_if!(when, |m, n| operator::less(m, n)),
                    Action::LeaveIfEqual(when) => {
                        leave_if!(when, |m, n| Some(operator::equal(m, n)))
                    }
                    Action::LeaveIf(test, when) => leave_if!(when, |m, n| test.apply(m, n)),
                    Action::Repeat => {
                        or_step!((fuel >= 2 * route.length).then_some(()));
                        (fuel, rest) = (fuel - route.length, route.operations.iter());
                    }
                    Action::Go => {
                        next = exit!(0);
                        continue 'routes;
                    }
                    Action::Step => or_step!(None),
                    Action::Call(entry) => {
                        or_step!((calls.len() < MAX_CALL_DEPTH).then_some(()));
                        calls.push(Call { after: exit!(1) as u32, entry, frame });
                        (next, frame) = (entry as usize, top);
                        continue 'routes;
                    }
                    Action::Return => {
                        let call = or_step!(calls.pop());
                        exit!(1);
                        (next, frame) = (call.after as usize, call.frame);
                        continue 'routes;
                    }
                }
            }
            unreachable!("the last operation leaves the route");
        };
        (stack.frame, stack.top) = (frame, top);
        (self.next, self.executed) = (next, until - fuel);
        Paused { needs_step }
    }
}
