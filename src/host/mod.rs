//! What the commands and the tools share: files, the terminal, and the ways in which they end early.

pub mod executable;
pub mod failure;
pub mod files;
pub mod messages;
pub mod reader;
pub mod screen;
mod snippets;
pub mod system;
