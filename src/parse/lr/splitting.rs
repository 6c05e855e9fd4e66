//! Splits the LALR(1) states in which merging would change what the parser does.
//!
//! Each choice between actions is traced back through the states before it, as far as their lookaheads
//! bear on it. The states are then built again, and two are merged only if each choice comes out the same.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::cores::{Core, Feed};
use super::{Action, Cfg, MAX_STATES, State, Symbol, Tokens, TooLarge};

const MAX_STEPS: usize = 20_000_000;

/// The actions on one token in this state or a later one, as they depend on this state's lookaheads.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Choice {
    token: usize,
    can_shift: bool,
    /// The productions that could end, in order. Each has the kernel items that would make it so by
    /// having the token, or `None` if it is so anyway.
    reductions: Vec<(u32, Option<Vec<usize>>)>,
}

struct Splitter<'a> {
    cfg: &'a Cfg,
    cores: &'a [Core],
    /// Those of LALR(1).
    merged: &'a [Vec<Tokens>],
    /// By core.
    choices: Vec<FxHashSet<Choice>>,
    steps: usize,
}

/// Gives `None` if no lookahead bears on a choice.
pub fn split(
    cfg: &Cfg,
    cores: &[Core],
    merged: &[Vec<Tokens>],
) -> Result<Option<Vec<State>>, TooLarge> {
    let choices = vec![FxHashSet::default(); cores.len()];
    let mut splitter = Splitter { cfg, cores, merged, choices, steps: 0 };
    splitter.trace_back()?;
    if splitter.choices.iter().all(FxHashSet::is_empty) {
        return Ok(None);
    }
    splitter.rebuild().map(|states| Some(in_breadth_first_order(&states)))
}

impl Splitter<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.steps += steps;
        if self.steps > MAX_STEPS {
            Err(TooLarge(MAX_STEPS, "steps in splitting its states"))
        } else {
            Ok(())
        }
    }

    /// As `Choice::reductions` has it, for a reduction that one of these feeds can bring about.
    fn causes<'f>(
        &self,
        core: usize,
        token: usize,
        feeds: impl Iterator<Item = &'f Feed>,
    ) -> Option<Vec<usize>> {
        let mut items = Vec::new();
        for feed in feeds {
            if feed.own[token] {
                return None;
            }
            items.extend(feed.kernel.iter().filter(|&&item| self.merged[core][item][token]));
        }
        items.sort_unstable();
        items.dedup();
        Some(items)
    }

    /// Those of a core's own actions, but for the ones that shift either way.
    fn own_choices(&self, index: usize) -> Vec<Choice> {
        let core = &self.cores[index];
        let (mut seen, mut contested) = (self.cfg.no_tokens(), Vec::new());
        for edge in &core.edges {
            if let Symbol::Token(token) = edge.symbol {
                seen.set(token, true);
            }
        }
        let shifted = seen.clone();
        for &(_, slot) in &core.reductions {
            let tokens = core.feeds[slot].tokens(&self.merged[index]);
            contested.extend(tokens.iter_set_bits(..).filter(|&token| !seen.set(token, true)));
        }
        let choices = contested.into_iter().map(|token| {
            let causes = |slot: usize| self.causes(index, token, [&core.feeds[slot]].into_iter());
            let reductions = core.reductions.iter().map(|&(it, slot)| (it as u32, causes(slot)));
            Choice::new(token, shifted[token], reductions)
        });
        let matters = |choice: &Choice| match choice.reductions[..] {
            [(only, _)] => choice.action(self.cfg, &[only]) != choice.action(self.cfg, &[]),
            _ => true,
        };
        choices.filter(matters).collect()
    }

    fn trace_back(&mut self) -> Result<(), TooLarge> {
        let (cores, mut waiting) = (self.cores, Vec::new());
        let mut arrivals = vec![Vec::new(); cores.len()];
        for (index, core) in cores.iter().enumerate() {
            core.edges.iter().for_each(|edge| arrivals[edge.to as usize].push((index, edge)));
            waiting.extend(self.own_choices(index).into_iter().map(|choice| (index, choice)));
        }
        while let Some((core, choice)) = waiting.pop() {
            let is_open = choice.reductions.iter().any(|(_, causes)| causes.is_some());
            if !is_open || !self.choices[core].insert(choice.clone()) {
                continue;
            }
            self.spend(arrivals[core].len() * choice.reductions.len())?;
            waiting.extend(arrivals[core].iter().map(|&(from, edge)| {
                let earlier = choice.reductions.iter().map(|(production, causes)| {
                    let feed = |&item: &usize| &cores[from].feeds[edge.slots[item] as usize];
                    let causes = causes.as_ref().map(|items| items.iter().map(feed));
                    (*production, causes.and_then(|feeds| self.causes(from, choice.token, feeds)))
                });
                (from, Choice::new(choice.token, choice.can_shift, earlier))
            }));
        }
        Ok(())
    }

    /// Only the lookaheads that some choice of a core is about are kept.
    fn rebuild(&mut self) -> Result<Vec<State>, TooLarge> {
        let (cfg, cores) = (self.cfg, self.cores);
        let masks = Vec::from_iter(self.choices.iter().map(|choices| {
            let mut mask = cfg.no_tokens();
            choices.iter().for_each(|choice| _ = mask.set(choice.token, true));
            mask
        }));
        let mut states = vec![State { core: 0, targets: Vec::new() }];
        let mut lookaheads = vec![self.merged[0].clone()];
        let mut by_core: Vec<Vec<usize>> = vec![Vec::new(); cores.len()];
        let mut waiting = VecDeque::from([0]);
        let mut is_waiting = vec![true];
        while let Some(state) = waiting.pop_front() {
            is_waiting[state] = false;
            let core = &cores[states[state].core];
            let (slots, mut targets) = (core.slot_tokens(&lookaheads[state]), Vec::new());
            for edge in &core.edges {
                let to = edge.to as usize;
                if let (true, &[only]) = (self.choices[to].is_empty(), &by_core[to][..]) {
                    targets.push(only as u32);
                    continue;
                }
                let mut arriving =
                    Vec::from_iter(edge.slots.iter().map(|&it| slots[it as usize].clone()));
                arriving.iter_mut().for_each(|tokens| _ = tokens.and(&masks[to]));
                self.spend(by_core[to].len() * self.choices[to].len())?;
                let fits = |&&other: &&usize| {
                    let known = &lookaheads[other];
                    *known == arriving
                        || self.choices[to].iter().all(|it| it.allows(cfg, known, &arriving))
                };
                let found = by_core[to].iter().find(fits).copied();
                let (target, mut has_grown) = (found.unwrap_or(states.len()), found.is_none());
                if found.is_none() {
                    by_core[to].push(target);
                    states.push(State { core: to, targets: Vec::new() });
                    lookaheads.push(arriving.clone());
                    is_waiting.push(false);
                }
                lookaheads[target]
                    .iter_mut()
                    .zip(&arriving)
                    .for_each(|(it, new)| has_grown |= it.or(new));
                if has_grown && !std::mem::replace(&mut is_waiting[target], true) {
                    waiting.push_back(target);
                }
                targets.push(target as u32);
            }
            states[state].targets = targets;
            if states.len() > MAX_STATES {
                return Err(TooLarge(MAX_STATES, "LR(1) states"));
            }
        }
        Ok(states)
    }
}

impl Choice {
    fn new(
        token: usize,
        can_shift: bool,
        all: impl Iterator<Item = (u32, Option<Vec<usize>>)>,
    ) -> Choice {
        let possible =
            all.filter(|(_, causes)| causes.as_ref().is_none_or(|items| !items.is_empty()));
        Choice { token, can_shift, reductions: possible.collect() }
    }

    /// Where these productions can end. `None` if the token cannot come there.
    fn action(&self, cfg: &Cfg, ending: &[u32]) -> Option<Action> {
        let shift = self.can_shift.then_some(Action::Shift(0));
        match (ending.first(), shift) {
            (Some(&first), Some(any)) => cfg.settle(first, self.token, any).or(shift),
            (first, _) => first.copied().map(Action::Reduce).or(shift),
        }
    }

    /// Whether merging two states keeps the action of each, and makes no new reduce/reduce conflict.
    fn allows(&self, cfg: &Cfg, a: &[Tokens], b: &[Tokens]) -> bool {
        let ending = |sides: &[&[Tokens]]| {
            let has_token = |&item: &usize| sides.iter().any(|side| side[item][self.token]);
            let active = self
                .reductions
                .iter()
                .filter(|it| it.1.as_ref().is_none_or(|it| it.iter().any(has_token)));
            Vec::from_iter(active.map(|&(production, _)| production))
        };
        let (sides, both) = ([ending(&[a]), ending(&[b])], ending(&[a, b]));
        let keeps = |side: &Vec<u32>| {
            self.action(cfg, side).is_none_or(|it| Some(it) == self.action(cfg, &both))
        };
        sides.contains(&both) && sides.iter().all(keeps)
    }
}

/// Also drops the states that no edge leads to any more.
fn in_breadth_first_order(states: &[State]) -> Vec<State> {
    let (mut order, mut numbers) = (vec![0], vec![None; states.len()]);
    let mut sorted = Vec::new();
    while let Some(State { core, targets }) =
        order.get(sorted.len()).map(|&old: &usize| &states[old])
    {
        let targets = targets.iter().map(|&old| {
            *numbers[old as usize].get_or_insert_with(|| {
                order.push(old as usize);
                order.len() as u32 - 1
            })
        });
        sorted.push(State { core: *core, targets: targets.collect() });
    }
    sorted
}
