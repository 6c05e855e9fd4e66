//! Warns of the parts of a grammar that make no difference.

use rustc_hash::FxHashMap;

use super::plan::liveness::{self, Needed};
use super::translator::bnf::{Bnf, Symbol};
use super::translator::outline::{Attribute, Outline};
use crate::text::{Report, Severity, Span, words};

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
            let warning = Report::new(Severity::Warning, heads[nonterminal], message);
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
    for owner in (0..attributes.len()).filter(|&owner| reachable[owner]) {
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
        Some(Report::new(Severity::Warning, span, message).help(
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
