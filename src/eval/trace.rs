//! An evaluation that keeps everything: each node, each value, and the order in which they came.

use super::demand::{Demand, Step};
use super::hidden::Hidden;
use super::nodes::{Instance, NodeIndex, Nodes};
use super::{Evaluated, Evaluator, Settings};
use crate::grammar::translator::Translator;
use crate::grammar::translator::outline::Outline;
use crate::parse::Tree;
use crate::text::{Source, Span};

const NOT_RUN: u32 = u32::MAX;

pub struct Trace<'a> {
    pub outline: &'a Outline,
    pub nodes: Nodes,
    /// In the order of evaluation. A statement that needs one that failed is not here.
    pub steps: Vec<Step>,
    /// By the index of an instance.
    step_numbers: Vec<u32>,
    pub(super) evaluator: Evaluator<'a>,
}

/// Runs every statement, also those that the output does not need. The tree must have all its nodes.
/// In the product's code, `Instruction::template` is the index of the instruction's draft.
pub fn trace<'a>(
    translator: &'a Translator,
    outline: &'a Outline,
    source: &'a Source,
    tree: Tree,
    settings: Settings,
) -> (Trace<'a>, Evaluated) {
    let mut demand = Demand::new(outline, Nodes::of(outline, &tree), true);
    let mut evaluator = Evaluator::new(translator, &outline.bytecode, source, tree, settings);
    let value = demand.run(&mut evaluator);
    let Demand { nodes, steps, .. } = demand;
    let mut steps = steps.unwrap_or_default();
    Hidden { outline, nodes: &nodes }.drop_steps(&mut steps);
    let mut step_numbers = vec![NOT_RUN; nodes.instance_count()];
    for (step, number) in steps.iter().zip(0..) {
        step_numbers[nodes.index(step.instance)] = number;
    }
    let evaluated = evaluator.conclude(value, |evaluator, code| {
        let mut drafts = evaluator.drafts.clone();
        drafts.iter_mut().zip(0..).for_each(|(draft, index)| draft.template = index);
        let made_by =
            |draft: u32| outline.bytecode.spans[evaluator.drafts[draft as usize].template as usize];
        let (heap, operands) = (evaluator.heap.clone(), evaluator.operands.clone());
        evaluator.assemble(code, (heap, drafts, operands), made_by)
    });
    (Trace { outline, nodes, steps, step_numbers, evaluator }, evaluated)
}

impl<'a> Trace<'a> {
    pub fn source(&self) -> &'a Source {
        self.evaluator.source
    }

    pub fn translator(&self) -> &'a Translator {
        self.evaluator.translator
    }

    pub fn hidden(&self) -> Hidden<'_> {
        Hidden { outline: self.outline, nodes: &self.nodes }
    }

    /// Its index in `steps`, if it was run and is not a list's own.
    pub fn step_of(&self, instance: Instance) -> Option<usize> {
        let number = self.step_numbers[self.nodes.index(instance)];
        (number != NOT_RUN).then_some(number as usize)
    }

    /// Of the node or the token at a place of a node's production. Place 0 is the node itself.
    pub fn span(&self, node: NodeIndex, place: usize) -> Span {
        let tree = &self.evaluator.tree;
        match self.nodes.child(node, place) {
            Some(child) => tree.span(self.nodes.in_tree(child)),
            None => tree.token_span(self.nodes.in_tree(node), Tree::slot(place as u32 - 1)),
        }
    }
}
