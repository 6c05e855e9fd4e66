//! How an operation gets at its operands.

use std::slice::Iter;

use super::super::memory::Heap;
use super::super::value::Value;
use super::{Base, Element, Exit, Operation, Reach, Slot};

/// The memory as one route sees it.
pub struct Cells<'a> {
    pub all: &'a mut [Value],
    pub floor: usize,
    /// By `Base`.
    pub bases: [usize; 3],
    /// The parts of the `Heap`.
    pub blocks: &'a [(u32, u32)],
    pub heap: &'a mut [Value],
}

pub enum Place {
    Stack(i64),
    Heap { block: i64, offset: i64, start: usize },
}

impl Cells<'_> {
    #[inline(always)]
    pub fn index(&self, slot: Slot) -> usize {
        self.bases[slot.base as usize].wrapping_add_signed(slot.offset as isize)
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Value {
        self.all[self.index(slot)]
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Value) {
        self.all[self.index(slot)] = value;
    }

    /// Makes the pushes that were put off, and gives the stack's top.
    #[inline(always)]
    pub fn leave_by(&mut self, exit: &Exit) -> usize {
        for &(height, from) in &exit.pending {
            self.set(Slot::at_height(height), self.get(from));
        }
        self.bases[Base::Top as usize].wrapping_add_signed(exit.height)
    }

    #[inline(always)]
    pub fn place(&self, operation: &Operation, reach: Reach) -> Option<Place> {
        let address = self.get(operation.left);
        let by = self.get(operation.right).small()? + i64::from(reach.first);
        let Some((block, offset)) = address.heap() else {
            return Some(Place::Stack(address.stack()? + by + i64::from(reach.then)));
        };
        let (start, length) = Heap::extent(self.blocks, block)?;
        let (between, offset) = (offset + by, offset + by + i64::from(reach.then));
        ((between as usize) < length && (offset as usize) < length).then_some(Place::Heap {
            block,
            offset,
            start,
        })
    }

    #[inline(always)]
    pub fn cell(&mut self, operation: &Operation, reach: Reach) -> Option<&mut Value> {
        match self.place(operation, reach)? {
            Place::Heap { offset, start, .. } => self.heap.get_mut(start + offset as usize),
            Place::Stack(cell) => {
                let settled =
                    self.bases[Base::Top as usize].wrapping_add_signed(reach.settled.into());
                self.all.get_mut(self.floor..settled)?.get_mut(cell as usize)
            }
        }
    }

    #[inline(always)]
    pub fn element(&mut self, operation: &Operation, element: Element) -> Option<&mut Value> {
        let index = element.first as u64 + element.indices.position(self.get(operation.left))?;
        let settled = self.bases[Base::Top as usize].wrapping_add_signed(element.settled.into());
        self.all.get_mut(index as usize).filter(|_| index < settled as u64)
    }

    #[inline(always)]
    pub fn frame_address(&self) -> Option<Value> {
        Value::from_stack((self.bases[Base::Frame as usize] - self.floor) as i64)
    }

    /// The value, if `storen` will store it.
    #[inline(always)]
    pub fn data(&self, slot: Slot) -> Option<Value> {
        Some(self.get(slot)).filter(|value| !value.is_address())
    }

    /// For the `Count` actions.
    #[inline(always)]
    pub fn count(
        &mut self,
        operation: &Operation,
        by: i32,
        rest: &mut Iter<Operation>,
        stays: impl Fn(Value, &Self) -> bool,
    ) {
        let index = self.index(operation.left);
        if let Some(sum) = self.all[index].plus(by)
            && stays(self.all[index], self)
        {
            self.all[index] = sum;
            *rest = rest.as_slice()[2..].iter();
        }
    }
}
