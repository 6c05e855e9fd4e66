//! Evaluates any grammar, one statement at a time.
//!
//! It walks the tree in the order of the translation scheme. Before a statement runs, whatever it
//! needs and has not run yet runs first, wherever in the tree that is. In an L-attributed grammar
//! nothing is ever missing, so the order is that of the one-pass evaluation.
//!
//! A statement that follows a reference waits in the middle, with its registers in place.
//!
//! Cycles are found as Tarjan finds strongly connected components. One that comes back to a circular
//! attribute takes the value that this had last, and all that uses that is provisional. One that comes
//! back to another attribute is cut at its last circular one, which gives its old value and runs later.
//! The lowest job of a component runs all of it again, until no circular value changes.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::{Cycles, MAX_ROUNDS};
use super::frames::Frames;
use super::interpreter::{Stop, value_span};
use super::nodes::{Instance, NodeIndex, Nodes, Reference};
use super::tasks::{Need, Task, Tasks};
use super::{Evaluator, Failure};
use crate::grammar::translator::outline::{Event, Input, Occurrence, Outline, Target};
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Op, Operand, Register, header};

/// Of a cell. Any other is the number of a job that is on the stack, or that with `PROVISIONAL`.
type State = u32;

const NOT_RUN: State = 0;
const DONE: State = 1;
/// It failed, or something that it needs did.
const FAILED: State = 2;
const FIRST_JOB: State = 3;
/// It has a value for this round of a cycle, which goes through the job with that number.
const PROVISIONAL: State = 1 << 31;

/// One statement that was run, with how much the evaluation had made once it was over.
pub struct Step {
    pub instance: Instance,
    /// The statement to show. For an item of a list, it can be one that holds for all the items.
    pub origin: Instance,
    /// Its value, or why it failed.
    pub outcome: Result<Value, Box<str>>,
    /// What it has read through references.
    pub followed: Box<[Instance]>,
    pub drafts: u32,
    pub scopes: u32,
    pub declarations: u32,
}

/// A statement that has been asked for and has no value yet.
struct Job {
    instance: Instance,
    cell: u32,
    /// It rises along the stack.
    number: State,
    /// The lowest job on the stack that it is known to need.
    lowest: State,
    /// The highest circular job from this one down.
    last_circular: State,
    /// How many of its needs are there.
    ready: u32,
    /// Where its registers start.
    base: u32,
    /// How many provisional cells are older than it.
    older: u32,
    rounds: u32,
    /// Whether a circular value has changed in this round.
    has_changed: bool,
    /// Circular attributes that it needs and that need it. They run once it has its value.
    deferred: Vec<Instance>,
    wait: Option<Box<Wait>>,
}

/// A routine that has stopped at a `Follow`.
struct Wait {
    stop: Stop,
    calls: usize,
    to: Register,
    /// The node and the slot that it asks for.
    node: NodeIndex,
    slot: Option<usize>,
    /// Where the registers of other jobs can start.
    free: u32,
    followed: Vec<Instance>,
}

/// Why a job cannot go on.
enum Hitch {
    /// Another has been put on the stack.
    Waits,
    Fails(Box<Failure>),
    NeedHasFailed,
}

pub(super) struct Demand<'a> {
    outline: &'a Outline,
    nodes: &'a Nodes,
    frames: Frames,
    states: Vec<State>,
    values: Vec<Value>,
    /// Each is needed by the one below it.
    jobs: Vec<Job>,
    next_number: State,
    provisional: Vec<u32>,
    /// The circular cells that hold their start, or the value of an earlier round.
    started: FxHashSet<usize>,
    /// Cells that were given up, each with the one on the stack that it needs.
    blocked: FxHashMap<usize, usize>,
    last_changed: Option<Instance>,
    /// Kept for a trace, which also runs the statements that are not live, and goes on after a failure.
    pub steps: Option<Vec<Step>>,
    /// Those of the provisional cells, so that each round replaces the one before.
    provisional_steps: Vec<(usize, Step)>,
    failure: Option<Failure>,
}

impl<'a> Demand<'a> {
    pub fn new(outline: &'a Outline, nodes: &'a Nodes, is_traced: bool) -> Self {
        Demand {
            outline,
            nodes,
            frames: Frames::default(),
            states: vec![NOT_RUN; nodes.cell_count()],
            values: vec![EMPTY; nodes.cell_count()],
            jobs: Vec::new(),
            next_number: FIRST_JOB,
            provisional: Vec::new(),
            started: FxHashSet::default(),
            blocked: FxHashMap::default(),
            last_changed: None,
            steps: is_traced.then(Vec::new),
            provisional_steps: Vec::new(),
            failure: None,
        }
    }

    /// Gives the value of the output attribute.
    pub fn run(&mut self, evaluator: &mut Evaluator) -> Result<Value, Failure> {
        self.frames = take(&mut evaluator.frames);
        self.walk(evaluator, &Tasks::of(self.outline, self.steps.is_some()));
        evaluator.frames = take(&mut self.frames);
        evaluator.node = self.nodes.in_tree(Nodes::ROOT);
        let output = self.outline.output.map(|slot| self.nodes.first_cell(Nodes::ROOT) + slot);
        self.failure.take().map_or(Ok(output.map_or(EMPTY, |cell| self.values[cell])), Err)
    }

    fn walk(&mut self, evaluator: &mut Evaluator, tasks: &Tasks) {
        let (nodes, mut postponed, mut path) = (self.nodes, Vec::new(), Vec::new());
        let entered = |node| {
            let production = nodes.production(node);
            (node, &tasks.all[production][..], tasks.events[production].iter())
        };
        let (mut node, mut own, mut events) = entered(Nodes::ROOT);
        loop {
            match events.next() {
                Some(&Event::Visit(place)) => {
                    let child = nodes.child(node, place).unwrap_or(node);
                    path.push((node, own, events));
                    (node, own, events) = entered(child);
                }
                Some(&Event::Run(statement)) => {
                    let (task, statement) = (&own[statement], statement as u32);
                    let instance = Instance { node, statement };
                    match self.run_at_once(evaluator, task, instance) {
                        true => {}
                        false if task.is_live => self.force(evaluator, tasks, instance),
                        // Running its needs now would change the order of their effects.
                        false => postponed.push(instance),
                    }
                    if self.is_over() {
                        return;
                    }
                }
                None => match path.pop() {
                    Some(parent) => (node, own, events) = parent,
                    None => break,
                },
            }
        }
        postponed.into_iter().for_each(|instance| self.force(evaluator, tasks, instance));
    }

    #[inline(always)]
    fn is_over(&self) -> bool {
        self.failure.is_some() && self.steps.is_none()
    }

    /// The usual case, which needs no job. Gives false if something is missing.
    #[inline(always)]
    fn run_at_once(&mut self, evaluator: &mut Evaluator, task: &Task, instance: Instance) -> bool {
        let cell = task.home.cell(self.nodes, instance.node);
        if self.states[cell] != NOT_RUN {
            return true;
        } else if task.can_wait || !self.gather::<true>(evaluator, task, instance.node, 0) {
            return false;
        }
        let outcome = match evaluator.bytecode.ops[task.entry] {
            Op::Return { from: Operand { register, offset } } => {
                let value = self.frames.at(0)[register as usize];
                Ok(if offset == Operand::ITSELF {
                    value
                } else {
                    evaluator.heap.field(value, offset.into())
                })
            }
            _ => {
                evaluator.node = self.nodes.in_tree(instance.node);
                evaluator.interpret((task.entry, 0), &[], &mut self.frames)
            }
        };
        match outcome {
            Ok(value) => {
                (self.states[cell], self.values[cell]) = (DONE, value);
                if let Some(steps) = &mut self.steps {
                    steps.push(Step::new(evaluator, instance, Ok(value), Vec::new()));
                }
            }
            Err(stop) => {
                let failure = evaluator.explain(stop, &mut self.frames);
                self.states[cell] = FAILED;
                self.fail(evaluator, instance, failure);
            }
        }
        true
    }

    /// Puts the inputs in their registers. With `IS_UNSURE`, it gives up at one that is not done.
    #[inline(always)]
    fn gather<const IS_UNSURE: bool>(
        &mut self,
        evaluator: &Evaluator,
        task: &Task,
        node: NodeIndex,
        base: u32,
    ) -> bool {
        let (nodes, frame) = (self.nodes, self.frames.at(base));
        for (register, need) in frame[header::SIZE..].iter_mut().zip(&task.needs) {
            *register = match *need {
                Need::Cell(address) => {
                    let cell = address.cell(nodes, node);
                    if IS_UNSURE && self.states[cell] != DONE {
                        return false;
                    }
                    self.values[cell]
                }
                Need::Span(place) => nodes.span(self.outline, &evaluator.tree, node, place),
                Need::Reference(place) => {
                    let start =
                        value_span(nodes.span(self.outline, &evaluator.tree, node, place)).start;
                    Reference { node: nodes.child(node, place).unwrap_or(node), start }.value()
                }
            };
        }
        true
    }

    #[cold]
    fn fail(&mut self, evaluator: &Evaluator, instance: Instance, mut failure: Failure) {
        if let Some(steps) = &mut self.steps {
            steps.push(Step::new(
                evaluator,
                instance,
                Err(failure.why.as_str().into()),
                Vec::new(),
            ));
        }
        if self.failure.is_none() && self.nodes.statement(self.outline, instance).is_live {
            let job = self.jobs.iter().rfind(|job| job.rounds > 0);
            if let Some((job, changed)) = job.zip(self.last_changed) {
                failure.why += &self.cycles(evaluator).in_round(changed, job.rounds + 1);
            }
            self.failure = Some(failure);
        }
    }

    fn cycles<'e>(&'e self, evaluator: &'e Evaluator) -> Cycles<'e> {
        Cycles {
            outline: self.outline,
            nodes: self.nodes,
            tree: &evaluator.tree,
            source: evaluator.source,
        }
    }

    #[inline(never)]
    fn force(&mut self, evaluator: &mut Evaluator, tasks: &Tasks, wanted: Instance) {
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

    fn top(&mut self) -> &mut Job {
        self.jobs.last_mut().expect("a job is running")
    }

    fn push(&mut self, tasks: &Tasks, instance: Instance, cell: usize) {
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

    fn pop(&mut self) {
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
    fn enter(&mut self, evaluator: &Evaluator, instance: Instance, base: u32) -> Result<(), Hitch> {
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

    /// Gives a circular attribute its first value, unless it has had one.
    fn start(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
        own: Instance,
    ) -> Result<(), Hitch> {
        let (cell, base) = (tasks.cell(self.nodes, own), self.top().free_register());
        if let Some(start) = tasks.at(self.nodes, own).start.filter(|_| self.started.insert(cell)) {
            self.enter(evaluator, own, base)?;
            evaluator.node = self.nodes.in_tree(own.node);
            let first = evaluator.interpret((start, base), &[], &mut self.frames);
            self.values[cell] = first.map_err(|stop| evaluator.explain(stop, &mut self.frames))?;
        }
        Ok(())
    }

    /// Gives up the jobs from the last circular one on, until the job with that number has its value.
    fn defer(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
        awaited: State,
    ) -> Result<(), Hitch> {
        let [waiter, first] = [awaited, self.top().last_circular]
            .map(|number| self.jobs.partition_point(|job| job.number < number));
        let Job { instance, cell, .. } = self.jobs[first];
        self.start(evaluator, tasks, instance)?;
        evaluator
            .spend(self.jobs.len() - first)
            .map_err(|why| self.cycles(evaluator).at(instance, why))?;
        while self.jobs.len() > first {
            let job = self.top();
            job.lowest = job.lowest.min(awaited);
            let (own, deferred) = (job.cell as usize, take(&mut job.deferred));
            self.jobs[waiter].deferred.extend(deferred);
            self.states[own] = NOT_RUN;
            self.blocked.insert(own, self.jobs[waiter].cell as usize);
            self.pop();
        }
        self.blocked.remove(&(cell as usize));
        self.states[cell as usize] = PROVISIONAL | awaited;
        self.provisional.push(cell);
        self.jobs[waiter].deferred.push(instance);
        Ok(())
    }

    /// Takes the value of the top job.
    fn settle(
        &mut self,
        evaluator: &mut Evaluator,
        task: &Task,
        value: Value,
    ) -> Result<(), Hitch> {
        let Job { instance, cell, number, lowest, .. } = *self.top();
        let (cell, wait) = (cell as usize, self.top().wait.take());
        let followed = wait.map(|wait| wait.followed).unwrap_or_default();
        let step = self.steps.as_ref().map(|_| Step::new(evaluator, instance, Ok(value), followed));
        let old = std::mem::replace(&mut self.values[cell], value);
        if lowest > number {
            self.states[cell] = DONE;
            self.steps.iter_mut().zip(step).for_each(|(steps, step)| steps.push(step));
            self.jobs.pop();
            return Ok(());
        }
        if let (Some(_), &Target::Attribute(target)) =
            (task.start, &self.nodes.statement(self.outline, instance).target)
            && !self.started.insert(cell)
        {
            let ty = &self.outline.attribute(self.nodes.production(instance.node), target).ty;
            let is_same = evaluator.equal(old, value, ty);
            if !is_same.map_err(|why| self.cycles(evaluator).at(instance, why))? {
                (self.top().has_changed, self.last_changed) = (true, Some(instance));
            }
        }
        self.provisional_steps.extend(step.map(|step| (self.provisional.len(), step)));
        self.provisional.push(cell as u32);
        self.states[cell] = PROVISIONAL | lowest;
        Ok(())
    }

    /// For a top job that has a provisional value. It is done after this, or has more to run.
    fn end_round(&mut self, evaluator: &mut Evaluator, tasks: &Tasks) -> Result<(), Hitch> {
        let Job { instance, cell, number, lowest, has_changed, rounds, older, .. } = *self.top();
        if let Some(deferred) = self.top().deferred.pop() {
            self.push(tasks, deferred, tasks.cell(self.nodes, deferred));
            self.top().lowest = lowest;
            return Ok(());
        } else if lowest < number {
            self.pop();
            return Ok(());
        }
        let members = &self.provisional[older as usize..];
        if members.iter().any(|&cell| self.states[cell as usize] == FAILED) {
            return Err(Hitch::NeedHasFailed);
        } else if !has_changed {
            self.close_component(DONE);
            self.pop();
            return Ok(());
        } else if rounds as usize + 1 >= MAX_ROUNDS + members.len()
            || evaluator.spend(members.len()).is_err()
        {
            let rounds = take(&mut self.top().rounds) + 1;
            return Err(self
                .cycles(evaluator)
                .endless(self.last_changed.unwrap_or(instance), rounds)
                .into());
        }
        self.close_component(NOT_RUN);
        let job = self.top();
        (job.ready, job.lowest, job.has_changed, job.rounds) = (0, State::MAX, false, rounds + 1);
        (self.states[cell as usize], self.next_number) = (number, number + 1);
        self.blocked = FxHashMap::default();
        Ok(())
    }

    /// Gives that state to the cells that are provisional because of the top job.
    fn close_component(&mut self, state: State) {
        let older = self.top().older as usize;
        self.provisional.drain(older..).for_each(|cell| self.states[cell as usize] = state);
        let first = self.provisional_steps.partition_point(|&(index, _)| index < older);
        let closed = self.provisional_steps.drain(first..).map(|(_, step)| step);
        if let (Some(steps), DONE) = (&mut self.steps, state) {
            steps.extend(closed);
        }
    }
}

impl Job {
    fn free_register(&self) -> u32 {
        self.wait.as_ref().map_or(self.base, |wait| wait.free)
    }
}

impl From<Failure> for Hitch {
    fn from(failure: Failure) -> Hitch {
        Hitch::Fails(failure.into())
    }
}

impl Step {
    fn new(
        Evaluator { drafts, scopes, .. }: &Evaluator,
        instance: Instance,
        outcome: Result<Value, Box<str>>,
        followed: Vec<Instance>,
    ) -> Step {
        let [drafts, scopes, declarations] =
            [drafts.len(), scopes.count(), scopes.declarations().len()].map(|n| n as u32);
        let followed = followed.into();
        Step { instance, origin: instance, outcome, followed, drafts, scopes, declarations }
    }
}
