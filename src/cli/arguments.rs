//! The commands and their flags.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum};
use sdtc::{Backend, Language};

const EXAMPLES: &str = "\
Examples:
  sdtc run primes.ccc                     translate it and run it
  sdtc build primes.ccc                   write primes.gic
  sdtc build primes.ccc --backend ewvm    write primes.vm
  sdtc run primes.vm --ewvm-limits        run it as EWVM's page would
  sdtc run input.txt --grammar calc.y     use a grammar of your own

Exit codes: 0 done, 1 errors in the input, 2 a wrong call or an I/O failure, 3 a run-time error.";

/// Checks and runs attribute grammars, and the code that they make.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// How errors and warnings are written
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
}

#[derive(Subcommand)]
pub enum Command {
    /// Translate a source file to a .gic or a .vm file
    Build(Build),
    /// Run a source file, a .gic or a .vm file
    Run(Run),
    /// Report the errors and warnings of files, and write nothing
    Check(Check),
    /// Work with a grammar
    #[command(subcommand)]
    Grammar(GrammarCommand),
}

#[derive(Args)]
pub struct Build {
    /// The source file, or - for standard input
    pub file: PathBuf,
    /// The kind of code [default: by OUT's extension, else the language's own]
    #[arg(long)]
    pub backend: Option<BackendName>,
    /// Where to write, or - for standard output [default: FILE with the back end's extension]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write the milliseconds that each phase took to standard error
    #[arg(long)]
    pub timings: bool,
    #[command(flatten)]
    pub reading: Reading,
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

#[derive(Subcommand)]
pub enum GrammarCommand {
    /// Check a grammar, and print its class
    Check {
        /// A .y file, or the name of a built-in language
        grammar: PathBuf,
        /// How the result is written
        #[arg(long, default_value = "text")]
        format: Format,
    },
}

#[derive(Args)]
pub struct Reading {
    /// The built-in language to use [default: by the file's extension, else the one that parses it]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = PossibleValuesParser::new(Language::built_in_names()))]
    pub lang: Option<String>,
    /// A grammar to use instead of a built-in language
    #[arg(long, value_name = "G.y", conflicts_with = "lang")]
    pub grammar: Option<PathBuf>,
    /// Whether the code has run-time checks [default: the language's own]
    #[arg(long)]
    pub checks: Option<Switch>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum BackendName {
    Tac,
    Ewvm,
}

impl From<BackendName> for Backend {
    fn from(name: BackendName) -> Backend {
        match name {
            BackendName::Tac => Backend::Tac,
            BackendName::Ewvm => Backend::Ewvm,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Short,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
}
