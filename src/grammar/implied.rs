//! Gives each attribute exactly one equation: the written one, or one that is implied.

use rustc_hash::FxHashMap;

use super::ast::{Direction, Implied, Name};
use super::attributes::{Attribute, Attributes, Role};
use super::resolved::{Grammar, Production};
use super::translator::{Primitive, Shape, Ty};
use super::typed::{Expr, ExprKind, Occurrence, Operation, Step, Target};
use crate::text::{Report, Span, words};

/// The equations that are neither written nor implied.
#[derive(Default)]
pub struct Missing(Vec<(Report, Option<Cure>)>);

/// What a declaration would need to imply an equation.
#[derive(Clone, PartialEq)]
struct Cure {
    attribute: (String, Span),
    keyword: &'static str,
}

pub fn complete(
    (grammar, attributes): (&Grammar, &Attributes),
    production: &Production,
    steps: &mut Vec<Step>,
    (reports, missing): (&mut Vec<Report>, &mut Missing),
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
    let wanted = (0..=production.last_place())
        .flat_map(slots)
        .filter(|&o| attributes.is_defined_by(production, o));
    let span = production.span;
    for target in wanted.filter(|target| !written.contains_key(target)) {
        let attribute = attributes.at(production, target);
        let sources = |implied: &Implied| sources(attributes, production, target, implied);
        let forwarded = production.forwards_to.and_then(|root| match target.place {
            0 => Some(vec![Occurrence { place: root, ..target }]),
            place => (place == root).then(|| vec![Occurrence { place: 0, ..target }]),
        });
        match forwarded
            .ok_or("")
            .or_else(|why| attribute.implied.as_ref().ok_or(why).and_then(sources))
        {
            Ok(sources) => {
                let parts = sources.into_iter().map(|it| Expr::new(ExprKind::Attribute(it), span));
                let (value, position) =
                    (collected(parts.collect(), &attribute.ty, span), production.body.len());
                steps.push(Step {
                    target: Target::Attribute(target),
                    value,
                    position,
                    span,
                    written: None,
                });
            }
            Err(why) => {
                let message =
                    format!("`{}` has no equation in `{}`", show(target), grammar.show(production));
                let help = match (attribute.role, &attribute.implied) {
                    (Role::Through(_), Some(Implied::Chain(..))) if target.place > 0 => {
                        "a chain cannot start at a list: give the list a rule of its own, and start the chain at that".into()
                    }
                    _ => format!("{why}add `{} = ...;`", show(target)),
                };
                let implies =
                    |(_, implied): &&(_, Implied)| sources(implied).is_ok_and(|it| !it.is_empty());
                let Name { text, span: declared } = attribute.name.clone();
                let cure = cures(attribute)
                    .iter()
                    .find(implies)
                    .map(|&(keyword, _)| Cure { attribute: (text, declared), keyword });
                missing.0.push((Report::error(span, message).help(help), cure));
            }
        }
    }
}

fn cures(attribute: &Attribute) -> &'static [(&'static str, Implied)] {
    match attribute.direction {
        _ if attribute.implied.is_some() => &[],
        Direction::Inherited => &[("%copy", Implied::Copy)],
        Direction::Synthesized if attribute.ty.is_rope() => &[("%collect", Implied::Collect)],
        Direction::Synthesized => &[("%pass", Implied::Pass)],
    }
}

impl Missing {
    /// Those that one word in a declaration would give are one error.
    pub fn errors(mut self) -> Vec<Report> {
        const MOST_SHOWN: usize = 3;
        self.0
            .sort_by(|(a, _), (b, _)| (a.span.start, &a.message).cmp(&(b.span.start, &b.message)));
        self.0.dedup_by(|(a, _), (b, _)| (a.span, &a.message) == (b.span, &b.message));
        let (mut errors, mut groups) = (Vec::new(), Vec::<(Cure, Vec<Report>)>::new());
        for (error, cure) in self.0 {
            match (groups.iter_mut().find(|(known, _)| Some(known) == cure.as_ref()), cure) {
                (Some((_, group)), _) => group.push(error),
                (None, Some(cure)) => groups.push((cure, vec![error])),
                (None, None) => errors.push(error),
            }
        }
        for (Cure { attribute: (name, span), keyword }, mut group) in groups {
            let advice = format!("end the declaration of `{name}` with `{keyword}`");
            if let [only] = &mut group[..] {
                only.help = only.help.take().map(|help| format!("{help}, or {advice}"));
                errors.append(&mut group);
                continue;
            }
            let count = words::counted(group.len(), "equation");
            let error =
                Report::error(span, format!("`{name}` lacks {count} that `{keyword}` would imply"));
            let notes =
                group.into_iter().take(MOST_SHOWN).map(|it| (it.span, it.message)).collect();
            errors.push(Report { notes, ..error.help(format!("{advice}, or write each one")) });
        }
        errors
    }
}

/// Numbers are added, and all else is joined.
pub fn collected(parts: Vec<Expr>, ty: &Ty, span: Span) -> Expr {
    let add = match ty {
        Ty::Int => Primitive::AddInt,
        Ty::Float => Primitive::AddFloat,
        Ty::Compound(Shape::Map, _) if parts.len() > 1 => {
            return Expr::primitive(
                Primitive::Merge,
                vec![Expr::apply(Operation::List, parts, span)],
                span,
            );
        }
        _ => return Expr::joined(parts, span),
    };
    let sum = parts.into_iter().reduce(|a, b| Expr::primitive(add, vec![a, b], span));
    sum.unwrap_or(Expr::word(0, span))
}

/// The attributes whose values, collected, are implied for `target`; or why nothing is implied.
fn sources(
    attributes: &Attributes,
    production: &Production,
    target: Occurrence,
    implied: &Implied,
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
    let found: Vec<Occurrence> = match implied {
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
