//! EWVM 1.4, with its answers and its messages, odd ones included.
//!
//! `step` says what each instruction does. Code that runs often is also translated by `route`, which
//! is quicker, and which hands back to `step` for whatever is not plain.

mod arithmetic;
mod cause;
mod check;
mod instruction;
mod load;
mod memory;
mod page;
mod processor;
mod route;
mod showing;
mod signature;
mod stack;
mod step;
mod strings;
mod syntax_errors;
mod text_steps;
mod trouble;
mod value;

pub use check::check;
pub use load::load;
pub use page::Form;
pub use processor::Processor;

use crate::text::Span;
use instruction::Instruction;

#[derive(Default)]
pub struct Code {
    instructions: Vec<Instruction>,
    pub(super) spans: Vec<Span>,
    /// In the order of the text, with any that a later one overrides.
    pub(super) labels: Vec<(Span, u32)>,
    /// The operands of `pushs` and `err`.
    strings: Vec<String>,
    /// The operands of `check`.
    bounds: Vec<(f64, f64)>,
    form: Form,
}

impl Code {
    /// For each instruction and for the end, whether any instruction names a label of it.
    fn targets(&self) -> Vec<bool> {
        let mut is_target = vec![false; self.instructions.len() + 1];
        for instruction in &self.instructions {
            if let Instruction::Jump(to) | Instruction::Jz(to) | Instruction::PushA(to) =
                *instruction
            {
                is_target[to as usize] = true;
            }
        }
        is_target
    }
}
