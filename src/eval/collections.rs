//! The primitives on lists and maps.

use super::heap::{self, length};
use super::{Evaluator, Outcome};
use crate::grammar::translator::Ty;
use crate::grammar::translator::value::{self, Value};
use crate::text::words;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Int(i64),
    Text(String),
}

/// Inserting gives a new map, which shares most of the old one.
pub type Map = rpds::RedBlackTreeMap<Key, Value>;

/// About what an insertion keeps alive for each level of the tree, for the limit on memory.
const BYTES_PER_LEVEL: usize = 160;

impl Evaluator<'_> {
    pub(super) fn items(&mut self, list: Value) -> Outcome<Vec<Value>> {
        self.spend(length(list))?;
        self.heap.make_room(length(list) * size_of::<Value>())?;
        Ok(self.heap.items(list).collect())
    }

    pub(super) fn range(&mut self, from: i64, to: i64) -> Outcome {
        let count = to.saturating_sub(from).max(0) as usize;
        self.heap.make_room(count.saturating_mul(size_of::<Value>()))?;
        self.spend(count / 8)?;
        let start = self.heap.words.len();
        self.heap.words.extend((from..to).map(|number| number as Value));
        Ok(value::run(start, count))
    }

    pub(super) fn item(&mut self, list: Value, index: i64) -> Outcome {
        let count = length(list);
        let Some(index) = usize::try_from(index).ok().filter(|&index| index < count) else {
            return Err(format!(
                "index {index} is outside a list of {}",
                words::counted(count, "item")
            ));
        };
        // The end of a list that is being built is at hand without copying it.
        if let Some((left, right)) = self.heap.halves(list)
            && self.heap.halves(right).is_none()
            && index >= length(left)
        {
            return Ok(self.heap.words[heap::range(right).start + index - length(left)]);
        }
        let run = self.heap.flat_list(list)?;
        Ok(self.heap.words[heap::range(run).start + index])
    }

    pub(super) fn slice_list(&mut self, list: Value, from: i64, to: i64) -> Outcome {
        let items = heap::range(self.heap.flat_list(list)?);
        let [from, to] = [from, to].map(|position| position.clamp(0, items.len() as i64) as usize);
        Ok(value::run(items.start + from, to.saturating_sub(from)))
    }

    pub(super) fn list_contains(&mut self, list: Value, sought: Value, ty: &Ty) -> Outcome<bool> {
        for item in self.items(list)? {
            if self.equal(item, sought, ty)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn zip(&mut self, firsts: Value, seconds: Value) -> Outcome {
        let pairs = self.items(firsts)?.into_iter().zip(self.items(seconds)?);
        let pairs: Vec<Value> =
            pairs.map(|(first, second)| self.heap.build(&[first, second])).collect();
        Ok(self.heap.list(&pairs))
    }

    pub(super) fn text_key(&mut self, text: Value) -> Outcome<Key> {
        Ok(Key::Text(self.heap.text(text)?.into()))
    }

    pub(super) fn insert(&mut self, map: Value, key: Key, value: Value) -> Outcome {
        let levels = (self.maps[map as usize].size() + 1).ilog2() as usize + 1;
        let key_bytes = if let Key::Text(text) = &key { text.len() } else { 0 };
        self.map_bytes += levels * BYTES_PER_LEVEL + key_bytes;
        self.spend(1)?;
        self.heap.pin();
        self.maps.push(self.maps[map as usize].insert(key, value));
        Ok(self.maps.len() as Value - 1)
    }

    pub(super) fn get(&mut self, map: Value, key: &Key) -> Value {
        self.heap.option(self.maps[map as usize].get(key).copied())
    }

    pub(super) fn keys(&mut self, map: Value) -> Outcome {
        self.spend(self.maps[map as usize].size())?;
        let keys = self.maps[map as usize].keys().map(|key| match key {
            Key::Int(number) => *number as Value,
            Key::Text(text) => self.heap.new_text(text),
        });
        let keys: Vec<Value> = keys.collect();
        Ok(self.heap.list(&keys))
    }

    pub(super) fn values(&mut self, map: Value) -> Outcome {
        self.spend(self.maps[map as usize].size())?;
        Ok(self.heap.list(&self.maps[map as usize].values().copied().collect::<Vec<_>>()))
    }
}
