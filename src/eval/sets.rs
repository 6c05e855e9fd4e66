//! Sets, as lists that are in order and have no repeats. So equal sets are equal lists.

use super::{Evaluator, Outcome};
use crate::grammar::translator::value::Value;

/// Whether a member stays, by whether the first and the second list have it.
pub type Rule = fn(bool, bool) -> bool;

pub const UNION: Rule = |first, second| first || second;
pub const INTERSECTION: Rule = |first, second| first && second;
pub const DIFFERENCE: Rule = |first, second| first && !second;

impl Evaluator<'_> {
    pub(super) fn set_of_ints(&mut self, first: Value, second: Value, rule: Rule) -> Outcome {
        let members = combined([self.items(first)?, self.items(second)?], |it| it as i64, rule);
        Ok(self.heap.list(&members))
    }

    pub(super) fn set_of_texts(&mut self, first: Value, second: Value, rule: Rule) -> Outcome {
        let mut lists = [self.items(first)?, self.items(second)?];
        for text in lists.iter_mut().flatten() {
            *text = self.heap.flat_text(*text)?;
        }
        let members = combined(lists, |it| self.heap.str(it), rule);
        Ok(self.heap.list(&members))
    }
}

fn combined<Key: Ord>(
    lists: [Vec<Value>; 2],
    key: impl Fn(Value) -> Key,
    rule: Rule,
) -> Vec<Value> {
    let tagged = lists
        .iter()
        .zip([true, false])
        .flat_map(|(list, is_first)| list.iter().map(move |&member| (member, is_first)));
    let mut all = Vec::from_iter(tagged);
    // It is stable, and only has to merge two lists that are sets already.
    all.sort_by_key(|&(member, _)| key(member));
    let groups = all.chunk_by(|a, b| key(a.0) == key(b.0));
    groups.filter(|same| rule(same[0].1, !same[same.len() - 1].1)).map(|same| same[0].0).collect()
}
