//! What an editor asks about a place in the source.

use super::inspection::{Inspection, Kind, Need, NodeId, StepId};
use super::{Answer, Question, one_line};
use crate::grammar::translator::outline::Given;
use crate::text::Span;

impl Inspection<'_> {
    /// The attributes of the innermost node at an offset that has any, one a line, and its span.
    pub fn hover(&self, offset: u32) -> Option<(Span, String)> {
        let node = self
            .nodes_at(offset)
            .into_iter()
            .find(|&node| self.attributes_of(node).next().is_some())?;
        let line = |step: StepId| {
            format!(
                "{}{} = {}\n",
                self.step(step).kind.ink().mark(),
                self.full_name(step),
                self.value(step, 100)
            )
        };
        Some((self.node(node).span, self.attributes_of(node).map(line).collect()))
    }

    /// Where the name at an offset is declared.
    ///
    /// It is looked up in the scopes that were at hand where its text was used, which is how a
    /// field is found in its record, and then in the nearest ones that were handed down to it.
    pub fn declaration(&self, offset: u32) -> Option<Span> {
        const NEAREST: usize = 8;
        let token = self.nodes_at(offset).into_iter().find(|&node| self.is_token(node))?;
        let parent = self.node(token).parent;
        let run = |node: NodeId| {
            (self.children(node).chain([node]))
                .flat_map(|at| self.owned(at))
                .copied()
                .filter(move |&step| self.step(step).node == node)
        };
        let users =
            run(parent).filter(|&step| self.needs(step).contains(&Need::Given(token, Given::Text)));
        let at_hand = users.flat_map(|step| self.needs(step)).filter_map(|need| match need {
            Need::Step(step) => Some(step),
            Need::Given(..) => None,
        });
        let inherited = self
            .outwards(parent)
            .flat_map(|node| self.owned(node))
            .copied()
            .filter(|&step| self.step(step).kind == Kind::Inherited);
        let holders: Vec<StepId> = at_hand.chain(inherited.take(NEAREST)).collect();
        let now = self.outwards(parent).find_map(|node| run(node).max())?;
        let (mut readout, name) = (self.readout.borrow_mut(), self.node(token).span);
        readout.declared_here(name).or_else(|| {
            holders
                .into_iter()
                .find_map(|step| readout.declaration(step as usize, name, now as usize))
        })
    }

    /// Says which declaration the name at a place means, and what its node's attributes are.
    pub fn why_name(&self, question: &Question) -> Answer {
        let Question { line, column, .. } = question;
        let offset = self.offset(*line, *column)?;
        let declared = self
            .declaration(offset)
            .ok_or_else(|| format!("there is no declared name at {line}:{column}"))?;
        let text = one_line(
            self.source.slice(self.source.trimmed_line(self.source.line_of(declared.start))),
            80,
        );
        let attributes = self.hover(offset).map(|(_, text)| text).unwrap_or_default();
        Ok(format!("declared at {}: {text}\n{attributes}", self.positions.show(declared.start)))
    }
}
