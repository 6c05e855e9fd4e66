//! The command line: the only code that touches files, the terminal and the exit code.

mod arguments;
mod commands;
mod files;
mod messages;
mod snippets;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command, GrammarCommand};
use messages::Messages;

/// Why a command ends early.
pub enum Failure {
    Engine(sdtc::Error),
    /// A wrong call, or a file that cannot be read or written.
    Call(String),
    /// Its messages have been written.
    Reported(u8),
}

impl From<sdtc::Error> for Failure {
    fn from(error: sdtc::Error) -> Failure {
        Failure::Engine(error)
    }
}

pub fn main() -> ExitCode {
    let Arguments { command, message_format } = Arguments::parse();
    let messages = Messages::new(message_format);
    let done = match command {
        Command::Build(build) => commands::build(&build, &messages),
        Command::Run(run) => commands::run(&run, &messages),
        Command::Check(check) => commands::check(&check, &messages),
        Command::Grammar(GrammarCommand::Check { grammar, format }) => {
            commands::check_grammar(&grammar, format)
        }
    };
    done.map_or_else(|failure| failure.report(&messages), |()| 0).into()
}

impl Failure {
    /// Writes its messages, and gives its exit code.
    fn report(self, messages: &Messages) -> u8 {
        match self {
            Failure::Reported(code) => code,
            // Whoever reads the output has seen enough.
            Failure::Engine(sdtc::Error::Io(error))
                if error.kind() == io::ErrorKind::BrokenPipe =>
            {
                0
            }
            Failure::Engine(sdtc::Error::Io(error)) => {
                Failure::Call(format!("standard input or output failed: {error}")).report(messages)
            }
            Failure::Engine(error) => {
                messages.diagnostics(error.diagnostics());
                if matches!(error, sdtc::Error::Stopped(_)) { 3 } else { 1 }
            }
            Failure::Call(message) => {
                messages.plain_error(&message);
                2
            }
        }
    }
}
