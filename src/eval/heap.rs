//! The arenas that attribute values live in, and the ropes over them. `translator::value` has the
//! layouts.
//!
//! A value points only at older ones. So when a visit gives back nothing that it has built, all of
//! its words are freed at once, which keeps the heap in the cache. Nothing else is ever freed.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Outcome;
use super::spelling::{Short, Spelling};
use crate::grammar::translator::value::{self, EMPTY, MAX_CASES, SOME_CASE, Value};

/// Marks a rope that is two ropes joined. Their index is where a run has its start.
const JOINED: Value = 1 << 63;
/// Marks code that has an effect. It is the top bit of a length, which no rope is long enough to use.
pub const HAS_EFFECT: Value = 1 << 31;
/// The longest text, list or piece of code.
const MAX_LENGTH: usize = 1 << 28;
const MAX_BYTES: usize = 512 << 20;

#[derive(Clone, Default)]
pub struct Heap {
    pub words: Vec<Value>,
    /// The words below this are never freed, since something older may point at them.
    pinned: usize,
    joins: Vec<(Value, Value)>,
    /// The grammar's literals, the source, and then the texts that were computed.
    text: String,
    /// In order: the stretches of `text` that are signed, each with its draft.
    signed: Vec<(Range<u32>, u32)>,
    /// How much text has been read since the evaluator last paid for it.
    pub bytes_read: usize,
    /// Characters in the joined texts that were measured, so that a growing one is not walked again.
    character_counts: FxHashMap<Value, usize>,
}

/// Stands for a value in half its size, which keeps a draft as small as an instruction.
#[derive(Clone, Copy)]
pub struct Stored(u32);

#[inline]
pub fn length(rope: Value) -> usize {
    (rope & (HAS_EFFECT - 1)) as usize
}

#[inline]
fn start(rope: Value) -> usize {
    ((rope & !JOINED) >> 32) as usize
}

/// The items of a rope that is one run.
#[inline]
pub fn range(run: Value) -> Range<usize> {
    start(run)..start(run) + length(run)
}

#[cold]
fn too_long() -> String {
    format!("this joins more than {MAX_LENGTH} items")
}

#[cold]
fn too_much_memory() -> String {
    format!("the attributes need more than {} MiB", MAX_BYTES >> 20)
}

impl Heap {
    pub fn new(constants: &[Value], texts: [&str; 2], expected_joins: usize) -> Heap {
        let length = texts[0].len() + texts[1].len();
        let mut text = String::with_capacity(length + length / 4);
        text.extend(texts);
        Heap {
            words: (0..MAX_CASES as Value).chain(constants.iter().copied()).collect(),
            pinned: 0,
            joins: Vec::with_capacity(expected_joins),
            text,
            signed: Vec::new(),
            bytes_read: 0,
            character_counts: FxHashMap::default(),
        }
    }

    /// Fails if that many more bytes would pass the limit.
    #[inline]
    pub fn make_room(&self, bytes: usize) -> Outcome<()> {
        let used = (self.words.len() + 2 * (self.joins.len() + self.signed.len()))
            * size_of::<Value>()
            + self.text.len();
        if used.saturating_add(bytes) > MAX_BYTES { Err(too_much_memory()) } else { Ok(()) }
    }

    #[inline]
    pub fn build(&mut self, fields: &[Value]) -> Value {
        self.words.extend_from_slice(fields);
        (self.words.len() - fields.len()) as Value
    }

    /// Keeps all that there is, for a value that is stored in something older.
    pub fn pin(&mut self) {
        self.pinned = self.words.len();
    }

    pub fn store(&mut self, value: Value) -> Stored {
        let stored = Stored(self.build(&[value]) as u32);
        self.pin();
        stored
    }

    pub fn stored(&self, Stored(at): Stored) -> Value {
        self.words[at as usize]
    }

    #[inline]
    pub fn free_from(&mut self, start: usize) {
        self.words.truncate(start.max(self.pinned));
    }

    #[inline]
    pub fn field(&self, record: Value, index: usize) -> Value {
        self.words[record as usize + index]
    }

    #[inline]
    pub fn option(&mut self, value: Option<Value>) -> Value {
        value.map_or(EMPTY, |value| self.build(&[SOME_CASE.into(), value]))
    }

    #[inline]
    pub fn list(&mut self, items: &[Value]) -> Value {
        value::run(self.build(items) as usize, items.len())
    }

    pub fn new_text(&mut self, text: &str) -> Value {
        self.text.push_str(text);
        value::run(self.text.len() - text.len(), text.len())
    }

    /// A copy of a text that is known by that draft, wherever it ends up.
    pub fn signed(&mut self, text: Value, draft: u32) -> Value {
        let copy = self.new_text(&self.string(text));
        self.signed.push((start(copy) as u32..self.text.len() as u32, draft));
        copy
    }

    /// The stretches of a text that are signed, counted from its start.
    pub fn signatures(&self, text: Value) -> Vec<(Range<usize>, u32)> {
        let (mut found, mut before) = (Vec::new(), 0);
        for run in self.runs(text).take_while(|_| !self.signed.is_empty()) {
            let later =
                &self.signed[self.signed.partition_point(|(it, _)| it.end as usize <= run.start)..];
            for (signed, draft) in later.iter().take_while(|(it, _)| (it.start as usize) < run.end)
            {
                let [from, to] = [signed.start, signed.end]
                    .map(|at| (at as usize).clamp(run.start, run.end) - run.start);
                found.push((before + from..before + to, *draft));
            }
            before += run.len();
        }
        found
    }

    /// A copy of a text that is one run.
    pub fn ascii_lowercase(&mut self, run: Value) -> Value {
        let start = self.text.len();
        self.text.extend_from_within(range(run));
        self.text[start..].make_ascii_lowercase();
        value::run(start, length(run))
    }

    /// `++` for every kind of rope. Things are mostly made in the order in which they are joined,
    /// so two runs often become one.
    #[inline]
    pub fn join(&mut self, left: Value, right: Value) -> Outcome {
        if left == EMPTY || right == EMPTY {
            return Ok(left | right);
        }
        let total = length(left) + length(right);
        if total > MAX_LENGTH {
            return Err(too_long());
        }
        let effect = (left | right) & HAS_EFFECT;
        if (left | right) & JOINED == 0 && range(left).end == start(right) {
            return Ok(effect | value::run(start(left), total));
        }
        self.joins.push((left, right));
        Ok(JOINED | effect | value::run(self.joins.len() - 1, total))
    }

    /// The two ropes that it was joined from, unless it is one run.
    #[inline]
    pub fn halves(&self, rope: Value) -> Option<(Value, Value)> {
        (rope & JOINED != 0).then(|| self.joins[start(rope)])
    }

    /// The runs of a rope, in order.
    pub fn runs(&self, rope: Value) -> impl Iterator<Item = Range<usize>> {
        let (mut next, mut waiting) = (Some(rope), Vec::new());
        std::iter::from_fn(move || {
            let mut rope = next.take().or_else(|| waiting.pop())?;
            while let Some((left, right)) = self.halves(rope) {
                waiting.push(right);
                rope = left;
            }
            Some(range(rope))
        })
    }

    pub fn items(&self, list: Value) -> impl Iterator<Item = Value> {
        self.runs(list).flat_map(|run| self.words[run].iter().copied())
    }

    /// The same list as one run.
    #[inline]
    pub fn flat_list(&mut self, list: Value) -> Outcome {
        // Copying a short list again costs less than keeping the words below its copy.
        const SHORT: usize = 8;
        if length(list) <= SHORT && self.halves(list).is_some_and(|(_, right)| right != EMPTY) {
            let start = self.words.len();
            self.append_short(list);
            return Ok(value::run(start, length(list)));
        }
        self.flatten(list, size_of::<Value>(), |heap| {
            let (start, runs) = (heap.words.len(), Vec::from_iter(heap.runs(list)));
            runs.into_iter().for_each(|run| heap.words.extend_from_within(run));
            heap.pin();
            value::run(start, length(list))
        })
    }

    /// It recurses no deeper than the list is long.
    fn append_short(&mut self, list: Value) {
        match self.halves(list) {
            None => range(list).for_each(|at| self.words.push(self.words[at])),
            Some((left, right)) => {
                [left, right].into_iter().for_each(|half| self.append_short(half))
            }
        }
    }

    /// The same text as one run.
    #[inline(always)]
    pub fn flat_text(&mut self, text: Value) -> Outcome {
        self.bytes_read += length(text);
        self.flatten(text, 1, |heap| {
            let (signatures, copy) = (heap.signatures(text), heap.new_text(&heap.string(text)));
            let moved = |at: usize| (start(copy) + at) as u32;
            heap.signed.extend(
                signatures.into_iter().map(|(it, draft)| (moved(it.start)..moved(it.end), draft)),
            );
            copy
        })
    }

    /// Copies a joined rope once, and remembers the copy in its place.
    #[inline(always)]
    fn flatten(
        &mut self,
        rope: Value,
        item_size: usize,
        copy: impl FnOnce(&mut Heap) -> Value,
    ) -> Outcome {
        match self.halves(rope) {
            None => Ok(rope),
            Some((flat, EMPTY)) => Ok(flat),
            Some(_) => self.replace_by_copy(rope, item_size, copy),
        }
    }

    #[inline(never)]
    fn replace_by_copy(
        &mut self,
        rope: Value,
        item_size: usize,
        copy: impl FnOnce(&mut Heap) -> Value,
    ) -> Outcome {
        self.make_room(length(rope) * item_size)?;
        let flat = copy(self);
        self.joins[start(rope)] = (flat, EMPTY);
        Ok(flat)
    }

    /// The characters of a text that is one run.
    #[inline]
    pub fn str(&self, run: Value) -> &str {
        &self.text[range(run)]
    }

    #[inline(always)]
    pub fn text(&mut self, text: Value) -> Outcome<&str> {
        self.flat_text(text).map(|run| self.str(run))
    }

    pub fn string(&self, text: Value) -> String {
        self.runs(text).map(|run| &self.text[run]).collect()
    }

    #[inline(always)]
    pub fn same_text(&mut self, a: Value, b: Value) -> Outcome<bool> {
        if a == b || length(a) != length(b) {
            return Ok(a == b);
        }
        match (self.short(a), self.short(b)) {
            (Some(a), Some(b)) => Ok(a == b),
            _ => self.same_long_text(a, b),
        }
    }

    #[inline(never)]
    fn same_long_text(&mut self, a: Value, b: Value) -> Outcome<bool> {
        let (a, b) = (self.flat_text(a)?, self.flat_text(b)?);
        Ok(self.str(a) == self.str(b))
    }

    /// If the text is a short run, and not the very last.
    #[inline(always)]
    pub fn short(&self, text: Value) -> Option<Short> {
        // The mark of a joined text puts this out of bounds.
        let bytes = self.text.as_bytes().get((text >> 32) as usize..)?.first_chunk()?;
        (length(text) <= Short::MAX_LENGTH).then(|| Short::new(*bytes, length(text)))
    }

    #[inline(always)]
    pub fn spelling(&mut self, text: Value) -> Outcome<Spelling<'_>> {
        match self.short(text) {
            Some(short) => Ok(Spelling::Short(short)),
            None => self.text(text).map(Spelling::from),
        }
    }

    pub fn characters(&mut self, text: Value) -> usize {
        if self.halves(text).is_none() {
            self.bytes_read += length(text) / 8;
            return self.str(text).chars().count();
        }
        let (mut count, mut waiting) = (0, vec![text]);
        while let Some(rope) = waiting.pop() {
            match (self.character_counts.get(&rope), self.halves(rope)) {
                (Some(known), _) => count += known,
                (None, Some((left, right))) => waiting.extend([left, right]),
                (None, None) => count += self.str(rope).chars().count(),
            }
        }
        self.character_counts.insert(text, count);
        count
    }
}
