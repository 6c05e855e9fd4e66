//! Equations compiled for a register machine.
//!
//! For one pass, each production is a routine. Its first registers are the head's attributes, inherited ones
//! first. To visit a child it lays out the child's attributes at the top of its own registers, and
//! the child's routine starts there, so attributes are never stored in the tree. A function call
//! passes its arguments the same way.

use serde::{Deserialize, Serialize};

use super::value::Value;
use super::{Form, Primitive};
use crate::text::Span;

pub type Register = u16;

#[derive(Default, Serialize, Deserialize)]
pub struct Bytecode {
    pub ops: Vec<Op>,
    /// For each op, the expression that it comes from.
    pub spans: Vec<Span>,
    /// The text literals, one after another.
    pub texts: String,
    /// The most registers that one routine uses.
    pub frame_size: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Op {
    Move {
        to: Register,
        from: Register,
    },
    Constant {
        to: Register,
        value: Value,
    },
    Primitive {
        primitive: Primitive,
        to: Register,
        arguments: [Register; 3],
    },
    Join {
        to: Register,
        left: Register,
        right: Register,
    },
    Field {
        to: Register,
        from: Register,
        index: u32,
    },
    /// Copies `count` registers to the heap, as a record, a tuple or a case.
    Build {
        to: Register,
        first: Register,
        count: Register,
    },
    List {
        to: Register,
        first: Register,
        count: Register,
    },
    /// Makes one three-address instruction from the operands at `first`.
    Emit {
        form: Form,
        to: Register,
        first: Register,
    },

    Jump {
        target: u32,
    },
    JumpIfEqual {
        test: Register,
        value: Value,
        target: u32,
    },
    JumpUnlessEqual {
        test: Register,
        value: Value,
        target: u32,
    },
    JumpUnlessCase {
        test: Register,
        case: u32,
        target: u32,
    },
    /// Takes the first item off a flat list, or jumps if there is none.
    Next {
        item: Register,
        list: Register,
        target: u32,
    },
    Call {
        to: Register,
        first: Register,
        target: u32,
    },
    Return {
        from: Register,
    },

    /// Evaluates the child at `position` in the body, whose attributes start at `first`.
    Visit {
        first: Register,
        position: u32,
    },
    Leave,
    TokenText {
        to: Register,
        position: u32,
    },
    TokenSpan {
        to: Register,
        position: u32,
    },
    ChildSpan {
        to: Register,
        position: u32,
    },
    HeadSpan {
        to: Register,
    },
}

impl Op {
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Op::Jump { target }
            | Op::JumpIfEqual { target, .. }
            | Op::JumpUnlessEqual { target, .. }
            | Op::JumpUnlessCase { target, .. }
            | Op::Next { target, .. }
            | Op::Call { target, .. } => Some(target),
            _ => None,
        }
    }
}
