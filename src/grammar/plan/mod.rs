//! Orders the checked statements, and compiles them to bytecode in two ways: by production, for one
//! depth-first pass, and by statement, for evaluation on demand.

mod assembler;
mod calls;
mod expressions;
mod inlining;
pub mod liveness;
mod patterns;
mod peephole;
mod places;
mod productions;
mod schedule;
mod statements;
mod values;

use super::outline::Rules;
use super::translator::OnePass;
use super::translator::bnf::Symbol;
use super::translator::outline::Outline;
use crate::parse::Tables;
use crate::text::Report;
use assembler::Assembler;
use inlining::Inlining;
use liveness::Needed;
use productions::Layouts;

/// Completes the outline of a grammar that has a class. Unless this is how the grammar always
/// runs, its functions stay calls, which keeps the code small.
pub fn on_demand(
    rules: &Rules,
    outline: &mut Outline,
    is_only_way: bool,
) -> Result<Needed, Report> {
    let inlining = if is_only_way { Inlining::of } else { Inlining::none }(rules.functions);
    let mut assembler = Assembler::new(rules, &inlining);
    for ((production, actions), steps) in
        outline.bnf.productions.iter().zip(&mut outline.actions).zip(rules.steps)
    {
        actions.events = schedule::schedule(production, actions);
        for (statement, step) in actions.statements.iter_mut().zip(steps) {
            statement.entry = assembler.statement(production, statement, step, steps);
        }
    }
    let (bytecode, entries) = assembler.finish(outline.functions.len())?;
    outline.bytecode = bytecode;
    outline.functions.iter_mut().zip(entries).for_each(|(function, entry)| function.entry = entry);
    Ok(liveness::mark(outline))
}

/// For an L-attributed grammar. It tells the tables what each node has to keep.
pub fn one_pass(
    rules: &Rules,
    outline: &Outline,
    needed: &Needed,
    tables: &mut Tables,
) -> Result<OnePass, Report> {
    let layouts = Layouts::new(outline, needed);
    let inlining = Inlining::of(rules.functions);
    let mut assembler = Assembler::new(rules, &inlining);
    let mut entries = Vec::new();
    for index in 0..outline.actions.len() {
        let (entry, shape) = assembler.production(outline, index, &layouts);
        entries.push(entry);
        tables.set_shape(index as u32, shape);
    }
    let start = Symbol::Nonterminal(outline.bnf.start);
    let output = outline.output.and_then(|slot| layouts.offset(start, slot));
    Ok(OnePass { bytecode: assembler.finish(0)?.0, entries, output })
}
