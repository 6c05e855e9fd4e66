//! How the dumps write an inspection's values, nodes and equations.

use super::inspection::{Inspection, NodeId, Role, Step, StepId};
use super::{Answer, is_called, one_line};
use crate::draw::figure::{Card, Look, visible};
use crate::grammar::translator::outline::{Given, Input, Statement, Target};
use crate::text::{Diagnostic, Report, Severity, Span, words};

impl Inspection<'_> {
    pub(super) fn title(&self, what: &str) -> String {
        format!("{what} of {}", visible(self.source.name()))
    }

    /// It points at the production of the tree's root.
    pub(super) fn grammar_warning(
        &self,
        is_due: bool,
        message: &str,
        help: &str,
    ) -> Vec<Diagnostic> {
        let span =
            self.outline.bnf.productions[self.node(0).production.unwrap_or_default() as usize].span;
        let warning = Report::new(Severity::Warning, span, message).help(help);
        self.grammar_files.diagnostics(Vec::from_iter(is_due.then_some(warning)))
    }

    /// Why the step has no value.
    pub(super) fn failure(&self, step: StepId) -> Option<String> {
        let readout = self.readout.borrow();
        readout.trace.steps[step as usize]
            .outcome
            .as_ref()
            .err()
            .map(|why| visible(&format!("<fails: {why}>")))
    }

    /// In about `limit` characters. It is empty for a statement that is run for its effect.
    pub(super) fn value(&self, step: StepId, limit: usize) -> String {
        self.failure(step).unwrap_or_else(|| {
            visible(&self.readout.borrow_mut().short_value(step as usize, limit))
        })
    }

    /// If its value is a record: the name of its type, and each field's name and value.
    pub(super) fn record(
        &self,
        step: StepId,
        limit: usize,
    ) -> Option<(String, Vec<(String, String)>)> {
        let (name, fields) = self.readout.borrow_mut().record(step as usize, limit)?;
        Some((name, fields.into_iter().map(|(name, value)| (name, visible(&value))).collect()))
    }

    /// What the grammar's comments say of the step's attribute.
    pub(super) fn meaning(&self, step: StepId) -> String {
        let Step { owner, name, kind, .. } = *self.step(step);
        let symbol = self.node(owner).symbol;
        let own = self
            .outline
            .attributes_of(symbol)
            .iter()
            .find(|it| it.name == name && kind.is_attribute());
        let find = || {
            own.map(|it| visible(&self.outline.meaning(it, self.grammar_files))).unwrap_or_default()
        };
        self.meanings.borrow_mut().entry(own.map(|it| it.declared_at)).or_insert_with(find).clone()
    }

    /// The values of these steps, shortened unless `limit` is `None`.
    pub(super) fn values(
        &self,
        steps: impl Iterator<Item = StepId>,
        limit: Option<usize>,
    ) -> Answer<Vec<String>> {
        const MOST_MEBIBYTES: usize = 128;
        if let Some(limit) = limit {
            return Ok(steps.map(|step| self.value(step, limit)).collect());
        }
        let mut room = MOST_MEBIBYTES << 20;
        let whole = |step: StepId| {
            let value = self
                .failure(step)
                .or_else(|| self.readout.borrow_mut().whole_value(step as usize, room))?;
            room = room.saturating_sub(value.len());
            Some(visible(&value))
        };
        steps.map(whole).collect::<Option<_>>().ok_or_else(|| {
            format!("the values take more than {MOST_MEBIBYTES} MiB with --full; cut them down with --line or --attributes")
        })
    }

    pub(super) fn given(&self, node: NodeId, given: Given) -> String {
        let span = self.node(node).span;
        match given {
            Given::Text => {
                let mut literal = String::new();
                words::push_literal(&mut literal, &words::shortened(self.text(node), 60));
                visible(&literal)
            }
            Given::Line => self.source.line_of(span.start).to_string(),
            Given::Span => self.positions.show(span.start),
            Given::Node => format!("&{}@{}", self.symbol(node), self.positions.show(span.start)),
        }
    }

    /// What the statement's own production calls its target, as in `E1.code`.
    pub(super) fn target(&self, step: StepId) -> String {
        match self.step(step).statement.target {
            Target::Attribute(target) => {
                self.outline.show(self.production(step), Input::Attribute(target))
            }
            _ => self.step(step).name.into(),
        }
    }

    /// The statement's file and line in the grammar.
    pub(super) fn origin(&self, statement: &Statement) -> String {
        let place = self.grammar_files.locate(statement.span);
        format!("{}:{}", visible(place.source().name()), place.line())
    }

    /// A node's card without its rows. A token that always has one spelling shows only that.
    pub(super) fn card(&self, node: NodeId, longest_text: usize) -> Card {
        let symbol = self.symbol(node);
        match self.node(node).role {
            Role::StandsFor(_) => {
                let remark = one_line(self.text(node), longest_text.min(80));
                return Card { remark, ..Card::new(Look::Faint, visible(symbol)) };
            }
            Role::Forward => return Card::new(Look::Inner, format!("=> {}", visible(symbol))),
            _ if !self.is_token(node) => return Card::new(Look::Inner, visible(symbol)),
            _ => {}
        }
        let text = words::shortened(self.text(node), longest_text);
        let remark = match &*text {
            "" if self.product.is_none() => "(missing)".into(),
            _ if symbol != text && is_called(symbol, &text) => String::new(),
            _ => visible(&text),
        };
        Card { remark, ..Card::new(Look::Leaf, visible(symbol)) }
    }

    /// As in ``line 3: a + b``.
    pub(super) fn caption(&self, span: Span, most: usize) -> String {
        format!(
            "line {}: {}",
            self.source.line_of(span.start),
            one_line(self.source.slice(span), most)
        )
    }
}
