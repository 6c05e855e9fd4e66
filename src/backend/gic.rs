//! Writes the course's three-address listing.

use super::{Emitted, Wanted, names};
use crate::ir::{FunctionId, Label, Op, Printer, Program, TOP_LEVEL};

/// A function that is being written.
struct Open {
    id: FunctionId,
    /// The index of its next instruction.
    next: usize,
    /// Where its text starts.
    start: usize,
    /// The label that ends it.
    after: Option<Label>,
}

/// Writes instructions with the names that the listing has.
pub fn printer(program: &Program) -> Printer<'_> {
    Printer { operands: &program.operands, renamed: names::renamed(program) }
}

pub fn emit(program: &Program, mut wanted: Wanted) -> Emitted {
    let printer = printer(program);
    let mut out = Emitted::new(program, &wanted);
    let mut open = vec![Open { id: TOP_LEVEL, next: 0, start: 0, after: None }];
    while let Some(current) = open.last_mut() {
        let Some(instruction) = program.function(current.id).body.get(current.next) else {
            out.note_function(current.start, current.id);
            if let Some(after) = current.after {
                printer.instruction(&mut out.text, Op::Label(after));
                out.text.push('\n');
            }
            open.pop();
            continue;
        };
        out.hand_over(&mut wanted);
        out.enter_line(instruction.line);
        let start = out.text.len();
        printer.instruction(&mut out.text, instruction.op);
        out.text.push('\n');
        out.note_instruction(start, current.id, current.next);
        current.next += 1;
        if let Op::Define { function: id, after } = instruction.op {
            open.push(Open { id, next: 0, start: out.text.len(), after: Some(after) });
            printer.operand(&mut out.text, program.function(id).name);
            out.text.push_str(":\n");
        }
    }
    out
}
