//! `sdtc grammar new`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::PossibleValuesParser;

use crate::Language;
use crate::host::failure::{Done, Failure};
use crate::host::{files, system};
use crate::text::words;

macro_rules! embedded {
    ($($name:literal => $path:literal),*) => {
        &[$(($name, include_str!(concat!("../../../", $path)))),*]
    };
}

type Files = &'static [(&'static str, &'static str)];

const TEMPLATE: Files = embedded!(
    "grammar.y" => "sdd/template/grammar.y",
    "lexer.l" => "sdd/template/lexer.l",
    "example.txt" => "sdd/template/example.txt"
);

#[derive(Args)]
#[command(
    after_help = "Examples:\n  sdtc grammar new mine\n  sdtc grammar new my-pascal --extend pascal\n  sdtc grammar new all-of-pascal --from pascal"
)]
pub struct New {
    /// The folder to write in. No file in it is replaced
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Copy a built-in language [default: a small imperative language]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = PossibleValuesParser::new(Language::built_in_names()))]
    from: Option<String>,
    /// Build on a built-in language, without a copy of it
    #[arg(long, value_name = "NAME", conflicts_with = "from", ignore_case = true, value_parser = PossibleValuesParser::new(Language::built_in_names()))]
    extend: Option<String>,
}

pub fn new(new: &New) -> Done {
    let language = new.from.as_deref().or(new.extend.as_deref()).and_then(Language::built_in);
    // The example comes last.
    let contents: Vec<(&str, &str)> = match &language {
        None => TEMPLATE.into(),
        Some(language) if new.extend.is_some() => language.starter().collect(),
        Some(language) => {
            let own = language.own_files().map(|file| (file_name(file.name()), file.text()));
            own.chain(language.example()).collect()
        }
    };
    let paths = write_new(&new.folder, &contents)?;
    files::print(&format!(
        "Wrote {}. Try:\n  sdtc run {example} --grammar {grammar}\n  sdtc grammar check {grammar}\n",
        words::separated(contents.iter().map(|(name, _)| name), ", "),
        grammar = typed(&paths[0]),
        example = typed(&paths[paths.len() - 1]),
    ))
}

/// Writes all the files or none, and replaces nothing. Gives their paths.
pub fn write_new(folder: &Path, contents: &[(&str, &str)]) -> Done<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = contents.iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(Failure::Call(format!(
            "`{}` exists, so nothing was written; choose another folder",
            taken.display()
        )));
    }
    fs::create_dir_all(folder).map_err(|error| files::cannot("create", folder, &error))?;
    for (index, (path, (_, text))) in paths.iter().zip(contents).enumerate() {
        if let Err(error) = create(path, text) {
            paths[..index].iter().for_each(|written| _ = fs::remove_file(written));
            return Err(files::cannot("write", path, &error));
        }
    }
    Ok(paths)
}

/// The path as a shell takes it.
pub fn typed(path: &Path) -> String {
    words::printable(&system::quoted(path))
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create_new(path)?.write_all(text.as_bytes()).inspect_err(|_| _ = fs::remove_file(path))
}
