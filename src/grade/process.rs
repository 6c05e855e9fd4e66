//! Runs a command within limits, and leaves nothing of it running.

use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, RwLock, mpsc};
use std::time::{Duration, Instant};
use std::{fs, mem, thread};

use signal_hook::{consts, flag};
use wait_timeout::ChildExt;

use super::family::Family;
use crate::host::failure::{Done, Failure};

const MOST_BYTES: usize = 64 << 20;
/// How often the limits are looked at.
const TICK: Duration = Duration::from_millis(100);
/// How long the pipes of a command that has ended are read, if a daemon keeps them open.
const GRACE: Duration = Duration::from_secs(2);

static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// Held for reading while a process starts.
static STARTING: RwLock<()> = RwLock::new(());

#[derive(Clone, Copy)]
pub struct Allowance {
    pub time: Duration,
    pub memory_mib: u32,
}

pub struct Ran {
    /// The error says which limit it passed.
    pub status: Result<ExitStatus, String>,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

/// Ctrl-C does not reach other process groups, and scratch files have to go. So the first signal
/// only asks the work to stop, and a second one ends it.
pub fn catch_interrupts() {
    let mut signals = vec![consts::SIGINT, consts::SIGTERM];
    // Under `nohup` there is no terminal, and a hang-up stays ignored.
    if io::stderr().is_terminal() {
        #[cfg(unix)]
        signals.push(consts::SIGHUP);
    }
    for signal in signals.drain(..) {
        _ = flag::register_conditional_default(signal, IS_INTERRUPTED.clone());
        _ = flag::register(signal, IS_INTERRUPTED.clone());
    }
}

pub fn check_interrupt() -> Done {
    if IS_INTERRUPTED.load(Ordering::Relaxed) { Err(Failure::Reported(130)) } else { Ok(()) }
}

/// A process that is starting shares our open files for a moment. Until it has let go of a program
/// that was just copied, Linux refuses to run that, as "text file busy".
pub fn wait_for_starts() {
    drop(STARTING.write());
}

/// `written` is a file that it is to write. The error is for a command that cannot be started.
pub fn run(command: &mut Command, allowed: Allowance, written: Option<&Path>) -> io::Result<Ran> {
    let starting = STARTING.read();
    let (mut child, family) = Family::spawn(command.stdout(Stdio::piped()).stderr(Stdio::piped()))?;
    drop(starting);
    let started = Instant::now();
    let (is_open, have_closed) = mpsc::channel::<()>();
    let stdout = collect(child.stdout.take(), is_open.clone());
    let stderr = collect(child.stderr.take(), is_open);
    let flood = || {
        let in_file = written.and_then(|path| fs::metadata(path).ok()).map_or(0, |it| it.len());
        let in_pipe = |pipe: &Collected| pipe.lock().map_or(0, |bytes| bytes.len());
        let most = in_pipe(&stdout).max(in_pipe(&stderr)) as u64;
        (most.max(in_file) > MOST_BYTES as u64)
            .then(|| format!("prints more than {} MiB", MOST_BYTES >> 20))
    };
    let status = loop {
        let left = allowed.time.saturating_sub(started.elapsed());
        if let Some(status) = child.wait_timeout(TICK.min(left))? {
            break Ok(status);
        } else if left.is_zero() || check_interrupt().is_err() {
            let seconds = allowed.time.as_secs_f64();
            break Err(format!("has not ended within its limit of {seconds} s"));
        } else if family.memory_bytes() >> 20 >= allowed.memory_mib.into() {
            break Err(format!("uses more than {} MiB of memory", allowed.memory_mib));
        } else if let Some(flood) = flood() {
            break Err(flood);
        }
    };
    if status.is_err() {
        family.end_strays();
        _ = child.kill();
    }
    drop(family);
    child.wait()?;
    _ = have_closed.recv_timeout(GRACE);
    let status = flood().map_or(status, Err);
    let [stdout, stderr] = [stdout, stderr]
        .map(|pipe| pipe.lock().map(|mut bytes| mem::take(&mut *bytes)).unwrap_or_default());
    Ok(Ran { status, stdout, stderr })
}

type Collected = Arc<Mutex<Vec<u8>>>;

/// Reads a pipe on a thread of its own, which drops `is_open` at its end or past the limit.
fn collect(pipe: Option<impl Read + Send + 'static>, is_open: mpsc::Sender<()>) -> Collected {
    let collected = Collected::default();
    let shared = Arc::downgrade(&collected);
    _ = thread::Builder::new().spawn(move || -> Option<()> {
        let (mut pipe, mut piece, _is_open) = (pipe?, [0; 1 << 14], is_open);
        loop {
            let length = match pipe.read(&mut piece) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.ok().filter(|&length| length > 0)?,
            };
            let shared = shared.upgrade()?;
            let mut bytes = shared.lock().ok().filter(|bytes| bytes.len() <= MOST_BYTES)?;
            bytes.extend(&piece[..length]);
        }
    });
    collected
}
