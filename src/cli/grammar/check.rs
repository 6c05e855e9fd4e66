//! `sdtc grammar check`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::json;

use crate::host::failure::Done;
use crate::host::files;
use crate::host::messages::{Messages, place_json};
use crate::host::reader::{built_in, load_grammar};
use crate::text::words;
use crate::{Diagnostic, Location};

#[derive(Args)]
#[command(
    after_help = "Examples:\n  sdtc grammar check calc.y\n  sdtc grammar check pascal --format json"
)]
pub struct Check {
    /// A .y file, or the name of a built-in language
    grammar: PathBuf,
    /// How the result is written
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn check(check: &Check, messages: &Messages) -> Done {
    let language = built_in(&check.grammar)?
        .map_or_else(|| load_grammar(&check.grammar, &mut Vec::new()), Ok)?;
    messages.diagnostics(&language.warnings());
    let why = language.why_not_simpler();
    let class = language.class().to_string();
    files::print(&match check.format {
        Format::Text => format!("{class}\n{}", why.as_ref().map(reason).unwrap_or_default()),
        Format::Json => {
            format!("{}\n", json!({ "class": class, "why": why.as_ref().map(place_json) }))
        }
    })
}

fn reason(why: &Diagnostic) -> String {
    let quoted = |place: &Location| {
        let first_line = place.source().text()[place.range()].lines().next().unwrap_or_default();
        format!("  {place}: {}", words::printable(&words::shortened(first_line, 100)))
    };
    let notes = why.notes().map(|(place, note)| format!("{}  ({note})\n", quoted(place)));
    format!("It is {}.\n{}\n{}", why.message(), quoted(why.location()), String::from_iter(notes))
}
