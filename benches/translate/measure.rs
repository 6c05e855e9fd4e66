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

/// The median run of each. They take turns, so that a busy moment hits them all alike. The quickest
/// run would favour a short command, which more often fits between two busy moments.
pub fn compare(commands: &mut [Command], runs: usize) -> Vec<Measured> {
    let mut all: Vec<Vec<Measured>> = commands.iter().map(|_| Vec::new()).collect();
    for _ in 0..runs {
        commands.iter_mut().zip(&mut all).for_each(|(command, own)| own.push(once(command)));
    }
    let median = |mut own: Vec<Measured>| {
        own.sort_by(|a, b| a.cpu.total_cmp(&b.cpu));
        own.swap_remove(runs / 2)
    };
    all.into_iter().map(median).collect()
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
