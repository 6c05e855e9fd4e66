//! From a file to something that can be run, and the flags that say how.

use std::path::Path;

use clap::{Args, value_parser};

use crate::api::listing::Loaded;
use crate::backend::storage::Storage;
use crate::cli::arguments::{BackendName, Reading};
use crate::cli::messages::Messages;
use crate::cli::reader::Reader;
use crate::cli::{Done, Failure, files};
use crate::machine::{DEFAULT_MEMORY_MIB, Limits, MAX_MEMORY_MIB};
use crate::{Backend, Diagnostic, Error, Listing, Output, Program};

#[derive(Args)]
pub struct Holding {
    /// Take the file as code for this machine, whatever its extension
    #[arg(long, value_name = "MACHINE", conflicts_with_all = ["lang", "grammar"])]
    code: Option<BackendName>,
}

impl Holding {
    /// The kind of code that a file holds, unless it is a source.
    pub fn code_in(&self, path: &Path, reader: &Reader) -> Option<Backend> {
        self.code.map(Backend::from).or_else(|| reader.code_in(path))
    }
}

#[derive(Args)]
pub struct Running {
    /// The machine that a source file runs on [default: the language's own]
    #[arg(long)]
    pub backend: Option<BackendName>,
    /// Run on EWVM, and stop at the 10,000th instruction since the last read, as its page does
    #[arg(long)]
    ewvm_limits: bool,
    /// The memory that a program may use [default: 512, or 256 for `test`]
    #[arg(long, value_name = "MIB", value_parser = value_parser!(u32).range(1..=MAX_MEMORY_MIB.into()))]
    max_memory: Option<u32>,
}

/// The flags of a command that starts one program.
#[derive(Args)]
pub struct Launch {
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    holding: Holding,
    #[command(flatten)]
    pub reading: Reading,
}

impl Launch {
    /// Writes the warnings of a source.
    pub fn open(&self, path: &Path, messages: &Messages) -> Done<Opened> {
        let reader = Reader::new(&self.reading, messages)?;
        let held = self.holding.code_in(path, &reader);
        self.running.open(path, held, &reader, |warnings| messages.diagnostics(warnings))
    }

    pub fn limits(&self) -> Limits {
        self.running.limits(DEFAULT_MEMORY_MIB)
    }
}

pub enum Opened {
    Code(Box<Executable>),
    /// The result of a grammar that gives no code.
    Text(String),
}

pub struct Executable {
    listing: Listing,
    /// For a source, where its variables are.
    translated: Option<(Storage, Program)>,
}

impl Running {
    pub fn limits(&self, default_mib: u32) -> Limits {
        Limits {
            memory_mib: self.max_memory.unwrap_or(default_mib),
            is_ewvm_page: self.ewvm_limits,
            ..Limits::default()
        }
    }

    /// `held` is the kind of code in the file. If it is a source, `warn` gets its warnings.
    pub fn open(
        &self,
        path: &Path,
        held: Option<Backend>,
        reader: &Reader,
        warn: impl FnOnce(&[Diagnostic]),
    ) -> Done<Opened> {
        let asked = self.backend.map(Backend::from).or(self.ewvm_limits.then_some(Backend::Ewvm));
        if self.ewvm_limits && held.or(asked) == Some(Backend::Tac) {
            let message = "--ewvm-limits is for EWVM code, not for three-address code";
            return Err(Failure::Call(message.into()));
        }
        if held.zip(asked).is_some_and(|(held, asked)| held != asked) {
            return Err(Failure::Call(format!(
                "`{}` is code for the other back end",
                path.display()
            )));
        }
        let source = files::read(path)?;
        if let Some(held) = held {
            return Ok(Listing::new(held, source).into());
        }
        let language = reader.language_of(path, &source)?;
        let translation = language.translate(&source, &reader.options)?;
        warn(&translation.warnings);
        Ok(match translation.output {
            Output::Text(text) => Opened::Text(text),
            Output::Program(program) => {
                let (listing, storage) =
                    program.emit_with_storage(asked.unwrap_or(language.default_backend()))?;
                Opened::Code(Box::new(Executable { listing, translated: Some((storage, program)) }))
            }
        })
    }
}

impl From<Listing> for Opened {
    fn from(listing: Listing) -> Opened {
        Opened::Code(Box::new(Executable { listing, translated: None }))
    }
}

impl Executable {
    pub fn load(&self) -> Result<Loaded<'_>, Error> {
        let translated = self.translated.as_ref();
        let storage = translated.map(|(storage, program)| (storage, &program.code.operands.types));
        Loaded::new(&self.listing, storage)
    }
}
