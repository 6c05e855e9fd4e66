//! The errors that both kinds of listing can have.

use crate::text::{Report, Span, lookalikes, words};

/// The error for a label that is used and not defined, with the nearest one that is.
pub fn undefined_name(
    kind: &str,
    (name, span): (&str, Span),
    labels: &[(Span, u32)],
    text: &str,
) -> Report {
    /// Only this many on each side of the use are compared with it.
    const REACH: usize = 2_000;
    let middle = labels.partition_point(|(label, _)| label.start < span.start);
    let near = labels[middle.saturating_sub(REACH)..].iter().take(2 * REACH);
    Report::error(span, format!("the {kind} {} is not defined", words::quoted(name)))
        .suggest(name, near.map(|(label, _)| &text[label.range()]))
}

/// For the first character of a bad line that only looks like a plain one, outside strings and comments.
pub fn pasted_character(line: &str, offset: usize) -> Option<Report> {
    let last_quote = line.rfind('"');
    let mut is_in_string = false;
    for (at, character) in line.char_indices() {
        match character {
            '"' => is_in_string = !is_in_string && Some(at) != last_quote,
            _ if is_in_string => {}
            '/' if line[at..].starts_with("//") => break,
            _ => {
                let Some(advice) = lookalikes::advice(character) else { continue };
                let span = Span::new(offset + at, offset + at + character.len_utf8());
                let message = format!("the character `{character}` cannot stand here");
                return Some(Report::error(span, message).help(advice));
            }
        }
    }
    None
}
