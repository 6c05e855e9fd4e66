//! Programs print the same and stop with the same error, with and without `-O`, on both back ends.
//! In these builds the verifier also runs after each pass.

use std::ops::Range;
use std::{env, fs};

use sdtc::{Error, Language, Listing, RunOptions};

use crate::support::*;
use crate::{PASCAL, raw_generator, translated};

/// What it printed, and the place and text of its error.
fn outcome(listing: &Listing, input: &str) -> (String, Option<String>) {
    let mut output = Vec::new();
    let error = match listing.run(&mut input.as_bytes(), &mut output, &RunOptions::default()) {
        Ok(_) => None,
        Err(Error::Stopped(diagnostics)) => diagnostics.last().map(ToString::to_string),
        Err(error) => panic!("{error}\nin\n{}", listing.text()),
    };
    (String::from_utf8(output).unwrap(), error)
}

/// Gives whether it stopped with an error.
pub fn assert_same(
    language: &Language,
    text: &str,
    checks: Option<bool>,
    input: &str,
    name: &str,
) -> bool {
    let programs = [false, true].map(|optimise| translated(language, text, checks, optimise));
    let stopped = BACKENDS.map(|backend| {
        let Ok(plain) = programs[0].emit(backend) else { return false };
        let optimised = programs[1].emit(backend).unwrap();
        let wanted = outcome(&plain, input);
        assert_eq!(
            outcome(&optimised, input),
            wanted,
            "{name}, {backend:?}, checks {checks:?}:\n{text}"
        );
        wanted.1.is_some()
    });
    stopped[0]
}

/// `SEEDS=1000..9000 cargo test --test optimiser` tries others.
fn seeds(count: u64) -> Range<u64> {
    let named = env::var("SEEDS").ok();
    let named = named.as_ref().and_then(|range| range.split_once(".."));
    named.map_or(0..count, |(start, end)| start.parse().unwrap()..end.parse().unwrap())
}

fn assert_some_stop(seeds: Range<u64>, stops: impl Fn(u64) -> bool) {
    let (count, stopped) = (seeds.clone().count(), seeds.filter(|&seed| stops(seed)).count());
    assert!(stopped > 0 && stopped < count * 3 / 4, "{stopped} of {count} stopped with an error");
}

#[test]
fn the_examples() {
    for path in program_files().into_iter().filter(|path| has_output(path)) {
        let extension = path.extension().unwrap().to_str().unwrap();
        if let Some(language) = Language::for_extension(extension) {
            let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
            assert_same(&language, &text, None, &input_of(&path), &path.display().to_string());
        }
    }
}

#[test]
fn generated_convcc() {
    let input = "7\n-3.5\n 12 \n0\n".repeat(100);
    assert_some_stop(seeds(50), |seed| {
        let checks = Some(seed % 4 != 0);
        assert_same(&CONVCC, &generator::program(seed, 70), checks, &input, &format!("seed {seed}"))
    });
}

#[test]
fn generated_pascal() {
    assert_some_stop(seeds(10), |seed| {
        let (text, name) = (pascal_generator::risky_program(seed), format!("seed {seed}"));
        let stopped = assert_same(&PASCAL, &text, Some(true), pascal_generator::INPUT, &name);
        // What fails a check has no defined result without it.
        stopped || assert_same(&PASCAL, &text, Some(false), pascal_generator::INPUT, &name)
    });
}

#[test]
fn generated_three_address_code() {
    assert_some_stop(seeds(30), |seed| {
        let input = "3\n0\n-2\n1\n".repeat(if seed % 5 == 0 { 1 } else { 200 });
        let text = raw_generator::grammar(seed);
        let language = grammar(&text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"));
        assert_same(&language, "go", Some(seed % 2 == 0), &input, &format!("seed {seed}:\n{text}"))
    });
}
