//! `sdtc test`.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::flags::{Reading, Running};
use crate::grade::cases::{self, Case};
use crate::grade::compiler::Compiler;
use crate::grade::judge::Judge;
use crate::grade::{judge_all, reports};
use crate::host::failure::{Done, Failure};
use crate::host::files::{self, STANDARD_STREAM};
use crate::host::messages::Messages;

const DEFAULT_MEMORY_MIB: u32 = 256;

const EXAMPLES: &str = "\
Examples:
  sdtc test tests                                    every program in a folder
  sdtc test class --junit results.xml                with a report
  sdtc test tests --compiler 'python3 comp.py {}'    through your own compiler";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Test {
    /// Programs, or folders to search. NAME.in is a program's input, and NAME.out what it must print
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A compiler that prints .vm code. {} is the file; without it, the file is standard input
    #[arg(long, value_name = "COMMAND", value_parser = Compiler::parse)]
    #[arg(conflicts_with_all = ["lang", "grammar", "backend", "checks", "optimise"])]
    compiler: Option<Compiler>,
    /// The instructions that a program may execute
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,
    /// The time that the compiler may take for a program, and again the program
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// How many programs run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<u8>>,
    /// Write the results as JUnit XML; - is standard output
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse().ok().filter(|number| (0.001..=1e6).contains(number));
    number.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0.001 to 1000000")
}

pub fn test(test: &Test, messages: &Messages) -> Done {
    if test.junit.is_some() && test.junit == test.json {
        return Err(Failure::Call("--junit and --json need a file each".into()));
    }
    let reader = test.reading.reader(messages)?;
    let takes_code =
        test.compiler.is_none() && test.reading.lang.is_none() && test.reading.grammar.is_none();
    let cases = cases::find(&test.paths, takes_code)?;
    if cases.iter().all(|case| matches!(case.expected, Ok(None))) {
        return Err(Failure::Call("found no program with a .out file beside it".into()));
    }
    // A report on standard output has that to itself.
    let is_piped = [&test.junit, &test.json]
        .into_iter()
        .flatten()
        .any(|path| path == Path::new(STANDARD_STREAM));
    let mut out: Box<dyn Write> =
        if is_piped { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
    // The exit code and the reports matter even if nobody reads on.
    let mut print = |text: String| _ = out.write_all(text.as_bytes());

    let judge = Judge {
        reader: &reader,
        compiler: test.compiler.as_ref(),
        setting: test.running.setting(DEFAULT_MEMORY_MIB),
        max_steps: test.max_steps,
        timeout: test.timeout,
    };
    let verdicts =
        judge_all(&judge, &cases, test.jobs, |case, verdict| print(reports::line(case, verdict)))?;
    let results = Vec::from_iter(cases.iter().zip(&verdicts));
    print(reports::summary(&results));

    let inputs =
        Vec::from_iter(cases.iter().flat_map(Case::files).chain(reader.inputs.iter().cloned()));
    let write = |path: &Option<PathBuf>, report: fn(&reports::Results) -> String| {
        path.iter().try_for_each(|path| files::write(path, &report(&results), &inputs))
    };
    write(&test.junit, reports::junit)?;
    write(&test.json, reports::json)?;
    if verdicts.iter().any(|verdict| verdict.failure.is_some()) {
        Err(Failure::Reported(1))
    } else {
        Ok(())
    }
}
