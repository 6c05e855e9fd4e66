//! Why an instruction cannot go on.

use std::io;

use super::MAX_CALL_DEPTH;

pub enum Fault {
    /// The machine refuses the instruction.
    Refused(String),
    /// The program stops itself, with `err` or `error`.
    Raised(String),
    /// It needs more memory, calls or input than it gets.
    Exhausted(String),
    /// It has not ended within this many instructions.
    TooManySteps(u64),
    Io(io::Error),
}

/// A refusal, without the names of instructions.
pub enum Cause {
    OutsideRange(f64, [f64; 2]),
    Other(String),
}

impl<T: Into<String>> From<T> for Fault {
    #[cold]
    fn from(message: T) -> Fault {
        Fault::Refused(message.into())
    }
}

impl Fault {
    #[cold]
    pub(super) fn out_of_memory(limit_mib: u32) -> Fault {
        Fault::Exhausted(format!("out of memory: the program needs more than {limit_mib} MiB"))
    }

    #[cold]
    pub(super) fn too_deep() -> Fault {
        Fault::Exhausted(format!("the recursion is more than {MAX_CALL_DEPTH} calls deep"))
    }
}
