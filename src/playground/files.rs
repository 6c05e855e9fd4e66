//! The page's files, which are texts with names.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::messages;
use crate::import::{GRAMMAR, LEXER, kind};
use crate::text::{Report, Span};
use crate::{Error, Language, Source};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

/// A file as it was on the user's disk.
#[derive(Deserialize)]
pub struct Opened {
    name: String,
    bytes: Vec<u8>,
}

pub struct BuiltIn {
    pub name: &'static str,
    pub language: Language,
    /// As `sdtc grammar new --from` copies it.
    pub grammar: Vec<File>,
}

impl File {
    pub fn source(&self) -> Source {
        Source::new(&self.name, &self.text)
    }
}

impl BuiltIn {
    pub fn all() -> Vec<BuiltIn> {
        let copy = |own: &Source| File {
            name: own.name().rsplit(['/', '\\']).next().unwrap_or_default().into(),
            text: own.text().into(),
        };
        let load = |name| {
            let language = Language::built_in(name)?;
            Some(BuiltIn { name, grammar: language.own_files().map(copy).collect(), language })
        };
        Language::built_in_names().filter_map(load).collect()
    }
}

pub fn extension(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// The root of a grammar, which is its first file, and a way to read them all.
pub fn reader(grammar: &[File]) -> (&str, impl Fn(&Path) -> io::Result<Vec<u8>>) {
    let read = |path: &Path| match grammar.iter().find(|file| Path::new(&file.name) == path) {
        Some(file) => Ok(file.text.clone().into()),
        None => Err(io::Error::new(io::ErrorKind::NotFound, "there is no such file")),
    };
    (grammar.first().map_or("", |root| &root.name), read)
}

/// A grammar that was pasted from another tool would have errors on most of its lines.
pub fn explained(error: Error, grammar: &[File]) -> Error {
    let foreign = grammar.first().map(File::source).and_then(|root| {
        let message = format!("this grammar is {}", kind::foreign(&root)?);
        let help = "paste it under Import, which rewrites it for sdtc";
        Some(root.diagnostic(Report::error(Span::default(), message).help(help)))
    });
    foreign.map_or(error, |only| Error::Invalid(vec![only]))
}

/// Decodes each file, and says which built-in language has its extension, or that it needs importing.
pub fn open(files: Vec<Opened>, built_in: &[BuiltIn]) -> Value {
    let open = |Opened { name, bytes }| {
        let source = Source::from_bytes(name, bytes);
        let example = Language::for_extension(extension(source.name())).and_then(|it| it.example());
        let language = built_in.iter().find(|own| own.language.example() == example);
        json!({
            "name": source.name(),
            "text": source.text(),
            "flaw": source.check_is_readable().err().map(|flaw| flaw.message),
            "language": language.map(|own| own.name),
            "isForeign": kind::is_named_as_grammar(&source) && kind::foreign(&source).is_some(),
        })
    };
    json!({ "files": Vec::from_iter(files.into_iter().map(open)) })
}

pub fn import(files: &[File]) -> Result<Value, Error> {
    let imported = crate::import(&Vec::from_iter(files.iter().map(File::source)))?;
    let grammar = [(GRAMMAR, imported.grammar), (LEXER, imported.lexer)]
        .map(|(name, text)| File { name: name.into(), text });
    Ok(json!({ "grammar": grammar, "messages": messages::json(&imported.notes) }))
}
