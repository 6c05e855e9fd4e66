//! `-O`: that it changes nothing but the count of instructions, and that each pass does its work.

mod commands;
mod dialects;
mod generated;
mod large;
mod passes;
mod pooled_generator;
mod raw_generator;
mod same;
mod shrink;
#[path = "../support/mod.rs"]
mod support;

use std::sync::LazyLock;

use sdtc::{Language, Options, Output, Program, Source};

static PASCAL: LazyLock<Language> = LazyLock::new(|| Language::built_in("pascal").unwrap());

fn translated(language: &Language, text: &str, checks: Option<bool>, optimise: bool) -> Program {
    let mut options = Options::default();
    (options.checks, options.optimise) = (checks, optimise);
    match language.translate(&Source::new("input", text), &options).map(|it| it.output) {
        Ok(Output::Program(program)) => program,
        Ok(other) => panic!("expected code, got {other:?}"),
        Err(error) => panic!("{error}\nin\n{text}"),
    }
}
