//! The instructions of a listing, and what each reads and writes.

use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;

/// `O` is an operand and `L` a label or a function: first as written, and then resolved.
#[rustfmt::skip]
pub enum Instruction<O, L> {
    Declare { variable: O, ty: Type, sizes: Vec<O> },
    FromParams(O),
    Copy { to: O, from: O },
    Unary { to: O, operator: Unary, operand: O },
    Binary { to: O, operator: Binary, left: O, right: O },
    Check { to: O, value: O, low: O, high: O },
    Load { to: O, base: O, indices: Vec<O> },
    Store { base: O, indices: Vec<O>, from: O },
    AddressOf { to: O, base: O, indices: Vec<O> },
    NewArray { to: O, element: Type, sizes: Vec<O> },
    Allocate { to: O, layout: Type },
    CopyCells { to: O, from: O, count: O },
    /// Once resolved, it holds the function that it is in.
    Label(L),
    Goto(L),
    If { test: O, when: bool, target: L },
    IfCompare { operator: Binary, left: O, right: O, target: L },
    Param(O),
    Call { to: Option<O>, function: L, count: u32 },
    Return(Option<O>),
    Error(O),
    Halt,
    SkipLine,
    Print(O),
    PrintChar(O),
    /// Without a type, it reads the kind of value that is there.
    Read { base: O, indices: Vec<O>, ty: Option<Type>, may_end: bool },
}

impl<O, L> Instruction<O, L> {
    /// The operand that it gives a value to, other than by a declaration.
    pub fn output(&self) -> Option<&O> {
        use Instruction::*;
        match self {
            Copy { to, .. } | Unary { to, .. } | Binary { to, .. } | Check { to, .. } => Some(to),
            Load { to, .. } | AddressOf { to, .. } | NewArray { to, .. } => Some(to),
            Allocate { to, .. } | Call { to: Some(to), .. } => Some(to),
            Read { base, indices, .. } if indices.is_empty() => Some(base),
            _ => None,
        }
    }

    /// The operands whose values it uses, from left to right.
    pub fn inputs(&self) -> Vec<&O> {
        use Instruction::*;
        match self {
            Declare { sizes, .. } | NewArray { sizes, .. } => sizes.iter().collect(),
            Copy { from: only, .. } | Unary { operand: only, .. } | If { test: only, .. } => {
                vec![only]
            }
            Param(only) | Return(Some(only)) | Error(only) | Print(only) | PrintChar(only) => {
                vec![only]
            }
            Binary { left, right, .. } | IfCompare { left, right, .. } => vec![left, right],
            Check { value, low, high, .. } => vec![value, low, high],
            CopyCells { to, from, count } => vec![to, from, count],
            Store { base, indices, from } => {
                [base].into_iter().chain(indices).chain([from]).collect()
            }
            Load { base, indices, .. }
            | AddressOf { base, indices, .. }
            | Read { base, indices, .. }
                if !indices.is_empty() =>
            {
                [base].into_iter().chain(indices).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn target(&self) -> Option<&L> {
        use Instruction::*;
        match self {
            Goto(target) | If { target, .. } | IfCompare { target, .. } => Some(target),
            _ => None,
        }
    }
}
