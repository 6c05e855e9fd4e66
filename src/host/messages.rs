//! Writes errors and warnings to standard error, in the format that was asked for.

use std::io::{self, BufWriter, Write};

use crate::{Diagnostic, Location, Severity};
use clap::ValueEnum;
use serde_json::{Value, json};

use super::snippets;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Short,
    Json,
}

pub struct Messages {
    format: MessageFormat,
}

impl Messages {
    pub fn new(format: MessageFormat) -> Messages {
        Messages { format }
    }

    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) {
        let mut stderr = BufWriter::new(io::stderr().lock());
        // There is nowhere to report that standard error cannot be written.
        _ = diagnostics.iter().try_for_each(|diagnostic| match self.format {
            MessageFormat::Human => writeln!(stderr, "{}", snippets::render(diagnostic)),
            MessageFormat::Short => writeln!(stderr, "{diagnostic}"),
            MessageFormat::Json => writeln!(stderr, "{}", diagnostic_json(diagnostic)),
        });
    }

    /// An error that is about no place in a file.
    pub fn plain_error(&self, message: &str) {
        self.plain(Severity::Error, message)
    }

    /// For an output whose extension names no format, and which gets the `usual` one.
    pub fn unknown_extension(&self, extension: &str, usual: &str) {
        if !extension.is_empty() && !extension.eq_ignore_ascii_case("txt") {
            let message = format!("no format has the extension .{extension}; using {usual}");
            self.plain(Severity::Warning, &message)
        }
    }

    fn plain(&self, severity: Severity, message: &str) {
        let severity = severity.to_string();
        _ = match self.format {
            MessageFormat::Json => {
                writeln!(io::stderr(), "{}", json!({ "severity": severity, "message": message }))
            }
            _ => writeln!(io::stderr(), "{severity}: {}", snippets::harmless(message)),
        };
    }
}

fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    let mut object = place_json(diagnostic);
    object["severity"] = diagnostic.severity().to_string().into();
    object
}

/// All but its severity.
pub fn place_json(diagnostic: &Diagnostic) -> Value {
    let mut object = located_json(diagnostic.location(), diagnostic.message());
    object["help"] = diagnostic.help().into();
    object["notes"] =
        diagnostic.notes().map(|(location, text)| located_json(location, text)).collect();
    object
}

fn located_json(location: &Location, message: &str) -> Value {
    let (file, bytes) = (location.source().name(), location.range());
    json!({ "message": message, "file": file, "line": location.line(), "column": location.column(), "span": [bytes.start, bytes.end] })
}
