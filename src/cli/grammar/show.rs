//! `sdtc grammar show`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::host::failure::{Done, Failure};
use crate::host::files::{self, STANDARD_STREAM};
use crate::host::messages::Messages;
use crate::host::reader::{built_in, foreign_file, with_grammar_files};
use crate::import::{GRAMMAR, LEXER};
use crate::{Language, Severity, ViewFormat, ViewOptions};

const EXAMPLES: &str = "\
Examples:
  sdtc grammar show calc.y --as proof
  sdtc grammar show calc.y --as sdd -o calc.tex
  sdtc grammar show convcc --as sdt --from Declaration -o declarations.sdt
  sdtc grammar show convcc --as scanner --from ID,FLOAT -o tokens.svg
  sdtc grammar show calc.y --as automaton | dot -Tpdf > automaton.pdf";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Show {
    /// A .y file, the name of a built-in language, or a grammar that `import` takes
    grammar: PathBuf,
    /// What to show
    #[arg(long = "as", value_name = "VIEW")]
    view: View,
    /// [default: by OUT's extension, else dot for the automaton and text for the others]
    #[arg(long)]
    format: Option<Format>,
    /// Keep only what these nonterminals derive. For the scanner, only these tokens
    #[arg(long, value_name = "SYMBOL", value_delimiter = ',')]
    from: Vec<String>,
    /// Keep only the rules about these attributes, and all that they need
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
    /// The table of the predictive parser
    Ll1Table,
    /// ACTION and GOTO
    LrTable,
    /// A minimal transition diagram for each token
    Scanner,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Dot,
    Svg,
}

pub fn show(show: &Show, messages: &Messages) -> Done {
    let by_extension = Format::from_str(files::extension(&show.output), true).ok();
    let usual = if show.view == View::Automaton { Format::Dot } else { Format::Text };
    // Courses ask for plain text in files such as `EXPA.sdd`.
    let names_view = View::from_str(files::extension(&show.output), true).is_ok();
    if show.format.or(by_extension).is_none() && !names_view {
        let name = if matches!(usual, Format::Dot) { "DOT" } else { "plain text" };
        messages.unknown_extension(files::extension(&show.output), name);
    }
    let format = match show.format.or(by_extension).unwrap_or(usual) {
        Format::Text => ViewFormat::Text,
        Format::Markdown => ViewFormat::Markdown,
        Format::Latex => ViewFormat::Latex,
        Format::Dot => ViewFormat::Dot,
        Format::Svg => ViewFormat::Svg,
    };
    let view = match show.view {
        View::Sdd => crate::View::Sdd,
        View::Sdt => crate::View::Sdt,
        View::Proof => crate::View::Proof,
        View::Bnf => crate::View::Bnf,
        View::FirstFollow => crate::View::FirstFollow,
        View::Automaton => crate::View::Automaton,
        View::Ll1Table => crate::View::Ll1Table,
        View::LrTable => crate::View::LrTable,
        View::Scanner => crate::View::Scanner,
    };
    let options =
        ViewOptions { format, from: show.from.clone(), attributes: show.attributes.clone() };
    let mut inputs = Vec::new();
    let text = match built_in(&show.grammar)? {
        Some(language) => language.view(view, &options)?,
        None => with_grammar_files(&show.grammar, &mut inputs, |root, read| {
            Language::view_grammar(root, read, view, &options)
        })
        .or_else(|failure| of_foreign(&show.grammar, failure, view, &options, messages))?,
    };
    files::write(&show.output, &text, &inputs)
}

/// The view of what `import` makes of a grammar, if it failed for being another tool's.
fn of_foreign(
    named: &Path,
    failure: Failure,
    view: crate::View,
    options: &ViewOptions,
    messages: &Messages,
) -> Done<String> {
    let Some((source, _)) = foreign_file(named, &failure) else { return Err(failure) };
    let mut imported = crate::import(&[source])?;
    // A view may do without what the errors are about, and else it has them too.
    imported.notes.retain(|note| note.severity() != Severity::Error);
    messages.diagnostics(&imported.notes);
    let read = |path: &Path| {
        Ok(if path == Path::new(LEXER) { &imported.lexer } else { &imported.grammar }
            .clone()
            .into())
    };
    Ok(Language::view_grammar(GRAMMAR, read, view, options)?)
}
