mod explain;
mod loaded;
mod origin;
mod run;
mod symbols;

use std::fmt;
use std::io::{BufRead, Write};

use crate::backend::storage::Storage;
use crate::backend::{Backend, Emitted};
use crate::ir::types::Types;
use crate::machine::{Code, Console, Limits, ewvm, tac};
use crate::text::{Diagnostic, Report, Severity, Source};
use crate::{Error, Program};
pub(crate) use loaded::{Loaded, StackCell, Visible};
pub(super) use origin::Origin;
pub use run::{Pause, Run};

/// How to run. Start from `RunOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// Makes the 10,000th instruction since the start or the last read an error, as on EWVM's own
    /// page. It has no effect on three-address code.
    pub ewvm_limits: bool,
    /// Makes it an error if the program has not ended after this many instructions.
    pub max_steps: Option<u64>,
}

impl RunOptions {
    fn limits(&self) -> Limits {
        Limits { is_ewvm_page: self.ewvm_limits, ..Limits::default() }
    }
}

/// The text of a `.gic` or a `.vm` file.
pub struct Listing {
    backend: Backend,
    text: Source,
    /// What it was translated from, if that is known.
    origin: Option<Origin>,
    /// Where it keeps the source's variables, if that was asked for.
    pub(super) storage: Option<(Storage, Types)>,
}

impl Listing {
    /// A listing that was written earlier, by sdtc or by anything else.
    pub fn new(backend: Backend, text: Source) -> Listing {
        Listing { backend, text, origin: None, storage: None }
    }

    pub(super) fn emitted(backend: Backend, emitted: Emitted, program: &Program) -> Listing {
        let (source, index_checks) = (program.source.clone(), program.index_checks());
        let origin = Origin { source, lines: emitted.lines, index_checks, writers: None };
        Listing::translated(backend, emitted.text, origin)
    }

    pub(super) fn translated(backend: Backend, text: String, origin: Origin) -> Listing {
        let name = format!("{} (as .{})", origin.source.name(), backend.extension());
        Listing { backend, text: Source::new(name, text), origin: Some(origin), storage: None }
    }

    /// The machine that it is for.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// What its file holds.
    pub fn text(&self) -> &str {
        self.text.text()
    }

    /// For each of its lines, the line of the source that it translates.
    #[cfg(feature = "playground")]
    pub(crate) fn source_lines(&self) -> Vec<Option<u32>> {
        let Some(origin) = &self.origin else { return Vec::new() };
        let starts = (1..=self.text().lines().count()).map(|it| self.text.trimmed_line(it as u32));
        starts.map(|line| origin.lines.source_line(line.start)).collect()
    }

    /// Finds what would keep it from starting.
    pub fn check(&self) -> Result<(), Error> {
        self.load().map(drop).map_err(Error::Invalid)
    }

    /// Its errors, or else what is likely to go wrong when it runs, in reading order.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match self.load() {
            Ok(code) => self.located(code.warnings(self.text())),
            Err(errors) => errors,
        }
    }

    /// Why EWVM's page would not take code that was just translated, at the lines of its source.
    pub(crate) fn refusals_of_page(&self) -> Vec<Diagnostic> {
        let Some(Origin { source, lines, .. }) = &self.origin else { return Vec::new() };
        let reports = ewvm::Form::of(self.text()).refusals().map(|(offset, message, help)| {
            let line = lines.source_line(offset as u32).unwrap_or(1);
            Report::new(Severity::Warning, source.trimmed_line(line), message).help(help)
        });
        source.diagnostics(reports.collect())
    }

    /// Runs it to its end, and gives the warnings of that run. `output` is flushed before each
    /// read, and at the end, also after an error.
    pub fn run(
        &self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        options: &RunOptions,
    ) -> Result<Vec<Diagnostic>, Error> {
        let (loaded, mut console) = (Loaded::new(self)?, Console::new(input, output));
        let mut machine = loaded.start(options.limits());
        let ended = machine.run_to_end(&mut console, options.max_steps.unwrap_or(u64::MAX));
        console.finish().map_err(Error::Io)?;
        loaded.outcome(&*machine, ended)
    }

    fn load(&self) -> Result<Code, Vec<Diagnostic>> {
        let loaded = self.text.check_is_readable().map_err(|error| vec![error]).and_then(|()| {
            match self.backend {
                Backend::Tac => tac::load(self.text()).map(Code::Tac),
                Backend::Ewvm => ewvm::load(self.text()).map(Code::Ewvm),
            }
        });
        loaded.map_err(|errors| self.located(errors))
    }

    /// Those of code that a grammar built as text are shown at the source.
    fn located(&self, reports: Vec<Report>) -> Vec<Diagnostic> {
        let diagnostics = self.text.diagnostics(reports);
        match self.origin.as_ref().filter(|origin| origin.writers.is_some()) {
            Some(origin) => diagnostics.into_iter().map(|it| origin.traced(it)).collect(),
            None => diagnostics,
        }
    }
}

impl fmt::Debug for Listing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Listing")
            .field("backend", &self.backend)
            .field("text", &self.text)
            .finish_non_exhaustive()
    }
}
