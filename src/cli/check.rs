//! `sdtc check`.

use std::path::PathBuf;

use clap::Args;

use super::flags::{Holding, Reading};
use crate::host::failure::{Done, Failure};
use crate::host::files;
use crate::host::messages::Messages;
use crate::host::reader::Translated;
use crate::{Backend, Error, Listing, Output, Severity};

const EXAMPLES: &str = "\
Examples:
  sdtc check a.pas b.pas      the errors and warnings of sources
  sdtc check a.vm             also faults of the stack, and operands of a wrong kind
  sdtc check - --code ewvm    the same, for code on standard input";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Source, .gic or .vm files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    holding: Holding,
    #[command(flatten)]
    reading: Reading,
}

pub fn check(check: &Check, messages: &Messages) -> Done {
    let mut reader = check.reading.reader(messages)?;
    let mut check_file = |path: &PathBuf| -> Done {
        let diagnostics = match check.holding.code_in(path, &reader) {
            Some(backend) => Listing::new(backend, files::read(path)?).diagnostics(),
            None => match reader.translate(path)? {
                Translated {
                    output: Output::Program(program),
                    default_backend: Backend::Ewvm,
                    ..
                } => {
                    program.emit(Backend::Ewvm).map(|it| it.refusals_of_page()).unwrap_or_default()
                }
                Translated { output: Output::Listing(listing), .. } => listing.diagnostics(),
                _ => Vec::new(),
            },
        };
        if diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error) {
            return Err(Error::Invalid(diagnostics).into());
        }
        messages.diagnostics(&diagnostics);
        Ok(())
    };
    let codes = check
        .files
        .iter()
        .filter_map(|path| check_file(path).err())
        .map(|failure| failure.report(messages));
    codes.max().map_or(Ok(()), |worst| Err(Failure::Reported(worst)))
}
