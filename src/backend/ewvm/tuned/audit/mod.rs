//! Checks the tuned code of one function. `crate::audit` has the idea.
//!
//! `trees` holds the list of items to the three-address code, and `operands` holds the final text to the
//! list. Which instructions translate an operator is left to the tests that run them.

mod operands;
mod trees;
mod words;

pub(super) use operands::same_operands;
pub(super) use trees::{same_indices, same_order};
