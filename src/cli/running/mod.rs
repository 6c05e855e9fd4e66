//! The commands that check and run programs.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::arguments::{BackendName, Reading};
use super::messages::Messages;
use super::reader::{Reader, Translated};
use super::{Done, Failure, files};
use crate::{Backend, Listing, Output, RunOptions};

#[derive(Subcommand)]
pub enum Command {
    /// Run a source file, a .gic or a .vm file
    Run(Run),
    /// Report the errors and warnings of files, and write nothing
    Check(Check),
}

pub fn execute(command: &Command, messages: &Messages) -> Done {
    match command {
        Command::Run(arguments) => run(arguments, messages),
        Command::Check(arguments) => check(arguments, messages),
    }
}

#[derive(Args)]
pub struct Run {
    /// The file, or - for standard input
    pub file: PathBuf,
    /// The machine that a source file runs on [default: the language's own]
    #[arg(long)]
    pub backend: Option<BackendName>,
    /// Run on EWVM, and stop at the 10,000th instruction since the last read, as its page does
    #[arg(long)]
    pub ewvm_limits: bool,
    /// Write how many instructions were executed to standard error
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Check {
    /// Source, .gic or .vm files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

pub fn run(run: &Run, messages: &Messages) -> Done {
    let mut reader = Reader::new(&run.reading, messages)?;
    let asked = run.backend.map(Backend::from).or(run.ewvm_limits.then_some(Backend::Ewvm));
    let held = reader.code_in(&run.file);
    if run.ewvm_limits && held.or(asked) == Some(Backend::Tac) {
        return Err(Failure::Call(
            "--ewvm-limits is for EWVM code, not for three-address code".into(),
        ));
    }
    let listing = match held {
        Some(held) if asked.is_some_and(|asked| asked != held) => {
            return Err(Failure::Call(format!(
                "`{}` is code for the other back end",
                run.file.display()
            )));
        }
        Some(held) => Listing::new(held, files::read(&run.file)?),
        None => match reader.translate(&run.file)? {
            Translated { output: Output::Program(program), default_backend, .. } => {
                program.emit(asked.unwrap_or(default_backend))?
            }
            Translated { output: Output::Text(text), .. } => return files::print(&text),
        },
    };
    let mut options = RunOptions::default();
    options.ewvm_limits = run.ewvm_limits;
    // A terminal gets each line as it is written.
    let stdout = io::stdout().lock();
    let mut output: Box<dyn Write> =
        if stdout.is_terminal() { Box::new(stdout) } else { Box::new(BufWriter::new(stdout)) };
    let mut executed = 0;
    let ended = listing.run_counting(&mut io::stdin().lock(), &mut output, &options, &mut executed);
    if run.stats {
        _ = writeln!(io::stderr(), "instructions executed: {executed}");
    }
    messages.diagnostics(&ended?);
    Ok(())
}

pub fn check(check: &Check, messages: &Messages) -> Done {
    let mut reader = Reader::new(&check.reading, messages)?;
    let mut check_file = |path: &PathBuf| match reader.code_in(path) {
        Some(backend) => Ok(Listing::new(backend, files::read(path)?).check()?),
        None => reader.translate(path).map(drop),
    };
    let codes = check
        .files
        .iter()
        .filter_map(|path| check_file(path).err())
        .map(|failure| failure.report(messages));
    codes.max().map_or(Ok(()), |worst| Err(Failure::Reported(worst)))
}
