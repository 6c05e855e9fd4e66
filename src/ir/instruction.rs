//! The instructions.

use super::operator::{Binary, Unary};
use super::types::Type;
use super::{Addr, AddrList, Bounds, FunctionId, Operands};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// The line of a run-time routine.
pub const NO_LINE: u32 = 0;

/// The line that stands for the end of the input. On EWVM's page, where it has none, a user types this.
pub const END_OF_INPUT: &str = "^Z";

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Op,
    /// The line of the source that it translates, or `NO_LINE`.
    pub line: u32,
    /// Stands for the template that made it. Only its maker can read this.
    pub template: u32,
}

/// None has more than three words, since a large program has a million.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// Sets a variable to zero or, given sizes, to a new array.
    Declare {
        variable: Addr,
        sizes: AddrList,
    },
    FromParams(Addr),
    /// Where a function stands in the text, with the label that a listing jumps over it to.
    Define {
        function: FunctionId,
        after: Label,
    },

    Copy {
        to: Addr,
        from: Addr,
    },
    Unary {
        to: Addr,
        operator: Unary,
        operand: Addr,
    },
    Binary {
        to: Addr,
        operator: Binary,
        left: Addr,
        right: Addr,
    },
    /// A copy that stops the program unless the value lies between two constants.
    Check {
        to: Addr,
        value: Addr,
        bounds: Bounds,
    },

    Load {
        to: Addr,
        base: Addr,
        index: Addr,
    },
    Store {
        base: Addr,
        index: Addr,
        from: Addr,
    },
    AddressOf {
        to: Addr,
        variable: Addr,
    },
    AddressOfElement {
        to: Addr,
        base: Addr,
        index: Addr,
    },
    NewArray {
        to: Addr,
        element: Type,
        sizes: AddrList,
    },
    /// Zeroed cells on the heap.
    Allocate {
        to: Addr,
        layout: Type,
    },
    /// From one address to another, lowest cell first.
    CopyCells {
        to: Addr,
        from: Addr,
        count: u32,
    },

    Label(Label),
    Goto(Label),
    /// Jumps if whether `test` is not zero equals `when`.
    If {
        test: Addr,
        when: bool,
        target: Label,
    },
    IfCompare {
        operator: Binary,
        left: Addr,
        right: Addr,
        target: Label,
    },
    Param(Addr),
    /// `to` is `Addr::NULL` if the result is not used.
    Call {
        to: Addr,
        function: Addr,
        count: u32,
    },
    /// Without a value, the result is zero. At the top level it ends the program.
    Return(Option<Addr>),
    Error(Addr),
    Halt,

    Print(Addr),
    PrintChar(Addr),
    /// With `may_end`, a string is read, and the end of the input gives `END_OF_INPUT`.
    Read {
        to: Addr,
        may_end: bool,
    },
    /// Reads a line and drops it. The input may have ended.
    SkipLine,
    ReadElement {
        base: Addr,
        index: Addr,
        ty: Type,
    },
}

impl Op {
    /// Calls `work` with itself, from a place of its own for each common kind. An inlined `work` is
    /// then compiled once for each, and its own tests of the kind cost nothing.
    #[inline(always)]
    pub fn by_kind<T>(self, work: impl FnOnce(Op) -> T) -> T {
        macro_rules! dispatch {
            ($($kind:ident $fields:tt)*) => {
                match self {
                    $(Op::$kind $fields => work(Op::$kind $fields),)*
                    _ => work(self),
                }
            };
        }
        dispatch! {
            Copy { to, from }
            Binary { to, operator, left, right }
            Check { to, value, bounds }
            Load { to, base, index }
            Store { base, index, from }
            Label(label)
            Goto(target)
            If { test, when, target }
            Param(argument)
        }
    }

    /// The variable or temporary that it assigns.
    #[inline(always)]
    pub fn output(&self) -> Option<Addr> {
        match *self {
            Op::Call { to: Addr::NULL, .. } => None,
            mut op => op.output_mut().copied(),
        }
    }

    /// Calls `visit` on what it reads, left to right.
    #[inline(always)]
    pub fn inputs(&self, operands: &Operands, mut visit: impl FnMut(Addr)) {
        self.with_inputs(
            operands,
            #[inline(always)]
            |inputs| {
                for &input in inputs {
                    visit(input);
                }
            },
        )
    }

    #[inline(always)]
    pub fn with_inputs<T>(&self, operands: &Operands, work: impl FnOnce(&[Addr]) -> T) -> T {
        let inputs: &[Addr] = match *self {
            Op::Declare { sizes, .. } | Op::NewArray { sizes, .. } => operands.list(sizes),
            Op::Copy { from: one, .. }
            | Op::Unary { operand: one, .. }
            | Op::Check { value: one, .. }
            | Op::AddressOf { variable: one, .. }
            | Op::If { test: one, .. }
            | Op::Param(one)
            | Op::Return(Some(one))
            | Op::Print(one)
            | Op::PrintChar(one) => &[one],
            Op::Binary { left, right, .. } | Op::IfCompare { left, right, .. } => &[left, right],
            Op::Load { base, index, .. }
            | Op::AddressOfElement { base, index, .. }
            | Op::ReadElement { base, index, .. } => &[base, index],
            Op::Store { base, index, from } => &[base, index, from],
            Op::CopyCells { to, from, .. } => &[to, from],
            _ => &[],
        };
        work(inputs)
    }

    /// The variable that it brings into being.
    #[inline(always)]
    pub fn declared(&self) -> Option<Addr> {
        match *self {
            Op::Declare { variable, .. } | Op::FromParams(variable) => Some(variable),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn target(&self) -> Option<Label> {
        match *self {
            Op::Goto(target) | Op::If { target, .. } | Op::IfCompare { target, .. } => Some(target),
            _ => None,
        }
    }

    /// Whether it can change what a variable or an element holds, or do input or output.
    #[inline(always)]
    pub fn has_effect(&self, operands: &Operands) -> bool {
        match *self {
            Op::Label(_)
            | Op::Goto(_)
            | Op::If { .. }
            | Op::IfCompare { .. }
            | Op::Param(_)
            | Op::Error(_) => false,
            Op::Call { .. } | Op::Read { .. } => true,
            _ => self.output().is_none_or(|to| !operands.is_temp(to)),
        }
    }

    /// Whether the next instruction can run after it.
    #[inline]
    pub fn falls_through(&self) -> bool {
        !matches!(self, Op::Goto(_) | Op::Return(_) | Op::Error(_) | Op::Halt)
    }
}
