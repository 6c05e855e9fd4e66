//! A grammar, shown as a report needs it.

use std::io;
use std::path::Path;

use super::language::notation;
use crate::draw::document::{self, Document};
use crate::report::automaton::Automaton;
use crate::report::part::{self, Part};
use crate::report::{bnf, first_follow, proof, refusals, rules};
use crate::{Error, Language, Source, grammar};

/// What [`Language::view`] can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "playground", derive(strum::VariantArray, strum::EnumMessage))]
pub enum View {
    /// Productions beside their rules.
    Sdd,
    /// Each action placed where it runs.
    Sdt,
    /// Why it is L-attributed, production by production.
    Proof,
    /// The productions alone.
    Bnf,
    /// FIRST and FOLLOW, and whether it is LL(1).
    FirstFollow,
    /// The LR(1) states.
    Automaton,
}

/// How a view is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "playground", derive(strum::VariantArray, strum::EnumMessage))]
pub enum ViewFormat {
    /// For a terminal.
    #[default]
    Text,
    /// With GitHub's tables.
    Markdown,
    /// A whole document.
    Latex,
    /// For Graphviz. Only the automaton has it.
    Dot,
    /// A picture. Only the automaton has it.
    Svg,
}

/// What a view shows, and how. Start from `ViewOptions::default()`. An empty list leaves everything in.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ViewOptions {
    /// How it is written.
    pub format: ViewFormat,
    /// Only what these nonterminals derive.
    pub from: Vec<String>,
    /// Only the rules about these attributes.
    pub attributes: Vec<String>,
}

impl View {
    fn has_rules(self) -> bool {
        matches!(self, View::Sdd | View::Sdt | View::Proof)
    }

    /// Refuses an option that this view would ignore.
    fn check(self, options: &ViewOptions) -> Result<(), Error> {
        Err(Error::request(match self {
            _ if options.format == ViewFormat::Dot && self != View::Automaton => {
                "only the automaton can be written as DOT"
            }
            _ if options.format == ViewFormat::Svg && self != View::Automaton => {
                "only the automaton can be drawn as SVG"
            }
            _ if !self.has_rules() && !options.attributes.is_empty() => {
                "--attributes is for the views sdd, sdt and proof"
            }
            View::FirstFollow | View::Automaton if options.from.len() > 1 => {
                "this view takes one --from symbol, as its start symbol"
            }
            _ => return Ok(()),
        }))
    }
}

impl ViewFormat {
    fn write(self, document: &Document) -> String {
        match self {
            ViewFormat::Markdown => document::markdown(document),
            ViewFormat::Latex => document::latex(document),
            _ => document::plain(document),
        }
    }
}

impl Language {
    /// What `sdtc grammar show` writes.
    pub fn view(&self, view: View, options: &ViewOptions) -> Result<String, Error> {
        view.check(options)?;
        if !view.has_rules() {
            let read = |file: &Path| {
                let own = self.own_files().find(|source| Path::new(source.name()) == file);
                own.map(|source| source.text().into()).ok_or(io::ErrorKind::NotFound.into())
            };
            let root = self.translator().files.sources().next().map_or("", Source::name);
            return of_productions(root.as_ref(), read, view, options);
        }
        let (translator, outline) = (self.translator(), self.outline());
        let part =
            Part::new(outline, &options.from, &options.attributes).map_err(Error::request)?;
        Ok(options.format.write(&match view {
            View::Sdd => rules::definition(&part, &translator.definitions),
            View::Proof => proof::proof(&part, self.class()),
            _ => match part.breach() {
                None => rules::scheme(&part, &translator.definitions),
                Some(mut why) => {
                    why.message =
                        format!("there is no translation scheme, as it is {}", why.message);
                    return Err(Error::Invalid(translator.files.diagnostics(vec![why])));
                }
            },
        }))
    }

    /// The same for the files that [`Language::from_grammar`] takes. A view that needs only the
    /// productions is also given of a grammar that has conflicts or wrong equations.
    pub fn view_grammar(
        path: impl AsRef<Path>,
        read_file: impl FnMut(&Path) -> io::Result<Vec<u8>>,
        view: View,
        options: &ViewOptions,
    ) -> Result<String, Error> {
        view.check(options)?;
        match view.has_rules() {
            true => Language::from_grammar(path, read_file)?.view(view, options),
            false => of_productions(path.as_ref(), read_file, view, options),
        }
    }
}

fn of_productions(
    path: &Path,
    mut read_file: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    view: View,
    ViewOptions { format, from, .. }: &ViewOptions,
) -> Result<String, Error> {
    let root = Source::from_bytes(path.display().to_string(), read_file(path).map_err(Error::Io)?);
    let start = from.first().map(String::as_str);
    let mut grammar = grammar::context_free(&notation(), (path, root), &mut read_file, start)
        .map_err(Error::Invalid)?;
    refusals::remove(&mut grammar);
    let roots = part::roots(&grammar.textbook, from).map_err(Error::request)?;
    Ok(format.write(&match view {
        View::Bnf => bnf::bnf(&grammar.textbook, &part::productions(&grammar.textbook, &roots)),
        View::FirstFollow => first_follow::first_follow(&grammar.textbook),
        _ => {
            let states = grammar.states().map_err(Error::Invalid)?;
            let automaton = Automaton { bnf: &grammar.bnf, states: &states };
            match format {
                ViewFormat::Dot => return Ok(automaton.dot()),
                ViewFormat::Svg => return Ok(automaton.svg()),
                _ => automaton.document(),
            }
        }
    }))
}
