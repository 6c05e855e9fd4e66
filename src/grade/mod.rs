//! The grader. It runs programs side by side, and reports on them in the order of their names.

pub mod cases;
pub mod compiler;
mod diff;
pub mod judge;
pub mod reports;

use std::collections::BTreeMap;
use std::io;
use std::num::NonZero;
use std::sync::mpsc;

use indicatif::{ProgressBar, ProgressStyle};

use crate::Error;
use crate::host::failure::Done;
use cases::Case;
use judge::{Judge, Verdict};

/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

/// `announce` gets each verdict as soon as all those before it are in.
pub fn judge_all(
    judge: &Judge,
    cases: &[Case],
    jobs: Option<NonZero<u8>>,
    mut announce: impl FnMut(&Case, &Verdict),
) -> Done<Vec<Verdict>> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.map_or(0, |jobs| jobs.get().into()))
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| Error::Io(io::Error::other(error)))?;
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")
        .unwrap_or(ProgressStyle::default_bar());
    let progress = ProgressBar::new(cases.len() as u64).with_style(style);
    let (sender, receiver) = mpsc::channel();
    let judged = pool.in_place_scope_fifo(|scope| {
        for (index, case) in cases.iter().enumerate() {
            let sender = sender.clone();
            scope.spawn_fifo(move |_| _ = sender.send((index, judge.judge(case))));
        }
        drop(sender);
        let (mut verdicts, mut early, mut failed) = (Vec::new(), BTreeMap::new(), 0);
        for (index, verdict) in receiver {
            let verdict = verdict?;
            failed += usize::from(verdict.failure.is_some());
            progress.set_message(format!("{failed} failed"));
            progress.inc(1);
            early.insert(index, verdict);
            while let Some(verdict) = early.remove(&verdicts.len()) {
                progress.suspend(|| announce(&cases[verdicts.len()], &verdict));
                verdicts.push(verdict);
            }
        }
        Ok(verdicts)
    });
    progress.finish_and_clear();
    judged
}
