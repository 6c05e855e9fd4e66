//! Runs routes, one after the other.

use super::super::arithmetic::{self as operator, reals};
use super::super::processor::{Call, Processor};
use super::super::strings::Strings;
use super::super::value::Value;
use super::cells::{Cells, Place};
use super::{Action, MAX_GROWTH, Test};
use crate::machine::MAX_CALL_DEPTH;

pub struct Paused {
    /// Otherwise it has come to an instruction where no route starts yet.
    pub needs_step: bool,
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

/// This and the next are out of line, because their set-up would be paid on entry to every route.
#[inline(never)]
fn length(strings: &Strings, string: Value) -> Option<Value> {
    strings.units(string).map(|units| Value::from_int(units.len() as i32))
}

#[inline(never)]
fn character_at(strings: &Strings, string: Value, index: Value) -> Option<Value> {
    strings.units(string)?.get(index.small()? as usize).map(|&unit| Value::from_int(unit.into()))
}

impl Processor<'_> {
    #[inline(never)]
    pub(super) fn run_routes(&mut self, until: u64) -> Paused {
        let Processor { code, memory, strings, calls, routes, .. } = self;
        let (stack, routes) = (&mut memory.stack, routes.all.as_slice());
        let (blocks, heap) = (memory.heap.blocks.as_slice(), memory.heap.cells.as_mut_slice());
        let (mut next, mut fuel) = (self.next, until - self.executed);
        let (mut frame, mut top) = (stack.frame, stack.top);
        let highest_top = stack.cells.len() - MAX_GROWTH as usize;
        let mut cells =
            Cells { all: &mut stack.cells, floor: stack.floor, bases: [0; 3], blocks, heap };

        let needs_step = 'routes: loop {
            let Some(Some(route)) = routes.get(next) else { break false };
            let fits = top - frame >= route.depth && top >= route.top && frame >= route.frame;
            if !fits || fuel < route.length || top > highest_top {
                break top <= highest_top;
            }
            cells.bases = [0, frame, top];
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
                        let address = or_step!(cells.frame_address());
                        cells.set(operation.to, address)
                    }
                    Action::Add => set!(|m, n| operator::add(m, n)),
                    Action::AddConstant(n) => set!(|m| m.plus(n)),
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
                    Action::StrLen => set!(|m| length(strings, m)),
                    Action::CharAt => set!(|m, n| character_at(strings, m, n)),
                    Action::Check(bounds) => _ = with_operands!(|m| bounds.position(m)),
                    Action::CheckReal(bounds) => {
                        let (low, high) = code.bounds[bounds as usize];
                        with_operands!(|m| m.number().filter(|m| (low..=high).contains(m)));
                    }
                    Action::Padd(reach) => {
                        let address = or_step!(match or_step!(cells.place(operation, reach)) {
                            Place::Stack(cell) => Value::from_stack(cell),
                            Place::Heap { block, offset, .. } => Value::from_heap(block, offset),
                        });
                        cells.set(operation.to, address)
                    }
                    Action::Load(reach) => {
                        let value = *or_step!(cells.cell(operation, reach));
                        cells.set(operation.to, value)
                    }
                    Action::Store(reach) => {
                        let value = cells.get(operation.to);
                        *or_step!(cells.cell(operation, reach)) = value
                    }
                    Action::StoreData(reach) => {
                        let value = or_step!(cells.data(operation.to));
                        *or_step!(cells.cell(operation, reach)) = value
                    }
                    Action::LoadElement(element) => {
                        let value = *or_step!(cells.element(operation, element));
                        cells.set(operation.to, value)
                    }
                    Action::StoreElement(element) => {
                        let value = cells.get(operation.to);
                        *or_step!(cells.element(operation, element)) = value
                    }
                    Action::StoreDataElement(element) => {
                        let value = or_step!(cells.data(operation.to));
                        *or_step!(cells.element(operation, element)) = value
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
                    Action::LeaveUnlessWithin(staying) => {
                        if staying.position(cells.get(operation.left)).is_none() {
                            leave_if!(true, |m| m.small().map(|_| true))
                        }
                    }
                    Action::CountWithin(by, staying) => {
                        cells.count(operation, by, &mut rest, |m, _| staying.position(m).is_some())
                    }
                    Action::CountUp(by, margin) => {
                        cells.count(operation, by, &mut rest, |m, cells| {
                            m.both_small(cells.get(operation.right))
                                .is_some_and(|(m, n)| m + margin < n)
                        })
                    }
                    Action::CountDown(by, margin) => {
                        cells.count(operation, by, &mut rest, |m, cells| {
                            m.both_small(cells.get(operation.right))
                                .is_some_and(|(m, n)| n + margin < m)
                        })
                    }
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
