//! The CPU time and the memory of whole processes.

use std::io::Read;
use std::process::{Command, Stdio};

use wait4::Wait4;

/// Times are in milliseconds.
pub struct Measured {
    /// What `--timings` wrote.
    pub phases: Vec<f64>,
    pub cpu: f64,
    pub peak_mebibytes: u64,
}

/// The quickest run of each. They take turns, so that a busy moment hits them all alike.
pub fn compare(commands: &mut [Command], runs: usize) -> Vec<Measured> {
    let mut best: Vec<Measured> = commands.iter_mut().map(once).collect();
    for _ in 1..runs {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            if let Some(quicker) = Some(once(command)).filter(|new| new.cpu < best.cpu) {
                *best = quicker;
            }
        }
    }
    best
}

pub fn once(command: &mut Command) -> Measured {
    let spawned = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut messages = String::new();
    child.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
    let ended = child.wait4().unwrap();
    assert!(ended.status.success(), "{command:?}: {messages}");
    let phases = messages
        .lines()
        .filter_map(|line| line.strip_suffix(" ms")?.split(' ').nth(1)?.parse().ok());
    let cpu = (ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1e3;
    Measured { phases: phases.collect(), cpu, peak_mebibytes: ended.rusage.maxrss >> 20 }
}
