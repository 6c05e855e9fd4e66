//! The run-time routines for what EWVM lacks. A program gets only those that it calls.

use super::assembly::Assembly;
use super::frames::{EMPTY_STRING_CELL, Frames};
use super::usage::Usage;
use crate::ir::NO_LINE;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Array,
    Matrix,
    Copy,
    Compare,
    Differ,
    Concat,
    Write,
    Slice,
    Chr,
}

impl Routine {
    /// Its label, its number of arguments, whether it has a result, and its text.
    fn entry(self) -> (&'static str, i64, bool, &'static str) {
        match self {
            Routine::Array => ("rtarray", 2, true, include_str!("routines/array.vm")),
            Routine::Matrix => ("rtmatrix", 3, true, include_str!("routines/matrix.vm")),
            Routine::Copy => ("rtcopy", 3, false, include_str!("routines/copy.vm")),
            Routine::Compare => ("rtcompare", 2, true, include_str!("routines/compare.vm")),
            Routine::Differ => ("rtdiffer", 2, true, include_str!("routines/differ.vm")),
            Routine::Concat => ("rtconcat", 2, true, include_str!("routines/concat.vm")),
            Routine::Slice => ("rtslice", 3, true, include_str!("routines/slice.vm")),
            Routine::Chr => ("rtchr", 1, true, include_str!("routines/chr.vm")),
            Routine::Write => ("rtwrite", 1, false, include_str!("routines/write.vm")),
        }
    }

    pub fn label(self) -> &'static str {
        self.entry().0
    }

    /// How many arguments it takes, and whether it has a result.
    pub fn shape(self) -> (i64, bool) {
        (self.entry().1, self.entry().2)
    }
}

impl Assembly {
    /// In a routine's text, capitals stand for what depends on the program.
    pub fn append_routines(&mut self, usage: &Usage, frames: &Frames) {
        let mut routines = std::mem::take(&mut self.routines);
        for (caller, callee) in [(Routine::Matrix, Routine::Array), (Routine::Slice, Routine::Chr)]
        {
            routines.extend(routines.contains(&caller).then_some(callee));
        }
        let flag = frames.stand_in_flag();
        let empty = if usage.shares_empty_string {
            format!("pushg {EMPTY_STRING_CELL}")
        } else {
            "pushs \"\"".into()
        };
        self.out.enter_line(NO_LINE);
        for routine in routines {
            self.out.text.push('\n');
            let text = routine.entry().3.replace("FLAG", &flag.to_string());
            for line in text.replace("EMPTY", &empty).lines() {
                match line.trim() {
                    "CHARAT" => self.character_at(usage.has_stand_ins()),
                    "SEARCH" => self.character_search(&usage.rare_codes, flag),
                    _ => self.out.text.extend([line, "\n"]),
                }
            }
        }
    }
}
