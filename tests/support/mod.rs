//! What the test files share. Each of them uses only a part.
#![allow(dead_code, unused_imports)]

mod folder;
pub mod fortran_generator;
pub mod generator;
pub mod pages;
pub mod pascal_generator;
pub mod readers;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, io};

pub use folder::{Ended, Folder};
use sdtc::{
    Backend, Diagnostic, Error, Language, Listing, Options, Output, Program, RunOptions, Source,
};

pub const BACKENDS: [Backend; 2] = [Backend::Tac, Backend::Ewvm];

/// Each built-in language, with its usual extension.
pub const LANGUAGES: [(&str, &str); 6] = [
    ("convcc", "ccc"),
    ("pascal", "pas"),
    ("minigo", "go"),
    ("enquanto", "enq"),
    ("bobw", "bobw"),
    ("fortran", "f"),
];

pub static CONVCC: LazyLock<Language> = LazyLock::new(|| Language::built_in("convcc").unwrap());

pub const LEXER: &str = "%%\n[0-9]+ \"NUM\"\n[a-z]+ \"ID\"\n\\s+ ;\n";

pub fn repository_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn repository_text(path: &str) -> String {
    fs::read_to_string(repository_file(path)).unwrap()
}

/// The first file is the root.
pub fn language_from(files: &[(&str, &str)]) -> Result<Language, Error> {
    let read = |path: &Path| {
        let found = files.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    };
    Language::from_grammar(files[0].0, read)
}

/// A grammar with the tokens `NUM` and `ID`.
pub fn grammar(text: &str) -> Result<Language, Error> {
    language_from(&[("g.y", text), ("g.l", LEXER)])
}

pub fn translate(language: &Language, text: &str) -> Result<Output, Error> {
    Ok(language.translate(&Source::new("input", text), &Options::default())?.output)
}

pub fn text_of(language: &Language, input: &str) -> String {
    match translate(language, input) {
        Ok(Output::Text(text)) => text,
        other => panic!("expected text, got {other:?}"),
    }
}

pub fn compile(language: &Language, text: &str) -> Program {
    match translate(language, text) {
        Ok(Output::Program(program)) => program,
        Ok(other) => panic!("expected code, got {other:?}"),
        Err(error) => panic!("{error}"),
    }
}

/// What it printed, and the message that it stopped with.
pub fn run(listing: &Listing, input: &str) -> (String, Option<String>) {
    let mut output = Vec::new();
    let error = match listing.run(&mut input.as_bytes(), &mut output, &RunOptions::default()) {
        Ok(_) => None,
        Err(Error::Stopped(diagnostics)) => Some(diagnostics.last().unwrap().message().to_string()),
        Err(error) => panic!("{error}\nin\n{}", listing.text()),
    };
    (String::from_utf8(output).unwrap(), error)
}

/// Runs it on both machines, which must agree. Gives the output, and whether it stopped with an error.
pub fn run_on_both(program: &Program, input: &str) -> (String, bool) {
    let [tac, ewvm] = BACKENDS.map(|backend| run(&program.emit(backend).unwrap(), input));
    let listing = || program.emit(Backend::Tac).unwrap().text().to_string();
    assert_eq!(
        (&tac.0, tac.1.is_some()),
        (&ewvm.0, ewvm.1.is_some()),
        "{:?} and {:?} for\n{}",
        tac.1,
        ewvm.1,
        listing()
    );
    (tac.0, tac.1.is_some())
}

/// One line for each, with its notes and its help.
pub fn describe(diagnostics: &[Diagnostic]) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics {
        text += &format!("{diagnostic}\n");
        diagnostic.notes().for_each(|(location, note)| text += &format!("  {location}: {note}\n"));
        diagnostic.help().inspect(|help| text += &format!("  help: {help}\n"));
    }
    text
}

/// Each input, followed by what `outcome` says about it, for a snapshot.
pub fn transcript(inputs: &[&str], outcome: impl Fn(&str) -> String) -> String {
    inputs
        .iter()
        .map(|input| format!("> {}\n{}\n", input.replace('\n', "\n> "), outcome(input)))
        .collect()
}

/// Compares with `tests/snapshots/NAME.snap`. `INSTA_UPDATE=always` rewrites that instead.
pub fn snapshot(name: &str, text: &str) {
    insta::with_settings!(
        { snapshot_path => "../snapshots", prepend_module_to_snapshot => false, omit_expression => true },
        { insta::assert_snapshot!(name, text) }
    );
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = entries
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect();
    files.sort();
    files
}

/// The files under `examples/` and `tests/programs/`.
pub fn program_files() -> Vec<PathBuf> {
    ["examples", "tests/programs"]
        .into_iter()
        .flat_map(|folder| files_under(&repository_file(folder)))
        .collect()
}

/// Whether a program has its output beside it, and so is meant to run.
pub fn has_output(program: &Path) -> bool {
    program.with_extension("out").exists()
}

pub fn input_of(program: &Path) -> String {
    fs::read_to_string(program.with_extension("in")).unwrap_or_default()
}
