//! Finds the language of a source file, and translates the file with it.

use std::io;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use super::failure::{Done, Failure};
use super::files::{self, extension};
use super::messages::Messages;
use crate::grammar::ReadFile;
use crate::import::kind::{self, Kind};
use crate::text::{Report, Span, words};
use crate::{Backend, Error, Language, Options, Output, Severity, Shown, Source, Timings};

/// Reads files in the language that the flags name, or else in each file's own.
pub struct Reader<'a> {
    pub named: Option<Arc<Language>>,
    pub options: Options,
    pub messages: &'a Messages,
    /// Every file that was read, none of which may be overwritten.
    pub inputs: Vec<PathBuf>,
}

pub struct Translated {
    pub output: Output,
    pub default_backend: Backend,
    pub timings: Timings,
}

impl Reader<'_> {
    /// The kind of code that a file holds, unless it is a source.
    pub fn code_in(&self, path: &Path) -> Option<Backend> {
        Backend::for_extension(extension(path)).filter(|_| self.named.is_none())
    }

    pub fn language_of(&self, path: &Path, source: &Source) -> Done<Arc<Language>> {
        self.named.clone().map_or_else(|| own_language(path, source).map(Arc::new), Ok)
    }

    pub fn open(&mut self, path: &Path) -> Done<(Arc<Language>, Source)> {
        let source = files::read(path)?;
        self.inputs.push(path.into());
        Ok((self.language_of(path, &source)?, source))
    }

    /// The same for a command that has no use for code.
    pub fn open_source(&mut self, path: &Path) -> Done<(Arc<Language>, Source)> {
        match self.code_in(path) {
            Some(_) => Err(Failure::Call(format!(
                "`{}` is code; name the source that it was made from",
                path.display()
            ))),
            None => self.open(path),
        }
    }

    /// Writes what is shown even if the source has errors, and then their messages, where they are seen last.
    pub fn deliver(&self, Shown { content, diagnostics }: Shown, path: &Path) -> Done {
        let written = files::write(path, &content, &self.inputs);
        self.messages.diagnostics(&diagnostics);
        let has_errors = diagnostics.iter().any(|it| it.severity() == Severity::Error);
        written.and(if has_errors { Err(Failure::Reported(1)) } else { Ok(()) })
    }

    /// Writes the warnings, if there is no error.
    pub fn translate(&mut self, path: &Path) -> Done<Translated> {
        let (language, source) = self.open(path)?;
        let translation = language.translate(&source, &self.options)?;
        self.messages.diagnostics(&translation.warnings);
        Ok(Translated {
            output: translation.output,
            default_backend: language.default_backend(),
            timings: translation.timings,
        })
    }
}

/// A folder stands for the `grammar.y` in it.
pub fn grammar_path(named: &Path) -> PathBuf {
    if named.is_dir() { named.join("grammar.y") } else { named.into() }
}

pub fn load_grammar(named: &Path, inputs: &mut Vec<PathBuf>) -> Done<Language> {
    let loaded = with_grammar_files(named, inputs, |root, read| Language::from_grammar(root, read));
    loaded.map_err(|failure| {
        foreign_file(named, &failure).map_or(failure, |(source, what)| needs_import(&source, what))
    })
}

/// The root of a grammar that failed for being another tool's, and what to call it.
pub fn foreign_file(named: &Path, failure: &Failure) -> Option<(Source, &'static str)> {
    let Failure::Engine(Error::Invalid(errors)) = failure else { return None };
    let (path, mut sources) = (grammar_path(named), errors.iter().map(|it| it.location().source()));
    let root = sources.clone().find(|source| Path::new(source.name()) == path).cloned();
    let root =
        root.or_else(|| files::read(&path).ok()).filter(|root| !kind::is_in_the_notation(root))?;
    // Bare productions are the same in Yacc, so then the lex file decides.
    let has_flex = sources.next_back().is_some_and(|it| {
        it.name() != root.name() && kind::of(it) == Kind::Flex && kind::foreign(it).is_some()
    });
    let what = kind::foreign(&root).or(has_flex.then_some("written for Yacc and flex"))?;
    Some((root, what))
}

fn needs_import(source: &Source, what: &str) -> Failure {
    let message = format!("this file is {what}: `sdtc grammar import` rewrites it for sdtc");
    let help =
        "name the grammar and its lexer, as in `sdtc grammar import parser.y scanner.l -o mine`";
    Error::Invalid(vec![source.diagnostic(Report::error(Span::default(), message).help(help))])
        .into()
}

/// `work` gets the root, and a way to read files that adds each to `inputs`.
pub fn with_grammar_files<T>(
    named: &Path,
    inputs: &mut Vec<PathBuf>,
    work: impl FnOnce(&Path, ReadFile) -> Result<T, Error>,
) -> Done<T> {
    let root = grammar_path(named);
    work(&root, &mut |file| read_grammar_file(&root, file, inputs)).map_err(|error| match error {
        Error::Io(error) => files::cannot("read", &root, &error),
        other => other.into(),
    })
}

/// Gives `None` for what is to be read as a file.
pub fn built_in(grammar: &Path) -> Done<Option<Language>> {
    match grammar.to_str().and_then(Language::built_in) {
        None if grammar.extension().is_none() && !grammar.exists() => Err(Failure::Call(format!(
            "`{}` is neither a file nor a built-in language ({})",
            grammar.display(),
            words::separated(Language::built_in_names(), ", ")
        ))),
        found => Ok(found),
    }
}

/// Reads the root, or an ordinary file below its folder. A link cannot lead a grammar to any other.
pub fn read_grammar_file(
    root: &Path,
    file: &Path,
    inputs: &mut Vec<PathBuf>,
) -> io::Result<Vec<u8>> {
    if file != root {
        let folder = path::absolute(root)?.with_file_name("").canonicalize()?;
        if !file.canonicalize()?.starts_with(folder) {
            return Err(io::Error::other("it is a link that leads out of the grammar's folder"));
        }
        if !file.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
    }
    inputs.push(file.into());
    files::read_bytes(file)
}

fn own_language(path: &Path, source: &Source) -> Done<Language> {
    Language::for_extension(extension(path)).or_else(|| Language::detect(source)).ok_or_else(|| {
        if let Some(what) = kind::is_named_as_grammar(source).then(|| kind::foreign(source)).flatten() {
            return needs_import(source, what);
        }
        let names = Language::built_in_names().collect::<Vec<_>>().join(", ");
        Failure::Call(match extension(path) {
            "y" | "Y" => format!("`{0}` is a grammar: use `sdtc grammar check {0}`, or pass it with --grammar", source.name()),
            _ => format!("cannot tell the language of `{}`: name it with --lang ({names}), or pass --grammar", source.name()),
        })
    })
}
