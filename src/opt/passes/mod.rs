//! The changes to the code. Each leaves a graph that runs as the one before did.
//!
//! All rely on two things, and must keep them. A private temporary is assigned on every path to each of
//! its reads, so one with a single assignment has that value there. And a step's proofs hold whenever it
//! runs, which stays true of a copy of its block, since the copy is reached by fewer paths.

pub mod dead;
pub mod hoist;
pub mod inline;
pub mod invert;
pub mod prints;
pub mod propagate;
pub mod split;
pub mod tails;
pub mod thread;
pub mod tidy;
