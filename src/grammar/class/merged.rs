//! The test for strong non-circularity. It gives each nonterminal one summary, the union of those
//! of all its trees. That takes polynomial time, but may show a cycle that no single tree has.

use rustc_hash::FxHashMap;

use super::cycles;
use super::graph::{Completed, Graph, Summary};
use crate::grammar::translator::outline::{Input, Occurrence, Outline};
use crate::text::Report;

pub struct Merged {
    /// The productions that have a cycle, each with one of its cycles.
    pub cycles: Vec<(usize, Vec<Occurrence>)>,
    /// By nonterminal.
    pub summaries: Vec<Summary>,
    /// For a nonterminal and a pair of its summary, the production that first gave that pair.
    origins: FxHashMap<(usize, (usize, usize)), usize>,
}

pub fn test(outline: &Outline, graphs: &[&Graph]) -> Merged {
    let mut summaries = vec![Summary::new(); outline.attributes.len()];
    let mut origins = FxHashMap::default();
    let mut users = vec![Vec::new(); summaries.len()];
    for (index, graph) in graphs.iter().enumerate() {
        graph.children.iter().for_each(|&(_, child)| users[child].push(index));
    }
    let mut waiting: Vec<usize> = (0..graphs.len()).collect();
    let mut is_waiting = vec![true; graphs.len()];
    while let Some(index) = waiting.pop() {
        is_waiting[index] = false;
        let graph = graphs[index];
        let head = outline.bnf.productions[graph.production].head;
        let mut pairs = completed(graph, &summaries).summary();
        pairs.retain(|&pair| !origins.contains_key(&(head, pair)));
        if !pairs.is_empty() {
            origins.extend(pairs.iter().map(|&pair| ((head, pair), graph.production)));
            summaries[head].extend(pairs);
            let users = users[head].iter().copied();
            waiting.extend(users.filter(|&user| !std::mem::replace(&mut is_waiting[user], true)));
        }
    }
    let cycles = graphs.iter().filter_map(|graph| {
        let cycle = completed(graph, &summaries).cycle()?;
        Some((graph.production, cycle))
    });
    Merged { cycles: cycles.collect(), summaries, origins }
}

/// `summaries` is by nonterminal.
pub fn completed<'a>(graph: &'a Graph, summaries: &[Summary]) -> Completed<'a> {
    graph.with(&Vec::from_iter(graph.children.iter().map(|&(_, child)| &summaries[child])))
}

impl Merged {
    /// Why the grammar is not strongly non-circular, if it is not.
    pub fn explain(&self, outline: &Outline, graphs: &[Graph]) -> Option<Report> {
        let (production, cycle) = self.cycles.first()?;
        let rule = &outline.bnf.productions[*production];
        let intro = "not strongly non-circular: with each symbol's graphs merged,";
        let mut why = cycles::report(outline, &graphs[*production], cycle, intro);
        for pair in cycle.windows(2) {
            let child = rule.children().find(|&(place, _)| place == pair[0].place);
            let key = child.map(|(_, child)| (child, (pair[0].slot, pair[1].slot)));
            let is_own = outline.actions[*production].provider(Input::Attribute(pair[0])).is_some();
            if let Some(&origin) = key.and_then(|key| self.origins.get(&key)).filter(|_| !is_own) {
                let [from, to] = [0, 1].map(|end| Occurrence { place: 0, ..pair[end] });
                why.notes.extend(cycles::link(outline, origin, from, to));
            }
        }
        Some(why)
    }
}
