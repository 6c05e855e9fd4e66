//! Makes a temporary of each cell of a record or an array that is only ever indexed by constants.
//!
//! That must be all that reaches it: no address, no other function and no declaration that clears it again.
//! The temporaries are zeroed at the entry, as the variable was.

use rustc_hash::FxHashMap;

use crate::ir::types::Type;
use crate::ir::{Addr, Op, Operands};
use crate::opt::Context;
use crate::opt::graph::{ENTRY, Graph, Step};

pub fn split_records(graph: &mut Graph, context: &mut Context) {
    let Context { program, facts, census, id, .. } = context;
    if !graph.variables.iter().any(|&(variable, _)| program.operands.is_flat(variable)) {
        return;
    }
    census.count(graph, &program.operands);
    let mut is_whole = census.table(false);
    for step in graph.steps() {
        let operands = &program.operands;
        let variable = step.op.element().map(|(base, _)| base).or(step.op.declared());
        if let Some(name) = variable.and_then(|variable| census.number(variable)) {
            is_whole[name] |= cell_of(step.op, operands).is_none();
        }
    }
    let (mut cells, mut zeros) = (FxHashMap::default(), Vec::new());
    for step in graph.blocks.iter_mut().flat_map(|block| &mut block.code) {
        let Some((base, offset, ty)) = cell_of(step.op, &program.operands) else { continue };
        if !facts.is_private(base) || census.number(base).is_none_or(|name| is_whole[name]) {
            continue;
        }
        let cell = *cells.entry((base, offset)).or_insert_with(|| {
            program.mark_stale(base);
            let cell = program.new_local(*id, ty, None);
            zeros.push(Step::copy(cell, program.operands.zero(ty), graph.tag));
            cell
        });
        *step = match step.op {
            Op::Load { to, .. } => Step::copy(to, cell, step.tag),
            Op::Store { from, .. } => Step::copy(cell, from, step.tag),
            _ => *step,
        };
    }
    graph.blocks[ENTRY].code.splice(..0, zeros);
}

/// For a load or a store of a known cell of a variable, as its own type: the variable, offset and type.
fn cell_of(op: Op, operands: &Operands) -> Option<(Addr, i64, Type)> {
    let (Op::Load { to: value, base, index } | Op::Store { base, index, from: value }) = op else {
        return None;
    };
    let offset = operands.int_value(index).filter(|_| operands.is_flat(base))?;
    let ty = operands.types.cell_at(operands.ty(base), offset)?.stored();
    let own = if value == Addr::NULL { Type::ADDRESS } else { operands.ty(value).stored() };
    (own == ty).then_some((base, offset, ty))
}
