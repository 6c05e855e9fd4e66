//! A grammar as a course report shows it. Each view makes a `Document`, which has three formats.

pub mod automaton;
pub mod bnf;
pub mod document;
pub mod first_follow;
mod latex;
mod markdown;
pub mod part;
mod plain;
pub mod proof;
pub mod rules;
