//! The changes to the code. Each leaves a graph that runs as the one before did.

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
