//! The two machines, and the checker of their listings.

mod checker;
mod instructions;
mod own_code;
#[path = "../support/mod.rs"]
mod support;
