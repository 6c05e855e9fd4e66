//! Where a listing keeps each function, variable and instruction, for the tools that show a program.

use std::ops::Range;

use super::names;
use crate::ir::types::Type;
use crate::ir::{Addr, FunctionId, Program, TOP_LEVEL};

/// Ranges are bytes of the listing, and cover whole lines.
#[derive(Default)]
pub struct Storage {
    /// By `FunctionId`.
    pub functions: Vec<StoredFunction>,
    /// In the order in which they were made.
    pub variables: Vec<StoredVariable>,
    /// In the order of the listing. One instruction can have several, or none.
    pub stretches: Vec<Stretch>,
}

pub struct StoredFunction {
    /// As in the source. Empty for the top level.
    pub name: String,
    /// Its label in this listing. Empty for the top level.
    pub label: String,
    pub parent: FunctionId,
    /// Empty if it was optimised away. In a `.gic`, it includes the functions inside it.
    pub range: Range<u32>,
    /// On EWVM, the global that points at its latest frame, if an inner function needs that.
    pub pointer_cell: Option<i64>,
}

pub struct StoredVariable {
    pub addr: Addr,
    pub function: FunctionId,
    /// As in the source.
    pub name: String,
    /// `None` if it was optimised away, or so far that its cell can hold an old value.
    pub name_in_gic: Option<String>,
    pub ty: Type,
    /// Its first cell. `None` in a `.gic`, or if it has no name there.
    pub place: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// An offset from `gp`.
    Global(i64),
    /// An offset from its function's `fp`. A parameter's is negative.
    Frame(i64),
}

/// Text that translates `program.function(function).body[index]`.
pub struct Stretch {
    pub range: Range<u32>,
    pub function: FunctionId,
    pub index: u32,
}

impl Storage {
    /// All that the program itself says. A back end adds the rest as it writes.
    pub(super) fn of(program: &Program) -> Storage {
        let operands = &program.operands;
        let renamed = names::renamed(program);
        let listed = |addr| renamed.get(&addr).map_or(operands.text_of(addr), |name| name).into();
        let functions = program.functions.iter().map(|function| StoredFunction {
            name: operands.text_of(function.name).into(),
            label: listed(function.name),
            parent: function.parent,
            range: 0..0,
            pointer_cell: None,
        });
        let mut is_listed = vec![false; operands.count()];
        let all = program.functions.iter().flat_map(|function| &function.body);
        all.filter_map(|it| it.op.declared())
            .for_each(|variable| is_listed[variable.index()] = true);
        let stale = program.notes.iter().flat_map(|notes| &notes.stale);
        stale.for_each(|variable| is_listed[variable.index()] = false);
        let variables = program.variables().map(|addr| StoredVariable {
            addr,
            function: program.owner(addr),
            name: operands.text_of(addr).into(),
            name_in_gic: is_listed[addr.index()].then(|| listed(addr)),
            ty: operands.ty(addr),
            place: None,
        });
        Storage {
            functions: functions.collect(),
            variables: variables.collect(),
            stretches: Vec::new(),
        }
    }

    /// Notes that this text, which follows all that was noted, translates that instruction.
    pub(super) fn note(&mut self, range: Range<usize>, function: FunctionId, index: usize) {
        let (range, index) = (range.start as u32..range.end as u32, index as u32);
        match self.stretches.last_mut() {
            _ if range.is_empty() => {}
            Some(last)
                if (last.range.end, last.function, last.index)
                    == (range.start, function, index) =>
            {
                last.range.end = range.end
            }
            _ => self.stretches.push(Stretch { range, function, index }),
        }
    }
}

impl Place {
    pub(super) fn new(owner: FunctionId, offset: i64) -> Place {
        if owner == TOP_LEVEL { Place::Global(offset) } else { Place::Frame(offset) }
    }
}
