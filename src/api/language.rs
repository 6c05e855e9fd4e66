use std::path::Path;
use std::{fmt, io};

use super::listing::{Listing, Origin};
use super::translation::{Output, Program, Timings, Translation};
use crate::dump::Inspection;
use crate::eval::trace::trace;
use crate::eval::{self, Evaluated, Method, Product, Settings};
use crate::grammar::translator::outline::Outline;
use crate::grammar::translator::{Class, Translator, Ty};
use crate::parse::{Keep, Tree};
use crate::text::clock::Instant;
use crate::text::{Deferred, Diagnostic, Report, Source, Span};
use crate::{Backend, Error, grammar};

struct BuiltIn {
    name: &'static str,
    extensions: &'static [&'static str],
    translator: &'static [u8],
    outline: &'static [u8],
    /// A program's file name and text.
    example: (&'static str, &'static str),
    /// A grammar that adds to it, and a program for that.
    starter: [(&'static str, &'static str); 2],
}

// A `const` would be copied into each unit of the build that uses it.
static BUILT_IN: &[BuiltIn] = include!(concat!(env!("OUT_DIR"), "/built_in.rs"));
static NOTATION: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/notation.image"));

fn from_image<T: serde::Deserialize<'static>>(image: &'static [u8]) -> T {
    postcard::from_bytes(image).expect("build.rs writes each image with the same types")
}

pub(crate) fn notation() -> grammar::Notation {
    let files = |name: &str| {
        Language::built_in(name).iter().flat_map(Language::own_files).cloned().collect()
    };
    let mut notation: grammar::Notation = from_image(NOTATION);
    notation.built_in = Language::built_in_names().map(|name| (name, files as _)).collect();
    notation
}

/// A grammar that has been checked and compiled.
pub struct Language {
    translator: Translator,
    outline: Deferred<Outline>,
    built_in: Option<&'static BuiltIn>,
}

/// How to translate. Start from `Options::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether the code has run-time checks. `None` leaves that to the language.
    pub checks: Option<bool>,
    /// Whether the code is optimised. It prints the same, and stops with the same errors.
    pub optimise: bool,
}

impl Language {
    /// The names that [`Language::built_in`] knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|language| language.name)
    }

    /// A language that ships with sdtc, such as `"convcc"`.
    pub fn built_in(name: &str) -> Option<Language> {
        BUILT_IN.iter().find(|language| language.name.eq_ignore_ascii_case(name)).map(BuiltIn::load)
    }

    /// The built-in language that has this file extension, such as `"ccc"`.
    pub fn for_extension(extension: &str) -> Option<Language> {
        let has_it = |language: &&BuiltIn| {
            language.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension))
        };
        BUILT_IN.iter().find(has_it).map(BuiltIn::load)
    }

    /// The built-in language that parses the source, if just one does. Of several, it is the one
    /// that finds no error in it.
    pub fn detect(source: &Source) -> Option<Language> {
        source.check_is_readable().ok()?;
        let mut fitting = Vec::from_iter(BUILT_IN.iter().map(BuiltIn::load));
        fitting.retain(|language| language.translator.syntax.accepts(source));
        if fitting.len() > 1 {
            fitting.retain(|language| language.translate(source, &Options::default()).is_ok());
        }
        fitting.pop().filter(|_| fitting.is_empty())
    }

    /// Checks and compiles the grammar at `path`. `read_file` is asked for that file, for its lex
    /// file and for the modules that it uses.
    ///
    /// ```
    /// # use sdtc::{Language, Options, Output, Source};
    /// let language = Language::from_grammar("count.y", |path| {
    ///     Ok(match path.to_str() {
    ///         Some("count.y") => "%output n %syn n: int for L %%
    ///                             L : L1 'x' { L.n = L1.n + 1; } | %empty { L.n = 0; } ;",
    ///         _ => "%%\n\\s+ ;",
    ///     }
    ///     .into())
    /// })?;
    /// let translation = language.translate(&Source::new("input", "x x x"), &Options::default())?;
    /// assert!(matches!(translation.output, Output::Text(text) if text == "3\n"));
    /// # Ok::<(), sdtc::Error>(())
    /// ```
    ///
    /// For files on disk, pass `|path| std::fs::read(path)`.
    pub fn from_grammar(
        path: impl AsRef<Path>,
        mut read_file: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<Language, Error> {
        let path = path.as_ref();
        let root =
            Source::from_bytes(path.display().to_string(), read_file(path).map_err(Error::Io)?);
        let (translator, outline) =
            grammar::compile(&notation(), path, root, &mut read_file).map_err(Error::Invalid)?;
        Ok(Language { translator, outline: outline.into(), built_in: None })
    }

    /// The class of its grammar.
    pub fn class(&self) -> Class {
        self.translator.class
    }

    /// What keeps its grammar out of the next simpler class, if there is one.
    pub fn why_not_simpler(&self) -> Option<Diagnostic> {
        self.translator
            .files
            .diagnostics(Vec::from_iter(self.outline().why_not_simpler.clone()))
            .pop()
    }

    /// What the grammar has in vain, such as an attribute that is never used.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.translator.files.diagnostics(self.outline().warnings.clone())
    }

    pub(crate) fn translator(&self) -> &Translator {
        &self.translator
    }

    pub(crate) fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Its root, its modules and its lex file.
    pub(crate) fn own_files(&self) -> impl Iterator<Item = &Source> {
        self.translator.files.sources().filter(|source| !source.name().starts_with("std/"))
    }

    /// The name and the text of a program in a built-in language.
    pub(crate) fn example(&self) -> Option<(&'static str, &'static str)> {
        self.built_in.map(|own| own.example)
    }

    /// The files that an extension of a built-in language starts from.
    pub(crate) fn starter(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.built_in.into_iter().flat_map(|own| own.starter)
    }

    /// The back end that its code is meant for.
    pub fn default_backend(&self) -> Backend {
        if self.translator.defaults.prefers_tac { Backend::Tac } else { Backend::Ewvm }
    }

    /// Parses the source and evaluates its attributes. An error lists all that was found wrong.
    pub fn translate(&self, source: &Source, options: &Options) -> Result<Translation, Error> {
        let (method, keep) = match &self.translator.one_pass {
            Some(plan) => (Method::OnePass(plan), Keep::Needed),
            None => (Method::OnDemand(self.outline()), Keep::All),
        };
        let (product, warnings, timings) =
            self.translate_by(source, options, keep, |tree, settings| {
                eval::evaluate(&self.translator, method, source, tree, settings)
            })?;
        let output = match product {
            Product::Program(code) => Output::Program(Program::new(code, source, options)),
            Product::Text(text, stretches) if self.translator.defaults.is_listing => {
                let origin = Origin::of_text(source, &stretches, &self.translator.files);
                Output::Listing(Listing::translated(self.default_backend(), text, origin))
            }
            Product::Text(text, _) => Output::Text(text),
        };
        Ok(Translation { output, warnings, timings })
    }

    /// Translates one statement at a time, and keeps every value. That works on a source with errors too,
    /// unless it is too long, or has syntax errors that cannot be repaired.
    pub(crate) fn inspect<'a>(
        &'a self,
        source: &'a Source,
        options: &Options,
    ) -> Result<Inspection<'a>, Error> {
        // A trace keeps about 2 kB for each token.
        const MOST_TOKENS: usize = 1_000_000;
        let mut kept = None;
        let translation = self.translate_by(source, options, Keep::All, |tree, settings| {
            if tree.token_count > MOST_TOKENS + 1 {
                let message = "a source of more than a million tokens is too long to inspect";
                let reports = vec![Report::error(Span::at(tree.span(tree.root).end), message)];
                return Evaluated { reports, product: Ok(None) };
            }
            match trace(&self.translator, self.outline(), source, tree, settings) {
                Ok((trace, evaluated)) => {
                    kept = Some(trace);
                    evaluated
                }
                Err(failure) => Evaluated { reports: Vec::new(), product: Err(failure) },
            }
        });
        let (product, diagnostics) = match translation {
            Ok((product, warnings, _)) => (Some(product), warnings),
            Err(error) => (None, error.diagnostics().into()),
        };
        let product = product.map(|product| match product {
            Product::Program(code) => Product::Program(Program::new(code, source, options).code),
            text => text,
        });
        match kept {
            Some(trace) => {
                Ok(Inspection::new(trace, (source, &self.translator.files), product, diagnostics))
            }
            None => Err(Error::Invalid(diagnostics)),
        }
    }

    fn translate_by(
        &self,
        source: &Source,
        options: &Options,
        keep: Keep,
        evaluate: impl FnOnce(Tree, Settings) -> Evaluated,
    ) -> Result<(Product, Vec<Diagnostic>, Timings), Error> {
        let translator = &self.translator;
        source
            .check_is_readable()
            .map_err(|error| Error::Invalid(vec![source.diagnostic(error)]))?;
        let mut clock = Instant::now();
        let mut lap = || std::mem::replace(&mut clock, Instant::now()).elapsed();

        let parsed = translator.syntax.parse(source, keep);
        let (lexing, parsing) = (parsed.lexing, lap().saturating_sub(parsed.lexing));
        let is_repaired = !parsed.damage.is_empty();
        let settings =
            Settings { checks: options.checks.unwrap_or(translator.defaults.checks), is_repaired };
        let Evaluated { reports, product } = match parsed.tree {
            Some(tree) => evaluate(tree, settings),
            None => Evaluated { reports: Vec::new(), product: Ok(None) },
        };
        let timings = Timings { lexing, parsing, evaluation: lap() };

        let reports = parsed.damage.merge(source, reports);
        // After an error, an equation that fails is most likely its echo.
        let has_errors = reports.iter().any(Report::is_error);
        let mut diagnostics = source.diagnostics(reports);
        match product {
            Ok(Some(product)) => {
                Ok((product, [self.idle_options(options), diagnostics].concat(), timings))
            }
            failed => {
                let failure = failed.err().filter(|_| !has_errors);
                diagnostics.extend(failure.map(|failure| self.explain(source, failure)));
                Err(Error::Invalid(diagnostics))
            }
        }
    }

    /// Warns of `%backend` and `-O` where the output is a text.
    fn idle_options(&self, options: &Options) -> Vec<Diagnostic> {
        let Some(output) = self.translator.output.as_ref().filter(|output| output.ty == Ty::Text)
        else {
            return Vec::new();
        };
        let help = match self.translator.defaults.is_listing {
            true => "the optimiser works on the type `code`, which is written between backticks",
            false => {
                "if that text is code, add `as ewvm` or `as tac` here, and it can be run and checked"
            }
        };
        let warning =
            Report::warning(output.declared_at, "`-O` does nothing, as the output is a text");
        let warnings = options
            .optimise
            .then(|| warning.help(help))
            .into_iter()
            .chain(output.idle_backend.clone());
        self.translator.files.diagnostics(warnings.collect())
    }

    fn explain(&self, source: &Source, failure: eval::Failure) -> Diagnostic {
        let what = match failure.is_wrong_code {
            true => "the grammar makes wrong code for this line",
            // The source may well be at fault, as when it divides by zero.
            false => "cannot translate this",
        };
        let error = Report::error(failure.input, format!("{what}: {}", failure.why));
        let error = Report { notes: failure.notes, help: failure.help, ..error };
        let locate = |span| self.translator.files.locate(span);
        let error = source
            .diagnostic(error)
            .with_note(locate(failure.expression), "in this part of the grammar");
        match failure.caller {
            Some(statement) => error.with_note(locate(statement), "called from here"),
            None => error,
        }
    }
}

impl BuiltIn {
    fn load(&'static self) -> Language {
        Language {
            translator: from_image(self.translator),
            outline: Deferred::stored(self.outline),
            built_in: Some(self),
        }
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Language").field("class", &self.class()).finish_non_exhaustive()
    }
}
