//! Makes the instruction that a template spells.

use super::code::{DraftKind, exact};
use super::heap::HAS_EFFECT;
use super::{Evaluator, Outcome};
use crate::grammar::translator::Form;
use crate::grammar::translator::value::{self, EMPTY, Value};
use crate::ir::types::{MAX_CELLS, Type};
use crate::ir::{Addr, AddrList, Label, Op, Operands};

impl Evaluator<'_> {
    /// Makes one instruction, with the loads and the store that its indexed operands need.
    #[inline(never)]
    pub(super) fn emit(&mut self, form: Form, given: &[Value; 4], template: u32) -> Outcome {
        let first = self.drafts.len();
        let mut emitter = Emitter { evaluator: self, template, has_effect: false };
        emitter.instruction(form, given)?;
        let effect = if emitter.has_effect { HAS_EFFECT } else { EMPTY };
        Ok(effect | value::run(first, self.drafts.len() - first))
    }
}

struct Emitter<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    has_effect: bool,
    template: u32,
}

impl Emitter<'_, '_> {
    #[inline(always)]
    fn instruction(&mut self, form: Form, given: &[Value; 4]) -> Outcome<()> {
        let addr = |index: usize| Addr(given[index] as u32);
        let label = |index: usize| Label(given[index] as u32);
        let ty = |index: usize| Type(given[index] as u32);
        let count = |index: usize| {
            u32::try_from(given[index])
                .map_err(|_| format!("{} is not a count", given[index] as i64))
        };
        let op = match form {
            Form::Label => Op::Label(label(0)),
            Form::Goto => Op::Goto(label(0)),
            Form::If | Form::IfFalse => {
                Op::If { test: self.value(addr(0)), when: form == Form::If, target: label(1) }
            }
            Form::IfCompare => {
                let (left, right) = (self.value(addr(0)), self.value(addr(2)));
                Op::IfCompare {
                    operator: self.evaluator.operator(given[1])?,
                    left,
                    right,
                    target: label(3),
                }
            }
            Form::Declare => Op::Declare { variable: addr(0), sizes: AddrList::EMPTY },
            Form::DeclareArray => Op::Declare { variable: addr(0), sizes: self.sizes(given[1])? },
            Form::FromParams => Op::FromParams(addr(0)),
            Form::Param => Op::Param(self.value(addr(0))),
            Form::Call => Op::Call { to: Addr::NULL, function: addr(0), count: count(1)? },
            Form::Return => Op::Return(None),
            Form::ReturnValue => Op::Return(Some(self.value(addr(0)))),
            Form::Print => Op::Print(self.value(addr(0))),
            Form::PrintChar => Op::PrintChar(self.value(addr(0))),
            Form::Read => match self.parts(addr(0)) {
                Some((base, index)) => {
                    Op::ReadElement { base, index, ty: self.evaluator.operands.ty(addr(0)) }
                }
                None => Op::Read { to: addr(0), may_end: false },
            },
            Form::TryRead => Op::Read { to: addr(0), may_end: true },
            Form::CopyCells => Op::CopyCells {
                to: self.value(addr(0)),
                from: self.value(addr(1)),
                count: count(2)?,
            },
            Form::Error => Op::Error(addr(0)),
            Form::SkipLine => Op::SkipLine,
            Form::Halt => Op::Halt,
            Form::Copy => match (self.parts(addr(0)), self.parts(addr(1))) {
                (Some((base, index)), _) => Op::Store { base, index, from: self.value(addr(1)) },
                (None, Some((base, index))) => {
                    let operands = &mut self.evaluator.operands;
                    if operands.ty(addr(0)) == Type::NULL && operands.ty(base) == Type::ADDRESS {
                        let cell = Some(operands.ty(addr(1))).filter(|&ty| ty != Type::INVALID);
                        operands.settle(addr(0), cell.unwrap_or(Type::INT));
                    }
                    Op::Load { to: addr(0), base, index }
                }
                (None, None) => Op::Copy { to: addr(0), from: addr(1) },
            },
            Form::Unary(operator) => {
                let operand = self.value(addr(1));
                return self.assign(addr(0), |to| Op::Unary { to, operator, operand });
            }
            Form::Binary => {
                let (operator, left, right) =
                    (self.evaluator.operator(given[2])?, self.value(addr(1)), self.value(addr(3)));
                return self.assign(addr(0), |to| Op::Binary { to, operator, left, right });
            }
            Form::CallInto => {
                let count = count(2)?;
                return self.assign(addr(0), |to| Op::Call { to, function: addr(1), count });
            }
            Form::AddressOf => {
                let parts = self.parts(addr(1));
                return self.assign(addr(0), |to| match parts {
                    Some((base, index)) => Op::AddressOfElement { to, base, index },
                    None => Op::AddressOf { to, variable: addr(1) },
                });
            }
            Form::NewArray => {
                let sizes = self.sizes(given[2])?;
                return self.assign(addr(0), |to| Op::NewArray { to, element: ty(1), sizes });
            }
            Form::Allocate => return self.assign(addr(0), |to| Op::Allocate { to, layout: ty(1) }),
            Form::Check => {
                let value = self.value(addr(1));
                let bounds = [exact(given[2] as i64)?, exact(given[3] as i64)?];
                let bounds = self.evaluator.operands.new_bounds(bounds);
                return self.assign(addr(0), |to| Op::Check { to, value, bounds });
            }
        };
        self.push(op);
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, op: Op) {
        let operands = &mut self.evaluator.operands;
        op.by_kind(
            #[inline(always)]
            |op| {
                if let Some(to) = op.output().filter(|&to| operands.ty(to) == Type::NULL) {
                    operands.settle(to, result_type(op, operands));
                }
                operands.mark_target(op);
                self.has_effect |= op.has_effect(operands);
            },
        );
        self.evaluator.draft(DraftKind::Op(op), self.template);
    }

    #[inline(always)]
    fn parts(&self, addr: Addr) -> Option<(Addr, Addr)> {
        self.evaluator.operands.parts(addr)
    }

    fn temp_like(&mut self, addr: Addr) -> Addr {
        let operands = &mut self.evaluator.operands;
        operands.new_temp(
            Some(operands.ty(addr)).filter(|&ty| ty != Type::INVALID).unwrap_or(Type::NULL),
        )
    }

    #[inline(always)]
    fn value(&mut self, addr: Addr) -> Addr {
        self.parts(addr).map_or(addr, |parts| self.load(addr, parts))
    }

    fn load(&mut self, element: Addr, (base, index): (Addr, Addr)) -> Addr {
        let to = self.temp_like(element);
        self.push(Op::Load { to, base, index });
        to
    }

    #[inline(always)]
    fn assign(&mut self, target: Addr, op: impl FnOnce(Addr) -> Op) -> Outcome<()> {
        let parts = self.parts(target);
        let from = if parts.is_some() { self.temp_like(target) } else { target };
        self.push(op(from));
        if let Some((base, index)) = parts {
            self.push(Op::Store { base, index, from });
        }
        Ok(())
    }

    fn sizes(&mut self, list: Value) -> Outcome<AddrList> {
        let sizes: Vec<Addr> = self
            .evaluator
            .items(list)?
            .into_iter()
            .map(|size| self.value(Addr(size as u32)))
            .collect();
        let known = sizes.iter().filter_map(|&size| self.evaluator.operands.int_value(size));
        if known.fold(1, |cells: i64, size| cells.saturating_mul(size.max(1))) > MAX_CELLS as i64 {
            self.evaluator.too_large();
        }
        Ok(self.evaluator.operands.new_list(&sizes))
    }
}

/// The type for a temporary that has none yet. Where nothing says what it gets, that is an int.
#[inline(always)]
fn result_type(op: Op, operands: &Operands) -> Type {
    match op {
        Op::Copy { from, .. } => operands.ty(from),
        Op::Unary { operator, operand, .. } => operator.result(operands.ty(operand)),
        Op::Binary { operator, left, .. } => operator.result(operands.ty(left)),
        Op::Load { base, .. } => operands.element_type(base).unwrap_or(Type::INT),
        Op::NewArray { element, .. } => element,
        Op::Read { may_end: true, .. } => Type::STRING,
        Op::AddressOf { .. } | Op::AddressOfElement { .. } | Op::Allocate { .. } => Type::ADDRESS,
        Op::Call { function, .. } if operands.ty(function) != Type::INVALID => {
            operands.ty(function)
        }
        _ => Type::INT,
    }
}
