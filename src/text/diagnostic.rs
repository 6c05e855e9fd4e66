//! Errors and warnings as users of the library see them.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Source, Span, words};

/// Whether a diagnostic stops the translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Severity {
    /// There is no output.
    Error,
    /// There is output, but it may not be what was meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

/// A stretch of one source. It displays as `FILE:LINE:COLUMN`.
#[derive(Clone, Debug)]
pub struct Location {
    pub(crate) source: Source,
    pub(crate) span: Span,
}

impl Location {
    /// The source that it is in.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The bytes of [`Source::text`] that it covers.
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }

    /// The line of its start, counted from 1.
    pub fn line(&self) -> usize {
        self.source.line_of(self.span.start) as usize
    }

    /// The column of its start in characters, counted from 1.
    pub fn column(&self) -> usize {
        let start = self.source.line_span(self.line() as u32).start;
        self.source.slice(Span { start, end: self.span.start }).chars().count() + 1
    }

    /// What a grammar says of the name that it declares here: the `//` comment that ends the line,
    /// or else those right above it.
    pub(crate) fn comment(&self) -> String {
        let line = |number| self.source.slice(self.source.trimmed_line(number));
        let own = self.line() as u32;
        if let Some((_, comment)) = line(own).split_once("//").filter(|it| !it.0.contains('"')) {
            return comment.trim().into();
        }
        let above = (1..own).rev().map_while(|it| Some(line(it).strip_prefix("//")?.trim()));
        let mut lines = Vec::from_iter(above.take_while(|line| !line.starts_with("--")));
        lines.reverse();
        lines.join(" ")
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", words::printable(self.source.name()), self.line(), self.column())
    }
}

/// An error or warning about a program or a grammar.
///
/// It displays as one line, `FILE:LINE:COLUMN: error: TEXT`.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) location: Location,
    pub(crate) notes: Vec<(Location, String)>,
    pub(crate) help: Option<String>,
}

impl Diagnostic {
    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is wrong.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Related places, such as a first declaration, each with what it has to do with this one.
    pub fn notes(&self) -> impl Iterator<Item = (&Location, &str)> {
        self.notes.iter().map(|(location, text)| (location, text.as_str()))
    }

    /// How to fix it, where that is known.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    pub(crate) fn with_note(mut self, location: Location, text: &str) -> Self {
        self.notes.push((location, text.into()));
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}: {}", self.location, self.severity, words::printable(&self.message))
    }
}

impl std::error::Error for Diagnostic {}
