//! `sdtc grammar show`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::api::language::notation;
use crate::cli::files::{self, STANDARD_STREAM};
use crate::cli::reader::{grammar_path, read_grammar_file};
use crate::cli::{Done, Failure};
use crate::draw::document::{self, Document};
use crate::grammar::{self, ContextFree};
use crate::report::automaton::Automaton;
use crate::report::part::{self, Part};
use crate::report::{bnf, first_follow, proof, rules};
use crate::{Error, Language, Source};

const EXAMPLES: &str = "\
Examples:
  sdtc grammar show calc.y --as proof
  sdtc grammar show calc.y --as sdd -o calc.tex
  sdtc grammar show convcc --as sdt --from Sum --attributes tree -o EXPA.sdt
  sdtc grammar show calc.y --as automaton | dot -Tpdf > automaton.pdf";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Show {
    /// A .y file, or the name of a built-in language
    grammar: PathBuf,
    /// What to show
    #[arg(long = "as", value_name = "VIEW")]
    view: View,
    /// [default: by OUT's extension, else dot for the automaton and text for the others]
    #[arg(long)]
    format: Option<Format>,
    /// Keep only what these nonterminals derive
    #[arg(long, value_name = "SYMBOL", value_delimiter = ',')]
    from: Vec<String>,
    /// Keep only the rules about these attributes
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    attributes: Vec<String>,
    /// Where to write
    #[arg(short, long, value_name = "OUT", default_value = STANDARD_STREAM)]
    output: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum View {
    /// Productions beside their rules
    Sdd,
    /// Each action placed where it runs
    Sdt,
    /// Why it is L-attributed, production by production
    Proof,
    /// The productions alone
    Bnf,
    /// FIRST and FOLLOW, and whether it is LL(1)
    FirstFollow,
    /// The LR(1) states
    Automaton,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Dot,
}

pub fn show(show: &Show) -> Done {
    let by_extension = Format::from_str(files::extension(&show.output), true).ok();
    let usual = if show.view == View::Automaton { Format::Dot } else { Format::Text };
    let format = show.format.or(by_extension).unwrap_or(usual);
    if format == Format::Dot && show.view != View::Automaton {
        return Err(Failure::Call("only the automaton can be written as DOT".into()));
    }
    let mut inputs = Vec::new();
    let text = match show.view {
        View::Sdd | View::Sdt | View::Proof => {
            format.write(&of_attributes(show, &super::open(&show.grammar, &mut inputs)?)?)
        }
        _ => of_syntax(show, format, &mut inputs)?,
    };
    files::write(&show.output, &text, &inputs)
}

impl Format {
    fn write(self, document: &Document) -> String {
        match self {
            Format::Markdown => document::markdown(document),
            Format::Latex => document::latex(document),
            Format::Text | Format::Dot => document::plain(document),
        }
    }
}

fn of_attributes(show: &Show, language: &Language) -> Done<Document> {
    let (translator, outline) = (language.translator(), language.outline());
    let part = Part::new(outline, &show.from, &show.attributes).map_err(Failure::Call)?;
    Ok(match show.view {
        View::Sdd => rules::definition(&part, &translator.definitions),
        View::Proof => proof::proof(&part, language.class()),
        _ => match part.breach() {
            None => rules::scheme(&part, &translator.definitions),
            Some(mut why) => {
                why.message = format!("there is no translation scheme, as it is {}", why.message);
                return Err(Error::Invalid(translator.files.diagnostics(vec![why])).into());
            }
        },
    })
}

/// These views need only the productions, so they also show a grammar that has conflicts.
fn of_syntax(show: &Show, format: Format, inputs: &mut Vec<PathBuf>) -> Done<String> {
    if !show.attributes.is_empty() {
        return Err(Failure::Call("--attributes is for the views sdd, sdt and proof".into()));
    }
    if show.from.len() > 1 && show.view != View::Bnf {
        return Err(Failure::Call("this view takes one --from symbol, as its start symbol".into()));
    }
    let start = show.from.first().map(String::as_str);
    let grammar = context_free(&show.grammar, start, inputs)?;
    let roots = part::roots(&grammar.bnf, &show.from).map_err(Failure::Call)?;
    Ok(match show.view {
        View::Bnf => {
            format.write(&bnf::bnf(&grammar.bnf, &part::productions(&grammar.bnf, &roots)))
        }
        View::FirstFollow => format.write(&first_follow::first_follow(&grammar.bnf)),
        _ => {
            let states = grammar.states().map_err(Error::Invalid)?;
            let automaton = Automaton { bnf: &grammar.bnf, states: &states };
            if format == Format::Dot {
                automaton.dot()
            } else {
                format.write(&automaton.document())
            }
        }
    })
}

fn context_free(
    grammar: &Path,
    start: Option<&str>,
    inputs: &mut Vec<PathBuf>,
) -> Done<ContextFree> {
    let built_in = super::built_in(grammar)?;
    let own: Vec<&Source> = built_in.iter().flat_map(Language::own_files).collect();
    let path = own.first().map_or_else(|| grammar_path(grammar), |root| root.name().into());
    let mut read = |file: &Path| match own.iter().find(|source| Path::new(source.name()) == file) {
        Some(source) => Ok(source.text().into()),
        None => read_grammar_file(&path, file, inputs),
    };
    let bytes = read(&path).map_err(|error| files::cannot("read", &path, &error))?;
    let root = Source::from_bytes(path.display().to_string(), bytes);
    Ok(grammar::context_free(&notation(), (&path, root), &mut read, start)
        .map_err(Error::Invalid)?)
}
