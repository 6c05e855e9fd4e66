//! The run-time routines for what EWVM lacks. A program gets only those that it calls.

use super::assembly::Assembly;
use super::literals::{QUOTE, QUOTE_STAND_IN};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Array,
    Matrix,
    Copy,
    Compare,
    Concat,
    Write,
}

impl Routine {
    /// Its label, its number of arguments, whether it has a result, and its text.
    fn entry(self) -> (&'static str, i64, bool, &'static str) {
        match self {
            Routine::Array => ("rtarray", 2, true, include_str!("routines/array.vm")),
            Routine::Matrix => ("rtmatrix", 3, true, include_str!("routines/matrix.vm")),
            Routine::Copy => ("rtcopy", 3, false, include_str!("routines/copy.vm")),
            Routine::Compare => ("rtcompare", 2, true, include_str!("routines/compare.vm")),
            Routine::Concat => ("rtconcat", 2, true, include_str!("routines/concat.vm")),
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
    pub fn append_routines(&mut self, has_quotes: bool) {
        let mut routines = std::mem::take(&mut self.routines);
        if routines.contains(&Routine::Matrix) {
            routines.insert(Routine::Array);
        }
        self.out.enter_line(None);
        for routine in routines {
            self.out.text.push('\n');
            for line in routine.entry().3.lines() {
                if line.trim() == "charat" {
                    self.character_at(has_quotes);
                } else {
                    self.out.text.extend([line, "\n"]);
                }
            }
        }
    }

    /// `charat`, and then the stand-in for a quote turned back if the program has one.
    pub fn character_at(&mut self, has_quotes: bool) {
        self.plain("charat");
        if has_quotes {
            let (stand_in, distance) =
                (QUOTE_STAND_IN as u32, QUOTE_STAND_IN as u32 - QUOTE as u32);
            self.plain(&format!("dup 1; pushi {stand_in}; equal; pushi {distance}; mul; sub"));
        }
    }
}
