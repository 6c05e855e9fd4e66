//! The `sdtc` program as a class meets it.

mod basics;
mod editor;
mod large_inputs;
mod limits;
mod manual;
mod mutations;
mod safety;
mod saved_files;
mod setup;
mod std_manual;
#[path = "../support/mod.rs"]
mod support;
