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
    pub fn plain(&mut self, mut instructions: &'static str) {
        while let Some(end) = instructions.bytes().position(|byte| byte == b';') {
            self.single(&instructions[..end]);
            instructions = &instructions[end + 2..];
        }
        self.single(instructions);
    }

    // These are inlined so that each piece of text has a known length where it is copied.

    #[inline(always)]
    pub fn single(&mut self, instruction: &'static str) {
        match &mut self.held {
            Some(code) => code.add_parsed(instruction),
            None => self.start(instruction).push('\n'),
        }
    }

    #[inline(always)]
    pub fn number(&mut self, instruction: &'static str, operand: i64) {
        match &mut self.held {
            Some(code) => code.add(instruction, Argument::Number(operand)),
            None => end_with_number(self.start(instruction), " ", operand, "\n"),
        }
    }

    #[inline(always)]
    pub fn jump(&mut self, instruction: &'static str, target: Label) {
        match &mut self.held {
            Some(code) => code.add(instruction, Argument::Label(target)),
            None => end_with_number(self.start(instruction), " L", target.0.into(), "\n"),
        }
    }

    #[inline(always)]
    fn start(&mut self, instruction: &str) -> &mut String {
        self.out.text.push_str(INDENT);
        self.out.text.push_str(instruction);
        &mut self.out.text
    }

    pub fn with(&mut self, instruction: &'static str, operand: &str) {
        match &mut self.held {
            Some(code) => code.add_text(instruction, operand),
            None => self.start(instruction).extend([" ", operand, "\n"]),
        }
    }

    pub fn check(&mut self, [low, high]: [i64; 2]) {
        match &mut self.held {
            Some(code) => code.add_text("check", &format!("{low}, {high}")),
            None => {
                end_with_number(self.start("check"), " ", low, ", ");
                end_with_number(&mut self.out.text, "", high, "\n");
            }
        }
    }

    /// For `pop` and `pushn`, which do nothing with a count of zero.
    pub fn repeated(&mut self, instruction: &'static str, count: i64) {
        if count > 0 {
            self.number(instruction, count);
        }
    }

    pub fn label(&mut self, label: Label) {
        match &mut self.held {
            Some(code) => code.add(Code::LABEL, Argument::Label(label)),
            None => end_with_number(&mut self.out.text, "L", label.0.into(), ":\n"),
        }
    }

    /// Leaves the result, if it is used, in place of the arguments.
    pub fn call(&mut self, label: &str, arguments: i64, has_result: bool, is_used: bool) {
        let left = arguments.max(has_result.into());
        self.with("pusha", label);
        match &mut self.held {
            Some(code) => code.add("call", Argument::Call(arguments as u32, left as u32)),
            None => self.single("call"),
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
        out.push_str(INDENT);
        end_with_number(out, "// ", line.into(), ": ");
        let is_plain = |all, byte| all & matches!(byte, b' ' | b'!' | b'#'..=b'~');
        if text.len() <= MAX_CHARACTERS && text.bytes().fold(true, is_plain) {
            out.push_str(text);
            return out.push('\n');
        }
        let mut characters = text.chars();
        out.extend(characters.by_ref().take(MAX_CHARACTERS).map(|character| match character {
            '"' => '\'',
            _ if character.is_control() || character.is_whitespace() => ' ',
            _ => character,
        }));
        out.push_str(if characters.next().is_some() { "...\n" } else { "\n" });
    }
}

#[inline(always)]
fn end_with_number(out: &mut String, before: &str, number: i64, after: &str) {
    out.push_str(before);
    push_number(out, number);
    out.push_str(after);
}

/// Most are short, and are quicker to write by the digit than to copy.
fn push_number(out: &mut String, number: i64) {
    let digit = |digit: u8| char::from(b'0' + digit % 10);
    match u8::try_from(number) {
        Ok(small @ 0..10) => out.push(digit(small)),
        Ok(small @ 10..100) => {
            out.push(digit(small / 10));
            out.push(digit(small));
        }
        _ => out.push_str(itoa::Buffer::new().format(number)),
    }
}
