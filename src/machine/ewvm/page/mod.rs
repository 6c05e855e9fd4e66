//! The limits of EWVM's web page, as against those of the machine behind it.

mod answer;
mod form;

pub use form::Form;

use super::instruction::Instruction;
use super::processor::{Hazard, Processor};
use crate::text::words;
use answer::Answer;

/// The longest string that the server can make.
const MOST_CHARACTERS: u64 = (1 << 29) - 24;

/// A run as the page would have it. It is followed until the page would give up.
#[derive(Default)]
pub struct PageRun {
    answer: Answer,
    /// What has been printed, as the form for a line of input sends it back.
    output_bytes: usize,
}

impl Processor<'_> {
    /// After the instruction at `at`, before which the stack had that height.
    pub(super) fn follow_page(&mut self, at: usize, height: usize) {
        let Processor { page_run: Some(page_run), memory, strings, calls, .. } = self else {
            return;
        };
        let instruction = self.code.instructions[at];
        page_run.answer.add_step(instruction, at, height, memory, strings, calls);
        // What was just popped is still in its cell.
        let popped = memory.stack.cells.get(memory.stack.top).copied();
        page_run.output_bytes += form::written_bytes(instruction, popped, strings);
        let mut sent = 0;
        if let Instruction::Read = instruction {
            let line = memory.stack.values().last().and_then(|&line| strings.units(line));
            sent = self.code.form.with_input(page_run.output_bytes, line.unwrap_or_default());
        } else if self.next < self.code.instructions.len() {
            return;
        }
        let characters = page_run.answer.characters(memory);
        page_run.answer.resume();
        if characters > MOST_CHARACTERS {
            self.warn_of_answer(at, characters);
        } else if sent > form::MOST_BYTES {
            self.page_run = None;
            self.warn_at(at, Hazard::LargeForm, || {
                let what = "with the code and the output so far, it is";
                Some(format!("EWVM's page would refuse this input: {what} {}", form::excess(sent)))
            });
        }
    }

    /// The page would end the run with an error at that instruction.
    pub(super) fn leave_page(&mut self, at: usize) {
        let characters = self
            .page_run
            .take()
            .map(|page_run| page_run.answer.characters_after_error(&self.memory));
        characters.filter(|&it| it > MOST_CHARACTERS).inspect(|&it| self.warn_of_answer(at, it));
    }

    fn warn_of_answer(&mut self, at: usize, characters: u64) {
        self.page_run = None;
        self.warn_at(at, Hazard::LargeAnswer, || {
            let [size, most] =
                [characters, MOST_CHARACTERS].map(|it| words::grouped(it.div_ceil(1 << 20)));
            let why = format!("it would take about {size} MB, and the server fails past {most}");
            Some(format!("EWVM's page could not show this run: {why}"))
        });
    }
}
