//! The text of a `.vm` file, a line at a time.

use std::collections::BTreeSet;

use super::routines::Routine;
use super::tuned::code::{Argument, Code};
use crate::backend::Emitted;
use crate::ir::Label;

const INDENT: &str = "  ";

#[derive(Default)]
pub struct Assembly {
    pub out: Emitted,
    pub routines: BTreeSet<Routine>,
    /// While this is there, instructions go to it, to be improved before they are written.
    pub held: Option<Code>,
}

impl Assembly {
    /// Instructions that are always the same, with `; ` between them.
    pub fn plain(&mut self, instructions: &'static str) {
        for instruction in instructions.split(';').map(str::trim_start) {
            match &mut self.held {
                Some(code) => code.add_parsed(instruction),
                None => self.out.text.extend([INDENT, instruction, "\n"]),
            }
        }
    }

    pub fn with(&mut self, instruction: &'static str, operand: &str) {
        match &mut self.held {
            Some(code) => code.add_text(instruction, operand),
            None => self.out.text.extend([INDENT, instruction, " ", operand, "\n"]),
        }
    }

    pub fn number(&mut self, instruction: &'static str, operand: i64) {
        match &mut self.held {
            Some(code) => code.add(instruction, Argument::Number(operand)),
            None => self.with(instruction, itoa::Buffer::new().format(operand)),
        }
    }

    /// For `pop` and `pushn`, which do nothing with a count of zero.
    pub fn repeated(&mut self, instruction: &'static str, count: i64) {
        if count > 0 {
            self.number(instruction, count);
        }
    }

    pub fn jump(&mut self, instruction: &'static str, target: Label) {
        if let Some(code) = &mut self.held {
            return code.add(instruction, Argument::Label(target));
        }
        let mut digits = itoa::Buffer::new();
        self.out.text.extend([INDENT, instruction, " L", digits.format(target.0), "\n"]);
    }

    pub fn label(&mut self, label: Label) {
        match &mut self.held {
            Some(code) => code.add(Code::LABEL, Argument::Label(label)),
            None => self.out.text.extend(["L", itoa::Buffer::new().format(label.0), ":\n"]),
        }
    }

    /// Leaves the result, if it is used, in place of the arguments.
    pub fn call(&mut self, label: &str, arguments: i64, has_result: bool, is_used: bool) {
        let left = arguments.max(has_result.into());
        self.with("pusha", label);
        match &mut self.held {
            Some(code) => code.add("call", Argument::Leaves(left - arguments)),
            None => self.plain("call"),
        }
        self.repeated("pop", left - i64::from(has_result && is_used));
    }

    pub fn call_routine(&mut self, routine: Routine) {
        self.routines.insert(routine);
        let (arguments, has_result) = routine.shape();
        self.call(routine.label(), arguments, has_result, true);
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
