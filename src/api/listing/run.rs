//! A run that its caller drives.

use std::{fmt, io};

use self_cell::self_cell;

use super::{Listing, Loaded, RunOptions};
use crate::machine::showing::Detail;
use crate::machine::{Console, Halt, Limits, Machine, Unfinished};
use crate::{Diagnostic, Error, Location};

type Started<'a> = Box<dyn Machine + 'a>;

self_cell! {
    struct Parts<'a> {
        owner: Loaded<'a>,
        #[not_covariant]
        dependent: Started,
    }
}

/// A program that goes on only when it is told to, and waits for its input without blocking.
///
/// ```
/// # use sdtc::{Backend, Listing, Pause, RunOptions, Source};
/// let listing = Listing::new(Backend::Ewvm, Source::new("echo.vm", "pushi 7 read writes"));
/// let mut run = listing.start(&RunOptions::default())?;
/// assert_eq!((run.advance(1)?, run.stack(5)), (Pause::OutOfSteps, vec!["7".into()]));
/// assert_eq!(run.advance(100)?, Pause::NeedsInput);
/// run.give_line("hello");
/// assert_eq!((run.advance(100)?, run.take_output()), (Pause::Ended, "hello".into()));
/// # Ok::<(), sdtc::Error>(())
/// ```
pub struct Run<'a> {
    parts: Parts<'a>,
    console: Unfinished,
    output: Vec<u8>,
    max_steps: u64,
    /// The run-time error that it has stopped with.
    error: Option<Diagnostic>,
}

/// Why [`Run::advance`] has come back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// It has executed as many instructions as it was asked to.
    OutOfSteps,
    /// The next instruction reads, and needs [`Run::give_line`] or [`Run::end_input`] first.
    NeedsInput,
    /// The program has ended.
    Ended,
}

impl Listing {
    /// A run that is about to execute its first instruction.
    pub fn start(&self, options: &RunOptions) -> Result<Run<'_>, Error> {
        Ok(Run {
            parts: Parts::new(Loaded::new(self)?, |loaded| {
                loaded.start(Limits { is_watched: true, ..options.limits() })
            }),
            console: Unfinished::waiting_for_input(),
            output: Vec::new(),
            max_steps: options.max_steps.unwrap_or(u64::MAX),
            error: None,
        })
    }
}

impl Run<'_> {
    /// Executes at most that many instructions. After a run-time error, it gives that error again.
    pub fn advance(&mut self, steps: u64) -> Result<Pause, Error> {
        if self.error.is_none() {
            let (mut nothing, most) = (io::empty(), self.max_steps);
            let mut console = Console::new(&mut nothing, &mut self.output);
            std::mem::swap(&mut console.unfinished, &mut self.console);
            let paused = self.parts.with_dependent_mut(|loaded, machine| {
                let until = machine.executed().saturating_add(steps);
                let paused = machine.advance(&mut console, until, most).map(|halt| match halt {
                    Halt::Ended => Pause::Ended,
                    Halt::OutOfSteps => Pause::OutOfSteps,
                    Halt::HeldUp => Pause::NeedsInput,
                });
                paused.map_err(|fault| loaded.error(&**machine, fault))
            });
            if matches!(paused, Ok(Pause::Ended) | Err(_)) {
                console.finish().map_err(Error::Io)?;
            }
            self.console = console.unfinished;
            match paused {
                Ok(pause) => return Ok(pause),
                Err(error) => self.error = Some(error?),
            }
        }
        Err(Error::Stopped(self.warnings().into_iter().chain(self.error.clone()).collect()))
    }

    /// Adds a line to its input.
    pub fn give_line(&mut self, line: &str) {
        self.console.give_line(line);
    }

    /// Says that no more lines will come, so that it never waits again.
    pub fn end_input(&mut self) {
        self.console.end_input();
    }

    /// What it has printed since this was last called.
    pub fn take_output(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.output)).into()
    }

    /// Its warnings so far.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.look(|loaded, machine| {
            machine.warnings().iter().map(|it| loaded.warning(it)).collect()
        })
    }

    /// How many instructions it has executed.
    pub fn executed(&self) -> u64 {
        self.look(|_, machine| machine.executed())
    }

    /// The next instruction in the listing, or the one that has failed. `None` once it has ended.
    pub fn instruction(&self) -> Option<Location> {
        self.look(|loaded, machine| machine.next().map(|next| loaded.in_listing(next)))
    }

    /// The line that this instruction translates, or that called its run-time routine. For a listing that
    /// was not just translated, it is the instruction's own line.
    pub fn line(&self) -> Option<u32> {
        self.look(|loaded, machine| loaded.line(machine.frame(loaded.level_with_line(machine)?).at))
    }

    /// At most that many cells from the top of the stack, lowest first, as `sdtc debug` writes them.
    pub fn stack(&self, count: usize) -> Vec<String> {
        self.look(|_, machine| {
            let cells = (0..machine.height()).rev().take(count);
            let mut shown =
                Vec::from_iter(cells.map(|cell| machine.show_cell(cell, Detail::BRIEF)));
            shown.reverse();
            shown
        })
    }

    pub(crate) fn look<T>(&self, ask: impl FnOnce(&Loaded, &dyn Machine) -> T) -> T {
        self.parts.with_dependent(|loaded, machine| ask(loaded, &**machine))
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Run").field("executed", &self.executed()).finish_non_exhaustive()
    }
}
