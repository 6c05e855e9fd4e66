//! `sdtc test`.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::{self, Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum, value_parser};

use super::flags::{Reading, Running};
use crate::grade::cases::{Case, Search, Wanted, by_program};
use crate::grade::class::{self, Class, Submission};
use crate::grade::compiler::Compiler;
use crate::grade::judge::{Judge, Made};
use crate::grade::process::{self, Allowance};
use crate::grade::reports::{self, Outcome};
use crate::grade::verdict::Verdict;
use crate::grade::{judge_all, table};
use crate::host::failure::{Done, Failure};
use crate::host::files::{self, STANDARD_STREAM};
use crate::host::messages::Messages;
use crate::text::words;

const DEFAULT_MEMORY_MIB: u32 = 256;

const EXAMPLES: &str = "\
Examples:
  sdtc test tests                                    every program in a folder
  sdtc test tests --bless                            write their .out files
  sdtc test tests --compiler 'python3 comp.py {}'    through your own compiler
  sdtc test tests --class class --compiler 'python3 comp.py {}' --writes out.vm --csv marks.csv";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Test {
    /// Programs, or folders to search. NAME.in is a program's input, and NAME.out what it must print
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Grade each subfolder on these tests: a compiler, a grammar, or a set of listings
    #[arg(long, value_name = "DIR", conflicts_with_all = ["lang", "bless"])]
    class: Option<PathBuf>,
    /// A compiler to .vm code. {} is the source, else standard input; {out} a file for the code, else standard output
    #[arg(long, value_name = "COMMAND", value_parser = Compiler::parse)]
    #[arg(conflicts_with_all = ["lang", "grammar", "backend", "checks", "optimise"])]
    compiler: Option<Compiler>,
    /// The file that the compiler leaves its code in. {name} and {dir} are those of the source
    #[arg(long, value_name = "FILE", requires = "compiler")]
    writes: Option<String>,
    /// How outputs are compared. `loose` ignores spacing and case, and takes numbers by value
    #[arg(long, value_name = "HOW", default_value = "exact")]
    compare: Comparison,
    /// Write what each program prints to its .out file
    #[arg(long)]
    bless: bool,
    /// The instructions that a program may execute
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,
    /// The time that the compiler may take for a program, and again the program
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// The memory that the compiler may use, on Linux
    #[arg(long, value_name = "MIB", default_value_t = 2048, value_parser = value_parser!(u32).range(1..))]
    compiler_memory: u32,
    /// How many programs, or submissions, run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<u8>>,
    /// Write the results as JUnit XML; - is standard output
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write the results as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write the class's marks for a spreadsheet; - is standard output
    #[arg(long, value_name = "FILE", requires = "class")]
    csv: Option<PathBuf>,
    /// Part the cells of --csv with `;`, as Excel expects where numbers have a decimal comma
    #[arg(long, requires = "csv")]
    semicolons: bool,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Comparison {
    Exact,
    Loose,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse().ok().filter(|number| (0.001..=1e6).contains(number));
    number.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0.001 to 1000000")
}

pub fn test(test: &Test, messages: &Messages) -> Done {
    // In a class, `--grammar` is a place in each submission.
    let grammar = test.reading.grammar.as_deref();
    let mut reading = test.reading.clone();
    reading.grammar.take_if(|_| test.class.is_some());
    if test.class.is_some() && grammar.is_some_and(|it| it.has_root() || it.starts_with("..")) {
        return Err(Failure::Call("with --class, --grammar is a path in each submission".into()));
    }
    let reader = reading.reader(messages)?;
    let compiler = (test.compiler.clone())
        .map(|compiler| compiler.writing(test.writes.as_deref(), test.class.is_some()));
    let compiler = compiler.transpose().map_err(|why| Failure::Call(why.into()))?;
    let cases = test.cases()?;
    let class = test.class.as_ref().map(|class| class::submissions(class, &test.paths));
    let (submissions, strays) = class.transpose()?.unwrap_or_default();
    let inputs =
        Vec::from_iter(cases.iter().flat_map(Case::files).chain(reader.inputs.iter().cloned()));
    test.check_reports(&submissions, &inputs)?;

    // A report on standard output has that to itself.
    let is_piped = test.reports().any(|(_, path)| path == Path::new(STANDARD_STREAM));
    let mut out: Box<dyn Write> =
        if is_piped { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
    // The exit code and the reports matter even if nobody reads on.
    let mut print = |text: String| _ = out.write_all(text.as_bytes());

    let judge = &Judge {
        setting: test.running.setting(DEFAULT_MEMORY_MIB),
        max_steps: test.max_steps,
        timeout: test.timeout,
        is_loose: test.compare == Comparison::Loose,
        blesses: test.bless,
    };
    let allowed = Allowance { time: test.timeout, memory_mib: test.compiler_memory };
    let (compiler, cases, reader) = (compiler.as_ref(), &cases[..], &reader);
    if compiler.is_some() || test.class.is_some() {
        process::catch_interrupts();
    }
    let verdicts = if test.class.is_some() {
        let class = Class { judge, cases, reader, compiler, allowed, grammar };
        let total = submissions.len() * cases.len();
        judge_all(
            &submissions,
            total,
            test.jobs,
            |it, advance| class.grade(&it.folder, advance),
            |_, _| {},
        )?
    } else {
        let work = |cases: &&[Case], advance: &dyn Fn(&[Verdict])| {
            let verdicts = judge.judge(cases, || match compiler {
                _ if !cases[0].has_program() => Ok(Made::missing()),
                Some(compiler) => compiler.compile(&cases[0].program, None, allowed),
                None => Ok(judge.open(&cases[0].program, reader)),
            });
            verdicts.inspect(|verdicts| advance(verdicts))
        };
        let jobs =
            if compiler.is_some_and(Compiler::needs_turns) { NonZero::new(1) } else { test.jobs };
        judge_all(
            &Vec::from_iter(by_program(cases)),
            cases.len(),
            jobs,
            work,
            |cases, verdicts| {
                for (case, verdict) in cases.iter().zip(verdicts) {
                    print(Outcome { submission: None, case, verdict }.line());
                }
            },
        )?
    };

    let results = Vec::from_iter(verdicts.iter().enumerate().map(|(index, verdict)| Outcome {
        submission: submissions.get(index / cases.len()).map(|it| it.name.as_str()),
        case: &cases[index % cases.len()],
        verdict,
    }));
    print(reports::failures(&results));
    if test.class.is_some() {
        print(table::text(&results));
    }
    if !strays.is_empty() {
        print(format!(
            "\nOnly folders are graded, and not: {}\n",
            words::printable(&strays.join(", "))
        ));
    }
    print(reports::totals(&results));
    for (flag, path) in test.reports() {
        let report = match flag {
            "junit" => reports::junit(&results),
            "json" => reports::json(&results),
            _ => table::csv(&results, if test.semicolons { ';' } else { ',' }),
        };
        files::write(path, &report, &inputs)?;
    }
    match verdicts.iter().any(|verdict| verdict.failure.is_some()) {
        true => Err(Failure::Reported(1)),
        false => Ok(()),
    }
}

impl Test {
    fn cases(&self) -> Done<Vec<Case>> {
        let Reading { lang, grammar, .. } = &self.reading;
        let class = self.class.as_deref().map(resolved);
        let takes_code =
            self.compiler.is_none() && lang.is_none() && grammar.is_none() && class.is_none();
        let search = Search { takes_code, takes_new: self.bless, class: class.as_deref() };
        let cases = search.find(&self.paths)?;
        let is_test = |case: &Case| {
            // A class may hand in the programs itself, as listings.
            (case.has_program() || class.is_some() && self.compiler.is_none())
                && (self.bless || case.wanted != Wanted::Unknown)
        };
        match (cases.iter().any(is_test), self.bless) {
            (true, _) => Ok(cases),
            (_, true) => Err(Failure::Call("found no program; name the files themselves".into())),
            (_, false) => Err(Failure::Call("found no program with a .out file beside it".into())),
        }
    }

    fn reports(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let all = [("junit", &self.junit), ("json", &self.json), ("csv", &self.csv)];
        all.into_iter().filter_map(|(flag, path)| Some((flag, path.as_deref()?)))
    }

    /// Before the work is done, which can take long.
    fn check_reports(&self, submissions: &[Submission], inputs: &[PathBuf]) -> Done {
        let folded = |path: &Path| match cfg!(target_os = "linux") {
            true => resolved(path),
            false => resolved(path).to_string_lossy().to_lowercase().into(),
        };
        for (index, (flag, path)) in self.reports().enumerate() {
            let (file, shown) = (resolved(path), path.display());
            let twin = self.reports().take(index).find(|(_, other)| folded(other) == folded(path));
            return Err(Failure::Call(if let Some((other, _)) = twin {
                format!("--{other} and --{flag} need a file each")
            } else if path == Path::new(STANDARD_STREAM) {
                continue;
            } else if file.is_dir() || !file.parent().is_some_and(Path::is_dir) {
                format!("cannot write `{shown}`: it is a folder, or its own folder is missing")
            } else if submissions.iter().any(|it| file.starts_with(resolved(&it.folder))) {
                format!("`{shown}` is in a submission, so it is not written")
            } else if inputs.iter().any(|input| resolved(input) == file) {
                format!("`{shown}` is part of the tests, so it is not overwritten")
            } else {
                continue;
            }));
        }
        Ok(())
    }
}

/// One spelling for each file, whether or not it exists yet.
fn resolved(path: &Path) -> PathBuf {
    let path = path::absolute(path).unwrap_or_else(|_| path.into());
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.clone())
}
