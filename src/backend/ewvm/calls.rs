//! Calls a function, makes its frame, and returns from it.

use super::frames::EMPTY_STRING_CELL;
use super::generator::Generator;
use crate::ir::types::{Layout, Type};
use crate::ir::{Addr, TOP_LEVEL};

impl Generator<'_, '_> {
    pub(super) fn call(&mut self, name: Addr, count: u32, is_result_used: bool) {
        let callee = self.program.owner(name);
        let has_result = self.program.function(callee).result.is_some();
        let label = &self.function_labels[callee as usize];
        self.assembly.call(label, count.into(), has_result, is_result_used);
        if is_result_used && !has_result {
            self.assembly.single("pushi 0");
        }
    }

    pub(super) fn open_frame(&mut self) {
        let variables = self.frames.take_variables(self.current);
        let (frame, operands) = (self.frames.frame(self.current), &self.program.operands);
        let end = frame.end;
        let mut pushed = 0;
        if let Some(cell) = frame.pointer_cell {
            self.assembly.number("pushg", cell);
            self.assembly.single("pushfp");
            self.assembly.number("storeg", cell);
            pushed = frame.start;
        } else if self.current == TOP_LEVEL && self.usage.shares_empty_string {
            self.assembly.push_string("");
            pushed = EMPTY_STRING_CELL + 1;
        }
        for variable in variables {
            let (ty, offset) = (operands.ty(variable), self.frames.offset(variable));
            if operands.types.has_strings(ty) {
                self.assembly.repeated("pushn", offset - pushed);
                self.push_zeros(ty);
                pushed = offset + i64::from(operands.types.width(ty));
            }
        }
        self.assembly.repeated("pushn", end - pushed);
        if self.current == TOP_LEVEL && self.usage.has_stand_ins() {
            self.assembly.number("pushi", self.usage.has_awkward_constant.into());
        }
    }

    /// Pushes all the cells of a new value. An array grows by copying what it has so far.
    fn push_zeros(&mut self, ty: Type) {
        let types = &self.program.operands.types;
        let width = i64::from(types.width(ty));
        match types.layout(ty) {
            _ if !types.has_strings(ty) || width == 0 => self.assembly.repeated("pushn", width),
            None => self.push_zero(ty),
            Some(Layout::Record(fields)) => fields.iter().for_each(|&field| self.push_zeros(field)),
            Some(&Layout::Array(_, element)) => {
                self.push_zeros(element);
                let mut pushed = i64::from(types.width(element));
                while pushed < width {
                    let count = pushed.min(width - pushed);
                    self.assembly.number("copy", count);
                    pushed += count;
                }
            }
        }
    }

    /// Returns from a function. A value, if there is one, is on the stack, above `cells` others.
    pub(super) fn leave(&mut self, has_value: bool, cells: i64) {
        let frame = self.frames.frame(self.current);
        let has_result = self.program.function(self.current).result.is_some();
        if has_result && !has_value {
            self.assembly.single("pushi 0");
        }
        if let Some(cell) = frame.pointer_cell {
            self.assembly.single("pushl 0");
            self.assembly.number("storeg", cell);
        }
        if has_result && frame.parameters + cells > 0 {
            self.assembly.number("storel", -frame.parameters);
        }
        self.assembly.repeated("pop", cells - i64::from(has_result && frame.parameters == 0));
        self.assembly.single("return");
    }
}
