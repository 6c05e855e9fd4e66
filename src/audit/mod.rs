//! What the checkers of optimised code have in common. They run in debug builds, and so in the tests.
//!
//! The idea is that of regalloc2's checker. The code before and after a change is run side by side on
//! *terms*, which are names for values that are not known. Two places with one term hold one value on
//! every path. So a change is right if each instruction that it keeps gets the terms that it got before.
//!
//! A checker must not inherit a pass's mistake. Nothing here, in `opt::audit` or in
//! `backend::ewvm::tuned::audit` uses an analysis of the optimiser or of the back end.

mod assigned;
mod flow;
mod sharing;
mod terms;

pub use assigned::read_unassigned;
pub use flow::{Symbolic, follow};
pub use sharing::Sharing;
pub use terms::{Term, Terms};

/// The error says what is wrong, for whoever changed the optimiser.
pub type Verdict = Result<(), String>;

/// Whether a program with that many instructions is checked. The checkers are not linear.
pub fn covers(instructions: usize) -> bool {
    cfg!(debug_assertions) && instructions < 10_000
}
