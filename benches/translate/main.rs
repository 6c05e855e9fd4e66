//! Times `sdtc build` beside `fpc -s` on Pascal, and beside lrlex and lrpar on ConvCC.
//!
//! `cargo bench --bench translate -- FILE.pas` compares with `fpc` on a program of your own.

#[path = "../../tests/support/generator.rs"]
#[allow(dead_code)]
mod generator;
mod measure;
mod pascal;
mod peer;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use measure::{compare, once};

const SDTC: &str = env!("CARGO_BIN_EXE_sdtc");
const LINES: usize = 100_000;
const RUNS: usize = 21;
const SHORT_RUNS: usize = 300;

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let words: Vec<String> = env::args().skip(1).filter(|word| word != "--bench").collect();
    match Vec::from_iter(words.iter().map(String::as_str))[..] {
        ["--peer", file] => peer::recognise(&fs::read_to_string(file).unwrap()),
        ["--write", kind, lines, file] => {
            fs::write(file, program(kind, lines.parse().unwrap())).unwrap()
        }
        ["--on-demand"] => on_demand(folder.path()),
        [own] => {
            let copy = folder.path().join("own.pas");
            fs::copy(own, &copy).unwrap();
            beside_fpc(&copy);
        }
        _ => {
            beside_fpc(&written(folder.path(), "routines.pas", LINES));
            beside_lrpar(&written(folder.path(), "program.ccc", LINES));
            on_demand(folder.path());
            growth(folder.path());
            start_up(&written(folder.path(), "one.pas", 30));
        }
    }
}

fn program(kind: &str, lines: usize) -> String {
    match kind {
        "program.ccc" => generator::program(1, lines),
        _ => pascal::program(lines, kind == "one.pas"),
    }
}

fn this_program() -> Command {
    Command::new(env::current_exe().unwrap())
}

/// A child's peak starts from its parent's, so another process makes the program.
fn written(folder: &Path, kind: &str, lines: usize) -> PathBuf {
    let file = folder.join(format!("p{lines}{kind}"));
    once(this_program().args(["--write", kind, &lines.to_string()]).arg(&file));
    file
}

fn build(file: &Path, flags: &str) -> Command {
    let mut command = Command::new(SDTC);
    command.arg("build").arg(file).args(flags.split_whitespace());
    command.args(["--timings", "--message-format", "short"]);
    command
}

fn beside_fpc(file: &Path) {
    let mut fpc = Command::new("fpc");
    fpc.args(["-Mobjfpc", "-s"]).arg(file).current_dir(file.with_file_name(""));
    table(
        "Pascal",
        ["`fpc -s`", "sdtc, to `.vm`", "sdtc, to `.vm`, `-O`"],
        [fpc, build(file, ""), build(file, "-O")],
    );
}

fn beside_lrpar(file: &Path) {
    let mut peer = this_program();
    peer.arg("--peer").arg(file);
    let names = ["lrlex + lrpar, no actions", "sdtc, to `.gic`", "sdtc, to `.vm`"];
    table("ConvCC", names, [peer, build(file, ""), build(file, "--backend ewvm")]);
}

/// The peer comes first.
fn table(language: &str, names: [&str; 3], mut commands: [Command; 3]) {
    println!(
        "\n| {language} | lexing | parsing | evaluation | writing | CPU time | peak MiB | peer ÷ this |"
    );
    println!("| --- |{}", " ---: |".repeat(7));
    let all = compare(&mut commands, RUNS);
    for (name, own) in names.iter().zip(&all) {
        let phases = [0, 1, 2, 3]
            .map(|at| own.phases.get(at).map_or(String::new(), |time| format!("{time:.0}")));
        let (phases, ratio) = (phases.join(" | "), all[0].cpu / own.cpu);
        println!("| {name} | {phases} | {:.0} | {} | {ratio:.1} |", own.cpu, own.peak_mebibytes);
    }
}

/// A circular attribute that nothing uses takes a language out of its one pass.
fn on_demand(folder: &Path) {
    println!(
        "\n| on demand ÷ one pass | evaluation | CPU time | peak memory |\n| --- |{}",
        " ---: |".repeat(3)
    );
    for (name, kind) in [("pascal", "routines.pas"), ("convcc", "program.ccc")] {
        let program = written(folder, kind, LINES);
        let mut commands = ["", "%syn idle: int for Program %collect %circular(0)"].map(|more| {
            let grammar = folder.join(format!("{name}{}.y", more.len()));
            fs::write(&grammar, format!("%use \"{name}\" {more}")).unwrap();
            let mut command = build(&program, "");
            command.arg("--grammar").arg(grammar);
            command
        });
        let [one, demand] = &compare(&mut commands, RUNS)[..] else { unreachable!() };
        let memory = demand.peak_mebibytes as f64 / one.peak_mebibytes as f64;
        println!(
            "| {name} | {:.1} | {:.1} | {memory:.1} |",
            demand.phases[2] / one.phases[2],
            demand.cpu / one.cpu
        );
    }
}

fn growth(folder: &Path) {
    println!("\n| {LINES} lines ÷ {} lines | plain | `-O` |\n| --- | ---: | ---: |", LINES / 10);
    for (name, kind) in
        [("Pascal, many routines", "routines.pas"), ("Pascal, one routine", "one.pas")]
    {
        let [small, large] = [LINES / 10, LINES].map(|lines| written(folder, kind, lines));
        let [plain, optimised] = ["", "-O"].map(|flags| {
            let both = compare(&mut [build(&small, flags), build(&large, flags)], RUNS);
            both[1].cpu / both[0].cpu
        });
        println!("| {name} | {plain:.1} | {optimised:.1} |");
    }
}

fn start_up(file: &Path) {
    let mut version = Command::new(SDTC);
    version.arg("--version");
    let both = compare(&mut [version, build(file, "")], SHORT_RUNS);
    let (bare, short) = (both[0].cpu, both[1].cpu);
    println!(
        "\nA 30-line Pascal program takes {short:.2} ms, {:.1} times `sdtc --version`.",
        short / bare
    );
}
