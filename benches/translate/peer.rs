//! Times `sdtc build` on generated ConvCC programs, phase by phase, beside lrlex and lrpar as they
//! come, which only recognise the same text. Each figure is the least of several runs.
//!
//! `cargo bench -- --write FILE LINES` only writes a program, to profile with.

#[path = "../tests/support/generator.rs"]
mod generator;

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::RTParserBuilder;
use wait4::Wait4;

const SEED: u64 = 1;
const RUNS: usize = 7;
const SIZES: [usize; 2] = [10_000, 100_000];

fn main() {
    match &env::args().skip(1).filter(|word| word != "--bench").collect::<Vec<_>>()[..] {
        [flag, file] if flag == "--peer" => recognise(&fs::read_to_string(file).unwrap()),
        [flag, file, lines] if flag == "--write" => {
            fs::write(file, generator::program(SEED, lines.parse().unwrap())).unwrap()
        }
        _ => compare(),
    }
}

fn compare() {
    let folder = tempfile::tempdir().unwrap();
    println!(
        "| program | lines | lexing | parsing | evaluation | writing | CPU ms | peak MiB | peer ÷ this |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    let totals = SIZES.map(|lines| {
        let file = folder.path().join(format!("{lines}.ccc"));
        // A child's peak starts from its parent's, so this process never holds the program.
        measure(this_program().arg("--write").arg(&file).arg(lines.to_string()));
        let peer = best(this_program().arg("--peer").arg(&file));
        peer.print("lrlex + lrpar, no actions", lines, &peer);
        ["tac", "ewvm"].map(|backend| {
            let ours = best(&mut build(&file, backend));
            ours.print(&format!("sdtc, `{backend}`"), lines, &peer);
            ours.cpu
        })
    });
    let [tac, ewvm] = [0, 1].map(|backend| totals[1][backend] / totals[0][backend]);
    println!(
        "\nTen times the lines takes {tac:.1} times the CPU time to `.gic`, and {ewvm:.1} to `.vm`."
    );
}

fn this_program() -> Command {
    Command::new(env::current_exe().unwrap())
}

fn build(file: &Path, backend: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sdtc"));
    command.arg("build").arg(file).args([
        "--backend",
        backend,
        "--timings",
        "--message-format",
        "short",
    ]);
    command
}

/// Times are in milliseconds.
struct Measured {
    phases: Vec<f64>,
    cpu: f64,
    peak_bytes: u64,
}

impl Measured {
    fn print(&self, name: &str, lines: usize, peer: &Measured) {
        let phase = |index: usize| {
            self.phases.get(index).map_or(String::new(), |time| format!("{time:.1}"))
        };
        let (phases, peak) = ([0, 1, 2, 3].map(phase).join(" | "), self.peak_bytes >> 20);
        println!(
            "| {name} | {lines} | {phases} | {:.1} | {peak} | {:.1} |",
            self.cpu,
            peer.cpu / self.cpu
        );
    }
}

fn best(command: &mut Command) -> Measured {
    (0..RUNS).map(|_| measure(command)).min_by(|a, b| a.cpu.total_cmp(&b.cpu)).unwrap()
}

fn measure(command: &mut Command) -> Measured {
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut messages = String::new();
    child.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
    let ended = child.wait4().unwrap();
    assert!(ended.status.success(), "{messages}");
    let phases = messages
        .lines()
        .filter_map(|line| line.strip_suffix(" ms")?.split(' ').nth(1)?.parse().ok());
    let cpu = (ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1e3;
    Measured { phases: phases.collect(), cpu, peak_bytes: ended.rusage.maxrss }
}

fn recognise(text: &str) {
    let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
    let grammar = YaccGrammar::<u32>::new(kind, include_str!("peer/convcc.y")).unwrap();
    let (_, table) = lrtable::from_yacc(&grammar, lrtable::Minimiser::Pager).unwrap();
    let mut lexer =
        LRNonStreamingLexerDef::<DefaultLexerTypes<u32>>::from_str(include_str!("peer/convcc.l"))
            .unwrap();
    lexer.set_rule_ids(
        &grammar.tokens_map().into_iter().map(|(name, token)| (name, token.0)).collect(),
    );
    let (_, errors) =
        RTParserBuilder::new(&grammar, &table).parse_map(&lexer.lexer(text), &|_| (), &|_, _| ());
    assert!(errors.is_empty());
}
