//! The grader. It runs programs, or whole submissions, side by side, and reports on them in order.

pub mod cases;
pub mod class;
pub mod compiler;
mod diff;
mod family;
pub mod judge;
mod loose;
pub mod process;
pub mod reports;
mod scratch;
pub mod table;
pub mod verdict;

use std::collections::BTreeMap;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

use crate::Error;
use crate::host::failure::Done;
use verdict::{Verdict, counts};

/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Does `work` for each unit, which tells its second argument of verdicts as they come, `total` in all.
/// `announce` gets a unit's verdicts as soon as all those before them are in.
pub fn judge_all<Unit: Sync>(
    units: &[Unit],
    total: usize,
    jobs: Option<NonZero<u8>>,
    work: impl Fn(&Unit, &dyn Fn(&[Verdict])) -> Done<Vec<Verdict>> + Sync,
    mut announce: impl FnMut(&Unit, &[Verdict]),
) -> Done<Vec<Verdict>> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")
        .unwrap_or(ProgressStyle::default_bar());
    let progress = ProgressBar::new(total as u64).with_style(style);
    let (next, failed) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let advance = |verdicts: &[Verdict]| {
        let [_, more, _] = counts(verdicts.iter());
        progress
            .set_message(format!("{} failed", failed.fetch_add(more, Ordering::Relaxed) + more));
        progress.inc(verdicts.len() as u64);
    };
    let take_turns = |sender: mpsc::Sender<_>| -> Option<()> {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let unit = units.get(index)?;
            let verdicts = process::check_interrupt().and_then(|()| work(unit, &advance));
            sender.send((index, verdicts)).ok()?;
        }
    };
    let jobs = jobs.map(NonZero::from).or(thread::available_parallelism().ok());
    let judged = thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, jobs.map_or(1, NonZero::get)) {
            let worker = thread::Builder::new().stack_size(STACK_BYTES);
            worker.spawn_scoped(scope, || take_turns(sender)).map_err(Error::Io)?;
        }
        let (mut all, mut early, mut done) = (Vec::new(), BTreeMap::new(), 0);
        for (index, verdicts) in receiver {
            early.insert(index, verdicts?);
            while let Some(verdicts) = early.remove(&done) {
                progress.suspend(|| announce(&units[done], &verdicts));
                all.extend(verdicts);
                done += 1;
            }
        }
        Ok(all)
    });
    progress.finish_and_clear();
    judged
}
