//! Moves what gives the same value in every round of a loop to just before the loop.
//!
//! It takes only from blocks that run in every full round, and moves code out by one loop at a time.
//! What can fail moves only from the very start of the loop, where it would be the first to fail.
//!
//! Nothing in the loop may change an input, by name, by a call or through an address. A step's proofs
//! hold only where it stood, so it keeps them only if it was sure to be reached from the top of the loop.
//! Its output moves with it only if that is a temporary with no other assignment.

use crate::ir::types::Type;
use crate::ir::{Addr, Op, Operands};
use crate::opt::Context;
use crate::opt::analysis::facts::ESCAPED;
use crate::opt::analysis::loops::{LoopId, Loops, OUTSIDE};
use crate::opt::analysis::safety;
use crate::opt::analysis::writes::Writes;
use crate::opt::graph::{Block, BlockId, Graph, Step};

struct Hoisting<'a, 'c> {
    context: &'a mut Context<'c>,
    loops: &'a Loops,
    writes: Writes,
    /// By name: the loop that its only assignment was moved out of.
    moved_from: Vec<LoopId>,
    /// By name: it is the index of an element that changes from round to round.
    is_index: Vec<bool>,
    /// By loop.
    hoisted: Vec<Vec<Step>>,
}

pub fn hoist_invariants(graph: &mut Graph, context: &mut Context) {
    let loops = (!graph.is_straight()).then(|| Loops::of(graph));
    let Some(loops) = &loops.filter(|loops| loops.all.len() > 1) else { return };
    let mut pass = Hoisting {
        writes: Writes::of(graph, loops, context.program, context.facts, context.census),
        moved_from: context.census.table(OUTSIDE),
        is_index: context.census.table(false),
        hoisted: vec![Vec::new(); loops.all.len()],
        context,
        loops,
    };
    // By loop: the furthest place in the order that an edge inside it has led to so far.
    let mut furthest = vec![0; loops.all.len()];
    for (position, &block) in loops.order.iter().enumerate() {
        let id = loops.innermost[block];
        if id != OUTSIDE && !loops.all[id].is_irreducible && furthest[id] <= position {
            pass.block(&mut graph.blocks[block], id, loops.headed_by(block).is_some());
        }
        for target in graph.blocks[block].exit.targets() {
            let (within, reach) = match loops.headed_by(target) {
                Some(id) if loops.contains(id, block) => (id, usize::MAX),
                Some(id) => (loops.all[id].parent, loops.position[target]),
                None => (loops.innermost[target], loops.position[target]),
            };
            furthest[within] = furthest[within].max(reach);
        }
    }
    for (id, code) in pass.hoisted.into_iter().enumerate().filter(|(_, code)| !code.is_empty()) {
        add_preheader(graph, loops, id, code);
    }
}

fn add_preheader(graph: &mut Graph, loops: &Loops, id: LoopId, code: Vec<Step>) {
    let header: BlockId = loops.all[id].header;
    let jump = Block::jump_to(header, code[0].tag, graph.blocks[header].rank - 1);
    let preheader = graph.add(Block { code, ..jump });
    for entry in loops.entries(id) {
        graph.blocks[entry].exit.map_targets(|to| if to == header { preheader } else { to });
    }
}

impl Hoisting<'_, '_> {
    fn operands(&self) -> &Operands {
        &self.context.program.operands
    }

    fn block(&mut self, block: &mut Block, id: LoopId, is_header: bool) {
        for (base, index) in block.code.iter().filter_map(|step| step.op.element()) {
            if let Some(name) = self.context.census.number(index) {
                self.is_index[name] = self.operands().is_flat(base) && !self.is_invariant(base, id);
            }
        }
        // Whether all before it in this round is sure to pass, and whether that is silent too.
        let (mut is_reached, mut is_first) = (is_header, is_header);
        block.code.retain_mut(|step| {
            let may_move = self.is_worth_moving(step) && self.has_invariant_inputs(step.op, id);
            let is_in_place = if step.tag.proofs.is_safe { is_reached } else { is_first };
            let moved =
                may_move.then(|| if is_in_place { Some(*step) } else { self.anywhere(*step) });
            let Some(moved) = moved.flatten() else {
                is_reached &= step.tag.proofs.is_safe;
                is_first &= !step.is_observable();
                return true;
            };
            self.hoist(moved, id).map(|copy| *step = copy).is_some()
        });
    }

    fn is_worth_moving(&self, step: &Step) -> bool {
        let operands = self.operands();
        match step.op {
            // A constant added to an index costs nothing on EWVM, nor does a cell at a known place.
            Op::Binary { to, .. } if step.op.shift(operands).is_some() => {
                !self.context.census.number(to).is_some_and(|name| self.is_index[name])
            }
            Op::Load { base, index, .. } => !operands.is_flat(base) || operands.is_name(index),
            Op::Copy { .. } | Op::Allocate { .. } | Op::NewArray { .. } => false,
            _ => step.only_computes(),
        }
    }

    fn is_invariant(&self, addr: Addr, id: LoopId) -> bool {
        let Context { facts, census, .. } = &self.context;
        census.number(addr).is_some_and(|name| self.moved_from[name] == id)
            || !self.writes.drifts(self.loops, id, addr, facts, census).contains(&true)
    }

    fn has_invariant_inputs(&self, op: Op, id: LoopId) -> bool {
        let mut are_invariant = match op {
            Op::AddressOf { .. } => return true,
            Op::AddressOfElement { base, index, .. } if self.operands().is_flat(base) => {
                return self.is_invariant(index, id);
            }
            Op::Load { base, .. } if !self.operands().is_flat(base) => {
                self.writes.classes(id) & ESCAPED == 0
            }
            _ => true,
        };
        op.inputs(self.operands(), |input| are_invariant &= self.is_invariant(input, id));
        are_invariant
    }

    /// The step with proofs that hold anywhere, if it is safe to run where it was not asked for.
    fn anywhere(&self, mut step: Step) -> Option<Step> {
        let operands = self.operands();
        let range = |addr| self.context.facts.range(addr, operands);
        step.tag.proofs = safety::prove(step.op, operands, range);
        let is_inside = step.op.element().is_none_or(|(base, index)| {
            operands.ty(base) != Type::ADDRESS
                && range(index).is_within(safety::offsets(operands, base))
        });
        (step.tag.proofs.is_safe && is_inside).then_some(step)
    }

    /// Gives the copy that must stay behind, if its output is also assigned elsewhere.
    fn hoist(&mut self, mut step: Step, id: LoopId) -> Option<Step> {
        let Context { program, facts, census, id: function, .. } = &mut self.context;
        let to = step.op.output()?;
        let is_fixed = program.operands.is_temp(to) && facts.is_private(to);
        let copy =
            match census.number(to).filter(|&name| is_fixed && census.names[name].writes == 1) {
                Some(name) => {
                    self.moved_from[name] = id;
                    None
                }
                None => {
                    let temp = program.new_local(*function, program.operands.ty(to), None);
                    step.op.set_output(temp);
                    Some(Step::copy(to, temp, step.tag))
                }
            };
        self.hoisted[id].push(step);
        copy
    }
}
