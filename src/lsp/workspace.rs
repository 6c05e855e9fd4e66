//! The open documents, and what the server says about them.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Hover, HoverContents, LanguageString,
    MarkedString, PublishDiagnosticsParams, Range, TextDocumentPositionParams, Uri,
};
use rustc_hash::FxHashMap;

use super::places::{offset_of, path_of, range_of, uri_of};
use crate::dump::Inspection;
use crate::grammar::lex_file_paths;
use crate::host::files::extension;
use crate::host::reader::{Reader, grammar_path, read_grammar_file};
use crate::{Backend, Diagnostic, Error, Language, Listing, Location, Severity, Source};

pub struct Workspace<'a> {
    reader: Reader<'a>,
    /// The root of `--grammar`, which is compiled anew each time, since it may be under edit too.
    grammar: Option<PathBuf>,
    documents: FxHashMap<PathBuf, Document>,
}

struct Document {
    uri: Uri,
    source: Source,
    /// The editor's name for its language.
    kind: String,
}

fn source_at(path: &Path, text: String) -> Source {
    Source::from_bytes(path.display().to_string(), text.into_bytes())
}

fn is_grammar(path: &Path) -> bool {
    ["y", "l"].iter().any(|kind| extension(path).eq_ignore_ascii_case(kind))
}

impl<'a> Workspace<'a> {
    pub fn new(reader: Reader<'a>, grammar: Option<&Path>) -> Self {
        let grammar = grammar.and_then(|named| std::path::absolute(grammar_path(named)).ok());
        Workspace { reader, grammar, documents: FxHashMap::default() }
    }

    pub fn open(&mut self, uri: &Uri, text: String, kind: &str) {
        let path = path_of(uri);
        let document =
            Document { uri: uri.clone(), source: source_at(&path, text), kind: kind.into() };
        self.documents.insert(path, document);
    }

    pub fn change(&mut self, uri: &Uri, text: String) {
        let path = path_of(uri);
        if let Some(document) = self.documents.get_mut(&path) {
            document.source = source_at(&path, text);
        }
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.remove(&path_of(uri));
    }

    /// For the document, and for the other open files of a grammar that it is part of.
    pub fn diagnostics(&self, uri: &Uri) -> Vec<PublishDiagnosticsParams> {
        let path = path_of(uri);
        let Some(document) = self.documents.get(&path) else {
            return vec![PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None)];
        };
        let mut files = vec![path.clone()];
        let found = match Backend::for_extension(extension(&path)) {
            Some(backend) => Listing::new(backend, document.source.clone()).diagnostics(),
            None if is_grammar(&path) => self.check_grammar(&path, &mut files),
            None => match self.language(&path, document) {
                Some(language) => (language.translate(&document.source, &self.reader.options))
                    .map_or_else(|error| error.diagnostics().into(), |done| done.warnings),
                None => Vec::new(),
            },
        };
        files.retain(|file| self.documents.contains_key(file));
        files.sort();
        files.dedup();
        // What is wrong in a file that is not open shows at the top of this one.
        let shown_in = |diagnostic: &Diagnostic| {
            let file = Path::new(diagnostic.location().source().name());
            files.iter().find(|&open| open == file).unwrap_or(&path)
        };
        let published = files.iter().map(|file| {
            let own = found.iter().filter(|diagnostic| shown_in(diagnostic) == file);
            let own = own.map(|diagnostic| self.converted(diagnostic, file)).collect();
            PublishDiagnosticsParams::new(self.documents[file].uri.clone(), own, None)
        });
        published.collect()
    }

    pub fn hover(&self, place: &TextDocumentPositionParams) -> Option<Hover> {
        self.inspect(place, |inspection, source, offset| {
            let (span, value) = inspection.hover(offset)?;
            let text =
                MarkedString::LanguageString(LanguageString { language: "text".into(), value });
            Some(Hover {
                contents: HoverContents::Scalar(text),
                range: Some(range_of(source, span)),
            })
        })
    }

    pub fn declaration(&self, place: &TextDocumentPositionParams) -> Option<lsp_types::Location> {
        self.inspect(place, |inspection, source, offset| {
            // A cursor may stand just after the name.
            let span = inspection
                .declaration(offset)
                .or_else(|| inspection.declaration(offset.checked_sub(1)?))?;
            Some(lsp_types::Location::new(place.text_document.uri.clone(), range_of(source, span)))
        })
    }

    fn inspect<T>(
        &self,
        place: &TextDocumentPositionParams,
        ask: impl FnOnce(&Inspection, &Source, u32) -> Option<T>,
    ) -> Option<T> {
        let path = path_of(&place.text_document.uri);
        let is_program = !is_grammar(&path) && Backend::for_extension(extension(&path)).is_none();
        let document = self.documents.get(&path).filter(|_| is_program)?;
        let language = self.language(&path, document)?;
        let inspection = language.inspect(&document.source, &self.reader.options).ok()?;
        ask(&inspection, &document.source, offset_of(&document.source, place.position))
    }

    fn language(&self, path: &Path, document: &Document) -> Option<Arc<Language>> {
        match &self.grammar {
            Some(root) => self.compile(root, &mut Vec::new()).ok().map(Arc::new),
            None => (self.reader.language_of(path, &document.source).ok())
                .or_else(|| Language::built_in(&document.kind).map(Arc::new)),
        }
    }

    /// Takes the editor's text for the files that are open.
    fn compile(&self, root: &Path, files: &mut Vec<PathBuf>) -> Result<Language, Error> {
        Language::from_grammar(root, |file| match self.documents.get(file) {
            Some(open) => {
                files.push(file.into());
                Ok(open.source.text().into())
            }
            None => read_grammar_file(root, file, files),
        })
    }

    /// A module or a lex file is checked as part of the grammar beside it, or above it, that reads it.
    fn check_grammar(&self, path: &Path, files: &mut Vec<PathBuf>) -> Vec<Diagnostic> {
        let exists = |file: &PathBuf| self.documents.contains_key(file) || file.is_file();
        let is_root = |file: &PathBuf| {
            extension(file).eq_ignore_ascii_case("y") && lex_file_paths(file).iter().any(exists)
        };
        let folders =
            path.ancestors().skip(1).take(2).filter_map(|folder| fs::read_dir(folder).ok());
        let nearby = folders.flatten().flatten().map(|entry| entry.path());
        let mut roots: Vec<PathBuf> =
            nearby.chain(self.documents.keys().cloned()).filter(is_root).collect();
        roots.sort_by_key(|root| {
            (root.file_stem() != path.file_stem(), root.parent() != path.parent(), root.clone())
        });
        roots.dedup();
        let alone = extension(path).eq_ignore_ascii_case("y").then(|| path.into());
        let checked = roots.into_iter().chain(alone).find_map(|root| {
            let mut read = Vec::new();
            let compiled = self.compile(&root, &mut read);
            read.iter().any(|file| file == path).then_some((compiled, read))
        });
        let Some((compiled, read)) = checked else { return Vec::new() };
        files.extend(read);
        compiled.map_or_else(|error| error.diagnostics().into(), |language| language.warnings())
    }

    fn converted(&self, diagnostic: &Diagnostic, shown_in: &Path) -> lsp_types::Diagnostic {
        let place = diagnostic.location();
        let (range, mut message) = match Path::new(place.source().name()) == shown_in {
            true => (range_of(place.source(), place.span), diagnostic.message().to_string()),
            false => (Range::default(), format!("{place}: {}", diagnostic.message())),
        };
        message.extend(diagnostic.help().into_iter().flat_map(|help| ["\nhelp: ", help]));
        let related = diagnostic.notes().filter_map(|(place, note)| {
            Some(DiagnosticRelatedInformation {
                location: self.location(place)?,
                message: note.into(),
            })
        });
        let is_error = diagnostic.severity() == Severity::Error;
        lsp_types::Diagnostic {
            severity: Some(if is_error {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            }),
            source: Some("sdtc".into()),
            related_information: Some(related.collect()),
            ..lsp_types::Diagnostic::new_simple(range, message)
        }
    }

    fn location(&self, place: &Location) -> Option<lsp_types::Location> {
        let path = Path::new(place.source().name());
        let uri = self.documents.get(path).map(|open| open.uri.clone()).or_else(|| uri_of(path))?;
        Some(lsp_types::Location::new(uri, range_of(place.source(), place.span)))
    }
}
