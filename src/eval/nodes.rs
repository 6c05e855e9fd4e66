//! A parse tree with the trees of its forwards, in which each node knows its parent, and has a cell
//! for each of its values.

use super::Failure;
use super::interpreter::span_value;
use super::repeats::Repeats;
use crate::grammar::translator::bnf::Production;
use crate::grammar::translator::forward::GraftKind;
use crate::grammar::translator::outline::{Input, Occurrence, Outline, Statement};
use crate::grammar::translator::value::{Value, text_mark};
use crate::parse::{self, Tree};
use crate::text::{Source, Span};

/// A nonterminal's node. Its parent has a lower number.
pub type NodeIndex = u32;

/// One statement at one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub node: NodeIndex,
    /// Its index among the statements of the node's production.
    pub statement: u32,
}

/// The value of `&X`.
pub struct Reference {
    pub node: NodeIndex,
    /// In the source, so that it can be printed without the tree.
    pub start: u32,
}

impl Reference {
    pub fn of(value: Value) -> Reference {
        Reference { node: value as NodeIndex, start: (value >> 32) as u32 }
    }

    pub fn value(self) -> Value {
        Value::from(self.start) << 32 | Value::from(self.node)
    }
}

#[derive(Default)]
pub struct Nodes {
    nodes: Vec<Node>,
    /// The places of each node in turn, from 1, with `TOKEN` for a token.
    children: Vec<NodeIndex>,
    cell_count: usize,
}

const TOKEN: NodeIndex = NodeIndex::MAX;
const MAX_CELLS: usize = 200_000_000;

struct Node {
    /// For one that a forward has made, the node that forwards.
    in_tree: parse::NodeId,
    production: u16,
    /// For one that a forward has made, its place in the production that forwards. Otherwise 0.
    graft: u16,
    parent: NodeIndex,
    /// In its parent's production, or 0 for the root.
    place: u32,
    first_child: u32,
    first_cell: u32,
}

/// What each node of a production takes.
struct Room {
    cells: usize,
    places: usize,
    /// The places of the body that have a nonterminal, last first.
    children: Vec<usize>,
}

impl Nodes {
    pub const ROOT: NodeIndex = 0;

    /// The tree must have all of its nodes.
    pub fn of(outline: &Outline, tree: &Tree, source: &Source) -> Result<Nodes, Failure> {
        let productions = &outline.bnf.productions;
        let rooms =
            Vec::from_iter(productions.iter().zip(&outline.actions).map(|(own, actions)| Room {
                cells: outline.attributes[own.head].len() + actions.statements.len()
                    - actions.defined().count(),
                places: own.last_place(),
                children: own.children().rev().map(|(place, _)| place).collect(),
            }));
        let (mut all, mut repeats) = (Nodes::default(), Repeats::of(source));
        all.nodes.reserve(2 * tree.token_count);
        all.children.reserve(4 * tree.token_count);
        let mut waiting = vec![all.add(&rooms, (tree.root, tree.production(tree.root), 0), (0, 0))];
        while let Some(node) = waiting.pop() {
            let (in_tree, production) = (all.in_tree(node), all.production(node));
            let parsed = |place: usize| {
                let child = tree.child(in_tree, Tree::slot(place as u32 - 1));
                (child, tree.production(child), 0)
            };
            let own = &productions[production];
            let failure = |why| Failure::new(why, tree.span(in_tree), own.span);
            if all.cell_count + all.children.len() > MAX_CELLS {
                return Err(failure("the tree is too large to be evaluated on demand".into()));
            } else if own.forward.grafts.is_empty() {
                for &place in &rooms[production].children {
                    waiting.push(all.add(&rooms, parsed(place), (node, place)));
                }
                continue;
            }
            let mut at = vec![TOKEN; 1 + own.body.len() + own.forward.grafts.len()];
            at[0] = node;
            let parts = outline.bnf.with_forward(production);
            for (inner, places) in &parts {
                let visited = (1..places.len()).filter(|&it| productions[*inner].visits(it));
                for (position, place) in visited.map(|it| (it, places[it])) {
                    let child = match own.graft(place).map(|graft| &graft.kind) {
                        Some(GraftKind::Node { production, .. }) => {
                            (in_tree, *production as u32, place)
                        }
                        Some(&GraftKind::Again(first)) => {
                            repeats.take(tree.span(parsed(first).0)).map_err(failure)?;
                            parsed(first)
                        }
                        _ => parsed(place),
                    };
                    at[place] = all.add(&rooms, child, (at[places[0]], position));
                    waiting.extend((child.2 == 0).then_some(at[place]));
                }
            }
            // A production that forwards can also name the children that hang in its forward.
            for (_, places) in &parts {
                let first = all.first_place(at[places[0]]);
                all.children[first..]
                    .iter_mut()
                    .zip(&places[1..])
                    .for_each(|(own, &it)| *own = at[it]);
            }
        }
        Ok(all)
    }

    #[inline(always)]
    fn add(
        &mut self,
        rooms: &[Room],
        (in_tree, production, graft): (parse::NodeId, u32, usize),
        (parent, place): (NodeIndex, usize),
    ) -> NodeIndex {
        let (index, room) = (self.nodes.len() as NodeIndex, &rooms[production as usize]);
        self.nodes.push(Node {
            in_tree,
            production: production as u16,
            graft: graft as u16,
            parent,
            place: place as u32,
            first_child: self.children.len() as u32,
            first_cell: self.cell_count as u32,
        });
        self.cell_count += room.cells;
        self.children.resize(self.children.len() + room.places, TOKEN);
        if place > 0 {
            let first = self.first_place(parent);
            self.children[first + place - 1] = index;
        }
        index
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn in_tree(&self, node: NodeIndex) -> parse::NodeId {
        self.nodes[node as usize].in_tree
    }

    /// By its index in the outline.
    #[inline]
    pub fn production(&self, node: NodeIndex) -> usize {
        self.nodes[node as usize].production.into()
    }

    /// With the node's place in the parent's production.
    pub fn parent(&self, node: NodeIndex) -> Option<(NodeIndex, usize)> {
        let Node { parent, place, .. } = self.nodes[node as usize];
        (place > 0).then_some((parent, place as usize))
    }

    /// The node at a place of a node's production, unless a token stands there. Place 0 is itself.
    #[inline]
    pub fn child(&self, node: NodeIndex, place: usize) -> Option<NodeIndex> {
        let Some(position) = place.checked_sub(1) else { return Some(node) };
        Some(self.children[self.first_place(node) + position]).filter(|&child| child != TOKEN)
    }

    /// The places of all the bodies are numbered in a row. This is the first of a node's.
    #[inline]
    pub fn first_place(&self, node: NodeIndex) -> usize {
        self.nodes[node as usize].first_child as usize
    }

    pub fn place_count(&self) -> usize {
        self.children.len()
    }

    /// A node's cells are those of its attributes, by slot, and then those of its other statements.
    #[inline]
    pub fn first_cell(&self, node: NodeIndex) -> usize {
        self.nodes[node as usize].first_cell as usize
    }

    pub fn cell_count(&self) -> usize {
        self.cell_count
    }

    /// The `span` of the symbol at a place of a node's production.
    #[inline]
    pub fn span(&self, outline: &Outline, tree: &Tree, node: NodeIndex, place: usize) -> Value {
        let Node { in_tree, graft, .. } = self.nodes[node as usize];
        match (graft, self.child(node, place)) {
            (0, Some(child)) => span_value(tree.span(self.in_tree(child))),
            (0, None) => span_value(tree.token_span(in_tree, Tree::slot(place as u32 - 1))),
            _ => {
                let own = &outline.bnf.productions[tree.production(in_tree) as usize];
                span_in_forward(own, (tree, in_tree), graft.into(), place)
            }
        }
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
        let Input::Attribute(Occurrence { place, slot }) = input else { return at(node, input) };
        let equation = |(node, place)| at(node, Input::Attribute(Occurrence { place, slot }));
        let owner = self.child(node, place)?;
        equation((owner, 0)).or_else(|| equation(self.parent(owner)?))
    }
}

#[inline(never)]
fn span_in_forward(
    own: &Production,
    (tree, node): (&Tree, parse::NodeId),
    graft: usize,
    place: usize,
) -> Value {
    let written = |place: usize| -> Span {
        let Some(position) = place.checked_sub(1) else { return tree.span(node) };
        let slot = Tree::slot(position as u32);
        match own.symbol(place) {
            parse::lr::Symbol::Token(_) => tree.token_span(node, slot),
            parse::lr::Symbol::Nonterminal(_) => tree.span(tree.child(node, slot)),
        }
    };
    let place = match own.graft(graft).map(|it| &it.kind) {
        Some(GraftKind::Node { places, .. }) => places[place],
        _ => place,
    };
    let ([first, last], text) = own.graft(place).map_or(([place; 2], 0), |it| (it.covers, it.text));
    span_value(written(first).to(written(last))) | text_mark(text)
}
