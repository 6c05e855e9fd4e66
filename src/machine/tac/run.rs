//! Runs the instructions of a listing.

use std::rc::Rc;

use super::value::{Block, Budget, Value};
use super::{CONSTANTS, Cell, Code, Instruction, TOP_LEVEL};
use crate::ir::types::Type;
use crate::machine::{Console, Fault, Halted, MAX_CELLS, check_call_depth, out_of_memory};
use crate::text::{number, words};

struct Machine<'a, 'c> {
    code: &'a Code,
    console: &'a mut Console<'c>,
    stack: Vec<Value>,
    /// By function: where its latest frame starts.
    frames: Vec<usize>,
    current: u32,
    next: usize,
    arguments: Vec<Value>,
    calls: Vec<Call>,
    budget: Budget,
    executed: u64,
}

/// What a `return` puts back.
struct Call {
    next: usize,
    caller: u32,
    callee_frame: usize,
    to: Option<Cell>,
}

/// A cell that is known to exist.
enum Place {
    Stack(usize),
    Heap(Rc<Block>, usize),
}

type Step<T = ()> = Result<T, Fault>;

impl Code {
    pub fn run(&self, console: &mut Console) -> Halted {
        let [constants, globals] =
            [CONSTANTS, TOP_LEVEL].map(|id| self.functions[id as usize].frame.as_slice());
        let mut frames = vec![0; self.functions.len()];
        frames[TOP_LEVEL as usize] = constants.len();
        let mut machine = Machine {
            code: self,
            console,
            stack: [constants, globals].concat(),
            frames,
            current: TOP_LEVEL,
            next: 0,
            arguments: Vec::new(),
            calls: Vec::new(),
            budget: Budget::default(),
            executed: 0,
        };
        let fault = machine.run().err();
        let open = machine.calls.iter().rev().map(|call| call.next);
        let places = std::iter::once(machine.next)
            .chain(open)
            .filter_map(|after| self.spans.get(after.checked_sub(1)?));
        Halted {
            fault,
            places: places.copied().collect(),
            warnings: Vec::new(),
            executed: machine.executed,
        }
    }
}

impl Machine<'_, '_> {
    fn run(&mut self) -> Step {
        while let Some(instruction) = self.code.instructions.get(self.next) {
            self.next += 1;
            self.executed += u64::from(!matches!(instruction, Instruction::Label(_)));
            self.step(instruction)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn step(&mut self, instruction: &Instruction<Cell, u32>) -> Step {
        use Instruction::*;
        match *instruction {
            Declare { variable, ty, ref sizes } => self.declare(variable, ty, sizes)?,
            FromParams(_) => {}
            Copy { to, from } => self.set(to, self.get(from).clone()),
            Unary { to, operator, operand } => {
                self.set(to, self.get(operand).unary(operator, &self.budget)?)
            }
            Binary { to, operator, left, right } => {
                self.set(to, self.get(left).binary(operator, self.get(right), &self.budget)?)
            }
            Check { to, value, low, high } => {
                match (self.get(value).int()?, self.get(low).int()?, self.get(high).int()?) {
                    (value, low, high) if (low..=high).contains(&value) => {
                        self.set(to, Value::Int(value))
                    }
                    (value, low, high) => {
                        return Err(format!("{value} is outside the range {low} to {high}").into());
                    }
                }
            }
            Load { to, base, ref indices } => {
                self.set(to, self.load(&self.element(base, indices)?))
            }
            Store { base, ref indices, from } => {
                self.store(&self.element(base, indices)?, self.get(from).clone())
            }
            AddressOf { to, base, ref indices } => self.set(to, self.address(base, indices)?),
            NewArray { to, element, ref sizes } => self.set(to, self.new_array(element, sizes)?),
            Allocate { to, layout } => {
                let block =
                    self.budget.block(self.code.types.width(layout) as usize, None, || {
                        self.zeros(layout)
                    })?;
                self.set(to, Value::Heap(block, 0));
            }
            CopyCells { to, from, count } => self.copy_cells(to, from, count)?,
            // Only the label that ends a function can be reached from inside another one.
            Label(owner) if owner != self.current => self.leave(Value::Int(0.0)),
            Label(_) => {}
            Goto(target) => self.next = target as usize + 1,
            If { test, when, target } if self.get(test).is_zero() != when => {
                self.next = target as usize + 1
            }
            IfCompare { operator, left, right, target }
                if !self.get(left).binary(operator, self.get(right), &self.budget)?.is_zero() =>
            {
                self.next = target as usize + 1;
            }
            If { .. } | IfCompare { .. } => {}
            Param(_) if self.arguments.len() >= MAX_CELLS => return Err(out_of_memory()),
            Param(argument) => self.arguments.push(self.get(argument).clone()),
            Call { to, function, count } => self.call(to, function, count as usize)?,
            Return(value) => {
                self.leave(value.map_or(Value::Int(0.0), |value| self.get(value).clone()))
            }
            Error(message) => {
                return Err(String::from_utf16_lossy(self.get(message).units()?).into());
            }
            SkipLine => self.console.skip_line()?,
            Halt => self.next = self.code.instructions.len(),
            Print(value) => match &self.stack[self.index(value)] {
                Value::String(text) => self.console.write_units(&text.units)?,
                other => self.console.write_number(
                    other.number().map_err(|_| other.is_not("a number or a string"))?,
                )?,
            },
            PrintChar(code) => self.console.write_code(self.get(code).int()?)?,
            Read { base, ref indices, ty } => self.read(base, indices, ty)?,
        }
        Ok(())
    }

    #[inline]
    fn index(&self, cell: Cell) -> usize {
        self.frames[cell.function as usize] + cell.offset as usize
    }

    #[inline]
    fn get(&self, cell: Cell) -> &Value {
        &self.stack[self.index(cell)]
    }

    #[inline]
    fn set(&mut self, cell: Cell, value: Value) {
        let index = self.index(cell);
        self.stack[index] = value;
    }

    fn zeros(&self, ty: Type) -> Vec<Value> {
        let mut cells = Vec::new();
        Value::push_zeros(&mut cells, ty, &self.code.types);
        cells
    }

    fn declare(&mut self, variable: Cell, ty: Type, sizes: &[Cell]) -> Step {
        if !sizes.is_empty() {
            self.set(variable, self.new_array(ty, sizes)?);
            return Ok(());
        }
        let (start, width) = (self.index(variable), self.code.types.width(ty) as usize);
        let initial = &self.code.functions[variable.function as usize].frame
            [variable.offset as usize..][..width];
        self.stack[start..][..width].clone_from_slice(initial);
        Ok(())
    }

    /// Makes an array of arrays a level at a time.
    fn new_array(&self, element: Type, sizes: &[Cell]) -> Step<Value> {
        let zero = Value::zero(element);
        let holder = self.budget.block(1, None, || vec![Value::Null])?;
        let mut level = vec![holder.clone()];
        for (depth, &size) in sizes.iter().enumerate() {
            let mut next_level = Vec::new();
            for block in &level {
                for cell in block.cells.borrow_mut().iter_mut() {
                    let size = Some(self.get(size).int()?)
                        .filter(|&size| size >= 0.0)
                        .ok_or("the size of an array cannot be negative")?
                        as usize;
                    let row =
                        self.budget.block(size, Some(element), || vec![zero.clone(); size])?;
                    next_level.extend((depth + 1 < sizes.len()).then(|| row.clone()));
                    *cell = Value::Heap(row, 0);
                }
            }
            level = next_level;
        }
        Ok(self.load(&Place::Heap(holder, 0)))
    }

    /// The cell `by` further than an address.
    #[inline]
    fn place(&self, address: &Value, by: f64) -> Step<Place> {
        match *address {
            Value::Heap(ref block, offset) => {
                let (index, length) = (f64::from(offset) + by, block.cells.borrow().len());
                if index >= 0.0 && index < length as f64 {
                    return Ok(Place::Heap(block.clone(), index as usize));
                }
                Err(format!(
                    "index {} is outside an array of {}",
                    number::show(index),
                    words::counted(length, "element")
                )
                .into())
            }
            Value::Stack(start) => {
                let variables = self.frames[TOP_LEVEL as usize]..self.stack.len();
                let index = Some((start as f64 + by) as usize)
                    .filter(|index| variables.contains(index) && start as f64 + by >= 0.0);
                Ok(Place::Stack(index.ok_or("this address is outside the program's variables")?))
            }
            Value::Null => Err("this follows a null address".into()),
            _ => Err(address.is_not("an array")),
        }
    }

    #[inline]
    fn element(&self, base: Cell, indices: &[Cell]) -> Step<Place> {
        let Some((&first, others)) = indices.split_first() else {
            return Ok(Place::Stack(self.index(base)));
        };
        let own_address = Value::Stack(self.index(base) as i64);
        let start = self.place(
            if base.is_flat { &own_address } else { self.get(base) },
            self.get(first).int()?,
        )?;
        others
            .iter()
            .try_fold(start, |row, &index| self.place(&self.load(&row), self.get(index).int()?))
    }

    fn address(&self, base: Cell, indices: &[Cell]) -> Step<Value> {
        Ok(match self.element(base, indices)? {
            Place::Stack(index) => Value::Stack(index as i64),
            Place::Heap(block, index) => Value::Heap(block, index as u32),
        })
    }

    #[inline]
    fn load(&self, place: &Place) -> Value {
        match place {
            Place::Stack(index) => self.stack[*index].clone(),
            Place::Heap(block, index) => block.cells.borrow()[*index].clone(),
        }
    }

    #[inline]
    fn store(&mut self, place: &Place, value: Value) {
        match place {
            Place::Stack(index) => self.stack[*index] = value,
            Place::Heap(block, index) => block.cells.borrow_mut()[*index] = value,
        }
    }

    fn copy_cells(&mut self, to: Cell, from: Cell, count: Cell) -> Step {
        let (to, from) = (self.get(to).clone(), self.get(from).clone());
        for offset in 0..self.get(count).int()? as u32 {
            let value = self.load(&self.place(&from, offset.into())?);
            self.store(&self.place(&to, offset.into())?, value);
        }
        Ok(())
    }

    fn call(&mut self, to: Option<Cell>, callee: u32, count: usize) -> Step {
        let function = &self.code.functions[callee as usize];
        let first = self
            .arguments
            .len()
            .checked_sub(count)
            .ok_or("fewer `param`s came before this call than it takes")?;
        check_call_depth(self.calls.len())?;
        if self.stack.len() + function.frame.len() > MAX_CELLS {
            return Err(out_of_memory());
        }
        let callee_frame = std::mem::replace(&mut self.frames[callee as usize], self.stack.len());
        self.calls.push(Call { next: self.next, caller: self.current, callee_frame, to });
        self.stack.extend(self.arguments.drain(first..));
        self.stack.extend_from_slice(&function.frame[count..]);
        (self.current, self.next) = (callee, function.entry as usize + 1 + count);
        Ok(())
    }

    fn leave(&mut self, result: Value) {
        let Some(Call { next, caller, callee_frame, to }) = self.calls.pop() else {
            self.next = self.code.instructions.len();
            return;
        };
        self.stack
            .truncate(std::mem::replace(&mut self.frames[self.current as usize], callee_frame));
        (self.current, self.next) = (caller, next);
        if let Some(to) = to {
            self.set(to, result);
        }
    }

    fn read(&mut self, base: Cell, indices: &[Cell], ty: Option<Type>) -> Step {
        let place = self.element(base, indices)?;
        let line = self.console.read_line()?;
        let value = match ty.unwrap_or_else(|| self.load(&place).scalar_type()) {
            Type::STRING => self.budget.string(line.encode_utf16().collect())?,
            ty => Value::parse(&line, ty)?,
        };
        self.store(&place, value);
        Ok(())
    }
}
