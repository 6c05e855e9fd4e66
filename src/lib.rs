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
//! A language also gives [dumps](Language::dump), [the explorer's page](Language::explore) and
//! [views of its grammar](Language::view). A listing can be [checked](Listing::diagnostics), and
//! [stepped through](Listing::start).
//!
//! The library opens no file and writes to no terminal. The command line is the default feature `cli`;
//! with `default-features = false`, none of its dependencies is built.

#![warn(missing_docs)]
#![cfg_attr(not(feature = "playground"), forbid(unsafe_code))]
// Some of the engine serves only the debugger and the language server.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod audit;
mod backend;
mod draw;
mod dump;
mod eval;
mod grammar;
mod import;
mod ir;
mod machine;
mod opt;
mod parse;
mod report;
mod text;
mod transform;

// The binary's entry, which is here so that the tools need no public interface of their own.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod debug;
#[cfg(feature = "cli")]
mod grade;
#[cfg(feature = "cli")]
mod host;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "playground")]
mod playground;

pub use api::dumps::{Dump, Shown};
pub use api::error::Error;
pub use api::import::{Imported, import};
pub use api::language::{Language, Options};
pub use api::listing::{Listing, Pause, Run, RunOptions};
pub use api::translation::{Output, Program, Timings, Translation};
pub use api::views::{View, ViewFormat, ViewOptions};
pub use backend::Backend;
pub use dump::{Filter, Format as DumpFormat, Question};
pub use grammar::translator::Class;
pub use text::{Diagnostic, Location, Severity, Source};
pub use transform::Transform;
