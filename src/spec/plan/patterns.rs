//! Compiles `match` and `let` to tests that are tried in order.

use super::assembler::{Assembler, Jump};
use crate::spec::translator::{Op, Primitive, Register};
use crate::spec::typed::{Arm, Expr, ExprKind, Family, Operation, Pattern};

impl Assembler<'_> {
    /// Compiles `let pattern = value`.
    pub fn define(&mut self, pattern: &Pattern, value: &Expr) {
        let top = self.top;
        let register = self.operand(value);
        self.destructure(pattern, register);
        if matches!(pattern, Pattern::Any) {
            self.top = top;
        }
    }

    /// Binds the names of a pattern that matches every value.
    pub fn destructure(&mut self, pattern: &Pattern, value: Register) {
        let mut never = Vec::new();
        self.test(pattern, value, &mut never);
        self.land(never);
    }

    pub fn choice(&mut self, subject: &Expr, arms: &[Arm], to: Register) {
        // A tuple that is built only to be taken apart is not built.
        let is_taken_apart =
            |arm: &Arm| matches!(arm.pattern, Pattern::Case(Family::Tuple, ..) | Pattern::Any);
        let (parts, is_spread) = match &subject.kind {
            ExprKind::Apply(Operation::Build, parts) if arms.iter().all(is_taken_apart) => {
                (&parts[..], true)
            }
            _ => (std::slice::from_ref(subject), false),
        };
        let parts: Vec<Register> = parts.iter().map(|part| self.operand(part)).collect();
        let (top, mut done) = (self.top, Vec::new());
        for (index, arm) in arms.iter().enumerate() {
            let patterns = match &arm.pattern {
                Pattern::Case(_, _, fields) if is_spread => &fields[..],
                whole => std::slice::from_ref(whole),
            };
            let mut failed = Vec::new();
            patterns
                .iter()
                .zip(&parts)
                .for_each(|(pattern, &part)| self.test(pattern, part, &mut failed));
            failed.extend(arm.guard.as_ref().map(|guard| self.jump_if(guard, false)));
            self.compute(&arm.body, to);
            done.extend((index + 1 < arms.len()).then(|| self.jump(Op::Jump { target: 0 })));
            self.land(failed);
            self.top = top;
        }
        self.land(done);
    }

    /// Goes on if the value matches, and otherwise takes one of the jumps that it adds to `failed`.
    fn test(&mut self, pattern: &Pattern, test: Register, failed: &mut Vec<Jump>) {
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(local) => _ = self.locals.insert(*local, test),
            Pattern::Word(value) => {
                failed.push(self.jump(Op::JumpUnlessEqual { test, value: *value, target: 0 }))
            }
            Pattern::Text(text) => {
                let text = self.text(text);
                let to = self.constant(text);
                self.emit(Op::Primitive {
                    primitive: Primitive::SameText,
                    to,
                    arguments: [test, to, to],
                });
                failed.push(self.jump(Op::JumpIfEqual {
                    test: to,
                    value: false.into(),
                    target: 0,
                }));
            }
            Pattern::Case(family, case, fields) => {
                // A truth value is laid out like a case without fields.
                let is_tagged = !matches!(family, Family::Tuple | Family::Record(_));
                failed.extend(
                    is_tagged
                        .then(|| self.jump(Op::JumpUnlessCase { test, case: *case, target: 0 })),
                );
                for (field, index) in fields.iter().zip(u32::from(is_tagged)..) {
                    if !matches!(field, Pattern::Any) {
                        let to = self.reserve(1);
                        self.emit(Op::Field { to, from: test, index });
                        self.test(field, to, failed);
                    }
                }
            }
            Pattern::Either(choices) => {
                let Some((last, others)) = choices.split_last() else { return };
                let mut matched = Vec::new();
                for choice in others {
                    let mut next = Vec::new();
                    self.test(choice, test, &mut next);
                    matched.push(self.jump(Op::Jump { target: 0 }));
                    self.land(next);
                }
                self.test(last, test, failed);
                self.land(matched);
            }
        }
    }
}
