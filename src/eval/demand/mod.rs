//! Evaluates any grammar, one statement at a time.
//!
//! It walks the tree in the order of the translation scheme. Before a statement runs, whatever it
//! needs and has not run yet runs first, wherever in the tree that is. In an L-attributed grammar
//! nothing is ever missing, so the order is that of the one-pass evaluation.

mod jobs;
mod rounds;

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::Cycles;
use super::frames::Frames;
use super::interpreter::value_span;
use super::nodes::{Instance, NodeIndex, Nodes, Reference};
use super::tasks::{Need, Task, Tasks};
use super::{Evaluator, Failure};
use crate::grammar::translator::outline::{Event, Outline};
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Op, Operand, header};
use jobs::Job;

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
