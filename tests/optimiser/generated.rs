//! Seeded programs, with and without `-O`. One that fails is shown shrunk.

use std::env;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sdtc::{Language, Options, Output, Program, Source};

use crate::dialects::{self, Dialect};
use crate::same::compare;
use crate::shrink::shrink;
use crate::support::*;
use crate::{PASCAL, pooled_generator, raw_generator};

/// Whether the program stops with an error, or how `-O` gets it wrong. `None` if it is not valid.
type Trial = Option<Result<bool, String>>;

fn trial(language: &Language, text: &str, checks: bool, input: &str) -> Trial {
    let translate = |optimise| -> Option<Program> {
        let mut options = Options::default();
        (options.checks, options.optimise) = (Some(checks), optimise);
        match language.translate(&Source::new("input", text), &options).ok()?.output {
            Output::Program(program) => Some(program),
            _ => None,
        }
    };
    let plain = translate(false)?;
    let compared =
        catch_unwind(AssertUnwindSafe(|| compare(&[plain, translate(true).unwrap()], input)));
    let compared =
        compared.unwrap_or_else(|panic| Err(panic.downcast_ref().cloned().unwrap_or_default()));
    Some(
        compared.map_err(|how| format!("with checks {}, {how}", if checks { "on" } else { "off" })),
    )
}

/// What fails a check has no defined result without it.
fn with_checks_on_and_off(language: &Language, text: &str, input: &str) -> Trial {
    match trial(language, text, true, input)? {
        Ok(false) => trial(language, text, false, input),
        other => Some(other),
    }
}

/// How many programs the tests below make together, unless they are asked for more.
const USUAL: u64 = 374;

/// `PROGRAMS=100000` gives each test its share of that many. `SEEDS=1000..2000` gives each those seeds.
fn seeds(usual: u64) -> Range<u64> {
    let programs = env::var("PROGRAMS").map_or(USUAL, |count| count.parse().unwrap());
    let named = env::var("SEEDS").ok();
    let named = named.as_ref().and_then(|range| range.split_once(".."));
    let share = 0..(programs * usual).div_ceil(USUAL);
    named.map_or(share, |(start, end)| start.parse().unwrap()..end.parse().unwrap())
}

fn assert_all_same(
    count: u64,
    generate: impl Fn(u64) -> String,
    attempt: impl Fn(u64, &str) -> Trial,
) {
    let stops = |seed: u64| {
        let text = generate(seed);
        Some(attempt(seed, &text)?.unwrap_or_else(|_| {
            let short = shrink(&text, |text| matches!(attempt(seed, text), Some(Err(_))));
            panic!("seed {seed}: {}\n{short}", attempt(seed, &short).unwrap().unwrap_err())
        }))
    };
    let outcomes: Vec<_> = seeds(count).map(|seed| (seed, stops(seed))).collect();
    let having = |outcome| outcomes.iter().filter(move |(_, found)| *found == outcome);
    let (all, stopped) = (outcomes.len(), having(Some(true)).count());
    let rejected: Vec<_> = having(None).map(|(seed, _)| seed).collect();
    println!("{stopped} of {all} stopped with an error; rejected seeds: {rejected:?}");
    // A rare program has a constant index out of range or divisor of zero, and does not compile.
    assert!(rejected.len() <= all / 200);
    assert!(all < 20 || stopped > 0 && stopped < all * 3 / 4);
}

#[test]
fn convcc() {
    let input = "7\n-3.5\n 12 \n0\n".repeat(100);
    let attempt = |seed, text: &str| trial(&CONVCC, text, seed % 4 != 0, &input);
    assert_all_same(100, |seed| generator::program(seed, 70), attempt);
}

#[test]
fn pascal() {
    let attempt = |_, text: &str| with_checks_on_and_off(&PASCAL, text, pascal_generator::INPUT);
    assert_all_same(24, pascal_generator::risky_program, attempt);
}

#[test]
fn three_address_code() {
    assert_all_same(60, raw_generator::grammar, |seed, text| {
        let input = "3\n0\n-2\n1\n".repeat(if seed % 5 == 0 { 1 } else { 200 });
        trial(&grammar(text).ok()?, "go", seed % 2 == 0, &input)
    });
}

fn assert_pooled_are_same(name: &str, dialect: &Dialect, count: u64) {
    let language = Language::built_in(name).unwrap();
    let attempt =
        |seed, text: &str| with_checks_on_and_off(&language, text, &pooled_generator::input(seed));
    assert_all_same(count, |seed| pooled_generator::program(seed, dialect), attempt);
}

#[test]
fn pooled_pascal() {
    assert_pooled_are_same("pascal", &dialects::PASCAL, 60);
}

#[test]
fn pooled_convcc() {
    assert_pooled_are_same("convcc", &dialects::CONVCC, 30);
}

#[test]
fn pooled_minigo() {
    assert_pooled_are_same("minigo", &dialects::MINIGO, 30);
}

#[test]
fn pooled_enquanto() {
    assert_pooled_are_same("enquanto", &dialects::ENQUANTO, 30);
}

#[test]
fn pooled_bobw() {
    assert_pooled_are_same("bobw", &dialects::BOBW, 30);
}

#[test]
fn fortran() {
    let language = Language::built_in("fortran").unwrap();
    let attempt = |_, text: &str| with_checks_on_and_off(&language, text, fortran_generator::INPUT);
    assert_all_same(10, fortran_generator::program, attempt);
}
