use std::{fmt, io};

use crate::text::{Diagnostic, words};

/// Why a step gave no result.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A grammar, a source or a listing has errors. Its warnings are here too, all in reading order.
    Invalid(Vec<Diagnostic>),
    /// A program stopped with a run-time error, which is the last of these. Any others are warnings.
    Stopped(Vec<Diagnostic>),
    /// Reading a grammar, or a program's input or output, failed.
    Io(io::Error),
    /// A dump or a view cannot be given as it was asked for, such as of a line that the source lacks.
    #[non_exhaustive]
    Request {
        /// Why not. It names an option by the flag that the command line has for it.
        message: String,
        /// Those of the source, if it was translated.
        diagnostics: Vec<Diagnostic>,
    },
}

impl Error {
    pub(crate) fn request(message: impl Into<String>) -> Error {
        Error::Request { message: message.into(), diagnostics: Vec::new() }
    }

    /// Its diagnostics. An I/O error has none.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Error::Invalid(diagnostics)
            | Error::Stopped(diagnostics)
            | Error::Request { diagnostics, .. } => diagnostics,
            Error::Io(_) => &[],
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Io(error) => error.fmt(f),
            Error::Request { message, .. } => f.write_str(message),
            _ => f.write_str(&words::separated(self.diagnostics(), "\n")),
        }
    }
}

impl std::error::Error for Error {}
