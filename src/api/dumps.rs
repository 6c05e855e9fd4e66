//! A translation, shown from the inside.

use std::ops::RangeInclusive;

use super::views;
use crate::dump::{self, Answer, Filter, Format, json};
use crate::parse::Flaw;
use crate::report::refusals;
use crate::report::steps::{self, Input};
use crate::text::{Report, words};
use crate::{Diagnostic, Error, Language, Options, Output, Severity, Source, ViewFormat};

/// What [`Language::dump`] can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "playground", derive(strum::VariantArray, strum::EnumMessage))]
pub enum Dump {
    /// What the scanner finds.
    Tokens,
    /// The parse tree.
    Tree,
    /// The parse tree with the value of each attribute.
    Attributes,
    /// The graph of what each value is computed from.
    Dependencies,
    /// The nested symbol tables.
    Symbols,
    /// The expression trees, with their types.
    Expressions,
    /// The basic blocks of the code, and their control-flow graph.
    Cfg,
    /// The moves of the LR parser, and the rightmost derivation.
    LrSteps,
    /// The moves of the predictive parser, and the leftmost derivation.
    Ll1Steps,
}

/// What was asked for about a source. Most of it can be given though the source has errors.
#[derive(Debug)]
#[non_exhaustive]
pub struct Shown<T = String> {
    /// The text, or the files.
    pub content: T,
    /// The errors and the warnings of the source.
    pub diagnostics: Vec<Diagnostic>,
}

fn shown<T>(answer: Answer<T>, diagnostics: Vec<Diagnostic>) -> Result<Shown<T>, Error> {
    match answer {
        Ok(content) => Ok(Shown { content, diagnostics }),
        Err(message) => Err(Error::Request { message, diagnostics }),
    }
}

impl Dump {
    /// Refuses an option that this dump would ignore.
    pub(crate) fn check(self, filter: &Filter, format: Format) -> Result<(), Error> {
        use Dump::*;
        if filter.lines.as_ref().is_some_and(|lines| *lines.start() == 0 || lines.is_empty())
            || filter.why.as_ref().is_some_and(|why| [why.line, why.column, why.depth].contains(&0))
        {
            return Err(Error::request(
                "lines, columns and depths count from 1, and a range cannot be empty",
            ));
        }
        let is_steps = matches!(self, LrSteps | Ll1Steps);
        if is_steps && (matches!(format, Format::Dot | Format::Svg) || !filter.symbols.is_empty()) {
            return Err(Error::request(
                "the steps are a table: they take no --symbol, and are no picture",
            ));
        } else if !is_steps && format == Format::Markdown {
            return Err(Error::request("only the steps can be written as Markdown"));
        }
        let options: [(&str, bool, &[Dump]); 5] = [
            ("--attributes", !filter.attributes.is_empty(), &[Attributes, Dependencies]),
            ("--no-copies", filter.hides_copies, &[Attributes, Dependencies]),
            ("--fold", filter.folds_chains, &[Tree, Attributes, Dependencies]),
            (
                "--why",
                filter.why.is_some() && format == Format::Text,
                &[Attributes, Dependencies, Symbols],
            ),
            (
                "--why in this format",
                filter.why.is_some() && format != Format::Text,
                &[Attributes, Dependencies],
            ),
        ];
        let ignored =
            options.iter().find(|(_, is_given, dumps)| *is_given && !dumps.contains(&self));
        ignored.map_or(Ok(()), |(flag, _, dumps)| {
            let names =
                Vec::from_iter(dumps.iter().map(|dump| format!("`{dump:?}`").to_lowercase()));
            Err(Error::request(format!("{flag} needs the dump to be {}", words::either(&names))))
        })
    }
}

impl Language {
    /// What `sdtc dump` writes.
    pub fn dump(
        &self,
        source: &Source,
        options: &Options,
        what: Dump,
        filter: &Filter,
        format: Format,
    ) -> Result<Shown, Error> {
        what.check(filter, format)?;
        if matches!(what, Dump::Tokens | Dump::LrSteps | Dump::Ll1Steps) {
            // These need no tree, so any source has them.
            let translation = self.translate(source, options);
            let mut diagnostics =
                translation.map_or_else(|it| it.diagnostics().into(), |it| it.warnings);
            let answer = match what {
                Dump::Tokens => {
                    dump::dump_tokens((self.translator(), self.outline()), source, filter, format)
                }
                _ => Ok(self.steps(source, what, filter, format, &mut diagnostics)?),
            };
            return shown(answer, diagnostics);
        }
        if what == Dump::Cfg {
            let translation = self.translate(source, options)?;
            let answer = match &translation.output {
                Output::Program(program) => dump::flow::dump(&program.code, filter, format),
                _ => Err("this grammar's output is no `code`, so it has no basic blocks".into()),
            };
            return shown(answer, translation.warnings);
        }
        let inspection = self.inspect(source, options)?;
        let lacks = match what {
            Dump::Symbols => inspection.lack_of_tables(),
            Dump::Expressions => inspection.lack_of_trees(),
            _ => Vec::new(),
        };
        let answer = match (what, &filter.why) {
            (Dump::Symbols, Some(question)) => inspection.why_name(question),
            (_, Some(question)) => inspection.why(question, filter, format),
            (Dump::Attributes, _) => inspection.attributes(filter, format),
            (Dump::Dependencies, _) => inspection.dependencies(filter, format),
            (Dump::Symbols, _) => inspection.symbols(filter, format),
            (Dump::Expressions, _) => inspection.expressions(filter, format),
            _ => inspection.tree(filter, format),
        };
        shown(answer, [lacks, inspection.diagnostics].concat())
    }

    fn steps(
        &self,
        source: &Source,
        what: Dump,
        filter: &Filter,
        format: Format,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<String, Error> {
        let mut grammar = self.with_files(|root, read| views::productions(root, read, None))?;
        refusals::remove(&mut grammar);
        // The name of a list must not read as several symbols.
        let names = grammar.bnf.nonterminals.iter_mut().chain(&mut grammar.textbook.nonterminals);
        names.filter(|name| name.contains(' ')).for_each(|name| *name = format!("<{name}>"));
        let (tokens, flaws) = self.translator().syntax.scanner.scan(source.text());
        let flaw = flaws.first().map(|flaw| {
            let (Flaw::Unmatched(span) | Flaw::Unclosed(span) | Flaw::Misaligned { span, .. }) =
                *flaw;
            span
        });
        let sound =
            tokens.partition_point(|token| flaw.is_none_or(|it| token.span.start < it.start));
        let window = filter.bytes(source).map_err(Error::request)?;
        let input =
            Input { source, tokens: &tokens[..sound], flaw, window, is_full: filter.is_full };
        let parse = match what {
            Dump::Ll1Steps => steps::top_down(&grammar.textbook, input),
            _ => steps::bottom_up(&grammar.bnf, &views::automaton(&grammar)?, input),
        };
        let parse = parse.map_err(Error::request)?;
        if let Some(stop) = &parse.stop
            && diagnostics.iter().all(|it| it.severity() != Severity::Error)
        {
            let error = Report::error(
                stop.span,
                "the predictive parser stops here, though the text is right",
            );
            diagnostics.push(source.diagnostic(
                error.help("the grammar is not LL(1); the view `ll1-table` says where"),
            ));
        }
        Ok(match format {
            Format::Json => {
                json::document(&[("stop", json::text(&parse.stop))], "steps", parse.moves.iter())
            }
            Format::Latex => ViewFormat::Latex.write(&parse.document()),
            Format::Markdown => ViewFormat::Markdown.write(&parse.document()),
            _ => ViewFormat::Text.write(&parse.document()),
        })
    }

    /// What the grammar's `%verifies` says of each source that translates.
    pub fn verified(&self) -> &[String] {
        &self.outline().verified
    }

    /// The page that `sdtc explore` writes, as HTML that needs no other file.
    pub fn explore(&self, source: &Source, options: &Options) -> Result<Shown, Error> {
        self.explore_lines(source, options, None)
    }

    /// The same page. It steps only through the `lines`, if there are any.
    pub fn explore_lines(
        &self,
        source: &Source,
        options: &Options,
        lines: Option<RangeInclusive<u32>>,
    ) -> Result<Shown, Error> {
        let filter = Filter { lines, ..Filter::default() };
        Dump::Tree.check(&filter, Format::Text)?;
        let inspection = self.inspect(source, options)?;
        shown(inspection.page(&filter), inspection.diagnostics)
    }

    /// The course's hand-in files, each with its name. A source with errors has none.
    pub fn course_files(
        &self,
        source: &Source,
        options: &Options,
    ) -> Result<Shown<Vec<(&'static str, String)>>, Error> {
        let inspection = self.inspect(source, options)?;
        match inspection.course_files() {
            Some(answer) => shown(answer, inspection.diagnostics),
            None => Err(Error::Invalid(inspection.diagnostics)),
        }
    }
}
