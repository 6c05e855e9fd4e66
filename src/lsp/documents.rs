//! The files as the editor has them: its own text for those that are open, and else the disk's.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::places::{identity, path_of, range_of, uri_of};
use crate::host::files::extension;
use crate::host::reader::read_grammar_file;
use crate::{Backend, Location, Source};

pub struct Document {
    pub uri: String,
    pub path: PathBuf,
    pub source: Source,
    pub version: Option<i64>,
    /// The editor's name for its language, without the prefix that our extension gives it.
    pub language: String,
}

#[derive(PartialEq)]
pub enum Role {
    Grammar,
    Lexer,
    Listing(Backend),
    Program,
}

impl Document {
    pub fn new(uri: String, text: String, language: &str, version: Option<i64>) -> Document {
        let path = path_of(&uri);
        let source = Source::from_bytes(path.display().to_string(), text.into_bytes());
        let language = language.trim_start_matches("sdtc-").into();
        Document { uri, path, source, version, language }
    }

    pub fn role(&self) -> Role {
        let named = |name: &str| match name {
            "y" | "grammar" => Some(Role::Grammar),
            "l" | "lex" => Some(Role::Lexer),
            _ => Backend::for_extension(name).map(Role::Listing),
        };
        let by_extension = named(&extension(&self.path).to_lowercase());
        by_extension.or_else(|| named(&self.language)).unwrap_or(Role::Program)
    }

    pub fn is_part_of_grammar(&self) -> bool {
        matches!(self.role(), Role::Grammar | Role::Lexer)
    }

    pub fn is_at(&self, path: &Path) -> bool {
        self.path == path || identity(&self.path) == identity(path)
    }
}

/// By URI, spelt as the editor spells it.
#[derive(Default)]
pub struct Documents(pub BTreeMap<String, Document>);

impl Documents {
    pub fn at(&self, path: &Path) -> Option<&Document> {
        self.0.values().find(|document| document.is_at(path))
    }

    /// Reads a file of the grammar at `root`.
    pub fn read(&self, root: &Path, file: &Path) -> io::Result<Vec<u8>> {
        match self.at(file) {
            Some(open) => Ok(open.source.text().into()),
            None if file.is_absolute() => read_grammar_file(root, file, &mut Vec::new()),
            None => Err(io::Error::other("it is neither open nor on disk")),
        }
    }

    /// `None` for a place in a file that is inside the binary.
    pub fn location(&self, place: &Location) -> Option<Value> {
        let path = Path::new(place.source().name());
        let uri = self.at(path).map(|open| open.uri.clone()).or_else(|| uri_of(path))?;
        Some(json!({ "uri": uri, "range": range_of(place.source(), place.span) }))
    }
}
