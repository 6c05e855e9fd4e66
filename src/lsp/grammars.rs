//! Which grammar a file is part of, and that grammar compiled from the editor's text.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::documents::{Document, Documents, Role};
use super::words::{used_modules, words};
use crate::grammar::lex_file_paths;
use crate::host::files::extension;
use crate::{Error, Language, Source};

pub struct Compiled {
    pub language: Result<Arc<Language>, Error>,
    /// The last that had no errors.
    last_good: Option<Arc<Language>>,
    /// Each file that was asked for, and what it held.
    read: Vec<(PathBuf, Option<Vec<u8>>)>,
}

/// By the path of the root.
#[derive(Default)]
pub struct Grammars(BTreeMap<PathBuf, Compiled>);

impl Grammars {
    /// It is compiled again only if one of its files has changed, in the editor or on disk.
    pub fn compiled(&mut self, root: &Path, documents: &Documents) -> &Compiled {
        let is_current = |old: &Compiled| {
            old.read.iter().all(|(file, bytes)| documents.read(root, file).ok() == *bytes)
        };
        if !self.0.get(root).is_some_and(is_current) {
            let mut read = Vec::new();
            let language = Language::from_grammar(root, |file| {
                let bytes = documents.read(root, file);
                read.push((file.into(), bytes.as_ref().ok().cloned()));
                bytes
            });
            let language = language.map(Arc::new);
            let last_good = language.as_ref().ok().cloned();
            let last_good = last_good.or_else(|| self.0.remove(root)?.last_good);
            self.0.insert(root.into(), Compiled { language, last_good, read });
        }
        &self.0[root]
    }

    /// This does not wait for the newest text to be compiled, which would hold up each completion.
    pub fn last_good(&mut self, root: &Path, documents: &Documents) -> Option<&Language> {
        if !self.0.contains_key(root) {
            self.compiled(root, documents);
        }
        self.0[root].last_good.as_deref()
    }
}

/// The root, its lex file and its modules. They are found from the text, which may have errors.
pub fn own_files(root: &Path, documents: &Documents) -> Vec<Source> {
    let read = |path: &Path| {
        Some(Source::from_bytes(path.display().to_string(), documents.read(root, path).ok()?))
    };
    let mut files = Vec::from_iter(read(root));
    let (mut next, mut seen) = (0, Vec::new());
    while let Some(file) = files.get(next).cloned() {
        for name in used_modules(&words(file.text())) {
            let path = module_path(root, name);
            if !seen.contains(&path) && !name.contains("..") {
                files.extend(read(&path).or_else(|| read(&path.with_extension("Y"))));
                seen.push(path);
            }
        }
        next += 1;
    }
    files.extend(lex_file_paths(root).iter().find_map(|path| read(path)));
    files
}

pub fn module_path(root: &Path, name: &str) -> PathBuf {
    root.with_file_name(format!("{}.y", name.strip_suffix(".y").unwrap_or(name)))
}

/// A module or a lex file is part of the grammar that reads it: `named`, or one that is beside it,
/// above it or open. Any other `.y` file is a grammar of its own.
pub fn root_of(
    document: &Document,
    named: Option<&Path>,
    documents: &Documents,
) -> Option<PathBuf> {
    let path = &document.path;
    let exists =
        |file: &PathBuf| documents.at(file).is_some() || file.is_absolute() && file.is_file();
    let folders = path.ancestors().skip(1).take(2).filter(|folder| folder.is_absolute());
    let nearby = folders.flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
    let all = nearby.chain(documents.0.values().map(|open| open.path.clone()));
    let mut roots =
        Vec::from_iter(all.filter(|it| extension(it).eq_ignore_ascii_case("y") && exists(it)));
    // A grammar that builds on a language needs no lex file, so that only makes a root likelier.
    roots.sort_by_cached_key(|root| {
        let has_lexer = lex_file_paths(root).iter().any(exists);
        let is_other = root.file_stem() != path.file_stem();
        (
            !has_lexer,
            !has_lexer && !is_other,
            is_other,
            root.parent() != path.parent(),
            root.clone(),
        )
    });
    roots.dedup();
    let reads_it = |root: &PathBuf| {
        own_files(root, documents).iter().any(|file| document.is_at(Path::new(file.name())))
    };
    let found = named.map(PathBuf::from).into_iter().chain(roots).find(reads_it);
    found.or_else(|| (document.role() == Role::Grammar).then(|| path.clone()))
}
