//! Knuth's exact test for circularity.
//!
//! All that a subtree can do to a cycle above it is in its summary, and a nonterminal has finitely
//! many. So the test tries each production on each choice of its children's summaries, until no new
//! one comes. It goes by height, so the first tree found with a cycle is a small one. A summary that
//! is part of another is dropped, since each cycle through it also goes through the other.
//!
//! The problem takes exponential time in general, hence the budget.

use super::cycles;
use super::graph::{Graph, Summary};
use super::merged::Merged;
use crate::grammar::examples::{Examples, MAX_TOKENS};
use crate::grammar::translator::bnf::Symbol;
use crate::grammar::translator::outline::{Occurrence, Outline};
use crate::text::Report;

/// In steps through graphs.
const BUDGET: usize = 40_000_000;
/// How many subtrees the message about a cycle follows it into.
const MAX_DESCENTS: usize = 8;

/// A tree, as its production and the shapes below it.
#[derive(Clone)]
struct Shape<'a> {
    graph: &'a Graph,
    children: Vec<usize>,
    summary: Summary,
    tokens: usize,
}

struct Search<'a> {
    outline: &'a Outline,
    shapes: Vec<Shape<'a>>,
    /// By nonterminal: the shapes whose summaries are part of no other.
    largest: Vec<Vec<usize>>,
    /// At most one for each production.
    circular: Vec<(Shape<'a>, Vec<Occurrence>)>,
    budget: usize,
}

/// Gives an error for each production where a tree has a cycle. `apparent` explains a merged cycle.
pub fn test(
    outline: &Outline,
    graphs: &[&Graph],
    merged: &Merged,
    examples: &Examples,
    apparent: &Report,
) -> Vec<Report> {
    let mut search = Search {
        outline,
        shapes: Vec::new(),
        largest: vec![Vec::new(); outline.attributes.len()],
        circular: Vec::new(),
        budget: BUDGET,
    };
    if search.run(graphs, merged.cycles.len()).is_none() && search.circular.is_empty() {
        let message = format!(
            "cannot tell whether the grammar is circular: the exact test ran out of its {} million \
             steps. It is {}",
            BUDGET / 1_000_000,
            apparent.message
        );
        let help = "break that cycle, for example by splitting the symbol in two, so that the \
                    exact test is not needed";
        return vec![Report { message, ..apparent.clone() }.help(help)];
    }
    search.circular.iter().map(|(shape, cycle)| search.report(shape, cycle, examples)).collect()
}

impl<'a> Search<'a> {
    /// Gives `None` if the budget runs out. Only `suspects` productions can have a cycle.
    fn run(&mut self, graphs: &[&'a Graph], suspects: usize) -> Option<()> {
        let mut first_new = None;
        while first_new != Some(self.shapes.len()) && self.circular.len() < suspects {
            let mut found = Vec::new();
            for graph in graphs {
                self.try_production(graph, first_new, &mut found)?;
            }
            first_new = Some(self.shapes.len());
            found.sort_by_key(|shape| shape.tokens);
            found.into_iter().try_for_each(|shape| self.keep(shape))?;
        }
        Some(())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(steps)?;
        Some(())
    }

    /// Tries the choices of children that have a shape from the last round.
    fn try_production(
        &mut self,
        graph: &'a Graph,
        first_new: Option<usize>,
        found: &mut Vec<Shape<'a>>,
    ) -> Option<()> {
        let choices: Vec<Vec<usize>> =
            graph.children.iter().map(|&(_, child)| self.largest[child].clone()).collect();
        let mut digits = choices.iter().all(|own| !own.is_empty()).then(|| vec![0; choices.len()]);
        while let Some(chosen) = &mut digits {
            self.spend(1 + chosen.len())?;
            let children: Vec<usize> =
                chosen.iter().zip(&choices).map(|(&i, own)| own[i]).collect();
            if first_new.is_none_or(|first| children.iter().any(|&shape| shape >= first)) {
                self.try_children(graph, children, found)?;
            }
            match (0..chosen.len()).find(|&at| chosen[at] + 1 < choices[at].len()) {
                Some(at) => {
                    chosen[..at].fill(0);
                    chosen[at] += 1;
                }
                None => digits = None,
            }
        }
        Some(())
    }

    fn try_children(
        &mut self,
        graph: &'a Graph,
        children: Vec<usize>,
        found: &mut Vec<Shape<'a>>,
    ) -> Option<()> {
        let completed = graph.with(&self.summaries(&children));
        self.spend(completed.cost())?;
        let rule = &self.outline.bnf.productions[graph.production];
        let own = rule.body.len() - rule.children().count();
        let below =
            children.iter().zip(rule.children()).map(|(&child, _)| self.shapes[child].tokens);
        let tokens = below.fold(own, usize::saturating_add);
        let shape = Shape { graph, children, summary: completed.summary(), tokens };
        let Some(cycle) = completed.cycle() else {
            found.push(shape);
            return Some(());
        };
        match self.circular.iter_mut().find(|(known, _)| known.graph.production == graph.production)
        {
            Some(known) if known.0.tokens > tokens => *known = (shape, cycle),
            Some(_) => {}
            None => self.circular.push((shape, cycle)),
        }
        Some(())
    }

    fn summaries(&self, shapes: &[usize]) -> Vec<&Summary> {
        shapes.iter().map(|&shape| &self.shapes[shape].summary).collect()
    }

    fn keep(&mut self, shape: Shape<'a>) -> Option<()> {
        let head = self.outline.bnf.productions[shape.graph.production].head;
        self.spend(self.largest[head].len() * (1 + shape.summary.len()))?;
        let is_part = |part: &Summary, whole: &Summary| {
            part.len() <= whole.len() && part.iter().all(|pair| whole.binary_search(pair).is_ok())
        };
        let (largest, shapes) = (&mut self.largest[head], &mut self.shapes);
        if !largest.iter().any(|&known| is_part(&shape.summary, &shapes[known].summary)) {
            largest.retain(|&known| !is_part(&shapes[known].summary, &shape.summary));
            largest.push(shapes.len());
            shapes.push(shape);
        }
        Some(())
    }

    fn report(&self, shape: &Shape, cycle: &[Occurrence], examples: &Examples) -> Report {
        let mut error = cycles::circular(self.outline, shape.graph, cycle);
        let mut paths = vec![(shape, cycle.to_vec())];
        let mut next = 0;
        while let Some((above, path)) = paths.get(next).cloned().filter(|_| next <= MAX_DESCENTS) {
            for pair in path.windows(2) {
                match cycles::link(self.outline, above.graph.production, pair[0], pair[1]) {
                    Some(note) if error.notes.contains(&note) || next == 0 => {}
                    Some(note) => error.notes.push(note),
                    None => paths.extend(self.descend(above, pair[0], pair[1])),
                }
            }
            next += 1;
        }
        let head = self.outline.bnf.productions[shape.graph.production].head;
        let input = self.tokens(shape).and_then(|tokens| examples.input_around(head, tokens));
        if let Some(input) = input {
            error.message += &format!(", in the tree of {input}");
        }
        error
    }

    /// The way through a child from one of its attributes to another.
    fn descend(
        &self,
        above: &Shape,
        from: Occurrence,
        to: Occurrence,
    ) -> Option<(&Shape<'a>, Vec<Occurrence>)> {
        let position = above.graph.children.iter().position(|&(place, _)| place == from.place)?;
        let below = &self.shapes[above.children[position]];
        let completed = below.graph.with(&self.summaries(&below.children));
        Some((below, completed.path_between_slots(from.slot, to.slot)))
    }

    /// Unless they are too many to show.
    fn tokens(&self, root: &Shape) -> Option<Vec<usize>> {
        let (mut tokens, mut waiting) = (Vec::new(), vec![Ok(root)]);
        if root.tokens > MAX_TOKENS {
            return None;
        }
        while let Some(next) = waiting.pop() {
            match next {
                Err(token) => tokens.push(token),
                Ok(shape) if shape.tokens == 0 => {}
                Ok(shape) => {
                    let rule = &self.outline.bnf.productions[shape.graph.production];
                    let mut children = shape.children[..rule.children().count()].iter().rev();
                    waiting.extend(rule.body.iter().rev().filter_map(|symbol| match *symbol {
                        Symbol::Token(token) => Some(Err(token)),
                        Symbol::Nonterminal(_) => children.next().map(|&at| Ok(&self.shapes[at])),
                    }));
                }
            }
        }
        Some(tokens)
    }
}
