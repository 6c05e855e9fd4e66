//! Names for values.

use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

/// Equal nodes have one term. A node says how a value is made from other terms.
pub struct Terms<Node> {
    nodes: Vec<Option<Node>>,
    known: FxHashMap<Node, Term>,
}

impl<Node: Copy + Eq + Hash> Terms<Node> {
    pub fn new() -> Self {
        Terms { nodes: Vec::new(), known: FxHashMap::default() }
    }

    pub fn of(&mut self, node: Node) -> Term {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(Some(node));
            Term(self.nodes.len() as u32 - 1)
        })
    }

    /// One that equals no other.
    pub fn unknown(&mut self) -> Term {
        self.nodes.push(None);
        Term(self.nodes.len() as u32 - 1)
    }

    pub fn node(&self, term: Term) -> Option<Node> {
        self.nodes[term.0 as usize]
    }
}
