//! Words a cycle.

use super::graph::Graph;
use crate::grammar::translator::outline::{Input, Occurrence, Outline};
use crate::text::{Report, Span};

pub fn circular(outline: &Outline, graph: &Graph, cycle: &[Occurrence]) -> Report {
    report(outline, graph, cycle, "the grammar is circular:")
        .help(
            "remove one of these needs. If the cycle is meant, declare one of its attributes with \
             `%circular(start)`, to iterate it to a fixed point. If a branch always avoids it, read \
             through a reference there, as in `(&X).a`",
        )
}

/// Points at each equation of the production that is on the cycle.
pub fn report(outline: &Outline, graph: &Graph, cycle: &[Occurrence], intro: &str) -> Report {
    let production = graph.production;
    let names: Vec<String> =
        cycle.iter().map(|&at| format!("`{}`", outline.show_attribute(production, at))).collect();
    let message = format!("{intro} {} needs {}", names[0], names[1..].join(", which needs "));
    let mut links = cycle.windows(2).filter_map(|pair| link(outline, production, pair[0], pair[1]));
    let first = links.next().map_or(outline.bnf.productions[production].span, |(span, _)| span);
    Report { notes: links.collect(), ..Report::error(first, message) }
}

/// A note at the equation for `from`, if the production has it and is no list's.
pub fn link(
    outline: &Outline,
    production: usize,
    from: Occurrence,
    to: Occurrence,
) -> Option<(Span, String)> {
    let actions = outline
        .actions
        .get(production)
        .filter(|_| !outline.bnf.lists[outline.bnf.productions[production].head])?;
    let equation = &actions.statements[actions.provider(Input::Attribute(from))?];
    let [from, to] = [from, to].map(|end| outline.show_attribute(production, end));
    let how = if equation.is_implied { ", by an implied equation" } else { "" };
    Some((equation.span, format!("`{from}` needs `{to}`{how}")))
}
