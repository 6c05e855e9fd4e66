//! The statements of an outline, in the form that the evaluation on demand runs fastest.

use super::nodes::{Instance, NodeIndex, Nodes};
use crate::grammar::translator::outline::{Event, Given, Input, Occurrence, Outline, Target};

/// A cell, as seen from a node: the place that has it, and its number there.
#[derive(Clone, Copy)]
pub struct Address {
    place: usize,
    offset: usize,
}

#[derive(Clone, Copy)]
pub enum Need {
    Cell(Address),
    /// Of the symbol at that place. Its `line` and its `text` follow from it.
    Span(usize),
    Reference(usize),
}

pub struct Task {
    pub entry: usize,
    pub home: Address,
    /// By the statement's input.
    pub needs: Vec<Need>,
    pub is_live: bool,
    /// Whether it can ask for more than its `needs`, through a reference.
    pub can_wait: bool,
    /// If it defines a circular attribute: the routine that gives its first value.
    pub start: Option<usize>,
}

pub struct Tasks {
    /// By production and statement.
    pub all: Vec<Vec<Task>>,
    /// By production: the events that have something to do.
    pub events: Vec<Vec<Event>>,
}

impl Address {
    #[inline(always)]
    pub fn cell(self, nodes: &Nodes, node: NodeIndex) -> usize {
        nodes.first_cell(nodes.child(node, self.place).unwrap_or(node)) + self.offset
    }
}

impl Tasks {
    /// Only a trace runs the statements that are not live.
    pub fn of(outline: &Outline, is_traced: bool) -> Tasks {
        let events = outline.actions.iter().zip(&outline.bnf.productions).map(|(actions, own)| {
            Vec::from_iter(actions.events.iter().copied().filter(|event| match *event {
                Event::Run(statement) => is_traced || actions.statements[statement].is_live,
                Event::Visit(place) => own.visits(place),
            }))
        });
        let all = (0..outline.actions.len()).map(|production| tasks(outline, production));
        Tasks { all: all.collect(), events: events.collect() }
    }

    #[inline(always)]
    pub fn at(&self, nodes: &Nodes, instance: Instance) -> &Task {
        &self.all[nodes.production(instance.node)][instance.statement as usize]
    }

    /// The one that gets its value.
    pub fn cell(&self, nodes: &Nodes, instance: Instance) -> usize {
        self.at(nodes, instance).home.cell(nodes, instance.node)
    }
}

fn tasks(outline: &Outline, production: usize) -> Vec<Task> {
    let statements = &outline.actions[production].statements;
    let attribute = |Occurrence { place, slot }| Address { place, offset: slot };
    let mut others = outline.attributes[outline.bnf.productions[production].head].len()..;
    let homes = Vec::from_iter(statements.iter().map(|statement| match statement.target {
        Target::Attribute(target) => attribute(target),
        _ => Address { place: 0, offset: others.next().unwrap_or_default() },
    }));
    let need = |&(input, _): &(Input, _)| match input {
        Input::Attribute(source) => Need::Cell(attribute(source)),
        Input::Let(statement) => Need::Cell(homes[statement]),
        Input::Given(place, Given::Node) => Need::Reference(place),
        Input::Given(place, _) => Need::Span(place),
    };
    let tasks = statements.iter().zip(&homes).map(|(statement, &home)| Task {
        entry: statement.entry as usize,
        home,
        needs: statement.inputs.iter().map(need).collect(),
        is_live: statement.is_live,
        can_wait: !statement.follows.is_empty(),
        start: match statement.target {
            Target::Attribute(target) => outline.attribute(production, target).start,
            _ => None,
        }
        .map(|function| outline.functions[function].entry as usize),
    });
    tasks.collect()
}
