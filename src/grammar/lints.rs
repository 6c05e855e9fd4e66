//! Warns of the parts of a grammar that make no difference, or do not do what they seem to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::Setting;
use super::definitions::Definitions;
use super::modules::Modules;
use super::plan::liveness::{self, Needed};
use super::translator::Ty;
use super::translator::bnf::{Bnf, Symbol};
use super::translator::outline::{Actions, Attribute, Event, Input, Outline, Target};
use crate::text::{Report, Span, words};

/// Only the first of a group that hangs together is named.
pub fn unreachable_rules(bnf: &Bnf, heads: impl Iterator<Item = Span>) -> Vec<Report> {
    let heads: Vec<Span> = heads.collect();
    let mut is_used = vec![false; heads.len()];
    for production in &bnf.productions {
        let others = production.children().filter(|&(_, child)| child != production.head);
        others.for_each(|(_, child)| is_used[child] = true);
    }
    let mut order: Vec<usize> = (0..heads.len()).collect();
    order.sort_by_key(|&nonterminal| is_used[nonterminal]);
    let mut roots = vec![bnf.start];
    let mut reached = bnf.reachable(&roots);
    let mut warnings = Vec::new();
    for nonterminal in order {
        if !reached[nonterminal] {
            let [name, start] = [nonterminal, bnf.start].map(|at| &bnf.nonterminals[at]);
            let message = format!("`{name}` cannot be reached from the start symbol `{start}`");
            let warning = Report::warning(heads[nonterminal], message);
            warnings.push(warning.help("use it in a rule, or remove it"));
            roots.push(nonterminal);
            reached = bnf.reachable(&roots);
        }
    }
    warnings
}

/// One warning for each declaration, naming the symbols that have the attribute in vain.
/// `is_listed` says whether the declaration names a symbol itself, and not through a group.
pub fn unused_attributes(
    outline: &Outline,
    is_listed: impl Fn(usize, usize) -> bool,
) -> Vec<Report> {
    let Outline { bnf, attributes, .. } = outline;
    let used = used_attributes(outline);
    let reachable = bnf.reachable(&[bnf.start]);
    let mut declarations: FxHashMap<Span, Vec<(usize, usize)>> = FxHashMap::default();
    for owner in (0..attributes.len()).filter(|&owner| reachable[owner] && !bnf.lists[owner]) {
        for (slot, attribute) in attributes[owner].iter().enumerate() {
            declarations.entry(attribute.declared_at).or_default().push((owner, slot));
        }
    }
    let warnings = declarations.into_iter().filter_map(|(span, mut all)| {
        let is_unused = |&(owner, slot): &(usize, usize)| {
            !used.contains(&(Symbol::Nonterminal(owner), slot))
        };
        if !all.iter().all(is_unused) {
            all.retain(|at| is_unused(at) && is_listed(at.0, at.1));
        }
        let names = all.iter().map(|&(owner, slot)| {
            format!("`{}.{}`", bnf.nonterminals[owner], attributes[owner][slot].name)
        });
        let verb = if all.len().checked_sub(1)? == 0 { "is" } else { "are" };
        let message = format!("{} {verb} never used", words::separated(names, ", "));
        Some(Report::warning(span, message).help(
            "neither the `%output` nor a statement with an effect needs it, so only dumps compute it",
        ))
    });
    warnings.collect()
}

/// Those that the output or an effect needs, and those that the dumps draw.
fn used_attributes(outline: &Outline) -> Needed {
    let mut used = Needed::default();
    for (owner, attributes) in outline.attributes.iter().enumerate() {
        let is_result =
            |slot| owner == outline.bnf.start && outline.output.is_none_or(|o| o == slot);
        let wanted = |&slot: &usize| is_result(slot) || Attribute::is_tree(&attributes[slot]);
        let slots = (0..attributes.len()).filter(wanted);
        used.extend(slots.map(|slot| (Symbol::Nonterminal(owner), slot)));
    }
    let live = liveness::spread(outline, &mut used);
    // One that its own production defines and uses is not taken from another.
    for ((production, actions), live) in
        outline.bnf.productions.iter().zip(&outline.actions).zip(live)
    {
        let targets = actions.defined().filter(|&(statement, _)| live[statement]);
        used.extend(targets.map(|(_, target)| (production.symbol(target.place), target.slot)));
    }
    used
}

pub fn hidden_functions(definitions: &Definitions) -> Vec<Report> {
    let hiding = definitions.functions.iter().filter(|function| !function.replaces);
    let warnings = hiding.filter_map(|function| {
        let (own, other) =
            (&function.written.name, &definitions.functions[function.hides?].written.name);
        let message = format!(
            "this `{}` has other types than the built-in language's, so it does not replace that",
            own.text
        );
        let warning = Report::warning(own.span, message)
            .note(other.span, "the language still calls this one");
        Some(warning.help("give it the same types, or another name"))
    });
    warnings.collect()
}

pub fn idle_backend(modules: &Modules, output: Option<&Ty>) -> Option<Report> {
    let backend = modules.setting(Setting::Backend)?;
    let name = &modules.setting(Setting::Output)?.text;
    let warning = Report::warning(backend.span, "`%backend` does nothing, as the output is a text");
    let help =
        format!("for a text that is code, write `%output {name} as {}` in its place", backend.text);
    (*output? == Ty::Text).then(|| warning.help(help))
}

/// The effects that run after a symbol, though the user has most likely meant them for before it.
pub fn late_effects(outline: &Outline) -> Vec<Report> {
    let mut warnings = Vec::new();
    for (production, actions) in outline.actions.iter().enumerate() {
        // A forward comes last, so whatever needs a symbol in it has to wait.
        let forwards = !outline.bnf.productions[production].forward.grafts.is_empty();
        let mut visited = 0;
        for event in actions.events.iter().filter(|_| !forwards) {
            match *event {
                Event::Visit(place) => visited = place,
                Event::Run(index) => {
                    warnings.extend(late_effect(outline, production, index, visited))
                }
            }
        }
    }
    warnings
}

fn late_effect(
    outline: &Outline,
    production: usize,
    index: usize,
    visited: usize,
) -> Option<Report> {
    let actions = &outline.actions[production];
    let own = &actions.statements[index];
    if !own.has_effect || !matches!(own.target, Target::Nothing) {
        return None;
    }
    let awaited = awaited(actions, index);
    if let Some((input, place)) = awaited.filter(|_| own.position < visited) {
        let (needed, symbol) = (outline.show(production, input), &actions.names[place][0]);
        let message =
            format!("this runs after `{symbol}`, not where it stands, since it needs `{needed}`");
        return Some(
            Report::warning(own.span, message)
                .help(format!("move it to an action after `{symbol}`")),
        );
    }
    // The equation was pulled forward, and has left behind a declaration in the scope that it hands down.
    let is_shared = |input: Input| {
        !matches!(input, Input::Given(..)) && own.inputs.iter().any(|it| it.0 == input)
    };
    let (equation, target) = actions.defined().find(|&(other, target)| {
        let equation = &actions.statements[other];
        let is_skipped = awaited.map_or(0, |it| it.1) < target.place && target.place <= visited;
        let shares = is_shared(Input::Attribute(target))
            || other > index && equation.inputs.iter().any(|it| is_shared(it.0));
        own.declares
            && is_skipped
            && !equation.is_implied
            && equation.position >= target.place
            && shares
    })?;
    let symbol =
        &actions.names[target.place][outline.attribute(production, target).member.unwrap_or(0)];
    let message = format!("this declaration runs after `{symbol}`, which therefore cannot see it");
    let warning = Report::warning(own.span, message)
        .note(actions.statements[equation].span, format!("this runs before `{symbol}`"));
    Some(warning.help(format!(
        "move it, with the statements that it needs, to an action just before `{symbol}`"
    )))
}

/// The synthesized attribute furthest to the right that a statement has to wait for, with its place.
fn awaited(actions: &Actions, statement: usize) -> Option<(Input, usize)> {
    let (mut waiting, mut seen, mut found) = (vec![statement], FxHashSet::default(), Vec::new());
    while let Some(next) = waiting.pop() {
        for &(input, _) in &actions.statements[next].inputs {
            match (actions.provider(input), input) {
                (Some(other), _) => waiting.extend(seen.insert(other).then_some(other)),
                (None, Input::Attribute(at)) if at.place > 0 => found.push((input, at.place)),
                _ => {}
            }
        }
    }
    found.into_iter().max_by_key(|&(_, place)| place)
}
