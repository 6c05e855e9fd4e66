//! Gathers the files of a grammar: the root, what it `%use`s, and its lex file.

use std::io;
use std::path::{Component, Path};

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

const STANDARD: &[(&str, &str)] = &standard!("arrays" "control" "formats" "input" "literals" "math" "scopes" "sets" "strings" "trees" "values");

pub type ReadFile<'a> = &'a mut dyn FnMut(&Path) -> io::Result<Vec<u8>>;

pub struct Modules {
    /// The root comes first.
    pub all: Vec<Module>,
    pub lex: LexFile,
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
        let mut seen = FxHashSet::from_iter([root.name().to_string()]);
        let mut waiting = std::collections::VecDeque::from([(root, Layer::User)]);
        while let Some((source, layer)) = waiting.pop_front() {
            let read = notation.read(&source, files.add(source.clone()), layer);
            let Ok(module) = read.map_err(|errors| reports.extend(errors)) else { continue };
            for name in module.declarations.iter().flat_map(used_names) {
                match find_module(name, path, read_file) {
                    Ok(found) if seen.insert(found.0.name().into()) => waiting.push_back(found),
                    Ok(_) => {}
                    Err(error) => reports.push(error),
                }
            }
            all.push(module);
        }
        let settings = settings(&all, &mut reports);
        match load_lex_file(path, read_file, files) {
            Ok(lex) if reports.is_empty() => Ok(Modules { all, lex, settings }),
            lex => Err(reports.into_iter().chain(lex.err().into_iter().flatten()).collect()),
        }
    }

    pub fn declarations(&self) -> impl Iterator<Item = (Layer, &Declaration)> {
        self.all
            .iter()
            .flat_map(|module| module.declarations.iter().map(|item| (module.layer, item)))
    }

    pub fn expects_conflicts(&self) -> bool {
        self.setting(Setting::Expect).or(self.setting(Setting::ExpectReduceReduce)).is_some()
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
    let path = root.parent().unwrap_or(root).join(format!("{stem}.y"));
    Ok((read(&path, name.span, "the module", read_file)?, Layer::User))
}

fn load_lex_file(
    root: &Path,
    read_file: ReadFile,
    files: &mut SourceMap,
) -> Result<LexFile, Vec<Report>> {
    let mut read_at = |path: &Path| read(path, Span::default(), "the lex file", read_file);
    let namesake = root.with_extension("l");
    let source = match root.file_stem().is_some_and(|stem| stem == "grammar") {
        true => read_at(&root.with_file_name("lexer.l"))
            .or_else(|error| read_at(&namesake).or(Err(error))),
        false => read_at(&namesake),
    };
    let source = source.map_err(|error| vec![error])?;
    let base = files.add(source.clone());
    let shifted = |errors: Vec<Report>| {
        errors.into_iter().map(|error| error.shifted(base)).collect::<Vec<_>>()
    };
    let mut lex = LexFile::read(source.text()).map_err(shifted)?;
    lex.rules.iter_mut().for_each(|rule| rule.span = rule.span.shifted(base));
    Ok(lex)
}

fn read(path: &Path, wanted_at: Span, role: &str, read_file: ReadFile) -> Result<Source, Report> {
    let name = path.display().to_string();
    match read_file(path) {
        Ok(bytes) => Ok(Source::from_bytes(name, bytes)),
        Err(error) => {
            Err(Report::error(wanted_at, format!("cannot read {role} `{name}`: {error}")))
        }
    }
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
