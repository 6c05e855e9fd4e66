//! The command line: the only code that touches files, the terminal and the exit code.

mod arguments;
mod build;
mod files;
mod grammar;
mod inspecting;
mod lsp;
mod messages;
mod reader;
mod running;
mod setup;
mod snippets;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};
use messages::Messages;

type Done<T = ()> = Result<T, Failure>;

/// Why a command ends early.
enum Failure {
    Engine(crate::Error),
    /// A wrong call, or a file that cannot be read or written.
    Call(String),
    /// Its messages have been written.
    Reported(u8),
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Failure {
        Failure::Engine(error)
    }
}

/// Runs the command that the process was called with.
pub fn main() -> ExitCode {
    let Arguments { command, message_format } = Arguments::parse();
    let messages = Messages::new(message_format);
    let done = match command {
        Command::Build(arguments) => build::build(&arguments, &messages),
        Command::Running(command) => running::execute(&command, &messages),
        Command::Inspecting(command) => inspecting::execute(&command, &messages),
        Command::Lsp(arguments) => lsp::lsp(&arguments, &messages),
        Command::Setup(command) => setup::execute(&command),
        Command::Grammar(command) => grammar::execute(&command, &messages),
    };
    done.map_or_else(|failure| failure.report(&messages), |()| 0).into()
}

impl Failure {
    /// Writes its messages, and gives its exit code.
    fn report(self, messages: &Messages) -> u8 {
        match self {
            Failure::Reported(code) => code,
            // Whoever reads the output has seen enough.
            Failure::Engine(crate::Error::Io(error))
                if error.kind() == io::ErrorKind::BrokenPipe =>
            {
                0
            }
            Failure::Engine(crate::Error::Io(error)) => {
                Failure::Call(format!("standard input or output failed: {error}")).report(messages)
            }
            Failure::Engine(error) => {
                messages.diagnostics(error.diagnostics());
                if matches!(error, crate::Error::Stopped(_)) { 3 } else { 1 }
            }
            Failure::Call(message) => {
                messages.plain_error(&message);
                2
            }
        }
    }
}
