//! Gathers the files of a grammar: the root, what it `%use`s, and its lex file.

use std::io;
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Declaration, Layer, Module, Name, Setting};
use super::read::Notation;
use crate::parse::LexFile;
use crate::text::{Report, Source, SourceMap, Span};

macro_rules! standard {
    ($($name:literal)*) => {
        [$((concat!("std/", $name), include_str!(concat!("../../sdd/std/", $name, ".y")))),*]
    };
}

const STANDARD: &[(&str, &str)] = &standard!("arrays" "control" "formats" "input" "literals" "math" "scopes" "sets" "strings" "trees" "usage" "values");

const MAX_FILE_BYTES: usize = 1 << 20;
const MAX_MODULES: usize = 100;

pub type ReadFile<'a> = &'a mut dyn FnMut(&Path) -> io::Result<Vec<u8>>;

pub struct Modules {
    /// The root comes first.
    pub all: Vec<Module>,
    pub lex: LexFile,
    /// Why the lex file could not be read. Each name without rules is then a token.
    pub missing_lex: Option<Report>,
    settings: FxHashMap<Setting, Name>,
}

impl Modules {
    /// `root` is the file at `path`, which has been read already.
    pub fn load(
        notation: &Notation,
        (path, root): (&Path, Source),
        read_file: ReadFile,
        files: &mut SourceMap,
    ) -> Result<Modules, Vec<Report>> {
        let mut reports = Vec::new();
        let mut all: Vec<Module> = Vec::new();
        let mut seen = FxHashSet::from_iter([PathBuf::from(root.name())]);
        let mut waiting = std::collections::VecDeque::from([(root, Layer::User)]);
        while let Some((source, layer)) = waiting.pop_front() {
            let read =
                add_file(&source, files).and_then(|base| notation.read(&source, base, layer));
            let Ok(module) = read.map_err(|errors| reports.extend(errors)) else { continue };
            for name in module.declarations.iter().flat_map(used_names) {
                match find_module(name, path, read_file) {
                    Ok(found) if seen.insert(found.0.name().into()) => waiting.push_back(found),
                    Ok(_) => {}
                    Err(error) => reports.push(error),
                }
            }
            if seen.len() > MAX_MODULES {
                let message = format!("the grammar has more than {MAX_MODULES} modules");
                return Err(vec![Report::error(Span::default(), message)]);
            }
            all.push(module);
        }
        let settings = settings(&all, &mut reports);
        let found = read_first(&lex_file_paths(path), Span::default(), "the lex file", read_file);
        let missing_lex = found.as_ref().err().cloned();
        match found.map_or(Ok(LexFile::default()), |source| read_lex_file(source, files)) {
            Ok(lex) if reports.is_empty() => Ok(Modules { all, lex, missing_lex, settings }),
            lex => Err(reports.into_iter().chain(lex.err().into_iter().flatten()).collect()),
        }
    }

    pub fn declarations(&self) -> impl Iterator<Item = (Layer, &Declaration)> {
        self.all
            .iter()
            .flat_map(|module| module.declarations.iter().map(|item| (module.layer, item)))
    }

    pub fn setting(&self, setting: Setting) -> Option<&Name> {
        self.settings.get(&setting)
    }
}

fn used_names(declaration: &Declaration) -> &[Name] {
    match declaration {
        Declaration::Use(names) => names,
        _ => &[],
    }
}

fn find_module(name: &Name, root: &Path, read_file: ReadFile) -> Result<(Source, Layer), Report> {
    let stem = name.text.strip_suffix(".y").unwrap_or(&name.text);
    if stem.starts_with("std/") {
        let (_, text) = STANDARD.iter().find(|(known, _)| *known == stem).ok_or_else(|| {
            let known = || STANDARD.iter().map(|(known, _)| *known);
            Report::error(name.span, format!("there is no module `{stem}`"))
                .help(format!("there are {}", known().collect::<Vec<_>>().join(", ")))
                .suggest(stem, known())
        })?;
        return Ok((Source::new(format!("{stem}.y"), *text), Layer::Std));
    }
    if !Path::new(stem).components().all(|part| matches!(part, Component::Normal(_))) {
        return Err(Report::error(
            name.span,
            "a module must be in the grammar's folder, or below it",
        ));
    }
    let paths = ["y", "Y"].map(|extension| root.with_file_name(format!("{stem}.{extension}")));
    Ok((read_first(&paths, name.span, "the module", read_file)?, Layer::User))
}

/// Gives the offset of its first byte.
fn add_file(source: &Source, files: &mut SourceMap) -> Result<u32, Vec<Report>> {
    let base = files.add(source.clone());
    source.check_within(MAX_FILE_BYTES).map_err(|error| vec![error.shifted(base)])?;
    Ok(base)
}

/// Where the lex file of a grammar may be, the likeliest first.
pub fn lex_file_paths(root: &Path) -> Vec<PathBuf> {
    let has_usual_name = root.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("grammar"));
    let usual = ["lexer.l", "lexer.L", "LEXER.L"].map(|name| root.with_file_name(name));
    let usual = usual.into_iter().filter(|_| has_usual_name);
    usual.chain(["l", "L"].map(|extension| root.with_extension(extension))).collect()
}

fn read_lex_file(source: Source, files: &mut SourceMap) -> Result<LexFile, Vec<Report>> {
    // A rule cannot tell the two apart, since the scanner takes one as the other.
    let source = Source::new(source.name(), source.text().replace('\u{a0}', " "));
    LexFile::read(source.text(), add_file(&source, files)?)
}

/// If none can be read, the error is about the first.
fn read_first(
    paths: &[PathBuf],
    wanted_at: Span,
    role: &str,
    read_file: ReadFile,
) -> Result<Source, Report> {
    let mut read =
        |path: &PathBuf| Ok(Source::from_bytes(path.display().to_string(), read_file(path)?));
    read(&paths[0]).or_else(|error: io::Error| {
        let message = format!("cannot read {role} `{}`: {error}", paths[0].display());
        paths[1..].iter().find_map(|path| read(path).ok()).ok_or(Report::error(wanted_at, message))
    })
}

fn settings(modules: &[Module], reports: &mut Vec<Report>) -> FxHashMap<Setting, Name> {
    let mut settings = FxHashMap::default();
    for declaration in modules.iter().flat_map(|module| &module.declarations) {
        if let Declaration::Setting(setting, value) = declaration
            && let Some(first) = settings.insert(*setting, value.clone())
        {
            reports.push(
                Report::error(value.span, "this is set twice").note(first.span, "first set here"),
            );
        }
    }
    settings
}
