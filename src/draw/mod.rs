//! Formats for what a dump or a view has to show. It knows nothing of grammars or programs.

pub mod document;
pub mod figure;
mod tex;
