//! Syntax errors: how many a slip gets, where, and in what words.

mod left_out;
mod mistakes;
#[path = "../support/mod.rs"]
mod support;
mod words;

use sdtc::{Diagnostic, Error, Language, Severity};

fn errors(language: &Language, text: &str) -> Vec<Diagnostic> {
    match support::translate(language, text) {
        Ok(_) => Vec::new(),
        Err(Error::Invalid(all)) => {
            all.into_iter().filter(|it| it.severity() == Severity::Error).collect()
        }
        Err(other) => panic!("{other}"),
    }
}

fn transcript(language: &Language, inputs: &[&str]) -> String {
    support::transcript(inputs, |text| support::describe(&errors(language, text)))
}

fn built_in(name: &str) -> Language {
    Language::built_in(name).unwrap()
}
