//! A grammar as a course report shows it. Each view makes a `Document`, which has three formats.

pub mod automaton;
pub mod bnf;
pub mod first_follow;
pub mod part;
pub mod proof;
pub mod refusals;
pub mod rules;
