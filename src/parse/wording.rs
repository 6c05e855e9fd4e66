//! Puts bad characters and lrpar's repairs into a student's words.

use super::search::Repair;
use super::{Flaw, Syntax, Token, TokenKind};
use crate::text::{Report, Source, Span, lookalikes, words};

const MAX_CHOICES: usize = 6;
const MAX_FIXES: usize = 3;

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

fn bad_characters(source: &Source, span: Span) -> Report {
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

/// A syntax error at the first of `rest`.
pub struct Wording<'a> {
    pub syntax: &'a Syntax,
    pub source: &'a Source,
    pub previous: Option<Token>,
    pub rest: &'a [Token],
}

impl Wording<'_> {
    /// For an error with these repairs, best first.
    pub fn repaired(&self, repairs: &[Repair]) -> Report {
        if let Some(error) = self.decimal_comma() {
            return error;
        }
        let shortest = repairs.iter().take_while(|repair| repair.length() == repairs[0].length());
        let (lone, others): (Vec<&Repair>, Vec<&Repair>) =
            shortest.partition(|repair| repair.deleted == 0 && repair.inserted.len() == 1);
        let insertions: Vec<TokenKind> = lone.iter().map(|repair| repair.inserted[0]).collect();
        // Many operators fit between two operands, but a forgotten one is seldom the cause.
        let lacks_operand = insertions.iter().any(|&kind| self.syntax.is_open_class(kind));
        if others.is_empty() && (insertions.len() <= MAX_CHOICES || lacks_operand) {
            return self.missing(&self.choices(&insertions));
        }
        let mut fixes = self.fixes(&others);
        if !insertions.is_empty() {
            fixes.push(format!("insert {} before it", self.choices(&insertions)));
        }
        match &others[..] {
            [only] if only.deleted == 0 && insertions.is_empty() => {
                self.missing(&self.sequence(&only.inserted))
            }
            _ => self.unexpected().help(fixes.join(", or ")),
        }
    }

    /// For an error that has no repair, where only the `expected` tokens fit.
    pub fn unrepaired(&self, expected: &[TokenKind]) -> Report {
        let expected = || self.unexpected().help(format!("expected {}", self.choices(expected)));
        self.decimal_comma().unwrap_or_else(expected)
    }

    fn decimal_comma(&self) -> Option<Report> {
        let number = self.previous?.span.to(self.rest.get(1)?.span);
        let (whole, fraction) = self.source.slice(number).split_once(',')?;
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        (is_digits(whole) && is_digits(fraction)).then(|| {
            self.unexpected().help(format!("a fraction has a point, as in `{whole}.{fraction}`"))
        })
    }

    fn unexpected(&self) -> Report {
        let found =
            if self.rest.len() == 1 { "end of file".into() } else { self.written(self.rest[0]) };
        Report::error(self.rest[0].span, format!("unexpected {found}"))
    }

    /// What is missing at the end of a line is shown there, not on the line that reveals it.
    fn missing(&self, what: &str) -> Report {
        let found = self.rest[0];
        let line = |offset| self.source.line_of(offset);
        match self.previous {
            Some(last) if self.rest.len() == 1 => {
                Report::error(last.span, format!("expected {what} at the end of the file"))
            }
            Some(last) if line(last.span.start) < line(found.span.start) => {
                Report::error(last.span, format!("expected {what} after {}", self.written(last)))
            }
            _ => {
                Report::error(found.span, format!("expected {what} before {}", self.written(found)))
            }
        }
    }

    /// Repairs that put one token in place of the same ones are worded together.
    fn fixes(&self, repairs: &[&Repair]) -> Vec<String> {
        let are_alike = |a: &&Repair, b: &&Repair| {
            a.deleted == b.deleted && (a.inserted.len(), b.inserted.len()) == (1, 1)
        };
        let fixes = repairs.chunk_by(are_alike).take(MAX_FIXES).map(|alike| match alike {
            [only] => self.fix(only, self.sequence(&only.inserted)),
            _ => self.fix(
                alike[0],
                self.choices(&alike.iter().map(|repair| repair.inserted[0]).collect::<Vec<_>>()),
            ),
        });
        fixes.collect()
    }

    fn fix(&self, repair: &Repair, new: String) -> String {
        let Some(last) = self.rest[..repair.deleted].last() else {
            return format!("insert {new} before it");
        };
        let old = self.written(Token { span: self.rest[0].span.to(last.span), ..*last });
        if new.is_empty() { format!("remove {old}") } else { format!("replace {old} with {new}") }
    }

    fn sequence(&self, kinds: &[TokenKind]) -> String {
        words::separated(kinds.iter().map(|&kind| self.description(kind)), " and ")
    }

    fn choices(&self, kinds: &[TokenKind]) -> String {
        let mut kinds = kinds.to_vec();
        kinds.sort_by_key(|&kind| (!self.syntax.is_open_class(kind), kind));
        let mut names: Vec<String> =
            kinds.iter().map(|&kind| self.description(kind).into()).collect();
        names.dedup();
        if names.len() > MAX_CHOICES {
            names.truncate(MAX_CHOICES - 1);
            names.push("the like".into());
        }
        words::either(&names)
    }

    fn description(&self, kind: TokenKind) -> &str {
        if kind == self.syntax.tables.end_of_file {
            return "the end of the file";
        }
        &self.syntax.terminals[kind as usize].description
    }

    fn written(&self, token: Token) -> String {
        match self.source.slice(token.span) {
            blank if blank.trim().is_empty() => self.description(token.kind).into(),
            text => words::quoted(text),
        }
    }
}
