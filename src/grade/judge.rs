//! Runs one case within its limits, and says how it did.

use std::fs::File;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::cases::Case;
use super::compiler::{Compiled, Compiler, MAX_CODE_BYTES};
use super::diff;
use crate::host::executable::{Executable, Opened, Setting};
use crate::host::failure::{Done, Failure};
use crate::host::files;
use crate::host::reader::Reader;
use crate::machine::{Console, Fault, Halt};
use crate::text::words;
use crate::{Backend, Diagnostic, Error, Listing, Severity, Source};

/// A program is stopped once it has printed this much more than it should.
const SPARE_OUTPUT_BYTES: usize = 1 << 20;
const MOST_DIAGNOSTICS: usize = 5;
const MOST_MESSAGE_LINES: usize = 20;

pub struct Judge<'a> {
    pub reader: &'a Reader<'a>,
    /// Without one, sdtc translates the programs.
    pub compiler: Option<&'a Compiler>,
    pub setting: Setting,
    pub max_steps: u64,
    /// For the compiler, and again for the program.
    pub timeout: Duration,
}

#[derive(Default)]
pub struct Verdict {
    /// It has no `.out` file.
    pub is_skipped: bool,
    pub failure: Option<Flaw>,
    /// `None` if it never ran.
    pub executed: Option<u64>,
}

pub struct Flaw {
    pub kind: Kind,
    /// One line.
    pub message: String,
    pub details: String,
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// A file cannot be read, or is not what it should be.
    Setup,
    Compile,
    Run,
    /// Of steps, time or output.
    Limit,
    Output,
}

impl Flaw {
    fn new(kind: Kind, message: impl Into<String>) -> Flaw {
        Flaw { kind, message: message.into(), details: String::new() }
    }

    fn of_diagnostics(kind: Kind, diagnostics: &[Diagnostic]) -> Flaw {
        let errors = || diagnostics.iter().filter(|one| one.severity() == Severity::Error);
        let mut details = String::new();
        for error in errors().take(MOST_DIAGNOSTICS) {
            let (source, line) = (error.location().source(), error.location().line() as u32);
            let text = words::shortened(source.slice(source.trimmed_line(line)), 200);
            details +=
                &format!("{}\n{line:>5} | {text}\n", words::shortened(&error.to_string(), 1000));
            error
                .notes()
                .for_each(|(location, note)| details += &format!("  {location}: {note}\n"));
            error.help().inspect(|help| details += &format!("  help: {help}\n"));
        }
        if let more @ 1.. = errors().count().saturating_sub(MOST_DIAGNOSTICS) {
            details += &format!("and {more} more\n");
        }
        let message =
            errors().next().map_or(String::new(), |first| words::shortened(first.message(), 200));
        Flaw { kind, message, details }
    }
}

impl From<Failure> for Flaw {
    fn from(failure: Failure) -> Flaw {
        match failure {
            Failure::Engine(Error::Io(error)) => Flaw::new(Kind::Setup, error.to_string()),
            Failure::Engine(error) => Flaw::of_diagnostics(Kind::Compile, error.diagnostics()),
            Failure::Call(message) => Flaw::new(Kind::Setup, message),
            Failure::Reported(_) => Flaw::new(Kind::Setup, "see the messages on standard error"),
        }
    }
}

impl From<Flaw> for Verdict {
    fn from(flaw: Flaw) -> Verdict {
        Verdict { failure: Some(flaw), ..Verdict::default() }
    }
}

impl Judge<'_> {
    /// The error is for a compiler that cannot be started, which no case is to blame for.
    pub fn judge(&self, case: &Case) -> Done<Verdict> {
        let expected = match &case.expected {
            Ok(Some(expected)) => expected,
            Ok(None) => return Ok(Verdict { is_skipped: true, ..Verdict::default() }),
            Err(error) => return Ok(Flaw::from(files::cannot("read", &case.program, error)).into()),
        };
        let judged = panic::catch_unwind(AssertUnwindSafe(|| {
            let opened = match self.compiler {
                Some(compiler) => self.compile(compiler, &case.program)?,
                None => {
                    let held = self.reader.code_in(&case.program);
                    self.setting.open(&case.program, held, self.reader, |_| {}).map_err(Flaw::from)
                }
            };
            Ok(opened
                .and_then(|opened| self.compare(case, opened, expected))
                .unwrap_or_else(Verdict::from))
        }));
        judged.unwrap_or_else(|_| {
            Ok(Flaw::new(Kind::Setup, "sdtc itself failed on this program").into())
        })
    }

    fn compile(&self, compiler: &Compiler, path: &Path) -> Done<Result<Opened, Flaw>> {
        let source = match File::open(path) {
            Ok(source) => source,
            Err(error) => return Ok(Err(files::cannot("read", path, &error).into())),
        };
        let Compiled { status, code, messages } = compiler
            .compile(path, source, self.timeout)
            .map_err(|error| files::cannot("run", compiler.program.as_ref(), &error))?;
        let is_endless = code.len() as u64 == MAX_CODE_BYTES;
        let code = Source::from_bytes(format!("{} (as .vm)", path.display()), code);
        let message = match status {
            _ if is_endless => {
                format!("the compiler prints more than {} MiB", MAX_CODE_BYTES >> 20)
            }
            None => {
                format!(
                    "the compiler has not ended within its limit of {} s",
                    self.timeout.as_secs_f64()
                )
            }
            Some(status) if !status.success() => format!("the compiler failed ({status})"),
            Some(_) if code.text().trim().is_empty() => "the compiler printed no code".into(),
            Some(_) => return Ok(Ok(Listing::new(Backend::Ewvm, code).into())),
        };
        let messages = Source::from_bytes("", messages);
        let said = if messages.text().is_empty() { code.text() } else { messages.text() };
        // The end of a traceback says the most.
        let lines = said.lines().skip(said.lines().count().saturating_sub(MOST_MESSAGE_LINES));
        let details = lines.map(|line| words::shortened(line, 200) + "\n").collect();
        Ok(Err(Flaw { kind: Kind::Compile, message, details }))
    }

    fn compare(&self, case: &Case, opened: Opened, expected: &Path) -> Result<Verdict, Flaw> {
        let expected = files::read(expected)?;
        let mut printed =
            Capture { bytes: Vec::new(), most: expected.text().len() * 2 + SPARE_OUTPUT_BYTES };
        let mut verdict = Verdict::default();
        match opened {
            Opened::Text(text) => printed.bytes = text.into(),
            Opened::Code(executable) => verdict = self.run(case, &executable, &mut printed)?,
        }
        let difference =
            diff::compare(expected.text(), Source::from_bytes("", printed.bytes).text());
        verdict.failure = match (verdict.failure, difference) {
            (Some(Flaw { kind: Kind::Run, .. }) | None, Some((message, details)))
                if case.must_fail =>
            {
                Some(Flaw { kind: Kind::Output, message, details })
            }
            (Some(Flaw { kind: Kind::Run, .. }), None) if case.must_fail => None,
            (None, None) if case.must_fail => {
                Some(Flaw::new(Kind::Run, "it should have stopped with a run-time error"))
            }
            (Some(flaw), difference) => {
                Some(Flaw { details: flaw.details + &difference.unwrap_or_default().1, ..flaw })
            }
            (None, difference) => {
                difference.map(|(message, details)| Flaw { kind: Kind::Output, message, details })
            }
        };
        Ok(verdict)
    }

    fn run(
        &self,
        case: &Case,
        executable: &Executable,
        printed: &mut Capture,
    ) -> Result<Verdict, Flaw> {
        let loaded = executable.load().map_err(Failure::from)?;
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
        Ok(Verdict { is_skipped: false, failure, executed: Some(machine.executed()) })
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
