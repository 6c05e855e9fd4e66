//! Finds, without running, what is likely to go wrong in code that EWVM would load.
//!
//! `flow` follows every path with the height of the stack and what is known of a few cells. It takes no
//! calling convention for granted: a function is known by what it does to the stack in all. Both ways
//! of a `jz` count as possible, but an operand is only blamed if it is wrong on every path.

mod effects;
mod findings;
mod flow;
mod state;

use rustc_hash::FxHashMap;

use super::Code;
use super::instruction::Instruction;
use super::strings::MAX_UNITS;
use super::value::Value;
use crate::text::{Report, Severity, Span, words};

pub fn check(code: &Code, text: &str) -> Vec<Report> {
    let of_instructions = (0..code.instructions.len()).filter_map(|index| trap(code, index));
    let of_page = code.form.refusals().map(|(at, message, help)| {
        let start = (0..=at).rfind(|&start| text.is_char_boundary(start)).unwrap_or(0);
        let length = text[start..].chars().next().map_or(0, char::len_utf8);
        warning(Span::new(start, start + length), message).help(help)
    });
    let of_text = of_page.chain(repeated_labels(code, text));
    of_text.chain(of_instructions).chain(flow::check(code, text)).collect()
}

fn warning(span: Span, message: impl Into<String>) -> Report {
    Report::new(Severity::Warning, span, message)
}

fn repeated_labels<'a>(code: &'a Code, text: &'a str) -> impl Iterator<Item = Report> {
    let mut latest = FxHashMap::default();
    code.labels.iter().filter_map(move |&(span, _)| {
        let name = &text[span.range()];
        let earlier = latest.insert(name.to_ascii_lowercase(), span)?;
        let report = warning(span, format!("the label {} is defined again", words::quoted(name)))
            .note(earlier, "nothing can jump here");
        Some(report.help("EWVM uses the last definition, and ignores the case of letters"))
    })
}

/// What is wrong with an instruction however it is reached.
fn trap(code: &Code, index: usize) -> Option<Report> {
    let (message, help) = match code.instructions[index..] {
        [Instruction::Free, ..] => {
            ("`free` always fails on EWVM".into(), "drop the address with `pop 1` instead")
        }
        [Instruction::Push(Value::ZERO), Instruction::Div, ..] => {
            ("this zero is a divisor".into(), "`div` divides the lower value by the top one")
        }
        [Instruction::PushS(literal), ..] => {
            let length = code.strings[literal as usize].encode_utf16().count();
            if length <= MAX_UNITS {
                return None;
            }
            let message = format!("EWVM cuts this string of {length} characters to {MAX_UNITS}");
            (message, "a longer text can be written in parts")
        }
        _ => return None,
    };
    Some(warning(code.spans[index], message).help(help))
}
