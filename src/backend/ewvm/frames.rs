//! Where each variable and temporary lives.
//!
//! The globals are: the shared empty string if there is one, a pointer to the latest frame of each
//! function whose variables an inner function uses, and then the top level's own frame. A frame has
//! its variables in the order of their declarations, and then its temporaries. Arguments lie below it.
//!
//! In optimised code a frame starts with its arrays and records, and the scalars that other functions
//! or addresses reach. The other cells are added once the function's code is known.

use super::trees::Trees;
use super::tuned::addressing::Addressing;
use super::usage::Usage;
use crate::backend::storage::{Place, Storage};
use crate::ir::{Addr, FunctionId, Op, Program, TOP_LEVEL};

pub const EMPTY_STRING_CELL: i64 = 0;

/// Without checks, optimised code has this many spare cells on each side of an array, so that a
/// read just outside it gives a number.
const MARGIN: i64 = 8;
/// The most cells that are left unused so that an array is indexed from the start of its frame.
const MAX_GAP: i64 = 256;

pub struct Frames {
    /// By address: the offset with its highest bit flipped, so that zero means none.
    offsets: Vec<i32>,
    frames: Vec<Frame>,
}

pub struct Frame {
    pub parameters: i64,
    /// Those that must start as their type's zero, by rising offset.
    variables: Vec<Addr>,
    /// The offset of its first variable.
    pub start: i64,
    /// The offset after its last cell.
    pub end: i64,
    /// The global that points at its latest frame. The frame's first cell keeps the value before.
    pub pointer_cell: Option<i64>,
}

impl Frames {
    pub fn of(
        program: &Program,
        usage: &Usage,
        trees: &Trees,
        addressing: Option<&Addressing>,
    ) -> Frames {
        let mut frames = Frames { offsets: vec![0; program.operands.count()], frames: Vec::new() };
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
            let parameters = function.parameters().count() as i64;
            function
                .parameters()
                .zip(-parameters..)
                .for_each(|(own, at)| frames.set_offset(own, Some(at)));
            let declared = function.body.iter().filter(|it| matches!(it.op, Op::Declare { .. }));
            let mut variables: Vec<Addr> = declared.filter_map(|it| it.op.declared()).collect();
            let end = match addressing {
                None => frames.lay_out(program, trees, id, &variables, start),
                Some(addressing) => {
                    variables
                        .retain(|&own| program.operands.is_flat(own) || usage.get(own).is_shared);
                    let most_used = addressing.pointers[id as usize].first().copied();
                    frames.lay_out_fixed(program, &mut variables, most_used, start)
                }
            };
            frames.frames.push(Frame { parameters, variables, start, end, pointer_cell });
        }
        frames
    }

    /// Gives the offset after the last cell.
    fn lay_out(
        &mut self,
        program: &Program,
        trees: &Trees,
        id: FunctionId,
        variables: &[Addr],
        start: i64,
    ) -> i64 {
        let operands = &program.operands;
        let outputs = trees.roots(program, id).filter_map(|(_, root)| root.op.output());
        let temps = outputs.filter(|&to| operands.is_temp(to));
        let mut end = start;
        for addr in variables.iter().copied().chain(temps) {
            if !self.is_placed(addr) {
                self.set_offset(addr, Some(end));
                end += i64::from(operands.types.width(operands.ty(addr)));
            }
        }
        end
    }

    /// `most_used` is an array and a constant that its indices leave out. If the frame starts at that
    /// offset of the array, it needs no pointer.
    fn lay_out_fixed(
        &mut self,
        program: &Program,
        variables: &mut [Addr],
        most_used: Option<(Addr, i64)>,
        start: i64,
    ) -> i64 {
        let operands = &program.operands;
        let margin = |addr| if operands.is_flat(addr) && !program.checks { MARGIN } else { 0 };
        let fits = |&(_, constant): &(Addr, i64)| {
            (start + i64::from(!program.checks)..=MAX_GAP).contains(&-constant)
        };
        let first = most_used.filter(fits);
        variables.sort_by_key(|&own| first.is_none_or(|(array, _)| own != array));
        let (mut end, mut spare) = (start, 0);
        for &variable in &*variables {
            let offset = match first {
                Some((array, constant)) if array == variable => -constant,
                _ => end + spare.max(margin(variable)),
            };
            self.set_offset(variable, Some(offset));
            end = offset + i64::from(operands.types.width(operands.ty(variable)));
            spare = margin(variable);
        }
        end + spare
    }

    /// Adds a cell at the end of a frame. It starts as the int 0, unless `is_typed`.
    pub fn append(&mut self, function: FunctionId, addr: Addr, is_typed: bool) {
        let frame = &mut self.frames[function as usize];
        self.offsets[addr.index()] = frame.end as i32 ^ i32::MIN;
        frame.variables.extend(is_typed.then_some(addr));
        frame.end += 1;
    }

    pub fn take_variables(&mut self, function: FunctionId) -> Vec<Addr> {
        std::mem::take(&mut self.frames[function as usize].variables)
    }

    pub fn set_offset(&mut self, addr: Addr, offset: Option<i64>) {
        self.offsets[addr.index()] = offset.map_or(0, |offset| offset as i32 ^ i32::MIN);
    }

    #[inline]
    pub fn is_placed(&self, addr: Addr) -> bool {
        self.offsets[addr.index()] != 0
    }

    pub fn describe(&self, storage: &mut Storage, labels: Vec<String>) {
        let functions = storage.functions.iter_mut().zip(labels).zip(&self.frames);
        for ((function, label), frame) in functions.skip(1) {
            (function.label, function.pointer_cell) = (label, frame.pointer_cell);
        }
        for variable in &mut storage.variables {
            let has_place = variable.name_in_gic.is_some() && self.is_placed(variable.addr);
            let offset = has_place.then(|| self.offset(variable.addr));
            variable.place = offset.map(|offset| Place::new(variable.function, offset));
        }
    }

    #[inline]
    pub fn frame(&self, function: FunctionId) -> &Frame {
        &self.frames[function as usize]
    }

    /// The global that says whether any string has a stand-in.
    pub fn stand_in_flag(&self) -> i64 {
        self.frame(TOP_LEVEL).end
    }

    #[inline]
    pub fn offset(&self, addr: Addr) -> i64 {
        assert!(self.is_placed(addr), "what is not on the stack has a cell");
        (self.offsets[addr.index()] ^ i32::MIN).into()
    }
}
