//! The built-in language that a grammar extends.

use super::read::BuiltInFiles;
use crate::text::{Source, Span};

pub struct Base {
    pub name: &'static str,
    pub used_at: Span,
    /// The root comes first.
    pub files: Vec<Source>,
    /// Of those that have been read.
    pub extents: Vec<Span>,
}

impl Base {
    pub fn new((name, files): BuiltInFiles, used_at: Span) -> Base {
        let renamed = files(name).into_iter().map(|file| {
            let own_name = file.name().rsplit(['/', '\\']).next().unwrap_or_default();
            Source::new(path(name, own_name), file.text())
        });
        Base { name, used_at, files: renamed.collect(), extents: Vec::new() }
    }

    pub fn file(&self, name: &str) -> Option<&Source> {
        self.files.iter().find(|file| file.name() == path(self.name, name))
    }

    pub fn has(&self, span: Span) -> bool {
        self.extents.iter().any(|&extent| extent.to(span) == extent)
    }
}

/// What messages call one of its files.
fn path(language: &str, file: &str) -> String {
    format!("built-in/{language}/{file}")
}
