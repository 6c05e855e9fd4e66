//! Follows a path through the instructions, and keeps track of the stack along it.
//!
//! Pushing a constant or a cell is put off: the operation that pops it reads it where it is.

use super::super::Code;
use super::super::instruction::Instruction;
use super::super::processor::Processor;
use super::super::stack::Stack;
use super::super::value::Value;
use super::specialise::specialise;
use super::{Action, Base, Exit, MAX_GROWTH, MAX_LENGTH, Operation, Route, Routes, Slot};

/// The most instructions that become one operation.
const LONGEST_IDIOM: u32 = 8;
/// The most values that one instruction of a route pushes.
pub const MOST_PUSHED: i64 = 32;
/// A loop is unrolled until it has this many instructions.
const UNROLLED_LENGTH: u32 = 96;

pub struct Translator<'a> {
    pub code: &'a Code,
    pub routes: &'a mut Routes,
    /// As it is on entry this time, which is taken as typical.
    stack: &'a mut Stack,
    route: Route,
    pub next: usize,
    cost: u32,
    pub height: i32,
    pending: Vec<(i32, Slot)>,
}

impl Processor<'_> {
    /// Adds a route that starts at the next instruction, unless that can only be a single step.
    #[cold]
    pub(super) fn translate(&mut self) {
        let Processor { code, routes, memory, next, .. } = self;
        let (route, pending, stack) = (Route::default(), Vec::new(), &mut memory.stack);
        let mut translator =
            Translator { code, routes, stack, route, next: *next, cost: 0, height: 0, pending };
        translator.follow_path();
        let operations = std::mem::take(&mut translator.route.operations);
        let operations =
            specialise(operations, translator.stack.floor, |slot| translator.value_of(slot));
        let (length, route) = (translator.cost.into(), Route { operations, ..translator.route });
        if length > 0 {
            routes.operations += route.operations.len();
            routes.all[*next] = Some(Box::new(Route { length, ..route }));
        }
    }
}

impl Slot {
    #[inline(always)]
    pub fn at_height(height: i32) -> Slot {
        Slot { base: Base::Top, offset: height }
    }
}

impl Translator<'_> {
    fn follow_path(&mut self) {
        let start = self.next;
        let last = loop {
            let is_full = self.cost + LONGEST_IDIOM > MAX_LENGTH
                || self.height + MOST_PUSHED as i32 > MAX_GROWTH;
            if self.next == start && self.cost >= UNROLLED_LENGTH {
                self.settle();
                break if self.height == 0 { Action::Repeat } else { Action::Go };
            }
            if is_full || self.routes.all[self.next].is_some() {
                break Action::Go;
            }
            let before = (self.next, self.cost, self.height, self.pending.clone());
            let exit = self.exit();
            match self.instruction(exit) {
                Some(()) if self.has_ended() => return,
                Some(()) => {}
                None => {
                    (self.next, self.cost, self.height, self.pending) = before;
                    break Action::Step;
                }
            }
            // Most instructions add no operation, and so need no exit.
            if self.route.operations.last().is_none_or(|last| last.exit != exit) {
                self.route.exits.truncate(exit.into());
            }
        };
        let exit = self.exit();
        self.emit(last, exit, Default::default());
    }

    fn has_ended(&self) -> bool {
        let last = self.route.operations.last();
        last.is_some_and(|last| matches!(last.action, Action::Call(_) | Action::Return))
    }

    /// Records how to leave from here.
    pub fn exit(&mut self) -> u16 {
        let (cost, height) = (self.cost.into(), self.height as isize);
        let pending = self.pending.as_slice().into();
        self.route.exits.push(Exit { next: self.next, cost, height, pending });
        self.route.exits.len() as u16 - 1
    }

    pub fn emit(&mut self, action: Action, exit: u16, [to, left, right]: [Slot; 3]) {
        self.route.operations.push(Operation { action, to, left, right, exit });
    }

    /// The instructions from the next one on.
    pub fn ahead(&self) -> &[Instruction] {
        &self.code.instructions[self.next..]
    }

    pub fn skip(&mut self, count: u32) {
        self.next += count as usize;
        self.cost += count;
    }

    pub fn constant(&mut self, value: Value) -> Option<Slot> {
        let constants = &mut self.routes.constants;
        let free = constants.len();
        if free == self.stack.floor && !constants.contains_key(&value) {
            return None;
        }
        let offset = *constants.entry(value).or_insert(free as i32);
        self.stack.cells[offset as usize] = value;
        Some(Slot { base: Base::Bottom, offset })
    }

    pub fn value_of(&self, slot: Slot) -> Option<Value> {
        let is_constant = slot.base == Base::Bottom && (slot.offset as usize) < self.stack.floor;
        is_constant.then(|| self.stack.cells[slot.offset as usize])
    }

    /// The height below which no push has been put off.
    pub fn settled(&self) -> i32 {
        self.pending.first().map_or(self.height, |&(height, _)| height)
    }

    /// Makes the pushes that were put off. That can be done again by an earlier exit.
    pub fn settle(&mut self) {
        for (height, from) in std::mem::take(&mut self.pending) {
            self.emit(Action::Move, u16::MAX, [Slot::at_height(height), from, from]);
        }
    }

    /// A global or a local, if it is a cell that the stack has below that height.
    pub fn variable(&mut self, base: Base, offset: i64, below: i32) -> Option<Slot> {
        let Stack { floor, frame, top, .. } = *self.stack;
        let start = if base == Base::Frame { frame } else { floor };
        if !(floor as i64..top as i64 + i64::from(below)).contains(&(start as i64 + offset)) {
            return None;
        }
        let at_least = |least: &mut usize, wanted: i64| *least = wanted.max(*least as i64) as usize;
        let offset = if base == Base::Frame {
            at_least(&mut self.route.depth, offset + 1 - i64::from(below));
            at_least(&mut self.route.frame, floor as i64 - offset);
            offset
        } else {
            at_least(&mut self.route.top, floor as i64 + offset + 1 - i64::from(below));
            floor as i64 + offset
        };
        Some(Slot { base, offset: offset.try_into().ok()? })
    }

    /// Gives the height under the top `count` values, if the frame has that many.
    pub fn need(&mut self, count: i64) -> Option<i32> {
        let depth = count - i64::from(self.height);
        let is_there = count >= 0 && depth <= (self.stack.top - self.stack.frame) as i64;
        let height = i16::try_from(-depth).ok().filter(|_| is_there)?;
        self.route.depth = self.route.depth.max(depth.max(0) as usize);
        Some(height.into())
    }

    /// Where the value at that height can be read.
    pub fn slot_at(&self, height: i32) -> Slot {
        let pending = self.pending.iter().rfind(|&&(own, _)| own == height);
        pending.map_or(Slot::at_height(height), |&(_, from)| from)
    }

    pub fn drop(&mut self, count: i64) -> Option<()> {
        self.height = self.need(count)?;
        self.pending.retain(|&(height, _)| height < self.height);
        Some(())
    }

    pub fn pop<const N: usize>(&mut self) -> Option<[Slot; N]> {
        let lowest = self.need(N as i64)?;
        let slots = std::array::from_fn(|index| self.slot_at(lowest + index as i32));
        self.drop(N as i64).map(|()| slots)
    }

    /// The slot is a constant, or a settled cell under the top.
    pub fn push(&mut self, from: Slot) {
        if from != Slot::at_height(self.height) {
            self.pending.push((self.height, from));
        }
        self.height += 1;
    }
}
