//! What each command does.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use sdtc::{Backend, Error, Language, Listing, Options, Output, RunOptions, Source, Timings};

use super::Failure;
use super::arguments::{Build, Check, Format, Reading, Run, Switch};
use super::files::{self, STANDARD_STREAM, extension};
use super::messages::Messages;

type Done<T = ()> = Result<T, Failure>;

/// Translates files with the language that the flags name, or else with each file's own.
struct Translator<'a> {
    named: Option<Language>,
    options: Options,
    messages: &'a Messages,
    /// Every file that was read, none of which may be overwritten.
    inputs: Vec<PathBuf>,
}

struct Translated {
    output: Output,
    default_backend: Backend,
    timings: Timings,
}

impl<'a> Translator<'a> {
    fn new(reading: &Reading, messages: &'a Messages) -> Done<Self> {
        let mut inputs = Vec::new();
        let named = match &reading.grammar {
            Some(path) => Some(load_grammar(path, &mut inputs)?),
            None => reading.lang.as_deref().and_then(Language::built_in),
        };
        let mut options = Options::default();
        options.checks = reading.checks.map(|switch| switch == Switch::On);
        Ok(Translator { named, options, messages, inputs })
    }

    /// The kind of code that a file holds, unless it is a source.
    fn code_in(&self, path: &Path) -> Option<Backend> {
        Backend::for_extension(extension(path)).filter(|_| self.named.is_none())
    }

    fn translate(&mut self, path: &Path) -> Done<Translated> {
        let source = files::read(path)?;
        self.inputs.push(path.into());
        let own;
        let language = match &self.named {
            Some(language) => language,
            None => {
                own = language_of(path, &source)?;
                &own
            }
        };
        let translation = language.translate(&source, &self.options)?;
        self.messages.diagnostics(&translation.warnings);
        Ok(Translated {
            output: translation.output,
            default_backend: language.default_backend(),
            timings: translation.timings,
        })
    }
}

fn load_grammar(path: &Path, inputs: &mut Vec<PathBuf>) -> Done<Language> {
    let read = |path: &Path| {
        inputs.push(path.into());
        files::read_bytes(path)
    };
    Language::from_grammar(path, read).map_err(|error| match error {
        Error::Io(error) => files::cannot("read", path, &error),
        other => other.into(),
    })
}

fn language_of(path: &Path, source: &Source) -> Done<Language> {
    Language::for_extension(extension(path)).or_else(|| Language::detect(source)).ok_or_else(|| {
        let names = Language::built_in_names().collect::<Vec<_>>().join(", ");
        Failure::Call(match extension(path) {
            "y" => format!("`{0}` is a grammar: use `sdtc grammar check {0}`, or pass it with --grammar", source.name()),
            _ => format!("cannot tell the language of `{}`: name it with --lang ({names}), or pass --grammar", source.name()),
        })
    })
}

pub fn build(build: &Build, messages: &Messages) -> Done {
    let mut translator = Translator::new(&build.reading, messages)?;
    if translator.code_in(&build.file).is_some() {
        return Err(Failure::Call(format!(
            "`{}` is code already; `sdtc run` runs it",
            build.file.display()
        )));
    }
    let Translated { output, default_backend, timings } = translator.translate(&build.file)?;
    let started = Instant::now();
    let write = |text: &str, default: PathBuf| {
        files::write(build.output.as_ref().unwrap_or(&default), text, &translator.inputs)
    };
    match output {
        Output::Program(program) => {
            let by_extension =
                build.output.as_deref().map(extension).and_then(Backend::for_extension);
            let backend =
                build.backend.map(Backend::from).or(by_extension).unwrap_or(default_backend);
            let is_piped = build.file == Path::new(STANDARD_STREAM);
            let default = if is_piped {
                STANDARD_STREAM.into()
            } else {
                build.file.with_extension(backend.extension())
            };
            write(program.emit(backend)?.text(), default)?;
        }
        Output::Text(text) => write(&text, STANDARD_STREAM.into())?,
        _ => unreachable!("the library has no other output"),
    }
    if build.timings {
        let phases = [
            ("lexing", timings.lexing),
            ("parsing", timings.parsing),
            ("evaluation", timings.evaluation),
            ("writing", started.elapsed()),
        ];
        phases.iter().for_each(|(phase, time)| {
            _ = writeln!(io::stderr(), "{phase}: {:.3} ms", time.as_secs_f64() * 1e3)
        });
    }
    Ok(())
}

pub fn run(run: &Run, messages: &Messages) -> Done {
    let mut translator = Translator::new(&run.reading, messages)?;
    let asked = run.backend.map(Backend::from).or(run.ewvm_limits.then_some(Backend::Ewvm));
    let held = translator.code_in(&run.file);
    if run.ewvm_limits && held.or(asked) == Some(Backend::Tac) {
        return Err(Failure::Call(
            "--ewvm-limits is for EWVM code, not for three-address code".into(),
        ));
    }
    let listing = match held {
        Some(held) if asked.is_some_and(|asked| asked != held) => {
            return Err(Failure::Call(format!(
                "`{}` is code for the other back end",
                run.file.display()
            )));
        }
        Some(held) => Listing::new(held, files::read(&run.file)?),
        None => match translator.translate(&run.file)? {
            Translated { output: Output::Program(program), default_backend, .. } => {
                program.emit(asked.unwrap_or(default_backend))?
            }
            Translated { output: Output::Text(text), .. } => return files::print(&text),
            _ => unreachable!("the library has no other output"),
        },
    };
    let mut options = RunOptions::default();
    options.ewvm_limits = run.ewvm_limits;
    // A terminal gets each line as it is written.
    let stdout = io::stdout().lock();
    let mut output: Box<dyn Write> =
        if stdout.is_terminal() { Box::new(stdout) } else { Box::new(BufWriter::new(stdout)) };
    messages.diagnostics(&listing.run(&mut io::stdin().lock(), &mut output, &options)?);
    Ok(())
}

pub fn check(check: &Check, messages: &Messages) -> Done {
    let mut translator = Translator::new(&check.reading, messages)?;
    let mut check_file = |path: &PathBuf| match translator.code_in(path) {
        Some(backend) => Ok(Listing::new(backend, files::read(path)?).check()?),
        None => translator.translate(path).map(drop),
    };
    let codes = check
        .files
        .iter()
        .filter_map(|path| check_file(path).err())
        .map(|failure| failure.report(messages));
    codes.max().map_or(Ok(()), |worst| Err(Failure::Reported(worst)))
}

pub fn check_grammar(grammar: &Path, format: Format) -> Done {
    let language = grammar
        .to_str()
        .and_then(Language::built_in)
        .map_or_else(|| load_grammar(grammar, &mut Vec::new()), Ok)?;
    let class = language.class().to_string();
    files::print(&match format {
        Format::Text => format!("{class}\n"),
        Format::Json => format!("{}\n", serde_json::json!({ "class": class })),
    })
}
