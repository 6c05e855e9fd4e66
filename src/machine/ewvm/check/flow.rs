//! Follows the paths of each function until the states stop changing, and then reports.
//!
//! A state is kept at each label that is jumped to and at each call. A path waits at a call until one
//! of the callee's paths has returned, which is how recursion gets its stack effect.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Code;
use super::super::instruction::Instruction;
use super::findings::{Arrival, Findings};
use super::state::State;
use super::warning;
use crate::machine::MAX_REPORTS;
use crate::text::Report;

/// Following ends after this many instructions, and this many more for each of the code's.
const EFFORT: usize = 2_000_000;
const EFFORT_PER_INSTRUCTION: usize = 12;
/// The most states, beyond one for each instruction. Functions that share code each have their own.
const SPARE_STATES: usize = 100_000;
/// The place of the state that a function returns with.
const RETURNED: usize = usize::MAX;
const TOP_LEVEL: usize = 0;

/// A function's number, and an instruction.
type Point = (usize, usize);

struct Flow<'a> {
    code: &'a Code,
    is_target: Vec<bool>,
    /// By entry, in the order in which they were met.
    functions: FxHashMap<u32, usize>,
    callers: FxHashMap<usize, FxHashSet<Point>>,
    states: FxHashMap<Point, Arrival>,
    /// Callees come before their callers.
    waiting: BTreeSet<(Reverse<usize>, usize)>,
    /// By instruction: two paths that differ in height.
    clashes: BTreeMap<usize, Report>,
    findings: Findings<'a>,
    /// Whether the states are final, so that what is wrong in one is wrong for good.
    is_reporting: bool,
    effort_left: usize,
}

pub fn check(code: &Code, text: &str) -> Vec<Report> {
    let mut flow = Flow {
        code,
        is_target: code.targets(),
        functions: FxHashMap::default(),
        callers: FxHashMap::default(),
        states: FxHashMap::default(),
        waiting: BTreeSet::new(),
        clashes: BTreeMap::new(),
        findings: Findings::new(code, text),
        is_reporting: false,
        effort_left: EFFORT + EFFORT_PER_INSTRUCTION * code.instructions.len(),
    };
    flow.arrive((TOP_LEVEL, 0), State::default(), None);
    while let Some((Reverse(function), start)) = flow.waiting.pop_first() {
        flow.follow((function, start));
        if flow.effort_left == 0 || flow.states.len() > code.instructions.len() + SPARE_STATES {
            let message = "this code has too many paths to follow, so its stack was not checked";
            return vec![warning(code.spans[0], message)];
        }
    }
    flow.is_reporting = true;
    let mut points = Vec::from_iter(flow.states.keys().copied().filter(|&(_, at)| at != RETURNED));
    points.sort_unstable();
    points.into_iter().for_each(|point| flow.follow(point));
    flow.findings.finish(flow.clashes)
}

impl Flow<'_> {
    /// Goes on from a kept state to the next one.
    fn follow(&mut self, (function, start): Point) {
        let (mut state, is_top_level) =
            (self.states[&(function, start)].state.clone(), function == TOP_LEVEL);
        for index in start.. {
            let instruction =
                self.code.instructions.get(index).copied().unwrap_or(Instruction::Stop);
            if index > start && (self.is_target[index] || matches!(instruction, Instruction::Call))
            {
                return self.arrive((function, index), state, Some(index - 1));
            }
            self.effort_left = self.effort_left.saturating_sub(1);
            if self.is_reporting {
                self.findings.examine(&state, instruction, index, is_top_level);
            }
            match instruction {
                Instruction::Stop | Instruction::Err(_) => return,
                Instruction::Return if is_top_level => return,
                Instruction::Return => {
                    return self.arrive((function, RETURNED), state, Some(index));
                }
                Instruction::Jump(to) => {
                    return self.arrive((function, to as usize), state, Some(index));
                }
                Instruction::Jz(to) => {
                    state.pop(1);
                    self.arrive((function, to as usize), state.clone(), Some(index));
                }
                Instruction::Call if self.call(&mut state, (function, index)).is_none() => return,
                Instruction::Call => {}
                _ => {
                    // An address that is kept may be called with anything.
                    if let [Instruction::PushA(entry), next, ..] = self.code.instructions[index..]
                        && !matches!(next, Instruction::Call)
                    {
                        self.enter(entry, State::default());
                    }
                    state.apply(instruction, index, is_top_level)
                }
            }
        }
    }

    /// Gives the function's number.
    fn enter(&mut self, entry: u32, state: State) -> usize {
        let next = self.functions.len() + 1;
        let function = *self.functions.entry(entry).or_insert(next);
        self.arrive((function, entry as usize), state, None);
        function
    }

    /// Gives `None` if the callee is not known to return.
    fn call(&mut self, state: &mut State, point @ (caller, index): Point) -> Option<()> {
        let entry = state.peek(0).and_then(|target| target.value.code());
        state.pop(1);
        let Some(entry) = entry else {
            state.effects.writes_anywhere = true;
            state.lose_track();
            return Some(());
        };
        let callee = self.enter(entry, state.seen_by_callee(caller == TOP_LEVEL));
        self.callers.entry(callee).or_default().insert(point);
        let returned = &self.states.get(&(callee, RETURNED))?.state;
        if self.is_reporting {
            self.findings.examine_call(state, returned, entry, index);
        }
        state.apply_call(returned, index, caller == TOP_LEVEL);
        Some(())
    }

    fn arrive(&mut self, point @ (function, at): Point, mut state: State, from: Option<usize>) {
        if self.is_reporting {
            return;
        }
        if self.is_target.get(at) == Some(&true) {
            state.forget_numbers();
        }
        let arrival = Arrival { state, from };
        match self.states.entry(point) {
            Entry::Vacant(vacant) => _ = vacant.insert(arrival),
            Entry::Occupied(mut first) => {
                let place = if at == RETURNED { from.unwrap_or(0) } else { at };
                if let Some(surplus) = first.get().state.surplus_of(&arrival.state)
                    && self.clashes.len() < MAX_REPORTS
                    && !self.clashes.contains_key(&place)
                {
                    let label = Some(at).filter(|&at| at != RETURNED);
                    let clash = self.findings.clash(label, [first.get(), &arrival], surplus);
                    self.clashes.extend(clash.map(|clash| (place, clash)));
                }
                if !first.get_mut().state.join(&arrival.state) {
                    return;
                }
            }
        }
        match self.callers.get(&function) {
            _ if at != RETURNED => _ = self.waiting.insert((Reverse(function), at)),
            Some(calls) => {
                self.effort_left = self.effort_left.saturating_sub(calls.len());
                self.waiting.extend(calls.iter().map(|&(caller, at)| (Reverse(caller), at)))
            }
            None => {}
        }
    }
}
