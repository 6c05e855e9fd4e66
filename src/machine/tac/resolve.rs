//! Replaces the names in a line by cells, instructions and functions.

use super::load::Loader;
use super::syntax::{Line, Operand};
use super::value::Value;
use super::words::Word;
use super::{CONSTANTS, Cell, Instruction, TOP_LEVEL};
use crate::machine::MAX_REPORTS;
use crate::machine::errors::undefined_name;
use crate::text::{Report, words::counted};

impl<'a> Loader<'a> {
    fn cell(&mut self, operand: Operand, function: u32) -> Cell {
        let value = match operand {
            Operand::Constant(value) => value,
            Operand::Name(name) => match self.find(function, name.text) {
                Some((cell, _)) => return cell,
                None => {
                    self.errors.push(Report::error(
                        name.span,
                        format!("{} is never declared or assigned", name.quoted()),
                    ));
                    Value::Null
                }
            },
        };
        self.constants.push(value);
        Cell { function: CONSTANTS, offset: self.constants.len() as u32 - 1, is_flat: false }
    }

    /// An operand that is read or written whole.
    fn scalar(&mut self, operand: Operand, function: u32) -> Cell {
        let name = if let Operand::Name(name) = operand { Some(name) } else { None };
        let cell = self.cell(operand, function);
        self.errors.extend(name.filter(|_| cell.is_flat).map(|name| {
            Report::error(
                name.span,
                format!("{} has several cells, so it needs an index", name.quoted()),
            )
        }));
        cell
    }

    fn scalars(&mut self, operands: Vec<Operand>, function: u32) -> Vec<Cell> {
        operands.into_iter().map(|operand| self.scalar(operand, function)).collect()
    }

    fn label(&mut self, name: Word, function: u32) -> u32 {
        let error = match self.labels.get(name.text) {
            Some(&(line, ..)) if self.owners[line as usize] == function => return line,
            Some(_) => Report::error(
                name.span,
                format!("the label {} is in another function", name.quoted()),
            ),
            None => self.undefined("label", name),
        };
        self.errors.push(error);
        0
    }

    fn callee(&mut self, name: Word, count: u32, caller: u32) -> u32 {
        let error = match self.labels.get(name.text) {
            Some(&(_, Some(callee), span)) => match self.functions[callee as usize].parameters {
                _ if self.enclosing(caller).all(|outer| outer != self.functions[callee as usize].parent) => {
                    Report::error(name.span, format!("{} is inside another function", name.quoted()))
                }
                wanted if wanted == count => return callee,
                wanted => Report::error(name.span, format!("{} takes {}, not {count}", name.quoted(), counted(wanted as usize, "argument")))
                    .note(span, "defined here"),
            },
            Some(_) => Report::error(name.span, format!("{} is not a function", name.quoted()))
                .help("a function's label comes right after a `goto` over its body, and nothing jumps to it"),
            None => self.undefined("function", name),
        };
        self.errors.push(error);
        TOP_LEVEL
    }

    fn undefined(&self, kind: &str, name: Word) -> Report {
        let known = if self.errors.len() < MAX_REPORTS { &self.label_spans[..] } else { &[] };
        undefined_name(kind, (name.text, name.span), known, self.text)
    }

    pub fn resolve(&mut self, line: Line<'a>, f: u32) -> Instruction<Cell, u32> {
        use Instruction::*;
        match line {
            Declare { variable, ty, sizes } => {
                Declare { variable: self.cell(variable, f), ty, sizes: self.scalars(sizes, f) }
            }
            FromParams(parameter) => FromParams(self.scalar(parameter, f)),
            Copy { to, from } => Copy { to: self.scalar(to, f), from: self.scalar(from, f) },
            Unary { to, operator, operand } => {
                Unary { to: self.scalar(to, f), operator, operand: self.scalar(operand, f) }
            }
            Binary { to, operator, left, right } => Binary {
                to: self.scalar(to, f),
                operator,
                left: self.scalar(left, f),
                right: self.scalar(right, f),
            },
            Check { to, value, low, high } => Check {
                to: self.scalar(to, f),
                value: self.scalar(value, f),
                low: self.scalar(low, f),
                high: self.scalar(high, f),
            },
            Load { to, base, indices } => Load {
                to: self.scalar(to, f),
                base: self.cell(base, f),
                indices: self.scalars(indices, f),
            },
            Store { base, indices, from } => Store {
                base: self.cell(base, f),
                indices: self.scalars(indices, f),
                from: self.scalar(from, f),
            },
            AddressOf { to, base, indices } => AddressOf {
                to: self.scalar(to, f),
                base: self.cell(base, f),
                indices: self.scalars(indices, f),
            },
            NewArray { to, element, sizes } => {
                NewArray { to: self.scalar(to, f), element, sizes: self.scalars(sizes, f) }
            }
            Allocate { to, layout } => Allocate { to: self.scalar(to, f), layout },
            CopyCells { to, from, count } => CopyCells {
                to: self.scalar(to, f),
                from: self.scalar(from, f),
                count: self.scalar(count, f),
            },
            Label(_) => Label(f),
            Goto(target) => Goto(self.label(target, f)),
            If { test, when, target } => {
                If { test: self.scalar(test, f), when, target: self.label(target, f) }
            }
            IfCompare { operator, left, right, target } => IfCompare {
                operator,
                left: self.scalar(left, f),
                right: self.scalar(right, f),
                target: self.label(target, f),
            },
            Param(argument) => Param(self.scalar(argument, f)),
            Call { to, function, count } => Call {
                to: to.map(|to| self.scalar(to, f)),
                function: self.callee(function, count, f),
                count,
            },
            Return(value) => Return(value.map(|value| self.scalar(value, f))),
            Error(message) => Error(self.scalar(message, f)),
            Halt => Halt,
            SkipLine => SkipLine,
            Print(value) => Print(self.scalar(value, f)),
            PrintChar(code) => PrintChar(self.scalar(code, f)),
            Read { base: Operand::Name(name), indices, ty, may_end } if indices.is_empty() => {
                let declared = self.find(f, name.text).and_then(|(_, ty)| ty);
                Read {
                    base: self.scalar(Operand::Name(name), f),
                    indices: Vec::new(),
                    ty: ty.or(declared),
                    may_end,
                }
            }
            Read { base, indices, ty, may_end } => {
                Read { base: self.cell(base, f), indices: self.scalars(indices, f), ty, may_end }
            }
        }
    }
}
