//! Finds the tests of a suite: each program, with the files that go with it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::host::failure::Done;
use crate::host::files::{self, extension};
use crate::host::system::portable;
use crate::{Backend, Language};

/// Files that often have a program's name, and are no program.
const COMPANIONS: [&str; 15] = [
    "in", "out", "fails", "refused", "lines", "errors", "class", "says", "y", "l", "md", "json",
    "xml", "html", "bak",
];

#[derive(Clone)]
pub struct Case {
    /// If there is none, the file that asks for one.
    pub program: PathBuf,
    /// The `1` of `NAME.1.out`.
    pub variant: Option<String>,
    pub input: Option<PathBuf>,
    /// Its `.out` file, or where that would be.
    pub output: PathBuf,
    pub wanted: Wanted,
    /// It has a `.fails` file, so it must stop with a run-time error.
    pub must_fail: bool,
}

#[derive(Clone, PartialEq)]
pub enum Wanted {
    Output,
    Refusal,
    /// It has no `.out` file.
    Unknown,
    /// What is wrong with the suite here.
    Unclear(String),
}

impl Case {
    pub fn name(&self) -> String {
        let variant = self.variant.as_ref().map(|variant| format!(" [{variant}]"));
        portable(&self.program) + &variant.unwrap_or_default()
    }

    pub fn has_program(&self) -> bool {
        !is_companion(&self.program)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        [&self.program, &self.output].into_iter().chain(&self.input).cloned()
    }
}

/// The cases of each program.
pub fn by_program(cases: &[Case]) -> impl Iterator<Item = &[Case]> {
    cases.chunk_by(|one, other| one.program == other.program)
}

pub struct Search<'a> {
    /// Otherwise a `.vm` or `.gic` in a folder is taken to be a compiler's output.
    pub takes_code: bool,
    /// A program counts even if it has no `.out` file yet.
    pub takes_new: bool,
    /// A folder that is no part of the suite, by its canonical path.
    pub class: Option<&'a Path>,
}

impl Search<'_> {
    /// In the order of their paths.
    pub fn find(&self, paths: &[PathBuf]) -> Done<Vec<Case>> {
        let (mut cases, mut parents) = (Vec::new(), BTreeMap::new());
        for path in paths {
            let cannot_read = |error| files::cannot("read", path, &error);
            if fs::metadata(path).map_err(cannot_read)?.is_dir() {
                self.search(path, &mut cases);
                continue;
            }
            let parent = path.parent().unwrap_or(path);
            if !parents.contains_key(parent) {
                parents.insert(parent, Folder::read(parent).map_err(cannot_read)?);
            }
            match is_companion(path) {
                true => cases.extend(parents[parent].orphans().filter(|it| it.program == *path)),
                false => cases.extend(parents[parent].cases(path)),
            }
        }
        cases.sort_by_cached_key(|case| {
            let number = case.variant.as_ref().map(|it| it.parse().unwrap_or(u64::MAX));
            (case.program.clone(), number, case.variant.clone())
        });
        cases.dedup_by(|one, other| one.program == other.program && one.variant == other.variant);
        Ok(cases)
    }

    fn search(&self, root: &Path, cases: &mut Vec<Case>) {
        let mut waiting = vec![root.to_path_buf()];
        let mut extensions = BTreeMap::new();
        let mut is_source = |path: &Path| {
            let own = extensions.entry(extension(path).to_string());
            *own.or_insert_with_key(|own| Language::for_extension(own).is_some())
        };
        while let Some(path) = waiting.pop() {
            let folder = Folder::read(&path).unwrap_or_else(|error| {
                let why = format!("cannot read `{}`: {error}", path.display());
                cases.push(Case { wanted: Wanted::Unclear(why), ..case(&path, None, &[]) });
                Folder::default()
            });
            let is_class = |path: &Path| {
                self.class.is_some_and(|class| path.canonicalize().is_ok_and(|it| it == class))
            };
            waiting.extend(folder.folders.iter().filter(|path| !is_class(path)).cloned());
            cases.extend(folder.orphans());
            for namesakes in folder.files.values() {
                let candidates = namesakes
                    .iter()
                    .filter(|path| !is_companion(path) && (self.takes_code || !is_code(path)));
                let (mut known, others): (Vec<_>, Vec<_>) =
                    candidates.partition(|path| is_code(path) || is_source(path));
                let is_new_too = self.takes_new && !known.is_empty();
                if self.takes_new {
                    // They share their `.out` files, and a source is more to be trusted.
                    known = Vec::from_iter(known.into_iter().min_by_key(|path| is_code(path)));
                }
                let programs = if known.is_empty() { others } else { known };
                let is_test = |case: &Case| {
                    let has_input = self.takes_new && case.input.is_some();
                    case.wanted != Wanted::Unknown
                        || case.variant.is_some()
                        || has_input
                        || is_new_too
                };
                cases.extend(programs.into_iter().flat_map(|it| folder.cases(it)).filter(is_test));
            }
        }
    }
}

fn is_companion(path: &Path) -> bool {
    COMPANIONS.iter().any(|companion| companion.eq_ignore_ascii_case(extension(path)))
}

pub fn is_code(path: &Path) -> bool {
    Backend::for_extension(extension(path)).is_some()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

fn beside<'a>(namesakes: &'a [PathBuf], wanted: &str) -> Option<&'a PathBuf> {
    namesakes.iter().rfind(|path| extension(path).eq_ignore_ascii_case(wanted))
}

fn case(program: &Path, variant: Option<&str>, namesakes: &[PathBuf]) -> Case {
    let [input, output, fails, refused] =
        ["in", "out", "fails", "refused"].map(|wanted| beside(namesakes, wanted));
    let wanted = match (output, refused) {
        (Some(_), Some(_)) => Wanted::Unclear("it has both a .out and a .refused file".into()),
        (Some(_), None) => Wanted::Output,
        (None, Some(_)) => Wanted::Refusal,
        (None, None) => Wanted::Unknown,
    };
    let new_output = || input.map_or(program, |input| input).with_extension("out");
    Case {
        program: program.into(),
        variant: variant.map(Into::into),
        input: input.cloned(),
        output: output.cloned().unwrap_or_else(new_output),
        wanted,
        must_fail: fails.is_some(),
    }
}

/// A folder's ordinary files by their names without the extension, and its folders.
#[derive(Default)]
struct Folder {
    files: BTreeMap<String, Vec<PathBuf>>,
    folders: Vec<PathBuf>,
}

impl Folder {
    /// Hidden folders and links to folders are left out, so that a search ends.
    fn read(path: &Path) -> io::Result<Folder> {
        let mut folder = Folder::default();
        for entry in fs::read_dir(if path.as_os_str().is_empty() { Path::new(".") } else { path })?
        {
            let entry = entry?;
            let own = path.join(entry.file_name());
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type()?.is_dir() {
                folder.folders.push(own);
            } else if own.is_file() {
                folder.files.entry(stem(&own)).or_default().push(own);
            }
        }
        folder.files.values_mut().for_each(|namesakes| namesakes.sort());
        Ok(folder)
    }

    /// The name of the program that the files called `stem` go with: `a.b` if there is one, else `a`.
    fn owner<'a>(&self, stem: &'a str) -> Option<&'a str> {
        let shorter = |name: &&'a str| Some(name.rsplit_once('.')?.0);
        std::iter::successors(Some(stem), shorter).find(|name| {
            self.files.get(*name).is_some_and(|files| !files.iter().all(|it| is_companion(it)))
        })
    }

    /// At least one.
    fn cases(&self, program: &Path) -> Vec<Case> {
        let name = stem(program);
        let prefix = format!("{name}.");
        let variants = (self.files.range(prefix.clone()..))
            .map_while(|(stem, files)| Some((stem, stem.strip_prefix(&prefix)?, files)))
            .filter(|(stem, ..)| self.owner(stem) == Some(&name))
            .map(|(_, variant, files)| case(program, Some(variant), files));
        let says_something = |case: &Case| case.wanted != Wanted::Unknown || case.input.is_some();
        let mut cases = Vec::from_iter(variants.filter(says_something));
        let plain = case(program, None, self.files.get(&name).map_or(&[], Vec::as_slice));
        if cases.is_empty() || says_something(&plain) {
            cases.push(plain);
        }
        cases
    }

    /// The tests whose program is missing.
    fn orphans(&self) -> impl Iterator<Item = Case> {
        let unowned = self.files.iter().filter(|(stem, _)| self.owner(stem).is_none());
        unowned.filter_map(|(_, files)| {
            Some(case(beside(files, "out").or(beside(files, "refused"))?, None, files))
        })
    }
}

/// The ordinary files in a folder and below it, in order, as a suite's are searched for.
pub fn files_below(root: &Path) -> Done<Vec<PathBuf>> {
    let (mut found, mut waiting) = (Vec::new(), vec![root.to_path_buf()]);
    while let Some(path) = waiting.pop() {
        let folder = Folder::read(&path).map_err(|error| files::cannot("read", &path, &error))?;
        waiting.extend(folder.folders);
        found.extend(folder.files.into_values().flatten());
    }
    found.sort();
    Ok(found)
}
