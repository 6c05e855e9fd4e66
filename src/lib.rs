//! An engine for attribute grammars and syntax-directed translation.
//!
//! Load a [`Language`], translate a [`Source`] with it, emit a [`Listing`] for a [`Backend`], and
//! run that:
//!
//! ```
//! use sdtc::{Backend, Language, Options, Output, RunOptions, Source};
//!
//! let convcc = Language::built_in("convcc").unwrap();
//! let source = Source::new("double.ccc", "int n; read n; print n * 2;");
//! let translation = convcc.translate(&source, &Options::default())?;
//! let Output::Program(program) = translation.output else { panic!("ConvCC gives code") };
//!
//! let listing = program.emit(Backend::Tac)?;
//! assert_eq!(listing.text(), "int n\nread n\nt0 = n * 2\nprint t0\n");
//!
//! let mut printed = Vec::new();
//! listing.run(&mut "21\n".as_bytes(), &mut printed, &RunOptions::default())?;
//! assert_eq!(printed, b"42");
//! # Ok::<(), sdtc::Error>(())
//! ```
//!
//! The library opens no file and writes to no terminal.

#![warn(missing_docs)]

mod api;
mod audit;
mod backend;
// The binary's entry, which is here so that the commands need no public interface of their own.
#[doc(hidden)]
pub mod cli;
mod draw;
mod dump;
mod eval;
mod grammar;
mod ir;
mod machine;
mod opt;
mod parse;
mod prefetch;
mod report;
mod text;

pub use api::error::Error;
pub use api::language::{Language, Options};
pub use api::listing::{Backend, Listing, RunOptions};
pub use api::translation::{Output, Program, Timings, Translation};
pub use grammar::translator::Class;
pub use text::{Diagnostic, Location, Severity, Source};
