//! `sdtc grammar transform`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::new::{typed, write_new};
use crate::host::failure::Done;
use crate::host::files;
use crate::host::messages::Messages;
use crate::host::reader::{built_in, load_grammar};
use crate::text::words;

const EXAMPLES: &str = "\
Examples:
  sdtc grammar transform calc.y --to no-left-recursion -o top
  sdtc grammar transform convcc --to ll1 -o convcc-ll1";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Transform {
    /// A .y file, a folder that has a grammar.y, or the name of a built-in language
    grammar: PathBuf,
    /// The form to reach
    #[arg(long, value_name = "FORM")]
    to: Form,
    /// The folder to write in. No file in it is replaced
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// Plain productions, without lists, options and groups
    Bnf,
    /// That, and no rule is left-recursive
    NoLeftRecursion,
    /// Plain productions, of which no two of a rule start with one symbol
    LeftFactored,
    /// All of those, and the next token chooses the production
    Ll1,
}

pub fn transform(transform: &Transform, messages: &Messages) -> Done {
    let language = built_in(&transform.grammar)?
        .map_or_else(|| load_grammar(&transform.grammar, &mut Vec::new()), Ok)?;
    let (goal, view) = match transform.to {
        Form::Bnf => (crate::Transform::Bnf, "sdd"),
        Form::NoLeftRecursion => (crate::Transform::NoLeftRecursion, "sdd"),
        Form::LeftFactored => (crate::Transform::LeftFactored, "sdd"),
        Form::Ll1 => (crate::Transform::Ll1, "ll1-table"),
    };
    let shown = language.transform(goal)?;
    let contents =
        Vec::from_iter(shown.content.iter().map(|(name, text)| (name.as_str(), text.as_str())));
    write_new(&transform.output, &contents)?;
    messages.diagnostics(&shown.diagnostics);
    files::print(&format!(
        "Wrote {}. Try:\n  sdtc grammar check {folder}\n  sdtc grammar show {folder} --as {view}\n",
        words::separated(contents.iter().map(|(name, _)| name), ", "),
        folder = typed(&transform.output)
    ))
}
