//! Runs a `.gic` listing. A listing gives no types to temporaries and parameters, so values carry them.

mod load;
mod run;
mod syntax;
mod value;
mod words;

pub use load::load;

use crate::ir::operator::{Binary, Unary};
use crate::ir::types::{Type, Types};
use crate::text::Span;
use value::Value;

pub struct Code {
    instructions: Vec<Instruction<Cell, u32>>,
    spans: Vec<Span>,
    /// The constants, as if they were a function's variables; then the top level; then the others.
    functions: Vec<Function>,
    types: Types,
}

const CONSTANTS: u32 = 0;
const TOP_LEVEL: u32 = 1;

#[derive(Default)]
struct Function {
    entry: u32,
    parameters: u32,
    /// What a new frame holds. The parameters come first.
    frame: Vec<Value>,
}

/// A cell in the latest frame of a function.
#[derive(Clone, Copy)]
struct Cell {
    function: u32,
    offset: u32,
    /// It is the first of a variable's several cells, so indexing starts at the cell itself.
    is_flat: bool,
}

/// `O` is an operand and `L` a label or a function: first as written, and then resolved.
enum Instruction<O, L> {
    Declare {
        variable: O,
        ty: Type,
        sizes: Vec<O>,
    },
    FromParams(O),
    Copy {
        to: O,
        from: O,
    },
    Unary {
        to: O,
        operator: Unary,
        operand: O,
    },
    Binary {
        to: O,
        operator: Binary,
        left: O,
        right: O,
    },
    Check {
        to: O,
        value: O,
        low: O,
        high: O,
    },
    Load {
        to: O,
        base: O,
        indices: Vec<O>,
    },
    Store {
        base: O,
        indices: Vec<O>,
        from: O,
    },
    AddressOf {
        to: O,
        base: O,
        indices: Vec<O>,
    },
    NewArray {
        to: O,
        element: Type,
        sizes: Vec<O>,
    },
    Allocate {
        to: O,
        layout: Type,
    },
    CopyCells {
        to: O,
        from: O,
        count: O,
    },
    /// Once resolved, it holds the function that it is in.
    Label(L),
    Goto(L),
    If {
        test: O,
        when: bool,
        target: L,
    },
    IfCompare {
        operator: Binary,
        left: O,
        right: O,
        target: L,
    },
    Param(O),
    Call {
        to: Option<O>,
        function: L,
        count: u32,
    },
    Return(Option<O>),
    Error(O),
    Halt,
    SkipLine,
    Print(O),
    PrintChar(O),
    /// Without a type, it reads the kind of value that is there.
    Read {
        base: O,
        indices: Vec<O>,
        ty: Option<Type>,
    },
}
