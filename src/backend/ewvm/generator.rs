//! The state of the back end while it writes a program. The other files add what it does.

use std::collections::BTreeSet;

use super::assembly::Assembly;
use super::frames::Frames;
use super::routines::Routine;
use super::trees::Trees;
use super::tuned::tuning::Tuning;
use super::usage::Usage;
use crate::backend::Wanted;
use crate::ir::notes::Proofs;
use crate::ir::types::Type;
use crate::ir::{Addr, FunctionId, Instruction, Label, NO_LINE, Program};
use crate::text::{Report, Source};

pub struct Generator<'a, 'w> {
    pub program: &'a Program,
    pub source: &'a Source,
    pub usage: &'a Usage,
    pub trees: &'a Trees,
    /// Only for optimised code.
    pub tuning: Option<&'a Tuning<'a>>,
    pub frames: Frames,
    /// By pointer into an array: the function whose frame has it, and its cell there.
    pub pointer_cells: Vec<(FunctionId, i64)>,
    /// By address.
    pub is_mentioned: Vec<bool>,
    pub function_labels: Vec<String>,
    pub assembly: Assembly,
    pub wanted: Wanted<'w>,
    pub current: FunctionId,
    pub body: &'a [Instruction],
    /// The line of the instruction that is being written.
    pub line: u32,
    /// Whether a trap's message names that line. A routine's does not, even where it is inlined.
    pub names_line: bool,
    pub proofs: Proofs,
    /// What is left to write of a tree, last first, each with the index of its instruction.
    pub steps: Vec<(Step, usize)>,
    /// How many trees are being written, one inside the other.
    pub depth: usize,
    /// The `err`s that the code jumps to, each with its line and whether it names that.
    pub traps: BTreeSet<(u32, Trap, bool)>,
    /// Labels past those of the program are free to use.
    pub next_label: u32,
    pub errors: Vec<Report>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trap {
    DivisionByZero,
    NotANumber,
    LongString,
}

impl Trap {
    pub fn label(self, line: u32, names_line: bool) -> String {
        let name = ["zero", "nan", "long"][self as usize];
        format!("{name}{line}{}", if names_line || line == NO_LINE { "" } else { "rt" })
    }

    pub fn message(self) -> &'static str {
        match self {
            Trap::DivisionByZero => "division by zero",
            Trap::NotANumber => "the text is not a number",
            Trap::LongString => "a string on EWVM holds at most 100 characters",
        }
    }
}

/// A tree can be as deep as an expression is long, so past some depth it is written from a stack of these.
#[derive(Clone, Copy)]
pub enum Step {
    Push(Addr),
    /// Pushes the address that indexing this operand starts from.
    PushBase(Addr),
    /// Pushes `null` as it is for a cell of this type.
    PushZero(Type),
    Plain(&'static str),
    Number(&'static str, i64),
    JumpIfZero(Label),
    Call(Routine),
    Read(Type),
    AddIndex,
    PushPointer(usize),
    /// Writes the instruction itself, whose inputs are on the stack.
    Finish,
}

impl Generator<'_, '_> {
    /// What is written next translates that instruction. Gives where it starts.
    #[inline]
    pub fn enter_instruction(&mut self, index: usize) -> usize {
        if let (Some(tuning), Some(code)) = (self.tuning, &mut self.assembly.held) {
            let note = tuning.note(self.current, index);
            let origin = tuning.notes.origins[note.origin as usize];
            (code.source, self.proofs) = (index as u32, note.proofs);
            (self.line, self.names_line) = (origin.line, origin.trap_line != NO_LINE);
        }
        self.assembly.out.text.len()
    }

    #[inline]
    pub fn enter_line(&mut self, line: u32) {
        (self.line, self.names_line) = (line, line != NO_LINE);
        self.assembly.out.hand_over(&mut self.wanted);
        if self.assembly.out.enter_line(line) && line != NO_LINE {
            self.assembly.comment(line, self.source.slice(self.source.trimmed_line(line)));
        }
    }
}
