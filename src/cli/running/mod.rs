//! The commands that check, run, debug and test programs.

mod check;
mod executable;
mod run;
mod screen;
mod stats;

use clap::Subcommand;

use super::Done;
use super::messages::Messages;

#[derive(Subcommand)]
pub enum Command {
    /// Run a source file, a .gic or a .vm file
    Run(run::Run),
    /// Report the errors and warnings of files, and write nothing
    Check(check::Check),
}

pub fn execute(command: &Command, messages: &Messages) -> Done {
    match command {
        Command::Run(arguments) => run::run(arguments, messages),
        Command::Check(arguments) => check::check(arguments, messages),
    }
}
