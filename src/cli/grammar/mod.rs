//! `sdtc grammar`.

mod check;
mod import;
mod new;
mod show;
mod transform;

use clap::Subcommand;

use crate::host::failure::Done;
use crate::host::messages::Messages;

pub const EXAMPLES: &str = "\
Examples:
  sdtc grammar new mine
  sdtc grammar import parser.y scanner.l -o mine
  sdtc grammar check mine
  sdtc grammar transform mine --to ll1 -o top
  sdtc grammar show mine --as proof";

#[derive(Subcommand)]
pub enum Command {
    /// Check a grammar, and say what its class is and why
    Check(check::Check),
    /// Write a grammar's tables, or the proof that it is L-attributed, for a report
    Show(show::Show),
    /// Write a working grammar, lex file and example to start from
    New(new::New),
    /// Rewrite a grammar for Yacc, Bison, grmtools or PLY, or one in BNF or EBNF
    Import(import::Import),
    /// Rewrite a grammar for a top-down parser, with its equations
    Transform(transform::Transform),
}

pub fn execute(command: &Command, messages: &Messages) -> Done {
    match command {
        Command::Check(arguments) => check::check(arguments, messages),
        Command::Show(arguments) => show::show(arguments, messages),
        Command::Import(arguments) => import::import(arguments, messages),
        Command::Transform(arguments) => transform::transform(arguments, messages),
        Command::New(arguments) => new::new(arguments),
    }
}
