//! The expression trees, with their types.

use serde::Serialize;

use super::{Answer, Filter, Format, Inspection, MOST_ITEMS, json, overlaps, too_large};
use crate::draw::figure::{Card, Figure, Look, Tree, visible};
use crate::eval::readout::{Expression, Operation};
use crate::text::{Diagnostic, Span};

/// A label may be a call, with calls in its arguments, so even a whole one needs a bound.
pub const LONGEST_LABEL: usize = 1_000;

#[derive(Serialize)]
struct JsonExpression<'a> {
    line: u32,
    span: [u32; 2],
    /// The first is the root.
    nodes: Vec<JsonNode<'a>>,
}

#[derive(Serialize)]
struct JsonNode<'a> {
    label: &'a str,
    r#type: Option<&'a str>,
    children: Vec<usize>,
}

impl Inspection<'_> {
    /// Those that touch these bytes, each with its span.
    pub(super) fn expression_trees(
        &self,
        within: Span,
        longest_label: usize,
    ) -> Answer<Vec<(Span, Tree<Operation>)>> {
        let found = self
            .readout
            .borrow_mut()
            .expressions(longest_label, MOST_ITEMS, |span| overlaps(span, within));
        let tree =
            |Expression { span, nodes }| (span, Tree { caption: self.caption(span, 48), nodes });
        Ok(found.ok_or_else(|| too_large("the expression trees"))?.into_iter().map(tree).collect())
    }

    /// A warning, if the grammar is why there are none.
    pub fn lack_of_trees(&self) -> Vec<Diagnostic> {
        let help = "give it an attribute named `tree` whose type is a variant or a record, such as `Tree` from \"std/trees\"";
        self.grammar_warning(
            !self.readout.borrow().has_trees(),
            "this grammar defines no expression trees",
            help,
        )
    }

    pub fn expressions(&self, filter: &Filter, format: Format) -> Answer {
        let longest_label = match format {
            _ if filter.is_full => LONGEST_LABEL,
            _ if format.is_picture() => 24,
            _ => 80,
        };
        let mut trees = self.expression_trees(filter.bytes(self.source)?, longest_label)?;
        trees.retain(|(_, tree)| tree.nodes.iter().any(|(_, node)| filter.has_symbol(&node.label)));
        let figure = || Figure {
            title: self.title("The expressions"),
            trees: trees.iter().map(|(_, tree)| cards(tree)).collect(),
        };
        let json = || {
            json::document(
                &[],
                "expressions",
                trees.iter().map(|(span, tree)| self.json_expression(*span, tree)),
            )
        };
        format.write(json, figure)
    }

    fn json_expression<'t>(&self, span: Span, tree: &'t Tree<Operation>) -> JsonExpression<'t> {
        let nodes = tree.nodes.iter().zip(tree.children()).map(|((_, node), children)| JsonNode {
            label: &node.label,
            r#type: Some(&*node.ty).filter(|ty| !ty.is_empty()),
            children,
        });
        JsonExpression {
            line: self.source.line_of(span.start),
            span: [span.start, span.end],
            nodes: nodes.collect(),
        }
    }
}

fn cards(tree: &Tree<Operation>) -> Tree<Card> {
    let mut cards = tree.map(|node| Card {
        remark: visible(&node.ty),
        ..Card::new(Look::Inner, visible(&node.label))
    });
    for ((_, card), children) in cards.nodes.iter_mut().zip(tree.children()) {
        card.look = if children.is_empty() { Look::Leaf } else { Look::Inner };
    }
    cards
}
