//! What is settled for a whole optimised program before any function is written.

use rustc_hash::FxHashMap;

use super::addressing::Addressing;
use crate::audit::{Sharing, covers};
use crate::backend::ewvm::frames::Frames;
use crate::ir::notes::{Note, Notes};
use crate::ir::{Addr, FunctionId, Program};

pub struct Tuning<'a> {
    pub notes: &'a Notes,
    pub addressing: Addressing,
    /// By array and constant: the number of the pointer to that cell.
    pub pointers: FxHashMap<(Addr, i64), usize>,
    /// If the code is to be checked.
    pub sharing: Option<Sharing>,
}

impl<'a> Tuning<'a> {
    pub fn new(
        program: &Program,
        notes: &'a Notes,
        addressing: Addressing,
        frames: &Frames,
    ) -> Tuning<'a> {
        let all = addressing.pointers.iter().flatten().copied();
        // The frame's own address serves for one that points at its first cell.
        let needed = all.filter(|&(array, constant)| frames.offset(array) + constant != 0);
        let pointers = needed.zip(0..).collect();
        let bodies = (0..).zip(&program.functions);
        let code =
            bodies.flat_map(|(id, function)| function.body.iter().map(move |it| (id, it.op)));
        let sharing = covers(program.instruction_count()).then(|| Sharing::of(program, code));
        Tuning { notes, addressing, pointers, sharing }
    }

    pub fn note(&self, function: FunctionId, index: usize) -> Note {
        self.notes.functions[function as usize].instructions[index]
    }
}
