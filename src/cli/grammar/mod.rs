//! `sdtc grammar`.

mod check;
mod new;
mod show;

use std::path::{Path, PathBuf};

use clap::Subcommand;

use super::messages::Messages;
use super::reader::load_grammar;
use super::{Done, Failure};
use crate::Language;
use crate::text::words;

pub const EXAMPLES: &str = "\
Examples:
  sdtc grammar new mine
  sdtc grammar check mine
  sdtc grammar show mine --as proof";

#[derive(Subcommand)]
pub enum Command {
    /// Check a grammar, and say what its class is and why
    Check(check::Check),
    /// Write a grammar's tables, or the proof that it is L-attributed, for a report
    Show(show::Show),
    /// Write a working grammar, lex file and example to start from
    New(new::New),
}

pub fn execute(command: &Command, messages: &Messages) -> Done {
    match command {
        Command::Check(arguments) => check::check(arguments, messages),
        Command::Show(arguments) => show::show(arguments),
        Command::New(arguments) => new::new(arguments),
    }
}

/// Gives `None` for what is to be read as a file.
fn built_in(grammar: &Path) -> Done<Option<Language>> {
    match grammar.to_str().and_then(Language::built_in) {
        None if grammar.extension().is_none() && !grammar.exists() => Err(Failure::Call(format!(
            "`{}` is neither a file nor a built-in language ({})",
            grammar.display(),
            words::separated(Language::built_in_names(), ", ")
        ))),
        found => Ok(found),
    }
}

/// Adds the files that it reads to `inputs`.
fn open(grammar: &Path, inputs: &mut Vec<PathBuf>) -> Done<Language> {
    built_in(grammar)?.map_or_else(|| load_grammar(grammar, inputs), Ok)
}
