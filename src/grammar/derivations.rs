//! Refuses the nonterminals that no parser can handle.

use super::limits::{MAX_TOKENS, too_large};
use super::resolved::{Grammar, Production, Symbol};
use super::translator::bnf::Bnf;
use crate::parse::lr::TooLarge;
use crate::text::Report;

pub fn check(grammar: &Grammar, bnf: &Bnf, reports: &mut Vec<Report>) {
    if let Some(extra) = grammar.tokens.get(MAX_TOKENS) {
        return reports.push(too_large(extra.name.span, TooLarge(MAX_TOKENS, "tokens")));
    }
    let productive = bnf.deriving(true);
    let nullable = bnf.deriving(false);
    let mut alone: Vec<Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()];
    let mut barren = alone.clone();
    for production in &grammar.productions {
        alone[production.head].extend(sole_children(production, &nullable));
        let children = production.children().map(|(_, child)| child);
        barren[production.head].extend(children.filter(|&child| !productive[child]));
    }
    for (nonterminal, name) in grammar.nonterminals.iter().enumerate() {
        // Those that only depend on a barren nonterminal are not the cause.
        if is_on_cycle(nonterminal, &barren) {
            let error =
                Report::error(name.span, format!("`{}` derives no string of tokens", name.text));
            reports.push(error.help("give it an alternative that ends the recursion"));
        } else if is_on_cycle(nonterminal, &alone) {
            let message = format!(
                "`{0}` can derive just `{0}`, so an input would have endlessly many trees",
                name.text
            );
            reports.push(Report::error(name.span, message));
        }
    }
}

/// The children that can be all that the production derives.
fn sole_children(production: &Production, nullable: &[bool]) -> Vec<usize> {
    let vanishes =
        |place| matches!(production.symbol(place), Symbol::Nonterminal(child) if nullable[child]);
    let solid: Vec<usize> = (1..=production.body.len()).filter(|&place| !vanishes(place)).collect();
    let is_sole = |&(place, _): &(usize, usize)| solid.is_empty() || solid == [place];
    production.children().filter(is_sole).map(|(_, child)| child).collect()
}

fn is_on_cycle(start: usize, successors: &[Vec<usize>]) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut waiting = successors[start].clone();
    while let Some(next) = waiting.pop() {
        if seen.insert(next) {
            waiting.extend(&successors[next]);
        }
    }
    seen.contains(&start)
}
