//! Why a command ends early, and its exit code.

use std::io;

use super::messages::Messages;
use crate::Error;

pub type Done<T = ()> = Result<T, Failure>;

pub enum Failure {
    Engine(Error),
    /// A wrong call, or a file that cannot be read or written.
    Call(String),
    /// Its messages have been written.
    Reported(u8),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Engine(error)
    }
}

impl Failure {
    /// Writes its messages, and gives its exit code.
    pub fn report(self, messages: &Messages) -> u8 {
        match self {
            Failure::Reported(code) => code,
            // Whoever reads the output has seen enough.
            Failure::Engine(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
            Failure::Engine(Error::Io(error)) => {
                Failure::Call(format!("standard input or output failed: {error}")).report(messages)
            }
            Failure::Engine(Error::Request { message, diagnostics }) => {
                messages.diagnostics(&diagnostics);
                Failure::Call(message).report(messages)
            }
            Failure::Engine(error) => {
                messages.diagnostics(error.diagnostics());
                if matches!(error, Error::Stopped(_)) { 3 } else { 1 }
            }
            Failure::Call(message) => {
                messages.plain_error(&message);
                2
            }
        }
    }
}
