//! Holds Pascal to Free Pascal. The comparisons need `fpc`, so they run with `cargo test -- --ignored`.
//! `SEEDS=500` tries more programs.

mod support;

use std::fs::{self, File};
use std::process::Command;

use sdtc::Language;
use support::*;

fn ours(text: &str, input: &str) -> (String, bool) {
    run_on_both(&compile(&Language::built_in("pascal").unwrap(), text), input)
}

fn theirs(text: &str, input: &str) -> (String, bool) {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("p.pas"), text).unwrap();
    fs::write(path("input"), input).unwrap();
    let built = Command::new("fpc")
        .args(["-Mobjfpc", "-Sh-", "-Cr", "-Sg"])
        .arg(path("p.pas"))
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stdout));
    let input = File::open(path("input")).unwrap();
    let ran = Command::new(path("p")).current_dir(&folder).stdin(input).output().unwrap();
    let printed = String::from_utf8(ran.stdout).unwrap();
    (printed.split("Runtime error").next().unwrap().into(), !ran.status.success())
}

#[test]
fn generated_programs_print_the_same_on_both_back_ends() {
    for seed in 0..30 {
        let (printed, has_stopped) =
            ours(&pascal_generator::program(seed), pascal_generator::INPUT);
        assert!(printed.len() > 50 && !has_stopped, "seed {seed}");
    }
}

#[test]
#[ignore = "needs fpc"]
fn generated_programs_print_what_free_pascal_prints() {
    for seed in 0..std::env::var("SEEDS").map_or(60, |count| count.parse().unwrap()) {
        let (text, input) = (pascal_generator::program(seed), pascal_generator::INPUT);
        let ((found, _), (wanted, _)) = (ours(&text, input), theirs(&text, input));
        let difference = found.lines().zip(wanted.lines()).find(|(found, wanted)| found != wanted);
        assert!(found == wanted, "seed {seed}: {difference:?}");
    }
}

/// A program whose name starts with `unlike_` shows where we differ on purpose.
#[test]
#[ignore = "needs fpc"]
fn our_own_programs_print_what_free_pascal_prints() {
    let is_compared = |name: &str| name.ends_with(".pas") && !name.starts_with("unlike_");
    let mut paths = program_files();
    paths.retain(|path| {
        is_compared(path.file_name().unwrap().to_str().unwrap()) && has_output(path)
    });
    assert!(paths.len() >= 8);
    for path in paths {
        let (text, input) = (fs::read_to_string(&path).unwrap(), input_of(&path));
        assert_eq!(ours(&text, &input), theirs(&text, &input), "{}", path.display());
    }
}
