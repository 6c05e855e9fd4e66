//! Makes the operations of a listing.

use rustc_hash::FxHashMap;

use super::super::value::Value;
use super::super::{CONSTANTS, Cell, Code, Instruction, TOP_LEVEL};
use super::{Base, Element, Index, Jump, NO_OPERATION, Operands, Operation};
use super::{Pair, Route, Slot, Start, Test};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;

struct Translator<'a> {
    code: &'a Code,
    /// The temporaries that only one instruction reads. If that is the next, they need no cell.
    is_read_once: FxHashMap<Cell, bool>,
    function: u32,
    next: usize,
}

impl Route {
    /// If it `is_watched`, each temporary gets its value.
    pub fn new(code: &Code, is_watched: bool) -> Route {
        let is_read_once = if is_watched { FxHashMap::default() } else { read_once(code) };
        let mut translator = Translator { code, is_read_once, function: TOP_LEVEL, next: 0 };
        let (mut route, mut cost) = (Route::default(), 0);
        while let Some(instruction) = code.instructions.get(translator.next) {
            let at = translator.next;
            route.entries.push(route.operations.len() as u32);
            if let Instruction::Label(owner) = *instruction
                && std::mem::replace(&mut translator.function, owner) == owner
            {
                translator.next += 1;
                continue;
            }
            let operation = translator.operation();
            if operation.is_none() {
                translator.next = at + 1;
            }
            route.add(operation.unwrap_or(Operation::Step), at, cost);
            route.entries.resize(translator.next, NO_OPERATION);
            cost += (translator.next - at) as i32;
        }
        route.entries.push(route.operations.len() as u32);
        route.add(Operation::Step, code.instructions.len(), cost);
        route.link();
        route
    }

    fn add(&mut self, operation: Operation, at: usize, cost: i32) {
        self.operations.push(operation);
        self.starts.push(Start { instruction: at as u32, cost });
    }

    fn link(&mut self) {
        use Operation::*;
        for (own, operation) in self.operations.iter_mut().enumerate() {
            let (Go(jump)
            | IfLess(.., jump)
            | IfAtMost(.., jump)
            | IfEqual(.., jump)
            | IfWithin { jump, .. }
            | Call { jump, .. }) = operation
            else {
                continue;
            };
            jump.to = self.entries[jump.to as usize];
            jump.cost = self.starts[own + 1].cost - self.starts[jump.to as usize].cost;
        }
    }
}

fn read_once(code: &Code) -> FxHashMap<Cell, bool> {
    let mut is_read_once = FxHashMap::default();
    for (function, own) in code.functions.iter().zip(0..) {
        let others = function.variables.iter().skip(function.parameters as usize);
        let temporaries = others.filter(|variable| variable.ty.is_none());
        let cells = temporaries.map(|it| Cell { function: own, offset: it.offset, is_flat: false });
        is_read_once.extend(cells.map(|cell| (cell, 0u8)));
    }
    for instruction in &code.instructions {
        let mut inputs = instruction.inputs();
        if let Instruction::AddressOf { base, .. } | Instruction::Read { base, .. } = instruction {
            inputs.extend([base, base]);
        }
        for input in inputs {
            is_read_once.entry(*input).and_modify(|reads| *reads = reads.saturating_add(1));
        }
    }
    is_read_once.into_iter().map(|(cell, reads)| (cell, reads == 1)).collect()
}

impl<'a> Translator<'a> {
    /// Takes one instruction or more.
    fn operation(&mut self) -> Option<Operation> {
        use Instruction::*;
        let at = self.next;
        if let Some(operation) = self.indexed() {
            return Some(operation);
        }
        self.next = at + 1;
        Some(match self.code.instructions[at] {
            Copy { to, from } => Operation::Move { from: self.slot(from)?, to: self.result(to)? },
            Unary { to, operator: self::Unary::ToFloat, operand } => {
                Operation::ToFloat { from: self.slot(operand)?, to: self.result(to)? }
            }
            Binary { to, operator, left, right } => match self.reader_of(to) {
                Some(&If { when, target, .. }) if operator.is_comparison() => {
                    self.next += 1;
                    self.branch(left, operator, right, when, target)?
                }
                _ => self.binary(to, left, operator, right)?,
            },
            Declare { variable, ty: Type::INT | Type::BOOL, ref sizes } if sizes.is_empty() => {
                Operation::Clear(self.slot(variable)?)
            }
            Goto(target) => Operation::Go(past(target)),
            If { test, when, target } => {
                let (value, jump) = (self.slot(test)?, past(target));
                Operation::IfWithin { value, low: 0.0, high: 0.0, when: !when, jump }
            }
            IfCompare { operator, left, right, target } => {
                self.branch(left, operator, right, true, target)?
            }
            Param(argument) => Operation::Param(self.slot(argument)?),
            Call { to, function, count } => {
                let jump = past(self.code.functions[function as usize].entry + count);
                Operation::Call { to, function, count, jump }
            }
            Return(Some(value)) if self.function != TOP_LEVEL => {
                Operation::Return(self.slot(value)?)
            }
            _ => return None,
        })
    }

    fn binary(&mut self, to: Cell, left: Cell, operator: Binary, right: Cell) -> Option<Operation> {
        let (to, pair) = (self.result(to)?, self.pair(left, right)?);
        let operands = Operands { to, pair };
        let by = match operator {
            Binary::Add => self.int(right),
            Binary::Subtract => self.int(right).map(|by| -by),
            _ => None,
        };
        Some(match (operator, by) {
            (_, Some(by)) if to == pair.left => Operation::Count { cell: to, by },
            (_, Some(by)) => Operation::AddConstant { to, left: pair.left, by },
            (Binary::Add, _) if to == pair.left => {
                Operation::Accumulate { cell: to, by: pair.right }
            }
            (Binary::Add, _) => Operation::Add(operands),
            (Binary::Subtract, _) => Operation::Subtract(operands),
            (Binary::Multiply, _) => Operation::Multiply(operands),
            (Binary::Divide, _) => Operation::Divide(operands),
            (Binary::Quotient, _) => Operation::Quotient(operands),
            (Binary::Remainder, _) => Operation::Remainder(operands),
            _ => {
                let (pair, test, sense) = test(pair, operator)?;
                Operation::Compare(Operands { to, pair }, test, sense)
            }
        })
    }

    fn branch(
        &self,
        left: Cell,
        operator: Binary,
        right: Cell,
        when: bool,
        target: u32,
    ) -> Option<Operation> {
        let (pair, jump) = (self.pair(left, right)?, past(target));
        let (ordered, test, sense) = test(pair, operator)?;
        let when = when == sense;
        let (low, high) = match (self.int(right), operator, test) {
            (Some(n), Binary::Less, _) => (f64::NEG_INFINITY, n.next_down()),
            (Some(n), Binary::AtMost, _) => (f64::NEG_INFINITY, n),
            (Some(n), Binary::Greater, _) => (n.next_up(), f64::INFINITY),
            (Some(n), Binary::AtLeast, _) => (n, f64::INFINITY),
            (Some(n), ..) => (n, n),
            (None, _, Test::Less) => return Some(Operation::IfLess(ordered, when, jump)),
            (None, _, Test::AtMost) => return Some(Operation::IfAtMost(ordered, when, jump)),
            (None, _, Test::Equal) => return Some(Operation::IfEqual(ordered, when, jump)),
        };
        Some(Operation::IfWithin { value: pair.left, low, high, when, jump })
    }

    /// A check, the subtraction of the lowest index, and the use of the element, or some of those.
    fn indexed(&mut self) -> Option<Operation> {
        use Instruction::*;
        let (mut instruction, mut checked) = (&self.code.instructions[self.next], None);
        self.next += 1;
        if let Check { to, value, low, high } = *instruction {
            let [low, high] = [self.small(low)?, self.small(high)?];
            let (mut to, mut first) = (to, i64::from(low));
            if let Some(&Binary { to: moved, operator: self::Binary::Subtract, right, .. }) =
                self.reader_of(to)
                && let Some(by) = self.small(right)
            {
                (to, first, self.next) = (moved, first - i64::from(by), self.next + 1);
            }
            let span = u32::try_from(i64::from(high) - i64::from(low)).ok()?;
            let index =
                Index { value: self.slot(value)?, low, span, first: first.try_into().ok()? };
            match self.reader_of(to) {
                Some(user @ (Load { indices, .. } | Store { indices, .. }))
                    if indices[..] == [to] =>
                {
                    (instruction, checked, self.next) = (user, Some(index), self.next + 1)
                }
                _ => return Some(Operation::Index { to: self.result(to)?, index }),
            }
        }
        let (Load { base, indices, .. } | Store { base, indices, .. }) = instruction else {
            return None;
        };
        let &[value] = &indices[..] else { return None };
        let index =
            checked.unwrap_or(Index { value: self.slot(value)?, low: 0, span: u32::MAX, first: 0 });
        let element = Element { base: self.slot(*base)?, is_flat: base.is_flat, index };
        match *instruction {
            Load { to, .. } => Some(Operation::Load { to: self.result(to)?, element }),
            Store { from, .. } => Some(Operation::Store { from: self.slot(from)?, element }),
            _ => None,
        }
    }

    /// The next instruction, if no other reads that cell.
    fn reader_of(&self, cell: Cell) -> Option<&'a Instruction<Cell, u32>> {
        let next = self.code.instructions.get(self.next)?;
        (*self.is_read_once.get(&cell)? && next.inputs().contains(&&cell)).then_some(next)
    }

    /// Where a result ends up, once the copies that follow are taken too.
    fn result(&mut self, mut cell: Cell) -> Option<Slot> {
        while let Some(&Instruction::Copy { to, .. }) = self.reader_of(cell) {
            (cell, self.next) = (to, self.next + 1);
        }
        self.slot(cell)
    }

    fn slot(&self, Cell { function, offset, .. }: Cell) -> Option<Slot> {
        let (base, offset) = match function {
            CONSTANTS => (Base::Bottom, offset),
            TOP_LEVEL => (Base::Bottom, offset + self.code.constants.len() as u32),
            _ if function == self.function => (Base::Frame, offset),
            _ if function == self.code.functions[self.function as usize].parent => {
                (Base::Outer, offset)
            }
            _ => return None,
        };
        Some(Slot { base, offset })
    }

    fn pair(&self, left: Cell, right: Cell) -> Option<Pair> {
        Some(Pair { left: self.slot(left)?, right: self.slot(right)? })
    }

    fn int(&self, cell: Cell) -> Option<f64> {
        match self.code.constants.get(cell.offset as usize)? {
            &Value::Int(number) if cell.function == CONSTANTS => Some(number),
            _ => None,
        }
    }

    fn small(&self, cell: Cell) -> Option<i32> {
        self.int(cell).filter(|number| number.abs() <= i32::MAX.into()).map(|number| number as i32)
    }
}

fn past(label: u32) -> Jump {
    Jump { to: label + 1, cost: 0 }
}

/// The operands in the order of the test, and whether the operator is not its opposite.
fn test(pair: Pair, operator: Binary) -> Option<(Pair, Test, bool)> {
    let swapped = Pair { left: pair.right, right: pair.left };
    Some(match operator {
        Binary::Less => (pair, Test::Less, true),
        Binary::Greater => (swapped, Test::Less, true),
        Binary::AtMost => (pair, Test::AtMost, true),
        Binary::AtLeast => (swapped, Test::AtMost, true),
        Binary::Equal | Binary::NotEqual => (pair, Test::Equal, operator == Binary::Equal),
        _ => return None,
    })
}
