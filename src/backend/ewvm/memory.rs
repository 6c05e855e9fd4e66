//! Reads and writes variables and elements, and makes arrays.

use super::frames::EMPTY_STRING_CELL;
use super::generator::Generator;
use super::literals;
use super::routines::Routine;
use super::trees::may_be_address;
use super::tuned::code::{Argument, Code};
use crate::ir::types::{Layout, Type};
use crate::ir::{Addr, AddrList, Op, Operand, TOP_LEVEL};
use crate::text::{Report, number};

/// Up to this size, an array is filled in line instead of by a routine.
const SMALL_ARRAY: i64 = 8;

impl Generator<'_, '_> {
    pub(super) fn push(&mut self, addr: Addr) {
        let operands = &self.program.operands;
        if operands.is_name(addr) {
            if let Some(Code { pushes: Some(pushes), items, .. }) = &mut self.assembly.held {
                pushes.push((items.len(), addr));
            }
            return self.cell(addr, ["pushg", "pushl", "load", Code::PUSH]);
        }
        match operands.get(addr) {
            Operand::Int(value) => self.assembly.number("pushi", value),
            Operand::Float(bits) => {
                self.assembly.with("pushf", &number::decimal(f64::from_bits(bits)))
            }
            Operand::String(text) => self.push_string(operands.text(text)),
            _ => self.assembly.single("pushi 0"),
        }
    }

    pub(super) fn store(&mut self, to: Addr) {
        self.cell(to, ["storeg", "storel", "store", Code::STORE]);
    }

    #[inline(always)]
    fn cell(&mut self, addr: Addr, [global, local, outer, unplaced]: [&'static str; 4]) {
        if let Some(code) = self.assembly.held.as_mut().filter(|_| !self.frames.is_placed(addr)) {
            return code.add(unplaced, Argument::Cell(addr));
        }
        let offset = self.frames.offset(addr);
        match self.program.owner(addr) {
            TOP_LEVEL => self.assembly.number(global, offset),
            owner if owner == self.current => self.assembly.number(local, offset),
            _ => {
                self.push_frame(addr);
                if unplaced == Code::STORE {
                    self.assembly.single("swap");
                }
                self.assembly.number(outer, offset);
            }
        }
    }

    /// Pushes the address that the offset of a variable counts from.
    pub(super) fn push_frame(&mut self, variable: Addr) {
        let owner = self.program.owner(variable);
        match self.frames.frame(owner).pointer_cell {
            _ if owner == TOP_LEVEL => self.assembly.single("pushgp"),
            Some(cell) if owner != self.current => self.assembly.number("pushg", cell),
            _ => self.assembly.single("pushfp"),
        }
    }

    pub(super) fn push_address(&mut self, variable: Addr) {
        self.push_frame(variable);
        self.advance(self.frames.offset(variable));
    }

    pub(super) fn advance(&mut self, cells: i64) {
        if cells != 0 {
            self.assembly.number("pushi", cells);
            self.assembly.single("padd");
        }
    }

    fn push_string(&mut self, text: &str) {
        match literals::obstacle(text, self.usage.has_stand_ins()) {
            None if text.is_empty() => self.push_zero(Type::STRING),
            None => self.assembly.push_string(text),
            Some(why) => {
                let error = Report::error(self.source.trimmed_line(self.line), why);
                self.errors.push(error.help(
                    "a literal that is only printed can be any text; or use `--backend tac`",
                ));
            }
        }
    }

    pub(super) fn push_zero(&mut self, ty: Type) {
        match ty {
            Type::STRING if self.usage.shares_empty_string => {
                self.assembly.number("pushg", EMPTY_STRING_CELL)
            }
            Type::STRING => self.assembly.push_string(""),
            _ => self.assembly.single("pushi 0"),
        }
    }

    #[inline]
    pub(super) fn is_flat(&self, base: Addr) -> bool {
        !self.program.operands.ty(base).is_scalar()
    }

    /// The offset from what `PushBase` pushes, for an access whose index is known.
    #[inline]
    pub(super) fn constant_offset(&self, op: Op) -> Option<i64> {
        let (base, index) = element(op);
        // `load` and `store` do not check a heap block's lower bound.
        self.program
            .operands
            .int_value(index)
            .filter(|&index| index >= 0)
            .map(|index| index + self.base_offset(base))
    }

    #[inline]
    fn base_offset(&self, base: Addr) -> i64 {
        if self.is_flat(base) { self.frames.offset(base) } else { 0 }
    }

    /// Whether an access needs `padd`, because `loadn` or `storen` will not do.
    pub(super) fn adds_index_first(&self, op: Op) -> bool {
        match op {
            Op::AddressOfElement { .. } => true,
            // `storen` refuses to store an address.
            Op::Store { from, .. } if self.may_be_address(from) => true,
            _ => self.base_offset(element(op).0) != 0,
        }
    }

    pub(super) fn may_be_address(&self, value: Addr) -> bool {
        may_be_address(self.program, self.usage, self.trees, self.body, value)
    }

    pub(super) fn access(&mut self, op: Op) {
        let added = || self.adds_index_first(op).then(|| self.base_offset(element(op).0));
        match (op, self.constant_offset(op).or_else(added)) {
            (Op::AddressOfElement { .. }, offset) => self.advance(offset.unwrap_or(0)),
            (Op::Load { .. }, Some(offset)) => self.assembly.number("load", offset),
            (Op::Load { .. }, None) => self.assembly.single("loadn"),
            (_, Some(offset)) => self.assembly.number("store", offset),
            (_, None) => self.assembly.single("storen"),
        }
    }

    pub(super) fn declare(&mut self, variable: Addr, sizes: AddrList) {
        let ty = self.program.operands.ty(variable);
        if self.is_flat(variable) {
            return self.clear_variable(variable);
        }
        if self.program.operands.list(sizes).is_empty() {
            self.push_zero(ty)
        } else {
            self.new_array(ty, sizes)
        }
        self.store(variable);
    }

    pub(super) fn small_size(&self, sizes: AddrList) -> Option<i64> {
        let &[size] = self.program.operands.list(sizes) else { return None };
        self.program.operands.int_value(size).filter(|size| (0..=SMALL_ARRAY).contains(size))
    }

    /// The sizes are on the stack, unless there is a `small_size`.
    pub(super) fn new_array(&mut self, element: Type, sizes: AddrList) {
        let dimensions = self.program.operands.list(sizes).len() as i64;
        if let Some(size) = self.small_size(sizes) {
            self.assembly.number("alloc", size);
            (0..size).for_each(|offset| self.clear(element, offset));
        } else if dimensions == 1 {
            self.push_zero(element);
            self.assembly.call_routine(Routine::Array);
        } else {
            self.assembly.single("pushsp");
            self.advance(1 - dimensions);
            self.assembly.number("pushi", dimensions);
            self.push_zero(element);
            self.assembly.call_routine(Routine::Matrix);
            (0..dimensions).for_each(|_| self.assembly.plain("swap; pop 1"));
        }
    }

    pub(super) fn allocate(&mut self, layout: Type) {
        self.assembly.number("alloc", self.program.operands.types.width(layout).into());
        self.clear(layout, 0);
    }

    fn clear_variable(&mut self, variable: Addr) {
        self.push_frame(variable);
        self.clear(self.program.operands.ty(variable), self.frames.offset(variable));
        self.assembly.single("pop 1");
    }

    /// Zeroes a value at an offset from the address on top of the stack, which stays there.
    fn clear(&mut self, ty: Type, offset: i64) {
        let types = &self.program.operands.types;
        let width = |ty| i64::from(types.width(ty));
        match types.layout(ty) {
            None => {
                self.assembly.single("dup 1");
                self.push_zero(ty);
                self.assembly.number("store", offset);
            }
            Some(_) if width(ty) == 0 => {}
            Some(Layout::Record(fields)) => {
                fields.iter().fold(offset, |offset, &field| {
                    self.clear(field, offset);
                    offset + width(field)
                });
            }
            Some(&Layout::Array(length, element)) => {
                self.clear(element, offset);
                // Copying forwards onto itself repeats the first element.
                if length > 1 {
                    self.assembly.single("dup 1");
                    self.advance(offset + width(element));
                    self.assembly.single("dup 1");
                    self.advance(-width(element));
                    self.assembly.number("pushi", width(ty) - width(element));
                    self.assembly.call_routine(Routine::Copy);
                }
            }
        }
    }
}

#[inline]
fn element(op: Op) -> (Addr, Addr) {
    op.element().unwrap_or_else(|| unreachable!("{op:?} has no element"))
}
