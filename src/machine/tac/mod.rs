//! Runs a `.gic` listing. A listing gives no types to temporaries and parameters, so values carry them.

mod check;
mod heap;
mod instruction;
mod load;
mod memory;
mod resolve;
mod route;
mod run;
mod showing;
mod syntax;
mod value;
mod words;

pub use check::check;
pub use load::load;
pub use run::Processor;

use crate::ir::types::{Type, Types};
use crate::text::Span;
use instruction::Instruction;
use value::Value;

pub struct Code {
    instructions: Vec<Instruction<Cell, u32>>,
    pub(super) spans: Vec<Span>,
    pub(super) labels: Vec<(Span, u32)>,
    constants: Vec<Value>,
    /// One that stands for the constants, then the top level, then the others.
    pub functions: Vec<Function>,
    pub types: Types,
}

impl Code {
    pub(super) fn landing(&self, from: usize) -> usize {
        let is_passed =
            |next: &&_| matches!(next, Instruction::Label(_) | Instruction::FromParams(_));
        from + self.instructions[from..].iter().take_while(is_passed).count()
    }
}

const CONSTANTS: u32 = 0;
pub const TOP_LEVEL: u32 = 1;

#[derive(Default)]
pub struct Function {
    /// The instruction that is its label.
    pub entry: u32,
    pub parent: u32,
    /// In the order of their cells: the parameters, the declared ones, and the temporaries.
    pub variables: Vec<Variable>,
    parameters: u32,
    cells: u32,
    /// The offset and type of each variable that does not start as the int 0.
    other_zeros: Vec<(u32, Type)>,
}

pub struct Variable {
    pub name: Span,
    pub offset: u32,
    /// A parameter and a temporary have none.
    pub ty: Option<Type>,
}

/// A cell in the latest frame of a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    function: u32,
    offset: u32,
    /// It is the first of a variable's several cells, so indexing starts at the cell itself.
    is_flat: bool,
}
