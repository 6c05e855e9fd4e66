//! A grammar as a course report shows it. Each view makes a `Document`, which has three formats.

pub mod automaton;
pub mod bnf;
pub mod first_follow;
mod glossary;
mod minimal;
pub mod part;
pub mod proof;
pub mod refusals;
pub mod rules;
pub mod scanner;
pub mod sets;
pub mod steps;
pub mod tables;
