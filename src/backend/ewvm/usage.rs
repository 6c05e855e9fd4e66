//! What the back end needs to know about a whole program before it writes any of it.

use std::collections::BTreeSet;

use super::{characters, literals};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, FunctionId, Op, Program};

#[derive(Clone, Copy, Default)]
pub struct Use {
    /// Both counts stop at 255.
    pub reads: u8,
    pub writes: u8,
    /// A call could change it.
    pub is_shared: bool,
}

pub struct Usage {
    uses: Vec<Use>,
    /// By function: a function inside it uses its variables.
    pub is_reached_into: Vec<bool>,
    /// Whether an int, float or string cell can hold an array.
    pub has_references: bool,
    /// A string is compared with `null`, so all empty strings must be one and the same.
    pub shares_empty_string: bool,
    /// A string constant has a character that needs a stand-in.
    pub has_awkward_constant: bool,
    /// Strings are made from the codes of their characters.
    pub builds_strings: bool,
    /// The codes past Latin-1 that the program mentions, which it may then make strings of.
    pub rare_codes: BTreeSet<u16>,
}

impl Usage {
    pub fn of(program: &Program) -> Usage {
        let operands = &program.operands;
        let mut usage = Usage {
            uses: vec![Use::default(); operands.count()],
            is_reached_into: vec![false; program.functions.len()],
            has_references: false,
            shares_empty_string: false,
            has_awkward_constant: false,
            builds_strings: false,
            rare_codes: program.notes.iter().flat_map(|notes| &notes.rare_codes).copied().collect(),
        };
        for (id, function) in (0..).zip(&program.functions) {
            for instruction in &function.body {
                instruction.op.by_kind(
                    #[inline(always)]
                    |op| usage.note(program, op, id),
                );
            }
        }
        usage
    }

    #[inline(always)]
    fn note(&mut self, program: &Program, op: Op, function: FunctionId) {
        let operands = &program.operands;
        op.inputs(
            operands,
            #[inline(always)]
            |input| {
                let reads = &mut self.uses[input.index()].reads;
                *reads = reads.saturating_add(1);
                self.note_reach(program, input, function);
                if operands.is_text(input) && !matches!(op, Op::Print(_)) {
                    self.note_text(operands.text_of(input));
                }
            },
        );
        if let Some(output) = op.output() {
            let writes = &mut self.uses[output.index()].writes;
            *writes = writes.saturating_add(1);
            self.note_reach(program, output, function);
        }
        self.note_features(program, op);
    }

    #[inline(always)]
    fn note_reach(&mut self, program: &Program, addr: Addr, from: FunctionId) {
        if program.operands.is_variable(addr) && program.owner(addr) != from {
            self.uses[addr.index()].is_shared = true;
            self.is_reached_into[program.owner(addr) as usize] = true;
        }
    }

    #[cold]
    fn note_text(&mut self, text: &str) {
        self.has_awkward_constant |= text.contains(characters::needs_stand_in);
        self.rare_codes.extend(text.encode_utf16().filter(|&code| code > 255));
    }

    #[inline(always)]
    fn note_features(&mut self, program: &Program, op: Op) {
        let operands = &program.operands;
        match op {
            Op::AddressOf { variable, .. } => self.uses[variable.index()].is_shared = true,
            Op::Unary { operator: Unary::Chr, .. } => self.builds_strings = true,
            Op::Binary { operator: operator @ (Binary::Take | Binary::Drop), right, .. } => {
                self.builds_strings |= !literals::takes_all(operator, operands.int_value(right));
            }
            Op::Declare { sizes, .. } | Op::NewArray { sizes, .. } => {
                self.has_references |= !operands.list(sizes).is_empty()
            }
            Op::Binary { operator, left, right, .. }
            | Op::IfCompare { operator, left, right, .. } => {
                let is_null_test = matches!(operator, Binary::Equal | Binary::NotEqual)
                    && [left, right].contains(&Addr::NULL);
                self.shares_empty_string |= is_null_test
                    && [left, right].iter().any(|&side| operands.ty(side) == Type::STRING);
            }
            _ => {}
        }
    }

    /// Whether a string can have a stand-in when the program runs.
    pub fn has_stand_ins(&self) -> bool {
        self.has_awkward_constant || self.builds_strings
    }

    #[inline]
    pub fn get(&self, addr: Addr) -> Use {
        self.uses[addr.index()]
    }
}
