//! What the optimiser tells the back ends about the code that it leaves.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Addr;

#[derive(Default)]
pub struct Notes {
    pub origins: Vec<Origin>,
    /// By function.
    pub functions: Vec<FunctionNotes>,
    /// The codes past Latin-1 in the strings of the plain program, which it could make strings of.
    pub rare_codes: BTreeSet<u16>,
    /// The variables that have lost an assignment, so that their cells can hold old values.
    pub stale: FxHashSet<Addr>,
}

#[derive(Default)]
pub struct FunctionNotes {
    /// One for each instruction.
    pub instructions: Vec<Note>,
    /// For each scalar that lives across blocks, instructions outside which its cell is not needed.
    /// A range starts at 0 if the value that the function starts with can be read.
    pub lifetimes: FxHashMap<Addr, Range<u32>>,
}

#[derive(Clone, Copy, Default)]
pub struct Note {
    /// An index into the origins.
    pub origin: u32,
    pub proofs: Proofs,
    /// How many loops it is in, up to 255.
    pub depth: u8,
}

/// What holds whenever an instruction runs.
#[derive(Clone, Copy, Default)]
pub struct Proofs {
    /// It cannot fail, and each int that it computes with is a finite number.
    pub is_safe: bool,
    /// A bit for each `Claim`.
    claims: u8,
}

/// About the operands of an instruction.
#[derive(Clone, Copy)]
pub enum Claim {
    DivisorIsNotZero,
    /// Less than a million either way.
    DivisorIsSmall,
    /// Less than 2^31 either way.
    LeftIsSmall,
    LeftIsNotZero,
    /// A finite number, if it is an int.
    LeftIsSound,
}

/// How an instruction was written without the optimiser. That decides what its errors say on EWVM.
#[derive(Clone, Copy)]
pub struct Origin {
    pub template: u32,
    /// What a listing shows it under.
    pub own_line: u32,
    /// The same for the instructions of one expression tree.
    pub statement: u32,
    /// The line that an error is shown at.
    pub line: u32,
    /// The line that a trap's message names.
    pub trap_line: u32,
    pub access: Access,
}

/// The ways to reach an element on EWVM.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// `load` or `store` with a constant.
    Constant,
    /// `loadn` or `storen`.
    Indexed,
    /// `padd`, and then `load` or `store`.
    Added,
}

impl Note {
    /// How often the instruction is taken to run, for each call of its function.
    pub fn weight(self) -> u64 {
        8u64.pow(self.depth.min(10).into())
    }
}

impl Proofs {
    pub const SAFE: Proofs = Proofs::new(true);

    pub const fn new(is_safe: bool) -> Proofs {
        Proofs { is_safe, claims: 0 }
    }

    pub fn with(self, claim: Claim, holds: bool) -> Proofs {
        Proofs { claims: self.claims | u8::from(holds) << claim as u8, ..self }
    }

    pub fn show(self, claim: Claim) -> bool {
        self.claims & 1 << claim as u8 != 0
    }

    pub fn and_also(self, other: Proofs) -> Proofs {
        Proofs { is_safe: self.is_safe || other.is_safe, claims: self.claims | other.claims }
    }
}
