//! A production that only reports an error is no part of the language, so no view has it.

use crate::grammar::translator::bnf::{Bnf, Production};
use crate::grammar::{ContextFree, always_fails};

/// For each production, whether it stays. What only the refused ones make of use goes with them.
pub fn kept(bnf: &Bnf, is_refused: impl Fn(usize, &Production) -> bool) -> Vec<bool> {
    let mut kept =
        Vec::from_iter(bnf.productions.iter().enumerate().map(|(at, it)| !is_refused(at, it)));
    let left = |kept: &[bool]| {
        let mut left = bnf.clone();
        retain(&mut left.productions, kept);
        left
    };
    let derives = left(&kept).deriving(true);
    if !derives[bnf.start] {
        return vec![true; kept.len()];
    }
    for (is_kept, production) in kept.iter_mut().zip(&bnf.productions) {
        *is_kept &= production.children().all(|(_, child)| derives[child]);
    }
    let [before, after] = [bnf, &left(&kept)].map(|it| it.reachable(&[bnf.start]));
    for (is_kept, production) in kept.iter_mut().zip(&bnf.productions) {
        *is_kept &= after[production.head] == before[production.head];
    }
    kept
}

pub fn remove(grammar: &mut ContextFree) {
    let rules = grammar.modules.all.iter().flat_map(|module| &module.rules);
    let refused = rules.flat_map(|rule| &rule.alternatives).filter(|it| always_fails(it));
    let refused = Vec::from_iter(refused.map(|alternative| alternative.span));
    let [plain, textbook] =
        [&grammar.bnf, &grammar.textbook].map(|bnf| kept(bnf, |_, it| refused.contains(&it.span)));
    retain(&mut grammar.bnf.productions, &plain);
    retain(&mut grammar.cfg.productions, &plain);
    retain(&mut grammar.textbook.productions, &textbook);
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
