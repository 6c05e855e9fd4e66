//! Writing a grammar: its errors, its class, its views, and what it starts from.

mod advice;
mod classes;
mod cycles;
mod errors;
mod extending;
mod forwards;
mod import;
mod lexing;
mod lists;
mod notation;
mod random;
mod starting;
mod strings;
#[path = "../support/mod.rs"]
mod support;
mod transform;
mod transform_generator;
mod views;
