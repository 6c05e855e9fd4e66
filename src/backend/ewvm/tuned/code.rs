//! One function's instructions, before its private scalars have cells.

use crate::ir::{Addr, Label};

#[derive(Clone, Default)]
pub struct Code {
    pub items: Vec<Item>,
    /// The operands that are neither numbers nor labels, one after the other.
    texts: String,
    /// The index of the three-address instruction that is being translated.
    pub source: u32,
    /// If it is to be checked: each push of a name, by the index of its first item.
    pub pushes: Option<Vec<(usize, Addr)>>,
}

#[derive(Clone, Copy)]
pub struct Item {
    /// That of an EWVM instruction, or one of the constants of `Code`.
    pub name: &'static str,
    pub argument: Argument,
    pub source: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Argument {
    None,
    Number(i64),
    Label(Label),
    Text(u32, u32),
    Cell(Addr),
    /// The index of a pointer into an array.
    Pointer(usize),
    /// For a `call`: how many arguments it has, and how many values it leaves in their place.
    Call(u32, u32),
}

impl Code {
    pub const LABEL: &str = ":";
    /// Of a cell, or of a pointer.
    pub const PUSH: &str = "(push)";
    pub const STORE: &str = "(store)";
    /// Returns, with the given number of values as the result.
    pub const LEAVE: &str = "(leave)";

    // These write nothing.

    /// A store after which the value stays where it is. That place is then its cell.
    pub const KEEP: &str = "(keep)";
    /// The last push of a value that was kept, and is on top.
    pub const FETCH: &str = "(fetch)";
    /// A push of the frame's last cell, which uses the cell up until the store that puts it back.
    pub const TAKE: &str = "(take)";
    pub const PUT: &str = "(put)";

    pub fn for_instructions(count: usize, is_checked: bool) -> Code {
        let pushes = is_checked.then(Vec::new);
        Code { items: Vec::with_capacity(3 * count), pushes, ..Code::default() }
    }

    pub fn add(&mut self, name: &'static str, argument: Argument) {
        self.items.push(Item { name, argument, source: self.source });
    }

    /// Takes a name, with or without a number after it.
    pub fn add_parsed(&mut self, instruction: &'static str) {
        let (name, operand) = instruction.split_once(' ').unwrap_or((instruction, ""));
        self.add(name, operand.parse().map_or(Argument::None, Argument::Number));
    }

    pub fn add_text(&mut self, name: &'static str, operand: &str) {
        let start = self.texts.len() as u32;
        self.texts.push_str(operand);
        self.add(name, Argument::Text(start, self.texts.len() as u32));
    }

    pub fn text(&self, start: u32, end: u32) -> &str {
        &self.texts[start as usize..end as usize]
    }
}

impl Item {
    pub fn cell(&self) -> Option<Addr> {
        match self.argument {
            Argument::Cell(addr) => Some(addr),
            _ => None,
        }
    }

    /// How many more values the stack has after it.
    pub fn growth(&self) -> i64 {
        match (self.name, self.argument) {
            (_, Argument::Call(arguments, left)) => i64::from(left) - i64::from(arguments) - 1,
            ("dup" | "copy" | "pushn", Argument::Number(count)) => count,
            ("pop" | Code::LEAVE, Argument::Number(count)) => -count,
            (Code::PUSH | "pushi" | "pushf" | "pushs" | "pushg" | "pushl" | "pusha", _) => 1,
            ("pushgp" | "pushfp" | "pushsp" | "alloc" | "read", _) => 1,
            (Code::LABEL | Code::KEEP | Code::FETCH | Code::TAKE | Code::PUT, _) => 0,
            ("jump" | "stop" | "err" | "writeln" | "swap" | "check" | "load" | "not", _) => 0,
            ("atoi" | "atof" | "itof" | "ftoi" | "stri" | "strf" | "strlen", _) => 0,
            ("fsin" | "fcos" | "nop", _) => 0,
            ("store", _) => -2,
            ("storen", _) => -3,
            _ => -1,
        }
    }

    /// Whether a run of instructions with one way in and one way out ends at it. A trap never comes back.
    pub fn is_boundary(&self) -> bool {
        matches!(self.argument, Argument::Label(_))
            || matches!(self.name, "stop" | "err" | Code::LEAVE)
    }
}
