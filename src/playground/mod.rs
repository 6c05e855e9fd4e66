//! The engine's side of the playground. A request and its answer are JSON, and
//! `web/playground/types.d.ts` has their shapes. A request brings all the files that it is about,
//! so the page can replace this engine at any moment, and lose only a run.

mod colours;
mod exports;
mod files;
mod menus;
mod messages;
mod running;
mod translating;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Dump, DumpFormat, Error, Filter, Language, View, ViewFormat, ViewOptions};
use files::{BuiltIn, File, Opened};
use menus::chosen;
use running::{Advance, Running};
use translating::Job;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Request {
    Menus,
    Open { files: Vec<Opened> },
    Import { files: Vec<File> },
    Check { grammar: Vec<File> },
    View { grammar: Vec<File>, name: String, format: String, from: Vec<String> },
    Translate { job: Job },
    Explore { job: Job },
    Dump { job: Job, name: String, format: String, lines: Option<[u32; 2]>, folds: bool },
    Start { job: Job, machine: String, has_page_limits: bool },
    Advance(Advance),
}

struct Engine {
    built_in: Vec<BuiltIn>,
    /// The last grammar that was not a built-in one, and what came of it.
    compiled: Option<(Vec<File>, Result<Language, Error>)>,
    running: Option<Running>,
}

impl Engine {
    fn new() -> Engine {
        Engine { built_in: BuiltIn::all(), compiled: None, running: None }
    }

    fn answer(&mut self, request: &[u8]) -> String {
        let request = serde_json::from_slice(request).map_err(|it| Error::request(it.to_string()));
        let answer = request.and_then(|request| self.serve(request));
        answer.unwrap_or_else(|error| messages::refusal(&error)).to_string()
    }

    fn serve(&mut self, request: Request) -> Result<Value, Error> {
        Ok(match request {
            Request::Menus => menus::menus(&self.built_in),
            Request::Open { files } => files::open(files, &self.built_in),
            Request::Import { files } => files::import(&files)?,
            Request::Check { grammar } => {
                let language =
                    self.language(&grammar).map_err(|it| files::explained(it, &grammar))?;
                json!({
                    "results": translating::results_of(language),
                    "class": language.class().to_string(),
                    "why": messages::json(language.why_not_simpler().as_slice()).pop(),
                    "used": Vec::from_iter(language.own_files().map(|file| file.name())),
                    "messages": messages::json(&language.warnings()),
                })
            }
            Request::View { grammar, name, format, from } => {
                let (view, format) = (chosen::<View>(&name)?, chosen::<ViewFormat>(&format)?);
                let options = ViewOptions { format, from, ..ViewOptions::default() };
                let text = match self.language(&grammar) {
                    Ok(language) => language.view(view, &options),
                    Err(_) => {
                        let (root, read) = files::reader(&grammar);
                        Language::view_grammar(root, read, view, &options)
                    }
                };
                json!({ "text": text? })
            }
            Request::Translate { job } => job.translate(self.language_of(&job)?),
            Request::Explore { job } => {
                let page = self.language(&job.grammar)?.explore(&job.source(), &job.options())?;
                json!({ "text": page.content })
            }
            Request::Dump { job, name, format, lines, folds } => {
                let (what, format) = (chosen::<Dump>(&name)?, chosen::<DumpFormat>(&format)?);
                let lines = lines.map(|[first, last]| first..=last);
                let filter = Filter { lines, folds_chains: folds, ..Filter::default() };
                let language = self.language(&job.grammar)?;
                let shown = language.dump(&job.source(), &job.options(), what, &filter, format)?;
                json!({ "text": shown.content, "messages": messages::json(&shown.diagnostics) })
            }
            Request::Start { job, machine, has_page_limits } => {
                self.running = None;
                let listing = job.listing_to_run(self.language_of(&job)?, &machine)?;
                self.running = Some(Running::start(listing, has_page_limits)?);
                json!({})
            }
            Request::Advance(advance) => {
                let running = self.running.as_mut();
                running.ok_or_else(|| Error::request("no program is running"))?.advance(advance)
            }
        })
    }

    /// Without a grammar, the program is code.
    fn language_of(&mut self, job: &Job) -> Result<Option<&Language>, Error> {
        if job.grammar.is_empty() { Ok(None) } else { self.language(&job.grammar).map(Some) }
    }

    fn language(&mut self, grammar: &[File]) -> Result<&Language, Error> {
        if let Some(unchanged) = self.built_in.iter().find(|own| own.grammar == grammar) {
            return Ok(&unchanged.language);
        }
        self.compiled.take_if(|(files, _)| files != grammar);
        let (_, compiled) = self.compiled.get_or_insert_with(|| {
            let (root, read) = files::reader(grammar);
            (grammar.into(), Language::from_grammar(root, read))
        });
        compiled.as_ref().map_err(|error| Error::Invalid(error.diagnostics().into()))
    }
}
