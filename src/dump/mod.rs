//! Dumps and pictures of a translation.
//!
//! An [`Inspection`] is a traced evaluation in the form that they share. A [`Filter`] selects a part
//! of it. Each dump writes that part as JSON, or makes a `figure` of it, which has the other formats.

mod attributes;
mod code;
mod course;
mod dependencies;
pub mod editor;
mod expressions;
pub mod flow;
mod inspection;
pub mod json;
pub mod page;
mod roots;
mod selection;
mod symbols;
mod tokens;
mod why;
mod wording;

use std::ops::RangeInclusive;

pub use inspection::Inspection;
pub use tokens::dump as dump_tokens;
pub use why::Question;

use crate::draw::figure::{self, Figure, Medium};
use crate::text::{Source, Span, words};

/// What was asked for, or why it cannot be given.
pub type Answer<T = String> = Result<T, String>;

/// The most nodes and values in one dump, which keeps it under 2 GiB. That is some 30,000 lines.
const MOST_ITEMS: usize = 4_000_000;

/// How a dump is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "playground", derive(strum::VariantArray, strum::EnumMessage))]
pub enum Format {
    /// For a terminal.
    Text,
    /// For a program.
    Json,
    /// For Graphviz.
    Dot,
    /// A picture.
    Svg,
    /// A whole document: a tree for the package forest, a graph for TikZ, or a table.
    Latex,
    /// With GitHub's tables. Only the parser's steps have it.
    Markdown,
}

/// What a dump shows. Start from `Filter::default()`. An empty list leaves everything in.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Filter {
    /// Only what is on these lines, which count from 1.
    pub lines: Option<RangeInclusive<u32>>,
    /// Only the subtrees of these grammar symbols. Of symbols, expressions and blocks, only these names.
    pub symbols: Vec<String>,
    /// Only these attributes.
    pub attributes: Vec<String>,
    /// Each chain of single children is one node.
    pub folds_chains: bool,
    /// The values that implied equations only copy or leave empty are left out.
    pub hides_copies: bool,
    /// Values are not shortened.
    pub is_full: bool,
    /// Only where one value comes from, or for symbols where one name is declared.
    pub why: Option<Question>,
}

impl Format {
    fn write(self, json: impl FnOnce() -> String, figure: impl FnOnce() -> Figure) -> Answer {
        match self {
            Format::Json => Ok(json()),
            Format::Text | Format::Markdown => Ok(figure().text()),
            Format::Dot => Ok(figure().dot()),
            Format::Svg => figure().picture(Medium::Svg).file(),
            Format::Latex => figure().forest(),
        }
    }

    fn is_picture(self) -> bool {
        matches!(self, Format::Dot | Format::Svg | Format::Latex)
    }

    fn medium(self) -> Medium {
        if self == Format::Latex { Medium::Tikz } else { Medium::Svg }
    }
}

impl Filter {
    /// The bytes of the chosen lines, with the last line break.
    pub(crate) fn bytes(&self, source: &Source) -> Answer<Span> {
        let Some(lines) = &self.lines else { return Ok(Span::new(0, source.text().len() + 1)) };
        let last = last_line(source);
        if *lines.start() > last {
            return Err(format!(
                "there is no line {}: the file ends at line {last}",
                lines.start()
            ));
        }
        let end = source.line_span(last.min(*lines.end())).end + 1;
        Ok(Span { start: source.line_span(*lines.start()).start, end })
    }

    /// A quoted token can be named without its quotes.
    fn has_symbol(&self, name: &str) -> bool {
        self.symbols.is_empty() || self.symbols.iter().any(|wanted| is_called(name, wanted))
    }
}

fn last_line(source: &Source) -> u32 {
    source.line_of(source.text().len().saturating_sub(1) as u32)
}

fn overlaps(a: Span, b: Span) -> bool {
    a.start < b.end && b.start < a.end.max(a.start + 1)
}

fn is_called(name: &str, wanted: &str) -> bool {
    name == wanted
        || name.strip_prefix(['\'', '"']).and_then(|rest| rest.strip_suffix(['\'', '"']))
            == Some(wanted)
}

/// Fails if the grammar has no `kind` of one of the names.
fn check_names<'a>(
    kind: &str,
    wanted: &[String],
    known: impl Iterator<Item = &'a str> + Clone,
) -> Answer<()> {
    let Some(unknown) =
        wanted.iter().find(|wanted| !known.clone().any(|name| is_called(name, wanted)))
    else {
        return Ok(());
    };
    let mut names: Vec<&str> = known.collect();
    names.sort_unstable();
    names.dedup();
    let hint = match words::closest(unknown, names.iter().copied()) {
        Some(near) => format!("; did you mean `{near}`?"),
        None if names.is_empty() => String::new(),
        None => format!("; it has {}", words::shortened(&names.join(", "), 400)),
    };
    Err(format!("the grammar has no {kind} {}{hint}", words::quoted(unknown)))
}

/// A piece of a source or a grammar on one line, in at most `most` characters.
fn one_line(text: &str, most: usize) -> String {
    let start = &text[..text.char_indices().nth(4 * most).map_or(text.len(), |(at, _)| at)];
    let line = start.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    let is_cut = start.len() < text.len() || line.chars().count() > most;
    figure::visible(&if is_cut {
        line.chars().take(most - 1).chain(['…']).collect()
    } else {
        line
    })
}

fn too_large(what: &str) -> String {
    format!("{what} would have millions of parts; cut it down with --line")
}
