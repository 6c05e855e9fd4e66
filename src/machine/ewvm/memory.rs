//! The stack, the heap, and addresses into them.
//!
//! EWVM keeps these in JavaScript arrays. So a cell that was never written is undefined, and an
//! index that is negative or has a fraction names a cell of its own, beside the array.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::stack::Stack;
use super::trouble::Trouble;
use super::value::Value;

/// What an entry in the tables of odd cells and addresses is charged.
const ODD_ENTRY_BYTES: usize = 256;

/// The bytes that the program may still take.
pub struct Budget(pub usize);

impl Budget {
    pub fn spend(&mut self, bytes: usize) -> Result<(), Trouble> {
        self.0 = self.0.checked_sub(bytes).ok_or(Trouble::OutOfMemory)?;
        Ok(())
    }

    pub fn extend<T: Copy>(
        &mut self,
        items: &mut Vec<T>,
        count: usize,
        item: T,
    ) -> Result<(), Trouble> {
        self.spend(count.saturating_mul(size_of::<T>()))?;
        items.try_reserve(count).or(Err(Trouble::OutOfMemory))?;
        items.resize(items.len() + count, item);
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Address {
    /// `None` for the stack.
    pub block: Option<i64>,
    pub offset: f64,
}

impl Address {
    pub fn on_stack(cell: i64) -> Address {
        Address { block: None, offset: cell as f64 }
    }

    /// The offset, if a JavaScript array takes it as an index.
    fn index(self) -> Option<usize> {
        (self.offset as u32 as f64 == self.offset).then_some(self.offset as usize)
    }

    /// EWVM compares addresses as text, so one that is NaN equals itself.
    fn key(self) -> Key {
        (self.block, if self.offset.is_nan() { f64::NAN } else { self.offset }.to_bits())
    }
}

type Key = (Option<i64>, u64);

#[derive(Default)]
pub struct Heap {
    /// Where each block starts in `cells`, and its length.
    pub blocks: Vec<(u32, u32)>,
    pub cells: Vec<Value>,
}

impl Heap {
    #[inline(always)]
    pub fn extent(blocks: &[(u32, u32)], block: i64) -> Option<(usize, usize)> {
        let &(start, length) = blocks.get(block as usize)?;
        Some((start as usize, length as usize))
    }

    pub fn block(&self, block: i64) -> Option<&[Value]> {
        Heap::extent(&self.blocks, block).map(|(start, length)| &self.cells[start..][..length])
    }
}

pub struct Memory {
    pub stack: Stack,
    pub heap: Heap,
    pub budget: Budget,
    /// The cell of the stack that `store` wrote last.
    pub last_stored: usize,
    odd_cells: BTreeMap<Key, Value>,
    odd_addresses: Vec<Address>,
    odd_indices: FxHashMap<Key, u32>,
}

impl Memory {
    pub fn new(stack: Stack, bytes: usize) -> Memory {
        let (heap, odd_cells, odd_addresses, odd_indices) = Default::default();
        Memory {
            stack,
            heap,
            budget: Budget(bytes),
            last_stored: 0,
            odd_cells,
            odd_addresses,
            odd_indices,
        }
    }

    #[inline]
    pub fn push(&mut self, value: Value) -> Result<(), Trouble> {
        self.stack.push(value, &mut self.budget)
    }

    pub fn address(&self, value: Value) -> Option<Address> {
        let in_heap = |(block, offset)| Address { block: Some(block), offset: offset as f64 };
        let odd = || value.odd_address().map(|index| self.odd_addresses[index as usize]);
        value.stack().map(Address::on_stack).or(value.heap().map(in_heap)).or_else(odd)
    }

    pub fn push_address(&mut self, address: Address) -> Result<(), Trouble> {
        let offset = Some(address.offset as i64).filter(|&whole| whole as f64 == address.offset);
        let plain = offset.and_then(|offset| match address.block {
            Some(block) => Value::from_heap(block, offset),
            None => Value::from_stack(offset),
        });
        if let Some(value) = plain {
            return self.push(value);
        }
        let next = self.odd_addresses.len() as u32;
        let index = *self.odd_indices.entry(address.key()).or_insert(next);
        if index == next {
            self.odd_addresses.push(address);
            self.budget.spend(ODD_ENTRY_BYTES)?;
        }
        self.push(Value::from_odd_address(index))
    }

    /// The address `by` cells further on. In a block it must be below the end and at least `lowest`.
    pub fn advance(&self, value: Value, by: f64, lowest: f64) -> Result<Address, Trouble> {
        let Address { block, offset } = self.address(value).ok_or(Trouble::WrongKind)?;
        let offset = if value.odd_address().is_some() { offset.trunc() } else { offset } + by;
        if let Some(block) = block {
            let (_, length) = Heap::extent(&self.heap.blocks, block).ok_or(Trouble::BlockIsGone)?;
            if !(lowest..length as f64).contains(&offset) {
                return Err(Trouble::OutsideBlock { offset, length });
            }
        }
        Ok(Address { block, offset })
    }

    pub fn load(&self, address: Address) -> Value {
        let cell = match (address.index(), address.block) {
            (None, _) => self.odd_cells.get(&address.key()),
            (Some(index), None) => self.stack.values().get(index),
            (Some(index), Some(block)) => self.heap.block(block).and_then(|cells| cells.get(index)),
        };
        cell.copied().unwrap_or(Value::UNDEFINED)
    }

    /// For an address on the stack, which grows to reach it, or one that `advance` gave.
    pub fn store(&mut self, address: Address, value: Value) -> Result<(), Trouble> {
        let Memory { stack, heap, budget, odd_cells, last_stored, .. } = self;
        match (address.index(), address.block) {
            (None, _) if odd_cells.insert(address.key(), value).is_some() => {}
            (None, _) => budget.spend(ODD_ENTRY_BYTES)?,
            (Some(index), None) => {
                if index as i64 >= stack.height() {
                    stack.repeat(Value::UNDEFINED, index as i64 + 1 - stack.height(), budget)?;
                }
                (stack.cells[stack.floor + index], *last_stored) = (value, index);
            }
            (Some(index), Some(block)) => {
                heap.cells[heap.blocks[block as usize].0 as usize + index] = value
            }
        }
        Ok(())
    }

    pub fn allocate(&mut self, size: Value) -> Result<(), Trouble> {
        let size = size.number().and_then(|offset| Address { block: None, offset }.index());
        let (size, start) = (size.ok_or(Trouble::BadSize)?, self.heap.cells.len());
        self.budget.extend(&mut self.heap.cells, size, Value::UNDEFINED)?;
        self.budget.extend(&mut self.heap.blocks, 1, (start as u32, size as u32))?;
        self.push_address(Address { block: Some(self.heap.blocks.len() as i64 - 1), offset: 0.0 })
    }

    pub fn drop_last_block(&mut self) -> Result<(), Trouble> {
        let block @ (start, length) = self.heap.blocks.pop().ok_or(Trouble::Missing)?;
        self.heap.cells.truncate(start as usize);
        self.budget.0 += size_of_val(&block) + length as usize * size_of::<Value>();
        if !self.odd_cells.is_empty() {
            self.odd_cells.split_off(&(Some(self.heap.blocks.len() as i64), 0));
        }
        Ok(())
    }
}
