//! The names and the types of the notation's built-in operators and functions.

use serde::{Deserialize, Serialize};

use super::Ty;

macro_rules! primitives {
    (|$($argument:ident),*| $($(#[$mark:ident])* $primitive:ident $name:literal ($($parameter:expr),*) -> $($result:ident)::+ $(($($inner:expr),*))? = $body:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
        pub enum Primitive { $($primitive),* }

        pub const PRIMITIVES: &[(&str, Primitive)] = &[$(($name, Primitive::$primitive)),*];

        impl Primitive {
            /// Its parameters and its result.
            pub fn signature(self) -> (Vec<Ty>, Ty) {
                use Ty::*;
                match self { $(Primitive::$primitive => (vec![$($parameter),*], $($result)::+ $(($($inner),*))?)),* }
            }

            const fn marks(self) -> &'static [Mark] {
                match self { $(Primitive::$primitive => &[$(Mark::$mark),*]),* }
            }
        }
    };
}

include!("../../primitives.rs");

#[derive(PartialEq)]
enum Mark {
    Quick,
    Effect,
}

impl Primitive {
    pub const fn is_quick(self) -> bool {
        matches!(self.marks(), [Mark::Quick, ..])
    }

    pub fn has_effect(self) -> bool {
        self.marks().contains(&Mark::Effect)
    }
}

fn t() -> Ty {
    Ty::Generic("T".into())
}

fn u() -> Ty {
    Ty::Generic("U".into())
}
