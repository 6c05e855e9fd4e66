//! The quick way to run a listing, on the plan of the EWVM machine's routes.
//!
//! An operation stands for one instruction, or for a few that only hand on a temporary. It never fails:
//! for anything unusual it does nothing, and single steps take over until another starts. All of a
//! listing is one route, since its instructions name their operands already.

mod execute;
#[cfg(test)]
mod tests;
mod translate;

use super::Cell;

#[derive(Default)]
pub struct Route {
    operations: Vec<Operation>,
    /// For each operation, where it starts.
    starts: Vec<Start>,
    /// For each instruction and for the end, the operation that starts there, or `NO_OPERATION`.
    entries: Vec<u32>,
}

const NO_OPERATION: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Start {
    instruction: u32,
    /// How many instructions above it count as steps. So only a jump has to count.
    cost: i32,
}

#[derive(Clone, Copy, PartialEq)]
struct Slot {
    base: Base,
    offset: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Base {
    Bottom,
    Frame,
    /// That of the function around the running one.
    Outer,
}

#[rustfmt::skip]
#[derive(Clone, Copy)]
#[repr(u8)]
enum Operation {
    Step,
    Move { to: Slot, from: Slot },
    Clear(Slot),
    /// Adds an int to an int.
    Count { cell: Slot, by: f64 },
    AddConstant { to: Slot, left: Slot, by: f64 },
    Accumulate { cell: Slot, by: Slot },
    Add(Operands), Subtract(Operands), Multiply(Operands), Divide(Operands), Quotient(Operands), Remainder(Operands),
    ToFloat { to: Slot, from: Slot },
    /// It is reversed if its flag is false.
    Compare(Operands, Test, bool),
    Index { to: Slot, index: Index },
    Load { to: Slot, element: Element },
    Store { from: Slot, element: Element },
    Go(Jump),
    /// Each jumps if the test's result is its flag.
    IfLess(Pair, bool, Jump), IfAtMost(Pair, bool, Jump), IfEqual(Pair, bool, Jump),
    IfWithin { value: Slot, low: f64, high: f64, when: bool, jump: Jump },
    Param(Slot),
    Call { to: Option<Cell>, function: u32, count: u32, jump: Jump },
    Return(Slot),
}

#[derive(Clone, Copy)]
struct Pair {
    left: Slot,
    right: Slot,
}

#[derive(Clone, Copy)]
struct Operands {
    to: Slot,
    pair: Pair,
}

#[derive(Clone, Copy)]
enum Test {
    Less,
    AtMost,
    Equal,
}

/// An int from `low` to `low + span`, which gives `first` and those after it.
#[derive(Clone, Copy)]
struct Index {
    value: Slot,
    low: i32,
    span: u32,
    first: u32,
}

#[derive(Clone, Copy)]
struct Element {
    base: Slot,
    is_flat: bool,
    index: Index,
}

#[derive(Clone, Copy)]
struct Jump {
    /// An instruction during the translation, and then an operation.
    to: u32,
    /// The cost after the jump, less that at its target.
    cost: i32,
}
