//! What a machine tells about its state, and how values are written for a person.

use crate::text::words;

#[derive(Clone, Copy)]
pub struct Frame {
    /// The next instruction in the innermost frame, and the open call in any other.
    pub at: usize,
    /// The instruction that its call led to. The top level has none.
    pub entry: Option<usize>,
    /// The cell that its variables are counted from.
    pub base: i64,
}

pub struct Operand {
    pub value: String,
    /// The cell that it was read from.
    pub cell: Option<i64>,
    /// The instruction that pushed it, if the value is of the wrong kind.
    pub culprit: Option<usize>,
}

/// How much of a value is written.
#[derive(Clone, Copy)]
pub struct Detail {
    /// Of an array, and a quarter of the characters of a string.
    pub elements: usize,
    /// How many addresses and levels of arrays are followed, one behind the other.
    pub depth: usize,
}

impl Detail {
    pub const BARE: Detail = Detail { elements: 6, depth: 0 };
    pub const BRIEF: Detail = Detail { elements: 10, depth: 2 };
    pub const FULL: Detail = Detail { elements: 1000, depth: 4 };

    /// For the elements of an array of that length, so that the whole stays short.
    pub fn within(self, length: usize) -> Detail {
        Detail { elements: (self.elements / length.max(1)).max(4), ..self }
    }

    /// For the parts of an array or a record.
    pub fn nested(self) -> Detail {
        Detail { depth: self.depth.saturating_sub(1), ..self }
    }

    /// For what an address leads to, if that is still shown.
    pub fn behind(self) -> Option<Detail> {
        Some(Detail { depth: self.depth.checked_sub(1)?, ..self })
    }

    /// As in `[1, 2, ... 98 more]`.
    pub fn list(self, length: usize, element: impl Fn(usize, Detail) -> String) -> String {
        let shown = (0..length.min(self.elements)).map(|index| element(index, self.within(length)));
        let rest = (length > self.elements).then(|| format!("... {} more", length - self.elements));
        format!("[{}]", words::separated(shown.chain(rest), ", "))
    }

    /// In quotes, with whatever could drive a terminal spelt out.
    pub fn string(self, units: &[u16]) -> String {
        let shown = &units[..units.len().min(self.elements * 4)];
        let mut literal = String::new();
        words::push_literal(&mut literal, &String::from_utf16_lossy(shown));
        words::printable(&literal) + if shown.len() < units.len() { "..." } else { "" }
    }
}
