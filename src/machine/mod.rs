//! The two machines. Each reads its text once, and then runs the decoded instructions.

mod console;
pub mod ewvm;
pub mod tac;

use std::io;

pub use console::Console;

use crate::text::{Report, Span};

/// The most cells on a machine's stack, and again in its heap.
const MAX_CELLS: usize = 1 << 25;
const MAX_CALL_DEPTH: usize = 1_000_000;
const MAX_LOAD_ERRORS: usize = 100;

/// Why an instruction cannot go on.
pub enum Fault {
    Error(String),
    Io(io::Error),
}

impl<T: Into<String>> From<T> for Fault {
    #[cold]
    fn from(message: T) -> Fault {
        Fault::Error(message.into())
    }
}

pub struct Halted {
    /// What stopped it, if it did not just end.
    pub fault: Option<Fault>,
    /// The last instruction, and then the calls that were open, innermost first.
    pub places: Vec<Span>,
    pub warnings: Vec<Report>,
    pub executed: u64,
}

fn out_of_memory() -> Fault {
    format!("out of memory: the program needs more than {MAX_CELLS} cells").into()
}

#[inline]
fn check_call_depth(depth: usize) -> Result<(), Fault> {
    if depth < MAX_CALL_DEPTH {
        return Ok(());
    }
    Err(format!("the recursion is more than {MAX_CALL_DEPTH} calls deep").into())
}
