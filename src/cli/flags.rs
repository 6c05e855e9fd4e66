//! The flags that several commands share.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum, value_parser};

use crate::host::executable::{Opened, Setting};
use crate::host::failure::Done;
use crate::host::messages::Messages;
use crate::host::reader::{Reader, load_grammar};
use crate::machine::{DEFAULT_MEMORY_MIB, Limits, MAX_MEMORY_MIB};
use crate::{Backend, Language, Options};

#[derive(Args, Clone)]
pub struct Reading {
    /// The built-in language to use [default: by the file's extension, else the one that parses it]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = PossibleValuesParser::new(Language::built_in_names()))]
    pub lang: Option<String>,
    /// A grammar to use instead of a built-in language
    #[arg(long, value_name = "G.y", conflicts_with = "lang")]
    pub grammar: Option<PathBuf>,
    /// Whether the code has run-time checks [default: the language's own]
    #[arg(long)]
    pub checks: Option<Switch>,
    /// Optimise the code, so that it executes fewer instructions
    #[arg(short = 'O', long, alias = "optimize")]
    pub optimise: bool,
}

impl Reading {
    pub fn reader<'a>(&self, messages: &'a Messages) -> Done<Reader<'a>> {
        let mut inputs = Vec::new();
        let named = match &self.grammar {
            Some(path) => Some(load_grammar(path, &mut inputs)?),
            None => self.lang.as_deref().and_then(Language::built_in),
        };
        let checks = self.checks.map(|switch| switch == Switch::On);
        let options = Options { checks, optimise: self.optimise };
        Ok(Reader { named: named.map(Into::into), options, messages, inputs })
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum BackendName {
    Tac,
    Ewvm,
}

impl From<BackendName> for Backend {
    fn from(name: BackendName) -> Backend {
        match name {
            BackendName::Tac => Backend::Tac,
            BackendName::Ewvm => Backend::Ewvm,
        }
    }
}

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
        let reader = self.reading.reader(messages)?;
        let held = self.holding.code_in(path, &reader);
        self.setting().open(path, held, &reader, |warnings| messages.diagnostics(warnings))
    }

    pub fn setting(&self) -> Setting {
        self.running.setting(DEFAULT_MEMORY_MIB)
    }
}

impl Running {
    pub fn setting(&self, default_mib: u32) -> Setting {
        let memory_mib = self.max_memory.unwrap_or(default_mib);
        let limits = Limits { memory_mib, is_ewvm_page: self.ewvm_limits, ..Limits::default() };
        Setting { backend: self.backend.map(Backend::from), limits }
    }
}
