//! Writing a grammar: its errors, its class, its views, and what it starts from.

mod classes;
mod errors;
mod import;
mod lexing;
mod notation;
mod random;
mod starting;
#[path = "../support/mod.rs"]
mod support;
mod views;
