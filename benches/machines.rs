//! Times the two machines beside `lua5.4`, on the programs in `benches/machines/`. Each is there as
//! Lua, as stack code written by hand, and as Pascal, and all must print the same.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

const WORKLOADS: [&str; 5] = ["sum", "collatz", "fibonacci", "sieve", "sort"];
const RUNS: usize = 5;

fn main() {
    if Command::new("lua5.4").arg("-v").output().is_err() {
        return eprintln!("This benchmark needs lua5.4.");
    }
    println!(
        "| workload | Lua, CPU ms | `.vm` by hand | Pascal on EWVM | Pascal on the TAC machine |"
    );
    println!("| --- | ---: | ---: | ---: | ---: |");
    for workload in WORKLOADS {
        let stem = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/machines").join(workload);
        let mut lua = Command::new("lua5.4");
        lua.arg(stem.with_extension("lua"));
        let sdtc = |extension, backend| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_sdtc"));
            command.arg("run").arg(stem.with_extension(extension)).args(["--backend", backend]);
            command
        };
        let [lua, ours @ ..] =
            least_times([lua, sdtc("vm", "ewvm"), sdtc("pas", "ewvm"), sdtc("pas", "tac")]);
        let ratios = ours.map(|time| format!("{:.2}", time / lua)).join(" | ");
        println!("| {workload} | {lua:.0} | {ratios} |");
    }
}

/// The commands take turns, so that a busy moment costs them all alike.
fn least_times<const N: usize>(mut commands: [Command; N]) -> [f64; N] {
    let (mut least, mut agreed) = ([f64::INFINITY; N], None);
    for _ in 0..RUNS {
        for (command, least) in commands.iter_mut().zip(&mut least) {
            let (milliseconds, printed) = measure(command);
            assert_eq!(agreed.get_or_insert(printed.clone()), &printed, "{command:?}");
            *least = least.min(milliseconds);
        }
    }
    least
}

/// The CPU time of the whole process, and what it printed.
fn measure(command: &mut Command) -> (f64, String) {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut printed = String::new();
    child.stdout.take().unwrap().read_to_string(&mut printed).unwrap();
    let ended = child.wait4().unwrap();
    assert!(ended.status.success(), "{command:?}");
    ((ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1e3, printed)
}
