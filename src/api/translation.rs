use std::fmt;
use std::time::Duration;

use crate::backend::{Emitted, Wanted, gic};
use crate::ir::index_checks::IndexChecks;
use crate::text::{Diagnostic, Source};
use crate::{Backend, Error, Listing, Options, ir, opt};

/// What a language makes of a source that has no errors.
#[derive(Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The value of the grammar's `%output` attribute.
    pub output: Output,
    /// In reading order.
    pub warnings: Vec<Diagnostic>,
    /// How long each phase took.
    pub timings: Timings,
}

/// The value of a grammar's `%output` attribute.
#[derive(Debug)]
#[non_exhaustive]
pub enum Output {
    /// A `text` as it is, or any other value printed, with a newline.
    Text(String),
    /// A `code`.
    Program(Program),
    /// A `text` that `%output ... as` declares to be code. Its messages are about the source.
    Listing(Listing),
}

/// Elapsed time, by phase.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Timings {
    /// Splitting the text into tokens.
    pub lexing: Duration,
    /// Building the tree.
    pub parsing: Duration,
    /// Evaluating the attributes, and verifying any code.
    pub evaluation: Duration,
}

/// Three-address code that has passed the verifier.
pub struct Program {
    pub(crate) code: Box<ir::Program>,
    pub(crate) source: Source,
    /// Found before optimising, which leaves no way to tell.
    index_checks: Option<IndexChecks>,
}

impl Program {
    pub(crate) fn new(mut code: Box<ir::Program>, source: &Source, options: &Options) -> Program {
        let index_checks = options.optimise.then(|| IndexChecks::of(&code));
        if options.optimise {
            opt::optimise(&mut code);
        }
        Program { code, source: source.clone(), index_checks }
    }

    pub(super) fn index_checks(&self) -> IndexChecks {
        self.index_checks.clone().unwrap_or_else(|| IndexChecks::of(&self.code))
    }

    /// Its three-address listing, and again after each pass of the optimiser that changes it, under
    /// comments that name the passes. It is meant for a program that was translated without `optimise`.
    pub fn passes(mut self) -> String {
        let (mut all, mut last) = (String::new(), String::new());
        let mut watch = |title: &str, code: &ir::Program| {
            let listing = gic::emit(code, Wanted::Listing).text;
            if listing != last {
                let gap = if all.is_empty() { "" } else { "\n" };
                all.extend([gap, "// ---- ", title, " ----\n", &listing]);
                last = listing;
            }
        };
        watch("as translated", &self.code);
        opt::optimise_in_steps(&mut self.code, &mut |pass, code| {
            watch(&format!("after {pass}"), code)
        });
        all
    }

    /// Writes the code for a back end. This fails only for [`Backend::Ewvm`], on a string value
    /// that EWVM cannot hold.
    pub fn emit(&self, backend: Backend) -> Result<Listing, Error> {
        Ok(Listing::emitted(backend, self.write(backend, Wanted::Listing)?, self))
    }

    /// The same listing as [`Program::emit`], which also knows where it keeps each part of the program.
    pub(crate) fn emit_with_storage(&self, backend: Backend) -> Result<Listing, Error> {
        let mut emitted = self.write(backend, Wanted::WithStorage)?;
        let storage = emitted.storage.take().unwrap_or_default();
        let mut listing = Listing::emitted(backend, emitted, self);
        listing.storage = Some((storage, self.code.operands.types.clone()));
        Ok(listing)
    }

    /// The same text as [`Program::emit`], which is never in memory as a whole. An error can come
    /// after some of it.
    pub(crate) fn emit_in_pieces(
        &self,
        backend: Backend,
        mut take: impl FnMut(&str),
    ) -> Result<(), Error> {
        let last = self.write(backend, Wanted::Pieces(&mut take))?;
        take(&last.text);
        Ok(())
    }

    fn write(&self, backend: Backend, wanted: Wanted) -> Result<Emitted, Error> {
        let emitted = backend.emit(&self.code, &self.source, wanted);
        emitted.map_err(|errors| Error::Invalid(self.source.diagnostics(errors)))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Program").field("source", &self.source).finish_non_exhaustive()
    }
}
