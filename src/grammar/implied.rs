//! Gives each attribute exactly one equation: the written one, or one that is implied.

use rustc_hash::FxHashMap;

use super::ast::{Direction, Implied};
use super::attributes::Attributes;
use super::resolved::{Grammar, Production};
use super::translator::Ty;
use super::typed::{Expr, ExprKind, Occurrence, Step, Target};
use crate::text::Report;

pub fn complete(
    grammar: &Grammar,
    attributes: &Attributes,
    production: &Production,
    steps: &mut Vec<Step>,
    reports: &mut Vec<Report>,
) {
    let show = |occurrence| attributes.show(grammar, production, occurrence);
    let mut written = FxHashMap::default();
    for step in steps.iter() {
        if let Target::Attribute(target) = step.target
            && let Some(first) = written.insert(target, step.span)
        {
            let error = Report::error(step.span, format!("`{}` has two equations", show(target)));
            reports.push(error.note(first, "the first one"));
        }
    }

    let slots = |place| {
        (0..attributes.of(production.symbol(place)).len())
            .map(move |slot| Occurrence { place, slot })
    };
    let wanted = (0..=production.body.len())
        .flat_map(slots)
        .filter(|&o| attributes.is_defined_by(production, o));
    let span = production.written.span;
    for target in wanted.filter(|target| !written.contains_key(target)) {
        match sources(attributes, production, target) {
            Ok(sources) => {
                let parts =
                    sources.into_iter().map(|source| Expr::new(ExprKind::Attribute(source), span));
                let value = Expr::joined(parts.collect(), span);
                steps.push(Step {
                    target: Target::Attribute(target),
                    value,
                    position: production.body.len(),
                    span,
                    written: None,
                });
            }
            Err(why) => {
                let message =
                    format!("`{}` has no equation in `{}`", show(target), grammar.show(production));
                reports.push(
                    Report::error(span, message)
                        .help(format!("{why}add `{} = ...;`", show(target))),
                );
            }
        }
    }
}

/// The attributes whose values, joined, are implied for `target`; or why nothing is implied.
fn sources(
    attributes: &Attributes,
    production: &Production,
    target: Occurrence,
) -> Result<Vec<Occurrence>, &'static str> {
    let attribute = attributes.at(production, target);
    let name = attribute.name.text.as_str();
    let find = |place, name: &str, direction| {
        attributes
            .find(production, place, name)
            .filter(|&found| attributes.at(production, found).direction == direction)
    };
    let in_children = |name| {
        production
            .children()
            .filter_map(move |(place, _)| find(place, name, Direction::Synthesized))
    };
    let found: Vec<Occurrence> = match attribute.implied.ok_or("")? {
        Implied::Collect => in_children(name).collect(),
        Implied::Copy => {
            vec![find(0, name, Direction::Inherited).ok_or("the head has none to copy, so ")?]
        }
        Implied::Pass => match in_children(name).collect::<Vec<_>>() {
            only if only.len() == 1 => only,
            _ => return Err("`%pass` needs exactly one child that has it, so "),
        },
        Implied::Chain(before, after) => {
            let to_the_left =
                |source: &Occurrence| target.place == 0 || source.place < target.place;
            let previous = in_children(after)
                .rfind(to_the_left)
                .or_else(|| find(0, before, Direction::Inherited));
            vec![previous.ok_or("the chain starts here, so ")?]
        }
    };
    let fits = |&source: &Occurrence| {
        let ty = &attributes.at(production, source).ty;
        *ty == attribute.ty || [ty, &attribute.ty].contains(&&Ty::Error)
    };
    if found.iter().all(fits) {
        Ok(found)
    } else {
        Err("the attribute that would be implied has another type, so ")
    }
}
