//! The command line: flags in, and text and an exit code out. Each command has a file.

mod build;
mod check;
mod debug;
mod dump;
mod explore;
mod flags;
mod grammar;
mod lsp;
mod run;
mod setup;
mod stats;
mod test;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::host::messages::{MessageFormat, Messages};
use crate::host::system;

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
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How errors and warnings are written
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
}

#[derive(Subcommand)]
enum Command {
    /// Translate a source file to a .gic or a .vm file
    Build(build::Build),
    /// Run a source file, a .gic or a .vm file
    Run(run::Run),
    /// Report the errors and warnings of files, and write nothing
    Check(check::Check),
    /// Step through a source file, a .gic or a .vm file
    Debug(debug::Debug),
    /// Run each program that has a .out file beside it, and compare what it prints
    Test(test::Test),
    /// Show a source file's tokens, tree, attributes, dependencies, symbols or expressions
    Dump(dump::Dump),
    /// Write one offline page that steps through the translation of a source file
    Explore(explore::Explore),
    /// Work with a grammar
    #[command(subcommand, after_help = grammar::EXAMPLES)]
    Grammar(grammar::Command),
    /// Serve an editor through the Language Server Protocol
    Lsp(lsp::Lsp),
    #[command(flatten)]
    Setup(setup::Command),
}

/// Runs the command that the process was called with.
pub fn main() -> ExitCode {
    system::with_usual_stack(execute)
}

fn execute() -> ExitCode {
    let Arguments { command, message_format } = Arguments::parse_from(system::arguments());
    let messages = &Messages::new(message_format);
    let done = match &command {
        Command::Build(flags) => build::build(flags, messages),
        Command::Run(flags) => run::run(flags, messages),
        Command::Check(flags) => check::check(flags, messages),
        Command::Debug(flags) => debug::debug(flags, messages),
        Command::Test(flags) => test::test(flags, messages),
        Command::Dump(flags) => dump::dump(flags, messages),
        Command::Explore(flags) => explore::explore(flags, messages),
        Command::Grammar(command) => grammar::execute(command, messages),
        Command::Lsp(flags) => lsp::lsp(flags, messages),
        Command::Setup(command) => setup::execute(command, Arguments::command()),
    };
    done.map_or_else(|failure| failure.report(messages), |()| 0).into()
}
