//! The quick way to run code that is reached often.
//!
//! A route is one likely path through the instructions, translated to operations that name their
//! operands, so that `pushg 0 pushi 1 add storeg 0` is one operation. What the instructions ask of the
//! stack is tested once, on entry. Wherever the path is left, an exit puts the machine in just the
//! state that single steps would have. So an operation never fails: it leaves by the exit before it,
//! and a single step does the rest. Nothing here can change an answer, a message or a count.

mod cells;
mod execute;
mod operations;
mod specialise;
#[cfg(test)]
mod tests;
mod translate;

use rustc_hash::FxHashMap;

use super::Code;
use super::processor::Processor;
use super::value::{Smalls, Value};

/// How many single steps an instruction gets before a route starts at it.
const HOT: u8 = 24;
/// In instructions.
const MAX_LENGTH: u32 = 256;
/// The most cells that a route pushes.
const MAX_GROWTH: i32 = 512;
/// With this many operations in all, translating ends.
const MAX_OPERATIONS: usize = 1 << 20;
const MAX_CONSTANTS: usize = 1 << 16;

pub struct Routes {
    /// By their first instruction.
    all: Vec<Option<Box<Route>>>,
    /// For each instruction and for the end, how often it was come to outside a route.
    heat: Vec<u8>,
    /// Where each lies, under the stack.
    constants: FxHashMap<Value, i32>,
    operations: usize,
}

#[derive(Default)]
struct Route {
    operations: Vec<Operation>,
    exits: Vec<Exit>,
    /// The most instructions that it stands for.
    length: u64,
    /// The least that it needs on entry, of `top - frame`, of `top`, and of `frame`.
    depth: usize,
    top: usize,
    frame: usize,
}

/// A cell of the stack, or a constant under it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Slot {
    base: Base,
    offset: i32,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Base {
    #[default]
    Bottom,
    Frame,
    /// As it was on entry. Heights are counted from here.
    Top,
}

#[derive(Clone, Copy)]
struct Operation {
    action: Action,
    /// Where the result goes. For a store, it is the value.
    to: Slot,
    left: Slot,
    right: Slot,
    /// The exit before it. A branch is taken by the one after that.
    exit: u16,
}

#[rustfmt::skip]
#[derive(Clone, Copy)]
#[repr(u8)]
enum Action {
    Move, Swap, FrameAddress,
    Add, Sub, Mul, Div, Mod, FAdd, FSub, FMul, FDiv, Itof, Ftoi, StrLen, CharAt,
    AddConstant(i32),
    /// The first is for an integer, and the second has an index into the code's bounds.
    Check(Smalls), CheckReal(u32),
    Padd(Reach), Load(Reach), Store(Reach), StoreData(Reach),
    /// The same for a constant address on the stack, with the index on the left.
    LoadElement(Element), StoreElement(Element), StoreDataElement(Element),
    /// Each gives 1 or 0, and is reversed if its flag is false.
    Less(bool), Equal(bool), Other(Test, bool),
    /// Each leaves the route if the test's result is its flag.
    LeaveIfLess(bool), LeaveIfEqual(bool), LeaveIf(Test, bool),
    LeaveUnlessWithin(Smalls),
    /// Each adds to the variable on the left, and skips the next two operations, if the variable is in
    /// the range, or more than the margin below or above the right. Otherwise it does nothing.
    CountWithin(i32, Smalls), CountUp(i32, i64), CountDown(i32, i64),
    /// The last operation is one of these. `Step` leaves for a single step.
    Repeat, Go, Step, Call(u32), Return,
}

#[derive(Clone, Copy)]
enum Test {
    Not,
    And,
    Or,
    RealLess,
    RealAtMost,
}

/// How the address on the left and the index on the right lead to a cell.
#[derive(Clone, Copy)]
struct Reach {
    /// Added to the index. The address that this gives must be valid too.
    first: i32,
    then: i32,
    /// The height below which the stack's cells are up to date.
    settled: i16,
}

#[derive(Clone, Copy)]
struct Element {
    indices: Smalls,
    /// Where the lowest of them leads, in `Stack::cells`.
    first: usize,
    settled: i16,
}

struct Exit {
    next: usize,
    /// How many instructions have been run by then.
    cost: u64,
    height: isize,
    /// The pushes that were put off, each with its height.
    pending: Box<[(i32, Slot)]>,
}

impl Routes {
    pub fn new(code: &Code) -> Routes {
        let count = code.instructions.len() + 1;
        let all = std::iter::repeat_with(|| None).take(count).collect();
        Routes { all, heat: vec![0; count], constants: FxHashMap::default(), operations: 0 }
    }

    pub fn room_for_constants(&self) -> usize {
        (self.all.len() * 2).min(MAX_CONSTANTS)
    }
}

impl Processor<'_> {
    /// Runs routes for as long as there are any, and never takes `executed` past `until`.
    #[inline]
    pub(super) fn hurry(&mut self, until: u64) {
        while until.saturating_sub(self.executed) >= MAX_LENGTH.into() {
            let heat = &mut self.routes.heat[self.next];
            *heat = heat.saturating_add(1);
            if *heat == HOT && self.routes.operations < MAX_OPERATIONS {
                self.translate();
            }
            let memory = &mut self.memory;
            if self.routes.all[self.next].is_none()
                || memory.stack.reserve(MAX_GROWTH as usize, &mut memory.budget).is_err()
                || self.run_routes(until).needs_step
            {
                return;
            }
        }
    }
}
