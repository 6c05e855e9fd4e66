//! Bounds how much of the source is evaluated again. A forward that names a symbol twice doubles the
//! work at each level of nesting.

use super::Outcome;
use crate::text::{Source, Span};

/// The bytes that are left.
pub struct Repeats(usize);

impl Repeats {
    pub fn of(source: &Source) -> Repeats {
        Repeats((4 << 20) + 16 * source.text().len())
    }

    pub fn take(&mut self, text: Span) -> Outcome<()> {
        let why =
            "forwards that use a symbol twice are nested so deep that the tree grows too large";
        self.0 = self.0.checked_sub(1 + text.range().len()).ok_or(why)?;
        Ok(())
    }
}
