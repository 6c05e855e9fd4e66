//! The tree that a production forwards to.
//!
//! Its symbols are further places of that production, after those of the body. The root is the first.
//! Forwards inside it are written out, so its leaves are tokens and the body's own children.

use serde::{Deserialize, Serialize};

use super::bnf::Symbol;

/// It is empty for a production that has no such tree.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Forward {
    /// Each comes after its parent.
    pub grafts: Vec<Graft>,
    /// The places of the body whose nodes hang in this tree, and are evaluated only there.
    pub shared: Vec<usize>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Graft {
    pub symbol: Symbol,
    pub kind: GraftKind,
    /// The first and the last place of the user's text that it is about.
    pub covers: [usize; 2],
    /// If it has none of the user's text: the number of its own among the made texts, from 1.
    pub text: u8,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum GraftKind {
    Token,
    /// The child at that place of the body once more, with attributes of its own.
    Again(usize),
    /// `places` says where each place of that production is.
    Node {
        production: usize,
        places: Vec<usize>,
    },
}
