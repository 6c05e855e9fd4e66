use std::fmt;

use serde::{Deserialize, Serialize};

/// The simplest class of attribute grammars that a language is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Class {
    /// It has no inherited attribute.
    SAttributed,
    /// Nothing is inherited from the right, so one depth-first pass evaluates it.
    LAttributed,
    /// It has no cycle, even with the dependency graphs of each symbol merged.
    StronglyNonCircular,
    /// No tree has a cycle.
    NonCircular,
    /// It has references to nodes, so a cycle through one shows only on an input.
    Reference,
    /// It has an attribute that cycles may pass through. They are iterated to a fixed point.
    Circular,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Class::SAttributed => "s-attributed",
            Class::LAttributed => "l-attributed",
            Class::StronglyNonCircular => "strongly-non-circular",
            Class::NonCircular => "non-circular",
            Class::Reference => "reference",
            Class::Circular => "circular",
        })
    }
}
