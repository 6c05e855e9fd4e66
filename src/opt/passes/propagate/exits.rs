//! Tests, the edges that they choose between, and the headers of loops.

use super::state::{Binding, Shape};
use super::{Propagation, fold};
use crate::ir::Addr;
use crate::ir::operator::Binary;
use crate::ir::types::Type;
use crate::opt::analysis::loops::LoopId;
use crate::opt::analysis::range::Range;
use crate::opt::analysis::safety;
use crate::opt::analysis::writes::LARGEST_STEP;
use crate::opt::audit::Assumption;
use crate::opt::graph::{BlockId, Exit, Graph, Test};

/// The most tests that one jump is sent past.
const MAX_HOPS: usize = 4;
/// A loop with more ways back is not searched for the bounds of its counters.
const MAX_LATCHES: usize = 4;
/// No counter moves further: that would take 2^46 instructions, which is days.
const FURTHEST_COUNT: f64 = (LARGEST_STEP << 46) as f64;

impl Propagation<'_> {
    pub(super) fn exit(&mut self, graph: &mut Graph) {
        let block = &mut graph.blocks[self.block];
        self.origin = block.tag.origin;
        block.exit.map_inputs(|input| self.replacement(input, true));
        if let Exit::Branch { test, yes, no } = &mut block.exit {
            let proofs = safety::prove(test.as_op(Addr::NULL), self.operands(), |x| self.range(x));
            block.tag.proofs = block.tag.proofs.and_also(proofs);
            match self.decide(test.operator, test.left, test.right) {
                Some(holds) => block.exit = Exit::Goto(if holds { *yes } else { *no }),
                None if block.tag.proofs.is_safe => *test = self.simplest(*test),
                None => {}
            }
        }
        graph.blocks[self.block].exit = match graph.blocks[self.block].exit {
            Exit::Goto(target) => Exit::Goto(self.follow(graph, target)),
            Exit::Branch { test, yes, no } => {
                let before = self.copy_of_state();
                self.assume(test);
                let yes = self.follow(graph, yes);
                self.replace_state(before);
                self.assume(Test { operator: test.operator.opposite(), ..test });
                Exit::Branch { test, yes, no: self.follow(graph, no) }
            }
            leave => leave,
        };
    }

    /// The outcome of a comparison, if it has only one and cannot fail.
    pub(super) fn decide(&mut self, operator: Binary, left: Addr, right: Addr) -> Option<bool> {
        fold::comparison(&mut self.program.operands, operator, left, right).or_else(|| {
            self.decide_by_ranges(operator, left, right)
                .inspect(|_| self.declare(Assumption::Outcome))
        })
    }

    fn decide_by_ranges(&mut self, operator: Binary, left: Addr, right: Addr) -> Option<bool> {
        let (a, b) = (self.range(left), self.range(right));
        if right == Addr::NULL && self.operands().ty(left) == Type::ADDRESS && a.is_sound() {
            return Some(operator == Binary::NotEqual);
        }
        if !self.is_int(left) || !self.is_int(right) {
            return None;
        }
        if a.is_sound() && self.value(left) == self.value(right) {
            return operator.holds(std::cmp::Ordering::Equal);
        }
        a.decides(operator, b)
    }

    /// Puts a constant on the right, and asks for zero if that is the same, which takes one jump.
    fn simplest(&mut self, mut test: Test) -> Test {
        if !self.is_int(test.left) || !self.is_int(test.right) {
            return test;
        }
        if !self.operands().is_name(test.left)
            && let Some(operator) = test.operator.mirrored()
        {
            test = Test { operator, left: test.right, right: test.left };
        }
        let (left, right) = (self.range(test.left), self.range(test.right));
        if right.constant().is_none() || !left.is_sound() || !self.is_last && left != Range::TRUTH {
            return test;
        }
        let outcomes =
            [(test.operator, Binary::Equal), (test.operator.opposite(), Binary::NotEqual)];
        match outcomes.into_iter().find(|&(own, _)| left.given(own, right) == Range::only(0)) {
            Some((_, operator)) => {
                self.declare(Assumption::Outcome);
                Test { operator, right: self.program.operands.int(0), ..test }
            }
            None => test,
        }
    }

    fn assume(&mut self, Test { operator, left, right }: Test) {
        if self.is_int(left) && self.is_int(right) {
            let (a, b) = (self.range(left), self.range(right));
            self.narrow(left, a.given(operator, b));
            self.narrow(right, b.given(operator.mirrored().unwrap_or(operator), a));
        }
    }

    /// Takes an edge, past any blocks that only make a test with a known outcome. Gives where it leads.
    fn follow(&mut self, graph: &Graph, mut target: BlockId) -> BlockId {
        let declared = self.assumptions.as_ref().map_or(0, Vec::len);
        for _ in 0..MAX_HOPS {
            let block = &graph.blocks[target];
            let Exit::Branch { test, yes, no } = block.exit else { break };
            if !block.code.is_empty() || self.loops.headed_by(target).is_some() {
                break;
            }
            let [left, right] = [test.left, test.right].map(|side| self.replacement(side, true));
            let Some(holds) = self.decide(test.operator, left, right) else { break };
            target = if holds { yes } else { no };
        }
        // A name that is a constant on this edge need not be one in the test before it.
        let on_edge = self.assumptions.iter_mut().flat_map(|all| &mut all[declared..]);
        on_edge.for_each(|(_, assumption)| *assumption = Assumption::Outcome);
        if self.loops.position[target] > self.loops.position[self.block] {
            self.arrive(target);
        }
        target
    }

    /// Gives a new value to each name that the loop can change.
    pub(super) fn enter_loop(&mut self, graph: &Graph, id: LoopId) {
        self.forget(self.writes.classes(id));
        let latches: Vec<BlockId> = self.loops.latches(id).take(MAX_LATCHES + 1).collect();
        let mut bindings = self.state.bindings.clone();
        bindings.retain_mut(|binding| {
            let [rises, falls, jumps] = self.drifts(id, binding.name);
            if !(rises || falls || jumps) {
                return true;
            }
            let first = self.range(binding.name);
            let always = self.facts.range(binding.name, self.operands());
            let reach = |moves: bool| if moves { FURTHEST_COUNT } else { 0.0 };
            let mut range = match jumps {
                true => always,
                false => Range::new(first.low - reach(falls), first.high + reach(rises)),
            };
            if latches.len() <= MAX_LATCHES && self.is_int(binding.name) {
                let again =
                    latches.iter().map(|&latch| self.bound(graph, id, latch, binding.name, range));
                range = range.intersection(again.fold(first, Range::union));
            }
            let is_telling = !always.is_within(range);
            if is_telling {
                let value = self.values.add(range, Shape::Other);
                *binding = Binding { value, source: Addr::NULL, ..*binding };
            }
            is_telling
        });
        self.state.bindings = bindings;
    }

    fn drifts(&self, id: LoopId, name: Addr) -> [bool; 3] {
        self.writes.drifts(self.loops, id, name, self.facts, self.census)
    }

    /// What is left of a counter's range when the latch jumps back. A latch that only makes a test
    /// adds to what the test before it has found.
    fn bound(
        &self,
        graph: &Graph,
        id: LoopId,
        latch: BlockId,
        counter: Addr,
        mut range: Range,
    ) -> Range {
        if let &[before] = self.loops.predecessors.slice(latch)
            && graph.blocks[latch].code.is_empty()
        {
            range = self.along(graph.blocks[before as usize].exit, latch, id, counter, range);
        }
        self.along(graph.blocks[latch].exit, self.loops.all[id].header, id, counter, range)
    }

    /// What is left of its range on the edge to `target`.
    fn along(&self, exit: Exit, target: BlockId, id: LoopId, counter: Addr, range: Range) -> Range {
        let Exit::Branch { test, yes, no } = exit else { return range };
        let operator = match (yes == target, no == target) {
            (true, false) => test.operator,
            (false, true) => test.operator.opposite(),
            _ => return range,
        };
        let (operator, limit) = match operator.mirrored() {
            _ if test.left == counter => (operator, test.right),
            Some(mirrored) if test.right == counter => (mirrored, test.left),
            _ => return range,
        };
        if !self.is_int(limit) {
            return range;
        }
        let changes = self.drifts(id, limit).contains(&true);
        range.given(operator, if changes { Range::UNKNOWN } else { self.range(limit) })
    }
}
