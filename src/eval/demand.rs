//! Evaluates any grammar that is not circular, one statement at a time.
//!
//! It walks the tree in the order of the translation scheme. Before a statement runs, whatever it
//! needs and has not run yet runs first, wherever in the tree that is. In an L-attributed grammar
//! nothing is ever missing, so the order is that of the one-pass evaluation.

use super::nodes::{Instance, Nodes};
use super::{Evaluator, Failure};
use crate::grammar::translator::outline::{Event, Input, Occurrence, Outline};
use crate::grammar::translator::value::{EMPTY, Value};

#[derive(Clone, Copy, PartialEq)]
enum State {
    NotRun,
    Done,
    /// It failed, or something that it needs did.
    Failed,
}

/// One statement that was run, with how much the evaluation had made once it was over.
pub struct Step {
    pub instance: Instance,
    /// The statement to show. For an item of a list, it can be one that holds for all the items.
    pub origin: Instance,
    /// Its value, or why it failed.
    pub outcome: Result<Value, Box<str>>,
    pub drafts: u32,
    pub scopes: u32,
    pub declarations: u32,
}

pub(super) struct Demand<'a> {
    outline: &'a Outline,
    pub nodes: Nodes,
    states: Vec<State>,
    values: Vec<Value>,
    /// Of the statement that is about to run.
    inputs: Vec<Value>,
    /// Instances, each needed by the one below it.
    waiting: Vec<Instance>,
    /// Kept for a trace, which also runs the statements that are not live, and goes on after a failure.
    pub steps: Option<Vec<Step>>,
    failure: Option<Failure>,
}

impl<'a> Demand<'a> {
    pub fn new(outline: &'a Outline, nodes: Nodes, is_traced: bool) -> Self {
        Demand {
            outline,
            states: vec![State::NotRun; nodes.instance_count()],
            values: vec![EMPTY; nodes.instance_count()],
            nodes,
            inputs: Vec::new(),
            waiting: Vec::new(),
            steps: is_traced.then(Vec::new),
            failure: None,
        }
    }

    /// Gives the value of the output attribute.
    pub fn run(&mut self, evaluator: &mut Evaluator) -> Result<Value, Failure> {
        let (outline, is_traced) = (self.outline, self.steps.is_some());
        let mut postponed = Vec::new();
        let mut path = vec![(Nodes::ROOT, 0)];
        while let Some((node, next)) = path.pop().filter(|_| is_traced || self.failure.is_none()) {
            let actions = &outline.actions[self.nodes.production(node)];
            let Some(&event) = actions.events.get(next) else { continue };
            path.push((node, next + 1));
            match event {
                Event::Visit(place) => path.extend(self.nodes.child(node, place).map(|at| (at, 0))),
                Event::Run(statement) => {
                    let instance = Instance { node, statement: statement as u32 };
                    let is_live = actions.statements[statement].is_live;
                    if is_live || is_traced && self.missing(instance).is_none() {
                        self.force(evaluator, instance);
                    } else if is_traced {
                        // Running its needs now would change the order of their effects.
                        postponed.push(instance);
                    }
                }
            }
        }
        postponed.into_iter().for_each(|instance| self.force(evaluator, instance));
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        evaluator.node = self.nodes.in_tree(Nodes::ROOT);
        let output = outline.output.map(|slot| Input::Attribute(Occurrence { place: 0, slot }));
        let output = output.and_then(|input| self.nodes.provider(outline, Nodes::ROOT, input));
        Ok(output.map_or(EMPTY, |instance| self.values[self.nodes.index(instance)]))
    }

    fn force(&mut self, evaluator: &mut Evaluator, wanted: Instance) {
        self.waiting.push(wanted);
        while let Some(&instance) = self.waiting.last() {
            if self.states[self.nodes.index(instance)] != State::NotRun {
                self.waiting.pop();
            } else if let Some(needed) = self.missing(instance) {
                self.waiting.push(needed);
            } else {
                self.compute(evaluator, instance);
            }
        }
    }

    /// The first thing that it needs and that has not run.
    fn missing(&self, instance: Instance) -> Option<Instance> {
        let inputs = self.nodes.statement(self.outline, instance).inputs.iter();
        inputs
            .filter_map(|&(input, _)| self.nodes.provider(self.outline, instance.node, input))
            .find(|&needed| self.states[self.nodes.index(needed)] == State::NotRun)
    }

    fn compute(&mut self, evaluator: &mut Evaluator, instance: Instance) {
        let statement = self.nodes.statement(self.outline, instance);
        let own = self.nodes.index(instance);
        self.states[own] = State::Failed;
        self.inputs.resize(statement.inputs.len(), EMPTY);
        for (register, &(input, _)) in self.inputs.iter_mut().zip(&statement.inputs) {
            if let Some(needed) = self.nodes.provider(self.outline, instance.node, input) {
                let needed = self.nodes.index(needed);
                if self.states[needed] == State::Failed {
                    return;
                }
                *register = self.values[needed];
            }
        }
        evaluator.node = self.nodes.in_tree(instance.node);
        let outcome = match evaluator.execute(statement.entry, &self.inputs, &[]) {
            Ok(value) => {
                (self.states[own], self.values[own]) = (State::Done, value);
                Ok(value)
            }
            Err(failure) => {
                let why = failure.why.as_str().into();
                if statement.is_live {
                    self.failure.get_or_insert(failure);
                }
                Err(why)
            }
        };
        if let Some(steps) = &mut self.steps {
            let Evaluator { drafts, scopes, .. } = evaluator;
            let [drafts, scopes, declarations] =
                [drafts.len(), scopes.count(), scopes.declarations().len()].map(|n| n as u32);
            steps.push(Step { instance, origin: instance, outcome, drafts, scopes, declarations });
        }
    }
}
