//! Checks that every path runs the same instructions as before, however its blocks were copied.
//!
//! It walks the two graphs in step, passing over plain jumps. Where a call is gone, it goes on through
//! the callee, each of whose own names must have one new name to itself.

use std::mem::discriminant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{exit_op, shown};
use crate::audit::Verdict;
use crate::ir::{Addr, Op, Program};
use crate::opt::graph::{BlockId, ENTRY, Exit, Graph, Step};

/// A block, and the index of a step in it or of its exit. `None` is a circle of plain jumps.
type Point = Option<(BlockId, usize)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    /// Within an inlined call, where that stood. `old` is then a point of the callee.
    call: Point,
    old: Point,
    new: Point,
}

struct Walk<'a> {
    program: &'a Program,
    before: &'a Graph,
    after: &'a Graph,
    callees: &'a [Option<Graph>],
    /// The origins of the branches that are left.
    branches: FxHashSet<u32>,
    /// By call and name of the callee.
    new_names: FxHashMap<(Point, Addr), Addr>,
    taken_names: FxHashSet<Addr>,
}

/// `callees` is by function, for those that may have been inlined.
pub fn same_paths(
    before: &Graph,
    after: &Graph,
    program: &Program,
    callees: &[Option<Graph>],
) -> Verdict {
    let branches = after.blocks.iter().filter(|block| matches!(block.exit, Exit::Branch { .. }));
    let own_names = before.steps().filter_map(|step| step.op.output());
    let mut walk = Walk {
        program,
        before,
        after,
        callees,
        branches: branches.map(|block| block.tag.origin).collect(),
        new_names: FxHashMap::default(),
        taken_names: own_names.chain(before.parameters.iter().copied()).collect(),
    };
    let start =
        Pair { call: None, old: past_jumps(before, ENTRY, 0), new: past_jumps(after, ENTRY, 0) };
    let (mut waiting, mut seen) = (vec![start], FxHashSet::default());
    while let Some(pair) = waiting.pop() {
        if seen.insert(pair) {
            waiting.extend(walk.advance(pair)?);
        }
    }
    Ok(())
}

fn past_jumps(graph: &Graph, mut block: BlockId, mut index: usize) -> Point {
    for _ in 0..=graph.blocks.len() {
        match graph.blocks[block].exit {
            Exit::Goto(next) if index == graph.blocks[block].code.len() => {
                (block, index) = (next, 0)
            }
            _ => return Some((block, index)),
        }
    }
    None
}

fn step_at(graph: &Graph, point: Point) -> Option<Step> {
    point.and_then(|(block, index)| graph.blocks[block].code.get(index).copied())
}

/// The instruction there, and the points that can follow it.
fn view(graph: &Graph, point: Point) -> Option<(Op, Vec<Point>)> {
    let (block, index) = point?;
    let exit = graph.blocks[block].exit;
    Some(match step_at(graph, point) {
        Some(step) => (step.op, vec![past_jumps(graph, block, index + 1)]),
        None => (exit_op(exit)?, exit.targets().map(|to| past_jumps(graph, to, 0)).collect()),
    })
}

impl<'a> Walk<'a> {
    fn advance(&mut self, pair: Pair) -> Result<Vec<Pair>, String> {
        let call = step_at(self.before, pair.call).map(|step| step.op);
        let graph = call.map_or(Ok(self.before), |call| self.callee(call))?;
        let (Some((block, index)), Some((op, olds))) = (pair.old, view(graph, pair.old)) else {
            return pair.new.map_or(Ok(Vec::new()), |_| Err("an endless loop ends".into()));
        };
        let (tag, is_exit) = (graph.blocks[block].tag, index == graph.blocks[block].code.len());
        match (op, pair.call) {
            (Op::Binary { .. }, None)
                if is_exit && tag.proofs.is_safe && !self.branches.contains(&tag.origin) =>
            {
                Ok(olds.into_iter().map(|old| Pair { old, ..pair }).collect())
            }
            (Op::Param(_) | Op::Call { .. }, None) if !self.is_kept(pair) => {
                Ok(vec![self.enter(block, index, pair.new)?])
            }
            (Op::Return(value), Some((block, index))) => {
                let new = match call.and_then(|call| call.output()) {
                    Some(to) => self.copy(pair.new, |walk, new_to, from| {
                        new_to == to && walk.is_copy_of(pair.call, value, from)
                    })?,
                    None => pair.new,
                };
                Ok(vec![Pair { call: None, old: past_jumps(self.before, block, index + 1), new }])
            }
            _ => match view(self.after, pair.new) {
                Some((new_op, news)) if self.is_same(pair.call, op, new_op) => Ok(olds
                    .into_iter()
                    .zip(news)
                    .map(|(old, new)| Pair { old, new, ..pair })
                    .collect()),
                _ => Err(format!("a path no longer runs {}", shown(self.program, op))),
            },
        }
    }

    fn callee(&self, call: Op) -> Result<&'a Graph, String> {
        let graph = match call {
            Op::Call { function, .. } => self.callees.get(self.program.owner(function) as usize),
            _ => None,
        };
        graph
            .and_then(Option::as_ref)
            .ok_or_else(|| format!("{} is gone", shown(self.program, call)))
    }

    fn is_kept(&self, pair: Pair) -> bool {
        let mark = |step: Step| (step.tag.origin, discriminant(&step.op));
        step_at(self.before, pair.old).map(mark) == step_at(self.after, pair.new).map(mark)
    }

    /// From the first `param` of a call that was inlined: its parameters get them, and its variables zero.
    fn enter(&mut self, block: BlockId, first: usize, mut new: Point) -> Result<Pair, String> {
        let code = &self.before.blocks[block].code[first..];
        let arguments = Vec::from_iter(code.iter().map_while(|step| match step.op {
            Op::Param(argument) => Some(argument),
            _ => None,
        }));
        let (call, callee) =
            (Some((block, first + arguments.len())), self.callee(code[arguments.len()].op)?);
        let operands = &self.program.operands;
        let scalars = callee.variables.iter().map(|it| it.0).filter(|&own| !operands.is_flat(own));
        for (position, own) in callee.parameters.iter().copied().chain(scalars).enumerate() {
            new = self.copy(new, |walk, to, from| {
                walk.stands_for(call, own, to)
                    && walk.is_copy_of(None, arguments.get(position).copied(), from)
            })?;
        }
        Ok(Pair { call, old: past_jumps(callee, ENTRY, 0), new })
    }

    /// Gives the point after a copy that must stand there.
    fn copy(
        &mut self,
        new: Point,
        is_right: impl FnOnce(&mut Self, Addr, Addr) -> bool,
    ) -> Result<Point, String> {
        match view(self.after, new) {
            Some((Op::Copy { to, from }, next)) if is_right(self, to, from) => Ok(next[0]),
            _ => Err("a value is not handed into or out of an inlined call".into()),
        }
    }

    /// No value means zero.
    fn is_copy_of(&mut self, call: Point, value: Option<Addr>, new: Addr) -> bool {
        value.map_or(self.program.operands.is_initial(new), |old| self.stands_for(call, old, new))
    }

    fn is_same(&mut self, call: Point, old: Op, new: Op) -> bool {
        let [olds, news] = [old, new].map(|op| {
            let mut names = Vec::from_iter(op.output().or(op.declared()));
            op.inputs(&self.program.operands, |input| names.push(input));
            names
        });
        let is_alike = match (old, new) {
            (Op::Binary { operator, .. }, Op::Binary { operator: other, .. }) => operator == other,
            _ => discriminant(&old) == discriminant(&new),
        };
        is_alike
            && olds.len() == news.len()
            && olds.into_iter().zip(news).all(|(old, new)| self.stands_for(call, old, new))
    }

    fn stands_for(&mut self, call: Point, old: Addr, new: Addr) -> bool {
        let is_own = match step_at(self.before, call).map(|step| step.op) {
            Some(Op::Call { function, .. }) if self.program.operands.is_name(old) => {
                self.program.owner(old) == self.program.owner(function)
            }
            _ => false,
        };
        match self.new_names.get(&(call, old)) {
            _ if !is_own => old == new,
            Some(&known) => known == new,
            None => {
                self.new_names.insert((call, old), new);
                old != new && self.taken_names.insert(new)
            }
        }
    }
}
