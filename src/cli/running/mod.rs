//! The commands that check, run, debug and test programs.

mod check;
mod debug;
mod executable;
mod run;
mod screen;
mod stats;
mod test;

use clap::Subcommand;

use super::Done;
use super::messages::Messages;

#[derive(Subcommand)]
pub enum Command {
    /// Run a source file, a .gic or a .vm file
    Run(run::Run),
    /// Report the errors and warnings of files, and write nothing
    Check(check::Check),
    /// Step through a source file, a .gic or a .vm file
    Debug(debug::Debug),
    /// Run each program that has a .out file beside it, and compare what it prints
    Test(test::Test),
}

pub fn execute(command: &Command, messages: &Messages) -> Done {
    match command {
        Command::Run(arguments) => run::run(arguments, messages),
        Command::Check(arguments) => check::check(arguments, messages),
        Command::Debug(arguments) => debug::debug(arguments, messages),
        Command::Test(arguments) => test::test(arguments, messages),
    }
}
