//! What is known of the machine at one instruction of one function.

use super::super::signature::Kinds;
use super::super::value::Value;

/// Only the latest are kept, so that a state is small whatever the program's size.
pub const MAX_FACTS: usize = 24;

#[derive(Clone, Default)]
pub struct State {
    /// This and `fp` count from the function's first frame, or from the bottom at the top level.
    pub height: i64,
    pub fp: i64,
    /// How much of the height comes from stores above the top.
    pub grown: i64,
    pub certainty: Certainty,
    pub effects: Effects,
    pub leftover: Option<Leftover>,
    facts: Vec<(Cell, Fact)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    #[default]
    Exact,
    /// The height is that of one path, and others differ.
    OnePath,
    Lost,
}

/// What a function has done outside its frame so far.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Effects {
    /// How many cells under its frame it reaches, to read or write, and to write.
    pub arguments: i64,
    pub arguments_written: i64,
    /// One more than the highest global that it writes.
    pub globals_written: i64,
    /// Through an address that may be on the stack.
    pub writes_anywhere: bool,
}

/// The arguments and results of a call that are still on the stack.
#[derive(Clone, Copy)]
pub struct Leftover {
    pub call: u32,
    pub start: i64,
    pub end: i64,
    /// The cells under this are mere arguments, which do no harm at the end of a program.
    pub harmless_end: i64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    /// Counted like the height.
    Stack(i32),
    /// As a function sees it. At the top level, it is a cell of the stack like any other.
    Global(i32),
}

#[derive(Clone, Copy)]
pub struct Fact {
    pub kinds: Kinds,
    /// The constant that it is, or else undefined.
    pub value: Value,
    /// The instruction that made it, on one of the paths.
    pub origin: u32,
    pub may_be_zero: bool,
    /// It has been neither stored nor copied, so it is nowhere else.
    pub is_fresh: bool,
}

impl Fact {
    pub fn new(kinds: Kinds, origin: usize) -> Fact {
        let (value, origin) = (Value::UNDEFINED, origin as u32);
        Fact { kinds, value, origin, may_be_zero: false, is_fresh: true }
    }

    pub fn constant(value: Value, origin: usize) -> Fact {
        Fact { value, may_be_zero: value == Value::ZERO, ..Fact::new(Kinds::of(value), origin) }
    }

    pub fn shared(self) -> Fact {
        Fact { is_fresh: false, ..self }
    }

    /// Gives whether this changed.
    fn widen(&mut self, other: Fact) -> bool {
        let before = (self.kinds, self.value, self.may_be_zero, self.is_fresh);
        self.kinds = self.kinds | other.kinds;
        self.value = if self.value == other.value { self.value } else { Value::UNDEFINED };
        self.may_be_zero |= other.may_be_zero;
        self.is_fresh &= other.is_fresh;
        before != (self.kinds, self.value, self.may_be_zero, self.is_fresh)
    }
}

impl Leftover {
    pub fn is_harmless(self) -> bool {
        self.end <= self.harmless_end
    }
}

/// Positions stay within this, so that no sum of them overflows.
const FARTHEST: i64 = 1 << 30;

impl Cell {
    pub fn at(position: i64) -> Cell {
        Cell::Stack(position.clamp(-FARTHEST, FARTHEST) as i32)
    }
}

impl State {
    pub fn depth(&self) -> i64 {
        self.height - self.fp
    }

    pub fn is_exact(&self) -> bool {
        self.certainty == Certainty::Exact
    }

    pub fn get(&self, cell: Cell) -> Option<Fact> {
        self.facts.iter().rfind(|(own, _)| *own == cell).map(|&(_, fact)| fact)
    }

    pub fn set(&mut self, cell: Cell, fact: Option<Fact>) {
        self.forget(|own| own == cell);
        if let Some(fact) = fact.filter(|fact| fact.kinds != Kinds::ANY) {
            self.facts.drain(..(self.facts.len() + 1).saturating_sub(MAX_FACTS));
            self.facts.push((cell, fact));
        }
    }

    pub fn forget(&mut self, is_forgotten: impl Fn(Cell) -> bool) {
        self.facts.retain(|&(cell, _)| !is_forgotten(cell));
    }

    /// A loop soon changes most constants, and following that would take more rounds.
    pub fn forget_numbers(&mut self) {
        let numbers = self.facts.iter_mut().filter(|(_, fact)| fact.value.number().is_some());
        numbers.for_each(|(_, fact)| fact.value = Value::UNDEFINED);
    }

    pub fn facts(&self) -> &[(Cell, Fact)] {
        &self.facts
    }

    /// The value that many places under the top.
    pub fn peek(&self, below: i64) -> Option<Fact> {
        self.get(Cell::at(self.height - 1 - below))
    }

    pub fn push(&mut self, fact: Option<Fact>) {
        self.set(Cell::at(self.height), fact);
        self.raise(1);
    }

    pub fn raise(&mut self, count: i64) {
        self.height += count.max(0);
        if self.height > FARTHEST {
            self.height = self.fp;
            self.lose_track();
        }
    }

    /// Popping more than the frame has empties it.
    pub fn pop(&mut self, count: i64) {
        let height = (self.height - count.max(0)).max(self.fp);
        self.height = height;
        self.forget(|cell| matches!(cell, Cell::Stack(position) if i64::from(position) >= height));
        let shortened = self.leftover.map(|left| Leftover { end: left.end.min(height), ..left });
        self.leftover = shortened.filter(|left| left.start < left.end);
    }

    pub fn lose_track(&mut self) {
        (self.certainty, self.leftover) = (Certainty::Lost, None);
        self.facts.clear();
    }

    /// How many more values the other has, if both are known. Cells that a store made are variables.
    pub fn surplus_of(&self, other: &State) -> Option<i64> {
        let surplus = (other.height - other.grown) - (self.height - self.grown);
        let is_known = self.certainty.max(other.certainty) != Certainty::Lost;
        (is_known && surplus != 0 && self.height != other.height).then_some(surplus)
    }

    /// Makes this hold for another path too, and gives whether it changed. The height stays.
    pub fn join(&mut self, other: &State) -> bool {
        let before = (self.certainty, self.effects, self.facts.len());
        let is_aligned = (self.height, self.fp) == (other.height, other.fp);
        let alignment = if is_aligned { Certainty::Exact } else { Certainty::OnePath };
        self.certainty = self.certainty.max(other.certainty).max(alignment);
        self.effects = self.effects.and(other.effects);
        let mut has_widened = false;
        self.facts.retain_mut(|(cell, fact)| {
            other.get(*cell).inspect(|&other| has_widened |= fact.widen(other)).is_some()
        });
        has_widened || before != (self.certainty, self.effects, self.facts.len())
    }
}

impl Effects {
    pub fn and(self, other: Effects) -> Effects {
        Effects {
            arguments: self.arguments.max(other.arguments),
            arguments_written: self.arguments_written.max(other.arguments_written),
            globals_written: self.globals_written.max(other.globals_written),
            writes_anywhere: self.writes_anywhere || other.writes_anywhere,
        }
    }
}
