//! `sdtc build`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::flags::{BackendName, Reading};
use crate::host::executable::check_machine;
use crate::host::failure::{Done, Failure};
use crate::host::files::{self, STANDARD_STREAM, extension};
use crate::host::messages::{MessageFormat, Messages};
use crate::host::reader::{Reader, Translated};
use crate::host::system::portable;
use crate::text::words::printable;
use crate::{Backend, Output};

const EXAMPLES: &str = "\
Examples:
  sdtc build primes.ccc                      write primes.gic
  sdtc build queens.pas -O -o -              print optimised EWVM code
  sdtc build primes.ccc --course-files out   write the three hand-in files";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Build {
    /// The source file, or - for standard input
    pub file: PathBuf,
    /// The kind of code [default: by OUT's extension, else the language's own]
    #[arg(long)]
    pub backend: Option<BackendName>,
    /// Where to write, or - for standard output [default: FILE with the back end's extension]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write the course's three hand-in files into this folder
    #[arg(long, value_name = "DIR", conflicts_with_all = ["backend", "output", "timings"])]
    pub course_files: Option<PathBuf>,
    /// Optimise, and write the three-address listing after each pass that changes it
    #[arg(long, conflicts_with_all = ["backend", "course_files"])]
    pub passes: bool,
    /// Write the milliseconds that each phase took to standard error
    #[arg(long)]
    pub timings: bool,
    #[arg(from_global)]
    pub message_format: MessageFormat,
    #[command(flatten)]
    pub reading: Reading,
}

pub fn build(build: &Build, messages: &Messages) -> Done {
    let mut reader = build.reading.reader(messages)?;
    if reader.code_in(&build.file).is_some() {
        return Err(Failure::Call(format!(
            "`{}` is code already; `sdtc run` runs it",
            build.file.display()
        )));
    }
    if let Some(folder) = &build.course_files {
        return write_course_files(&mut reader, build, folder);
    }
    // The passes then run one at a time.
    reader.options.optimise &= !build.passes;
    let Translated { output, default_backend, timings } = reader.translate(&build.file)?;
    let started = Instant::now();
    let write = |text: &str, default: PathBuf| {
        files::write(build.output.as_ref().unwrap_or(&default), text, &reader.inputs)
    };
    let by_extension = build.output.as_deref().map(extension).and_then(Backend::for_extension);
    let asked = build.backend.map(Backend::from).or(by_extension);
    match output {
        Output::Program(program) if build.passes => {
            write(&program.passes(), STANDARD_STREAM.into())?
        }
        Output::Program(program) => {
            let backend = asked.unwrap_or(default_backend);
            if let (None, Some(output)) = (asked, &build.output) {
                let usual = format!("the code of a .{}", backend.extension());
                messages.unknown_extension(extension(output), &usual);
            }
            let default = files::beside(&build.file, backend.extension());
            let path = build.output.as_ref().unwrap_or(&default);
            files::write_pieces(path, &reader.inputs, |take| {
                Ok(program.emit_in_pieces(backend, take)?)
            })?;
        }
        Output::Listing(listing) => {
            check_machine(&listing, asked)?;
            let checked = listing.check();
            // Code that does not load replaces no file, but its author may want to read it.
            if checked.is_ok() || build.output.as_deref() == Some(STANDARD_STREAM.as_ref()) {
                write(listing.text(), files::beside(&build.file, listing.backend().extension()))?;
            }
            checked?
        }
        Output::Text(text) => write(&text, STANDARD_STREAM.into())?,
    }
    if build.timings {
        let phases = [
            ("lexing", timings.lexing),
            ("parsing", timings.parsing),
            ("evaluation", timings.evaluation),
            ("writing", started.elapsed()),
        ];
        phases.iter().for_each(|(phase, time)| {
            _ = writeln!(io::stderr(), "{phase}: {:.3} ms", time.as_secs_f64() * 1e3)
        });
    }
    Ok(())
}

fn write_course_files(reader: &mut Reader, build: &Build, folder: &Path) -> Done {
    let (language, source) = reader.open_source(&build.file)?;
    let shown = language.course_files(&source, &reader.options)?;
    reader.messages.diagnostics(&shown.diagnostics);
    fs::create_dir_all(folder)
        .map_err(|error| files::cannot("create the folder", folder, &error))?;
    let mut summary = super::check::verified(&source, Some(&language));
    for (name, text) in &shown.content {
        files::write(&folder.join(name), text, &reader.inputs)?;
        summary += &format!("wrote {}\n", printable(&portable(&folder.join(name))));
    }
    // Scripts read standard output, and the other formats of messages.
    if build.message_format == MessageFormat::Human {
        _ = io::stderr().write_all(summary.as_bytes());
    }
    Ok(())
}
