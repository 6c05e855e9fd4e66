//! Puts the body of a function in place of a call, if it is small or called only there.
//!
//! Callees go first, so that a body is copied with its own calls already replaced. All the copies
//! together stay within a fixed multiple of the program's size.
//!
//! Each copy has names of its own, and sets its scalars afresh as a new frame would. Its arrays and
//! records are not cleared, so a body that has any is copied only to a call that runs once. A body that
//! calls a function inside it needs its frame, and one that may read an unassigned temporary needs its zero.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tidy::tidy;
use crate::ir::notes::Origin;
use crate::ir::types::{MAX_CELLS, Type};
use crate::ir::{Addr, FunctionId, NO_LINE, Op, Program, TOP_LEVEL};
use crate::opt::analysis::loops::Loops;
use crate::opt::graph::{Block, BlockId, Exit, Graph, Step, Tag};
use crate::opt::{Optimiser, audit};

/// The largest bodies that are copied: to any call, to one in a loop, and to the only call.
const SMALL: usize = 14;
const SMALL_IN_LOOP: usize = 48;
const CALLED_ONCE: usize = 600;
/// A function past this size takes in only small bodies.
const LARGE_CALLER: usize = 3000;
const MOST_CELLS: u64 = 2048;
/// A small program can grow by this much, and a large one by a quarter more.
const FREE_GROWTH: usize = 6000;

/// A function whose body can be copied.
#[derive(Clone, Copy)]
struct Candidate {
    size: usize,
    /// It has variables that lie in its caller's frame for good, and are zero only the first time.
    has_cells: bool,
}

pub fn inline_calls(optimiser: &mut Optimiser) {
    let count = optimiser.graphs.len();
    let mut calls = vec![0; count];
    let all = || optimiser.graphs.iter().flatten();
    all()
        .flat_map(|graph| callees(graph, optimiser.program))
        .for_each(|id| calls[id as usize] += 1);
    let mut budget = FREE_GROWTH + all().map(Graph::size).sum::<usize>() / 4;
    let mut candidates: Vec<Option<Candidate>> = vec![None; count];
    for id in callees_first(optimiser) {
        let Some(mut graph) = optimiser.graphs[id as usize].take() else { continue };
        let (loops, mut size) = (Loops::of(&graph), graph.size());
        let mut chosen = Vec::new();
        let has_room = cells(&graph, optimiser.program) <= MAX_CELLS / 2;
        for (block, own) in graph.blocks.iter().enumerate() {
            for (index, step) in own.code.iter().enumerate() {
                let Op::Call { function, .. } = step.op else { continue };
                let callee = optimiser.program.owner(function) as usize;
                let Some(Candidate { size: added, has_cells }) = candidates[callee] else {
                    continue;
                };
                let limit = match (calls[callee], loops.may_repeat(block)) {
                    (1, false) if has_cells && id == TOP_LEVEL && size < LARGE_CALLER => {
                        CALLED_ONCE
                    }
                    _ if has_cells => 0,
                    _ if size >= LARGE_CALLER => SMALL,
                    (1, _) => CALLED_ONCE,
                    (_, true) => SMALL_IN_LOOP,
                    (_, false) => SMALL,
                };
                if has_room && added <= limit.min(budget) {
                    (budget, size) = (budget - added, size + added);
                    chosen.push((block, index, callee));
                }
            }
        }
        if !chosen.is_empty() {
            let before = optimiser.audit.as_ref().map(|_| graph.clone());
            expand(optimiser, id, &mut graph, &chosen);
            let Optimiser { program, graphs, .. } = optimiser;
            match before {
                Some(before) => audit::insist(
                    "inlining",
                    audit::same_paths(&before, &graph, program, graphs)
                        .and_then(|()| audit::tidied(&mut graph, program)),
                ),
                None => tidy(&mut graph),
            }
        }
        candidates[id as usize] = candidate(optimiser, id, &graph);
        optimiser.graphs[id as usize] = Some(graph);
    }
}

fn cells(graph: &Graph, program: &Program) -> u64 {
    let width =
        |&(variable, _): &(Addr, Tag)| program.operands.types.width(program.operands.ty(variable));
    graph.variables.iter().map(width).map(u64::from).sum()
}

fn callees<'a>(graph: &'a Graph, program: &'a Program) -> impl Iterator<Item = FunctionId> {
    graph.steps().filter_map(|step| match step.op {
        Op::Call { function, .. } => Some(program.owner(function)),
        _ => None,
    })
}

/// The functions that the top level can reach, each after those that it calls, but for recursion.
pub fn callees_first(optimiser: &Optimiser) -> Vec<FunctionId> {
    let called_by = |id: FunctionId| {
        let graph = optimiser.graphs[id as usize].iter();
        (id, graph.flat_map(|graph| callees(graph, optimiser.program)))
    };
    let mut is_seen = vec![false; optimiser.graphs.len()];
    let (mut path, mut order) = (vec![called_by(TOP_LEVEL)], Vec::new());
    while let Some((id, rest)) = path.last_mut() {
        match rest.find(|&callee| !std::mem::replace(&mut is_seen[callee as usize], true)) {
            Some(callee) => path.push(called_by(callee)),
            None => {
                order.push(*id);
                path.pop();
            }
        }
    }
    order
}

fn candidate(optimiser: &Optimiser, id: FunctionId, graph: &Graph) -> Option<Candidate> {
    let program = &*optimiser.program;
    let needs_own_frame = |callee| callee == id || program.function(callee).parent == id;
    let has_unassigned = optimiser.has_unassigned[id as usize];
    let size = graph.size() + graph.parameters.len() + graph.variables.len();
    if size > CALLED_ONCE
        || cells(graph, program) > MOST_CELLS
        || has_unassigned
        || callees(graph, program).any(needs_own_frame)
    {
        return None;
    }
    let has_cells = graph.variables.iter().any(|&(variable, _)| program.operands.is_flat(variable));
    Some(Candidate { size, has_cells })
}

/// Replaces the chosen calls, which are in order: each a block, an index in it, and a callee.
fn expand(
    optimiser: &mut Optimiser,
    id: FunctionId,
    graph: &mut Graph,
    chosen: &[(BlockId, usize, usize)],
) {
    for calls in chosen.chunk_by(|a, b| a.0 == b.0) {
        let mut current = calls[0].0;
        let Block { code, exit, tag, rank } = graph.blocks[current].clone();
        let mut done = 0;
        for &(_, index, callee) in calls {
            let Step { op: Op::Call { to, count, .. }, tag } = code[index] else { continue };
            let Some(body) = &optimiser.graphs[callee] else { continue };
            let first_param = index - count as usize;
            let mut copier = Copier {
                program: optimiser.program,
                origins: &mut optimiser.origins,
                caller: id,
                call: tag,
                names: FxHashMap::default(),
                statements: FxHashMap::default(),
            };
            let mut head = code[done..first_param].to_vec();
            copier.enter(graph, body, &code[first_param..index], &mut head);
            let entry = graph.blocks.len();
            graph.blocks[current] = Block { code: head, ..Block::jump_to(entry, tag, rank) };
            current = entry + body.blocks.len();
            for block in &body.blocks {
                graph.add(Block { rank, ..copier.block(block, entry, current, to) });
            }
            graph.add(Block::jump_to(current, tag, rank));
            done = index + 1;
        }
        graph.blocks[current] = Block { code: code[done..].to_vec(), exit, tag, rank };
    }
}

struct Copier<'a> {
    program: &'a mut Program,
    origins: &'a mut Vec<Origin>,
    caller: FunctionId,
    call: Tag,
    /// What stands in the caller for each of the callee's own names.
    names: FxHashMap<Addr, Addr>,
    statements: FxHashMap<u32, u32>,
}

impl Copier<'_> {
    /// Makes the names, and adds the code that gives them their first values.
    fn enter(&mut self, graph: &mut Graph, body: &Graph, params: &[Step], code: &mut Vec<Step>) {
        // Only a variable has cells or an address, and an error about an array names it.
        let is_array = |&base: &Addr| self.program.operands.ty(base) != Type::ADDRESS;
        let named = body.steps().filter_map(|step| match step.op {
            Op::AddressOf { variable, .. } | Op::Declare { variable, .. } => Some(variable),
            op => op.element().map(|(base, _)| base).filter(is_array),
        });
        let named: FxHashSet<Addr> = named.collect();
        let variables = body.variables.iter().map(|&(variable, _)| variable);
        for (position, old) in body.parameters.iter().copied().chain(variables).enumerate() {
            let ty = self.program.operands.ty(old);
            let is_named = !ty.is_scalar() || named.contains(&old);
            let new = self.program.new_local(self.caller, ty, is_named.then_some(old));
            self.names.insert(old, new);
            graph.variables.extend(is_named.then_some((new, self.call.safe())));
            match params.get(position) {
                Some(&Step { op: Op::Param(from), tag }) => code.push(Step::copy(new, from, tag)),
                _ if !ty.is_scalar() => {}
                _ => code.push(Step::copy(new, self.program.operands.zero(ty), self.call)),
            }
        }
        for temp in body.steps().filter_map(|step| step.op.output()) {
            if self.program.operands.is_temp(temp) && !self.names.contains_key(&temp) {
                let new = self.program.new_local(self.caller, self.program.operands.ty(temp), None);
                self.names.insert(temp, new);
            }
        }
    }

    /// Each copy of a statement is a statement of its own, and an error in a run-time routine is
    /// shown at the line of its call.
    fn tag(&mut self, tag: Tag) -> Tag {
        let (old, origin) = (self.origins[tag.origin as usize], self.origins.len() as u32);
        let statement = *self.statements.entry(old.statement).or_insert(origin);
        let place =
            if old.own_line == NO_LINE { self.origins[self.call.origin as usize] } else { old };
        self.origins.push(Origin { statement, own_line: place.own_line, line: place.line, ..old });
        Tag { origin, ..tag }
    }

    /// A return puts its value in `result` and goes on at `after`.
    fn block(&mut self, block: &Block, entry: BlockId, after: BlockId, result: Addr) -> Block {
        let mut copy = block.clone();
        copy.tag = self.tag(copy.tag);
        copy.code.iter_mut().for_each(|step| step.tag = self.tag(step.tag));
        let rename = |addr| self.names.get(&addr).copied().unwrap_or(addr);
        for Step { op, .. } in &mut copy.code {
            op.map_inputs(&mut self.program.operands, |_, input| rename(input));
            op.output().inspect(|&to| op.set_output(rename(to)));
            if let Op::Declare { variable, .. } = op {
                *variable = rename(*variable);
            }
        }
        copy.exit.map_inputs(rename);
        copy.exit.map_targets(|target| entry + target);
        if let Exit::Leave(Op::Return(value)) = copy.exit {
            if result != Addr::NULL {
                let zero = self.program.operands.zero(self.program.operands.ty(result));
                copy.code.push(Step::copy(result, value.unwrap_or(zero), copy.tag));
            }
            copy.exit = Exit::Goto(after);
        }
        copy
    }
}
