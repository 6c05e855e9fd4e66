//! The parse tree, bare or annotated.

use serde::Serialize;

use super::inspection::{Inspection, Kind, Need, Node, NodeId, Role, StepId};
use super::selection::{Detail, Selection, Shown};
use super::{Answer, Filter, Format, json};
use crate::draw::figure::{Figure, Row};

#[derive(Serialize)]
struct JsonNode<'a> {
    id: NodeId,
    symbol: &'a str,
    /// The symbols below it that are folded into it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    folded: Vec<&'a str>,
    span: [u32; 2],
    line: u32,
    children: Vec<NodeId>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    omitted: bool,
    /// Whether it is the root of what its parent forwards to.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    forward: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    stands_for: Option<NodeId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    attributes: Option<Vec<JsonAttribute<'a>>>,
}

#[derive(Serialize)]
struct JsonAttribute<'a> {
    name: String,
    kind: Kind,
    value: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fields: Vec<(String, String)>,
    order: u32,
    needs: Vec<(NodeId, String)>,
    implied: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    refers_to: Vec<NodeId>,
}

impl Inspection<'_> {
    pub fn tree(&self, filter: &Filter, format: Format) -> Answer {
        let selection = Selection::new(self, filter, Detail::Nothing, format)?;
        format.write(|| selection.json(false), || selection.figure("The parse tree"))
    }

    pub fn attributes(&self, filter: &Filter, format: Format) -> Answer {
        let selection = Selection::new(self, filter, Detail::Attributes, format)?;
        format.write(|| selection.json(true), || selection.figure("The annotated parse tree"))
    }
}

impl Selection<'_, '_> {
    /// A step that is shown, with `joint` between its name and its value. A record has a line for
    /// each field, unless it is a copy of one that has.
    pub(super) fn row(&self, id: StepId, joint: &str) -> Row {
        let step = self.of.step(id);
        let record = self.record(id).filter(|_| !self.repeats(id));
        let (value, fields) = record.unwrap_or_else(|| (self.value(id).into(), Vec::new()));
        Row {
            is_implied: step.statement.is_implied,
            fields,
            hint: self.of.meaning(id),
            referents: self.referents(id),
            ..Row::new(step.kind.ink(), self.name(id) + joint, value)
        }
    }

    fn figure(&self, what: &str) -> Figure {
        let card = |shown: &Shown| {
            let mut card = self.card(shown);
            card.rows = shown.steps.iter().map(|&step| self.row(step, " = ")).collect();
            card
        };
        Figure {
            title: self.of.title(what),
            trees: self.trees.iter().map(|tree| tree.map(card)).collect(),
        }
    }

    fn json(&self, has_attributes: bool) -> String {
        let of = self.of;
        let attribute = |&step: &StepId| JsonAttribute {
            name: self.name(step),
            kind: of.step(step).kind,
            value: self.value(step),
            fields: self.record(step).map(|(_, fields)| fields).unwrap_or_default(),
            order: step + 1,
            needs: (self.needs(step).into_iter())
                .map(|need| match need {
                    Need::Step(used) => (self.home(used), self.name(used)),
                    Need::Given(token, given) => (token, given.name().into()),
                })
                .collect(),
            implied: of.step(step).statement.is_implied,
            refers_to: of.referents(step),
        };
        let nodes = self.shown().map(|&Shown { node, last, is_stub, ref steps }| {
            let Node { span, role, .. } = *of.node(node);
            JsonNode {
                id: node,
                symbol: of.symbol(node),
                folded: (node + 1..=last).map(|inner| of.symbol(inner)).collect(),
                span: [span.start, span.end],
                line: of.source.line_of(span.start),
                children: of.children(last).filter(|_| !is_stub).collect(),
                omitted: is_stub,
                forward: role == Role::Forward,
                stands_for: if let Role::StandsFor(first) = role { Some(first) } else { None },
                text: of.is_token(node).then(|| of.text(node)),
                attributes: has_attributes.then(|| steps.iter().map(attribute).collect()),
            }
        });
        let roots: Vec<NodeId> = self.trees.iter().map(|tree| tree.nodes[0].1.node).collect();
        json::document(
            &[("root", json::text(&roots[0])), ("roots", json::text(&roots))],
            "nodes",
            nodes,
        )
    }
}
