//! Finds the language of a source file, and translates the file with it.

use std::io;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use super::arguments::{Reading, Switch};
use super::files::{self, extension};
use super::messages::Messages;
use super::{Done, Failure};
use crate::{Backend, Error, Language, Options, Output, Source, Timings};

/// Reads files in the language that the flags name, or else in each file's own.
pub struct Reader<'a> {
    named: Option<Arc<Language>>,
    pub options: Options,
    messages: &'a Messages,
    /// Every file that was read, none of which may be overwritten.
    pub inputs: Vec<PathBuf>,
}

pub struct Translated {
    pub output: Output,
    pub default_backend: Backend,
    pub timings: Timings,
}

impl<'a> Reader<'a> {
    pub fn new(reading: &Reading, messages: &'a Messages) -> Done<Self> {
        let mut inputs = Vec::new();
        let named = match &reading.grammar {
            Some(path) => Some(load_grammar(path, &mut inputs)?),
            None => reading.lang.as_deref().and_then(Language::built_in),
        };
        let options = Options {
            checks: reading.checks.map(|switch| switch == Switch::On),
            optimise: reading.optimise,
        };
        Ok(Reader { named: named.map(Arc::new), options, messages, inputs })
    }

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

    /// Writes the warnings, if there is no error.
    pub fn translate(&mut self, path: &Path) -> Done<Translated> {
        let (language, source) = self.open(path)?;
        if source.text().len() > LARGE_SOURCE {
            keep_freed_memory();
        }
        let translation = language.translate(&source, &self.options)?;
        self.messages.diagnostics(&translation.warnings);
        Ok(Translated {
            output: translation.output,
            default_backend: language.default_backend(),
            timings: translation.timings,
        })
    }
}

const LARGE_SOURCE: usize = 1 << 17;

/// glibc gives a large block back to the kernel, so each phase would pay again for fresh pages. But
/// once it has freed one of up to 32 MiB, it keeps all that are smaller, as mallopt(3) describes.
fn keep_freed_memory() {
    std::hint::black_box(Vec::<u8>::with_capacity(31 << 20));
}

/// A folder stands for the `grammar.y` in it.
pub fn grammar_path(named: &Path) -> PathBuf {
    if named.is_dir() { named.join("grammar.y") } else { named.into() }
}

pub fn load_grammar(named: &Path, inputs: &mut Vec<PathBuf>) -> Done<Language> {
    let root = grammar_path(named);
    let read = |file: &Path| read_grammar_file(&root, file, inputs);
    Language::from_grammar(&root, read).map_err(|error| match error {
        Error::Io(error) => files::cannot("read", &root, &error),
        other => other.into(),
    })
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
        let names = Language::built_in_names().collect::<Vec<_>>().join(", ");
        Failure::Call(match extension(path) {
            "y" | "Y" => format!("`{0}` is a grammar: use `sdtc grammar check {0}`, or pass it with --grammar", source.name()),
            _ => format!("cannot tell the language of `{}`: name it with --lang ({names}), or pass --grammar", source.name()),
        })
    })
}
