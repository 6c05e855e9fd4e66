//! The text of a `.vm` file, a line at a time.

use std::collections::BTreeSet;

use super::routines::Routine;
use crate::backend::Emitted;
use crate::ir::Label;

const INDENT: &str = "  ";

#[derive(Default)]
pub struct Assembly {
    pub out: Emitted,
    pub routines: BTreeSet<Routine>,
}

impl Assembly {
    /// Instructions that are always the same, with `;` between them.
    pub fn plain(&mut self, instructions: &str) {
        for instruction in instructions.split(';') {
            self.out.text.extend([INDENT, instruction.trim_start(), "\n"]);
        }
    }

    pub fn with(&mut self, instruction: &str, operand: &str) {
        self.out.text.extend([INDENT, instruction, " ", operand, "\n"]);
    }

    pub fn number(&mut self, instruction: &str, operand: i64) {
        self.with(instruction, itoa::Buffer::new().format(operand));
    }

    /// For `pop` and `pushn`, which do nothing with a count of zero.
    pub fn repeated(&mut self, instruction: &str, count: i64) {
        if count > 0 {
            self.number(instruction, count);
        }
    }

    pub fn jump(&mut self, instruction: &str, target: Label) {
        self.out.text.extend([
            INDENT,
            instruction,
            " L",
            itoa::Buffer::new().format(target.0),
            "\n",
        ]);
    }

    pub fn label(&mut self, label: Label) {
        self.out.text.extend(["L", itoa::Buffer::new().format(label.0), ":\n"]);
    }

    /// Leaves the result, if there is one, in place of the arguments.
    pub fn call(&mut self, label: &str, arguments: i64, has_result: bool) {
        self.with("pusha", label);
        self.plain("call");
        self.repeated("pop", arguments - i64::from(has_result));
    }

    pub fn call_routine(&mut self, routine: Routine) {
        self.routines.insert(routine);
        let (arguments, has_result) = routine.shape();
        self.call(routine.label(), arguments, has_result);
    }

    /// A quote in a comment would confuse EWVM about which text to fold to lower case.
    pub fn comment(&mut self, line: u32, text: &str) {
        const MAX_CHARACTERS: usize = 90;
        let out = &mut self.out.text;
        out.extend([INDENT, "// ", itoa::Buffer::new().format(line), ": "]);
        let mut characters = text.chars();
        out.extend(characters.by_ref().take(MAX_CHARACTERS).map(|character| match character {
            '"' => '\'',
            _ if character.is_control() || character.is_whitespace() => ' ',
            _ => character,
        }));
        out.push_str(if characters.next().is_some() { "...\n" } else { "\n" });
    }
}
