//! How a test went.

use crate::host::failure::Failure;
use crate::text::words;
use crate::{Diagnostic, Error, Severity};

const MOST_DIAGNOSTICS: usize = 5;

#[derive(Default)]
pub struct Verdict {
    /// Why it was not judged.
    pub skipped: Option<&'static str>,
    /// Its `.out` file was written.
    pub is_blessed: bool,
    pub failure: Option<Flaw>,
    /// `None` if it never ran.
    pub executed: Option<u64>,
}

#[derive(Clone)]
pub struct Flaw {
    pub kind: Kind,
    /// One line.
    pub message: String,
    pub details: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A file cannot be read, or is not what it should be.
    Setup,
    Compile,
    Run,
    /// Of steps, time or output.
    Limit,
    Output,
}

impl Verdict {
    pub fn skipped(why: &'static str) -> Verdict {
        Verdict { skipped: Some(why), ..Verdict::default() }
    }

    pub fn status(&self) -> &'static str {
        match (&self.failure, self.skipped) {
            (Some(_), _) => "failed",
            (None, Some(_)) => "skipped",
            (None, None) => "passed",
        }
    }
}

/// How many passed, failed and were skipped.
pub fn counts<'a>(verdicts: impl Iterator<Item = &'a Verdict> + Clone) -> [usize; 3] {
    ["passed", "failed", "skipped"]
        .map(|wanted| verdicts.clone().filter(|verdict| verdict.status() == wanted).count())
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Setup => "setup",
            Kind::Compile => "compile",
            Kind::Run => "run",
            Kind::Limit => "limit",
            Kind::Output => "output",
        }
    }
}

impl Flaw {
    pub fn new(kind: Kind, message: impl Into<String>) -> Flaw {
        Flaw { kind, message: message.into(), details: String::new() }
    }

    pub fn of_diagnostics(kind: Kind, diagnostics: &[Diagnostic]) -> Flaw {
        let errors = || diagnostics.iter().filter(|one| one.severity() == Severity::Error);
        let mut details = String::new();
        for error in errors().take(MOST_DIAGNOSTICS) {
            let (source, line) = (error.location().source(), error.location().line() as u32);
            let text = words::shortened(source.slice(source.trimmed_line(line)), 200);
            details +=
                &format!("{}\n{line:>5} | {text}\n", words::shortened(&error.to_string(), 1000));
            error
                .notes()
                .for_each(|(location, note)| details += &format!("  {location}: {note}\n"));
            error.help().inspect(|help| details += &format!("  help: {help}\n"));
        }
        if let more @ 1.. = errors().count().saturating_sub(MOST_DIAGNOSTICS) {
            details += &format!("and {more} more\n");
        }
        let message =
            errors().next().map_or(String::new(), |first| words::shortened(first.message(), 200));
        Flaw { kind, message, details }
    }
}

impl From<Failure> for Flaw {
    fn from(failure: Failure) -> Flaw {
        match failure {
            Failure::Engine(Error::Io(error)) => Flaw::new(Kind::Setup, error.to_string()),
            Failure::Engine(error) => Flaw::of_diagnostics(Kind::Compile, error.diagnostics()),
            Failure::Call(message) => Flaw::new(Kind::Setup, message),
            Failure::Reported(_) => Flaw::new(Kind::Setup, "see the messages on standard error"),
        }
    }
}

impl From<Flaw> for Verdict {
    fn from(flaw: Flaw) -> Verdict {
        Verdict { failure: Some(flaw), ..Verdict::default() }
    }
}
