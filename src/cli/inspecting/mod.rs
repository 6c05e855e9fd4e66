//! The commands that show a translation from the inside.

mod dump;

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::arguments::Reading;
use super::files::{self, STANDARD_STREAM};
use super::messages::Messages;
use super::reader::Reader;
use super::{Done, Failure};
use crate::dump::{Answer, Inspection, course};
use crate::{Backend, Error, Language, Output, Source, Translation};

#[derive(Subcommand)]
pub enum Command {
    /// Show a source file's tokens, tree, attributes, dependencies, symbols or expressions
    Dump(dump::Dump),
    /// Write one offline page that steps through the translation of a source file
    Explore(Explore),
}

const EXAMPLES: &str = "\
Examples:
  sdtc explore primes.ccc                 write primes.html, to open in a browser
  sdtc explore in.txt --grammar calc.y -o calc.html";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explore {
    /// The source file, or - for standard input
    file: PathBuf,
    /// Where to write, or - for standard output [default: FILE with the extension .html]
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn execute(command: &Command, messages: &Messages) -> Done {
    match command {
        Command::Dump(arguments) => dump::dump(arguments, messages),
        Command::Explore(arguments) => explore(arguments, messages),
    }
}

fn explore(explore: &Explore, messages: &Messages) -> Done {
    let mut reader = Reader::new(&explore.reading, messages)?;
    let (language, source) = open_source(&mut reader, &explore.file)?;
    let inspection = Inspection::new(&language, &source, &reader.options)?;
    let is_piped = explore.file == Path::new(STANDARD_STREAM);
    let default =
        if is_piped { STANDARD_STREAM.into() } else { explore.file.with_extension("html") };
    let path = explore.output.as_ref().unwrap_or(&default);
    deliver(inspection.page(), path, &reader, &inspection.translation, messages)
}

fn open_source(reader: &mut Reader, path: &Path) -> Done<(std::sync::Arc<Language>, Source)> {
    match reader.code_in(path) {
        Some(_) => Err(Failure::Call(format!(
            "`{}` is code; name the source that it was made from",
            path.display()
        ))),
        None => reader.open(path),
    }
}

/// Writes the answer even if the source has errors, and then their messages, where they are seen last.
fn deliver(
    answer: Answer,
    path: &Path,
    reader: &Reader,
    translation: &Result<Translation, Error>,
    messages: &Messages,
) -> Done {
    let written =
        answer.map_err(Failure::Call).and_then(|text| files::write(path, &text, &reader.inputs));
    messages.diagnostics(
        translation.as_ref().map_or_else(Error::diagnostics, |translation| &translation.warnings),
    );
    written.and(if translation.is_ok() { Ok(()) } else { Err(Failure::Reported(1)) })
}

/// `sdtc build FILE --course-files DIR`. It writes nothing if the source has errors.
pub fn write_course_files(
    reader: &mut Reader,
    file: &Path,
    folder: &Path,
    messages: &Messages,
) -> Done {
    let (language, source) = open_source(reader, file)?;
    let inspection = Inspection::new(&language, &source, &reader.options)?;
    messages.diagnostics(inspection.diagnostics());
    let listing = match inspection.translation.as_ref().map(|translation| &translation.output) {
        Ok(Output::Program(program)) => program.emit(Backend::Tac)?.text().to_string(),
        // A grammar may well put its three-address code together as text.
        Ok(Output::Text(text)) => text.clone(),
        Err(_) => return Err(Failure::Reported(1)),
    };
    let contents = [
        (course::LISTING, listing),
        (course::SYMBOL_TABLES, inspection.course_symbol_tables()),
        (course::EXPRESSIONS, inspection.course_expressions().map_err(Failure::Call)?),
    ];
    fs::create_dir_all(folder)
        .map_err(|error| files::cannot("create the folder", folder, &error))?;
    contents
        .iter()
        .try_for_each(|(name, text)| files::write(&folder.join(name), text, &reader.inputs))
}
