//! Compiles `match` and `let` to tests that are tried in order.

use super::assembler::{Assembler, Label};
use super::expressions::Goal;
use super::values::Known;
use crate::grammar::translator::Primitive;
use crate::grammar::translator::value::Value;
use crate::grammar::typed::{Arm, Expr, Family, Pattern};

impl Assembler<'_> {
    /// Compiles `let pattern = value`.
    pub fn define(&mut self, pattern: &Pattern, value: &Expr) {
        if let Pattern::Any = pattern {
            return self.scoped(|assembler| _ = assembler.compile(value, Goal::Drop));
        }
        let value = self.value(value);
        self.destructure(pattern, &value);
    }

    /// Binds the names of a pattern that the value is known to match.
    pub fn destructure(&mut self, pattern: &Pattern, value: &Known) {
        self.test(pattern, value, None);
    }

    pub fn choice(&mut self, subject: &Expr, arms: &[Arm], goal: Goal) {
        let (subject, done) = (self.value(subject), self.label());
        self.load_tested(&subject, &Vec::from_iter(arms.iter().map(|arm| &arm.pattern)));
        for (index, arm) in arms.iter().enumerate() {
            let failed = self.label();
            self.scoped(|assembler| {
                // The arms cover every value, so the last one needs no test.
                let is_sure = index + 1 == arms.len() && arm.guard.is_none();
                assembler.test(&arm.pattern, &subject, Some(failed).filter(|_| !is_sure));
                if let Some(guard) = &arm.guard {
                    assembler.compile(guard, Goal::Jump { when: false, to: failed });
                }
                assembler.branch(&arm.body, goal);
            });
            self.jump(done);
            self.land(failed);
        }
        self.land(done);
    }

    /// Loads once what several arms would each load.
    fn load_tested(&mut self, subject: &Known, patterns: &[&Pattern]) {
        match subject {
            Known::At(_)
                if patterns.iter().filter(|pattern| pattern.looks_inside()).count() > 1 =>
            {
                self.register(subject);
            }
            Known::Fields(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let inner = patterns.iter().filter_map(|pattern| match pattern {
                        Pattern::Case(Family::Tuple, _, fields) => fields.get(index),
                        _ => None,
                    });
                    self.load_tested(part, &Vec::from_iter(inner));
                }
            }
            _ => {}
        }
    }

    pub fn jump_if_same(&mut self, value: &Known, word: Value, when: bool, to: Label) {
        match *value {
            Known::Constant(constant) if (constant == word) == when => self.jump(to),
            Known::Constant(_) => {}
            _ => {
                let sides = [value.clone(), Known::Constant(word)];
                self.scoped(|this| {
                    _ = this.primitive(Primitive::Same, &sides, Goal::Jump { when, to })
                });
            }
        }
    }

    /// Binds the names, and goes on. If the value does not match, jumps to `failed` instead.
    fn test(&mut self, pattern: &Pattern, value: &Known, failed: Option<Label>) {
        match (pattern, failed) {
            (Pattern::Bind(local), _) => _ = self.locals.insert(*local, value.clone()),
            (Pattern::Case(family, case, fields), _) => {
                let is_tagged = family.is_tagged();
                if let Some(failed) = failed.filter(|_| is_tagged) {
                    // A case without fields is its own number, and so is a truth value.
                    let is_word = fields.is_empty() && !matches!(value, Known::Fields(_));
                    let tag = if is_word { value.clone() } else { self.field(value, 0) };
                    self.jump_if_same(&tag, (*case).into(), false, failed);
                }
                for (pattern, index) in fields.iter().zip(usize::from(is_tagged)..) {
                    if !matches!(pattern, Pattern::Any) {
                        let field = self.field(value, index);
                        self.test(pattern, &field, failed);
                    }
                }
            }
            (Pattern::Any, _) | (_, None) => {}
            (Pattern::Word(_) | Pattern::Text(_), Some(failed)) => {
                self.jump_if_literal(pattern, value, false, failed);
            }
            (Pattern::Either(choices), Some(_)) => {
                let Some((last, others)) = choices.split_last() else { return };
                let matched = self.label();
                for choice in others {
                    if !self.jump_if_literal(choice, value, true, matched) {
                        let next = self.label();
                        self.scoped(|assembler| assembler.test(choice, value, Some(next)));
                        self.jump(matched);
                        self.land(next);
                    }
                }
                self.scoped(|assembler| assembler.test(last, value, failed));
                self.land(matched);
            }
        }
    }

    /// Gives whether the pattern is a literal.
    fn jump_if_literal(&mut self, pattern: &Pattern, value: &Known, when: bool, to: Label) -> bool {
        match pattern {
            Pattern::Word(word) => self.jump_if_same(value, *word, when, to),
            Pattern::Text(text) => {
                let sides = [value.clone(), Known::Constant(self.pool.text(text))];
                self.scoped(|this| {
                    _ = this.primitive(Primitive::SameText, &sides, Goal::Jump { when, to })
                });
            }
            _ => return false,
        }
        true
    }
}

impl Pattern {
    fn looks_inside(&self) -> bool {
        match self {
            Pattern::Case(_, _, fields) => !fields.is_empty(),
            Pattern::Either(choices) => choices.iter().any(Pattern::looks_inside),
            _ => false,
        }
    }
}
