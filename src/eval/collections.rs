//! The primitives on lists.

use super::heap::{self, length};
use super::{Evaluator, Outcome};
use crate::grammar::translator::Ty;
use crate::grammar::translator::value::{self, Value};
use crate::text::words;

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
}
