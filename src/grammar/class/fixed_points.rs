//! Refuses the effects that a fixed point would repeat. Those behind a reference show only on an input.

use super::graph::{Graph, Summary};
use super::{EFFECT_HELP, merged};
use crate::grammar::translator::outline::{Actions, Input, Occurrence, Outline, Target};
use crate::text::{Report, words};

pub fn effects(outline: &Outline, productions: impl Iterator<Item = usize>) -> Vec<Report> {
    let starts = outline.declared_attributes().filter_map(|it| Some(&outline.functions[it.start?]));
    let mut errors = Vec::from_iter(starts.filter(|start| start.has_effect).map(|start| {
        Report::error(
            start.declared_at,
            "the first value of a circular attribute cannot have an effect",
        )
    }));
    let graphs = Vec::from_iter(productions.map(|index| Graph::of(outline, index, false)));
    let summaries = merged::test(outline, &Vec::from_iter(&graphs)).summaries;
    // By nonterminal: the pairs of its summary that the tree above can close to a cycle.
    let mut contexts = vec![Summary::new(); summaries.len()];
    let whole = |graph: usize, contexts: &[Summary]| {
        let head = outline.bnf.productions[graphs[graph].production].head;
        merged::completed(&graphs[graph], &summaries).below(&contexts[head])
    };
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (number, graph) in graphs.iter().enumerate() {
            let whole = whole(number, &contexts);
            for &(place, child) in &graph.children {
                for pair in &summaries[child] {
                    let [synthesized, inherited] =
                        [pair.0, pair.1].map(|slot| Occurrence { place, slot });
                    if !contexts[child].contains(pair) && whole.reach(inherited)(synthesized) {
                        contexts[child].push(*pair);
                        has_grown = true;
                    }
                }
            }
        }
    }
    for (number, graph) in graphs.iter().enumerate() {
        let (whole, actions) = (whole(number, &contexts), &outline.actions[graph.production]);
        for (index, statement) in
            actions.statements.iter().enumerate().filter(|(_, it)| it.has_effect)
        {
            let users = users(actions, index);
            let is_on_cycle = actions.sources(index).into_iter().any(|(source, _)| match source {
                Input::Attribute(source) => users.iter().copied().any(whole.reach(source)),
                _ => false,
            });
            let message = format!(
                "{} has an effect, so it cannot be on a cycle",
                words::quoted(&statement.text)
            );
            errors.extend(
                is_on_cycle.then(|| Report::error(statement.span, message).help(EFFECT_HELP)),
            );
        }
    }
    errors
}

/// The attribute that a statement defines, or for a `let` those whose equations need it.
fn users(actions: &Actions, statement: usize) -> Vec<Occurrence> {
    let (mut lets, mut found) = (Vec::new(), Vec::new());
    for (index, own) in actions.statements.iter().enumerate().skip(statement) {
        if index == statement || own.inputs.iter().any(|(input, _)| lets.contains(input)) {
            match own.target {
                Target::Attribute(target) => found.push(target),
                _ => lets.push(Input::Let(index)),
            }
        }
    }
    found
}
