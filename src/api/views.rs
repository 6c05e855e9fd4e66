//! A grammar, shown as a report needs it.

use std::io;
use std::path::Path;

use super::language::notation;
use crate::draw::document::{self, Document};
use crate::draw::figure::{Medium, diagram};
use crate::grammar::{ContextFree, ReadFile};
use crate::parse::lr;
use crate::report::automaton::Automaton;
use crate::report::part::{self, Part};
use crate::report::{bnf, first_follow, proof, refusals, rules, scanner, tables};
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
    /// The table of the predictive parser.
    Ll1Table,
    /// ACTION and GOTO.
    LrTable,
    /// A minimal transition diagram for each token.
    Scanner,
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
    /// For Graphviz. Only the automaton and the scanner have it.
    Dot,
    /// A picture. Only the automaton and the scanner have it.
    Svg,
}

/// What a view shows, and how. Start from `ViewOptions::default()`. An empty list leaves everything in.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ViewOptions {
    /// How it is written.
    pub format: ViewFormat,
    /// Only what these nonterminals derive. For the scanner, only these tokens.
    pub from: Vec<String>,
    /// Only the rules about these attributes, and all that they need.
    pub attributes: Vec<String>,
}

impl View {
    fn has_rules(self) -> bool {
        matches!(self, View::Sdd | View::Sdt | View::Proof)
    }

    /// Refuses an option that this view would ignore.
    fn check(self, options: &ViewOptions) -> Result<(), Error> {
        Err(Error::request(match self {
            _ if matches!(options.format, ViewFormat::Dot | ViewFormat::Svg)
                && !matches!(self, View::Automaton | View::Scanner) =>
            {
                "only the automaton and the scanner can be drawn, as DOT or SVG"
            }
            _ if !self.has_rules() && !options.attributes.is_empty() => {
                "--attributes is for the views sdd, sdt and proof"
            }
            View::FirstFollow | View::Automaton | View::Ll1Table | View::LrTable
                if options.from.len() > 1 =>
            {
                "this view takes one --from symbol, as its start symbol"
            }
            _ => return Ok(()),
        }))
    }
}

impl ViewFormat {
    pub(super) fn write(self, document: &Document) -> String {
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
            return self.with_files(|root, read| of_productions(root, read, view, options));
        }
        let (translator, outline) = (self.translator(), self.outline());
        let part = Part::new((translator, outline), &options.from, &options.attributes)
            .map_err(Error::request)?;
        Ok(options.format.write(&match view {
            View::Sdd => rules::definition(&part),
            View::Proof => proof::proof(&part),
            _ => match part.undecided().or(part.breach()) {
                None => rules::scheme(&part),
                Some(mut why) => {
                    why.message =
                        format!("there is no translation scheme, as it is {}", why.message);
                    return Err(Error::Invalid(translator.files.diagnostics(vec![why])));
                }
            },
        }))
    }

    /// `work` gets the path of its root, and a way to read its files again.
    pub(super) fn with_files<T>(&self, work: impl FnOnce(&Path, ReadFile) -> T) -> T {
        let mut read = |file: &Path| {
            let own = self.own_files().find(|source| Path::new(source.name()) == file);
            own.map(|source| source.text().into()).ok_or(io::ErrorKind::NotFound.into())
        };
        work(self.translator().files.sources().next().map_or("", Source::name).as_ref(), &mut read)
    }

    /// The same for the files that [`Language::from_grammar`] takes. A view that needs only the
    /// productions is also given of a grammar that has conflicts or wrong equations.
    pub fn view_grammar(
        path: impl AsRef<Path>,
        mut read_file: impl FnMut(&Path) -> io::Result<Vec<u8>>,
        view: View,
        options: &ViewOptions,
    ) -> Result<String, Error> {
        view.check(options)?;
        match view.has_rules() {
            true => Language::from_grammar(path, read_file)?.view(view, options),
            false => of_productions(path.as_ref(), &mut read_file, view, options),
        }
    }
}

/// `start` replaces the start symbol, if it names a nonterminal.
pub(super) fn productions(
    path: &Path,
    read_file: ReadFile,
    start: Option<&str>,
) -> Result<ContextFree, Error> {
    let root = Source::from_bytes(path.display().to_string(), read_file(path).map_err(Error::Io)?);
    grammar::context_free(&notation(), (path, root), read_file, start).map_err(Error::Invalid)
}

pub(super) fn automaton(grammar: &ContextFree) -> Result<lr::Automaton, Error> {
    lr::Automaton::new(grammar.cfg.clone()).map_err(|lr::TooLarge(most, what)| {
        Error::request(format!("the grammar has more than {most} {what}"))
    })
}

fn of_productions(
    path: &Path,
    read_file: ReadFile,
    view: View,
    ViewOptions { format, from, .. }: &ViewOptions,
) -> Result<String, Error> {
    let mut grammar = productions(path, read_file, from.first().map(String::as_str))?;
    if view == View::Scanner {
        return of_scanner(&grammar, from, *format);
    }
    refusals::remove(&mut grammar);
    let (roots, textbook) = (part::roots(&grammar.textbook, from), &grammar.textbook);
    let shown = part::productions(textbook, &roots.map_err(Error::request)?);
    if shown.is_empty() {
        return Err(Error::request("those productions only serve to report an error"));
    }
    Ok(format.write(&match view {
        View::Bnf => bnf::bnf(textbook, &shown),
        View::FirstFollow => first_follow::first_follow(textbook),
        View::Ll1Table => tables::predictive(textbook),
        View::LrTable => tables::bottom_up(&grammar.bnf, &automaton(&grammar)?),
        _ => {
            let states = grammar.states().map_err(Error::Invalid)?;
            let automaton = Automaton { bnf: &grammar.bnf, states: &states };
            match format {
                ViewFormat::Dot => return Ok(automaton.dot()),
                ViewFormat::Svg => return Ok(automaton.picture(Medium::Svg).text),
                _ => automaton.document(),
            }
        }
    }))
}

fn of_scanner(
    grammar: &ContextFree,
    tokens: &[String],
    format: ViewFormat,
) -> Result<String, Error> {
    if let Some(missing) = grammar.modules.missing_lex.clone() {
        return Err(Error::Invalid(grammar.files.diagnostics(vec![missing])));
    }
    let diagrams = scanner::diagrams(grammar, tokens).map_err(Error::request)?;
    Ok(match format {
        ViewFormat::Dot => scanner::dot(&diagrams),
        ViewFormat::Svg => diagram::picture(Medium::Svg, "Transition diagrams", &diagrams).text,
        ViewFormat::Latex => format.write(&scanner::pictures(&diagrams)),
        _ => format.write(&scanner::tables(&diagrams)),
    })
}
