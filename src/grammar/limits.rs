//! The limits on the size of a grammar. Its tables have their own, in `parse::lr`.

use crate::parse::lr::TooLarge;
use crate::text::{Report, Span, words};

/// With options and choices written out.
pub const MAX_PRODUCTIONS: usize = 10_000;
pub const MAX_TOKENS: usize = 2_000;

pub fn too_large(span: Span, TooLarge(most, what): TooLarge) -> Report {
    let most = words::grouped(most as u64);
    Report::error(span, format!("the grammar is too large: it has more than {most} {what}"))
}
