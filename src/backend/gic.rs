//! Writes the course's three-address listing.

use super::{Emitted, names};
use crate::ir::{Op, Printer, Program, TOP_LEVEL};

pub fn emit(program: &Program) -> Emitted {
    let printer = Printer { operands: &program.operands, renamed: names::renamed(program) };
    let mut out = Emitted::default();
    // What is left of each function that is being written, and the label that ends it.
    let mut open = vec![(program.function(TOP_LEVEL).body.iter(), None)];
    while let Some((rest, after)) = open.last_mut() {
        let Some(instruction) = rest.next() else {
            if let Some(after) = *after {
                printer.instruction(&mut out.text, Op::Label(after));
                out.text.push('\n');
            }
            open.pop();
            continue;
        };
        out.enter_line(instruction.line);
        printer.instruction(&mut out.text, instruction.op);
        out.text.push('\n');
        if let Op::Define { function, after } = instruction.op {
            let function = program.function(function);
            printer.operand(&mut out.text, function.name);
            out.text.push_str(":\n");
            open.push((function.body.iter(), Some(after)));
        }
    }
    out
}
