//! What each instruction does to a state.

use super::super::arithmetic::reals;
use super::super::instruction::Instruction;
use super::super::signature::Kinds;
use super::super::value::Value;
use super::state::{Cell, Certainty, Effects, Fact, Leftover, MAX_FACTS, State};

impl State {
    /// For any instruction but a call, which is number `index` of the code.
    pub fn apply(&mut self, instruction: Instruction, index: usize, is_top_level: bool) {
        use Instruction as I;
        let global = |cell: i64| match Cell::at(cell) {
            Cell::Stack(cell) if !is_top_level => Cell::Global(cell),
            cell => cell,
        };
        match instruction {
            I::Start => (self.fp, self.leftover) = (self.height, None),
            I::Push(value) => self.push(Some(Fact::constant(value, index))),
            I::PushA(target) => self.push(Some(Fact::constant(Value::from_code(target), index))),
            I::PushN(count) => self.repeat(count, Some(Fact::constant(Value::ZERO, index))),
            I::PushG(cell) => self.read(global(cell)),
            I::PushL(offset) => self.read(Cell::at(self.fp + offset)),
            I::StoreG(cell) => self.write(global(cell)),
            I::StoreL(offset) => self.write(Cell::at(self.fp + offset)),
            I::Pop(count) => self.pop(count),
            I::Dup(count) => {
                let top = self.peek(0).map(Fact::shared);
                self.set(Cell::at(self.height - 1), top);
                self.repeat(count, top)
            }
            I::Copy(count @ 0..=4) => (0..count).for_each(|_| self.duplicate(count - 1)),
            I::Copy(count) => {
                self.forget(|_| true);
                self.raise(count)
            }
            I::PopN | I::DupN | I::CopyN => {
                let counted = self.with_count(instruction);
                self.pop(1);
                match counted {
                    Some(counted) => self.apply(counted, index, is_top_level),
                    None => self.lose_track(),
                }
            }
            I::Swap => {
                let (upper, lower) = (self.peek(0), self.peek(1));
                self.pop(2);
                self.push(upper);
                self.push(lower)
            }
            I::Check(_) => {}
            I::Store(_) | I::StoreN => {
                let count = instruction.signature().takes.len() as i64;
                let is_in_heap =
                    self.peek(count - 1).is_some_and(|to| !to.kinds.overlaps(Kinds::STACK));
                self.pop(count);
                if !is_in_heap {
                    self.effects.writes_anywhere = true;
                    self.forget(|_| true);
                }
            }
            _ => {
                let signature = instruction.signature();
                let result = signature.gives.map(|kinds| self.result(instruction, kinds, index));
                self.pop(signature.takes.len() as i64);
                result.into_iter().for_each(|result| self.push(Some(result)));
            }
        }
    }

    /// `popn`, `dupn` or `copyn` as the instruction that has its count written after it.
    pub fn with_count(&self, instruction: Instruction) -> Option<Instruction> {
        let count = self.peek(0)?.value.small()?;
        match instruction {
            Instruction::PopN => Some(Instruction::Pop(count)),
            Instruction::DupN => Some(Instruction::Dup(count)),
            Instruction::CopyN => Some(Instruction::Copy(count)),
            _ => None,
        }
    }

    fn result(&self, instruction: Instruction, kinds: Kinds, index: usize) -> Fact {
        let folded = |apply: fn(f64, f64) -> f64| {
            let value = reals(self.peek(1)?.value, self.peek(0)?.value, apply)?;
            Some(Fact::constant(Value::from_number(value), index))
        };
        let known = match instruction {
            Instruction::FAdd => folded(|m, n| m + n),
            Instruction::FSub => folded(|m, n| m - n),
            Instruction::FMul => folded(|m, n| m * n),
            Instruction::FDiv => folded(|m, n| m / n),
            Instruction::Padd => self.peek(1).filter(|base| base.kinds.is_within(Kinds::ADDRESS)),
            _ => None,
        };
        known.unwrap_or(Fact::new(kinds, index))
    }

    fn repeat(&mut self, count: i64, fact: Option<Fact>) {
        let known = count.clamp(0, MAX_FACTS as i64 / 2);
        (0..known).for_each(|_| self.push(fact));
        self.raise(count - known);
    }

    fn duplicate(&mut self, below: i64) {
        let fact = self.peek(below).map(Fact::shared);
        self.set(Cell::at(self.height - 1 - below), fact);
        self.push(fact);
    }

    /// A cell that is named is in use, and so was not just left behind.
    fn mention(&mut self, cell: Cell) {
        let Cell::Stack(position) = cell else { return };
        self.effects.arguments = self.effects.arguments.max(-i64::from(position));
        self.leftover.take_if(|left| (left.start..left.end).contains(&position.into()));
    }

    fn read(&mut self, cell: Cell) {
        self.mention(cell);
        let fact = self.get(cell).map(Fact::shared);
        self.set(cell, fact);
        self.push(fact);
    }

    fn write(&mut self, cell: Cell) {
        let fact = self.peek(0).map(Fact::shared);
        self.pop(1);
        self.mention(cell);
        let effects = &mut self.effects;
        match cell {
            Cell::Global(cell) => {
                effects.globals_written = effects.globals_written.max(i64::from(cell) + 1)
            }
            Cell::Stack(position) => {
                effects.arguments_written = effects.arguments_written.max(-i64::from(position));
                let growth = (i64::from(position) + 1 - self.height).max(0);
                self.grown += growth;
                self.raise(growth);
            }
        }
        // Where paths differ in height, a cell's position says little about what is there.
        self.set(cell, fact.filter(|_| self.certainty != Certainty::Lost));
    }

    /// How a function starts that is called now, with the arguments on top.
    pub fn seen_by_callee(&self, is_top_level: bool) -> State {
        let mut callee = State::default();
        for &(cell, fact) in self.facts() {
            let cell = match cell {
                Cell::Stack(position) if i64::from(position) >= self.fp => {
                    Cell::at(i64::from(position) - self.height)
                }
                Cell::Stack(position) if is_top_level => Cell::Global(position),
                Cell::Stack(_) => continue,
                global => global,
            };
            callee.set(cell, Some(fact.shared()));
        }
        callee
    }

    /// The label's address has been popped. `callee` is the state at the callee's `return`s.
    pub fn apply_call(&mut self, callee: &State, call: usize, is_top_level: bool) {
        let (base, Effects { arguments, arguments_written, globals_written, writes_anywhere }) =
            (self.height, callee.effects);
        self.forget(|cell| match cell {
            _ if writes_anywhere => true,
            Cell::Global(cell) => i64::from(cell) < globals_written,
            Cell::Stack(position) if is_top_level && i64::from(position) < globals_written => true,
            Cell::Stack(position) => i64::from(position) >= base - arguments_written,
        });
        let reached =
            Effects { arguments: 0, arguments_written: arguments_written - base, ..callee.effects };
        self.effects = self.effects.and(reached);
        self.certainty = self.certainty.max(callee.certainty);
        self.grown = (self.grown + callee.grown).min(base + callee.height);
        self.raise(callee.height);
        for &(cell, fact) in callee.facts() {
            if let Cell::Stack(position) = cell
                && i64::from(position) >= -arguments_written
            {
                self.set(Cell::at(base + i64::from(position)), Some(fact));
            }
        }
        let (start, end) = ((base - arguments).max(self.fp), self.height);
        // A function that leaves more than its one result has kept its locals.
        let has_kept_locals = callee.height + arguments_written.min(1) > 1;
        let harmless_end = if has_kept_locals { start } else { base };
        if start < end && self.leftover.is_none_or(|earlier| earlier.is_harmless()) {
            self.leftover = Some(Leftover { call: call as u32, start, end, harmless_end });
        }
        // A store to a global that has no cell yet makes the stack grow.
        if is_top_level && globals_written > base {
            self.lose_track();
        }
    }
}
