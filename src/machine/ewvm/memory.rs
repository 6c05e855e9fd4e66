//! Values, the stack, and the heaps of blocks and of strings.
//!
//! EWVM keeps these in JavaScript arrays. So a cell that was never written is `Undefined`, and an
//! index that is negative or has a fraction names a cell of its own, beside the array.

use rustc_hash::FxHashMap;

use crate::machine::{Fault, MAX_CELLS, out_of_memory};

pub const MAX_STRING_UNITS: usize = 100;
const MAX_STRING_HEAP_UNITS: usize = 1 << 28;

#[derive(Clone, Copy, PartialEq)]
pub enum Value {
    Number(f64),
    Undefined,
    /// Each string that is made has its own `identity`, which is what `equal` compares.
    String {
        start: u32,
        length: u8,
        identity: u64,
    },
    Stack(f64),
    Heap {
        block: u32,
        offset: f64,
    },
    Code(u32),
}

#[derive(Default)]
pub struct Memory {
    pub stack: Vec<Value>,
    pub frame: usize,
    /// Where each block starts in `cells`, and its length.
    blocks: Vec<(u32, u32)>,
    cells: Vec<Value>,
    /// By block, or `None` for the stack, and by the bits of the index.
    odd_cells: FxHashMap<(Option<u32>, u64), Value>,
    units: Vec<u16>,
    strings_made: u64,
}

pub fn illegal(instruction: &str, why: &str) -> Fault {
    format!("Illegal Operand: {instruction} - {why}").into()
}

pub fn segmentation(instruction: &str, why: &str) -> Fault {
    format!("Segmentation Fault: {instruction} - {why}").into()
}

#[inline]
fn as_index(index: f64) -> Option<usize> {
    (index as u32 as f64 == index).then_some(index as usize)
}

impl Memory {
    /// Fails unless the frame has `count` values.
    #[inline]
    pub fn need(&self, count: i64, instruction: &str) -> Result<(), Fault> {
        if self.stack.len() as i64 >= self.frame as i64 + count {
            Ok(())
        } else {
            Err(segmentation(instruction, "elements missing"))
        }
    }

    /// The top `N` values, lowest first.
    #[inline]
    pub fn pop<const N: usize>(&mut self, instruction: &str) -> Result<[Value; N], Fault> {
        self.need(N as i64, instruction)?;
        let kept = self.stack.len() - N;
        let values = std::array::from_fn(|index| self.stack[kept + index]);
        self.stack.truncate(kept);
        Ok(values)
    }

    #[inline]
    pub fn push(&mut self, value: Value) -> Result<(), Fault> {
        if self.stack.len() >= MAX_CELLS {
            return Err(out_of_memory());
        }
        self.stack.push(value);
        Ok(())
    }

    pub fn push_many(&mut self, count: i64, value: Value) -> Result<(), Fault> {
        let length = self.make_room(count)?;
        self.stack.resize(length, value);
        Ok(())
    }

    /// The stack's length with that many more values.
    pub fn make_room(&self, count: i64) -> Result<usize, Fault> {
        Some(self.stack.len() + count.max(0) as usize)
            .filter(|&length| length <= MAX_CELLS)
            .ok_or_else(out_of_memory)
    }

    #[inline]
    pub fn stack_cell(&self, index: f64) -> Value {
        let cell = as_index(index).map_or_else(
            || self.odd_cells.get(&(None, index.to_bits())),
            |index| self.stack.get(index),
        );
        cell.copied().unwrap_or(Value::Undefined)
    }

    #[inline]
    pub fn set_stack_cell(&mut self, index: f64, value: Value) -> Result<(), Fault> {
        let Some(index) = as_index(index) else { return self.set_odd_cell(None, index, value) };
        if index >= self.stack.len() {
            self.push_many((index + 1 - self.stack.len()) as i64, Value::Undefined)?;
        }
        self.stack[index] = value;
        Ok(())
    }

    #[cold]
    fn set_odd_cell(&mut self, block: Option<u32>, index: f64, value: Value) -> Result<(), Fault> {
        self.odd_cells.insert((block, index.to_bits()), value);
        if self.odd_cells.len() > MAX_CELLS / 4 { Err(out_of_memory()) } else { Ok(()) }
    }

    pub fn allocate(&mut self, size: Value) -> Result<Value, Fault> {
        let size = match size {
            Value::Number(size) => as_index(size),
            _ => None,
        };
        let size = size.ok_or("Anomaly: Invalid array length")?;
        if self.cells.len() + self.blocks.len() + size >= MAX_CELLS {
            return Err(out_of_memory());
        }
        self.blocks.push((self.cells.len() as u32, size as u32));
        self.cells.resize(self.cells.len() + size, Value::Undefined);
        Ok(Value::Heap { block: self.blocks.len() as u32 - 1, offset: 0.0 })
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn drop_last_block(&mut self) -> Option<()> {
        let (start, _) = self.blocks.pop()?;
        self.cells.truncate(start as usize);
        self.odd_cells.retain(|(block, _), _| *block != Some(self.blocks.len() as u32));
        Some(())
    }

    /// The address `by` cells further on. In a block it must be below the end and at least `lowest`.
    #[inline]
    pub fn advance(
        &self,
        address: Value,
        by: f64,
        lowest: f64,
        instruction: &str,
    ) -> Result<Value, Fault> {
        match address {
            Value::Stack(index) => Ok(Value::Stack(index.trunc() + by)),
            Value::Heap { block, offset } => {
                let gone = "Anomaly: Cannot read properties of undefined (reading 'length')";
                let (_, length) = *self.blocks.get(block as usize).ok_or(gone)?;
                let offset = offset.trunc() + by;
                if offset >= lowest && offset < length.into() {
                    Ok(Value::Heap { block, offset })
                } else {
                    Err(segmentation(instruction, "index out of Struct"))
                }
            }
            _ => Err(illegal(instruction, "element not Address")),
        }
    }

    /// For an address that `advance` gave.
    #[inline]
    pub fn load(&self, address: Value) -> Value {
        match address {
            Value::Stack(index) => self.stack_cell(index),
            Value::Heap { block, offset } => match as_index(offset) {
                Some(offset) => self.cells[self.blocks[block as usize].0 as usize + offset],
                None => self
                    .odd_cells
                    .get(&(Some(block), offset.to_bits()))
                    .copied()
                    .unwrap_or(Value::Undefined),
            },
            _ => Value::Undefined,
        }
    }

    /// For an address that `advance` gave.
    #[inline]
    pub fn store(&mut self, address: Value, value: Value) -> Result<(), Fault> {
        match address {
            Value::Stack(index) => return self.set_stack_cell(index, value),
            Value::Heap { block, offset } => match as_index(offset) {
                Some(offset) => self.cells[self.blocks[block as usize].0 as usize + offset] = value,
                None => return self.set_odd_cell(Some(block), offset, value),
            },
            _ => {}
        }
        Ok(())
    }

    /// Makes a string of the first 100 units, and gives whether any were left over.
    pub fn new_string(
        &mut self,
        mut units: impl Iterator<Item = u16>,
    ) -> Result<(Value, bool), Fault> {
        let start = self.units.len();
        if start > MAX_STRING_HEAP_UNITS {
            return Err(format!("out of memory: the program's strings take more than {MAX_STRING_HEAP_UNITS} characters").into());
        }
        self.units.extend(units.by_ref().take(MAX_STRING_UNITS));
        let string = Value::String {
            start: start as u32,
            length: (self.units.len() - start) as u8,
            identity: 0,
        };
        Ok((self.copy_of(string), units.next().is_some()))
    }

    /// A new string with the same text.
    #[inline]
    pub fn copy_of(&mut self, string: Value) -> Value {
        let Value::String { start, length, .. } = string else { return string };
        self.strings_made += 1;
        Value::String { start, length, identity: self.strings_made }
    }

    pub fn units(&self, string: Value) -> Option<&[u16]> {
        let Value::String { start, length, .. } = string else { return None };
        Some(&self.units[start as usize..][..length as usize])
    }
}
