//! Prints constants that follow each other as one string.
//!
//! The later text moves up to the first print, so nothing between them may print, read, call or fail.

use crate::ir::{Op, Operand, Operands};
use crate::opt::Context;
use crate::opt::graph::{Graph, Step};
use crate::text::number::{self, MAX_EXACT};

pub fn merge_prints(graph: &mut Graph, context: &mut Context) {
    let operands = &mut context.program.operands;
    let (mut text, mut piece) = (String::new(), String::new());
    let prints = |step: &Step| matches!(step.op, Op::Print(_) | Op::PrintChar(_));
    for block in graph.blocks.iter_mut().filter(|block| block.code.iter().any(prints)) {
        let mut code: Vec<Step> = Vec::with_capacity(block.code.len());
        // The print that the text so far will go to, and whether another has been joined to it.
        let mut open: Option<(usize, bool)> = None;
        for step in block.code.iter().copied().map(Some).chain([None]) {
            piece.clear();
            let is_constant = step.is_some_and(|step| constant_text(step.op, operands, &mut piece));
            if is_constant {
                text.push_str(&piece);
                if let Some((_, is_joined)) = &mut open {
                    *is_joined = true;
                    continue;
                }
                open = (!text.is_empty()).then_some((code.len(), false));
                code.extend(step.filter(|_| open.is_some()));
                continue;
            }
            if step.is_none_or(|step| step.is_observable()) {
                if let Some((first, true)) = open.take() {
                    code[first].op = Op::Print(operands.string(&text));
                }
                text.clear();
            }
            code.extend(step);
        }
        block.code = code;
    }
}

/// Gives whether the instruction prints a known text, and writes that.
fn constant_text(op: Op, operands: &Operands, out: &mut String) -> bool {
    match op {
        Op::Print(value) => match operands.get(value) {
            Operand::String(text) => out.push_str(operands.text(text)),
            Operand::Int(int) if int.unsigned_abs() <= MAX_EXACT as u64 => {
                out.push_str(&int.to_string())
            }
            Operand::Float(bits) => out.push_str(&number::show(f64::from_bits(bits))),
            _ => return false,
        },
        Op::PrintChar(code) => match operands.int_value(code) {
            Some(code @ (10 | 32..=126)) => out.push(char::from(code as u8)),
            _ => return false,
        },
        _ => return false,
    }
    true
}
