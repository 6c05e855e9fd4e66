//! Gathers the files of a grammar: the root, what it `%use`s, and its lex files.

use std::io;
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Declaration, Layer, Module, Name, Setting};
use super::base::Base;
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
    /// Those of the base come first, then the user's root.
    pub all: Vec<Module>,
    pub base: Option<Base>,
    pub lex: LexFile,
    /// Why the lex file could not be read. Each name without rules is then a token.
    pub missing_lex: Option<Report>,
    settings: FxHashMap<Setting, Name>,
}

struct Loader<'a, 'r> {
    notation: &'a Notation,
    root: &'a Path,
    read_file: ReadFile<'r>,
    base: Option<Base>,
    /// The user's modules, with the root first.
    own_paths: Vec<PathBuf>,
}

impl Modules {
    /// `root` is the file at `path`, which has been read already.
    pub fn load(
        notation: &Notation,
        (path, root): (&Path, Source),
        read_file: ReadFile,
        files: &mut SourceMap,
    ) -> Result<Modules, Vec<Report>> {
        let mut loader =
            Loader { notation, root: path, read_file, base: None, own_paths: Vec::new() };
        let mut reports = Vec::new();
        let mut all: Vec<Module> = Vec::new();
        let mut seen = FxHashSet::from_iter([(PathBuf::from(root.name()), Layer::User)]);
        let mut waiting = std::collections::VecDeque::from([(root, Layer::User)]);
        while let Some((source, layer)) = waiting.pop_front() {
            let read =
                loader.add(&source, layer, files).and_then(|at| notation.read(&source, at, layer));
            let Ok(module) = read.map_err(|errors| reports.extend(errors)) else { continue };
            loader.own_paths.extend((layer == Layer::User).then(|| source.name().into()));
            for name in module.declarations.iter().flat_map(used_names) {
                match loader.find(name, (&source, layer)) {
                    Ok(found) if seen.insert((found.0.name().into(), found.1)) => {
                        waiting.push_back(found)
                    }
                    Ok(_) => {}
                    Err(error) => reports.push(error),
                }
            }
            if seen.iter().filter(|(_, layer)| *layer != Layer::Base).count() > MAX_MODULES {
                let message = format!("the grammar has more than {MAX_MODULES} modules");
                return Err(vec![Report::error(Span::default(), message)]);
            }
            all.push(module);
        }
        let settings = settings(&all, &mut reports);
        all.sort_by_key(|module| module.layer != Layer::Base);
        match loader.lex_file(files) {
            Ok((lex, missing_lex)) if reports.is_empty() => {
                Ok(Modules { all, base: loader.base, lex, missing_lex, settings })
            }
            lex => Err(reports.into_iter().chain(lex.err().into_iter().flatten()).collect()),
        }
    }

    pub fn is_in_base(&self, span: Span) -> bool {
        self.base.as_ref().is_some_and(|base| base.has(span))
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

impl Loader<'_, '_> {
    /// Gives the offset of its first byte.
    fn add(
        &mut self,
        source: &Source,
        layer: Layer,
        files: &mut SourceMap,
    ) -> Result<u32, Vec<Report>> {
        let start = files.add(source.clone());
        source.check_within(MAX_FILE_BYTES).map_err(|error| vec![error.shifted(start)])?;
        if let (Some(base), Layer::Base) = (&mut self.base, layer) {
            base.extents.push(Span::new(0, source.text().len()).shifted(start));
        }
        Ok(start)
    }

    fn find(
        &mut self,
        name: &Name,
        (user, layer): (&Source, Layer),
    ) -> Result<(Source, Layer), Report> {
        let stem = name.text.strip_suffix(".y").unwrap_or(&name.text);
        let unknown = || Report::error(name.span, format!("there is no module `{stem}`"));
        if stem.starts_with("std/") {
            let (_, text) = STANDARD.iter().find(|(known, _)| *known == stem).ok_or_else(|| {
                let known = || STANDARD.iter().map(|(known, _)| *known);
                unknown()
                    .help(format!("there are {}", known().collect::<Vec<_>>().join(", ")))
                    .suggest(stem, known())
            })?;
            return Ok((Source::new(format!("{stem}.y"), *text), Layer::Std));
        } else if let (Some(base), Layer::Base) = (&self.base, layer) {
            return Ok((base.file(&format!("{stem}.y")).ok_or_else(unknown)?.clone(), layer));
        } else if !Path::new(stem).components().all(|part| matches!(part, Component::Normal(_))) {
            let message = "a module must be in the grammar's folder, or below it";
            return Err(Report::error(name.span, message));
        }
        let paths =
            ["y", "Y"].map(|extension| self.root.with_file_name(format!("{stem}.{extension}")));
        let languages = &self.notation.built_in;
        let language = languages.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name.text));
        match (self.read_first(&paths), language) {
            (Ok(own), _)
                if language.is_none() || Path::new(own.name()) != Path::new(user.name()) =>
            {
                Ok((own, Layer::User))
            }
            (Err(error), _) if language.is_none() || error.kind() != io::ErrorKind::NotFound => {
                let error = cannot_read("the module", &paths[0], &error, name.span);
                Err(error.suggest(stem, languages.iter().map(|(known, _)| *known)))
            }
            (_, language) => {
                let &language = language.ok_or_else(unknown)?;
                let base = self.base.get_or_insert_with(|| Base::new(language, name.span));
                if base.name != language.0 {
                    let error = Report::error(name.span, "a grammar can extend only one language");
                    return Err(error.note(base.used_at, format!("it extends {}", base.name)));
                }
                Ok((base.files[0].clone(), Layer::Base))
            }
        }
    }

    /// The root's, or else that of a module, after any of the base. With why there is none.
    fn lex_file(
        &mut self,
        files: &mut SourceMap,
    ) -> Result<(LexFile, Option<Report>), Vec<Report>> {
        let mut paths = lex_file_paths(self.root);
        paths.extend(self.own_paths.iter().skip(1).map(|module| module.with_extension("l")));
        let of_base = self.base.as_ref().and_then(|base| base.file("lexer.l")).cloned();
        let own = match self.read_first(&paths) {
            // A rule cannot tell the two apart, since the scanner takes one as the other.
            Ok(own) => Some(Source::new(own.name(), own.text().replace('\u{a0}', " "))),
            Err(error) if of_base.is_some() && error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => {
                let error = cannot_read("the lex file", &paths[0], &error, Span::default());
                return Ok((LexFile::default(), Some(error)));
            }
        };
        let mut texts = Vec::new();
        for (source, layer) in [(&of_base, Layer::Base), (&own, Layer::User)] {
            let Some(source) = source else { continue };
            texts.push((source.text(), self.add(source, layer, files)?));
        }
        let lex = match texts[..] {
            [first, (text, start)] => LexFile::read_after(first, text, start),
            _ => LexFile::read(texts[0].0, texts[0].1),
        };
        Ok((lex?, None))
    }

    /// If none can be read, the error is about the first.
    fn read_first(&mut self, paths: &[PathBuf]) -> io::Result<Source> {
        let mut read = |path: &PathBuf| {
            Ok(Source::from_bytes(path.display().to_string(), (self.read_file)(path)?))
        };
        read(&paths[0]).or_else(|error| paths[1..].iter().find_map(|it| read(it).ok()).ok_or(error))
    }
}

fn cannot_read(role: &str, path: &Path, error: &io::Error, wanted_at: Span) -> Report {
    Report::error(wanted_at, format!("cannot read {role} `{}`: {error}", path.display()))
}

/// Where the lex file of a grammar may be, the likeliest first.
pub fn lex_file_paths(root: &Path) -> Vec<PathBuf> {
    let has_usual_name = root.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("grammar"));
    let usual = ["lexer.l", "lexer.L", "LEXER.L"].map(|name| root.with_file_name(name));
    let usual = usual.into_iter().filter(|_| has_usual_name);
    usual.chain(["l", "L"].map(|extension| root.with_extension(extension))).collect()
}

/// The root's win over those of the user's modules, and those over the base's. The root is the first module.
fn settings(modules: &[Module], reports: &mut Vec<Report>) -> FxHashMap<Setting, Name> {
    let mut ranks: [FxHashMap<Setting, Name>; 3] = Default::default();
    for (index, module) in modules.iter().enumerate() {
        let rank = usize::from(module.layer == Layer::User) + usize::from(index == 0);
        for declaration in &module.declarations {
            if let Declaration::Setting(setting, value) = declaration
                && let Some(first) = ranks[rank].insert(*setting, value.clone())
            {
                let error = Report::error(value.span, "this is set twice");
                reports.push(error.note(first.span, "first set here"));
            }
        }
    }
    let mut settings = FxHashMap::default();
    for rank in ranks {
        if rank.contains_key(&Setting::Output) {
            settings.remove(&Setting::Listing);
        }
        settings.extend(rank);
    }
    settings
}
