//! Diagnostics, as the page's editors place them.

use serde_json::{Value, json};

use crate::text::words;
use crate::{Diagnostic, Error, Location};

/// A person reads no more, and each costs a pass over its file.
const MOST: usize = 200;

pub fn json(diagnostics: &[Diagnostic]) -> Vec<Value> {
    let message = |diagnostic: &Diagnostic| {
        let mut message = placed(diagnostic.location(), diagnostic.message());
        message["severity"] = diagnostic.severity().to_string().into();
        message["help"] = diagnostic.help().into();
        message["notes"] = diagnostic.notes().map(|(at, note)| placed(at, note)).collect();
        message
    };
    diagnostics.iter().take(MOST).map(message).collect()
}

pub fn refusal(error: &Error) -> Value {
    let why = match error {
        Error::Invalid(_) | Error::Stopped(_) => None,
        _ => Some(error.to_string()),
    };
    json!({ "failed": true, "reason": why, "messages": json(error.diagnostics()) })
}

/// JavaScript counts UTF-16 units.
pub fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

fn placed(location: &Location, text: &str) -> Value {
    let (source, bytes) = (location.source(), location.range());
    let [from, to] =
        [bytes.start, bytes.end].map(|at| units(source.text().get(..at).unwrap_or(source.text())));
    let line = source.slice(source.trimmed_line(location.line() as u32));
    json!({
        "text": words::printable(text),
        "file": source.name(),
        "line": location.line(),
        "column": location.column(),
        "from": from,
        "to": to,
        "quoted": words::shortened(line, 100),
    })
}
