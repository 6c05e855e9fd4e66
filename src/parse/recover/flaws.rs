//! Words for what the scanner refuses.

use crate::parse::Flaw;
use crate::text::{Report, Source, Span, lookalikes, words};

pub fn flaw(source: &Source, flaw: Flaw) -> Report {
    match flaw {
        Flaw::Unmatched(span) => bad_characters(source, span),
        Flaw::Unclosed(span) => Report::error(
            span,
            format!("this {} is never closed", words::quoted(source.slice(span))),
        ),
        Flaw::Misaligned { span, mixes_tabs } => {
            Report::error(span, "the indentation of this line matches no open block").help(
                match mixes_tabs {
                    true => "it has tabs where its block has spaces, or spaces for tabs",
                    false => "line it up with a line above it",
                },
            )
        }
    }
}

pub fn bad_characters(source: &Source, span: Span) -> Report {
    let text = source.slice(span);
    let first = text.chars().next().unwrap_or_default();
    let plural = if text.len() > first.len_utf8() { "s" } else { "" };
    let code =
        if first.is_ascii_graphic() { String::new() } else { format!(" (U+{:04X})", first as u32) };
    let error =
        Report::error(span, format!("unexpected character{plural} {}{code}", words::quoted(text)));
    Report { help: text.chars().find_map(lookalikes::advice), ..error }
}

/// Such a token is often a string that a curly quote was meant to close.
pub fn rejected(source: &Source, span: Span, why: &str) -> Report {
    let curly = source.slice(span).chars().find(|&character| lookalikes::is_quote(character));
    Report { help: curly.and_then(lookalikes::advice), ..Report::error(span, why) }
}
