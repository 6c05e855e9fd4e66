//! The graph of what each step uses, numbered in the order of evaluation.

use std::fmt::Write;

use serde::Serialize;

use super::inspection::{Inspection, Kind, Need, NodeId, StepId};
use super::selection::{Detail, Selection, Shown};
use super::{Answer, Filter, Format, json};
use crate::draw::figure::graph::{Graph, Origin, Site};
use crate::draw::figure::visible;
use crate::grammar::translator::outline::Given;

#[derive(Serialize)]
struct JsonInstance<'a> {
    order: u32,
    node: NodeId,
    symbol: &'a str,
    span: [u32; 2],
    name: String,
    kind: Kind,
    value: &'a str,
    implied: bool,
    /// By their order.
    needs: Vec<u32>,
    tokens: Vec<(NodeId, &'static str)>,
}

impl Inspection<'_> {
    pub fn dependencies(&self, filter: &Filter, format: Format) -> Answer {
        let selection = Selection::new(self, filter, Detail::Statements, format)?;
        let mut steps: Vec<StepId> =
            selection.shown().flat_map(|shown| &shown.steps).copied().collect();
        steps.sort_unstable();
        Ok(match format {
            Format::Text | Format::Markdown => selection.list(&steps),
            Format::Json => {
                json::document(&[], "instances", steps.iter().map(|&step| selection.instance(step)))
            }
            Format::Dot => selection.graph(&steps).dot(),
            Format::Svg | Format::Latex => {
                selection.graph(&steps).picture(format.medium()).file()?
            }
        })
    }
}

impl Selection<'_, '_> {
    fn list(&self, steps: &[StepId]) -> String {
        let (of, mut out) = (self.of, String::new());
        let width = steps.last().map_or(0, |last| (last + 1).to_string().len());
        for &id in steps {
            let step = of.step(id);
            let place = of.positions.show(of.node(step.owner).span.start);
            let (symbol, value) = (of.symbol(step.owner), self.value(id));
            _ = write!(out, "{:>width$}  {place:<7} ", id + 1);
            _ = match step.kind.is_attribute() {
                true => write!(out, "{}{symbol}.{}", step.kind.ink().mark(), step.name),
                false => write!(out, "  {symbol}: {}", self.name(id)),
            };
            out.extend([if value.is_empty() { "" } else { " = " }, value]);
            out.push_str(if step.statement.is_implied { "  (implied)" } else { "" });
            for (index, need) in self.needs(id).into_iter().enumerate() {
                out.push_str(if index == 0 { "  ← " } else { ", " });
                _ = match need {
                    Need::Step(used) => write!(out, "{}", used + 1),
                    Need::Given(token, given) => {
                        write!(out, "{}.{}", visible(of.symbol(token)), given.name())
                    }
                };
            }
            out.push('\n');
        }
        out
    }

    fn instance(&self, id: StepId) -> JsonInstance<'_> {
        let (step, mut needs, mut tokens) = (self.of.step(id), Vec::new(), Vec::new());
        for need in self.needs(id) {
            match need {
                Need::Step(used) => needs.push(used + 1),
                Need::Given(token, given) => tokens.push((token, given.name())),
            }
        }
        let span = self.of.node(step.owner).span;
        JsonInstance {
            order: id + 1,
            node: step.owner,
            symbol: self.of.symbol(step.owner),
            span: [span.start, span.end],
            name: if step.kind == Kind::Effect { self.name(id) } else { step.name.into() },
            kind: step.kind,
            value: self.value(id),
            implied: step.statement.is_implied,
            needs,
            tokens,
        }
    }

    fn graph(&self, steps: &[StepId]) -> Graph {
        let site = |shown: &Shown| Site {
            id: shown.node,
            symbol: self.card(shown),
            vertices: shown.steps.iter().map(|&step| (step + 1, self.row(step, ""))).collect(),
        };
        let mut arrows = Vec::new();
        for &step in steps {
            let origins = self.needs(step).into_iter().filter_map(|need| match need {
                Need::Step(used) => Some(Origin::Vertex(used + 1)),
                // An arrow for each use of a token's place would only clutter the picture.
                Need::Given(token, given) => (given == Given::Text).then_some(Origin::Site(token)),
            });
            arrows.extend(origins.map(|origin| (origin, step + 1)));
        }
        let trees = self.trees.iter().map(|tree| tree.map(site)).collect();
        Graph { title: self.of.title("The dependency graph"), trees, arrows }
    }
}
