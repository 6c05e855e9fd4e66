//! Runs a statement whose needs are not all there, on a stack of its own.
//!
//! A statement that follows a reference waits in the middle, with its registers in place.

use std::mem::take;

use super::{DONE, Demand, FAILED, FIRST_JOB, NOT_RUN, PROVISIONAL, State};
use crate::eval::interpreter::Stop;
use crate::eval::nodes::{Instance, NodeIndex, Reference};
use crate::eval::tasks::{Need, Task, Tasks};
use crate::eval::{Evaluator, Failure};
use crate::grammar::translator::outline::{Input, Occurrence};
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Op, Register, header};

/// A statement that has been asked for and has no value yet.
pub(super) struct Job {
    pub instance: Instance,
    pub cell: u32,
    /// It rises along the stack.
    pub number: State,
    /// The lowest job on the stack that it is known to need.
    pub lowest: State,
    /// The highest circular job from this one down.
    pub last_circular: State,
    /// How many of its needs are there.
    pub ready: u32,
    /// Where its registers start.
    pub base: u32,
    /// How many provisional cells are older than it.
    pub older: u32,
    pub rounds: u32,
    /// Whether a circular value has changed in this round.
    pub has_changed: bool,
    /// Circular attributes that it needs and that need it. They run once it has its value.
    pub deferred: Vec<Instance>,
    pub wait: Option<Box<Wait>>,
}

/// A routine that has stopped at a `Follow`.
pub(super) struct Wait {
    stop: Stop,
    calls: usize,
    to: Register,
    /// The node and the slot that it asks for.
    node: NodeIndex,
    slot: Option<usize>,
    /// Where the registers of other jobs can start.
    free: u32,
    pub followed: Vec<Instance>,
}

/// Why a job cannot go on.
pub(super) enum Hitch {
    /// Another has been put on the stack.
    Waits,
    Fails(Box<Failure>),
    NeedHasFailed,
}

impl Demand<'_> {
    #[inline(never)]
    pub(super) fn force(&mut self, evaluator: &mut Evaluator, tasks: &Tasks, wanted: Instance) {
        let cell = tasks.cell(self.nodes, wanted);
        if self.states[cell] != NOT_RUN {
            return;
        }
        self.next_number = FIRST_JOB;
        self.push(tasks, wanted, cell);
        while let Some(job) = self.jobs.last().filter(|_| !self.is_over()) {
            let (instance, cell) = (job.instance, job.cell as usize);
            let task = tasks.at(self.nodes, instance);
            let outcome = match self.states[cell] == job.number {
                true => (self.advance(evaluator, tasks, task))
                    .and_then(|value| self.settle(evaluator, task, value)),
                false => self.end_round(evaluator, tasks),
            };
            match outcome {
                Ok(()) | Err(Hitch::Waits) => continue,
                Err(Hitch::Fails(failure)) => self.fail(evaluator, instance, *failure),
                Err(Hitch::NeedHasFailed) => {}
            }
            self.states[cell] = FAILED;
            if self.top().lowest >= self.top().number {
                self.close_component(FAILED);
            }
            self.pop();
        }
    }

    pub(super) fn top(&mut self) -> &mut Job {
        self.jobs.last_mut().expect("a job is running")
    }

    pub(super) fn push(&mut self, tasks: &Tasks, instance: Instance, cell: usize) {
        let (number, below) = (self.next_number, self.jobs.last());
        let last_circular = match tasks.at(self.nodes, instance).start {
            Some(_) => number,
            None => below.map_or(0, |job| job.last_circular),
        };
        self.jobs.push(Job {
            instance,
            cell: cell as u32,
            number,
            lowest: State::MAX,
            last_circular,
            ready: 0,
            base: below.map_or(0, Job::free_register),
            older: self.provisional.len() as u32,
            rounds: 0,
            has_changed: false,
            deferred: Vec::new(),
            wait: None,
        });
        (self.states[cell], self.next_number) = (number, number + 1);
    }

    pub(super) fn pop(&mut self) {
        let done = self.jobs.pop().filter(|done| done.lowest < done.number);
        if let Some((done, job)) = done.zip(self.jobs.last_mut()) {
            job.lowest = job.lowest.min(done.lowest);
            job.has_changed |= done.has_changed;
        }
    }

    /// Runs the top job as far as it goes.
    fn advance(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
        task: &Task,
    ) -> Result<Value, Hitch> {
        let Job { instance, ready, base, .. } = *self.top();
        let inputs = &self.nodes.statement(self.outline, instance).inputs;
        for (need, &(input, _)) in task.needs.iter().zip(inputs).skip(ready as usize) {
            if let Need::Cell(address) = need {
                let cell = address.cell(self.nodes, instance.node);
                self.require(evaluator, tasks, cell, (instance.node, input))?;
            }
            self.top().ready += 1;
        }
        loop {
            let from = match self.top().wait.as_deref() {
                Some(&Wait { node, slot, .. }) => self.answer(evaluator, tasks, node, slot)?,
                None => {
                    self.enter(evaluator, instance, base)?;
                    self.gather::<false>(evaluator, task, instance.node, base);
                    (task.entry, base)
                }
            };
            evaluator.node = self.nodes.in_tree(instance.node);
            let stop = match evaluator.interpret(from, &[], &mut self.frames) {
                Ok(value) => return Ok(value),
                Err(stop) => stop,
            };
            let Op::Follow { to, slot, free, .. } = evaluator.bytecode.ops[stop.next - 1] else {
                return Err(evaluator.explain(stop, &mut self.frames).into());
            };
            let node = Reference::of(self.frames.at(stop.base)[to as usize]).node;
            let (free, calls) = (stop.base + u32::from(free), take(&mut evaluator.calls));
            let followed = self.top().wait.take().map(|wait| wait.followed).unwrap_or_default();
            let wait = Wait { stop, calls, to, node, slot: slot.map(usize::from), free, followed };
            self.top().wait = Some(wait.into());
        }
    }

    /// Makes `base` the start of an outermost frame.
    pub(super) fn enter(
        &mut self,
        evaluator: &Evaluator,
        instance: Instance,
        base: u32,
    ) -> Result<(), Hitch> {
        if self.frames.get(base).is_none() {
            let grown = self.frames.grow(base).map(|_| ());
            grown.map_err(|why| self.cycles(evaluator).at(instance, why))?;
        }
        self.frames.at(base)[..header::SIZE].fill(EMPTY);
        Ok(())
    }

    /// Gives the top job what it waits for, and says from where it goes on.
    fn answer(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
        node: NodeIndex,
        slot: Option<usize>,
    ) -> Result<(usize, u32), Hitch> {
        let (value, source) = match slot {
            None => (self.nodes.span(self.outline, &evaluator.tree, node, 0), None),
            Some(slot) => {
                let (cell, input) = (
                    self.nodes.first_cell(node) + slot,
                    Input::Attribute(Occurrence { place: 0, slot }),
                );
                self.require(evaluator, tasks, cell, (node, input))?;
                let source = self
                    .steps
                    .as_ref()
                    .and_then(|_| self.nodes.provider(self.outline, node, input));
                (self.values[cell], source)
            }
        };
        let wait = self.jobs.last_mut().and_then(|job| job.wait.as_mut()).expect("it waits");
        wait.followed.extend(source);
        self.frames.at(wait.stop.base)[wait.to as usize] = value;
        evaluator.calls = wait.calls;
        Ok((wait.stop.next, wait.stop.base))
    }

    /// Sees to it that a cell has a value for the top job. It is that of an input at a node.
    fn require(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
        cell: usize,
        (node, input): (NodeIndex, Input),
    ) -> Result<(), Hitch> {
        let state = match self.states[cell] {
            DONE => return Ok(()),
            FAILED => return Err(Hitch::NeedHasFailed),
            state => state,
        };
        let reader = self.top().instance;
        if state & PROVISIONAL == 0 {
            let needed =
                self.nodes.provider(self.outline, node, input).expect("it has an equation");
            let awaited = match state {
                NOT_RUN => self.blocked.get(&cell).map_or(NOT_RUN, |&other| self.states[other]),
                _ => state,
            };
            if state != NOT_RUN && tasks.at(self.nodes, needed).start.is_some() {
                self.start(evaluator, tasks, needed)?;
            } else if (FIRST_JOB..self.top().last_circular).contains(&awaited) {
                return self.defer(evaluator, tasks, awaited).and(Err(Hitch::Waits));
            } else if state == NOT_RUN {
                self.push(tasks, needed, cell);
                return Err(Hitch::Waits);
            } else {
                let cycle = self.jobs.iter().skip_while(|job| job.number < state);
                let cycle = Vec::from_iter(cycle.map(|job| job.instance));
                return Err(self.cycles(evaluator).unbroken(&cycle).into());
            }
        }
        let job = self.top();
        job.lowest = job.lowest.min(state & !PROVISIONAL);
        match self.nodes.statement(self.outline, reader).has_effect {
            true => Err(self.cycles(evaluator).with_effect(reader).into()),
            false => Ok(()),
        }
    }
}

impl Job {
    pub(super) fn free_register(&self) -> u32 {
        self.wait.as_ref().map_or(self.base, |wait| wait.free)
    }
}

impl From<Failure> for Hitch {
    fn from(failure: Failure) -> Hitch {
        Hitch::Fails(failure.into())
    }
}
