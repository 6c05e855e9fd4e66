//! Compiles functions, and the calls of them and of the primitives.

use std::mem::replace;

use super::assembler::Assembler;
use super::expressions::Goal;
use super::inlining::{Routine, is_complaint};
use super::values::Known;
use crate::grammar::translator::value::Value;
use crate::grammar::translator::{Op, Primitive, Shape, Ty, header};
use crate::grammar::typed::{Expr, ExprKind, Operation};

impl Assembler<'_> {
    pub fn routine(&mut self, number: usize) {
        let Routine { parameters, body } = &self.inlining.routines[number];
        self.locals =
            parameters.iter().map(|&own| (own, Known::register(self.reserve(1)))).collect();
        self.branch(body, Goal::Return);
    }

    pub fn call(&mut self, function: usize, arguments: Vec<Known>, goal: Goal) -> Known {
        let rank = self.inlining.rank(function);
        let rank = rank.filter(|&rank| rank < self.inlines_below && self.has_room());
        let Some(rank) = rank else { return self.enter(function, &arguments, goal) };
        let locals = replace(&mut self.locals, arguments.into_iter().enumerate().collect());
        let outer = (replace(&mut self.inlines_below, rank), replace(&mut self.is_inlined, true));
        let result = self.compile(self.inlining.routines[function].body, goal);
        (self.locals, (self.inlines_below, self.is_inlined)) = (locals, outer);
        result
    }

    /// Compiles one of the expressions that an `if` or a `match` chooses between.
    pub fn branch(&mut self, expr: &Expr, goal: Goal) {
        if let Some(number) = self.inlining.routine_of(expr).filter(|_| self.is_inlined) {
            let parameters = self.inlining.routines[number].parameters.iter();
            let arguments = Vec::from_iter(parameters.map(|local| self.locals[local].clone()));
            let outer = replace(&mut self.span, expr.span);
            self.enter(number, &arguments, goal);
            self.span = outer;
        } else {
            let outer = self.inlines_below;
            self.inlines_below = if is_complaint(expr) { 0 } else { outer };
            self.compile(expr, goal);
            self.inlines_below = outer;
        }
    }

    fn enter(&mut self, routine: usize, arguments: &[Known], goal: Goal) -> Known {
        self.produce(goal, |assembler, to| {
            let (first, carried) = assembler.frame(arguments, arguments.len());
            assembler.top -= header::SIZE + arguments.len();
            Op::Call { to, first, arguments: carried, target: routine as u32 }
        })
    }

    /// Chooses the simplest primitive that does the work at the type with this number.
    pub fn at_type(
        &mut self,
        primitive: Primitive,
        number: usize,
        mut arguments: Vec<Known>,
        goal: Goal,
    ) -> Known {
        let has_constant = arguments.iter().any(|side| matches!(side, Known::Constant(_)));
        let primitive = match (primitive, &self.rules.types[number]) {
            // A case without fields, such as `None`, is just its number.
            (Primitive::Equal, Ty::Defined(_) | Ty::Compound(Shape::Option, _)) if has_constant => {
                Primitive::Same
            }
            (Primitive::Equal, Ty::Text) => Primitive::SameText,
            (Primitive::Equal, ty) if ty.is_word() => Primitive::Same,
            _ => {
                arguments.push(Known::Constant(number as Value));
                primitive
            }
        };
        self.primitive(primitive, &arguments, goal)
    }

    pub fn primitive(&mut self, primitive: Primitive, arguments: &[Known], goal: Goal) -> Known {
        use Primitive::*;
        if let Some(value) = folded(primitive, arguments) {
            return self.reach(goal, Known::Constant(value));
        }
        if let Goal::Jump { when, to } = goal {
            let ([left, right], target) = (self.operands(arguments), to.0);
            let jump = match primitive {
                Same => Some(match *arguments {
                    [_, Known::Constant(word)] => Op::IfWord { value: left, word, when, target },
                    _ => Op::IfSame { left, right, when, target },
                }),
                SameText => Some(Op::IfSameText { left, right, when, target }),
                Equal => match *arguments {
                    [.., Known::Constant(ty)] => {
                        Some(Op::IfEqual { left, right, ty: ty as u32, when, target })
                    }
                    _ => None,
                },
                LessInt => Some(Op::IfLess { left, right, when, target }),
                AtLeastInt => Some(Op::IfLess { left, right, when: !when, target }),
                GreaterInt => Some(Op::IfLess { left: right, right: left, when, target }),
                AtMostInt => Some(Op::IfLess { left: right, right: left, when: !when, target }),
                IsElement => Some(Op::IfElement { addr: left, when, target }),
                HasEffects => Some(Op::IfEffects { code: left, when, target }),
                _ => None,
            };
            if let Some(jump) = jump {
                self.emit(jump);
                return Known::NOTHING;
            }
        }
        self.produce(goal, |assembler, to| match primitive.is_quick() {
            true => Op::Quick { primitive, to, arguments: assembler.operands(arguments) },
            false => Op::Primitive { primitive, to, arguments: assembler.operands(arguments) },
        })
    }
}

/// For the primitives that often get constants, and cannot fail on these.
fn folded(primitive: Primitive, arguments: &[Known]) -> Option<Value> {
    use Known::Constant;
    Some(match (primitive, arguments) {
        (Primitive::Same | Primitive::SameText, [Constant(a), Constant(b)]) => (a == b).into(),
        (Primitive::Same, [Constant(_), Known::Fields(_)] | [Known::Fields(_), Constant(_)]) => 0,
        (Primitive::NegateInt, [Constant(a)]) => (*a as i64).checked_neg()? as Value,
        (Primitive::Not, [Constant(a)]) => a ^ 1,
        (Primitive::HasEffects, [Constant(_)]) => 0,
        _ => return None,
    })
}

/// Whether it is `!` of something, and of what.
pub fn negated(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Apply(Operation::Primitive(Primitive::Not), operands) => operands.first(),
        _ => None,
    }
}
