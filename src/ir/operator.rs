//! The operators of three-address code, as listings and templates spell them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    /// Truncates towards zero.
    ToInt,
    ToFloat,
    /// Of a string, in UTF-16 units.
    Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// Of floats.
    Divide,
    /// Of ints, truncated.
    Quotient,
    Remainder,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    NotEqual,
    /// The UTF-16 unit of a string at an index that counts from 0.
    At,
}

impl Unary {
    pub const ALL: [Unary; 5] =
        [Unary::Negate, Unary::Not, Unary::ToInt, Unary::ToFloat, Unary::Length];

    pub fn symbol(self) -> &'static str {
        match self {
            Unary::Negate => "-",
            Unary::Not => "not",
            Unary::ToInt => "(int)",
            Unary::ToFloat => "(float)",
            Unary::Length => "length",
        }
    }
}

impl Binary {
    const SYMBOLS: [(Binary, &str); 13] = [
        (Binary::Add, "+"),
        (Binary::Subtract, "-"),
        (Binary::Multiply, "*"),
        (Binary::Divide, "/"),
        (Binary::Quotient, "div"),
        (Binary::Remainder, "%"),
        (Binary::Less, "<"),
        (Binary::AtMost, "<="),
        (Binary::Greater, ">"),
        (Binary::AtLeast, ">="),
        (Binary::Equal, "=="),
        (Binary::NotEqual, "!="),
        (Binary::At, "at"),
    ];

    pub fn from_symbol(symbol: &str) -> Option<Binary> {
        Binary::SYMBOLS.iter().find(|(_, known)| *known == symbol).map(|(operator, _)| *operator)
    }

    pub fn symbol(self) -> &'static str {
        Binary::SYMBOLS[self as usize].1
    }

    pub fn is_comparison(self) -> bool {
        use Binary::*;
        matches!(self, Less | AtMost | Greater | AtLeast | Equal | NotEqual)
    }
}
