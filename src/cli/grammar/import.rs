//! `sdtc grammar import`.

use std::path::PathBuf;

use clap::Args;

use super::new::{typed, write_new};
use crate::Severity;
use crate::host::failure::{Done, Failure};
use crate::host::files;
use crate::host::messages::Messages;
use crate::import::{GRAMMAR, LEXER};

const EXAMPLES: &str = "\
Examples:
  sdtc grammar import parser.y scanner.l -o mine
  sdtc grammar import parser.py lexer.py -o mine
  sdtc grammar import handout.txt -o mine";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Import {
    /// A grammar, and its lexer if it has one
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The folder to write in. No file in it is replaced
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

pub fn import(import: &Import, messages: &Messages) -> Done {
    let sources = import.files.iter().map(|path| files::read(path)).collect::<Done<Vec<_>>>()?;
    let imported = crate::import(&sources)?;
    write_new(&import.output, &[(GRAMMAR, &imported.grammar), (LEXER, &imported.lexer)])?;
    messages.diagnostics(&imported.notes);
    if imported.notes.iter().any(|note| note.severity() == Severity::Error) {
        files::print(&format!("Wrote {GRAMMAR}, {LEXER}, which still have the errors above.\n"))?;
        return Err(Failure::Reported(1));
    }
    files::print(&format!(
        "Wrote {GRAMMAR}, {LEXER}. Try:\n  sdtc grammar check {0}\n  sdtc dump tree INPUT --grammar {0}\n",
        typed(&import.output)
    ))
}
