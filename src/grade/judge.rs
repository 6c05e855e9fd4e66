//! Runs what was made of a program within its limits, and says how it did in each of its tests.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::cases::{Case, Wanted};
use super::verdict::{Flaw, Kind, Verdict};
use super::{diff, loose};
use crate::Listing;
use crate::Source;
use crate::api::listing::Loaded;
use crate::host::executable::{Opened, Setting};
use crate::host::failure::{Done, Failure};
use crate::host::files;
use crate::host::reader::Reader;
use crate::machine::{Console, Fault, Halt};

/// A program is stopped once it has printed this much more than it should.
const SPARE_OUTPUT_BYTES: usize = 1 << 20;
const MOST_BLESSED_BYTES: usize = 64 << 20;

pub struct Judge {
    pub setting: Setting,
    pub max_steps: u64,
    pub timeout: Duration,
    pub is_loose: bool,
    /// What a program prints becomes its `.out` file.
    pub blesses: bool,
}

/// What a compiler, or sdtc, made of a program.
pub struct Made {
    pub opened: Result<Opened, Flaw>,
    /// The flaw is an answer, and not a crash or the like.
    pub is_refusal: bool,
    /// The end of what the compiler printed, to show with a failure.
    pub said: String,
}

impl Made {
    pub fn missing() -> Made {
        Flaw::new(Kind::Setup, "there is no program of this name").into()
    }
}

impl From<Flaw> for Made {
    fn from(flaw: Flaw) -> Made {
        Made { opened: Err(flaw), is_refusal: false, said: String::new() }
    }
}

impl From<Done<Opened>> for Made {
    fn from(opened: Done<Opened>) -> Made {
        let opened = opened.and_then(|opened| {
            if let Opened::Code(listing) = &opened {
                listing.check()?;
            }
            Ok(opened)
        });
        let opened = opened.map_err(Flaw::from);
        let is_refusal = opened.as_ref().is_err_and(|flaw| flaw.kind == Kind::Compile);
        Made { opened, is_refusal, said: String::new() }
    }
}

impl Judge {
    /// Translates a source, or takes a listing as it is.
    pub fn open(&self, path: &Path, reader: &Reader) -> Made {
        self.setting.open(path, reader.code_in(path), reader, |_| {}).into()
    }

    /// `cases` are those of one program, which is made once. The error is one that no test is to blame for.
    pub fn judge(&self, cases: &[Case], make: impl FnOnce() -> Done<Made>) -> Done<Vec<Verdict>> {
        let settled = |case: &Case| match &case.wanted {
            Wanted::Unclear(why) => Some(Flaw::new(Kind::Setup, why).into()),
            Wanted::Unknown if !self.blesses => Some(Verdict::skipped("it has no .out file")),
            _ => None,
        };
        if let Some(verdicts) = cases.iter().map(settled).collect() {
            return Ok(verdicts);
        }
        let judged = panic::catch_unwind(AssertUnwindSafe(|| {
            let made = make()?;
            let verdict = |case| settled(case).unwrap_or_else(|| self.verdict(case, &made));
            Ok(cases.iter().map(verdict).collect())
        }));
        judged.unwrap_or_else(|_| {
            let flaw = Flaw::new(Kind::Setup, "sdtc itself failed on this program");
            Ok(cases.iter().map(|_| flaw.clone().into()).collect())
        })
    }

    fn verdict(&self, case: &Case, made: &Made) -> Verdict {
        let mut verdict = match (&made.opened, &case.wanted) {
            (Err(_), Wanted::Refusal) if made.is_refusal => Verdict::default(),
            (Err(flaw), _) => flaw.clone().into(),
            (Ok(_), Wanted::Refusal) => {
                Flaw::new(Kind::Compile, "it should have been refused, but it compiles").into()
            }
            (Ok(opened), _) => self.compare(case, opened).unwrap_or_else(Verdict::from),
        };
        verdict.failure.iter_mut().for_each(|flaw| flaw.details += &made.said);
        verdict
    }

    fn compare(&self, case: &Case, opened: &Opened) -> Result<Verdict, Flaw> {
        let expected = match case.wanted {
            Wanted::Output => Some(files::read(&case.output)?),
            _ => None,
        };
        let most = match &expected {
            Some(expected) if !self.blesses => expected.text().len() * 2 + SPARE_OUTPUT_BYTES,
            _ => MOST_BLESSED_BYTES,
        };
        let mut printed = Capture { bytes: Vec::new(), most };
        let mut verdict = Verdict::default();
        match opened {
            Opened::Text(text) => printed.bytes = text.clone().into(),
            Opened::Code(listing) => verdict = self.run(case, listing, &mut printed)?,
        }
        let printed = Source::from_bytes("", printed.bytes);
        let compare = if self.is_loose { loose::compare } else { diff::compare };
        let difference = expected.as_ref().and_then(|it| compare(it.text(), printed.text()));
        let wrong_end = match verdict.failure.take() {
            Some(Flaw { kind: Kind::Run, .. }) if case.must_fail => None,
            None if case.must_fail && (difference.is_none() || self.blesses) => {
                Some(Flaw::new(Kind::Run, "it should have stopped with a run-time error"))
            }
            other => other,
        };
        verdict.failure = match (wrong_end, difference) {
            (Some(flaw), difference) => {
                Some(Flaw { details: flaw.details + &difference.unwrap_or_default().1, ..flaw })
            }
            (None, None) if expected.is_some() => None,
            (None, Some((message, details))) if !self.blesses => {
                Some(Flaw { kind: Kind::Output, message, details })
            }
            (None, _) => {
                let inputs = Vec::from_iter(case.input.iter().chain([&case.program]).cloned());
                files::write(&case.output, printed.text(), &inputs)?;
                verdict.is_blessed = true;
                None
            }
        };
        Ok(verdict)
    }

    fn run(&self, case: &Case, listing: &Listing, printed: &mut Capture) -> Result<Verdict, Flaw> {
        let loaded = Loaded::new(listing).map_err(Failure::from)?;
        let input = case.input.as_deref().map(files::read).transpose()?;
        let mut input = input.as_ref().map_or("", Source::text).as_bytes();
        let is_late = AtomicBool::new(false);
        let mut console = Console::new(&mut input, printed).interrupted_by(&is_late);
        let mut machine = loaded.start(self.setting.limits);
        let ended = thread::scope(|scope| {
            let (_is_running, has_ended) = mpsc::channel::<()>();
            let (is_late, timeout) = (&is_late, self.timeout);
            scope.spawn(move || {
                _ = has_ended.recv_timeout(timeout);
                is_late.store(true, Ordering::Relaxed)
            });
            machine.advance(&mut console, u64::MAX, self.max_steps)
        });
        let fault = match ended.and_then(|halt| console.finish().map(|()| halt).map_err(Fault::Io))
        {
            Ok(Halt::Ended) => None,
            Err(fault @ Fault::TooManySteps(_)) => Some((Kind::Limit, fault)),
            Ok(_) => {
                let seconds = self.timeout.as_secs_f64();
                Some((
                    Kind::Limit,
                    format!("the program has not ended within its limit of {seconds} s").into(),
                ))
            }
            Err(Fault::Io(error)) => Some((Kind::Limit, error.to_string().into())),
            Err(fault) => Some((Kind::Run, fault)),
        };
        let failure = fault.map(|(kind, fault)| {
            Flaw::of_diagnostics(kind, &Vec::from_iter(loaded.error(&*machine, fault).ok()))
        });
        Ok(Verdict { failure, executed: Some(machine.executed()), ..Verdict::default() })
    }
}

struct Capture {
    bytes: Vec<u8>,
    most: usize,
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() > self.most {
            return Err(io::Error::other("the program prints far more than it should"));
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
