//! Why an instruction cannot go on.

use std::io;

use super::MAX_CALL_DEPTH;

pub enum Fault {
    /// The machine refuses the instruction.
    Refused(String),
    /// The program stops itself, with `err` or `error`.
    Raised(String),
    /// It needs more memory, calls, steps or input than it gets.
    Exhausted(String),
    Io(io::Error),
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

    pub fn too_many_steps(limit: u64) -> Fault {
        Fault::Exhausted(format!(
            "the program has not ended within its limit of {limit} instructions"
        ))
    }

    #[cold]
    pub(super) fn too_deep() -> Fault {
        Fault::Exhausted(format!("the recursion is more than {MAX_CALL_DEPTH} calls deep"))
    }
}
