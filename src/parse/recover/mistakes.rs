//! `%mistake`: a fragment of wrong text, with what to say where the parse fails in one like it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::roles::Role;
use super::{Reader, pieces};
use crate::parse::{Scanner, Terminal, TokenKind};
use crate::text::{Report, words};

/// How many tokens before the error a fragment can start.
const REACH: usize = 60;

#[derive(Serialize, Deserialize)]
pub struct Mistake {
    parts: Vec<Part>,
    message: String,
    help: Option<String>,
}

#[derive(Serialize, Deserialize)]
enum Part {
    /// A token with this text, in any case.
    Word(TokenKind, String),
    Any(TokenKind),
    /// `...`
    Gap,
}

pub struct Found {
    /// Its pieces up to any `...`.
    pub words: Range<usize>,
    pub is_one_word: bool,
    pub report: Report,
}

impl Mistake {
    /// Fails with what is wrong with the example.
    pub fn new(
        (scanner, terminals): (&Scanner, &[Terminal]),
        example: &str,
        message: &str,
        help: Option<&str>,
    ) -> Result<Mistake, &'static str> {
        let mut parts = Vec::new();
        for text in example.split("...") {
            for token in pieces::scan(scanner, text, terminals.len() as TokenKind).0 {
                let word = &text[token.span.range()];
                let terminal = terminals.get(token.kind as usize);
                let is_sample = word.len() == 1 && word.starts_with(char::is_alphanumeric)
                    || word.starts_with(['"', '\'']);
                match terminal.is_some_and(|it| it.spelling.is_none()) && is_sample {
                    true => parts.push(Part::Any(token.kind)),
                    false if word.trim_matches(' ').is_empty() => {}
                    false => parts.push(Part::Word(token.kind, word.to_lowercase())),
                }
            }
            parts.push(Part::Gap);
        }
        parts.pop();
        match parts.first() {
            None => Err("this example has no token"),
            Some(Part::Gap) => Err("an example cannot start with `...`"),
            _ => Ok(Mistake { parts, message: message.into(), help: help.map(String::from) }),
        }
    }
}

impl Reader<'_> {
    /// The first mistake that the error is in.
    pub fn named_mistake(&mut self) -> Option<Found> {
        let (error, mistakes) = (self.at(), &self.syntax.guide.mistakes);
        self.stacks.steps += mistakes.len() * REACH / 8;
        mistakes.iter().find_map(|Mistake { parts, message, help }| {
            let mut starts = (error.saturating_sub(REACH)..=error).rev();
            let start = starts.find(|&start| self.has_error_in(parts, start))?;
            let end = start + parts.iter().take_while(|it| !matches!(it, Part::Gap)).count();
            let span = self.pieces[start].span.to(self.pieces[end - 1].span);
            let written = words::printable(&words::shortened(self.source.slice(span), 40));
            let fill = |text: &String| text.replace("$0", &written);
            let help = help.as_ref().map(fill);
            let report = Report { help, ..Report::error(span, fill(message)) };
            Some(Found { words: start..end, is_one_word: parts.len() == 1, report })
        })
    }

    /// Names and numbers before the first word of a fragment only say where that stands.
    fn has_error_in(&self, parts: &[Part], mut at: usize) -> bool {
        let error = self.at();
        let first_word = parts.iter().position(|it| !matches!(it, Part::Any(_))).unwrap_or(0);
        let mut has_error = false;
        for (index, part) in parts.iter().enumerate() {
            if let Part::Gap = part {
                let Some(end) = self.gap_end(at, parts.get(index + 1)) else { return false };
                has_error |= index + 1 == parts.len() && (at..=end).contains(&error);
                at = end;
            } else if self.fits(part, at) && (index == 0 || !self.pieces[at].starts_line) {
                has_error |= at == error && index >= first_word;
                at += 1;
            } else {
                return false;
            }
        }
        has_error
    }

    /// A gap takes whole brackets, and ends at the next part or else with its statement or its line.
    fn gap_end(&self, start: usize, next: Option<&Part>) -> Option<usize> {
        let mut depth = 0;
        for (at, piece) in self.pieces.iter().enumerate().skip(start).take(REACH) {
            if depth <= 0 && next.is_some_and(|part| self.fits(part, at)) {
                return Some(at);
            }
            if self.is_between_lines(at) || depth <= 0 && self.roles.is(piece.kind, Role::Ender) {
                return next.is_none().then_some(at);
            }
            depth += self.roles.nesting(piece.kind);
        }
        next.is_none().then_some(start + REACH)
    }

    fn fits(&self, part: &Part, at: usize) -> bool {
        self.pieces.get(at).filter(|piece| !piece.is_made).is_some_and(|&piece| match part {
            Part::Word(kind, text) => {
                *kind == piece.kind && self.text(piece).to_lowercase() == *text
            }
            Part::Any(kind) => *kind == piece.kind,
            Part::Gap => false,
        })
    }
}
