//! Refuses a grammar whose parse tables would take too long to build. lrtable has no limit of its
//! own, and a few dozen rules can have exponentially many states.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::translator::bnf::{Bnf, Symbol};
use crate::text::{Report, Span};

const MAX_PRODUCTIONS: usize = 2_000;
const MAX_TOKENS: usize = 1_000;
const MAX_STATES: usize = 4_000;
/// In all the states together.
const MAX_ITEMS: usize = 400_000;

/// A production, and how much of its body has been read.
type Item = (usize, usize);

pub fn check(bnf: &Bnf) -> Result<(), Report> {
    let too_large = |span, most: usize, what: &str| {
        Report::error(span, format!("the grammar is too large: it has more than {most} {what}"))
    };
    if let Some(extra) = bnf.productions.get(MAX_PRODUCTIONS) {
        return Err(too_large(extra.span, MAX_PRODUCTIONS, "productions"));
    }
    if bnf.tokens.len() > MAX_TOKENS {
        return Err(too_large(Span::default(), MAX_TOKENS, "tokens"));
    }
    let alternatives = bnf.alternatives();
    let starts = |nonterminal: usize| alternatives[nonterminal].iter().map(|&index| (index, 0));
    let mut waiting: Vec<Vec<Item>> = vec![starts(bnf.start).collect()];
    let (mut kernels, mut count) = (FxHashSet::default(), 0);
    while let Some(mut items) = waiting.pop() {
        let span = bnf.productions[items[0].0].span;
        let mut successors: BTreeMap<Symbol, BTreeSet<Item>> = BTreeMap::new();
        while let Some((production, dot)) = items.pop() {
            count += 1;
            let Some(&next) = bnf.productions[production].body.get(dot) else { continue };
            if let (Symbol::Nonterminal(child), false) = (next, successors.contains_key(&next)) {
                items.extend(starts(child));
            }
            successors.entry(next).or_default().insert((production, dot + 1));
        }
        let successors = successors.into_values().map(Vec::from_iter);
        waiting.extend(successors.filter(|kernel| kernels.insert(kernel.clone())));
        if kernels.len() > MAX_STATES {
            return Err(too_large(span, MAX_STATES, "LR(0) states"));
        }
        if count > MAX_ITEMS {
            return Err(too_large(span, MAX_ITEMS, "items in its LR(0) states"));
        }
    }
    Ok(())
}
