//! A program with its grammar, and the code that comes of them.

use serde::Deserialize;
use serde_json::{Value, json};

use super::files::{File, extension};
use super::{colours, messages};
use crate::grammar::translator::Ty;
use crate::{Backend, Error, Language, Listing, Options, Output, Source};

#[derive(Deserialize)]
pub struct Job {
    /// The root comes first. It is empty if the program is a listing.
    pub grammar: Vec<File>,
    program: File,
    optimise: bool,
}

impl Job {
    pub fn source(&self) -> Source {
        self.program.source()
    }

    pub fn options(&self) -> Options {
        Options { optimise: self.optimise, ..Options::default() }
    }

    /// All that `sdtc check` finds, and all that `sdtc build` can write.
    pub fn translate(&self, language: Option<&Language>) -> Value {
        let mut answer = self.results(language).unwrap_or_else(|error| messages::refusal(&error));
        answer["colours"] = json!(language.map(|it| colours::of(it, &self.program.text)));
        answer
    }

    fn results(&self, language: Option<&Language>) -> Result<Value, Error> {
        let Some(language) = language else {
            return Ok(json!({ "messages": messages::json(&self.as_listing()?.diagnostics()) }));
        };
        let translation = language.translate(&self.source(), &self.options())?;
        let (usual, mut found) = (language.default_backend(), translation.warnings);
        let shown =
            |listing: &Listing| json!({ "text": listing.text(), "lines": listing.source_lines() });
        let mut results = json!({});
        match translation.output {
            Output::Text(text) => results["text"] = json!({ "text": text }),
            Output::Listing(listing) => {
                found.extend(listing.diagnostics());
                results[usual.extension()] = shown(&listing);
            }
            Output::Program(program) => {
                for backend in [Backend::Tac, Backend::Ewvm] {
                    let emitted = program.emit(backend);
                    if let (Backend::Ewvm, Backend::Ewvm, Ok(listing)) = (backend, usual, &emitted)
                    {
                        found.extend(listing.refusals_of_page());
                    }
                    results[backend.extension()] =
                        emitted.map_or_else(|error| messages::refusal(&error), |it| shown(&it));
                }
            }
        }
        Ok(json!({ "results": results, "messages": messages::json(&found) }))
    }

    /// `machine` is the extension of its code. Code that is written as text has its own.
    pub fn listing_to_run(
        &self,
        language: Option<&Language>,
        machine: &str,
    ) -> Result<Listing, Error> {
        let Some(language) = language else { return self.as_listing() };
        match language.translate(&self.source(), &self.options())?.output {
            Output::Program(program) => program.emit_with_storage(backend(machine)?),
            Output::Listing(listing) => Ok(listing),
            Output::Text(_) => {
                Err(Error::request("this grammar gives a text, which cannot be run"))
            }
        }
    }

    fn as_listing(&self) -> Result<Listing, Error> {
        Ok(Listing::new(backend(extension(&self.program.name))?, self.source()))
    }
}

/// What the language's output can be shown as, the usual way first: a text, or code by its extension.
pub fn results_of(language: &Language) -> Vec<&'static str> {
    let (translator, usual) = (language.translator(), language.default_backend());
    let other = if usual == Backend::Tac { Backend::Ewvm } else { Backend::Tac };
    match translator.output.as_ref().map(|output| &output.ty) {
        None => Vec::new(),
        Some(Ty::Code) => vec![usual.extension(), other.extension()],
        Some(_) if translator.defaults.is_listing => vec![usual.extension()],
        Some(_) => vec!["text"],
    }
}

fn backend(extension: &str) -> Result<Backend, Error> {
    Backend::for_extension(extension)
        .ok_or_else(|| Error::request("without a grammar, the file has to be a .gic or a .vm"))
}
