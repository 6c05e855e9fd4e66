//! Cuts a function at its leaders: its start, each target of a jump, and what follows a jump.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Block, Edge, Function};
use crate::ir::{self, Addr, Instruction, Label, NO_LINE, Op, Printer};

pub fn of(function: &ir::Function, printer: &Printer) -> Function {
    let runs = runs(&function.body);
    let mut ids: FxHashMap<Label, usize> = FxHashMap::default();
    for (run, id) in runs.iter().zip(1..) {
        ids.extend(run.iter().filter_map(|instruction| Some((label(instruction.op)?, id))));
    }
    let blocks = runs.iter().zip(1..).map(|(run, id)| {
        let edge = |block, when| Edge { block, when, back: false };
        let next = (id < runs.len()).then_some(id + 1);
        let branch = |target, when: bool| {
            vec![edge(Some(ids[&target]), Some(when)), edge(next, Some(!when))]
        };
        let successors = match run.last().map(|last| last.op) {
            Some(Op::If { when, target, .. }) => branch(target, when),
            Some(Op::IfCompare { target, .. }) => branch(target, true),
            Some(Op::Goto(target)) => vec![edge(Some(ids[&target]), None)],
            Some(op) if !op.falls_through() => vec![edge(None, None)],
            _ => vec![edge(next, None)],
        };
        let code = run.iter().filter(|it| it.line != NO_LINE && label(it.op).is_none());
        let lines = code.map(|it| [it.line; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let written = run.iter().map(|instruction| {
            let mut text = String::new();
            printer.instruction(&mut text, instruction.op);
            text
        });
        Block { id, lines, instructions: written.collect(), successors, reachable: false }
    });
    let mut blocks: Vec<Block> = blocks.collect();
    search(&mut blocks);
    let name = (function.name != Addr::NULL).then(|| {
        let mut name = String::new();
        printer.operand(&mut name, function.name);
        name
    });
    Function { name, blocks }
}

fn label(op: Op) -> Option<Label> {
    match op {
        Op::Label(label) => Some(label),
        _ => None,
    }
}

/// The instructions of each block, of which there is at least one. Inner functions are left out.
fn runs(body: &[Instruction]) -> Vec<Vec<Instruction>> {
    let targets: FxHashSet<Label> = body.iter().filter_map(|it| it.op.target()).collect();
    let mut runs: Vec<Vec<Instruction>> = Vec::new();
    let (mut is_closed, mut has_code) = (true, false);
    for &instruction in body.iter().filter(|it| !matches!(it.op, Op::Define { .. })) {
        let op = instruction.op;
        if is_closed || has_code && label(op).is_some_and(|own| targets.contains(&own)) {
            runs.push(Vec::new());
            has_code = false;
        }
        runs.last_mut().into_iter().for_each(|run| run.push(instruction));
        has_code |= label(op).is_none();
        is_closed = op.target().is_some() || !op.falls_through();
    }
    if runs.is_empty() { vec![Vec::new()] } else { runs }
}

/// Marks what a depth-first search reaches, and the edges to a block that it is still inside.
fn search(blocks: &mut [Block]) {
    let mut is_open = vec![false; blocks.len()];
    let mut path = vec![(0, 0)];
    while let Some((index, taken)) = path.pop() {
        let block = &mut blocks[index];
        (block.reachable, is_open[index]) = (true, taken < block.successors.len());
        let Some(edge) = block.successors.get_mut(taken) else { continue };
        path.push((index, taken + 1));
        if let Some(next) = edge.block.map(|id| id - 1) {
            edge.back = is_open[next];
            path.extend((!blocks[next].reachable).then_some((next, 0)));
        }
    }
}
