//! A grammar, rewritten for a top-down parser.

use std::io;
use std::path::Path;

use super::views;
use crate::text::{Report, Span, words};
use crate::transform::sentences::sentences;
use crate::transform::{self, Rewritten, Transform};
use crate::{Backend, Class, Diagnostic, Error, Language, Options, Output, Shown, Source, import};

/// Of each grammar, to try on both.
const SENTENCES: usize = 150;

impl Language {
    /// What `sdtc grammar transform` writes: each file with its path, `grammar.y` first. The warnings say
    /// where the goal is not reached. A result that is seen to translate some text differently is an error.
    pub fn transform(&self, goal: Transform) -> Result<Shown<Vec<(String, String)>>, Error> {
        let grammar = self.with_files(|root, read| views::productions(root, read, None))?;
        let invalid = |error| Error::Invalid(grammar.files.diagnostics(vec![error]));
        let Rewritten { files, mut notes } =
            transform::transform(&grammar, (self.translator(), self.outline()), goal)
                .map_err(invalid)?;
        let content = in_one_folder(files);
        notes.extend(self.compare(&content).map_err(invalid)?);
        Ok(Shown { content, diagnostics: grammar.files.diagnostics(notes) })
    }

    /// Where effects run on demand, no rewrite is sure to keep their order. So each result is tried.
    fn compare(&self, files: &[(String, String)]) -> Result<Vec<Report>, Report> {
        let read = |path: &Path| {
            let found = files.iter().find(|(name, _)| Path::new(name) == path);
            found.map(|(_, text)| text.clone().into()).ok_or(io::ErrorKind::NotFound.into())
        };
        let new = Language::from_grammar(import::GRAMMAR, read).map_err(|error| {
            let first =
                error.diagnostics().iter().find(|it| it.severity() == crate::Severity::Error);
            let why = first.map_or(error.to_string(), |it| it.message().into());
            Report::error(
                Span::default(),
                format!("the grammar cannot be rewritten so: in the result, {why}"),
            )
        })?;
        let texts = [self, &new]
            .map(|it| sentences(&it.outline().bnf, &it.translator().syntax.scanner, SENTENCES));
        let (mut texts, mut gained) = (texts.concat(), None);
        texts.sort_by_key(String::len);
        for source in texts.into_iter().map(|text| Source::new("input", text)) {
            let shown = || words::printable(&words::shortened(source.text(), 400));
            match [self, &new].map(|it| it.outcome(&source)) {
                [None, Some(_)] => _ = gained.get_or_insert_with(shown),
                // What an error production took can be a syntax error now.
                [Some((None, _)), None] => {}
                [Some((None, old)), Some((None, new))] if old.is_none() || new.is_none() => {}
                [old, new] if old == new => {}
                _ => {
                    let message = format!(
                        "the rewritten grammar would not take `{}` as this one does",
                        shown()
                    );
                    return Err(Report::error(Span::default(), message).help(
                        "its meaning rests on how a conflict is settled, or on the order of effects; \
                         rewrite that part by hand first",
                    ));
                }
            }
        }
        let gained = gained.map(|text| {
            format!("the result also takes `{text}`, which a conflict kept this parser from")
        });
        let has_one_pass =
            |it: &Language| matches!(it.class(), Class::SAttributed | Class::LAttributed);
        let why = new.why_not_simpler().filter(|_| has_one_pass(self) && !has_one_pass(&new));
        let messages =
            gained.into_iter().chain(why.map(|why| format!("the result is {}", why.message())));
        Ok(messages.map(|message| Report::warning(Span::default(), message)).collect())
    }

    /// `None` for a syntax error. Otherwise its output, if it has one, and its messages, unless an equation fails.
    fn outcome(&self, source: &Source) -> Option<(Option<String>, Option<Vec<String>>)> {
        let said = |diagnostics: &[Diagnostic]| {
            let is_failure = |it: &Diagnostic| {
                it.notes().any(|(place, _)| place.source().name() != source.name())
            };
            let own =
                diagnostics.iter().filter(|it| it.location().source().name() == source.name());
            own.map(|it| {
                (!is_failure(it)).then(|| format!("{:?} {}", it.location().range(), it.message()))
            })
            .collect()
        };
        self.translator().syntax.accepts(source).then(|| {
            match self.translate(source, &Options::default()) {
                Err(error) => (None, said(error.diagnostics())),
                Ok(translation) => {
                    let text = match &translation.output {
                        Output::Text(text) => text.clone(),
                        Output::Listing(listing) => listing.text().into(),
                        Output::Program(program) => program
                            .emit(Backend::Tac)
                            .map(|it| it.text().into())
                            .unwrap_or_default(),
                    };
                    (Some(text), said(&translation.warnings))
                }
            }
        })
    }
}

/// The root comes first, and the lex file last.
fn in_one_folder(mut files: Vec<(String, String)>) -> Vec<(String, String)> {
    let folder = Path::new(&files[0].0).with_file_name("");
    for (index, (name, _)) in files.iter_mut().enumerate() {
        let path = Path::new(name).strip_prefix(&folder).unwrap_or(Path::new(name));
        *name = match path.extension().is_some_and(|it| it.eq_ignore_ascii_case("l")) {
            _ if index == 0 => import::GRAMMAR.into(),
            true => import::LEXER.into(),
            false => path.display().to_string(),
        };
    }
    files
}
