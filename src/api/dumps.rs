//! A translation, shown from the inside.

use crate::dump::{self, Answer, Filter, Format};
use crate::text::words;
use crate::{Diagnostic, Error, Language, Options, Output, Source};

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
        if what == Dump::Tokens {
            // These need no tree, so any source has them.
            let answer =
                dump::dump_tokens((self.translator(), self.outline()), source, filter, format);
            let translation = self.translate(source, options);
            return shown(
                answer,
                translation.map_or_else(|it| it.diagnostics().into(), |it| it.warnings),
            );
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
            (Dump::Tokens | Dump::Tree | Dump::Cfg, _) => inspection.tree(filter, format),
        };
        shown(answer, [lacks, inspection.diagnostics].concat())
    }

    /// The page that `sdtc explore` writes, as HTML that needs no other file.
    pub fn explore(&self, source: &Source, options: &Options) -> Result<Shown, Error> {
        let inspection = self.inspect(source, options)?;
        shown(inspection.page(), inspection.diagnostics)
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
