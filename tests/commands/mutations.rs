//! Seeded damage to the project's own files, which no reader may panic on.

use std::fs;

use fastrand::Rng;
use sdtc::Backend;

use crate::support::readers::Reader;
use crate::support::*;

const ODD_WORDS: [&str; 10] =
    ["0", "-1", "99999999999999999999", "1e400", "\"", "“", "\u{a0}", "é", "\n", "%%"];

fn mutated(text: &str, random: &mut Rng) -> String {
    let mut words: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    for _ in 0..random.usize(1..=2) {
        let [at, other] = [(); 2].map(|()| random.usize(..words.len()));
        match random.u8(..8) {
            0 => words[at] = "",
            1 => words.truncate(at + 1),
            2 => words[at] = random.choice(ODD_WORDS).unwrap(),
            // A word for another that ends alike often keeps the syntax, and so reaches the later passes.
            _ => {
                let ending = words[at].chars().last();
                let alike = words[other..].iter().find(|word| word.chars().last() == ending);
                words[at] = alike.copied().unwrap_or("");
            }
        }
    }
    words.concat()
}

fn damage(extension: &str, texts: &[String], count: u64) {
    let reader = Reader::new(extension);
    for seed in 0..count {
        let mut random = Rng::with_seed(seed);
        let text = mutated(random.choice(texts).unwrap(), &mut random);
        let read = std::panic::AssertUnwindSafe(|| reader.read(text.as_bytes()));
        assert!(std::panic::catch_unwind(read).is_ok(), "on this .{extension} file:\n{text}");
    }
}

fn texts(folder: &str, extension: &str) -> Vec<String> {
    let files = files_under(&repository_file(folder)).into_iter();
    let own = files.filter(|path| path.extension().is_some_and(|own| own == extension));
    own.map(|path| fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn programs() {
    for (_, extension) in LANGUAGES {
        damage(extension, &texts("examples", extension), 8);
    }
}

#[test]
fn grammars_and_lex_files() {
    for extension in ["y", "l"] {
        damage(extension, &texts("sdd/textbook", extension), 30);
    }
}

#[test]
fn grammars_of_other_tools() {
    for extension in ["yy", "ll", "py", "bnf"] {
        damage(extension, &texts("tests/grammars/foreign", extension), 30);
    }
}

#[test]
fn listings() {
    let programs: Vec<_> =
        texts("examples", "ccc").iter().map(|text| compile(&CONVCC, text)).collect();
    for backend in [Backend::Tac, Backend::Ewvm] {
        let listings =
            programs.iter().map(|program| program.emit(backend).unwrap().text().to_string());
        damage(backend.extension(), &Vec::from_iter(listings), 200);
    }
}
