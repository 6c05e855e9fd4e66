//! The condition that makes a grammar L-attributed.

use crate::grammar::translator::outline::{Input, Outline, Target};
use crate::text::{Report, words};

/// Where a value stands, as seen from the symbol that inherits from it.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    InheritedByHead,
    ToTheLeft,
    InheritedByItself,
    /// The `line` or `span` of the head or of the symbol itself, which the parser has found.
    Position,
    ToTheRight,
    InTheForward,
    SynthesizedByHead,
    SynthesizedByItself,
}

impl Standing {
    pub fn of(outline: &Outline, production: usize, heir: usize, source: Input) -> Standing {
        let (place, is_inherited) = match source {
            Input::Attribute(source) => {
                (source.place, Some(outline.attribute(production, source).is_inherited))
            }
            Input::Given(place, _) => (place, None),
            Input::Let(_) => unreachable!("a `let` is replaced by its own sources"),
        };
        let visited_at = outline.bnf.productions[production].visited_at(place);
        match (place, is_inherited) {
            (_, Some(_)) if visited_at != place => Standing::InTheForward,
            _ if place > heir => Standing::ToTheRight,
            (1.., _) if place < heir => Standing::ToTheLeft,
            (_, None) => Standing::Position,
            (0, Some(true)) => Standing::InheritedByHead,
            (0, Some(false)) => Standing::SynthesizedByHead,
            (_, Some(true)) => Standing::InheritedByItself,
            (_, Some(false)) => Standing::SynthesizedByItself,
        }
    }

    pub fn is_allowed(self) -> bool {
        use Standing::*;
        !matches!(self, ToTheRight | InTheForward | SynthesizedByHead | SynthesizedByItself)
    }

    pub fn words(self) -> &'static str {
        match self {
            Standing::InheritedByHead => "inherited by the head",
            Standing::ToTheLeft => "to its left",
            Standing::InheritedByItself => "inherited by the same symbol",
            Standing::Position => "known from the parse",
            Standing::ToTheRight => "to its right",
            Standing::InTheForward => "evaluated later, in the forward",
            Standing::SynthesizedByHead => "synthesized by the head",
            Standing::SynthesizedByItself => "synthesized by the same symbol",
        }
    }
}

/// The first statement of a production that the condition cannot judge, as its needs are not fixed.
pub fn undecided(
    outline: &Outline,
    production: usize,
    among: impl Fn(usize) -> bool,
) -> Option<Report> {
    let statements = outline.actions[production].statements.iter().enumerate();
    statements.filter(|&(index, _)| among(index)).find_map(|(_, statement)| {
        let why = match statement.target {
            Target::Attribute(target) if outline.attribute(production, target).start.is_some() => {
                "is iterated to a fixed point"
            }
            _ if !statement.follows.is_empty() => "reads an attribute through a reference",
            _ if statement.takes_reference() => "refers to a node",
            _ => return None,
        };
        let subject = match statement.target {
            Target::Attribute(target) => outline.show_attribute(production, target),
            _ => statement.text.clone(),
        };
        let message = format!("not evaluated in one pass: {} {why}", words::quoted(&subject));
        Some(Report::error(statement.span, message))
    })
}

/// The first equation of a production that breaks the condition.
pub fn breach(
    outline: &Outline,
    production: usize,
    among: impl Fn(usize) -> bool,
) -> Option<Report> {
    let actions = &outline.actions[production];
    actions.defined().filter(|&(index, target)| target.place > 0 && among(index)).find_map(|(statement, target)| {
        actions.sources(statement).into_iter().find_map(|(source, used_at)| {
            let standing = Standing::of(outline, production, target.place, source);
            if standing.is_allowed() {
                return None;
            }
            let message = format!(
                "not L-attributed: `{}` needs `{}`, which is {}",
                outline.show_attribute(production, target),
                outline.show(production, source),
                standing.words()
            );
            let equation = actions.statements[statement].span;
            let mut why = Report::error(equation, message).help(
                "in an L-attributed grammar, an inherited attribute needs only the head's inherited \
                 attributes, the symbols to its left, and its own symbol's other inherited attributes",
            );
            if equation.to(used_at) != equation {
                why = why.note(used_at, "through this `let`");
            }
            Some(why)
        })
    })
}
