//! The one stack that globals, frames and operands share.

use super::memory::Budget;
use super::trouble::Trouble;
use super::value::Value;

/// How many cells it grows by, beyond those that are needed at once.
const SPARE_CELLS: usize = 1024;

/// The positions here are in `cells`, so they count the constants too.
pub struct Stack {
    /// The constants of the routes, the program's cells from `floor` to `top`, and spare room.
    /// A value that is popped stays as it is until something is pushed.
    pub cells: Vec<Value>,
    pub floor: usize,
    pub frame: usize,
    pub top: usize,
}

impl Stack {
    pub fn new(constants: usize) -> Stack {
        let cells = vec![Value::UNDEFINED; constants + SPARE_CELLS];
        Stack { cells, floor: constants, frame: constants, top: constants }
    }

    /// The program's cells.
    pub fn values(&self) -> &[Value] {
        &self.cells[self.floor..self.top]
    }

    pub fn fp(&self) -> i64 {
        (self.frame - self.floor) as i64
    }

    pub fn height(&self) -> i64 {
        (self.top - self.floor) as i64
    }

    /// Where the top `count` values start, if the frame has that many.
    #[inline]
    pub fn start_of(&self, count: i64) -> Result<usize, Trouble> {
        match count <= (self.top - self.frame) as i64 {
            true => Ok(self.top - count.max(0) as usize),
            false => Err(Trouble::Missing),
        }
    }

    /// The top `N` values, lowest first.
    #[inline]
    pub fn pop<const N: usize>(&mut self) -> Result<[Value; N], Trouble> {
        self.top = self.start_of(N as i64)?;
        Ok(std::array::from_fn(|index| self.cells[self.top + index]))
    }

    /// Makes sure of room for that many more values.
    #[inline]
    pub fn reserve(&mut self, count: usize, budget: &mut Budget) -> Result<(), Trouble> {
        match count.checked_sub(self.cells.len() - self.top) {
            None | Some(0) => Ok(()),
            Some(lacking) => {
                budget.extend(&mut self.cells, lacking + SPARE_CELLS, Value::UNDEFINED)
            }
        }
    }

    #[inline]
    pub fn push(&mut self, value: Value, budget: &mut Budget) -> Result<(), Trouble> {
        self.reserve(1, budget)?;
        self.cells[self.top] = value;
        self.top += 1;
        Ok(())
    }

    pub fn repeat(&mut self, value: Value, count: i64, budget: &mut Budget) -> Result<(), Trouble> {
        let count = usize::try_from(count).unwrap_or(0);
        self.reserve(count, budget)?;
        self.cells[self.top..][..count].fill(value);
        self.top += count;
        Ok(())
    }

    pub fn copy(&mut self, count: i64, budget: &mut Budget) -> Result<(), Trouble> {
        let copied = self.start_of(count)?..self.top;
        self.reserve(copied.len(), budget)?;
        self.cells.copy_within(copied.clone(), self.top);
        self.top += copied.len();
        Ok(())
    }
}
