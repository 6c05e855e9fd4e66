//! Compiles checked equations to bytecode for one depth-first pass.

mod assembler;
mod expressions;
mod liveness;
mod patterns;
mod productions;
mod schedule;

use super::attributes::Attributes;
use super::grammar::{Grammar, Symbol};
use super::translator::{Bytecode, Register, Ty};
use super::typed::{Function, Step};
use crate::text::Report;
use assembler::Assembler;
use productions::Layouts;
use schedule::Event;

/// A grammar whose types are all right.
pub struct Rules<'a> {
    pub grammar: &'a Grammar<'a>,
    pub attributes: &'a Attributes<'a>,
    pub functions: &'a [Function],
    pub types: &'a [Ty],
}

/// The statements of a production, and the order in which they and its children are evaluated.
pub struct Plan {
    steps: Vec<Step>,
    events: Vec<Event>,
}

pub struct Compiled {
    /// Its productions are in the grammar's order.
    pub bytecode: Bytecode,
    /// The productions that only hand their one child's attributes through.
    pub transparent: Vec<usize>,
    pub output: Option<Register>,
}

/// Fails if the grammar is not L-attributed.
pub fn schedule(rules: &Rules, steps: Vec<Vec<Step>>) -> Result<Vec<Plan>, Vec<Report>> {
    let (mut plans, mut errors) = (Vec::new(), Vec::new());
    for (production, steps) in rules.grammar.productions.iter().zip(steps) {
        match schedule::schedule(rules.grammar, rules.attributes, production, &steps) {
            Ok(events) => plans.push(Plan { steps, events }),
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok(plans) } else { Err(errors) }
}

/// `output` is the slot of the start symbol's attribute that is wanted.
pub fn compile(
    rules: &Rules,
    mut plans: Vec<Plan>,
    output: Option<usize>,
) -> Result<Compiled, Report> {
    let start = rules.grammar.start;
    let needed = liveness::prune(rules, &mut plans, output.map(|slot| (start, slot)));
    let layouts = Layouts::new(rules, &needed);
    let mut assembler = Assembler::new(rules.types);
    let mut transparent = Vec::new();
    for (index, (production, plan)) in rules.grammar.productions.iter().zip(&plans).enumerate() {
        assembler.production(production, plan, &layouts);
        transparent.extend(layouts.is_transparent(production, plan).then_some(index));
    }
    let bytecode = assembler.finish(rules.functions)?;
    let output = output.and_then(|slot| layouts.offset(Symbol::Nonterminal(start), slot));
    Ok(Compiled { bytecode, transparent, output })
}
