//! Checks the built-in languages with the engine's own passes, and stores them compiled, so that
//! the program starts without building a table. A grammar with an error fails the build.

// Each of these modules also has parts that only the library uses.
#![allow(dead_code, unused_imports)]

#[path = "src/grammar/mod.rs"]
mod grammar;
#[path = "src/ir"]
mod ir {
    pub mod operator;
    pub mod types;
}
#[path = "src/parse/mod.rs"]
mod parse;
#[path = "src/text/mod.rs"]
mod text;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Each language's name, its file extensions, its grammar, and the example that a copy of it gets.
const BUILT_IN: &[(&str, &[&str], &str, &str)] = &[
    ("convcc", &["ccc", "lcc"], "grammar.y", "examples/primes.ccc"),
    ("pascal", &["pas", "pp"], "sdd/pascal/grammar.y", "examples/pascal/fractions.pas"),
    ("minigo", &["go"], "sdd/minigo/grammar.y", "examples/minigo/matrices.go"),
    ("enquanto", &["enq"], "sdd/enquanto/grammar.y", "examples/enquanto/triangle.enq"),
    ("bobw", &["bobw"], "sdd/bobw/grammar.y", "examples/bobw/binary.bobw"),
    ("fortran", &["f", "for", "f77"], "sdd/fortran/grammar.y", "examples/fortran/table.f"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let notation = grammar::Notation::build().inspect_err(|why| eprintln!("{why}"))?;
    fs::write(out.join("notation.image"), postcard::to_allocvec(&notation)?)?;

    let mut table = String::from("&[");
    for (name, extensions, grammar, example) in BUILT_IN {
        let path = Path::new(grammar);
        let root = text::Source::from_bytes(*grammar, read_watched(path)?);
        let (translator, outline) = grammar::compile(&notation, path, root, &mut read_watched)
            .map_err(|errors| {
                errors.iter().for_each(|error| eprintln!("{error}"));
                format!("the grammar of {name} has errors")
            })?;
        if let Some(why) =
            outline.why_not_simpler.as_ref().filter(|_| translator.one_pass.is_none())
        {
            return Err(format!("the grammar of {name} is {}", why.message).into());
        }
        let embed = |part: &str, image: Vec<u8>| {
            fs::write(out.join(format!("{name}.{part}")), image)?;
            io::Result::Ok(format!(
                "{part}: include_bytes!(concat!(env!(\"OUT_DIR\"), \"/{name}.{part}\"))"
            ))
        };
        let translator = embed("translator", postcard::to_allocvec(&translator)?)?;
        let outline = embed("outline", postcard::to_allocvec(&outline)?)?;
        let text =
            |path: &str| Ok::<_, Box<dyn Error>>(String::from_utf8(read_watched(path.as_ref())?)?);
        let program = format!("example.{}", extensions[0]);
        let starter =
            |extension| text(&format!("sdd/extensions/starters/unless_{name}.{extension}"));
        let starter = [("grammar.y", starter("y")?), (&program, starter(extensions[0])?)];
        let example = (&program, text(example)?);
        table += &format!(
            "BuiltIn {{ name: {name:?}, extensions: &{extensions:?}, \
             {translator}, {outline}, example: {example:?}, starter: {starter:?} }},"
        );
    }
    Ok(fs::write(out.join("built_in.rs"), table + "]")?)
}

fn read_watched(path: &Path) -> io::Result<Vec<u8>> {
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read(path)
}
