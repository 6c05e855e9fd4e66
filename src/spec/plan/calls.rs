//! Compiles functions, and the calls of them and of the primitives.

use super::assembler::Assembler;
use super::expressions::Goal;
use super::values::Known;
use crate::spec::translator::value::Value;
use crate::spec::translator::{Op, Primitive, Shape, Ty};
use crate::spec::typed::{Expr, ExprKind, Function, Operation};

/// In expressions. A function up to this size is compiled in place of each call.
const SMALL_FUNCTION: usize = 56;
/// What that may add to one routine.
pub const ROOM_TO_INLINE: usize = 500;

fn size(function: &Function) -> usize {
    let mut size = 0;
    function.body.walk(&mut |_| size += 1);
    size
}

/// For each function, whether it is worth compiling in place.
pub fn small_functions(functions: &[Function]) -> Vec<bool> {
    let is_small = |(number, function): (usize, &Function)| {
        let mut calls_itself = false;
        function.body.walk(&mut |part| {
            calls_itself |=
                matches!(part.kind, ExprKind::Apply(Operation::Call(n), _) if n == number)
        });
        !calls_itself && size(function) <= SMALL_FUNCTION
    };
    functions.iter().enumerate().map(is_small).collect()
}

impl Assembler<'_> {
    pub fn function(&mut self, number: usize) {
        let function = &self.rules.functions[number];
        let parameters =
            (0..function.parameters).map(|_| Known::register(self.reserve(1))).collect();
        self.body(number, parameters, Goal::Return);
    }

    fn body(&mut self, number: usize, arguments: Vec<Known>, goal: Goal) -> Known {
        let outer =
            std::mem::replace(&mut self.locals, arguments.into_iter().enumerate().collect());
        let could_inline = std::mem::replace(&mut self.can_inline[number], false);
        let result = self.compile(&self.rules.functions[number].body, goal);
        (self.locals, self.can_inline[number]) = (outer, could_inline);
        result
    }

    pub fn call(&mut self, number: usize, arguments: Vec<Known>, goal: Goal) -> Known {
        if self.can_inline[number]
            && let Some(left) = self.room_to_inline.checked_sub(size(&self.rules.functions[number]))
        {
            self.room_to_inline = left;
            return self.body(number, arguments, goal);
        }
        self.produce(goal, |assembler, to| {
            let (first, carried) = assembler.frame(&arguments, arguments.len());
            assembler.top -= arguments.len();
            Op::Call { to, first, arguments: carried, target: number as u32 }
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
