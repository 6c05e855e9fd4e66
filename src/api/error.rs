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
}

impl Error {
    /// Its diagnostics. An I/O error has none.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Error::Invalid(diagnostics) | Error::Stopped(diagnostics) => diagnostics,
            Error::Io(_) => &[],
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Io(error) => error.fmt(f),
            _ => f.write_str(&words::separated(self.diagnostics(), "\n")),
        }
    }
}

impl std::error::Error for Error {}
