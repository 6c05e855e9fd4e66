//! A parse tree in which each node knows its parent, and each statement of each node has a number.

use crate::grammar::translator::outline::{Input, Occurrence, Outline, Statement};
use crate::parse::{self, Tree};

/// A nonterminal's node, numbered in preorder.
pub type NodeIndex = u32;

/// One statement at one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub node: NodeIndex,
    /// Its index among the statements of the node's production.
    pub statement: u32,
}

pub struct Nodes {
    nodes: Vec<Node>,
    /// The body of each node in turn, with `TOKEN` for a token.
    children: Vec<NodeIndex>,
    instance_count: usize,
}

const TOKEN: NodeIndex = NodeIndex::MAX;

struct Node {
    in_tree: parse::NodeId,
    production: u32,
    parent: NodeIndex,
    /// In its parent's body, or 0 for the root.
    place: u32,
    first_child: u32,
    first_instance: usize,
}

impl Nodes {
    pub const ROOT: NodeIndex = 0;

    /// The tree must have all of its nodes.
    pub fn of(outline: &Outline, tree: &Tree) -> Nodes {
        let mut all = Nodes { nodes: Vec::new(), children: Vec::new(), instance_count: 0 };
        let mut waiting = vec![(tree.root, Nodes::ROOT, 0)];
        while let Some((in_tree, parent, place)) = waiting.pop() {
            let index = all.nodes.len() as NodeIndex;
            if place > 0 {
                all.children[all.nodes[parent as usize].first_child as usize + place - 1] = index;
            }
            let production = tree.production(in_tree) as usize;
            all.nodes.push(Node {
                in_tree,
                production: production as u32,
                parent,
                place: place as u32,
                first_child: all.children.len() as u32,
                first_instance: all.instance_count,
            });
            all.instance_count += outline.actions[production].statements.len();
            let production = &outline.bnf.productions[production];
            all.children.extend(production.body.iter().map(|_| TOKEN));
            let children = production.children().rev();
            let child = |place: usize| tree.child(in_tree, Tree::slot(place as u32 - 1));
            waiting.extend(children.map(|(place, _)| (child(place), index, place)));
        }
        all
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn in_tree(&self, node: NodeIndex) -> parse::NodeId {
        self.nodes[node as usize].in_tree
    }

    /// By its index in the outline.
    pub fn production(&self, node: NodeIndex) -> usize {
        self.nodes[node as usize].production as usize
    }

    /// With the node's place in the parent's body.
    pub fn parent(&self, node: NodeIndex) -> Option<(NodeIndex, usize)> {
        let Node { parent, place, .. } = self.nodes[node as usize];
        (place > 0).then_some((parent, place as usize))
    }

    /// The node at a place of a node's production, unless a token stands there. Place 0 is itself.
    pub fn child(&self, node: NodeIndex, place: usize) -> Option<NodeIndex> {
        let Some(position) = place.checked_sub(1) else { return Some(node) };
        Some(self.children[self.first_place(node) + position]).filter(|&child| child != TOKEN)
    }

    /// The places of all the bodies are numbered in a row. This is the first of a node's.
    pub fn first_place(&self, node: NodeIndex) -> usize {
        self.nodes[node as usize].first_child as usize
    }

    pub fn place_count(&self) -> usize {
        self.children.len()
    }

    pub fn instance_count(&self) -> usize {
        self.instance_count
    }

    /// A number below `instance_count`.
    pub fn index(&self, instance: Instance) -> usize {
        self.nodes[instance.node as usize].first_instance + instance.statement as usize
    }

    pub fn statement<'a>(&self, outline: &'a Outline, instance: Instance) -> &'a Statement {
        &outline.actions[self.production(instance.node)].statements[instance.statement as usize]
    }

    /// The statement that gives its value to an input of one of `node`'s statements. What the
    /// parser gives has none.
    pub fn provider(&self, outline: &Outline, node: NodeIndex, input: Input) -> Option<Instance> {
        let at = |node: NodeIndex, input| {
            let statement = outline.actions[self.production(node)].provider(input)? as u32;
            Some(Instance { node, statement })
        };
        at(node, input).or_else(|| {
            let Input::Attribute(Occurrence { place, slot }) = input else { return None };
            let (other, place) =
                if place == 0 { self.parent(node)? } else { (self.child(node, place)?, 0) };
            at(other, Input::Attribute(Occurrence { place, slot }))
        })
    }
}
