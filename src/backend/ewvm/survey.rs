//! What the plain translation does with each instruction. The optimiser keeps this with the code,
//! because EWVM's errors depend on it.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::trees::{self, Trees, may_be_address};
use super::usage::Usage;
use crate::ir::notes::{Access, Origin};
use crate::ir::{Addr, Instruction, Op, Program};

/// The lists have the instructions of all functions in order, and then one spare entry.
pub struct Survey {
    pub origins: Vec<Origin>,
    pub needs_clearing: Vec<bool>,
    pub rare_codes: BTreeSet<u16>,
}

pub fn survey(program: &Program) -> Survey {
    let usage = Usage::of(program);
    let trees = &Trees::of(program, &usage);
    let count = program.instruction_count();
    // Inlining adds to the origins.
    let (mut origins, mut needs_clearing) = (Vec::with_capacity(2 * count + 1), Vec::new());
    let mut is_mentioned = vec![false; program.operands.count()];
    for body in program.functions.iter().map(|function| &function.body) {
        let first = origins.len() as u32;
        origins.extend(body.iter().zip(roots(program, trees, body)).map(|(own, root)| {
            let (statement, line) = (first + root as u32, body[root].line);
            let access = match (own.op, own.op.element()) {
                (_, Some((_, index))) if program.operands.int_value(index) >= Some(0) => {
                    Access::Constant
                }
                (Op::AddressOfElement { .. }, _) => Access::Added,
                (Op::Store { from, .. }, _)
                    if may_be_address(program, &usage, trees, body, from) =>
                {
                    Access::Added
                }
                _ => Access::Indexed,
            };
            Origin {
                template: own.template,
                own_line: own.line,
                statement,
                line,
                trap_line: line,
                access,
            }
        }));
        needs_clearing.extend(stale_declarations(program, &usage, body, &mut is_mentioned));
    }
    origins.push(Origin {
        template: 0,
        own_line: 0,
        statement: 0,
        line: 0,
        trap_line: 0,
        access: Access::Indexed,
    });
    Survey { origins, needs_clearing, rare_codes: usage.rare_codes }
}

/// For each instruction, the one whose tree it is written in.
fn roots(program: &Program, trees: &Trees, body: &[Instruction]) -> Vec<usize> {
    let mut roots: Vec<usize> = (0..body.len()).collect();
    for index in (0..body.len()).rev() {
        let root = roots[index];
        roots[index - trees::adjacent_params(body, index).len()..index].fill(root);
        body[index].op.inputs(&program.operands, |input| {
            trees.definition(input).inspect(|&part| roots[part] = root);
        });
    }
    roots
}

/// For each instruction, whether it declares a variable that may not be zero any more, as all are in
/// a new frame. `is_mentioned` is by address, and serves all functions in turn.
pub fn stale_declarations(
    program: &Program,
    usage: &Usage,
    body: &[Instruction],
    is_mentioned: &mut [bool],
) -> Vec<bool> {
    let mut has_called = false;
    let end =
        body.iter().rposition(|it| matches!(it.op, Op::Declare { .. })).map_or(0, |last| last + 1);
    let has_label = body[..end].iter().any(|it| matches!(it.op, Op::Label(_)));
    let mut is_stale = if has_label { in_loops(body) } else { vec![false; body.len()] };
    for (&Instruction { op, .. }, is_stale) in body[..end].iter().zip(&mut is_stale) {
        if let Op::Declare { variable, .. } = op {
            *is_stale |=
                is_mentioned[variable.index()] || has_called && usage.get(variable).is_shared;
        }
        has_called |= matches!(op, Op::Call { .. });
        let mut mention = |addr: Addr| is_mentioned[addr.index()] = true;
        op.output().map(&mut mention);
        op.inputs(&program.operands, mention);
    }
    is_stale
}

/// For each instruction, whether a jump from after it leads to before it.
pub fn in_loops(body: &[Instruction]) -> Vec<bool> {
    let mut is_inside = vec![false; body.len()];
    let mut labels = FxHashMap::default();
    let mut loops = Vec::new();
    for (index, instruction) in body.iter().enumerate() {
        match instruction.op {
            Op::Label(label) => _ = labels.insert(label, index),
            op => loops.extend(
                op.target().and_then(|target| labels.get(&target)).map(|&start| start..index),
            ),
        }
    }
    let mut lowest = body.len();
    for range in loops.into_iter().rev().filter(|range| !range.is_empty()) {
        if range.start < lowest {
            is_inside[range.start..range.end.min(lowest)].fill(true);
            lowest = range.start;
        }
    }
    is_inside
}
