//! Says what is wrong with text that EWVM would not load.

use super::instruction::{MNEMONICS, Syntax};
use crate::text::{Report, Span, words};

const LABEL_RULE: &str = "a label is letters and digits only";

/// Reading stopped at `at`. `previous` is the instruction before that, if it is on the same line.
pub fn explain(text: &str, at: usize, previous: Option<Span>) -> Report {
    let start = text[..at].trim_end_matches(|c: char| c.is_alphanumeric()).len();
    let end = text[at..].find(char::is_whitespace).map_or(text.len(), |length| at + length);
    let end = end.max(at + text[at..].chars().next().map_or(0, char::len_utf8));
    let (span, word) = (Span::new(start, end), &text[start..end]);
    let rest_of_line = text[end..].split('\n').next().unwrap_or_default().trim();
    let previous = previous.and_then(|span| Some((span, mnemonic_at(&text[span.range()])?)));

    match previous {
        // The operand goes on where EWVM takes it to have ended.
        Some((instruction, (name, syntax))) if instruction.end as usize == at => {
            if let Some(report) = wrong_operand(instruction.to(span), name, syntax, word) {
                return report;
            }
        }
        Some((_, (name, Syntax::Plain(_)))) if word.parse::<f64>().is_ok() => {
            let help = format!("push the value first, as in `pushi {word} {name}`");
            return Report::error(span, format!("`{name}` takes no operand")).help(help);
        }
        _ => {}
    }
    let known = MNEMONICS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    if let Some(report) =
        known.and_then(|&(name, syntax)| wrong_operand(span, name, syntax, rest_of_line))
    {
        return report;
    }
    let message = format!("{} is not an instruction or a label", words::quoted(word));
    let report = Report::error(span, message);
    let prose =
        rest_of_line.split_whitespace().filter(|word| word.starts_with(char::is_alphabetic));
    match word {
        _ if word.ends_with(':') && rest_of_line.is_empty() => report.help(LABEL_RULE),
        _ if rest_of_line.starts_with(':') => report.help("a label's `:` comes right after its name"),
        _ if word.starts_with([';', '#', '/', '-', '{']) => report.help("a comment starts with `//`"),
        _ if prose.count() >= 2 => {
            report.help("if a compiler printed this line as a message, it belongs on standard error")
        }
        _ => report
            .help("a label is letters and digits with `:` right after them, and a comment starts with `//`")
            .suggest(word, MNEMONICS.iter().map(|(name, _)| *name)),
    }
}

pub fn mnemonic_at(text: &str) -> Option<(&'static str, Syntax)> {
    let is_there =
        |name: &str| text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
    MNEMONICS.iter().copied().find(|(name, _)| is_there(name))
}

fn wrong_operand(span: Span, name: &str, syntax: Syntax, found: &str) -> Option<Report> {
    let is_number = found.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let (wanted, help) = match syntax {
        Syntax::Plain(_) => return None,
        Syntax::IntegerValue if is_number && found.contains('.') => {
            ("an integer", Some("`pushf` pushes any number"))
        }
        Syntax::IntegerValue if found.starts_with(['"', '\'']) => {
            ("an integer", Some("`pushs` pushes a string"))
        }
        Syntax::Integer(_) if matches!(name, "pop" | "dup") && found.is_empty() => {
            ("an integer", Some("the integer is the number of values, usually 1"))
        }
        Syntax::Integer(_) | Syntax::IntegerValue => ("an integer", None),
        Syntax::FloatValue => ("a number such as 1.5", None),
        Syntax::String(_) => {
            let help = "a string cannot hold a `\"`, which `pushi 34 writechr` writes";
            ("a string in double quotes", Some(help).filter(|_| found.contains('"')))
        }
        Syntax::Bounds => ("two integers, with a comma between them", None),
        Syntax::Label(_) => ("a label of letters and digits", None),
    };
    Some(Report {
        help: help.map(Into::into),
        ..Report::error(span, format!("`{name}` needs {wanted}"))
    })
}
