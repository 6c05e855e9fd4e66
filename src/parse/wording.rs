//! Puts bad characters and lrpar's repairs into a student's words.

use super::search::{Edit, Repair};
use super::{Syntax, Token, TokenKind};
use crate::text::{Report, Source, Span, words};

const MAX_CHOICES: usize = 6;
const MAX_FIXES: usize = 3;

pub fn bad_characters(source: &Source, span: Span) -> Report {
    let text = source.slice(span);
    let first = text.chars().next().unwrap_or_default();
    let plural = if text.len() > first.len_utf8() { "s" } else { "" };
    let code =
        if first.is_ascii_graphic() { String::new() } else { format!(" (U+{:04X})", first as u32) };
    Report::error(span, format!("unexpected character{plural} {}{code}", words::quoted(text)))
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
        let lone_insertion = |repair: &Repair| match repair[..] {
            [Edit::Insert(kind)] => Some(kind),
            _ => None,
        };
        let insertions: Vec<TokenKind> = repairs.iter().filter_map(lone_insertion).collect();
        // Many operators fit between two operands, but a forgotten one is seldom the cause.
        let is_open_class = |&kind: &TokenKind| self.syntax.terminals[kind as usize].spelling.is_none();
        let is_clear = insertions.len() <= MAX_CHOICES || insertions.iter().any(is_open_class);
        if insertions.len() == repairs.len() && is_clear {
            return self.missing(&self.choices(&insertions));
        }
        let others = repairs.iter().filter(|repair| lone_insertion(repair).is_none());
        let mut fixes: Vec<String> =
            others.take(MAX_FIXES).map(|repair| self.fix(repair)).collect();
        if !insertions.is_empty() {
            fixes.push(format!("insert {} before it", self.choices(&insertions)));
        }
        self.unexpected().help(fixes.join(", or "))
    }

    /// For an error that has no repair, where only the `expected` tokens fit.
    pub fn unrepaired(&self, expected: &[TokenKind]) -> Report {
        self.unexpected().help(format!("expected {}", self.choices(expected)))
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

    fn fix(&self, repair: &Repair) -> String {
        let mut steps = Vec::new();
        let mut next = 0;
        for run in repair.split(|&edit| edit == Edit::Keep) {
            let inserted = run.iter().filter_map(|edit| match edit {
                Edit::Insert(kind) => Some(self.description(*kind)),
                _ => None,
            });
            let inserted = words::separated(inserted, " ");
            let deleted =
                &self.rest[next..][..run.iter().filter(|&&edit| edit == Edit::Delete).count()];
            let old = words::separated(deleted.iter().map(|&token| self.written(token)), " ");
            match (inserted.is_empty(), deleted.is_empty()) {
                (true, true) => {}
                (true, false) => steps.push(format!("remove {old}")),
                (false, true) => steps
                    .push(format!("insert {inserted} before {}", self.written(self.rest[next]))),
                (false, false) => steps.push(format!("replace {old} with {inserted}")),
            }
            next += deleted.len() + 1;
        }
        steps.join(" and ")
    }

    fn choices(&self, kinds: &[TokenKind]) -> String {
        let mut kinds = kinds.to_vec();
        kinds.sort_by_key(|&kind| (self.syntax.terminals[kind as usize].spelling.is_some(), kind));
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
