//! `sdtc check`.

use std::path::PathBuf;

use clap::Args;

use super::flags::{Holding, Reading};
use crate::host::failure::{Done, Failure};
use crate::host::files;
use crate::host::messages::Messages;
use crate::text::words;
use crate::{Backend, Error, Language, Listing, Output, Severity, Source};

const EXAMPLES: &str = "\
Examples:
  sdtc check a.pas b.pas      the errors and warnings of sources
  sdtc check a.ccc --verbose  also what was verified
  sdtc check a.vm             also faults of the stack, and operands of a wrong kind
  sdtc check - --code ewvm    the same, for code on standard input";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Source, .gic or .vm files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Say what holds of each file that has no error
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    holding: Holding,
    #[command(flatten)]
    reading: Reading,
}

pub fn check(check: &Check, messages: &Messages) -> Done {
    let mut reader = check.reading.reader(messages)?;
    let mut check_file = |path: &PathBuf| -> Done {
        let (diagnostics, summary) = match check.holding.code_in(path, &reader) {
            Some(backend) => {
                let source = files::read(path)?;
                (Listing::new(backend, source.clone()).diagnostics(), verified(&source, None))
            }
            None => {
                let (language, source) = reader.open(path)?;
                let translation = language.translate(&source, &reader.options)?;
                messages.diagnostics(&translation.warnings);
                let diagnostics = match translation.output {
                    Output::Program(program) if language.default_backend() == Backend::Ewvm => {
                        program
                            .emit(Backend::Ewvm)
                            .map(|it| it.refusals_of_page())
                            .unwrap_or_default()
                    }
                    Output::Listing(listing) => listing.diagnostics(),
                    _ => Vec::new(),
                };
                (diagnostics, verified(&source, check.verbose.then_some(&language)))
            }
        };
        if diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error) {
            return Err(Error::Invalid(diagnostics).into());
        }
        messages.diagnostics(&diagnostics);
        if check.verbose { files::print(&summary) } else { Ok(()) }
    };
    let codes = check
        .files
        .iter()
        .filter_map(|path| check_file(path).err())
        .map(|failure| failure.report(messages));
    codes.max().map_or(Ok(()), |worst| Err(Failure::Reported(worst)))
}

/// What holds of a file that has no errors. A listing has no language.
pub fn verified(source: &Source, language: Option<&Language>) -> String {
    let claims = language.into_iter().flat_map(|language| {
        ["its tokens and its syntax are right"]
            .into_iter()
            .chain(language.verified().iter().map(String::as_str))
    });
    let lines = claims.map(|claim| format!("  {}\n", words::printable(claim)));
    format!("{} has no errors\n{}", words::printable(source.name()), String::from_iter(lines))
}
