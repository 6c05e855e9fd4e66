//! Programs print the same and stop with the same error, with and without `-O`, on both back ends.
//! In these builds the verifier and the checkers also run after each pass.

use std::fs;

use sdtc::{Error, Language, Listing, Program, RunOptions};

use crate::support::*;
use crate::translated;

const MOST_STEPS: u64 = 5_000_000;

/// What it printed, and the place and text of its error.
type Outcome = (String, Option<String>);

fn outcome(listing: &Listing, input: &str) -> Outcome {
    let (mut output, mut options) = (Vec::new(), RunOptions::default());
    options.max_steps = Some(MOST_STEPS);
    let error = match listing.run(&mut input.as_bytes(), &mut output, &options) {
        Ok(_) => None,
        Err(Error::Stopped(diagnostics)) => diagnostics.last().map(ToString::to_string),
        Err(error) => panic!("{error}\nin\n{}", listing.text()),
    };
    (String::from_utf8(output).unwrap(), error)
}

/// In `v[i] = v[j]` with both indices outside, plain EWVM code tests `i` first, and optimised code may test `j`.
fn fails_at_the_value_first(found: &Outcome, wanted: &Outcome) -> bool {
    let reworded = |load| wanted.1.as_ref().map(|error| error.replace("padd - index", load));
    found.0 == wanted.0 && ["loadn - index", "load - index"].map(reworded).contains(&found.1)
}

/// Gives whether the plain program stops with an error, or else how the optimised one differs.
pub fn compare([plain, optimised]: &[Program; 2], input: &str) -> Result<bool, String> {
    let mut stops = false;
    for backend in BACKENDS {
        let Ok(plain) = plain.emit(backend) else { continue };
        let wanted = outcome(&plain, input);
        if wanted.1.as_ref().is_some_and(|error| error.contains(&MOST_STEPS.to_string())) {
            return Ok(true);
        }
        let found = outcome(&optimised.emit(backend).unwrap(), input);
        if found != wanted && !fails_at_the_value_first(&found, &wanted) {
            return Err(format!("on {backend:?} it gives\n{found:?}\nand without -O\n{wanted:?}"));
        }
        stops |= backend == BACKENDS[0] && wanted.1.is_some();
    }
    Ok(stops)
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
    compare(&programs, input)
        .unwrap_or_else(|how| panic!("{name}, checks {checks:?}: {how}\n{text}"))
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
