//! Finds the programs, and the files that go with each.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::host::failure::Done;
use crate::host::files::{self, extension};
use crate::{Backend, Language};

/// Files that often have a program's name, and are no program.
const COMPANIONS: [&str; 14] = [
    "in", "out", "fails", "lines", "errors", "class", "says", "y", "l", "md", "json", "xml",
    "html", "bak",
];

pub struct Case {
    pub program: PathBuf,
    pub input: Option<PathBuf>,
    /// Only a program that was named can lack one. The error is for a folder that cannot be read.
    pub expected: io::Result<Option<PathBuf>>,
    /// It has a `.fails` file, so it must stop with a run-time error.
    pub must_fail: bool,
}

/// A folder's ordinary files by their names without the extension, and its folders.
#[derive(Default)]
struct Folder {
    files: BTreeMap<OsString, Vec<PathBuf>>,
    folders: Vec<PathBuf>,
}

impl Case {
    fn new(program: &Path, namesakes: &[PathBuf]) -> Case {
        let beside = |wanted| {
            let found = namesakes.iter().rfind(|path| extension(path).eq_ignore_ascii_case(wanted));
            found.cloned()
        };
        let (input, expected) = (beside("in"), Ok(beside("out")));
        Case { program: program.into(), input, expected, must_fail: beside("fails").is_some() }
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let expected = self.expected.as_ref().ok().cloned().flatten();
        [Some(self.program.clone()), self.input.clone(), expected].into_iter().flatten()
    }
}

/// In the order of their paths. Unless `takes_code`, a `.vm` or `.gic` is taken to be a compiler's output.
pub fn find(paths: &[PathBuf], takes_code: bool) -> Done<Vec<Case>> {
    let (mut cases, mut parents) = (Vec::new(), BTreeMap::new());
    for path in paths {
        let cannot_read = |error| files::cannot("read", path, &error);
        if fs::metadata(path).map_err(cannot_read)?.is_dir() {
            search(path, takes_code, &mut cases);
        } else if !is_companion(path) {
            let parent = path.parent().unwrap_or(path);
            if !parents.contains_key(parent) {
                parents.insert(parent, Folder::read(parent).map_err(cannot_read)?);
            }
            let namesakes = path.file_stem().and_then(|stem| parents[parent].files.get(stem));
            cases.push(Case::new(path, namesakes.map_or(&[], Vec::as_slice)));
        }
    }
    cases.sort_by(|one, other| one.program.cmp(&other.program));
    cases.dedup_by(|one, other| one.program == other.program);
    Ok(cases)
}

fn is_companion(path: &Path) -> bool {
    COMPANIONS.iter().any(|companion| companion.eq_ignore_ascii_case(extension(path)))
}

fn search(root: &Path, takes_code: bool, cases: &mut Vec<Case>) {
    let mut waiting = vec![root.to_path_buf()];
    let mut known_extensions = BTreeMap::new();
    while let Some(path) = waiting.pop() {
        let folder = Folder::read(&path).unwrap_or_else(|error| {
            cases.push(Case { expected: Err(error), ..Case::new(&path, &[]) });
            Folder::default()
        });
        waiting.extend(folder.folders);
        for namesakes in folder.files.values() {
            let is_code = |path: &Path| Backend::for_extension(extension(path)).is_some();
            let candidates = namesakes
                .iter()
                .filter(|path| !is_companion(path) && (takes_code || !is_code(path)));
            let with_output = candidates
                .map(|path| Case::new(path, namesakes))
                .filter(|case| matches!(case.expected, Ok(Some(_))));
            let (known, others): (Vec<Case>, Vec<Case>) = with_output.partition(|case| {
                let own = known_extensions.entry(extension(&case.program).to_string());
                is_code(&case.program)
                    || *own.or_insert_with_key(|own| Language::for_extension(own).is_some())
            });
            cases.extend(if known.is_empty() { others } else { known });
        }
    }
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
            } else if let Some(stem) = own.file_stem().filter(|_| own.is_file()) {
                folder.files.entry(stem.into()).or_default().push(own);
            }
        }
        folder.files.values_mut().for_each(|namesakes| namesakes.sort());
        Ok(folder)
    }
}
