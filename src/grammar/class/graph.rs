//! The dependency graph of one production, and what subtrees add to it.

use std::collections::VecDeque;

use crate::grammar::translator::bnf::Symbol;
use crate::grammar::translator::forward::GraftKind;
use crate::grammar::translator::outline::{Input, Occurrence, Outline};

/// What a subtree does to the attributes of its root: pairs of slots, in order, of a synthesized
/// attribute and an inherited one that it needs.
pub type Summary = Vec<(usize, usize)>;

/// Its vertices are the attributes of the production's symbols, place by place.
pub struct Graph {
    pub production: usize,
    /// The places of its nonterminals, each with that nonterminal.
    pub children: Vec<(usize, usize)>,
    vertices: Vec<Occurrence>,
    /// By place: its first vertex.
    offsets: Vec<usize>,
    inherited_by_head: usize,
    /// By vertex: the vertices that its equation uses.
    needs: Vec<Vec<usize>>,
}

/// A graph with a summary in place of each child.
pub struct Completed<'a> {
    graph: &'a Graph,
    needs: Vec<Vec<usize>>,
}

impl Graph {
    /// The productions of its forward are part of it. With `cuts`, a circular attribute needs nothing.
    pub fn of(outline: &Outline, production: usize, cuts: bool) -> Graph {
        let (actions, rule) = (&outline.actions[production], &outline.bnf.productions[production]);
        let (mut vertices, mut offsets) = (Vec::new(), Vec::new());
        for (place, slots) in actions.equations.iter().enumerate() {
            offsets.push(vertices.len());
            vertices.extend((0..slots.len()).map(|slot| Occurrence { place, slot }));
        }
        let mut needs = vec![Vec::new(); vertices.len()];
        for (inner, places) in outline.bnf.with_forward(production) {
            let (actions, vertex) =
                (&outline.actions[inner], |at: Occurrence| offsets[places[at.place]] + at.slot);
            let is_cut = |target| cuts && outline.attribute(inner, target).start.is_some();
            for (statement, target) in actions.defined().filter(|&(_, target)| !is_cut(target)) {
                let sources = actions.sources(statement).into_iter();
                needs[vertex(target)] = sources
                    .filter_map(|(source, _)| match source {
                        Input::Attribute(source) => Some(vertex(source)),
                        _ => None,
                    })
                    .collect();
            }
        }
        let inherited_by_head =
            outline.attributes[rule.head].partition_point(|attribute| attribute.is_inherited);
        let repeated = rule.forward.grafts.iter().zip(rule.body.len() + 1..);
        let repeated = repeated.filter_map(|(graft, place)| match (&graft.kind, graft.symbol) {
            (GraftKind::Again(_), Symbol::Nonterminal(child)) => Some((place, child)),
            _ => None,
        });
        let children = rule.children().chain(repeated).collect();
        Graph { production, children, vertices, offsets, inherited_by_head, needs }
    }

    /// Takes the summaries in the order of the children. Children past their end add nothing.
    pub fn with(&self, summaries: &[&Summary]) -> Completed<'_> {
        let mut needs = self.needs.clone();
        for (&(place, _), summary) in self.children.iter().zip(summaries) {
            for &(synthesized, inherited) in *summary {
                needs[self.offsets[place] + synthesized].push(self.offsets[place] + inherited);
            }
        }
        Completed { graph: self, needs }
    }
}

impl Completed<'_> {
    /// About how many steps it takes to look for a cycle and to find the summary.
    pub fn cost(&self) -> usize {
        let edges: usize = self.needs.iter().map(Vec::len).sum();
        (self.needs.len() + edges + 1) * (self.head_slots().len() + 2)
    }

    /// The synthesized ones.
    fn head_slots(&self) -> std::ops::Range<usize> {
        self.graph.inherited_by_head..self.graph.offsets.get(1).map_or(self.needs.len(), |&end| end)
    }

    pub fn summary(&self) -> Summary {
        let needed_by = |synthesized: usize| {
            let came_from = self.search(synthesized);
            let inherited = 0..self.graph.inherited_by_head;
            inherited.filter(move |&slot| came_from[slot].is_some()).map(move |i| (synthesized, i))
        };
        self.head_slots().flat_map(needed_by).collect()
    }

    /// Attributes of which each needs the next. The last is the first again.
    pub fn cycle(&self) -> Option<Vec<Occurrence>> {
        // What is left, once all that nothing needs has been taken away, is on a cycle or behind one.
        let mut users = vec![0; self.needs.len()];
        self.needs.iter().flatten().for_each(|&needed| users[needed] += 1);
        let mut free: Vec<usize> = (0..users.len()).filter(|&vertex| users[vertex] == 0).collect();
        while let Some(vertex) = free.pop() {
            for &needed in &self.needs[vertex] {
                users[needed] -= 1;
                free.extend((users[needed] == 0).then_some(needed));
            }
        }
        let mut left = (0..users.len()).filter(|&vertex| users[vertex] > 0);
        left.find_map(|vertex| self.path(vertex, vertex))
    }

    /// Adds what the tree above does: each inherited attribute of these pairs needs the synthesized one.
    pub fn below(mut self, context: &Summary) -> Self {
        context
            .iter()
            .for_each(|&(synthesized, inherited)| self.needs[inherited].push(synthesized));
        self
    }

    /// Tells of any attribute whether it is this one, or one that this needs.
    pub fn reach(&self, from: Occurrence) -> impl Fn(Occurrence) -> bool {
        let vertex = |at: Occurrence| self.graph.offsets[at.place] + at.slot;
        let came_from = self.search(vertex(from));
        move |to| to == from || came_from[vertex(to)].is_some()
    }

    /// How a synthesized attribute of the head comes to need an inherited one.
    pub fn path_between_slots(&self, synthesized: usize, inherited: usize) -> Vec<Occurrence> {
        self.path(synthesized, inherited).unwrap_or_default()
    }

    /// A shortest one of at least one edge, with both of its ends.
    fn path(&self, from: usize, to: usize) -> Option<Vec<Occurrence>> {
        let came_from = self.search(from);
        let mut path = vec![to, came_from[to]?];
        while let Some(&last) = path.last().filter(|&&last| last != from) {
            path.push(came_from[last]?);
        }
        Some(path.into_iter().rev().map(|vertex| self.graph.vertices[vertex]).collect())
    }

    /// For each vertex that `start` needs, directly or not, the one before it on the way.
    fn search(&self, start: usize) -> Vec<Option<usize>> {
        let mut came_from = vec![None; self.needs.len()];
        let mut waiting = VecDeque::from([start]);
        while let Some(vertex) = waiting.pop_front() {
            for &needed in &self.needs[vertex] {
                if came_from[needed].is_none() {
                    came_from[needed] = Some(vertex);
                    waiting.push_back(needed);
                }
            }
        }
        came_from
    }
}
