//! The primitives that make three-address code. A `code` value is a rope over the drafts.

use super::heap::{self, HAS_EFFECT, Stored};
use super::{Evaluator, Outcome};
use crate::grammar::translator::value::{self, EMPTY, Value};
use crate::ir::operator::Binary;
use crate::ir::types::{Layout, MAX_CELLS, Type};
use crate::ir::{Addr, Label, Op, Operand, Printer, TextId};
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
    /// A text literal that may become part of a listing. No `code` value has one.
    Text,
    EmptyHole,
    FilledHole(Stored),
    Function {
        name: Addr,
        after: Label,
        body: Stored,
    },
}

/// An int for code to hold.
#[inline(always)]
pub fn exact(value: i64) -> Outcome<i64> {
    if value.unsigned_abs() <= number::MAX_EXACT as u64 { Ok(value) } else { Err(not_exact(value)) }
}

#[cold]
fn not_exact(value: i64) -> String {
    format!("code cannot hold {value}: its integers are exact only to 2^53")
}

#[cold]
fn not_an_operator(symbol: &str) -> String {
    format!("{} is not an operator of three-address code", words::quoted(symbol))
}

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn draft(&mut self, kind: DraftKind, template: u32) -> Value {
        self.drafts.push(Draft { kind, offset: self.tree.start(self.node), template });
        value::run(self.drafts.len() - 1, 1)
    }

    pub(super) fn define(&mut self, name: Addr, body: Value, template: u32) -> Value {
        let after = self.operands.new_label();
        let body = self.heap.store(body);
        self.draft(DraftKind::Function { name, after, body }, template)
    }

    pub(super) fn new_hole(&mut self, template: u32) -> Value {
        HAS_EFFECT | self.draft(DraftKind::EmptyHole, template)
    }

    pub(super) fn fill(&mut self, hole: Value, code: Value) -> Outcome {
        let draft =
            (heap::length(hole) == 1).then(|| &mut self.drafts[heap::range(hole).start].kind);
        match draft {
            Some(kind @ DraftKind::EmptyHole) => {
                *kind = DraftKind::FilledHole(self.heap.store(code))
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

    #[inline(always)]
    pub(super) fn operator(&mut self, text: Value) -> Outcome<Binary> {
        let symbol = self.heap.text(text)?;
        match Binary::from_symbol(symbol) {
            Some(operator) => Ok(operator),
            None if symbol.is_empty() && self.settings.is_repaired => Ok(Binary::Add),
            None => Err(not_an_operator(symbol)),
        }
    }

    pub(super) fn element(&mut self, base: Addr, index: Addr, ty: Type) -> Outcome {
        if self.operands.is_element(base) || self.operands.is_element(index) {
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

    pub(super) fn too_large(&mut self) {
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
                _ => out.push_str("..."),
            }
        }
        out.push('`');
    }
}
