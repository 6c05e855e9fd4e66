//! How attribute values are stored. Each is one word, and its static type says how to read it.
//!
//! | type | word |
//! | --- | --- |
//! | `int`, `float`, `bool` | its bits |
//! | `span` | its start and its end |
//! | `text`, `code`, list | a rope: a [`run`] of bytes, instructions or words, or two ropes joined |
//! | record, tuple | where its fields are in the heap |
//! | variant, option | where its case's number and then its fields are in the heap |
//! | map | where the root of its tree is in the heap |
//! | the others | an index into a table |

pub type Value = u64;

/// An empty rope or map, `None`, `false`, and the value of a statement.
pub const EMPTY: Value = 0;

/// The heap starts with the numbers up to this one, so a case without fields is its own number.
pub const MAX_CASES: usize = 1024;

pub const NONE_CASE: u32 = 0;
pub const SOME_CASE: u32 = 1;

/// A rope of `length` consecutive items.
#[inline]
pub fn run(start: usize, length: usize) -> Value {
    if length == 0 { EMPTY } else { (start as u64) << 32 | length as u64 }
}
