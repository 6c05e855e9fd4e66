//! Writes instructions as a `.gic` listing has them.

use rustc_hash::FxHashMap;

use super::types::Type;
use super::{Addr, AddrList, Label, Op, Operand, Operands};
use crate::text::{number, words};

pub struct Printer<'a> {
    pub operands: &'a Operands,
    /// The variables and functions that go by another name than their own.
    pub renamed: FxHashMap<Addr, String>,
}

/// A part of a line.
enum Part {
    Text(&'static str),
    Operand(Addr),
    Element(Addr, Addr),
    Sizes(AddrList),
    Label(Label),
    Type(Type),
    Number(i64),
}

impl<'a> Printer<'a> {
    pub fn plain(operands: &'a Operands) -> Self {
        Printer { operands, renamed: FxHashMap::default() }
    }

    /// Writes it without a line break. For a definition, that is the jump over it.
    pub fn instruction(&self, out: &mut String, op: Op) {
        use Part::*;
        if let Some(to) = op.output().filter(|_| !matches!(op, Op::Read { .. })) {
            self.operand(out, to);
            out.push_str(" = ");
        }
        let parts: &[Part] = match op {
            Op::Declare { variable, sizes } => {
                &[Type(self.operands.ty(variable)), Text(" "), Operand(variable), Sizes(sizes)]
            }
            Op::FromParams(parameter) => &[Text("from_params "), Operand(parameter)],
            Op::Copy { from, .. } => &[Operand(from)],
            Op::Unary { operator, operand, .. } => {
                &[Text(operator.symbol()), Text(" "), Operand(operand)]
            }
            Op::Binary { operator, left, right, .. } => {
                &[Operand(left), Text(" "), Text(operator.symbol()), Text(" "), Operand(right)]
            }
            Op::Check { value, bounds, .. } => {
                let [low, high] = self.operands.bounds(bounds);
                &[Text("check "), Operand(value), Text(", "), Number(low), Text(", "), Number(high)]
            }
            Op::Load { base, index, .. } => &[Element(base, index)],
            Op::Store { base, index, from } => &[Element(base, index), Text(" = "), Operand(from)],
            Op::AddressOf { variable, .. } => &[Text("& "), Operand(variable)],
            Op::AddressOfElement { base, index, .. } => &[Text("& "), Element(base, index)],
            Op::NewArray { element, sizes, .. } => &[Text("new "), Type(element), Sizes(sizes)],
            Op::Allocate { layout, .. } => &[Text("alloc "), Type(layout)],
            Op::CopyCells { to, from, count } => &[
                Text("copy "),
                Operand(to),
                Text(", "),
                Operand(from),
                Text(", "),
                Number(count.into()),
            ],
            Op::Label(label) => &[Label(label), Text(":")],
            Op::Goto(target) | Op::Define { after: target, .. } => &[Text("goto "), Label(target)],
            Op::If { test, when, target } => &[
                Text(if when { "if " } else { "if False " }),
                Operand(test),
                Text(" goto "),
                Label(target),
            ],
            Op::IfCompare { operator, left, right, target } => &[
                Text("if "),
                Operand(left),
                Text(" "),
                Text(operator.symbol()),
                Text(" "),
                Operand(right),
                Text(" goto "),
                Label(target),
            ],
            Op::Param(argument) => &[Text("param "), Operand(argument)],
            Op::Call { function, count, .. } => {
                &[Text("call "), Operand(function), Text(", "), Number(count.into())]
            }
            Op::Return(None) => &[Text("return")],
            Op::Return(Some(value)) => &[Text("return "), Operand(value)],
            Op::Error(message) => &[Text("error "), Operand(message)],
            Op::Halt => &[Text("halt")],
            Op::Print(value) => &[Text("print "), Operand(value)],
            Op::PrintChar(code) => &[Text("print_char "), Operand(code)],
            Op::Read { to, may_end: true } => &[Text("try_read "), Operand(to)],
            // A temporary has no declaration that would say what to read.
            Op::Read { to, .. } if self.operands.is_temp(to) => {
                &[Text("read ("), Type(self.operands.ty(to)), Text(") "), Operand(to)]
            }
            Op::SkipLine => &[Text("read")],
            Op::Read { to, .. } => &[Text("read "), Operand(to)],
            Op::ReadElement { base, index, .. } => &[Text("read "), Element(base, index)],
        };
        parts.iter().for_each(|part| self.part(out, part));
    }

    fn part(&self, out: &mut String, part: &Part) {
        match *part {
            Part::Text(text) => out.push_str(text),
            Part::Operand(addr) => self.operand(out, addr),
            Part::Element(base, index) => {
                self.operand(out, base);
                self.subscript(out, index);
            }
            Part::Sizes(sizes) => {
                self.operands.list(sizes).iter().for_each(|&size| self.subscript(out, size))
            }
            Part::Label(label) => {
                out.push_str("LABEL");
                out.push_str(itoa::Buffer::new().format(label.0));
            }
            Part::Type(ty) => out.push_str(&self.operands.types.show(ty)),
            Part::Number(number) => out.push_str(itoa::Buffer::new().format(number)),
        }
    }

    fn subscript(&self, out: &mut String, index: Addr) {
        out.push('[');
        self.operand(out, index);
        out.push(']');
    }

    pub fn operand(&self, out: &mut String, addr: Addr) {
        match self.operands.get(addr) {
            Operand::Null => out.push_str("null"),
            Operand::Int(value) => out.push_str(itoa::Buffer::new().format(value)),
            Operand::Float(bits) => out.push_str(&number::decimal(f64::from_bits(bits))),
            Operand::String(text) => words::push_literal(out, self.operands.text(text)),
            Operand::Temp(number) => {
                out.push('t');
                out.push_str(itoa::Buffer::new().format(number));
            }
            Operand::Variable(name) | Operand::Function(name) => {
                out.push_str(
                    self.renamed.get(&addr).map_or(self.operands.text(name), String::as_str),
                );
            }
            Operand::Element(base, index) => self.part(out, &Part::Element(base, index)),
        }
    }
}
