//! `sdtc grammar`.

use std::path::{Path, PathBuf};

use clap::{Subcommand, ValueEnum};

use super::reader::load_grammar;
use super::{Done, files};
use crate::Language;

#[derive(Subcommand)]
pub enum Command {
    /// Check a grammar, and print its class
    Check {
        /// A .y file, or the name of a built-in language
        grammar: PathBuf,
        /// How the result is written
        #[arg(long, default_value = "text")]
        format: Format,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

pub fn execute(command: &Command) -> Done {
    let Command::Check { grammar, format } = command;
    check_grammar(grammar, *format)
}

pub fn check_grammar(grammar: &Path, format: Format) -> Done {
    let language = grammar
        .to_str()
        .and_then(Language::built_in)
        .map_or_else(|| load_grammar(grammar, &mut Vec::new()), Ok)?;
    let class = language.class().to_string();
    files::print(&match format {
        Format::Text => format!("{class}\n"),
        Format::Json => format!("{}\n", serde_json::json!({ "class": class })),
    })
}
