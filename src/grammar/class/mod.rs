//! Finds the simplest class that a grammar is in, or the cycles that put it in none.

mod cycles;
mod exact;
mod fixed_points;
mod graph;
pub mod left_to_right;
mod merged;

use super::examples::Examples;
use super::translator::Class;
use super::translator::outline::{Outline, Statement};
use crate::text::Report;
use graph::Graph;

pub const EFFECT_HELP: &str = "it would run once in each round; move the effect to a statement that only uses the cycle's result";

/// Gives the class, and why it is not the next simpler one.
pub fn classify(
    outline: &Outline,
    examples: &Examples,
) -> Result<(Class, Option<Report>), Vec<Report>> {
    let productions = 0..outline.actions.len();
    let graphs: Vec<Graph> =
        productions.clone().map(|index| Graph::of(outline, index, true)).collect();
    let is_reachable = outline.bnf.reachable(&[outline.bnf.start]);
    let (reachable, unreachable): (Vec<&Graph>, Vec<&Graph>) = graphs
        .iter()
        .partition(|graph| is_reachable[outline.bnf.productions[graph.production].head]);

    // No tree has these, but their statements could not be put in any order.
    let own_cycle =
        |graph: &&Graph| Some(cycles::circular(outline, graph, &graph.with(&[]).cycle()?));
    let mut errors: Vec<Report> = unreachable.iter().filter_map(own_cycle).collect();
    let merged = merged::test(outline, &reachable);
    let apparent = merged.explain(outline, &graphs);
    if let Some(apparent) = &apparent {
        errors.extend(exact::test(outline, &reachable, &merged, examples, apparent));
    }
    let circular = first_circular(outline);
    if circular.is_some() && errors.is_empty() {
        errors = fixed_points::effects(outline, reachable.iter().map(|graph| graph.production));
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    let whys = [circular, first_reference(outline), apparent];
    let mut classes = [Class::Circular, Class::Reference, Class::NonCircular].into_iter().zip(whys);
    if let Some(found) = classes.find(|(_, why)| why.is_some()) {
        return Ok(found);
    }
    if let Some(why) =
        productions.into_iter().find_map(|at| left_to_right::breach(outline, at, |_| true))
    {
        return Ok((Class::StronglyNonCircular, Some(why)));
    }
    Ok(match first_inherited(outline) {
        Some(why) => (Class::LAttributed, Some(why)),
        None => (Class::SAttributed, None),
    })
}

fn first_circular(outline: &Outline) -> Option<Report> {
    let mut owners = outline.bnf.nonterminals.iter().zip(&outline.attributes);
    owners.find_map(|(owner, attributes)| {
        let own = attributes.iter().find(|attribute| attribute.start.is_some())?;
        let message =
            format!("not free of cycles: `{owner}.{}` is iterated to a fixed point", own.name);
        Some(Report::error(outline.functions[own.start?].declared_at, message))
    })
}

fn first_reference(outline: &Outline) -> Option<Report> {
    let first = |is_sought: fn(&Statement) -> bool| {
        outline.actions.iter().enumerate().find_map(|(production, actions)| {
            left_to_right::undecided(outline, production, |index| {
                is_sought(&actions.statements[index])
            })
        })
    };
    let taker = first(Statement::takes_reference)?;
    first(|statement| !statement.follows.is_empty()).or(Some(taker))
}

fn first_inherited(outline: &Outline) -> Option<Report> {
    let equations = outline.actions.iter().enumerate().flat_map(|(production, actions)| {
        let inherited = actions.defined().filter(|(_, target)| target.place > 0);
        inherited.map(move |(index, target)| (production, &actions.statements[index], target))
    });
    let (name, span) = match equations.min_by_key(|(_, statement, _)| statement.is_implied) {
        Some((production, statement, target)) => {
            (outline.show_attribute(production, target), statement.span)
        }
        // Its symbol stands in no body.
        None => {
            let declared = outline.attributes.iter().flatten().find(|found| found.is_inherited)?;
            (declared.name.clone(), declared.declared_at)
        }
    };
    Some(Report::error(span, format!("not S-attributed: `{name}` is inherited")))
}
