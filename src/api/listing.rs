use std::fmt;
use std::io::{BufRead, Write};

use crate::Error;
use crate::backend::{Emitted, LineMap};
use crate::machine::{Console, Fault, Halted, ewvm, tac};
use crate::text::{Diagnostic, Report, Source, Span};

/// A kind of code, and the machine that runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Three-address code, in a `.gic` file.
    Tac,
    /// Stack code for EWVM, in a `.vm` file.
    Ewvm,
}

impl Backend {
    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Backend::Tac => "gic",
            Backend::Ewvm => "vm",
        }
    }

    /// The back end whose files have this extension.
    pub fn for_extension(extension: &str) -> Option<Backend> {
        [Backend::Tac, Backend::Ewvm]
            .into_iter()
            .find(|backend| backend.extension().eq_ignore_ascii_case(extension))
    }
}

/// How to run. Start from `RunOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// Makes the 10,000th instruction since the start or the last read an error, as on EWVM's own
    /// page. It has no effect on three-address code.
    pub ewvm_limits: bool,
}

/// The text of a `.gic` or a `.vm` file.
pub struct Listing {
    backend: Backend,
    text: Source,
    /// What it was translated from, if that is known.
    origin: Option<(Source, LineMap)>,
}

enum Loaded {
    Tac(tac::Code),
    Ewvm(ewvm::Code),
}

impl Listing {
    /// A listing that was written earlier, by sdtc or by anything else.
    pub fn new(backend: Backend, text: Source) -> Listing {
        Listing { backend, text, origin: None }
    }

    pub(super) fn emitted(backend: Backend, emitted: Emitted, source: &Source) -> Listing {
        let text =
            Source::new(format!("{} (as .{})", source.name(), backend.extension()), emitted.text);
        Listing { backend, text, origin: Some((source.clone(), emitted.lines)) }
    }

    /// What its file holds.
    pub fn text(&self) -> &str {
        self.text.text()
    }

    /// Finds what would keep it from starting.
    pub fn check(&self) -> Result<(), Error> {
        self.load().map(drop)
    }

    /// Runs it to its end, and gives the warnings of that run. `output` is flushed before each
    /// read, and at the end, also after an error.
    pub fn run(
        &self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        options: &RunOptions,
    ) -> Result<Vec<Diagnostic>, Error> {
        self.run_counting(input, output, options, &mut 0)
    }

    pub(crate) fn run_counting(
        &self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        options: &RunOptions,
        count: &mut u64,
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut console = Console::new(input, output);
        let Halted { fault, places, warnings, executed } = match self.load()? {
            Loaded::Tac(code) => code.run(&mut console),
            Loaded::Ewvm(code) => code.run(&mut console, options.ewvm_limits),
        };
        *count = executed;
        console.finish().map_err(Error::Io)?;
        let mut diagnostics: Vec<Diagnostic> =
            warnings.into_iter().map(|warning| self.place(warning, &[])).collect();
        match fault {
            None => Ok(diagnostics),
            Some(Fault::Io(error)) => Err(Error::Io(error)),
            Some(Fault::Error(message)) => {
                // EWVM's own prefix means little to one who wrote the source, not the `err`.
                let unprefixed = message.strip_prefix("Error: ").filter(|_| self.origin.is_some());
                let message = unprefixed.unwrap_or(&message);
                diagnostics.push(self.place(
                    Report::error(places.first().copied().unwrap_or_default(), message),
                    &places,
                ));
                Err(Error::Stopped(diagnostics))
            }
        }
    }

    fn load(&self) -> Result<Loaded, Error> {
        let loaded =
            self.text.check_size().map_err(|error| vec![error]).and_then(|()| match self.backend {
                Backend::Tac => tac::load(self.text()).map(Loaded::Tac),
                Backend::Ewvm => ewvm::load(self.text()).map(Loaded::Ewvm),
            });
        loaded.map_err(|errors| Error::Invalid(self.text.diagnostics(errors)))
    }

    /// Shows a report in the source if there is one. A run-time routine has no line, but a caller has.
    fn place(&self, report: Report, callers: &[Span]) -> Diagnostic {
        let in_source = self.origin.as_ref().and_then(|(source, lines)| {
            let line = [report.span]
                .iter()
                .chain(callers)
                .find_map(|span| lines.source_line(span.start))?;
            Some((source, source.trimmed_line(line)))
        });
        let (text, span) = in_source.unwrap_or((&self.text, report.span));
        text.diagnostic(Report { span, ..report })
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
