//! Tries edits of the tokens, and ranks them by how likely the slip is, how far the parse then gets,
//! and how well it agrees with the indentation.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Reader;
use super::pieces::Piece;
use super::roles::Role;
use super::stacks::{Cell, Stack, Stacks};

/// In tokens after the error: how far the indentation counts, and how far a trial goes at most.
const NEAR: usize = 12;
const HORIZON: usize = 5_000;
/// A trial that fails within this many tokens has most likely explained nothing.
const SHORT_RUN: usize = 5;

/// Costs are on one scale, where a forgotten `,` is 10. An edit that costs more than this is a guess.
pub const LIKELY: i32 = 17;
const ANOTHER_ERROR: i32 = 18;
const MISFIT: i32 = 4;

/// What an edit supposes.
#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    Missing,
    Extra,
    Wrong,
    Misspelt,
    /// A space inside a token.
    Split,
    /// A keyword for a name.
    Reserved,
    /// Nothing: the edit finishes what was being read, and drops the rest of it.
    Unknown,
}

#[derive(Clone)]
pub struct Edit {
    pub slip: Slip,
    pub cost: i32,
    pub dropped: Range<usize>,
    pub inserted: Vec<Piece>,
}

pub struct Trial {
    pub edit: Edit,
    /// The piece at which the parse fails next.
    pub reach: usize,
    misfits: u32,
    pub refusals: u32,
    /// Lower is better.
    pub score: i32,
}

/// The edits that get past one error.
#[derive(Default)]
pub struct Trials {
    /// The best comes first, once they are ranked.
    pub all: Vec<Trial>,
    /// By a place and the fingerprint of a stack there.
    reaches: FxHashMap<(usize, u32), usize>,
}

impl Reader<'_> {
    fn horizon(&self) -> usize {
        self.pieces.len().min(self.at() + if self.is_thrifty() { NEAR } else { HORIZON })
    }

    pub fn attempt(&mut self, edit: Edit, trials: &mut Trials) {
        let start = self.history[edit.dropped.start];
        let (at, horizon, pieces) = (self.at(), self.horizon(), &self.pieces);
        let resumed = edit.dropped.end;
        let near = pieces.len().min((at + NEAR).max(resumed + SHORT_RUN));
        let outcome = self.stacks.trying(|stacks| {
            let stack = stacks.read_all(start, &edit.inserted)?;
            let (stack, mut reach) = run(stacks, stack, pieces, resumed..near);
            if reach == near {
                let known = trials.reaches.entry((near, stacks[stack].fingerprint));
                reach = *known.or_insert_with(|| run(stacks, stack, pieces, near..horizon).1);
            }
            (reach > at).then_some((reach, stacks[stack]))
        });
        if let Some((reach, Cell { misfits, refusals, .. })) = outcome {
            trials.all.push(Trial { edit, reach, misfits, refusals, score: 0 });
        }
    }

    /// How many tokens parse after the error and the edit, if the next error cuts them short.
    pub fn short_run(&self, trial: &Trial) -> Option<usize> {
        let stop = self.pieces.get(trial.reach)?;
        let run = trial.reach - trial.edit.dropped.end.max(self.at());
        // Short lines in a row may each lack their `;`.
        let ends_lines = trial.edit.slip == Slip::Missing
            && trial.edit.dropped.start == self.at()
            && [trial.edit.dropped.start, trial.reach].iter().all(|&at| self.is_between_lines(at));
        (run < SHORT_RUN && !ends_lines && !self.is_next_error(*stop)).then_some(run)
    }

    pub fn rank(&self, trials: &mut Trials) {
        let furthest = |with_unknown: bool| {
            let all = trials.all.iter().filter(|it| with_unknown || it.edit.slip != Slip::Unknown);
            all.map(|trial| trial.reach).max().unwrap_or(0).min(self.horizon())
        };
        let (of_all, of_slips) = (furthest(true), furthest(false));
        let whole = trials.all.iter().filter(|trial| trial.reach >= of_all);
        let refusals = whole.clone().map(|trial| trial.refusals).min().unwrap_or(0);
        let fewest = whole.map(|trial| trial.misfits).min().unwrap_or(0);
        for trial in &mut trials.all {
            trial.score = trial.edit.cost
                + ANOTHER_ERROR * i32::from(self.is_far_fetched(trial))
                + (ANOTHER_ERROR + 6) * i32::from(trial.refusals > refusals)
                + MISFIT * trial.misfits.saturating_sub(fewest).min(3) as i32
                + ANOTHER_ERROR * i32::from(trial.reach < of_all)
                + ANOTHER_ERROR / 3
                    * i32::from(trial.reach < of_slips || self.stays_on_line(trial))
                + self.short_run(trial).map_or(0, |run| 4 * (SHORT_RUN - run) as i32);
        }
        trials.all.sort_by_key(|it| (it.score, Reverse(it.reach), Reverse(it.edit.dropped.start)));
    }

    pub fn stays_on_line(&self, trial: &Trial) -> bool {
        self.pieces.get(trial.reach).is_some_and(|stop| {
            stop.line <= self.pieces[self.at()].line && !self.is_next_error(*stop)
        })
    }

    /// Bad characters on the error's line may belong to it, but a rejected token has its own words.
    fn is_next_error(&self, piece: Piece) -> bool {
        self.roles.is(piece.kind, Role::Unreadable)
            && (piece.line > self.pieces[self.at()].line || piece.kind != self.syntax.bad_kind())
    }

    /// It changes what had parsed, only to fail again soon after.
    fn is_far_fetched(&self, trial: &Trial) -> bool {
        matches!(trial.edit.slip, Slip::Missing | Slip::Extra | Slip::Wrong)
            && trial.edit.dropped.start < self.at()
            && (self.short_run(trial).is_some() || self.stays_on_line(trial))
    }

    pub fn is_likely(&self, trial: &Trial) -> bool {
        let Edit { slip, cost, ref dropped, .. } = trial.edit;
        let ends_line = slip == Slip::Missing && self.is_between_lines(dropped.start);
        let is_borne_out = self.short_run(trial).is_none_or(|run| run >= 3 || ends_line);
        slip != Slip::Unknown && cost <= LIKELY && is_borne_out && !self.is_far_fetched(trial)
    }
}

/// Reads as far as it can, and gives where it stopped.
fn run(stacks: &mut Stacks, mut stack: Stack, all: &[Piece], part: Range<usize>) -> (Stack, usize) {
    for at in part.clone() {
        let Some(next) = stacks.read(stack, &all[at]) else { return (stack, at) };
        stack = next;
    }
    (stack, part.end.max(part.start))
}
