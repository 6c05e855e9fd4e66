//! Arrays and strings. Each is freed with its last reference, and gives its memory back.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;
use std::rc::{Rc, Weak};

use super::value::Value;
use crate::ir::types::Type;
use crate::machine::Fault;

const MAX_STRING_UNITS: usize = 1 << 24;
/// A joined string of this length gets room to grow in.
const LONG_STRING_UNITS: usize = 256;
/// About what the allocator and the counts of references add to a block or a string.
const OVERHEAD_BYTES: usize = 160;

pub struct Heap {
    /// The bytes that the program may still take.
    room: Rc<Cell<usize>>,
    limit_mib: u32,
    /// Every block, oldest first, and some that have been freed.
    blocks: Vec<Weak<Block>>,
    blocks_made: usize,
}

/// Bytes that go back to the heap's room when this is dropped.
struct Claim(Rc<Cell<usize>>, usize);

pub struct Block {
    pub number: usize,
    pub cells: RefCell<Vec<Value>>,
    /// The type of an array's elements, however deep they lie.
    pub element: Option<Type>,
    _claim: Claim,
}

pub struct Text {
    buffer: Rc<Buffer>,
    range: Range<usize>,
}

/// Strings share one. Its used part never changes, but can grow at either end, so that a loop which
/// adds to a string does not copy it each time.
struct Buffer {
    units: RefCell<Vec<u16>>,
    used: Cell<(usize, usize)>,
    _claim: Option<Claim>,
}

impl Heap {
    pub fn new(limit_mib: u32) -> Heap {
        let room = Rc::new(Cell::new((limit_mib as usize).saturating_mul(1 << 20)));
        Heap { room, limit_mib, blocks: Vec::new(), blocks_made: 0 }
    }

    fn spend(&self, bytes: usize) -> Result<(), Fault> {
        let left = self.room.get().checked_sub(bytes);
        left.map(|left| self.room.set(left)).ok_or_else(|| Fault::out_of_memory(self.limit_mib))
    }

    fn claim(&self, bytes: usize) -> Result<Claim, Fault> {
        let bytes = bytes.saturating_add(OVERHEAD_BYTES);
        self.spend(bytes).map(|()| Claim(self.room.clone(), bytes))
    }

    /// Makes sure of room for that many more on one of the machine's stacks.
    #[inline]
    pub fn reserve(&self, values: &mut Vec<Value>, count: usize) -> Result<(), Fault> {
        let capacity = values.capacity();
        if count > capacity - values.len() {
            let more = count + capacity / 8 + 64;
            self.spend((values.len() + more - capacity).saturating_mul(size_of::<Value>()))?;
            values.try_reserve_exact(more).map_err(|_| Fault::out_of_memory(self.limit_mib))?;
        }
        Ok(())
    }

    pub fn block(
        &mut self,
        size: usize,
        zero: &Value,
        element: Option<Type>,
    ) -> Result<Rc<Block>, Fault> {
        let _claim = self.claim(size.saturating_mul(size_of::<Value>()))?;
        let mut cells = Vec::new();
        cells.try_reserve_exact(size).map_err(|_| Fault::out_of_memory(self.limit_mib))?;
        cells.resize(size, zero.clone());
        let block =
            Rc::new(Block { number: self.blocks_made, cells: cells.into(), element, _claim });
        self.blocks_made += 1;
        if self.blocks.len() == self.blocks.capacity() {
            self.blocks.retain(|block| block.strong_count() > 0);
            self.blocks.reserve(self.blocks.len());
        }
        self.blocks.push(Rc::downgrade(&block));
        Ok(block)
    }

    pub fn blocks(&self) -> impl Iterator<Item = Rc<Block>> {
        self.blocks.iter().filter_map(Weak::upgrade)
    }

    pub fn string(&self, units: impl IntoIterator<Item = u16>) -> Result<Value, Fault> {
        let units = Vec::from_iter(units);
        let (range, claim) = (0..units.len(), self.claim(size_of_val(units.as_slice()))?);
        Ok(Text::in_new_buffer(units, range, Some(claim)))
    }

    pub fn join(&self, left: &Text, right: &Text) -> Result<Value, Fault> {
        let length = left.range.len() + right.range.len();
        if length > MAX_STRING_UNITS {
            let message = format!("a string holds at most {MAX_STRING_UNITS} characters");
            return Err(Fault::Exhausted(message));
        }
        if let Some(joined) = left.grown(right, true).or_else(|| right.grown(left, false)) {
            return Ok(joined);
        }
        let spare = if length < LONG_STRING_UNITS { 0 } else { length / 2 };
        let claim = self.claim((length + 2 * spare) * size_of::<u16>())?;
        let mut units = vec![0; length + 2 * spare];
        let (first, second) = units[spare..][..length].split_at_mut(left.range.len());
        first.copy_from_slice(&left.units());
        second.copy_from_slice(&right.units());
        Ok(Text::in_new_buffer(units, spare..spare + length, Some(claim)))
    }
}

impl Text {
    /// One that costs the program nothing.
    pub fn constant(text: &str) -> Value {
        let units: Vec<u16> = text.encode_utf16().collect();
        let range = 0..units.len();
        Text::in_new_buffer(units, range, None)
    }

    fn in_new_buffer(units: Vec<u16>, range: Range<usize>, _claim: Option<Claim>) -> Value {
        let buffer = Buffer { units: units.into(), used: (range.start, range.end).into(), _claim };
        Value::String(Rc::new(Text { buffer: Rc::new(buffer), range }))
    }

    pub fn units(&self) -> Ref<'_, [u16]> {
        Ref::map(self.buffer.units.borrow(), |units| &units[self.range.clone()])
    }

    /// This with `other` after or before it, if its buffer has room right there.
    fn grown(&self, other: &Text, is_after: bool) -> Option<Value> {
        let (Range { start, end }, added) = (self.range.clone(), other.range.len());
        let (first_used, after_used) = self.buffer.used.get();
        let (range, place) = match is_after {
            true if end == after_used => (start..end + added, end),
            false if start == first_used => (start.checked_sub(added)?..end, start - added),
            _ => return None,
        };
        let mut units = self.buffer.units.borrow_mut();
        let room = units.get_mut(place..place + added)?;
        match Rc::ptr_eq(&self.buffer, &other.buffer) {
            true => units.copy_within(other.range.clone(), place),
            false => room.copy_from_slice(&other.units()),
        }
        self.buffer.used.set((first_used.min(range.start), after_used.max(range.end)));
        Some(Value::String(Rc::new(Text { buffer: self.buffer.clone(), range })))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.0.set(self.0.get() + self.1);
    }
}

/// Blocks that refer to each other in a ring would otherwise outlive the run.
impl Drop for Heap {
    fn drop(&mut self) {
        self.blocks().for_each(|block| drop(block.cells.take()));
    }
}

/// A long linked list must not be freed by recursion.
impl Drop for Block {
    fn drop(&mut self) {
        let cells = self.cells.get_mut();
        while let Some(cell) = cells.pop() {
            if let Value::Heap(inner, _) = cell
                && let Some(mut inner) = Rc::into_inner(inner)
            {
                let inner = inner.cells.get_mut().drain(..);
                cells.extend(inner.filter(|cell| matches!(cell, Value::Heap(..))));
            }
        }
    }
}
