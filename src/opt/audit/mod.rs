//! Checks what a pass has made of a function against what it was. `crate::audit` has the idea.
//!
//! `values` is for a pass that changes, moves or drops instructions within the blocks that there are.
//! `paths` is for one that copies and joins blocks. Neither works out the range of an int. What a pass
//! concludes from ranges it declares, as its steps' proofs and as `Assumption`s, and that is believed.

mod paths;
mod places;
mod semantics;
#[cfg(all(test, debug_assertions))]
mod tests;
mod values;

pub use paths::same_paths;

use super::graph::{Exit, Graph, Tag};
use super::passes::tidy::tidy;
use super::{Context, Pass};
use crate::audit::{Sharing, Verdict};
use crate::ir::{Addr, FunctionId, Op, Printer, Program};
use values::same_values;

/// What ranges have shown of a step or an exit.
#[derive(Clone, Copy, PartialEq)]
pub enum Assumption {
    /// A name that it reads is this constant.
    Constant { name: Addr, value: Addr },
    /// Its result is a constant or one of its operands, or its test has the outcomes that are left.
    Outcome,
}

/// Each with the origin of its step or exit.
pub type Assumptions = Vec<(u32, Assumption)>;

/// Wrong code is a fault of sdtc, not of its input.
pub fn insist(after: &str, verdict: Verdict) {
    if let Err(fault) = verdict {
        panic!("the optimiser left wrong code after {after}: {fault}");
    }
}

/// Runs a pass on one function, and then `tidy`, and checks each.
pub(super) fn audited(
    pass: Pass,
    graph: &mut Graph,
    context: &mut Context,
    sharing: &Sharing,
) -> Verdict {
    with_unique_origins(graph, |graph| {
        let before = &graph.clone();
        match pass {
            Pass::Inline => Ok(()),
            Pass::Flow(change) => {
                change(graph, context);
                same_paths(before, graph, context.program, &[])
            }
            Pass::Local(change) | Pass::Informed(change) => {
                context.assumptions = Some(Assumptions::new());
                change(graph, context);
                let assumptions = context.assumptions.take().unwrap_or_default();
                same_values([before, graph], context.program, sharing, &assumptions)
            }
        }
    })?;
    tidied(graph, context.program)
}

/// While `work` runs, each step and exit has an origin of its own, in rising order. That is how a
/// checker finds what became of it.
fn with_unique_origins<T>(graph: &mut Graph, work: impl FnOnce(&mut Graph) -> T) -> T {
    let mut origins = Vec::new();
    for tag in tags(graph) {
        origins.push(std::mem::replace(&mut tag.origin, origins.len() as u32));
    }
    let result = work(graph);
    tags(graph).for_each(|tag| tag.origin = origins[tag.origin as usize]);
    result
}

/// Runs `tidy`, and checks it.
pub fn tidied(graph: &mut Graph, program: &Program) -> Verdict {
    with_unique_origins(graph, |graph| {
        let before = graph.clone();
        tidy(graph);
        same_paths(&before, graph, program, &[])
    })
}

fn tags(graph: &mut Graph) -> impl Iterator<Item = &mut Tag> {
    let blocks = graph.blocks.iter_mut();
    blocks
        .flat_map(|block| block.code.iter_mut().map(|step| &mut step.tag).chain([&mut block.tag]))
        .chain([&mut graph.tag])
}

pub fn sharing(program: &Program, graphs: &[Option<Graph>]) -> Sharing {
    let graphs = (0..).zip(graphs).filter_map(|(id, graph)| Some((id, graph.as_ref()?)));
    let code = graphs.flat_map(|(id, graph): (FunctionId, _)| {
        let exits = graph.blocks.iter().filter_map(|block| exit_op(block.exit));
        graph.steps().map(|step| step.op).chain(exits).map(move |op| (id, op))
    });
    Sharing::of(program, code)
}

/// An instruction that reads what the exit reads.
fn exit_op(exit: Exit) -> Option<Op> {
    match exit {
        Exit::Goto(_) => None,
        Exit::Branch { test, .. } => Some(test.as_op(Addr::NULL)),
        Exit::Leave(op) => Some(op),
    }
}

pub fn shown(program: &Program, op: Op) -> String {
    let mut text = String::new();
    Printer::plain(&program.operands).instruction(&mut text, op);
    format!("`{}`", text.trim_start_matches("null = "))
}
