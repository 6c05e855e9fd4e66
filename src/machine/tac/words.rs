//! Splits a line of a listing into words.

use crate::text::{Report, Span, number, words};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Name,
    Number,
    String,
    Mark,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

/// `line` starts at `offset` in the listing.
pub fn split(line: &str, offset: usize) -> Result<Vec<Word<'_>>, Report> {
    let mut found: Vec<Word> = Vec::new();
    let mut rest = line.trim_start();
    while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
        let start = offset + line.len() - rest.len();
        let (kind, length) = match first {
            '0'..='9' => (Kind::Number, number_length(rest)),
            '"' => {
                let unclosed = || {
                    Report::error(Span::new(start, start + rest.len()), "this string is not closed")
                };
                (Kind::String, string_length(rest).ok_or_else(unclosed)?)
            }
            _ if is_name_part(first) => {
                (Kind::Name, rest.find(|c| !is_name_part(c)).unwrap_or(rest.len()))
            }
            '<' | '>' | '=' | '!' if rest[1..].starts_with('=') => (Kind::Mark, 2),
            _ => (Kind::Mark, first.len_utf8()),
        };
        found.push(Word { kind, text: &rest[..length], span: Span::new(start, start + length) });
        rest = rest[length..].trim_start();
    }
    Ok(found)
}

pub fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn number_length(text: &str) -> usize {
    let mut end = number::digits_end(text, 0);
    for lead in [".", "e", "e+", "e-"] {
        if text[end..].starts_with(lead)
            && number::digits_end(text, end + lead.len()) > end + lead.len()
        {
            end = number::digits_end(text, end + lead.len());
        }
    }
    end
}

fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let closing = text.bytes().skip(1).position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    Some(closing? + 2)
}

impl Word<'_> {
    pub fn quoted(&self) -> String {
        words::quoted(self.text)
    }
}
