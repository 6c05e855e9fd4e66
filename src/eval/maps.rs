//! Maps, as weight-balanced trees in the heap's words. An insertion copies one path, five words a level.

use std::cmp::Ordering;

use super::heap::Heap;
use super::{Evaluator, Outcome};
use crate::grammar::translator::value::{EMPTY, Value};

#[derive(Clone, Copy)]
pub struct Entry {
    pub key: Value,
    pub value: Value,
    /// Otherwise it is an int.
    pub has_text_key: bool,
}

/// Its left and its right subtree.
type Sides = [Value; 2];

impl Heap {
    fn node(&self, map: Value) -> Option<(Entry, Sides)> {
        let &[key, value, left, right, counts] =
            self.words[map as usize..].first_chunk().filter(|_| map != EMPTY)?;
        Some((Entry { key, value, has_text_key: counts & 1 != 0 }, [left, right]))
    }

    pub fn map_size(&self, map: Value) -> usize {
        if map == EMPTY { 0 } else { (self.field(map, 4) >> 1) as usize }
    }

    fn new_node(&mut self, entry: Entry, [left, right]: Sides) -> Value {
        let size = (self.map_size(left) + self.map_size(right) + 1) as Value;
        self.build(&[
            entry.key,
            entry.value,
            left,
            right,
            size << 1 | Value::from(entry.has_text_key),
        ])
    }

    /// In the order of their keys.
    pub fn entries(&self, mut map: Value) -> impl Iterator<Item = Entry> {
        let mut waiting = Vec::new();
        std::iter::from_fn(move || {
            while let Some((entry, [left, right])) = self.node(map) {
                waiting.push((entry, right));
                map = left;
            }
            waiting.pop().inspect(|&(_, right)| map = right).map(|(entry, _)| entry)
        })
    }

    /// A key that is a text is one run.
    fn order(&self, key: Value, of: Entry) -> Ordering {
        if of.has_text_key {
            self.str(key).cmp(self.str(of.key))
        } else {
            (key as i64).cmp(&(of.key as i64))
        }
    }

    pub fn get(&self, mut map: Value, key: Value) -> Option<Value> {
        loop {
            let (entry, sides) = self.node(map)?;
            match self.order(key, entry) {
                Ordering::Equal => return Some(entry.value),
                order => map = sides[usize::from(order.is_gt())],
            }
        }
    }

    fn insert(&mut self, map: Value, new: Entry) -> Value {
        let Some((own, mut sides)) = self.node(map) else { return self.new_node(new, [EMPTY; 2]) };
        let side = match self.order(new.key, own) {
            Ordering::Equal => return self.new_node(new, sides),
            order => usize::from(order.is_gt()),
        };
        sides[side] = self.insert(sides[side], new);
        self.balanced(own, sides, side)
    }

    /// Only the `heavy` side can be too large. The ratios 3 and 2 are Hirai and Yamamoto's.
    fn balanced(&mut self, own: Entry, sides: Sides, heavy: usize) -> Value {
        let (light, weight) = (1 - heavy, |map| self.map_size(map) + 1);
        let lifted =
            self.node(sides[heavy]).filter(|_| weight(sides[heavy]) > 3 * weight(sides[light]));
        let Some((child, below)) = lifted else { return self.new_node(own, sides) };
        let pair = |on_light, on_heavy| {
            if heavy == 1 { [on_light, on_heavy] } else { [on_heavy, on_light] }
        };
        let inner =
            self.node(below[light]).filter(|_| weight(below[light]) >= 2 * weight(below[heavy]));
        let (top, sunk, kept) = match inner {
            Some((top, lowest)) => {
                (top, lowest[light], self.new_node(child, pair(lowest[heavy], below[heavy])))
            }
            None => (child, below[light], below[heavy]),
        };
        let sunk = self.new_node(own, pair(sides[light], sunk));
        self.new_node(top, pair(sunk, kept))
    }
}

impl Evaluator<'_> {
    pub(super) fn insert(
        &mut self,
        map: Value,
        key: Value,
        value: Value,
        has_text_key: bool,
    ) -> Outcome {
        self.spend(1)?;
        Ok(self.heap.insert(map, Entry { key, value, has_text_key }))
    }

    pub(super) fn get(&mut self, map: Value, key: Value) -> Value {
        self.heap.option(self.heap.get(map, key))
    }

    /// A list of one part of each entry.
    pub(super) fn of_entries(&mut self, map: Value, part: fn(Entry) -> Value) -> Outcome {
        self.spend(self.heap.map_size(map))?;
        Ok(self.heap.list(&Vec::from_iter(self.heap.entries(map).map(part))))
    }

    /// A later map's value wins. The smaller of two is put into the larger.
    pub(super) fn merge(&mut self, maps: Value) -> Outcome {
        self.items(maps)?.into_iter().try_fold(EMPTY, |earlier, later| {
            let is_later_smaller = self.heap.map_size(later) <= self.heap.map_size(earlier);
            let (large, small) = if is_later_smaller { (earlier, later) } else { (later, earlier) };
            let is_kept = |it: &Entry| is_later_smaller || self.heap.get(later, it.key).is_none();
            let kept = Vec::from_iter(self.heap.entries(small).filter(is_kept));
            self.spend(self.heap.map_size(small))?;
            kept.into_iter()
                .try_fold(large, |map, it| self.insert(map, it.key, it.value, it.has_text_key))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    fn height(heap: &Heap, map: Value) -> usize {
        heap.node(map)
            .map_or(0, |(_, [left, right])| 1 + height(heap, left).max(height(heap, right)))
    }

    #[test]
    fn old_and_new_versions_agree_with_a_sorted_map_and_stay_shallow() {
        let (mut heap, mut random) = (Heap::new(&[], ["", ""], 0), fastrand::Rng::with_seed(1));
        let (mut map, mut model, mut versions) = (EMPTY, BTreeMap::new(), Vec::new());
        for step in 0..9000 {
            let key = [step, -step, random.i64(-9000..9000)][step as usize / 3000];
            map = heap.insert(
                map,
                Entry { key: key as Value, value: step as Value, has_text_key: false },
            );
            model.insert(key, step as Value);
            versions.extend((step % 500 == 0).then(|| (map, model.clone())));
        }
        for (map, model) in versions {
            assert!(heap.entries(map).map(|it| (it.key as i64, it.value)).eq(model.clone()));
            assert!((-50..50).all(|key| heap.get(map, key as Value) == model.get(&key).copied()));
            assert!(heap.map_size(map) == model.len() && height(&heap, map) <= 26);
        }
    }
}
