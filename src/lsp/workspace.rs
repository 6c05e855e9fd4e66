//! What the server says about the open documents.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Value, json};

use super::cursor::{Cursor, Meaning};
use super::documents::{Document, Documents, Role};
use super::grammars::{Grammars, module_path, own_files, root_of};
use super::index::Index;
use super::places::{Position, absolute, offset_of, range_of};
use super::words::words;
use crate::host::reader::{Reader, grammar_path};
use crate::text::Span;
use crate::{Diagnostic, Error, Language, Listing, Severity, Source};

pub struct Workspace<'a> {
    pub documents: Documents,
    languages: Languages<'a>,
}

struct Languages<'a> {
    reader: Reader<'a>,
    /// The root of `--grammar`.
    named: Option<PathBuf>,
    grammars: Grammars,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    Hover,
    Definition,
    Completion,
}

impl Languages<'_> {
    fn of_program(&mut self, document: &Document, documents: &Documents) -> Option<Arc<Language>> {
        match &self.named {
            Some(root) => self.grammars.compiled(root, documents).language.as_ref().ok().cloned(),
            None => (self.reader.language_of(&document.path, &document.source).ok())
                .or_else(|| Language::built_in(&document.language).map(Arc::new)),
        }
    }

    /// What the checks of a grammar find, or else why it cannot be read.
    fn check(&mut self, root: &Path, documents: &Documents) -> Result<Vec<Diagnostic>, String> {
        match &self.grammars.compiled(root, documents).language {
            Ok(language) => Ok(language.warnings()),
            Err(Error::Io(error)) => Err(format!("cannot read `{}`: {error}", root.display())),
            Err(error) => Ok(error.diagnostics().into()),
        }
    }
}

impl<'a> Workspace<'a> {
    pub fn new(reader: Reader<'a>, grammar: Option<&Path>) -> Self {
        let named = grammar.map(|named| absolute(&grammar_path(named)));
        let languages = Languages { reader, named, grammars: Grammars::default() };
        Workspace { documents: Documents::default(), languages }
    }

    /// The first reason why `--grammar` cannot be used.
    pub fn complaint(&mut self) -> Option<String> {
        let root = self.languages.named.clone()?;
        let found = match self.languages.check(&root, &self.documents) {
            Ok(found) => found,
            Err(why) => return Some(why),
        };
        found
            .iter()
            .find(|it| is_error(it))
            .map(|it| format!("{}: {}", it.location(), it.message()))
    }

    /// Whether what is said about a document can change when a grammar does.
    pub fn depends_on_grammars(&self, document: &Document) -> bool {
        document.is_part_of_grammar() || self.languages.named.is_some()
    }

    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let Workspace { documents, languages } = self;
        let Some(document) = documents.0.get(uri) else { return Vec::new() };
        let found = match document.role() {
            Role::Listing(backend) => Listing::new(backend, document.source.clone()).diagnostics(),
            Role::Program => match languages.of_program(document, documents) {
                Some(language) => (language.translate(&document.source, &languages.reader.options))
                    .map_or_else(|error| error.diagnostics().into(), |done| done.warnings),
                None => return Vec::from_iter(self.complaint().map(at_top)),
            },
            Role::Grammar | Role::Lexer => {
                let root = root_of(document, languages.named.as_deref(), documents);
                match root.map(|root| languages.check(&root, documents)) {
                    Some(Ok(found)) => found,
                    Some(Err(why)) => return vec![at_top(why)],
                    None => Vec::new(),
                }
            }
        };
        found.iter().filter_map(|diagnostic| converted(diagnostic, document, documents)).collect()
    }

    pub fn answer(&mut self, question: Question, uri: &str, position: Position) -> Option<Value> {
        let Workspace { documents, languages } = self;
        let document = documents.0.get(uri)?;
        let (source, offset) = (&document.source, offset_of(&document.source, position));
        if document.role() == Role::Grammar {
            return about_grammar(question, document, offset, languages, documents);
        } else if document.role() != Role::Program || question == Question::Completion {
            return None;
        }
        let language = languages.of_program(document, documents)?;
        let inspection = language.inspect(source, &languages.reader.options).ok()?;
        if question == Question::Hover {
            let (span, value) = inspection.hover(offset)?;
            let contents = json!({ "language": "text", "value": value });
            return Some(json!({ "contents": contents, "range": range_of(source, span) }));
        }
        // A cursor may stand just after the name.
        let span = (inspection.declaration(offset))
            .or_else(|| inspection.declaration(offset.checked_sub(1)?))?;
        Some(json!({ "uri": uri, "range": range_of(source, span) }))
    }
}

fn about_grammar(
    question: Question,
    document: &Document,
    offset: u32,
    languages: &mut Languages,
    documents: &Documents,
) -> Option<Value> {
    let root = root_of(document, languages.named.as_deref(), documents)?;
    let language = languages.grammars.last_good(&root, documents);
    let mut files = own_files(&root, documents);
    let source = files.iter().find(|file| document.is_at(Path::new(file.name())))?.clone();
    let all = language.into_iter().flat_map(|language| language.translator().files.sources());
    let is_built_in =
        |file: &&Source| root.parent().is_some_and(|own| !Path::new(file.name()).starts_with(own));
    files.extend(all.filter(is_built_in).cloned());

    let (index, words) = (&Index::of(&files), &words(source.text()));
    let cursor = Cursor { index, language, source: &source, words, offset };
    if question == Question::Completion {
        return Some(cursor.completions().into());
    }
    let word = cursor.word()?;
    if cursor.before().first().is_some_and(|first| first.text == "%use") {
        let path = module_path(&root, word.text.trim_matches('"'));
        let module = files.iter().find(|file| Path::new(file.name()) == path);
        return documents.location(
            &module.filter(|_| question == Question::Definition)?.locate(Span::default()),
        );
    }
    let meanings = Some(cursor.meanings()).filter(|meanings| !meanings.is_empty())?;
    if question == Question::Definition {
        return Some(
            meanings.iter().filter_map(|it| documents.location(it.place.as_ref()?)).collect(),
        );
    }
    let shown = |Meaning { summary, comment, .. }: &Meaning| {
        format!("```sdtc-grammar\n{summary}\n```\n{comment}")
    };
    let value = Vec::from_iter(meanings.iter().map(shown)).join("\n");
    let contents = json!({ "kind": "markdown", "value": value.trim_end() });
    Some(json!({ "contents": contents, "range": range_of(&source, word.span) }))
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}

pub fn at_top(message: String) -> Value {
    let range = range_of(&Source::new("", ""), Span::default());
    json!({ "range": range, "severity": 1, "source": "sdtc", "message": message })
}

/// An error in a file that is not open shows at the top of this one.
fn converted(diagnostic: &Diagnostic, shown_in: &Document, documents: &Documents) -> Option<Value> {
    let place = diagnostic.location();
    let file = Path::new(place.source().name());
    let help = diagnostic.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    let mut shown = if shown_in.is_at(file) {
        let mut shown = at_top(format!("{}{help}", diagnostic.message()));
        shown["range"] = range_of(place.source(), place.span);
        shown["severity"] = json!(if is_error(diagnostic) { 1 } else { 2 });
        shown
    } else if is_error(diagnostic) && documents.at(file).is_none() {
        at_top(format!("{place}: {}{help}", diagnostic.message()))
    } else {
        return None;
    };
    let elsewhere = (!shown_in.is_at(file)).then_some((place, "the error is here"));
    let related = elsewhere.into_iter().chain(diagnostic.notes()).filter_map(|(place, note)| {
        Some(json!({ "location": documents.location(place)?, "message": note }))
    });
    shown["relatedInformation"] = related.collect();
    Some(shown)
}
