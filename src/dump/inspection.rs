//! A traced evaluation as the dumps see it: one tree of nonterminals and tokens, and its steps.

use std::cell::RefCell;

use crate::draw::figure::Ink;
use crate::eval::Product;
use crate::eval::nodes::{Instance, NodeIndex, Nodes};
use crate::eval::readout::{Positions, Readout};
use crate::eval::trace::Trace;
use crate::grammar::translator::bnf::Symbol;
use crate::grammar::translator::outline::{Given, Input, Outline, Statement, Target};
use crate::text::{Diagnostic, Source, SourceMap, Span};

/// A node's place in preorder.
pub type NodeId = u32;
/// A step's place in the evaluation. Readers count from 1.
pub type StepId = u32;

pub struct Inspection<'a> {
    pub(super) source: &'a Source,
    pub(super) outline: &'a Outline,
    pub(super) grammar_files: &'a SourceMap,
    pub(super) positions: Positions,
    pub(super) nodes: Vec<Node>,
    pub(super) steps: Vec<Step<'a>>,
    /// By the trace's own index.
    pub(super) ids: Vec<NodeId>,
    /// The steps, sorted by their owner, and where each node's start.
    owned: (Vec<StepId>, Vec<u32>),
    pub(super) readout: RefCell<Readout<'a>>,
    /// `None` if the source has errors.
    pub(super) product: Option<Product>,
    /// The errors and the warnings.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub symbol: Symbol,
    /// The root's is itself.
    pub parent: NodeId,
    /// The first node after its subtree.
    pub after: NodeId,
    pub span: Span,
    /// `None` for a token.
    pub production: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Step<'a> {
    /// The node whose production has the statement.
    pub node: NodeId,
    /// The node that gets the value, which for an inherited attribute is a child of that.
    pub owner: NodeId,
    pub statement: &'a Statement,
    pub kind: Kind,
    /// Of the attribute, or the pattern of the `let`.
    pub name: &'a str,
    pub instance: Instance,
}

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Inherited,
    Let,
    Effect,
    Synthesized,
}

/// What a step uses.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Step(StepId),
    Given(NodeId, Given),
}

impl Kind {
    pub fn is_attribute(self) -> bool {
        matches!(self, Kind::Inherited | Kind::Synthesized)
    }

    pub fn ink(self) -> Ink {
        match self {
            Kind::Inherited => Ink::Inherited,
            Kind::Synthesized => Ink::Synthesized,
            Kind::Let | Kind::Effect => Ink::Local,
        }
    }
}

impl<'a> Inspection<'a> {
    pub fn new(
        trace: Trace<'a>,
        (source, grammar_files): (&'a Source, &'a SourceMap),
        product: Option<Product>,
        diagnostics: Vec<Diagnostic>,
    ) -> Self {
        let (nodes, ids) = nodes_of(&trace);
        let steps = steps_of(&trace, &ids);
        let (owned, outline) = (by_owner(&steps, nodes.len()), trace.outline);
        let readout = Readout::new(trace);
        let positions = readout.positions.clone();
        let readout = readout.into();
        Inspection {
            source,
            outline,
            grammar_files,
            positions,
            nodes,
            steps,
            ids,
            owned,
            readout,
            product,
            diagnostics,
        }
    }

    pub(super) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    pub(super) fn step(&self, step: StepId) -> &Step<'a> {
        &self.steps[step as usize]
    }

    pub(super) fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let within = move |child: NodeId| (child < self.node(node).after).then_some(child);
        std::iter::successors(within(node + 1), move |&child| within(self.node(child).after))
    }

    /// The node, its parent, and so on.
    pub(super) fn outwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| (node > 0).then(|| self.node(node).parent))
    }

    pub(super) fn symbol(&self, node: NodeId) -> &'a str {
        self.outline.bnf.name(self.node(node).symbol)
    }

    pub(super) fn is_token(&self, node: NodeId) -> bool {
        self.node(node).production.is_none()
    }

    /// The steps that give the node a value or that its production runs for their effect, in order.
    pub(super) fn owned(&self, node: NodeId) -> &[StepId] {
        let (steps, starts) = &self.owned;
        &steps[starts[node as usize] as usize..starts[node as usize + 1] as usize]
    }

    pub(super) fn production(&self, step: StepId) -> usize {
        self.node(self.step(step).node).production.unwrap_or_default() as usize
    }

    /// One for each input of its statement.
    pub(super) fn needs(&self, step: StepId) -> Vec<Need> {
        let (trace, step) = (&self.readout.borrow().trace, self.step(step));
        let need = |&(input, _): &(Input, Span)| match input {
            Input::Given(0, given) => Some(Need::Given(step.node, given)),
            Input::Given(place, given) => {
                Some(Need::Given(self.children(step.node).nth(place - 1)?, given))
            }
            _ => Some(Need::Step(trace.step_of(trace.nodes.provider(
                self.outline,
                step.instance.node,
                input,
            )?)? as StepId)),
        };
        step.statement.inputs.iter().filter_map(need).collect()
    }

    /// The step whose value an implied equation hands on as it is.
    pub(super) fn copied(&self, step: StepId) -> Option<StepId> {
        if !self.step(step).statement.is_implied {
            return None;
        }
        self.needs(step).into_iter().find_map(|need| match need {
            Need::Step(from) if self.have_one_value(from, step) => Some(from),
            _ => None,
        })
    }

    /// Whether one's value is the very value of the other, and not just equal to it.
    pub(super) fn have_one_value(&self, a: StepId, b: StepId) -> bool {
        self.readout.borrow().have_one_value(a as usize, b as usize)
    }
}

fn nodes_of(trace: &Trace) -> (Vec<Node>, Vec<NodeId>) {
    let (mut nodes, mut ids) = (Vec::<Node>::new(), vec![0; trace.nodes.count()]);
    // Each is a place in the production of a node of the trace.
    let mut waiting: Vec<(NodeIndex, usize)> = vec![(Nodes::ROOT, 0)];
    let productions = &trace.outline.bnf.productions;
    while let Some((above, place)) = waiting.pop() {
        let (id, own) = (nodes.len() as NodeId, trace.nodes.child(above, place));
        nodes.push(Node {
            symbol: productions[trace.nodes.production(above)].symbol(place),
            parent: ids[above as usize],
            after: id + 1,
            span: trace.span(above, place),
            production: own.map(|own| trace.nodes.production(own) as u32),
        });
        if let Some(own) = own {
            ids[own as usize] = id;
            waiting.extend(
                (1..=productions[trace.nodes.production(own)].body.len())
                    .rev()
                    .map(|place| (own, place)),
            );
        }
    }
    for id in (1..nodes.len()).rev() {
        let Node { parent, after, .. } = nodes[id];
        nodes[parent as usize].after = nodes[parent as usize].after.max(after);
    }
    (nodes, ids)
}

fn steps_of<'a>(trace: &Trace<'a>, ids: &[NodeId]) -> Vec<Step<'a>> {
    let step = |instance: Instance| {
        let statement = trace.nodes.statement(trace.outline, instance);
        let (place, kind, name): (_, _, &str) = match &statement.target {
            Target::Attribute(target) => {
                let attribute =
                    trace.outline.attribute(trace.nodes.production(instance.node), *target);
                (
                    target.place,
                    if attribute.is_inherited { Kind::Inherited } else { Kind::Synthesized },
                    &attribute.name,
                )
            }
            Target::Let(pattern, _) => (0, Kind::Let, pattern),
            Target::Nothing => (0, Kind::Effect, ""),
        };
        let owner = trace.nodes.child(instance.node, place).unwrap_or(instance.node);
        Step {
            node: ids[instance.node as usize],
            owner: ids[owner as usize],
            statement,
            kind,
            name,
            instance,
        }
    };
    trace.steps.iter().map(|run| step(run.instance)).collect()
}

fn by_owner(steps: &[Step], nodes: usize) -> (Vec<StepId>, Vec<u32>) {
    let mut starts = vec![0; nodes + 1];
    steps.iter().for_each(|step| starts[step.owner as usize] += 1);
    (1..=nodes).for_each(|node| starts[node] += starts[node - 1]);
    let mut sorted = vec![0; steps.len()];
    for (id, step) in steps.iter().enumerate().rev() {
        starts[step.owner as usize] -= 1;
        sorted[starts[step.owner as usize] as usize] = id as StepId;
    }
    (sorted, starts)
}
