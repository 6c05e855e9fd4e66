//! Reads and writes the cells of frames and of arrays.

use std::rc::Rc;

use super::heap::Block;
use super::run::{Processor, Step};
use super::value::Value;
use super::{Cell, TOP_LEVEL};
use crate::ir::types::{Layout, Type, Types};
use crate::machine::Fault;
use crate::text::{number, words};

/// A cell that is known to exist.
enum Place<'v> {
    Stack(usize),
    Heap(&'v Rc<Block>, usize),
}

impl Processor<'_> {
    #[inline(always)]
    pub(super) fn index(&self, cell: Cell) -> usize {
        self.frames[cell.function as usize] + cell.offset as usize
    }

    #[inline(always)]
    pub(super) fn get(&self, cell: Cell) -> &Value {
        &self.stack[self.index(cell)]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, cell: Cell, value: Value) {
        let index = self.index(cell);
        self.stack[index].replace_by(value);
    }

    /// Zeroes the variable that starts at that index of the stack.
    pub(super) fn clear(&mut self, start: usize, ty: Type) {
        fill_with_zeros(&mut self.stack[start..], ty, &self.code.types, &self.empty_string);
    }

    pub(super) fn allocate(&mut self, layout: Type) -> Step<Value> {
        let types = &self.code.types;
        let block = self.heap.block(types.width(layout) as usize, &Value::Null, None)?;
        fill_with_zeros(&mut block.cells.borrow_mut(), layout, types, &self.empty_string);
        Ok(Value::Heap(block, 0))
    }

    /// Makes an array of arrays a level at a time. There is at least one size.
    pub(super) fn new_array(&mut self, element: Type, sizes: &[Cell]) -> Step<Value> {
        let zero = zero(element, &self.empty_string);
        let mut new_row = |size: Cell| {
            let size = Some(self.get(size).int()?).filter(|&size| size >= 0.0);
            let size = size.ok_or("the size of an array cannot be negative")?;
            self.heap.block(size as usize, &zero, Some(element))
        };
        let array = new_row(sizes[0])?;
        let mut level = Vec::from_iter((sizes.len() > 1).then(|| array.clone()));
        for (depth, &size) in sizes.iter().enumerate().skip(1) {
            for block in std::mem::take(&mut level) {
                for cell in block.cells.borrow_mut().iter_mut() {
                    let row = new_row(size)?;
                    level.extend((depth + 1 < sizes.len()).then(|| row.clone()));
                    *cell = Value::Heap(row, 0);
                }
            }
        }
        Ok(Value::Heap(array, 0))
    }

    /// The cell `by` further than an address.
    #[inline(always)]
    fn place<'v>(&self, address: &'v Value, by: f64) -> Step<Place<'v>> {
        match *address {
            Value::Heap(ref block, offset) => {
                let index = i64::from(offset).saturating_add(by as i64);
                match block.cells.borrow().len() {
                    length if (index as usize) < length => Ok(Place::Heap(block, index as usize)),
                    length => Err(outside_array(f64::from(offset) + by, length)),
                }
            }
            Value::Stack(start) => self.stack_place(start, by),
            Value::Null => Err("this follows a null address".into()),
            _ => Err(address.is_not("an array")),
        }
    }

    #[inline(always)]
    fn stack_place<'v>(&self, start: i64, by: f64) -> Step<Place<'v>> {
        let index = start.saturating_add(by as i64) as usize;
        match (self.frames[TOP_LEVEL as usize]..self.stack.len()).contains(&index) {
            true => Ok(Place::Stack(index)),
            false => Err("this address is outside the program's variables".into()),
        }
    }

    /// Calls `then` with the cell that the indices lead to.
    #[inline(always)]
    fn with_element<T>(
        &self,
        base: Cell,
        indices: &[Cell],
        then: impl FnOnce(Place) -> T,
    ) -> Step<T> {
        let Some((&first, others)) = indices.split_first() else {
            return Ok(then(Place::Stack(self.index(base))));
        };
        let by = self.get(first).int()?;
        let mut place = match base.is_flat {
            true => self.stack_place(self.index(base) as i64, by)?,
            false => self.place(self.get(base), by)?,
        };
        let mut row;
        for &index in others {
            row = self.load(&place);
            place = self.place(&row, self.get(index).int()?)?;
        }
        Ok(then(place))
    }

    #[inline(always)]
    fn load(&self, place: &Place) -> Value {
        match *place {
            Place::Stack(index) => self.stack[index].clone(),
            Place::Heap(block, index) => block.cells.borrow()[index].clone(),
        }
    }

    #[inline]
    pub(super) fn load_element(&self, base: Cell, indices: &[Cell]) -> Step<Value> {
        self.with_element(base, indices, |place| self.load(&place))
    }

    #[inline]
    pub(super) fn store_element(&mut self, base: Cell, indices: &[Cell], value: Value) -> Step {
        let on_stack = self.with_element(base, indices, |place| store_in_heap(place, value))?;
        on_stack.into_iter().for_each(|(index, value)| self.stack[index] = value);
        Ok(())
    }

    pub(super) fn address(&self, base: Cell, indices: &[Cell]) -> Step<Value> {
        self.with_element(base, indices, |place| match place {
            Place::Stack(index) => Value::Stack(index as i64),
            Place::Heap(block, index) => Value::Heap(block.clone(), index as u32),
        })
    }

    pub(super) fn copy_cells(&mut self, to: Cell, from: Cell, count: Cell) -> Step {
        let (to, from) = (self.get(to).clone(), self.get(from).clone());
        for offset in 0..self.get(count).int()? as u32 {
            let value = self.load(&self.place(&from, offset.into())?);
            let on_stack = store_in_heap(self.place(&to, offset.into())?, value);
            on_stack.into_iter().for_each(|(index, value)| self.stack[index] = value);
        }
        Ok(())
    }
}

/// Gives a cell of the stack back with the value, since the place may borrow from the stack.
#[inline(always)]
fn store_in_heap(place: Place, value: Value) -> Option<(usize, Value)> {
    match place {
        Place::Stack(index) => return Some((index, value)),
        Place::Heap(block, index) => block.cells.borrow_mut()[index] = value,
    }
    None
}

#[cold]
fn outside_array(index: f64, length: usize) -> Fault {
    let (index, elements) = (number::show(index), words::counted(length, "element"));
    format!("index {index} is outside an array of {elements}").into()
}

fn zero(ty: Type, empty_string: &Value) -> Value {
    match ty {
        Type::FLOAT => Value::Float(0.0),
        Type::STRING => empty_string.clone(),
        Type::ADDRESS => Value::Null,
        _ => Value::Int(0.0),
    }
}

/// The depth of a type is bounded, so this can recurse.
fn fill_with_zeros(cells: &mut [Value], ty: Type, types: &Types, empty_string: &Value) {
    let cells = &mut cells[..types.width(ty) as usize];
    match (types.cell(ty), types.layout(ty)) {
        _ if cells.is_empty() => {}
        (None, Some(Layout::Record(fields))) => {
            fields.iter().fold(0, |offset, &field| {
                fill_with_zeros(&mut cells[offset..], field, types, empty_string);
                offset + types.width(field) as usize
            });
        }
        (None, Some(&Layout::Array(_, element))) => {
            let (first, others) = cells.split_at_mut(types.width(element) as usize);
            fill_with_zeros(first, element, types, empty_string);
            others.chunks_mut(first.len()).for_each(|other| other.clone_from_slice(first));
        }
        (cell, _) => cells.fill(zero(cell.unwrap_or(ty), empty_string)),
    }
}
