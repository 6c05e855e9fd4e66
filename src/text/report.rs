//! A message as a pass builds it, before it is tied to a file.

use serde::{Deserialize, Serialize};

use super::{Diagnostic, Location, Severity, Span, words};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report {
    pub severity: Severity,
    pub kind: Kind,
    pub span: Span,
    pub message: String,
    pub notes: Vec<(Span, String)>,
    pub help: Option<String>,
}

/// What a pass can tell a report by. Its words are only for people.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    /// A token of that number, which the scanner makes only to refuse it.
    RejectedToken(u32),
    Other,
}

impl Report {
    pub fn new(severity: Severity, span: Span, message: impl Into<String>) -> Self {
        Report {
            severity,
            kind: Kind::Other,
            span,
            message: message.into(),
            notes: Vec::new(),
            help: None,
        }
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Report::new(Severity::Error, span, message)
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Report::new(Severity::Warning, span, message)
    }

    /// The error for a second declaration of `name`.
    pub fn repeated(name: &str, span: Span, first: Span) -> Self {
        Report::error(span, format!("`{name}` is already declared"))
            .note(first, "first declared here")
    }

    pub fn note(mut self, span: Span, text: impl Into<String>) -> Self {
        self.notes.push((span, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// Offers the candidate that is nearest to `name` in place of any other help, if one is near.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match words::closest(name, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    pub fn shifted(mut self, by: u32) -> Self {
        self.span = self.span.shifted(by);
        self.notes.iter_mut().for_each(|(span, _)| *span = span.shifted(by));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(super) fn located(self, locate: impl Fn(Span) -> Location) -> Diagnostic {
        Diagnostic {
            severity: self.severity,
            message: self.message,
            location: locate(self.span),
            notes: self.notes.into_iter().map(|(span, text)| (locate(span), text)).collect(),
            help: self.help,
        }
    }
}
