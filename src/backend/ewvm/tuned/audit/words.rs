//! Stack code as its checker reads it, from the list of items or from the final text.

use crate::backend::ewvm::tuned::code::{Argument, Code, Item};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Word<'a> {
    /// `Code::LABEL` for a label.
    pub name: &'a str,
    pub operand: String,
}

impl<'a> Word<'a> {
    pub fn new(name: &'a str, operand: impl ToString) -> Word<'a> {
        Word { name, operand: operand.to_string() }
    }

    pub fn of_item(item: &Item, code: &Code) -> Word<'a> {
        match item.argument {
            Argument::Number(number) => Word::new(item.name, number),
            Argument::Label(label) => Word::new(item.name, format!("L{}", label.0)),
            Argument::Text(start, end) => Word::new(item.name, code.text(start, end)),
            _ => Word::new(item.name, ""),
        }
    }

    /// The text has one to a line.
    pub fn all_in(text: &'a str) -> Vec<Word<'a>> {
        let lines = text.lines().map(str::trim_start).filter(|line| !line.starts_with("//"));
        let word = |line: &'a str| match (line.split_once(' '), line.strip_suffix(':')) {
            (Some((name, operand)), _) => Word::new(name, operand),
            (None, Some(label)) => Word::new(Code::LABEL, label),
            (None, None) => Word::new(line, ""),
        };
        lines.map(word).collect()
    }

    pub fn number(&self) -> i64 {
        self.operand.parse().unwrap_or(0)
    }

    /// How many values it takes from the stack, and how many it leaves there.
    pub fn arity(&self) -> (usize, usize) {
        match self.name {
            Code::LABEL | "jump" | "stop" | "err" | "writeln" | "return" | "nop" => (0, 0),
            "pushi" | "pushf" | "pushs" | "pusha" | "pushg" | "pushl" => (0, 1),
            "pushgp" | "pushfp" | "pushsp" | "alloc" | "read" => (0, 1),
            "jz" | "storeg" | "storel" | "writei" | "writef" | "writes" | "writechr" => (1, 0),
            "load" | "check" | "not" | "strlen" | "fsin" | "fcos" => (1, 1),
            "atoi" | "atof" | "itof" | "ftoi" | "stri" | "strf" => (1, 1),
            "store" => (2, 0),
            "storen" => (3, 0),
            _ => (2, 1),
        }
    }

    /// The name of the instruction that gives the same if its two operands change places.
    pub fn mirrored(&self) -> Option<&'a str> {
        Some(match self.name {
            "add" | "mul" | "fadd" | "fmul" | "equal" => self.name,
            "inf" => "sup",
            "sup" => "inf",
            "infeq" => "supeq",
            "supeq" => "infeq",
            "finf" => "fsup",
            "fsup" => "finf",
            "finfeq" => "fsupeq",
            "fsupeq" => "finfeq",
            _ => return None,
        })
    }
}
