//! Writes the routines that a program calls after its own code.

use super::assembly::Assembly;
use super::frames::{EMPTY_STRING_CELL, Frames};
use super::routines::Routine;
use super::usage::Usage;
use crate::ir::NO_LINE;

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
            let text = routine.text().replace("FLAG", &flag.to_string());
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
