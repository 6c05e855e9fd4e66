//! Where each variable and temporary lives.
//!
//! The globals are: the shared empty string if there is one, a pointer to the latest frame of each
//! function whose variables an inner function uses, and then the top level's own frame. A frame has
//! its variables in the order of their declarations, and then its temporaries. Arguments lie below it.

use super::trees::Trees;
use super::usage::Usage;
use crate::backend::storage::{Place, Storage};
use crate::ir::{Addr, Function, FunctionId, Op, Program, TOP_LEVEL};

pub const EMPTY_STRING_CELL: i64 = 0;

pub struct Frames {
    offsets: Vec<Option<i32>>,
    frames: Vec<Frame>,
}

pub struct Frame {
    pub parameters: i64,
    /// Without the parameters.
    pub variables: Vec<Addr>,
    /// The offset of its first variable.
    pub start: i64,
    /// The offset after its last cell.
    pub end: i64,
    /// The global that points at its latest frame. The frame's first cell keeps the value before.
    pub pointer_cell: Option<i64>,
}

impl Frames {
    pub fn of(program: &Program, usage: &Usage, trees: &Trees) -> Frames {
        let mut frames =
            Frames { offsets: vec![None; program.operands.count()], frames: Vec::new() };
        let mut globals = i64::from(usage.shares_empty_string);
        let pointer_cell = |(id, &is_reached): (FunctionId, &bool)| {
            (is_reached && id != TOP_LEVEL).then(|| {
                globals += 1;
                globals - 1
            })
        };
        let pointer_cells: Vec<Option<i64>> =
            (0..).zip(&usage.is_reached_into).map(pointer_cell).collect();
        for ((id, function), pointer_cell) in (0..).zip(&program.functions).zip(pointer_cells) {
            let start = if id == TOP_LEVEL { globals } else { i64::from(pointer_cell.is_some()) };
            let frame = frames.lay_out(program, trees, function, start);
            frames.frames.push(Frame { pointer_cell, ..frame });
        }
        frames
    }

    fn lay_out(
        &mut self,
        program: &Program,
        trees: &Trees,
        function: &Function,
        start: i64,
    ) -> Frame {
        let operands = &program.operands;
        let parameters = function.parameters().count() as i64;
        for (parameter, offset) in function.parameters().zip(-parameters..) {
            self.offsets[parameter.index()] = Some(offset as i32);
        }
        let ops = || function.body.iter().map(|instruction| instruction.op);
        let variables: Vec<Addr> = ops()
            .filter(|op| matches!(op, Op::Declare { .. }))
            .filter_map(|op| op.declared())
            .collect();
        let temps = ops()
            .filter_map(|op| op.output())
            .filter(|&to| operands.is_temp(to) && trees.definition(to).is_none());
        let mut end = start;
        for addr in variables.iter().copied().chain(temps) {
            if self.offsets[addr.index()].is_none() {
                self.offsets[addr.index()] = Some(end as i32);
                end += i64::from(operands.types.width(operands.ty(addr)));
            }
        }
        Frame { parameters, variables, start, end, pointer_cell: None }
    }

    pub fn describe(&self, storage: &mut Storage, labels: Vec<String>) {
        let functions = storage.functions.iter_mut().zip(labels).zip(&self.frames);
        for ((function, label), frame) in functions.skip(1) {
            (function.label, function.pointer_cell) = (label, frame.pointer_cell);
        }
        for variable in &mut storage.variables {
            let offset = self.offsets[variable.addr.index()];
            variable.place = offset.map(|offset| Place::new(variable.function, offset.into()));
        }
    }

    pub fn frame(&self, function: FunctionId) -> &Frame {
        &self.frames[function as usize]
    }

    /// The global that says whether any string has a stand-in. The table of characters follows it.
    pub fn stand_in_flag(&self) -> i64 {
        self.frame(TOP_LEVEL).end
    }

    pub fn offset(&self, addr: Addr) -> i64 {
        self.offsets[addr.index()].expect("what is not on the stack has a cell").into()
    }
}
