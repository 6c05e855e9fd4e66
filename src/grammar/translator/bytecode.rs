//! Equations compiled for a register machine.
//!
//! For one pass, each production is a routine. Its registers are a header and then the head's
//! attributes, inherited ones first. To visit a child it lays out the child's attributes at the top of
//! its own registers, and the child's routine starts there, so attributes are never stored in the
//! tree. A function call passes its arguments the same way.
//!
//! Most of the time goes on choosing the next op, so the ops are few and wide: an operand can be a
//! field or a constant, and a call carries its first arguments.

use serde::{Deserialize, Serialize};

use super::value::Value;
use super::{Form, Primitive};
use crate::parse::Slot;
use crate::text::{Deferred, Span};

pub type Register = u16;

/// The registers that each frame starts with.
pub mod header {
    use super::Register;

    /// Always holds zero, so that an offset from it is a constant.
    pub const ZERO: Register = 0;
    /// Where to go on after the routine. It is larger than any address.
    pub const LINK: Register = 1;
    /// For a visit, the parent's node and how long the heap was.
    pub const PARENT: Register = 2;
    pub const SIZE: usize = 3;
}

#[derive(Default, Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Bytecode {
    pub ops: Vec<Op>,
    /// For each op, the expression that it comes from.
    pub spans: Deferred<Vec<Span>>,
    /// The statements of the productions, each with its first op.
    pub statements: Deferred<Vec<(u32, Span)>>,
    /// The text literals, one after another.
    pub texts: String,
    /// What the heap has after the numbers of the cases: constants, and constant records.
    pub words: Vec<Value>,
}

/// A register, or the heap's word at an offset from what a register holds.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Operand {
    pub register: Register,
    pub offset: u16,
}

impl Operand {
    /// The offset that stands for the register itself.
    pub const ITSELF: u16 = u16::MAX;
    /// Fills a place that is not used.
    pub const NONE: Operand = Operand::of(header::ZERO);

    pub const fn of(register: Register) -> Operand {
        Operand { register, offset: Operand::ITSELF }
    }
}

#[rustfmt::skip]
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Op {
    Move { to: Register, from: Register },
    /// For an operand that is not a register itself, as in each op whose operand is a `field`.
    Load { to: Register, field: Operand },
    /// For a constant that no operand reaches.
    Constant { to: Register, value: Value },
    /// For a field that no operand reaches.
    Field { to: Register, from: Operand, index: u32 },
    Primitive { primitive: Primitive, to: Register, arguments: [Operand; 3] },
    /// For a primitive that [`Primitive::is_quick`].
    Quick { primitive: Primitive, to: Register, arguments: [Operand; 2] },
    // The quick primitives that a translation to code uses most. One dispatch for them instead of two saves 5%.
    Lower { to: Register, text: Operand },
    Lookup { to: Register, scope: Operand, name: Operand },
    ListLength { to: Register, list: Operand },
    TypeOf { to: Register, addr: Operand },
    IntValue { to: Register, addr: Operand },
    IntConstant { to: Register, value: Operand },
    NewTemp { to: Register },
    Join { to: Register, left: Operand, right: Operand },
    /// A record, a tuple or a case of two words.
    Pair { to: Register, fields: [Operand; 2] },
    Triple { to: Register, fields: [Operand; 3] },
    Quadruple { to: Register, fields: [Operand; 4] },
    /// A list of one item.
    Single { to: Register, item: Operand },
    /// Copies a row of registers to the heap, as a list or else as a record, tuple or case.
    Build { to: Register, is_list: bool, first: Register, count: Register },
    /// Makes one three-address instruction.
    Emit { form: Form, to: Register, operands: [Operand; 4] },

    Jump { target: u32 },
    // Each of these jumps if whether its condition holds equals `when`.
    IfWord { value: Operand, word: Value, when: bool, target: u32 },
    IfSame { left: Operand, right: Operand, when: bool, target: u32 },
    IfLess { left: Operand, right: Operand, when: bool, target: u32 },
    IfSameText { left: Operand, right: Operand, when: bool, target: u32 },
    /// By structure, at the type with that number.
    IfEqual { left: Operand, right: Operand, ty: u32, when: bool, target: u32 },
    IfElement { addr: Operand, when: bool, target: u32 },
    IfEffects { code: Operand, when: bool, target: u32 },
    /// Jumps unless it holds the word.
    UnlessField { field: Operand, word: Value, target: u32 },
    /// A `Load`, and then `UnlessField` on the case that it has loaded.
    UnlessCase { to: Register, field: Operand, word: Value, target: u32 },
    /// Takes the first item off a flat list and jumps, if there is one.
    Next { item: Register, list: Register, target: u32 },
    /// Any further arguments are in their registers already.
    Call { to: Register, first: Register, arguments: [Operand; 3], target: u32 },
    Return { from: Operand },
    /// Waits for an attribute of the node that a reference is to, or without a slot for its span.
    /// The registers from `free` on are not in use.
    Follow { to: Register, reference: Operand, slot: Option<u16>, free: Register },

    /// Evaluates the child in that slot, whose attributes start at `first`.
    Visit { first: Register, slot: Slot, inherited: [Operand; 2] },
    /// Frees the records and lists that the visit has made, unless one of `results` is among them.
    Leave { results: [Register; 2] },
    TokenText { to: Register, slot: Slot },
    /// Its text in `to`, and its span in the register after that.
    Token { to: Register, slot: Slot },
    TokenSpan { to: Register, slot: Slot },
    ChildSpan { to: Register, slot: Slot },
}

impl Op {
    pub fn moving(to: Register, from: Operand) -> Op {
        match from.offset {
            Operand::ITSELF => Op::Move { to, from: from.register },
            _ => Op::Load { to, field: from },
        }
    }

    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Op::Jump { target }
            | Op::IfWord { target, .. }
            | Op::UnlessField { target, .. }
            | Op::IfEqual { target, .. }
            | Op::UnlessCase { target, .. }
            | Op::IfSame { target, .. }
            | Op::IfLess { target, .. }
            | Op::IfSameText { target, .. }
            | Op::IfElement { target, .. }
            | Op::IfEffects { target, .. }
            | Op::Next { target, .. }
            | Op::Call { target, .. } => Some(target),
            _ => None,
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self, Op::Jump { .. } | Op::Return { .. } | Op::Leave { .. })
    }
}

impl Bytecode {
    /// For an op of a production's or a statement's routine.
    pub fn statement(&self, op: usize) -> Option<Span> {
        let before = self.statements.partition_point(|&(first, _)| first as usize <= op);
        Some(self.statements[..before].last()?.1)
    }
}
