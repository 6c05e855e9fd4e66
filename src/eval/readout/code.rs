//! Spells out `code` values, and finds the step that made each instruction.

use super::Readout;
use super::ropes::End;
use crate::eval::code::DraftKind;
use crate::eval::heap;
use crate::eval::nodes::NodeIndex;
use crate::grammar::translator::value::Value;
use crate::ir::{Op, Printer};
use crate::text::words;

/// Where an instruction comes from.
#[derive(Clone, Copy)]
pub struct Maker {
    pub step: u32,
    /// The step's node; but what fills a hole belongs to the node that left the hole.
    pub node: NodeIndex,
}

/// An instruction can hold a string of any length.
const LONGEST_INSTRUCTION: usize = 48;

enum Pending {
    Code(Value),
    Draft(usize),
    Line(String),
    /// The rest of a rope, which was not read.
    Unread,
}

impl Readout<'_> {
    /// By draft, which is what the `template` of a traced program's instructions names.
    pub fn makers(&self) -> Vec<Maker> {
        let mut makers = Vec::new();
        for (step, number) in self.trace.steps.iter().zip(0..) {
            makers.resize(step.drafts as usize, Maker { step: number, node: step.instance.node });
        }
        let evaluator = self.evaluator();
        for hole in 0..makers.len() {
            let DraftKind::FilledHole(code) = evaluator.drafts[hole].kind else { continue };
            let later = hole + 1..makers.len();
            for draft in evaluator
                .heap
                .runs(evaluator.heap.stored(code))
                .flatten()
                .filter(|draft| later.contains(draft))
            {
                makers[draft].node = makers[hole].node;
            }
        }
        makers
    }

    /// The instructions, with `…` for the middle ones if there are more than `most`. Functions and
    /// filled holes are opened, as in a listing.
    pub(super) fn listing(&mut self, code: Value, most: usize, is_whole: bool) -> Vec<String> {
        // Code can be put in its own hole, and then has no end.
        let most = most.min(4 * self.evaluator().drafts.len() + (1 << 16));
        let (mut lines, is_all) = self.lines_at(code, End::Front, most, is_whole);
        if !is_all {
            lines.truncate(most / 2);
            lines.push("…".into());
            lines.extend(
                self.lines_at(code, End::Back, most - most / 2, is_whole).0.into_iter().rev(),
            );
        }
        lines
    }

    /// Up to `count` instructions from one end, and whether those are all.
    fn lines_at(
        &mut self,
        code: Value,
        end: End,
        count: usize,
        is_whole: bool,
    ) -> (Vec<String>, bool) {
        // Holes may be filled with nothing, so more drafts are read than lines are wanted.
        let reach = 2 * count + 4;
        let (mut lines, mut waiting) = (Vec::new(), vec![Pending::Code(code)]);
        for _ in 0..8 * reach {
            let mut inner = match waiting.pop() {
                None => return (lines, true),
                Some(Pending::Unread) => break,
                Some(Pending::Line(_)) if lines.len() == count => break,
                Some(Pending::Line(line)) => {
                    lines.push(line);
                    continue;
                }
                Some(Pending::Code(code)) if waiting.len() < 4 * reach => {
                    waiting.extend((heap::length(code) > reach).then_some(Pending::Unread));
                    self.indices_at(code, end, reach).map(Pending::Draft).collect()
                }
                Some(Pending::Code(_)) => break,
                Some(Pending::Draft(draft)) => self.opened(draft, is_whole),
            };
            if end == End::Front {
                inner.reverse();
            }
            waiting.append(&mut inner);
        }
        (lines, false)
    }

    fn opened(&mut self, draft: usize, is_whole: bool) -> Vec<Pending> {
        let evaluator = &self.trace.evaluator;
        let spelt = |op| {
            let mut line = String::new();
            Printer::plain(&evaluator.operands).instruction(&mut line, op);
            line
        };
        match evaluator.drafts[draft].kind {
            DraftKind::Op(op) if is_whole => vec![Pending::Line(spelt(op))],
            DraftKind::Op(op) => {
                let known = self.instructions.entry(draft);
                vec![Pending::Line(
                    known
                        .or_insert_with(|| words::shortened(&spelt(op), LONGEST_INSTRUCTION))
                        .clone(),
                )]
            }
            DraftKind::EmptyHole | DraftKind::Text => vec![Pending::Line("<hole>".into())],
            DraftKind::FilledHole(code) => vec![Pending::Code(evaluator.heap.stored(code))],
            DraftKind::Function { name, after, body } => vec![
                Pending::Line(spelt(Op::Goto(after))),
                Pending::Line(format!("{}:", evaluator.operands.text_of(name))),
                Pending::Code(evaluator.heap.stored(body)),
                Pending::Line(spelt(Op::Label(after))),
            ],
        }
    }
}
