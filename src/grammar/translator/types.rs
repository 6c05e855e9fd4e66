//! The types of the notation.

use serde::{Deserialize, Serialize};

use crate::text::words;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Ty {
    /// What a statement gives.
    Nothing,
    Int,
    Float,
    Bool,
    Text,
    Span,
    Code,
    Addr,
    Label,
    Type,
    /// A record or a variant, by its place among the definitions.
    Defined(u32),
    Compound(Shape, Vec<Ty>),
    /// To a node of the nonterminal with that name.
    Reference(String),
    /// A type parameter of a function.
    Generic(String),
    /// Not inferred yet.
    Unknown(u32),
    /// Fits everywhere, so that one error does not cause more.
    Error,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    List,
    Option,
    Scope,
    Map,
    Tuple,
}

/// A variant, or a record as its one case.
#[derive(Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub is_record: bool,
    pub cases: Vec<Case>,
}

#[derive(Serialize, Deserialize)]
pub struct Case {
    pub name: String,
    pub fields: Vec<Ty>,
    /// Only a record names its fields.
    pub field_names: Vec<String>,
}

impl Ty {
    pub const BUILT_IN: [(&str, Ty); 9] = [
        ("int", Ty::Int),
        ("float", Ty::Float),
        ("bool", Ty::Bool),
        ("text", Ty::Text),
        ("span", Ty::Span),
        ("code", Ty::Code),
        ("addr", Ty::Addr),
        ("label", Ty::Label),
        ("type", Ty::Type),
    ];

    pub fn list(item: Ty) -> Ty {
        Ty::Compound(Shape::List, vec![item])
    }

    pub fn option(item: Ty) -> Ty {
        Ty::Compound(Shape::Option, vec![item])
    }

    pub fn scope(entry: Ty) -> Ty {
        Ty::Compound(Shape::Scope, vec![entry])
    }

    pub fn map(key: Ty, value: Ty) -> Ty {
        Ty::Compound(Shape::Map, vec![key, value])
    }

    pub fn pair(first: Ty, second: Ty) -> Ty {
        Ty::Compound(Shape::Tuple, vec![first, second])
    }

    /// What a list or an option holds.
    pub fn inner(&self) -> &Ty {
        if let Ty::Compound(_, parts) = self { &parts[0] } else { self }
    }

    pub fn is_map(&self) -> bool {
        matches!(self, Ty::Compound(Shape::Map, _))
    }

    pub fn can_be_collected(&self) -> bool {
        self.is_rope() || self.is_map() || matches!(self, Ty::Int | Ty::Float)
    }

    pub fn is_rope(&self) -> bool {
        matches!(self, Ty::Text | Ty::Code | Ty::Compound(Shape::List, _))
    }

    /// Whether a value can be the address of some of the heap's words.
    pub fn is_in_heap(&self) -> bool {
        matches!(
            self,
            Ty::Defined(_)
                | Ty::Compound(Shape::List | Shape::Option | Shape::Map | Shape::Tuple, _)
        )
    }

    /// Whether two values are equal just when their words are.
    pub fn is_word(&self) -> bool {
        use Ty::*;
        matches!(
            self,
            Nothing
                | Int
                | Bool
                | Span
                | Addr
                | Label
                | Type
                | Reference(_)
                | Compound(Shape::Scope, _)
        )
    }

    pub fn show(&self, definitions: &[Definition]) -> String {
        let show = |ty: &Ty| ty.show(definitions);
        match self {
            Ty::Nothing => "nothing".into(),
            Ty::Defined(number) => definitions[*number as usize].name.clone(),
            Ty::Generic(name) => name.clone(),
            Ty::Reference(symbol) => format!("&{symbol}"),
            Ty::Compound(Shape::List, parts) => format!("[{}]", show(&parts[0])),
            Ty::Compound(Shape::Option, parts) => format!("{}?", show(&parts[0])),
            Ty::Compound(Shape::Scope, parts) => format!("scope[{}]", show(&parts[0])),
            Ty::Compound(Shape::Map, parts) => {
                format!("[{}: {}]", show(&parts[0]), show(&parts[1]))
            }
            Ty::Compound(Shape::Tuple, parts) => {
                format!("({})", words::separated(parts.iter().map(show), ", "))
            }
            other => {
                Ty::BUILT_IN.iter().find(|(_, ty)| ty == other).map_or("_", |(name, _)| name).into()
            }
        }
    }
}
