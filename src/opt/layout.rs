//! Writes a graph out as a list of instructions, so that few jumps are taken.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Context;
use super::analysis::liveness::Liveness;
use super::analysis::loops::Loops;
use super::graph::{BlockId, ENTRY, Exit, Graph, Step, Tag, Test};
use crate::ir::notes::{FunctionNotes, Note, Origin};
use crate::ir::operator::Binary;
use crate::ir::types::Type;
use crate::ir::{Addr, AddrList, FunctionId, Instruction, Label, Op, TOP_LEVEL};

struct Writer<'a, 'c> {
    context: &'a mut Context<'c>,
    origins: &'a [Origin],
    body: Vec<Instruction>,
    notes: Vec<Note>,
    depth: u8,
    /// The variables whose first zero was left to their declaration.
    left_zero: Vec<Addr>,
    /// By block: a jump leads to it.
    is_target: Vec<bool>,
}

/// `inner` are the functions that are defined in it.
pub fn instructions(
    graph: &Graph,
    context: &mut Context,
    origins: &[Origin],
    inner: &[FunctionId],
) -> (Vec<Instruction>, FunctionNotes) {
    context.census.count(graph, &context.program.operands);
    let loops = Loops::of(graph);
    let order = order(graph, &loops, context);
    let room = graph.size() + graph.blocks.len() / 2;
    let mut writer = Writer {
        context,
        origins,
        body: Vec::with_capacity(room),
        notes: Vec::with_capacity(room),
        depth: 0,
        left_zero: Vec::new(),
        is_target: vec![false; graph.blocks.len()],
    };
    let nexts = || order.iter().skip(1).copied().map(Some).chain([None]);
    for (&id, next) in order.iter().zip(nexts()) {
        let targets = graph.blocks[id].exit.targets().filter(|&target| Some(target) != next);
        targets.for_each(|target| writer.is_target[target] = true);
        if let Exit::Branch { yes, no, .. } = graph.blocks[id].exit {
            writer.is_target[yes] |= yes == no;
        }
    }
    let mut labels = vec![Label(0); graph.blocks.len()];
    for &id in order.iter().filter(|&&id| writer.is_target[id]) {
        labels[id] = writer.context.program.operands.new_label();
    }

    writer.declare(graph);
    let unassigned = writer.never_assigned();
    let mut extents = vec![0..0; graph.blocks.len()];
    for (&id, next) in order.iter().zip(nexts()) {
        let (block, start) = (&graph.blocks[id], writer.body.len() as u32);
        writer.depth = loops.depth(id).try_into().unwrap_or(u8::MAX);
        if writer.is_target[id] {
            writer
                .push(Op::Label(labels[id]), block.code.first().map_or(block.tag, |step| step.tag));
        }
        match id {
            ENTRY => writer.first_steps(&block.code),
            _ => block.code.iter().for_each(|step| writer.push(step.op, step.tag)),
        }
        let is_end = next.is_none() && inner.is_empty() && unassigned.is_empty();
        match block.exit {
            Exit::Goto(target) if Some(target) == next => {}
            Exit::Goto(target) => writer.push(Op::Goto(labels[target]), block.tag),
            Exit::Branch { test, yes, no } => {
                // Of two jumps, the conditional one goes back, since that is taken more often.
                let goes_back = |target| loops.position[target] <= loops.position[id];
                let is_for_zero = test.is_for_zero(&writer.context.program.operands);
                let when = match next {
                    Some(next) if next == yes || next == no => next == no,
                    _ if goes_back(yes) != goes_back(no) => goes_back(yes),
                    _ => !is_for_zero || test.operator == Binary::Equal,
                };
                let (taken, other) = if when { (yes, no) } else { (no, yes) };
                writer.branch(test, when, labels[taken], block.tag);
                if Some(other) != next {
                    writer.push(Op::Goto(labels[other]), block.tag);
                }
            }
            Exit::Leave(Op::Halt) if is_end && writer.context.id == TOP_LEVEL => {}
            Exit::Leave(op) => writer.push(op, block.tag),
        }
        extents[id] = if id == ENTRY { 0 } else { start }..writer.body.len() as u32;
    }
    let lifetimes = writer.lifetimes(graph, &extents);
    writer.finish(graph, &unassigned, inner);
    (writer.body, FunctionNotes { instructions: writer.notes, lifetimes })
}

/// The order of the graph, but for the blocks that are better out of the way.
fn order(graph: &Graph, loops: &Loops, context: &Context) -> Vec<BlockId> {
    let is_aside = |id: BlockId| {
        let block = &graph.blocks[id];
        // EWVM jumps on zero, so the block that a zero leads to is cheaper to jump to than to skip.
        let is_for_zero = match graph.blocks[id - 1].exit {
            Exit::Branch { test, yes, no } if test.is_for_zero(&context.program.operands) => {
                let on_zero = if test.operator == Binary::Equal { (yes, no) } else { (no, yes) };
                on_zero == (id, id + 1) && loops.predecessors.get(id).len() == 1
            }
            _ => false,
        };
        let needs_jump = !block.exit.targets().any(|target| target == id + 1);
        let is_straight = matches!(block.exit, Exit::Goto(_));
        block.ends_in_error()
            || is_for_zero && (needs_jump || is_straight && loops.may_repeat(id - 1))
    };
    let (mut order, mut aside, mut errors) = (vec![ENTRY], Vec::new(), Vec::new());
    for id in 1..graph.blocks.len() {
        if is_aside(id) {
            if graph.blocks[id].ends_in_error() { &mut errors } else { &mut aside }.push(id);
            continue;
        }
        order.push(id);
        let is_end = id + 1 == graph.blocks.len();
        let mut targets = graph.blocks[id].exit.targets();
        if !is_end && targets.all(|target| target <= id || target > id + 1 && !is_aside(id + 1)) {
            order.append(&mut aside);
        }
    }
    [order, aside, errors].concat()
}

impl Writer<'_, '_> {
    fn push(&mut self, op: Op, Tag { origin, proofs }: Tag) {
        let Origin { own_line: line, template, .. } = self.origins[origin as usize];
        self.body.push(Instruction { op, line, template });
        self.notes.push(Note { origin, proofs, depth: self.depth });
    }

    /// Beside an array all variables stay, so that a read just outside it finds a cell.
    fn declare(&mut self, graph: &Graph) {
        let Context { program, facts, census, .. } = &self.context;
        let is_used = |addr| census.number(addr).is_some() || !facts.is_private(addr);
        let is_array = |&(addr, _): &(Addr, Tag)| program.operands.is_flat(addr) && is_used(addr);
        let keeps_all = !program.checks && graph.variables.iter().any(is_array);
        // An array that is cleared again is declared where that happens.
        let is_cleared = |addr| {
            program.operands.is_flat(addr) && census.name(addr).is_some_and(|it| it.writes > 0)
        };
        let kept = graph
            .variables
            .iter()
            .filter(|&&(own, _)| (keeps_all || is_used(own)) && !is_cleared(own));
        let kept: Vec<(Addr, Tag)> = kept.copied().collect();
        graph.parameters.iter().for_each(|&own| self.push(Op::FromParams(own), graph.tag));
        for (variable, tag) in kept {
            self.push(Op::Declare { variable, sizes: AddrList::EMPTY }, tag);
        }
    }

    /// Writes the first block, without the zeros that its declarations have just stored. No jump leads
    /// to it, so a variable is still zero unless an earlier step of it may have changed that.
    fn first_steps(&mut self, code: &[Step]) {
        let mut is_fresh = self.context.census.table(false);
        let declared = self.body.iter().filter(|it| matches!(it.op, Op::Declare { .. }));
        let names = declared.filter_map(|it| self.context.census.number(it.op.declared()?));
        names.for_each(|name| is_fresh[name] = true);
        let mut changed = 0;
        for step in code {
            let Context { program, facts, census, .. } = &mut self.context;
            let was_fresh = step.op.output().is_some_and(|to| {
                let is_untouched = facts.class(to) & changed == 0;
                census
                    .number(to)
                    .is_some_and(|name| std::mem::take(&mut is_fresh[name]) && is_untouched)
            });
            let is_idle = was_fresh
                && matches!(step.op, Op::Copy { from, .. } if program.operands.is_initial(from));
            if !is_idle {
                changed |= facts.change(step.op, program).classes;
                self.push(step.op, step.tag);
            } else {
                self.left_zero.extend(step.op.output());
            }
        }
    }

    /// Jumps if the outcome of the test equals `when`.
    fn branch(&mut self, test: Test, when: bool, target: Label, tag: Tag) {
        let Test { operator, left, right } = test;
        let operands = &self.context.program.operands;
        // The opposite comparison is not the same for NaN, and has another name in an error.
        let has_opposite =
            operator.is_equality() || tag.proofs.is_safe && operands.ty(left) != Type::FLOAT;
        let op = if test.is_for_zero(operands) && left != Addr::NULL {
            Op::If { test: left, when: when == (operator == Binary::NotEqual), target }
        } else if when || has_opposite {
            let operator = if when { operator } else { operator.opposite() };
            Op::IfCompare { operator, left, right, target }
        } else {
            let outcome = self.context.program.new_local(self.context.id, Type::BOOL, None);
            self.push(test.as_op(outcome), tag);
            return self.push(Op::If { test: outcome, when, target }, tag.safe());
        };
        self.push(op, tag);
    }

    /// The temporaries that are read though nothing is left that assigns them.
    fn never_assigned(&self) -> Vec<Addr> {
        let names = self.context.census.names.iter().filter(|name| name.writes == 0);
        names
            .map(|name| name.addr)
            .filter(|&addr| self.context.program.operands.is_temp(addr))
            .collect()
    }

    /// Adds what is never reached. A listing needs an assignment to know a temporary by.
    fn finish(&mut self, graph: &Graph, unassigned: &[Addr], inner: &[FunctionId]) {
        self.depth = 0;
        for &to in unassigned {
            let operands = &mut self.context.program.operands;
            let from = operands.zero(operands.ty(to));
            self.push(Op::Copy { to, from }, graph.tag.safe());
        }
        for &function in inner {
            let after = self.context.program.operands.new_label();
            self.push(Op::Define { function, after }, graph.tag);
        }
    }

    /// `extents` has the instructions of each block.
    fn lifetimes(&self, graph: &Graph, extents: &[Range<u32>]) -> FxHashMap<Addr, Range<u32>> {
        let Context { program, facts, census, .. } = &self.context;
        let is_followed = |addr| facts.is_private(addr) && !program.operands.is_flat(addr);
        let liveness = Liveness::of(graph, &program.operands, census, is_followed);
        let mut spans = census.table((u32::MAX, 0));
        let mut cover = |name: usize, from: u32, to: u32| {
            spans[name] = (spans[name].0.min(from), spans[name].1.max(to));
        };
        self.left_zero
            .iter()
            .filter_map(|&own| census.number(own))
            .for_each(|name| cover(name, 0, 1));
        let mut assigned_in = census.table(usize::MAX);
        for (id, extent) in extents.iter().enumerate() {
            for index in extent.clone() {
                let op = self.body[index as usize].op;
                let mut mention =
                    |addr| census.number(addr).inspect(|&name| cover(name, index, index + 1));
                op.inputs(&program.operands, |input| _ = mention(input));
                op.output().and_then(mention).inspect(|&name| assigned_in[name] = id);
            }
            for name in liveness.at_end.get(id) {
                cover(
                    name,
                    if assigned_in[name] == id { extent.end } else { extent.start },
                    extent.end,
                );
            }
        }
        for &(name, block) in &census.read_first {
            cover(name as usize, extents[block as usize].start, 0);
        }
        for name in 0..census.names.len() {
            let is_unknown = liveness.is_everywhere[name] || !is_followed(census.names[name].addr);
            cover(
                name,
                if is_unknown { 0 } else { u32::MAX },
                if is_unknown { u32::MAX } else { 0 },
            );
        }
        let lasting = census
            .names
            .iter()
            .zip(spans)
            .filter(|(name, _)| !name.is_local || program.operands.is_variable(name.addr));
        lasting.map(|(name, (start, end))| (name.addr, start..end)).collect()
    }
}
