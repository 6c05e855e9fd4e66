//! The primitives that make three-address code. A `code` value is a rope over the drafts.

use super::{Evaluator, Outcome, heap};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::{Layout, MAX_CELLS, Type};
use crate::ir::{Addr, AddrList, Label, Op, Operand, Printer, TextId};
use crate::spec::translator::Form;
use crate::spec::translator::value::{self, EMPTY, Value};
use crate::text::{Severity, number, words};

#[derive(Clone, Copy)]
pub struct Draft {
    pub kind: DraftKind,
    /// Where in the source its node starts.
    pub offset: u32,
    /// The op of the bytecode that made it.
    pub template: u32,
}

#[derive(Clone, Copy)]
pub enum DraftKind {
    Op(Op),
    EmptyHole,
    FilledHole(PackedCode),
    Function { name: Addr, after: Label, body: PackedCode },
}

/// A `code` value in halves, which keeps a draft as small as an instruction.
#[derive(Clone, Copy)]
pub struct PackedCode([u32; 2]);

impl PackedCode {
    fn new(code: Value) -> Self {
        PackedCode([(code >> 32) as u32, code as u32])
    }

    pub fn get(self) -> Value {
        u64::from(self.0[0]) << 32 | u64::from(self.0[1])
    }
}

impl Evaluator<'_> {
    /// Makes one instruction, with the loads and the store that its indexed operands need.
    pub(super) fn emit(&mut self, form: Form, given: &[Value], template: u32) -> Outcome {
        let first = self.drafts.len();
        let mut emitter = Emitter { evaluator: self, template };
        emitter.instruction(form, given)?;
        Ok(value::run(first, self.drafts.len() - first))
    }

    fn draft(&mut self, kind: DraftKind, template: u32) -> Value {
        self.drafts.push(Draft { kind, offset: self.tree.start(self.node), template });
        value::run(self.drafts.len() - 1, 1)
    }

    pub(super) fn define(&mut self, name: Addr, body: Value, template: u32) -> Value {
        let after = self.operands.new_label();
        self.draft(DraftKind::Function { name, after, body: PackedCode::new(body) }, template)
    }

    pub(super) fn new_hole(&mut self, template: u32) -> Value {
        self.draft(DraftKind::EmptyHole, template)
    }

    pub(super) fn fill(&mut self, hole: Value, code: Value) -> Outcome {
        let draft =
            (heap::length(hole) == 1).then(|| &mut self.drafts[heap::range(hole).start].kind);
        match draft {
            Some(kind @ DraftKind::EmptyHole) => {
                *kind = DraftKind::FilledHole(PackedCode::new(code))
            }
            Some(DraftKind::FilledHole(_)) => return Err("this hole is filled already".into()),
            _ => return Err("`fill` needs a hole from `newhole`".into()),
        }
        Ok(EMPTY)
    }

    pub(super) fn named(
        &mut self,
        name: Value,
        entry: impl FnOnce(TextId) -> (Operand, Type),
    ) -> Outcome {
        let (operand, ty) = entry(self.operands.intern(self.heap.text(name)?));
        Ok(self.operands.add(operand, ty).0.into())
    }

    pub(super) fn int_constant(&mut self, value: i64) -> Outcome<Addr> {
        if value.unsigned_abs() > number::MAX_EXACT as u64 {
            return Err(format!("code cannot hold {value}: its integers are exact only to 2^53"));
        }
        Ok(self.operands.constant(Operand::Int(value), Type::INT))
    }

    pub(super) fn element(&mut self, base: Addr, index: Addr, ty: Type) -> Outcome {
        if [base, index].iter().any(|&part| matches!(self.operands.get(part), Operand::Element(..)))
        {
            return Err(
                "the base and the index of an element cannot be elements; load them first".into()
            );
        }
        Ok(self.operands.add(Operand::Element(base, index), ty).0.into())
    }

    /// A type that is too large is the program's error, not the grammar's.
    pub(super) fn new_type(&mut self, layout: Layout) -> Value {
        let ty = self.operands.types.intern(layout).unwrap_or_else(|| {
            self.too_large();
            Type::INVALID
        });
        ty.0.into()
    }

    fn too_large(&mut self) {
        self.messages.report(
            Severity::Error,
            self.tree.span(self.node),
            "this is too large to be stored",
        );
        self.messages.help(&format!("an array or a record can have at most {MAX_CELLS} cells"));
    }

    /// As a template, with holes and functions left closed.
    pub(super) fn show_code(&self, out: &mut String, code: Value) {
        let printer = Printer::plain(&self.operands);
        out.push('`');
        for (count, draft) in self.heap.runs(code).flat_map(|run| &self.drafts[run]).enumerate() {
            out.push_str(if count > 0 { "; " } else { "" });
            match draft.kind {
                DraftKind::Op(op) => printer.instruction(out, op),
                DraftKind::Function { name, .. } => {
                    out.extend([self.operands.text_of(name), ": ..."])
                }
                DraftKind::EmptyHole | DraftKind::FilledHole(_) => out.push_str("..."),
            }
        }
        out.push('`');
    }
}

struct Emitter<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    template: u32,
}

impl Emitter<'_, '_> {
    fn instruction(&mut self, form: Form, given: &[Value]) -> Outcome<()> {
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
                Op::IfCompare { operator: self.operator(given[1])?, left, right, target: label(3) }
            }
            Form::Declare => Op::Declare { variable: addr(0), sizes: self.sizes(EMPTY)? },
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
                None => Op::Read(addr(0)),
            },
            Form::CopyCells => Op::CopyCells {
                to: self.value(addr(0)),
                from: self.value(addr(1)),
                count: count(2)?,
            },
            Form::Error => Op::Error(addr(0)),
            Form::Halt => Op::Halt,
            Form::Copy => match (self.parts(addr(0)), self.parts(addr(1))) {
                (Some((base, index)), _) => Op::Store { base, index, from: self.value(addr(1)) },
                (None, Some((base, index))) => Op::Load { to: addr(0), base, index },
                (None, None) => Op::Copy { to: addr(0), from: addr(1) },
            },
            Form::Negate => return self.unary(addr(0), Unary::Negate, addr(1)),
            Form::Not => return self.unary(addr(0), Unary::Not, addr(1)),
            Form::ToInt => return self.unary(addr(0), Unary::ToInt, addr(1)),
            Form::ToFloat => return self.unary(addr(0), Unary::ToFloat, addr(1)),
            Form::Length => return self.unary(addr(0), Unary::Length, addr(1)),
            Form::Binary => {
                let (operator, left, right) =
                    (self.operator(given[2])?, self.value(addr(1)), self.value(addr(3)));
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
                let low = self.evaluator.int_constant(given[2] as i64)?;
                let high = self.evaluator.int_constant(given[3] as i64)?;
                return self.assign(addr(0), |to| Op::Check { to, value, low, high });
            }
        };
        self.push(op);
        Ok(())
    }

    fn push(&mut self, op: Op) {
        self.evaluator.draft(DraftKind::Op(op), self.template);
    }

    fn parts(&self, addr: Addr) -> Option<(Addr, Addr)> {
        match self.evaluator.operands.get(addr) {
            Operand::Element(base, index) => Some((base, index)),
            _ => None,
        }
    }

    fn temp_like(&mut self, addr: Addr) -> Addr {
        let operands = &mut self.evaluator.operands;
        operands.new_temp(operands.ty(addr))
    }

    fn value(&mut self, addr: Addr) -> Addr {
        let Some((base, index)) = self.parts(addr) else { return addr };
        let to = self.temp_like(addr);
        self.push(Op::Load { to, base, index });
        to
    }

    fn assign(&mut self, target: Addr, op: impl FnOnce(Addr) -> Op) -> Outcome<()> {
        match self.parts(target) {
            None => self.push(op(target)),
            Some((base, index)) => {
                let from = self.temp_like(target);
                self.push(op(from));
                self.push(Op::Store { base, index, from });
            }
        }
        Ok(())
    }

    fn unary(&mut self, target: Addr, operator: Unary, operand: Addr) -> Outcome<()> {
        let operand = self.value(operand);
        self.assign(target, |to| Op::Unary { to, operator, operand })
    }

    fn operator(&mut self, text: Value) -> Outcome<Binary> {
        let is_repaired = self.evaluator.settings.is_repaired;
        let symbol = self.evaluator.heap.text(text)?;
        let made_up = (symbol.is_empty() && is_repaired).then_some(Binary::Add);
        Binary::from_symbol(symbol).or(made_up).ok_or_else(|| {
            format!("{} is not an operator of three-address code", words::quoted(symbol))
        })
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
