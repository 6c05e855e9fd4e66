//! `sdtc dump`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::flags::Reading;
use crate::host::failure::{Done, Failure};
use crate::host::files::{STANDARD_STREAM, extension};
use crate::host::messages::Messages;
use crate::{DumpFormat as Format, Filter, Question};

const EXAMPLES: &str = "\
Examples:
  sdtc dump attributes primes.ccc --line 7 --fold     the annotated tree of one line
  sdtc dump dependencies in.txt --grammar calc.y -o graph.svg
  sdtc dump attributes primes.ccc --why 7:12:addr     where one value comes from
  sdtc dump steps in.txt --grammar calc.y --method ll1 -o steps.tex
  sdtc dump symbols primes.ccc --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Dump {
    what: What,
    /// The source file, or - for standard input
    file: PathBuf,
    /// How to write it [default: by OUT's extension, else text]
    #[arg(long)]
    format: Option<FormatName>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The parser whose `steps` are shown [default: lr]
    #[arg(long)]
    method: Option<Method>,
    /// Only what is on this line, or on these, as in 7 or 7-9
    #[arg(long, alias = "lines", value_name = "N[-M]", value_parser = parse_lines)]
    line: Option<RangeInclusive<u32>>,
    /// Only the subtrees of these grammar symbols. For `symbols`, `expressions` and `cfg`, only these names
    #[arg(long, value_name = "NAMES")]
    symbol: Vec<String>,
    /// Only these attributes, as in addr,code
    #[arg(long, alias = "attribute", value_name = "NAMES", value_delimiter = ',')]
    attributes: Vec<String>,
    /// Fold each chain of single children into one node
    #[arg(long)]
    fold: bool,
    /// Leave out the values that implied equations only copy or leave empty
    #[arg(long)]
    no_copies: bool,
    /// Do not shorten long values
    #[arg(long)]
    full: bool,
    /// Explain the value at a place: its equation, and the values that went into it.
    /// For `symbols`, find the declaration of the name there
    #[arg(long, value_name = "LINE:COLUMN[:ATTRIBUTE]", value_parser = parse_place,
          conflicts_with_all = ["line", "symbol", "attributes", "fold", "no_copies"])]
    why: Option<Question>,
    /// How many equations back --why goes [default: 1]
    #[arg(long, value_name = "N", requires = "why", value_parser = clap::value_parser!(u32).range(1..))]
    depth: Option<u32>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum What {
    /// What the scanner finds
    Tokens,
    /// The parse tree
    Tree,
    /// The parse tree with the value of each attribute
    Attributes,
    /// The graph of what each value is computed from, numbered in the order of evaluation
    Dependencies,
    /// The nested symbol tables
    Symbols,
    /// The expression trees, with their types
    Expressions,
    /// The basic blocks of the code and their control-flow graph; with -O, once it is optimised
    Cfg,
    /// The parser's stack, input and action, move by move, and the derivation
    Steps,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Method {
    /// Shift and reduce
    Lr,
    /// Predict and match
    Ll1,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    #[value(alias = "gv")]
    Dot,
    Svg,
    #[value(alias = "tex")]
    Latex,
    #[value(alias = "md")]
    Markdown,
}

fn from_one(text: &str) -> Option<u32> {
    text.trim().parse().ok().filter(|&number| number > 0)
}

pub fn parse_lines(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once("..").or(text.split_once('-')).unwrap_or((text, text));
    let lines = from_one(first).zip(from_one(last)).map(|(first, last)| first..=last);
    lines
        .filter(|lines| !lines.is_empty())
        .ok_or("give a line, or the first and the last, as in 7 or 7-9")
}

fn parse_place(text: &str) -> Result<Question, &'static str> {
    let mut parts = text.splitn(3, ':');
    match [parts.next(), parts.next()].map(|part| from_one(part?)) {
        [Some(line), Some(column)] => {
            Ok(Question { attribute: parts.next().map(String::from), ..Question::at(line, column) })
        }
        _ => Err("give a line and a column, counted from 1, and an attribute, as in 7:12:code"),
    }
}

impl Dump {
    fn format(&self, messages: &Messages) -> Done<Format> {
        let ending = self.output.as_deref().map(extension).unwrap_or_default();
        if self.format.is_none() && ["png", "pdf", "jpg"].contains(&ending) {
            return Err(Failure::Call(format!(
                "sdtc writes no .{ending} files; write a .svg or a .dot file, and convert that"
            )));
        }
        let by_ending = FormatName::from_str(ending, true).ok();
        let has_it = |format: &FormatName| {
            self.what == What::Steps || !matches!(format, FormatName::Markdown)
        };
        let asked = self.format.or(by_ending.filter(has_it));
        if asked.is_none() {
            messages.unknown_extension(ending, "plain text");
        }
        Ok(match asked {
            Some(FormatName::Text) | None => Format::Text,
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Dot) => Format::Dot,
            Some(FormatName::Svg) => Format::Svg,
            Some(FormatName::Latex) => Format::Latex,
            Some(FormatName::Markdown) => Format::Markdown,
        })
    }

    fn filter(&self) -> Filter {
        // A comma is a token in most grammars, so it may be the name itself.
        let names = |list: &String| match list.trim_matches('\'') {
            "," => vec![list.clone()],
            _ => list.split(',').map(String::from).collect(),
        };
        Filter {
            lines: self.line.clone(),
            symbols: self.symbol.iter().flat_map(names).collect(),
            attributes: self.attributes.clone(),
            folds_chains: self.fold,
            hides_copies: self.no_copies,
            is_full: self.full,
            why: self
                .why
                .clone()
                .map(|why| Question { depth: self.depth.unwrap_or(why.depth), ..why }),
        }
    }
}

pub fn dump(dump: &Dump, messages: &Messages) -> Done {
    let (filter, format) = (dump.filter(), dump.format(messages)?);
    let what = match dump.what {
        What::Steps if dump.method == Some(Method::Ll1) => crate::Dump::Ll1Steps,
        What::Steps => crate::Dump::LrSteps,
        _ if dump.method.is_some() => {
            return Err(Failure::Call("--method needs the dump to be `steps`".into()));
        }
        What::Tokens => crate::Dump::Tokens,
        What::Tree => crate::Dump::Tree,
        What::Attributes => crate::Dump::Attributes,
        What::Dependencies => crate::Dump::Dependencies,
        What::Symbols => crate::Dump::Symbols,
        What::Expressions => crate::Dump::Expressions,
        What::Cfg => crate::Dump::Cfg,
    };
    // A wrong call is refused before standard input is waited for.
    what.check(&filter, format)?;
    let mut reader = dump.reading.reader(messages)?;
    let (language, source) = reader.open_source(&dump.file)?;
    let shown = language.dump(&source, &reader.options, what, &filter, format)?;
    reader.deliver(shown, dump.output.as_deref().unwrap_or(STANDARD_STREAM.as_ref()))
}
