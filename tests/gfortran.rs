//! Holds Fortran to GNU Fortran. The comparisons need `gfortran`, so they run with `cargo test -- --ignored`.
//! `SEEDS=500` tries more programs.

mod support;

use std::fs::{self, File};
use std::process::Command;

use sdtc::Language;
use support::*;

const FLAGS: &str = "-w -std=legacy -fdefault-real-8 -fdefault-double-8 -fcheck=bounds -finit-local-zero \
    -ffixed-line-length-none";

fn ours(text: &str, input: &str) -> String {
    let (printed, has_stopped) =
        run_on_both(&compile(&Language::built_in("fortran").unwrap(), text), input);
    assert!(!has_stopped, "{text}");
    printed
}

fn theirs(text: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let is_free = text.lines().any(|line| line.eq_ignore_ascii_case("end") || line.ends_with('&'));
    let source = path(if is_free { "p.f90" } else { "p.f" });
    fs::write(&source, text).unwrap();
    fs::write(path("input"), input).unwrap();
    let mut command = Command::new("gfortran");
    command.args(FLAGS.split_whitespace()).arg(source).arg("-o").arg(path("p"));
    let built = command.output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let ran = Command::new(path("p")).stdin(File::open(path("input")).unwrap()).output().unwrap();
    String::from_utf8(ran.stdout).unwrap()
}

/// The spacing of `PRINT *` is each compiler's own.
fn assert_same(text: &str, input: &str, what: &str) {
    let words = |printed: String| -> Vec<String> {
        printed.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
    };
    let (found, wanted) = (words(ours(text, input)), words(theirs(text, input)));
    let difference = found.iter().zip(&wanted).find(|(found, wanted)| found != wanted);
    assert!(found == wanted, "{what}: {difference:?}\n{text}");
}

#[test]
fn generated_programs_print_the_same_on_both_back_ends() {
    for seed in 0..20 {
        assert!(ours(&fortran_generator::program(seed), fortran_generator::INPUT).len() > 50);
    }
}

#[test]
#[ignore = "needs gfortran"]
fn generated_programs_print_what_gfortran_prints() {
    for seed in 0..std::env::var("SEEDS").map_or(40, |count| count.parse().unwrap()) {
        let text = fortran_generator::program(seed);
        assert_same(&text, fortran_generator::INPUT, &format!("seed {seed}"));
    }
}

/// A program whose name starts with `unlike_` shows where we differ on purpose.
#[test]
#[ignore = "needs gfortran"]
fn our_own_programs_print_what_gfortran_prints() {
    let is_compared = |name: &str| name.ends_with(".f") && !name.starts_with("unlike_");
    let mut paths = program_files();
    paths.retain(|path| {
        is_compared(path.file_name().unwrap().to_str().unwrap()) && has_output(path)
    });
    assert!(paths.len() >= 5);
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        assert_same(&text, &input_of(&path), &path.display().to_string());
    }
}
