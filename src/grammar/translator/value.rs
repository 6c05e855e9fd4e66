//! How attribute values are stored. Each is one word, and its static type says how to read it.
//!
//! | type | word |
//! | --- | --- |
//! | `int`, `float`, `bool` | its bits |
//! | `span` | its start and its end, and in a forward a [`text_mark`] |
//! | reference | where its node starts in the source, and the node's number |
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

/// The bits of a span that no offset reaches.
pub const TEXT_MARKS: Value = text_mark(u8::MAX);

/// Makes a span say that its text is not the source's, but the made text with that number.
pub const fn text_mark(number: u8) -> Value {
    (number as Value >> 4) << 60 | (number as Value & 15) << 28
}

pub const fn marked_text(span: Value) -> u8 {
    ((span >> 60) << 4 | span >> 28 & 15) as u8
}

/// A rope of `length` consecutive items.
#[inline]
pub fn run(start: usize, length: usize) -> Value {
    if length == 0 { EMPTY } else { (start as u64) << 32 | length as u64 }
}
