//! Compiles expressions.

use super::assembler::{Assembler, Jump};
use crate::spec::translator::value::{EMPTY, Value};
use crate::spec::translator::{Op, Primitive, Register, Shape, Ty};
use crate::spec::typed::{Expr, ExprKind, Operation, Pattern};

impl Assembler<'_> {
    /// A register that holds the value: the one that it is in already, or a new one.
    pub fn operand(&mut self, expr: &Expr) -> Register {
        match &expr.kind {
            ExprKind::Local(local) => self.locals[local],
            ExprKind::Attribute(occurrence) => self.attributes[occurrence],
            _ => {
                let to = self.reserve(1);
                self.compute(expr, to);
                to
            }
        }
    }

    /// Leaves the value in `to`, which the expression does not read, and frees what it took.
    pub fn compute(&mut self, expr: &Expr, to: Register) {
        let outer = (self.top, std::mem::replace(&mut self.span, expr.span));
        match &expr.kind {
            ExprKind::Word(value) => self.emit(Op::Constant { to, value: *value }),
            ExprKind::Text(text) => {
                let value = self.text(text);
                self.emit(Op::Constant { to, value });
            }
            ExprKind::Local(_) | ExprKind::Attribute(_) => {
                let from = self.operand(expr);
                self.copy(to, from);
            }
            ExprKind::TextAt(place) => self.emit(Op::TokenText { to, position: *place as u32 - 1 }),
            ExprKind::SpanAt(place) => self.emit(match (*place as u32).checked_sub(1) {
                None => Op::HeadSpan { to },
                Some(position) if self.tokens[*place] => Op::TokenSpan { to, position },
                Some(position) => Op::ChildSpan { to, position },
            }),
            ExprKind::Field(record, index) => {
                let from = self.operand(record);
                self.emit(Op::Field { to, from, index: *index as u32 });
            }
            ExprKind::Apply(operation, arguments) => self.apply(*operation, arguments, to),
            ExprKind::Block(lets, tail) => {
                lets.iter().for_each(|(pattern, value)| self.define(pattern, value));
                self.compute(tail, to);
            }
            ExprKind::If(parts) => self.conditional(parts, to),
            ExprKind::Match(subject, arms) => self.choice(subject, arms, to),
            ExprKind::For(pattern, list, body) => self.repetition(pattern, list, body, to),
        }
        (self.top, self.span) = outer;
    }

    pub fn constant(&mut self, value: Value) -> Register {
        let to = self.reserve(1);
        self.emit(Op::Constant { to, value });
        to
    }

    fn apply(&mut self, operation: Operation, arguments: &[Expr], to: Register) {
        let count = arguments.len() as Register;
        let op = match operation {
            Operation::Primitive(primitive) => self.primitive(primitive, arguments, None, to),
            Operation::AtType(primitive, number) => match (primitive, &self.types[number]) {
                // A case without fields, such as `None`, is just its number.
                (Primitive::Equal, Ty::Defined(_) | Ty::Compound(Shape::Option, _))
                    if arguments.iter().any(|side| matches!(side.kind, ExprKind::Word(_))) =>
                {
                    self.primitive(Primitive::Same, arguments, None, to)
                }
                (Primitive::Equal, Ty::Text) => {
                    self.primitive(Primitive::SameText, arguments, None, to)
                }
                (Primitive::Equal, ty) if ty.is_word() => {
                    self.primitive(Primitive::Same, arguments, None, to)
                }
                _ => self.primitive(primitive, arguments, Some(number), to),
            },
            Operation::Join => return self.join(arguments, to),
            Operation::Call(function) => {
                Op::Call { to, first: self.in_a_row(arguments), target: function as u32 }
            }
            Operation::Build => Op::Build { to, first: self.in_a_row(arguments), count },
            Operation::List => Op::List { to, first: self.in_a_row(arguments), count },
            Operation::Emit(form) => Op::Emit { form, to, first: self.in_a_row(arguments) },
        };
        self.emit(op);
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        values: &[Expr],
        at_type: Option<usize>,
        to: Register,
    ) -> Op {
        let mut arguments = [to; 3];
        for (argument, value) in arguments.iter_mut().zip(values) {
            *argument = self.operand(value);
        }
        if let Some(number) = at_type {
            arguments[values.len()] = self.constant(number as Value);
        }
        Op::Primitive { primitive, to, arguments }
    }

    fn in_a_row(&mut self, values: &[Expr]) -> Register {
        let first = self.reserve(values.len());
        values.iter().zip(first..=Register::MAX).for_each(|(value, to)| self.compute(value, to));
        first
    }

    fn join(&mut self, parts: &[Expr], to: Register) {
        let Some((first, others)) = parts.split_first() else {
            return self.emit(Op::Constant { to, value: EMPTY });
        };
        let (mut left, top) = (self.operand(first), self.top);
        for part in others {
            let right = self.operand(part);
            self.emit(Op::Join { to, left, right });
            (left, self.top) = (to, top);
        }
        self.copy(to, left);
    }

    fn conditional(&mut self, [test, then, otherwise]: &[Expr; 3], to: Register) {
        let failed = self.jump_if(test, false);
        self.compute(then, to);
        let done = self.jump(Op::Jump { target: 0 });
        self.land([failed]);
        self.compute(otherwise, to);
        self.land([done]);
    }

    /// A jump that is taken when the test gives `outcome`.
    pub fn jump_if(&mut self, test: &Expr, outcome: bool) -> Jump {
        if let ExprKind::Apply(Operation::Primitive(Primitive::Not), negated) = &test.kind {
            return self.jump_if(&negated[0], !outcome);
        }
        let test = self.operand(test);
        self.jump(Op::JumpIfEqual { test, value: outcome.into(), target: 0 })
    }

    fn repetition(&mut self, pattern: &Pattern, items: &Expr, body: &Expr, to: Register) {
        let (list, item) = (self.reserve(1), self.reserve(1));
        let flatten = self.primitive(Primitive::Flatten, std::slice::from_ref(items), None, list);
        self.emit(flatten);
        self.emit(Op::Constant { to, value: EMPTY });
        let target = self.here();
        let done = self.jump(Op::Next { item, list, target: 0 });
        self.destructure(pattern, item);
        let right = self.operand(body);
        self.emit(Op::Join { to, left: to, right });
        self.emit(Op::Jump { target });
        self.land([done]);
    }
}
