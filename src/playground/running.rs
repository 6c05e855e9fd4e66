//! A run, which the page moves on in slices.

use self_cell::self_cell;
use serde::Deserialize;
use serde_json::{Value, json};

use super::messages;
use crate::{Error, Listing, Pause, Run, RunOptions};

/// A slice is short enough that the page can stop a run, or ask for something else, at once.
const SLICE_STEPS: u64 = 2_000_000;
const SLICE_BYTES: usize = 1 << 16;
/// How often the output's length is looked at.
const BURST_STEPS: u64 = 5_000;
const STACK_CELLS: usize = 100;

self_cell! {
    pub struct Running {
        owner: Listing,
        #[not_covariant]
        dependent: Run,
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Advance {
    goal: Goal,
    input: Vec<String>,
    ends_input: bool,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Goal {
    /// Only to see how things stand.
    Stay,
    Instruction,
    /// The first instruction of another line than this one.
    LineAfter(Option<u32>),
    End,
}

impl Running {
    pub fn start(listing: Listing, has_page_limits: bool) -> Result<Running, Error> {
        let options = RunOptions { ewvm_limits: has_page_limits, ..RunOptions::default() };
        Running::try_new(listing, |listing| listing.start(&options))
    }

    pub fn advance(&mut self, advance: Advance) -> Value {
        self.with_dependent_mut(|_, run| {
            advance.input.iter().for_each(|line| run.give_line(line));
            if advance.ends_input {
                run.end_input();
            }
            let mut output = String::new();
            let (state, found) = match slice(run, advance.goal, &mut output) {
                Ok(state) => (state, run.warnings()),
                Err(error) => ("failed", error.diagnostics().into()),
            };
            json!({
                "state": state,
                "output": output,
                "messages": messages::json(&found),
                "executed": run.executed(),
                "instruction": run.instruction().map(|next| next.line()),
                "line": run.line(),
                "stack": stack(run),
            })
        })
    }
}

fn slice(run: &mut Run, goal: Goal, output: &mut String) -> Result<&'static str, Error> {
    let (burst, last) = match goal {
        Goal::Stay => (0, 0),
        Goal::Instruction | Goal::LineAfter(_) => (1, run.executed() + BURST_STEPS),
        Goal::End => (BURST_STEPS, run.executed() + SLICE_STEPS),
    };
    loop {
        let paused = run.advance(burst);
        *output += &run.take_output();
        return Ok(match (paused?, goal) {
            (Pause::Ended, _) => "ended",
            (Pause::NeedsInput, _) => "waiting",
            (_, Goal::Stay | Goal::Instruction) => "paused",
            (_, Goal::LineAfter(line)) if run.line().is_some_and(|now| Some(now) != line) => {
                "paused"
            }
            _ if run.executed() >= last || output.len() >= SLICE_BYTES => "running",
            _ => continue,
        });
    }
}

fn stack(run: &Run) -> Vec<Value> {
    let cells = run.look(|loaded, machine| loaded.stack(machine, 0, STACK_CELLS));
    let shown = cells.into_iter().map(|cell| {
        json!({ "gp": cell.from_bottom, "fp": cell.from_frame, "value": cell.value, "name": cell.name })
    });
    shown.collect()
}
