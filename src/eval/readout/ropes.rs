//! Reads the two ends of a rope, in a time that does not depend on what lies between them.
//!
//! A list that is built one item at a time is as deep as it is long, and each of its lengths is some
//! node's attribute. So the way down to its first items is remembered.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Readout;
use crate::eval::heap::{self, Heap};
use crate::grammar::translator::value::Value;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum End {
    Front,
    Back,
}

/// By a rope, an end and a count: the smallest rope at that end that still has that many items.
#[derive(Default)]
pub struct Shortcuts(FxHashMap<(Value, End, u32), Value>);

/// A shorter way down is not worth remembering.
const LONG_WAY: usize = 16;

impl End {
    /// The one at this end, and the other.
    pub fn order<T>(self, (front, back): (T, T)) -> (T, T) {
        if self == End::Front { (front, back) } else { (back, front) }
    }
}

impl Shortcuts {
    fn narrow(&mut self, heap: &Heap, mut rope: Value, end: End, count: usize) -> Value {
        let mut passed = Vec::new();
        while let Some((near, _)) = heap.halves(rope).map(|halves| end.order(halves))
            && heap::length(near) >= count
        {
            passed.push(rope);
            rope = self.0.get(&(rope, end, count as u32)).copied().unwrap_or(near);
        }
        if passed.len() > LONG_WAY {
            self.0.extend(passed.into_iter().map(|from| ((from, end, count as u32), rope)));
        }
        rope
    }
}

impl Readout<'_> {
    /// The runs that hold the `count` items at one end of a rope, in the rope's own order, each with
    /// the part of it that is wanted.
    fn runs_at(&mut self, rope: Value, end: End, count: usize) -> Vec<(Value, Range<usize>)> {
        let heap = &self.trace.evaluator.heap;
        let (mut runs, mut wanted, mut waiting) = (Vec::new(), count, vec![rope]);
        while let Some(rope) = waiting.pop().filter(|_| wanted > 0) {
            let rope = self.shortcuts.narrow(heap, rope, end, count);
            if let Some((near, far)) = heap.halves(rope).map(|halves| end.order(halves)) {
                waiting.extend([far, near]);
                continue;
            }
            let length = heap::length(rope);
            let taken = length.min(wanted);
            runs.push((rope, end.order((0..taken, length - taken..length)).0));
            wanted -= taken;
        }
        if end == End::Back {
            runs.reverse();
        }
        runs
    }

    /// Where those items are in their arena.
    pub(super) fn indices_at(
        &mut self,
        rope: Value,
        end: End,
        count: usize,
    ) -> impl Iterator<Item = usize> + use<> {
        let runs = self.runs_at(rope, end, count).into_iter();
        runs.flat_map(|(run, part)| part.map(move |index| heap::range(run).start + index))
    }

    pub(super) fn items_at(&mut self, list: Value, end: End, count: usize) -> Vec<Value> {
        self.indices_at(list, end, count).map(|index| self.evaluator().heap.words[index]).collect()
    }

    /// Up to `count` characters from one end of a text.
    fn characters_at(&mut self, text: Value, end: End, count: usize) -> String {
        const LONGEST_CHARACTER: usize = 4;
        let runs = self.runs_at(text, end, (count + 1) * LONGEST_CHARACTER);
        let bytes: Vec<u8> = runs
            .into_iter()
            .flat_map(|(run, part)| &self.evaluator().heap.str(run).as_bytes()[part])
            .copied()
            .collect();
        // A character that was cut in two lies beyond the `count` that are taken.
        let whole = String::from_utf8_lossy(&bytes);
        let skipped =
            if end == End::Front { 0 } else { whole.chars().count().saturating_sub(count) };
        whole.chars().skip(skipped).take(count).collect()
    }

    /// The text, with `…` for its middle if it has more than `most` characters.
    pub(super) fn text_within(&mut self, text: Value, most: usize) -> String {
        if heap::length(text) <= most {
            return self.evaluator().heap.string(text);
        }
        let mut front = self.characters_at(text, End::Front, most);
        if front.len() == heap::length(text) {
            return front;
        }
        front.truncate(front.char_indices().nth(most / 2).map_or(0, |(at, _)| at));
        front + "…" + &self.characters_at(text, End::Back, (most - 1) / 2)
    }
}
