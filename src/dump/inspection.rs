//! A traced evaluation as the dumps see it: one tree of nonterminals and tokens, and its steps.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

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
    /// By the trace's own index. A list has that of the node whose production has it.
    pub(super) ids: Vec<NodeId>,
    /// By the trace's number of a place in a body.
    ids_of_places: Vec<NodeId>,
    /// Of the tokens that forwards have made.
    pub(super) made_texts: FxHashMap<NodeId, &'a str>,
    /// The steps, sorted by their owner, and where each node's start.
    owned: (Vec<StepId>, Vec<u32>),
    pub(super) readout: RefCell<Readout<'a>>,
    /// The comments of the attributes, by where those are declared.
    pub(super) meanings: RefCell<FxHashMap<Option<Span>, String>>,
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
    /// `None` for a token, and for what only stands for another node.
    pub production: Option<u32>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The parser has found it.
    Written,
    /// The root of what its parent forwards to.
    Forward,
    InForward,
    /// A leaf of a forward, where that earlier node hangs.
    StandsFor(NodeId),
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
    pub production: u32,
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
        let mut made_texts = FxHashMap::default();
        let (nodes, ids, ids_of_places) = nodes_of(&trace, &mut made_texts);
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
            ids_of_places,
            made_texts,
            owned,
            readout,
            meanings: RefCell::default(),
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

    pub(super) fn is_written(&self, node: NodeId) -> bool {
        self.node(node).role == Role::Written
    }

    pub(super) fn text(&self, node: NodeId) -> &'a str {
        self.made_texts.get(&node).copied().unwrap_or(self.source.slice(self.node(node).span))
    }

    /// The other nodes that a step's value refers to. An implied equation only hands references on.
    pub(super) fn referents(&self, step: StepId) -> Vec<NodeId> {
        let Step { statement, owner, .. } = *self.step(step);
        let nodes = if statement.is_implied {
            Vec::new()
        } else {
            self.readout.borrow().referents(step as usize)
        };
        nodes
            .into_iter()
            .map(|node| self.ids[node as usize])
            .filter(|&node| node != owner)
            .collect()
    }

    /// The steps that give the node a value or that its production runs for their effect, in order.
    pub(super) fn owned(&self, node: NodeId) -> &[StepId] {
        let (steps, starts) = &self.owned;
        &steps[starts[node as usize] as usize..starts[node as usize + 1] as usize]
    }

    /// The one that has its statement.
    pub(super) fn production(&self, step: StepId) -> usize {
        self.step(step).production as usize
    }

    pub(super) fn needs(&self, step: StepId) -> Vec<Need> {
        self.needs_by_input(step).into_iter().map(|(_, need)| need).collect()
    }

    /// Each with the index of the statement's input that it is for. That of a list has one for each item.
    /// What it reads through references has the index after the last.
    pub(super) fn needs_by_input(&self, step: StepId) -> Vec<(usize, Need)> {
        let (trace, own) = (&self.readout.borrow().trace, self.step(step).instance);
        let inputs = |of: Instance| {
            trace.nodes.statement(self.outline, of).inputs.iter().map(move |it| (of.node, it.0))
        };
        let (mut waiting, mut needs) = (Vec::from_iter(inputs(own).enumerate().rev()), Vec::new());
        while let Some((index, (node, input))) = waiting.pop() {
            let provider = trace.nodes.provider(self.outline, node, input);
            let need = match (input, provider.and_then(|it| trace.step_of(it))) {
                (Input::Given(0, given), _) => Need::Given(self.ids[node as usize], given),
                (Input::Given(place, given), _) => Need::Given(
                    self.ids_of_places[trace.nodes.first_place(node) + place - 1],
                    given,
                ),
                (_, Some(step)) => Need::Step(step as StepId),
                (_, None) => {
                    let of_list = provider.filter(|&it| trace.hidden().is_for_list(it));
                    waiting.extend(
                        of_list.into_iter().flat_map(inputs).rev().map(|inner| (index, inner)),
                    );
                    continue;
                }
            };
            needs.push((index, need));
        }
        let (index, mut seen) = (self.step(step).statement.inputs.len(), FxHashSet::default());
        let followed =
            trace.steps[step as usize].followed.iter().filter_map(|&it| trace.step_of(it));
        needs.extend(
            followed.filter(|&it| seen.insert(it)).map(|it| (index, Need::Step(it as StepId))),
        );
        needs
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

/// A node is shown where it first comes, which for a child that hangs in a forward is where it was written.
fn nodes_of<'a>(
    trace: &Trace<'a>,
    made_texts: &mut FxHashMap<NodeId, &'a str>,
) -> (Vec<Node>, Vec<NodeId>, Vec<NodeId>) {
    const UNSEEN: NodeId = NodeId::MAX;
    let (mut nodes, mut ids) = (Vec::<Node>::new(), vec![UNSEEN; trace.nodes.count()]);
    let mut ids_of_places = vec![0; trace.nodes.place_count()];
    // Each is a place in the production of a node of the trace, and the node that is shown above it.
    let mut waiting: Vec<(NodeIndex, usize, NodeId)> = vec![(Nodes::ROOT, 0, 0)];
    let production = |node| &trace.outline.bnf.productions[trace.nodes.production(node)];
    while let Some((above, place, parent)) = waiting.pop() {
        let (mut id, child) = (nodes.len() as NodeId, trace.nodes.child(above, place));
        let own = child.filter(|&child| ids[child as usize] == UNSEEN);
        if own.is_some_and(|own| trace.hidden().is_list(own)) {
            id = parent;
        } else {
            let role = match child.filter(|_| own.is_none()) {
                Some(first) => Role::StandsFor(ids[first as usize]),
                None if place > production(above).body.len() => Role::Forward,
                None if place > 0 && nodes[parent as usize].role != Role::Written => {
                    Role::InForward
                }
                None => Role::Written,
            };
            made_texts.extend(trace.made_text(above, place).map(|text| (id, text)));
            nodes.push(Node {
                symbol: production(above).symbol(place),
                parent,
                after: id + 1,
                span: trace.span(above, place),
                production: own.map(|own| trace.nodes.production(own) as u32),
                role,
            });
        }
        if place > 0 {
            ids_of_places[trace.nodes.first_place(above) + place - 1] = id;
        }
        if let Some(own) = own {
            ids[own as usize] = id;
            waiting.extend((1..=production(own).last_place()).rev().map(|place| (own, place, id)));
        }
    }
    for id in (1..nodes.len()).rev() {
        let Node { parent, after, .. } = nodes[id];
        nodes[parent as usize].after = nodes[parent as usize].after.max(after);
    }
    (nodes, ids, ids_of_places)
}

fn steps_of<'a>(trace: &Trace<'a>, ids: &[NodeId]) -> Vec<Step<'a>> {
    let step = |instance: Instance, origin: Instance| {
        let (place, kind, name): (_, _, &str) =
            match &trace.nodes.statement(trace.outline, instance).target {
                Target::Attribute(_) if trace.hidden().is_for_list(instance) => {
                    (0, Kind::Effect, "")
                }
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
            statement: trace.nodes.statement(trace.outline, origin),
            kind,
            name,
            instance: origin,
            production: trace.nodes.production(origin.node) as u32,
        }
    };
    trace.steps.iter().map(|run| step(run.instance, run.origin)).collect()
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
