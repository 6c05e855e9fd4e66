//! Compiles expressions.

use super::assembler::{Assembler, Label};
use super::calls::negated;
use super::values::Known;
use crate::grammar::translator::outline::Given;
use crate::grammar::translator::value::EMPTY;
use crate::grammar::translator::{Op, Operand, Primitive, Register};
use crate::grammar::typed::{Expr, ExprKind, Operation, Pattern};

/// What is to become of a value. Each branch of an `if` or a `match` sees to that for itself.
#[derive(Clone, Copy)]
pub enum Goal {
    /// It is given back, wherever it is. For any other goal, nothing is given back.
    Keep,
    Drop,
    /// The expression does not read this register.
    Store(Register),
    Return,
    /// Jumps if it equals `when`, and otherwise goes on.
    Jump {
        when: bool,
        to: Label,
    },
}

impl Known {
    pub const NOTHING: Known = Known::Constant(EMPTY);
}

impl Assembler<'_> {
    pub fn value(&mut self, expr: &Expr) -> Known {
        self.compile(expr, Goal::Keep)
    }

    pub fn compile(&mut self, expr: &Expr, goal: Goal) -> Known {
        if !self.is_reachable {
            return Known::NOTHING;
        }
        if let (Goal::Jump { when, to }, Some(inner)) = (goal, negated(expr)) {
            return self.compile(inner, Goal::Jump { when: !when, to });
        }
        let outer = std::mem::replace(&mut self.span, expr.span);
        let result = match &expr.kind {
            ExprKind::Word(value) => self.reach(goal, Known::Constant(*value)),
            ExprKind::Text(text) => {
                let text = self.pool.text(text);
                self.reach(goal, Known::Constant(text))
            }
            ExprKind::Local(local) => self.reach(goal, self.locals[local].clone()),
            &ExprKind::Attribute(occurrence) => {
                self.reach(goal, self.attributes[&self.placed(occurrence)].clone())
            }
            &ExprKind::TextAt(place) => self.text_at(place, goal),
            &ExprKind::SpanAt(place) => self.span_at(place, goal),
            // A grammar that has these is never evaluated in one pass.
            &ExprKind::NodeAt(place) => self.reach(goal, self.given[&(place, Given::Node)].clone()),
            ExprKind::Field(record, index) => {
                let record = self.value(record);
                let field = self.field(&record, *index);
                self.reach(goal, field)
            }
            ExprKind::Apply(operation, arguments) => self.apply(*operation, arguments, goal),
            ExprKind::Block(lets, tail) => {
                lets.iter().for_each(|(pattern, value)| self.define(pattern, value));
                self.compile(tail, goal)
            }
            ExprKind::If(parts) => self.branches(goal, |this, goal| this.conditional(parts, goal)),
            ExprKind::Match(subject, arms) => {
                self.branches(goal, |this, goal| this.choice(subject, arms, goal))
            }
            ExprKind::For(pattern, list, body) => {
                let joined = self.repetition(pattern, list, body);
                self.reach(goal, joined)
            }
        };
        self.span = outer;
        result
    }

    /// Does with a value what the goal says.
    pub fn reach(&mut self, goal: Goal, known: Known) -> Known {
        match goal {
            Goal::Keep => return known,
            Goal::Drop => {}
            Goal::Store(to) => self.store(to, &known),
            Goal::Return => {
                let from = self.operand(&known);
                self.emit(Op::Return { from });
            }
            Goal::Jump { when, to } => self.jump_if_same(&known, false.into(), !when, to),
        }
        Known::NOTHING
    }

    /// Emits an op that leaves its value in a register.
    pub fn produce(&mut self, goal: Goal, op: impl FnOnce(&mut Self, Register) -> Op) -> Known {
        let (to, goal) = match goal {
            Goal::Store(to) => (to, Goal::Drop),
            _ => (self.reserve(1), goal),
        };
        let op = op(self, to);
        self.emit(op);
        self.reach(goal, Known::register(to))
    }

    /// Branches that give a value need one register to leave it in.
    fn branches(&mut self, goal: Goal, compile: impl FnOnce(&mut Self, Goal)) -> Known {
        let (goal, result) = match goal {
            Goal::Keep => {
                let to = self.reserve(1);
                (Goal::Store(to), Known::register(to))
            }
            _ => (goal, Known::NOTHING),
        };
        self.scoped(|assembler| compile(assembler, goal));
        result
    }

    fn apply(&mut self, operation: Operation, arguments: &[Expr], goal: Goal) -> Known {
        if let Operation::Join = operation {
            return self.join(arguments, goal);
        }
        let values: Vec<Known> = arguments.iter().map(|argument| self.value(argument)).collect();
        let built = match operation {
            Operation::Primitive(primitive) => return self.primitive(primitive, &values, goal),
            Operation::AtType(primitive, ty) => return self.at_type(primitive, ty, values, goal),
            Operation::Call(function) => return self.call(function, values, goal),
            Operation::Emit(form) => {
                let operands = self.operands(&values);
                return self.produce(goal, |_, to| Op::Emit { form, to, operands });
            }
            Operation::Follow(_, slot) => {
                let (reference, slot) = (self.operand(&values[0]), slot.map(|it| it as u16));
                return self.produce(goal, |this, to| Op::Follow {
                    to,
                    reference,
                    slot,
                    free: this.reserve(0),
                });
            }
            Operation::List => self.list(&values),
            Operation::Build | Operation::Join => self.record(values),
        };
        self.reach(goal, built)
    }

    fn join(&mut self, parts: &[Expr], goal: Goal) -> Known {
        let mut joined = Known::NOTHING;
        for (index, part) in parts.iter().enumerate() {
            let next = self.value(part);
            if joined == Known::NOTHING {
                joined = next;
            } else if next != Known::NOTHING {
                let [left, right] = self.operands(&[joined, next]);
                let op = |_: &mut Self, to| Op::Join { to, left, right };
                if index + 1 == parts.len() {
                    return self.produce(goal, op);
                }
                joined = self.produce(Goal::Keep, op);
            }
        }
        self.reach(goal, joined)
    }

    fn conditional(&mut self, [test, then, otherwise]: &[Expr; 3], goal: Goal) {
        let (failed, done) = (self.label(), self.label());
        // In `a && b` and `a || b`, one branch is a constant, and the test can jump for it.
        for (taken, constant, other) in [(true, then, otherwise), (false, otherwise, then)] {
            if let (Goal::Jump { when, to }, ExprKind::Word(word)) = (goal, &constant.kind) {
                let to = if (*word != EMPTY) == when { to } else { done };
                self.compile(test, Goal::Jump { when: taken, to });
                self.branch(other, goal);
                return self.land(done);
            }
        }
        self.scoped(|assembler| {
            assembler.compile(test, Goal::Jump { when: false, to: failed });
            assembler.branch(then, goal);
        });
        self.jump(done);
        self.land(failed);
        self.branch(otherwise, goal);
        self.land(done);
    }

    fn repetition(&mut self, pattern: &Pattern, items: &Expr, body: &Expr) -> Known {
        let to = self.reserve(1);
        self.scoped(|assembler| {
            let (list, item) = (assembler.reserve(1), assembler.reserve(1));
            let items = assembler.value(items);
            assembler.primitive(Primitive::Flatten, &[items], Goal::Store(list));
            assembler.store(to, &Known::NOTHING);
            if !assembler.is_reachable {
                return;
            }
            let (again, next) = (assembler.label(), assembler.label());
            assembler.jump(next);
            assembler.land_for_later(again);
            assembler.destructure(pattern, &Known::register(item));
            let right = assembler.value(body);
            if right != Known::NOTHING {
                let right = assembler.operand(&right);
                assembler.emit(Op::Join { to, left: Operand::of(to), right });
            }
            assembler.land(next);
            assembler.emit(Op::Next { item, list, target: again.0 });
        });
        Known::register(to)
    }
}
