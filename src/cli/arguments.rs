//! The commands, and the flags that several of them share.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum};

use super::{build, grammar, inspecting, lsp, running, setup};
use crate::{Backend, Language};

const EXAMPLES: &str = "\
Examples:
  sdtc run primes.ccc                     translate it and run it
  sdtc build primes.ccc                   write primes.gic
  sdtc build primes.ccc --backend ewvm    write primes.vm
  sdtc explore primes.ccc                 write a page that steps through the translation
  sdtc check mine.vm                      find the faults in any compiler's EWVM code
  sdtc grammar new mine                   start a language of your own
  sdtc run input.txt --grammar mine       use it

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
    Build(build::Build),
    #[command(flatten)]
    Running(running::Command),
    #[command(flatten)]
    Inspecting(inspecting::Command),
    /// Work with a grammar
    #[command(subcommand, after_help = grammar::EXAMPLES)]
    Grammar(grammar::Command),
    /// Serve an editor through the Language Server Protocol
    Lsp(lsp::Lsp),
    #[command(flatten)]
    Setup(setup::Command),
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
    /// Optimise the code, so that it executes fewer instructions
    #[arg(short = 'O', long, alias = "optimize")]
    pub optimise: bool,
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
