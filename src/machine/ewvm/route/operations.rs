//! Chooses the operation for an instruction, together with those after it that it can stand for.

use super::super::instruction::Instruction as I;
use super::super::value::{Smalls, Value};
use super::translate::{MOST_PUSHED, Translator};
use super::{Action, Base, Reach, Slot, Test};

impl Translator<'_> {
    /// `exit` is the one before the instruction. Gives `None` if it has to be a single step.
    pub fn instruction(&mut self, exit: u16) -> Option<()> {
        let instruction = *self.ahead().first()?;
        self.skip(1);
        match instruction {
            I::Nop => {}
            I::Jump(target) => self.next = target as usize,
            I::Jz(target) => {
                let ([test], zero) = (self.pop()?, self.constant(Value::ZERO)?);
                self.branch(Action::LeaveIfEqual, true, target, exit, [test, zero])
            }
            I::Call => {
                let [target] = self.pop()?;
                self.leave(Action::Call(self.value_of(target)?.code()?), exit)
            }
            I::Return => self.leave(Action::Return, exit),

            I::Push(value) => self.push_constant(value)?,
            I::PushA(target) => self.push_constant(Value::from_code(target))?,
            I::PushGp => self.push_constant(Value::from_stack(0)?)?,
            I::PushN(count @ 0..=MOST_PUSHED) => {
                (0..count).try_for_each(|_| self.push_constant(Value::ZERO))?
            }
            I::PushFp => self.compute(Action::FrameAddress, exit, Default::default()),
            I::PushG(cell) => self.push_variable(Base::Bottom, cell)?,
            I::PushL(offset) => self.push_variable(Base::Frame, offset)?,
            I::StoreG(cell) => self.pop_into(Base::Bottom, cell, exit)?,
            I::StoreL(offset) => self.pop_into(Base::Frame, offset, exit)?,
            I::Pop(count) => self.drop(count)?,
            I::Dup(count @ 1..=MOST_PUSHED) => {
                let top = self.need(count).map(|_| self.slot_at(self.height - 1))?;
                (0..count).for_each(|_| self.push(top))
            }
            I::Copy(count @ 1..=MOST_PUSHED) => {
                (self.need(count)?..self.height).for_each(|height| self.push(self.slot_at(height)))
            }
            I::Swap => {
                let [lower, upper] = self.need(2).map(|low| [low, low + 1].map(Slot::at_height))?;
                self.settle();
                self.emit(Action::Swap, exit, [lower, lower, upper])
            }

            I::Add | I::Sub => self.add(matches!(instruction, I::Add), exit)?,
            I::Mul => self.binary(Action::Mul, exit)?,
            I::Div => self.binary(Action::Div, exit)?,
            I::Mod => self.binary(Action::Mod, exit)?,
            I::FAdd => self.binary(Action::FAdd, exit)?,
            I::FSub => self.binary(Action::FSub, exit)?,
            I::FMul => self.binary(Action::FMul, exit)?,
            I::FDiv => self.binary(Action::FDiv, exit)?,
            I::CharAt => self.binary(Action::CharAt, exit)?,
            I::Itof => self.unary(Action::Itof, exit)?,
            I::Ftoi => self.unary(Action::Ftoi, exit)?,
            I::StrLen => self.unary(Action::StrLen, exit)?,
            I::Check(bounds) => {
                let (low, high) = self.code.bounds[bounds as usize];
                let value = self.need(1).map(|height| self.slot_at(height))?;
                let fits = |bound: f64| bound.abs() <= u32::MAX.into();
                let for_integers = Smalls::between(low as i64, high as i64)
                    .filter(|_| fits(low) && fits(high))
                    .map(Action::Check);
                self.emit(for_integers.unwrap_or(Action::CheckReal(bounds)), exit, [value; 3])
            }

            I::Padd | I::LoadN => {
                let [address, index] = self.pop()?;
                self.index(instruction, [address, index], 0, exit)?
            }
            I::Load(offset) => {
                let ([address], index) = (self.pop()?, self.integer(offset)?);
                self.compute(Action::Load(self.reach(0, 0)), exit, [address, index])
            }
            I::Store(offset) => {
                let ([address, value], index) = (self.pop()?, self.integer(offset)?);
                self.settle();
                self.emit(Action::Store(self.reach(0, 0)), exit, [value, address, index])
            }
            I::StoreN => {
                let [address, index, value] = self.pop()?;
                self.settle();
                self.emit(Action::StoreData(self.reach(0, 0)), exit, [value, address, index])
            }
            other => self.comparison(other, exit)?,
        }
        Some(())
    }

    fn leave(&mut self, action: Action, exit: u16) {
        self.settle();
        self.exit();
        self.emit(action, exit, Default::default());
    }

    fn integer(&mut self, number: i64) -> Option<Slot> {
        self.constant(Value::from_small(number)?)
    }

    fn push_constant(&mut self, value: Value) -> Option<()> {
        self.constant(value).map(|slot| self.push(slot))
    }

    fn push_variable(&mut self, base: Base, offset: i64) -> Option<()> {
        let slot = self.variable(base, offset, self.settled()).or_else(|| {
            let slot = self.variable(base, offset, self.height)?;
            self.settle();
            Some(slot)
        })?;
        self.push(slot);
        Some(())
    }

    /// Any push that was put off may be of the cell that is written.
    fn destination(&mut self, base: Base, offset: i64) -> Option<Slot> {
        self.variable(base, offset, self.height).inspect(|_| self.settle())
    }

    fn pop_into(&mut self, base: Base, offset: i64, exit: u16) -> Option<()> {
        let [value] = self.pop()?;
        let to = self.destination(base, offset)?;
        self.emit(Action::Move, exit, [to, value, value]);
        Some(())
    }

    /// The result goes to the variable that it is stored in next, or else on the stack.
    fn compute(&mut self, action: Action, exit: u16, [left, right]: [Slot; 2]) {
        let variable = match self.ahead().first() {
            Some(&I::StoreG(cell)) => self.destination(Base::Bottom, cell),
            Some(&I::StoreL(offset)) => self.destination(Base::Frame, offset),
            _ => None,
        };
        let to = variable.unwrap_or(Slot::at_height(self.height));
        if variable.is_some() {
            self.skip(1)
        } else {
            self.push(to)
        }
        self.emit(action, exit, [to, left, right]);
    }

    fn unary(&mut self, action: Action, exit: u16) -> Option<()> {
        self.pop().map(|[operand]| self.compute(action, exit, [operand; 2]))
    }

    fn binary(&mut self, action: Action, exit: u16) -> Option<()> {
        self.pop().map(|operands| self.compute(action, exit, operands))
    }

    /// Adding a constant to an index is part of the indexing.
    fn add(&mut self, is_add: bool, exit: u16) -> Option<()> {
        let [left, right] = self.pop()?;
        let constant = self.value_of(right).and_then(as_i32);
        match (constant.and_then(|n| if is_add { Some(n) } else { n.checked_neg() }), self.ahead())
        {
            (Some(by), &[indexing @ (I::Padd | I::LoadN), ..]) => {
                let [address] = self.pop()?;
                self.skip(1);
                self.index(indexing, [address, left], by, exit)?
            }
            (Some(by), _) => self.compute(Action::AddConstant(by), exit, [left; 2]),
            _ => self.compute(if is_add { Action::Add } else { Action::Sub }, exit, [left, right]),
        }
        Some(())
    }

    fn reach(&self, first: i32, then: i32) -> Reach {
        Reach { first, then, settled: self.settled() as i16 }
    }

    fn index(&mut self, instruction: I, operands: [Slot; 2], by: i32, exit: u16) -> Option<()> {
        let action = match (instruction, self.ahead().first(), operands.map(|s| self.value_of(s))) {
            (I::LoadN, ..) => Action::Load(self.reach(by, 0)),
            (_, Some(&I::Load(then)), _) => {
                self.skip(1);
                Action::Load(self.reach(by, then.try_into().ok()?))
            }
            (.., [Some(address), Some(index)]) => {
                let cell = address.stack()? + index.small()? + i64::from(by);
                return self.push_constant(Value::from_stack(cell)?);
            }
            _ => Action::Padd(self.reach(by, 0)),
        };
        self.compute(action, exit, operands);
        Some(())
    }

    fn comparison(&mut self, instruction: I, exit: u16) -> Option<()> {
        let [m, n] = if let I::Not = instruction { [self.pop::<1>()?[0]; 2] } else { self.pop()? };
        let operands = match instruction {
            I::Sup | I::InfEq | I::FSup | I::FSupEq => [n, m],
            _ => [m, n],
        };
        let test = match instruction {
            I::Inf | I::InfEq | I::Sup | I::SupEq | I::Equal => None,
            I::FInf | I::FSup => Some(Test::RealLess),
            I::FInfEq | I::FSupEq => Some(Test::RealAtMost),
            I::Not => Some(Test::Not),
            I::And => Some(Test::And),
            I::Or => Some(Test::Or),
            _ => return None,
        };
        let mut sense = !matches!(instruction, I::InfEq | I::SupEq);
        if let [I::Not, ..] = self.ahead() {
            self.skip(1);
            sense = !sense;
        }
        let actions = |flag| match (test, instruction) {
            (Some(test), _) => (Action::Other(test, flag), Action::LeaveIf(test, flag)),
            (None, I::Equal) => (Action::Equal(flag), Action::LeaveIfEqual(flag)),
            (None, _) => (Action::Less(flag), Action::LeaveIfLess(flag)),
        };
        if let [I::Jz(target), ..] = *self.ahead() {
            self.skip(1);
            self.branch(|when| actions(when).1, !sense, target, exit, operands);
        } else {
            self.compute(actions(sense).0, exit, operands);
        }
        Some(())
    }

    /// For a `jz` that jumps if a test gives `jumps_when`. The path goes the way that was usual so far.
    fn branch(
        &mut self,
        leave_if: impl Fn(bool) -> Action,
        jumps_when: bool,
        target: u32,
        exit: u16,
        [left, right]: [Slot; 2],
    ) {
        let heat = |instruction: usize| u32::from(self.routes.heat[instruction]);
        let usually_jumps = heat(self.next) * 2 < heat(self.next - 1);
        let (mut usual, mut other) = (self.next, target as usize);
        if usually_jumps {
            (usual, other) = (other, usual);
        }
        self.next = other;
        self.exit();
        self.next = usual;
        self.emit(leave_if(jumps_when != usually_jumps), exit, [left, left, right]);
    }
}

fn as_i32(value: Value) -> Option<i32> {
    value.small()?.try_into().ok()
}
