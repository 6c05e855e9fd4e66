//! The operators of three-address code, as listings and templates spell them.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unary {
    Negate,
    Not,
    /// Truncates a float towards zero. This and `ToFloat` also read the start of a string.
    ToInt,
    ToFloat,
    /// Of a number, as it is printed.
    ToString,
    /// The string of one UTF-16 unit.
    Chr,
    Sin,
    Cos,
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
    /// The first units of a string, as many as it has.
    Take,
    /// What `Take` leaves.
    Drop,
}

/// Defines `symbol` and `from_symbol` from one table.
macro_rules! spellings {
    ($kind:ident { $($operator:ident: $symbol:literal,)* }) => {
        impl $kind {
            #[inline]
            pub fn from_symbol(symbol: &str) -> Option<$kind> {
                match symbol {
                    $($symbol => Some($kind::$operator),)*
                    _ => None,
                }
            }

            pub fn symbol(self) -> &'static str {
                match self {
                    $($kind::$operator => $symbol,)*
                }
            }
        }
    };
}

spellings!(Unary {
    Negate: "-",
    Not: "not",
    ToInt: "(int)",
    ToFloat: "(float)",
    ToString: "(string)",
    Chr: "chr",
    Sin: "sin",
    Cos: "cos",
    Length: "length",
});

impl Unary {
    #[inline]
    pub fn result(self, operand: Type) -> Type {
        match self {
            Unary::Negate => operand.stored(),
            Unary::Not => Type::BOOL,
            Unary::ToInt | Unary::Length => Type::INT,
            Unary::ToFloat | Unary::Sin | Unary::Cos => Type::FLOAT,
            Unary::ToString | Unary::Chr => Type::STRING,
        }
    }
}

spellings!(Binary {
    Add: "+",
    Subtract: "-",
    Multiply: "*",
    Divide: "/",
    Quotient: "div",
    Remainder: "%",
    Less: "<",
    AtMost: "<=",
    Greater: ">",
    AtLeast: ">=",
    Equal: "==",
    NotEqual: "!=",
    At: "at",
    Take: "take",
    Drop: "drop",
});

impl Binary {
    #[inline]
    pub fn result(self, left: Type) -> Type {
        match self {
            Binary::At => Type::INT,
            _ if self.is_comparison() => Type::BOOL,
            _ => left.stored(),
        }
    }

    /// For a comparison, whether it is true of operands in this order.
    #[inline]
    pub fn holds(self, order: Ordering) -> Option<bool> {
        Some(match self {
            Binary::Less => order.is_lt(),
            Binary::AtMost => order.is_le(),
            Binary::Greater => order.is_gt(),
            Binary::AtLeast => order.is_ge(),
            Binary::Equal => order.is_eq(),
            Binary::NotEqual => order.is_ne(),
            _ => return None,
        })
    }

    /// The comparison that is true when this one is false, unless an operand is NaN.
    pub fn opposite(self) -> Binary {
        match self {
            Binary::Less => Binary::AtLeast,
            Binary::AtMost => Binary::Greater,
            Binary::Greater => Binary::AtMost,
            Binary::AtLeast => Binary::Less,
            Binary::Equal => Binary::NotEqual,
            Binary::NotEqual => Binary::Equal,
            other => other,
        }
    }

    /// The operator that gives the same on numbers that have changed places, if there is one.
    pub fn mirrored(self) -> Option<Binary> {
        Some(match self {
            Binary::Less => Binary::Greater,
            Binary::AtMost => Binary::AtLeast,
            Binary::Greater => Binary::Less,
            Binary::AtLeast => Binary::AtMost,
            Binary::Add | Binary::Multiply | Binary::Equal | Binary::NotEqual => self,
            _ => return None,
        })
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Binary::Equal | Binary::NotEqual)
    }

    #[inline]
    pub fn is_comparison(self) -> bool {
        self.holds(Ordering::Equal).is_some()
    }
}
