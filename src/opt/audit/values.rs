//! Checks a pass that keeps the blocks, and may add one on the way into another.
//!
//! - Each instruction that is kept gives the term that it gave before, and each exit goes the same way.
//! - What the user can see happens in the same order: input, output, calls, and all that may fail.
//! - At a call and at the end, all that others can read holds what it did before.

use rustc_hash::{FxHashMap, FxHashSet};

use super::places::{Place, Places, Side, Side::*};
use super::semantics::{Evaluator, Node};
use super::{Assumption, Assumptions, exit_op, shown};
use crate::audit::{self, Sharing, Symbolic, Term, Terms, Verdict};
use crate::ir::operator::Binary;
use crate::ir::{Addr, Op, Operand, Program};
use crate::opt::graph::{Block, BlockId, Exit, Graph, Step, Test};
use crate::text::number;

/// The most tests with a known outcome that a jump may have been sent past.
const MOST_SKIPPED: usize = 8;

#[derive(PartialEq)]
enum Event {
    /// By its origin.
    Step(u32),
    /// Constants that are printed one after the other.
    Text(String),
}

struct Comparison<'a> {
    before: &'a Graph,
    after: &'a Graph,
    evaluator: Evaluator<'a>,
    assumptions: FxHashMap<u32, Vec<Assumption>>,
    /// The origins of what is left, and of that part of it which may fail.
    kept: FxHashSet<u32>,
    failing: FxHashSet<u32>,
    /// For the current block: those of each side, and its first fault.
    events: [Vec<Event>; 2],
    fault: Option<String>,
}

/// The origins of `before` are unique, and in rising order.
pub fn same_values(
    [before, after]: [&Graph; 2],
    program: &Program,
    sharing: &Sharing,
    assumptions: &Assumptions,
) -> Verdict {
    let places = Places::of([before, after], &program.operands, sharing);
    let mut evaluator =
        Evaluator { program, sharing, terms: Terms::new(), places, constants: Vec::new() };
    let start = evaluator.start();
    let branches = after.blocks.iter().filter(|block| matches!(block.exit, Exit::Branch { .. }));
    let tags = Vec::from_iter(after.steps().map(|step| step.tag).chain(branches.map(|it| it.tag)));
    let mut comparison = Comparison {
        before,
        after,
        evaluator,
        assumptions: FxHashMap::default(),
        kept: tags.iter().map(|tag| tag.origin).collect(),
        failing: tags.iter().filter(|tag| !tag.proofs.is_safe).map(|tag| tag.origin).collect(),
        events: Default::default(),
        fault: None,
    };
    for &(origin, assumption) in assumptions {
        comparison.assumptions.entry(origin).or_default().push(assumption);
    }
    let successors =
        Vec::from_iter(after.blocks.iter().map(|block| block.exit.targets().collect()));
    audit::follow(&mut comparison, &successors, &start)
}

impl Symbolic for Comparison<'_> {
    fn unknown(&mut self) -> Term {
        self.evaluator.terms.unknown()
    }

    fn run(&mut self, id: BlockId, terms: &mut Vec<Term>) -> Verdict {
        self.evaluator.places.enter(std::mem::take(terms));
        self.events = Default::default();
        match self.before.blocks.get(id) {
            Some(old) => self.block(id, old, &self.after.blocks[id]),
            None => self.after.blocks[id].code.iter().for_each(|&step| _ = self.run_new(step)),
        }
        *terms = std::mem::take(&mut self.evaluator.places.terms);
        self.fault.take().map_or(Ok(()), Err)
    }
}

impl Comparison<'_> {
    fn require(&mut self, holds: bool, op: Option<Op>, fault: &str) {
        if !holds && self.fault.is_none() {
            let what = op.map_or("a jump".into(), |op| shown(self.evaluator.program, op));
            self.fault = Some(format!("{what} {fault}"));
        }
    }

    fn block(&mut self, id: BlockId, old: &Block, new: &Block) {
        let added = &self.after.blocks[self.before.blocks.len()..];
        let moved =
            added.iter().filter(|block| block.exit.targets().eq([id])).flat_map(|it| &it.code);
        let failing = moved.filter(|step| !step.tag.proofs.is_safe);
        self.events[After as usize].extend(failing.map(|step| Event::Step(step.tag.origin)));

        let own = old.code.first().map_or(old.tag, |step| step.tag).origin..old.tag.origin;
        let mut news = new.code.iter().copied().peekable();
        while let Some(step) = news.next_if(|step| !own.contains(&step.tag.origin)) {
            self.run_new(step);
        }
        for &step in &old.code {
            self.step(step, news.next_if(|new| new.tag.origin == step.tag.origin));
        }
        news.for_each(|step| self.require(false, Some(step.op), "is out of its order"));
        self.exit(old, new);
        for (side, block) in [old, new].into_iter().enumerate() {
            let may_fail = matches!(block.exit, Exit::Branch { .. })
                && self.failing.contains(&block.tag.origin);
            self.events[side].extend(may_fail.then_some(Event::Step(block.tag.origin)));
        }
        let first = old.code.first().map(|step| step.op).or(exit_op(old.exit));
        self.require(
            self.events[0] == self.events[1],
            first,
            "starts a block whose effects differ",
        );
    }

    /// Gives whether its outcome is assumed.
    fn assume(&mut self, origin: u32) -> bool {
        let own = self.assumptions.get(&origin).map_or(&[][..], Vec::as_slice);
        let constants = own.iter().filter_map(|assumption| match *assumption {
            Assumption::Constant { name, value } => Some((name, value)),
            Assumption::Outcome => None,
        });
        self.evaluator.constants = constants.collect();
        own.contains(&Assumption::Outcome)
    }

    fn run_new(&mut self, step: Step) -> Term {
        let result = self.evaluator.perform(After, step);
        self.finish(After, step, result, !step.tag.proofs.is_safe);
        result
    }

    fn step(&mut self, old: Step, new: Option<Step>) {
        let (is_assumed, origin) = (self.assume(old.tag.origin), old.tag.origin);
        if matches!(old.op, Op::Call { .. }) {
            self.compare_shared(old.op);
        }
        let mut inputs = Vec::new();
        let evaluator = &mut self.evaluator;
        old.op.inputs(&evaluator.program.operands, |input| {
            inputs.push(evaluator.read(Before, input))
        });
        // An instruction may be left out where its output holds the result already.
        let held = match old.op {
            Op::Store { base, index, .. } => Some(evaluator.load(Before, base, index)),
            op => op.output().and_then(|to| evaluator.places.get(After, Place::Name(to))),
        };
        let mut result = evaluator.perform(Before, old);
        let is_folded =
            !evaluator.is_constant(result) && inputs.iter().all(|&it| evaluator.is_constant(it));
        let found =
            new.map(|new| self.run_new(new)).or(held.filter(|_| !self.kept.contains(&origin)));
        let is_right = found.is_some_and(|found| {
            let is_constant = self.evaluator.is_constant(found);
            found == result
                || is_assumed && (is_constant || inputs.contains(&found))
                || is_folded
                    && is_constant
                    && matches!(old.op, Op::Unary { .. } | Op::Binary { .. })
        });
        if self.text(old.op, result).is_none() {
            match new {
                Some(new) => {
                    self.require(is_right, Some(new.op), "does not give the value that it did")
                }
                None => {
                    let asks_for_zero = matches!(old.op, Op::Binary { operator, right, .. }
                        if operator.is_equality() && self.evaluator.program.operands.is_zero(right));
                    let cannot_fail = old.tag.proofs.is_safe || asks_for_zero;
                    let may_go = is_right || cannot_fail || self.kept.contains(&origin);
                    self.require(may_go, Some(old.op), "is gone, though it may fail");
                }
            }
            // After a fault too, so that one in an early round leaves no trace.
            result = found.filter(|_| is_right || new.is_some()).unwrap_or(result);
        }
        self.finish(Before, old, result, self.failing.contains(&origin));
    }

    fn finish(&mut self, side: Side, step: Step, result: Term, may_fail: bool) {
        step.op.output().inspect(|&to| _ = self.evaluator.assign(side, Place::Name(to), result));
        let is_event =
            may_fail || matches!(step.op, Op::Print(_) | Op::PrintChar(_) | Op::Param(_));
        let (text, events) = (self.text(step.op, result), &mut self.events[side as usize]);
        match (text, events.last_mut()) {
            (Some(text), Some(Event::Text(earlier))) => earlier.push_str(&text),
            (Some(text), _) => events.extend((!text.is_empty()).then_some(Event::Text(text))),
            (None, _) => events.extend(is_event.then_some(Event::Step(step.tag.origin))),
        }
    }

    /// What it prints, if that is a constant.
    fn text(&self, op: Op, value: Term) -> Option<String> {
        let operands = &self.evaluator.program.operands;
        match (op, self.evaluator.terms.node(value)?) {
            (Op::Print(_), Node::Int(value)) => Some(value.to_string()),
            (Op::Print(_), Node::EmptyString) => Some(String::new()),
            (Op::Print(_), Node::Constant(Operand::String(text))) => {
                Some(operands.text(text).into())
            }
            (Op::Print(_), Node::Constant(Operand::Float(bits))) => {
                Some(number::show(f64::from_bits(bits)))
            }
            (Op::PrintChar(_), Node::Int(code)) => Some(char::from_u32(code as u32)?.into()),
            _ => None,
        }
    }

    fn compare_shared(&mut self, op: Op) {
        let Evaluator { places, sharing, .. } = &self.evaluator;
        let visible = places.shared.iter().filter(|&&variable| sharing.is_visible(variable));
        let mut all = visible.map(|&variable| Place::Name(variable)).chain([Place::Memory]);
        let are_same = all.all(|place| places.get(Before, place) == places.get(After, place));
        self.require(are_same, Some(op), "leaves others another value to read");
    }

    fn exit(&mut self, old: &Block, new: &Block) {
        let is_assumed = self.assume(old.tag.origin);
        let is_right = match (old.exit, new.exit) {
            (Exit::Leave(op), Exit::Leave(new_op)) => {
                self.compare_shared(op);
                let [value, new_value] =
                    [(Before, op), (After, new_op)].map(|(side, op)| match op {
                        Op::Return(Some(value)) | Op::Error(value) => {
                            Some(self.evaluator.read(side, value))
                        }
                        _ => None,
                    });
                value == new_value && std::mem::discriminant(&op) == std::mem::discriminant(&new_op)
            }
            (
                Exit::Branch { test, yes, no },
                Exit::Branch { test: new_test, yes: new_yes, no: new_no },
            ) => {
                let (asked, is_reversed) = self.question(Before, test);
                let (new_asked, new_is_reversed) = self.question(After, new_test);
                let subject = self.evaluator.read(After, new_test.left);
                let is_recast = is_assumed
                    && [test.left, test.right]
                        .iter()
                        .any(|&it| self.evaluator.read(Before, it) == subject);
                let mut goes = |[if_yes, if_no]: [BlockId; 2]| {
                    self.leads(Exit::Goto(if_yes), new_yes, is_assumed, MOST_SKIPPED)
                        && self.leads(Exit::Goto(if_no), new_no, is_assumed, MOST_SKIPPED)
                };
                asked == new_asked
                    && goes(if is_reversed == new_is_reversed { [yes, no] } else { [no, yes] })
                    || is_recast && goes([yes, no])
            }
            (exit, Exit::Goto(target)) => self.leads(exit, target, is_assumed, MOST_SKIPPED),
            _ => false,
        };
        self.require(is_right, exit_op(new.exit).or(exit_op(old.exit)), "does not go as it did");
    }

    /// The term that a test asks to be other than zero, and whether it asks the reverse.
    fn question(&mut self, side: Side, test: Test) -> (Term, bool) {
        let evaluator = &mut self.evaluator;
        let [left, right] = [test.left, test.right].map(|operand| evaluator.read(side, operand));
        let (mut asked, mut is_reversed) = (evaluator.binary(test.operator, left, right), false);
        loop {
            (asked, is_reversed) = match evaluator.terms.node(asked) {
                Some(Node::Int(0)) => (evaluator.terms.of(Node::Int(1)), !is_reversed),
                Some(Node::Binary(operator, inner, zero)) if evaluator.int(zero) == Some(0) => {
                    match [Binary::NotEqual, Binary::Equal]
                        .iter()
                        .position(|&it| it as u8 == operator)
                    {
                        Some(reverses) => (inner, is_reversed != (reverses == 1)),
                        None => return (asked, is_reversed),
                    }
                }
                _ => return (asked, is_reversed),
            }
        }
    }

    /// Whether an exit of the old code can come to a target of the new with nothing done on the way.
    fn leads(&mut self, exit: Exit, target: BlockId, is_assumed: bool, skips: usize) -> bool {
        let is_added = target >= self.before.blocks.len();
        let goal =
            self.after.blocks[target].exit.targets().next().filter(|_| is_added).unwrap_or(target);
        let mut ways = Vec::from_iter(exit.targets());
        if let Exit::Branch { test, .. } = exit
            && !is_assumed
        {
            let (asked, is_reversed) = self.question(Before, test);
            let is_constant = |operand: Addr| {
                let term = self.evaluator.read(Before, operand);
                self.evaluator.is_constant(term)
            };
            let is_folded = [test.left, test.right].into_iter().all(is_constant);
            match self.evaluator.int(asked) {
                Some(_) => _ = ways.remove(usize::from(!is_reversed)),
                None if is_folded => {}
                None => return false,
            }
        }
        ways.into_iter().any(|way| {
            let block = &self.before.blocks[way];
            way == goal
                || skips > 0
                    && block.code.is_empty()
                    && self.leads(block.exit, target, is_assumed, skips - 1)
        })
    }
}
