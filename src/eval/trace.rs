//! An evaluation that keeps everything: each node, each value, and the order in which they came.

use super::demand::{Demand, Step};
use super::hidden::Hidden;
use super::interpreter::value_span;
use super::nodes::{Instance, NodeIndex, Nodes};
use super::tasks::Tasks;
use super::{Evaluated, Evaluator, Failure, Settings};
use crate::grammar::translator::Translator;
use crate::grammar::translator::outline::Outline;
use crate::grammar::translator::value::marked_text;
use crate::parse::Tree;
use crate::text::{Source, Span};

const NOT_RUN: u32 = u32::MAX;

pub struct Trace<'a> {
    pub outline: &'a Outline,
    pub nodes: Nodes,
    /// In the order of evaluation. A statement that needs one that failed is not here, and one on
    /// a cycle is here with its last round.
    pub steps: Vec<Step>,
    tasks: Tasks,
    /// By cell.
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
) -> Result<(Trace<'a>, Evaluated), Failure> {
    let (nodes, tasks) = (Nodes::of(outline, &tree, source)?, Tasks::of(outline, true));
    let mut demand = Demand::new(outline, &nodes, true);
    let mut evaluator = Evaluator::new(translator, &outline.bytecode, source, tree, settings);
    let value = demand.run(&mut evaluator);
    let mut steps = demand.steps.unwrap_or_default();
    Hidden { outline, nodes: &nodes }.drop_steps(&mut steps);
    let mut step_numbers = vec![NOT_RUN; nodes.cell_count()];
    for (step, number) in steps.iter().zip(0..) {
        step_numbers[tasks.cell(&nodes, step.instance)] = number;
    }
    let evaluated = evaluator.conclude(value, |evaluator, code| {
        let mut drafts = evaluator.drafts.clone();
        drafts.iter_mut().zip(0..).for_each(|(draft, index)| draft.template = index);
        let made_by =
            |draft: u32| outline.bytecode.spans[evaluator.drafts[draft as usize].template as usize];
        let (heap, operands) = (evaluator.heap.clone(), evaluator.operands.clone());
        evaluator.assemble(code, (heap, drafts, operands), made_by)
    });
    Ok((Trace { outline, nodes, steps, tasks, step_numbers, evaluator }, evaluated))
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
        let number = self.step_numbers[self.tasks.cell(&self.nodes, instance)];
        (number != NOT_RUN).then_some(number as usize)
    }

    /// Of the node or the token at a place of a node's production. Place 0 is the node itself.
    pub fn span(&self, node: NodeIndex, place: usize) -> Span {
        value_span(self.nodes.span(self.outline, &self.evaluator.tree, node, place))
    }

    /// The text of the symbol there, if a forward has made all of it.
    pub fn made_text(&self, node: NodeIndex, place: usize) -> Option<&'a str> {
        let span = self.nodes.span(self.outline, &self.evaluator.tree, node, place);
        Some(&self.translator().made_texts[usize::from(marked_text(span)).checked_sub(1)?])
    }
}
