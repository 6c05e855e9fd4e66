//! EWVM 1.4, with its answers and its messages, odd ones included.

mod instruction;
mod load;
mod memory;
mod run;

pub use load::load;

use crate::text::Span;
use instruction::Instruction;

#[derive(Default)]
pub struct Code {
    instructions: Vec<Instruction>,
    spans: Vec<Span>,
    /// The operands of `pushs` and `err`.
    strings: Vec<String>,
    /// The operands of `check`.
    bounds: Vec<(f64, f64)>,
}
