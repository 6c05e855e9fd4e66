//! The part of the annotated tree that a filter leaves.

use rustc_hash::FxHashSet;

use super::inspection::{Inspection, Kind, Need, NodeId, Step, StepId};
use super::roots::roots;
use super::{Answer, Filter, Format, MOST_ITEMS, check_names, one_line, overlaps, too_large};
use crate::draw::figure::{Card, Look, Tree, visible};
use crate::text::Span;

const NONE: u32 = u32::MAX;

/// What a dump shows beside the nodes.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Nothing,
    Attributes,
    /// The `let`s and the effects too.
    Statements,
}

pub struct Selection<'i, 'a> {
    pub of: &'i Inspection<'a>,
    pub trees: Vec<Tree<Shown>>,
    /// By node: the shown node that it is, or that it is folded into.
    homes: Vec<NodeId>,
    /// By step: itself if it is shown, or else the shown step that it copies.
    stand_ins: Vec<StepId>,
    /// By step: where its value is in `values`.
    value_indices: Vec<u32>,
    values: Vec<String>,
    longest_value: Option<usize>,
    longest_text: usize,
}

pub struct Shown {
    pub node: NodeId,
    /// The lowest node of the chain that is folded into it, or itself.
    pub last: NodeId,
    /// It lies outside the chosen lines, so what is in it is left out.
    pub is_stub: bool,
    /// In the order of their kinds.
    pub steps: Vec<StepId>,
}

impl<'i, 'a> Selection<'i, 'a> {
    pub fn new(
        of: &'i Inspection<'a>,
        filter: &Filter,
        detail: Detail,
        format: Format,
    ) -> Answer<Self> {
        let (bnf, attributes) = (&of.outline.bnf, of.outline.declared_attributes());
        check_names("symbol", &filter.symbols, bnf.named().chain(&bnf.tokens).map(String::as_str))?;
        check_names("attribute", &filter.attributes, attributes.map(|attribute| &*attribute.name))?;
        let lines = filter.bytes(of.source)?;
        let (longest_value, longest_text) = match format {
            _ if filter.is_full => (None, usize::MAX),
            _ => (Some(80), if format.is_picture() { 24 } else { 80 }),
        };
        let mut selection = Selection {
            of,
            trees: Vec::new(),
            homes: vec![NONE; of.nodes.len()],
            stand_ins: vec![NONE; of.steps.len()],
            value_indices: vec![NONE; of.steps.len()],
            values: Vec::new(),
            longest_value,
            longest_text,
        };
        // A vertex with its arrows takes about twice the memory of a row.
        let is_graph = detail == Detail::Statements && format.is_picture();
        let (roots, mut room) =
            (roots(of, filter, lines)?, MOST_ITEMS / if is_graph { 2 } else { 1 });
        for &root in &roots {
            let caption = if filter.symbols.is_empty() {
                String::new()
            } else {
                of.caption(of.node(root).span, 48)
            };
            let nodes = selection.subtree(root, filter, detail, lines, &mut room)?;
            selection.trees.push(Tree { caption, nodes });
        }

        let mut shown: Vec<StepId> = Vec::new();
        for step in 0..of.steps.len() as StepId {
            if selection.stand_ins[step as usize] == step {
                selection.value_indices[step as usize] = shown.len() as u32;
                shown.push(step);
            } else if selection.stand_ins[step as usize] == NONE
                && !shown.is_empty()
                && let Some(from) = of.copied(step)
            {
                selection.stand_ins[step as usize] = selection.stand_ins[from as usize];
            }
        }
        selection.values = of.values(shown.into_iter(), longest_value)?;
        Ok(selection)
    }

    fn subtree(
        &mut self,
        root: NodeId,
        filter: &Filter,
        detail: Detail,
        lines: Span,
        room: &mut usize,
    ) -> Answer<Vec<(u32, Shown)>> {
        let of = self.of;
        let is_outside = |node: NodeId| {
            let span = of.node(node).span;
            !of.is_token(node) && span.start < span.end && !overlaps(span, lines)
        };
        let (mut nodes, mut waiting) = (Vec::new(), vec![(0, root)]);
        while let Some((depth, node)) = waiting.pop() {
            let mut shown =
                Shown { node, last: node, is_stub: is_outside(node), steps: Vec::new() };
            if !shown.is_stub {
                while filter.folds_chains
                    && of.children(shown.last).count() == 1
                    && !of.is_token(shown.last + 1)
                {
                    shown.last += 1;
                }
                self.homes[node as usize..=shown.last as usize].fill(node);
                self.choose_steps(&mut shown, root, filter, detail);
                let first = waiting.len();
                waiting.extend(of.children(shown.last).map(|child| (depth + 1, child)));
                waiting[first..].reverse();
            }
            *room = room.checked_sub(1 + shown.steps.len()).ok_or_else(|| too_large("the dump"))?;
            nodes.push((depth, shown));
        }
        Ok(nodes)
    }

    /// Chooses a node's steps. A value that goes up or down a folded chain is shown once.
    fn choose_steps(&mut self, shown: &mut Shown, root: NodeId, filter: &Filter, detail: Detail) {
        let of = self.of;
        let is_wanted = |&id: &StepId| {
            let Step { kind, name, statement, .. } = of.step(id);
            let is_named = match kind.is_attribute() {
                true => {
                    filter.attributes.is_empty()
                        || filter.attributes.iter().any(|wanted| wanted == name)
                }
                false => detail == Detail::Statements && filter.attributes.is_empty(),
            };
            // What comes in from outside the selection has no other place to be seen.
            let is_inside =
                |from: StepId| (root..of.node(root).after).contains(&of.step(from).owner);
            let is_copy = || {
                statement.is_implied
                    && (statement.inputs.is_empty() || of.copied(id).is_some_and(is_inside))
            };
            detail != Detail::Nothing && is_named && !(filter.hides_copies && is_copy())
        };
        let chain = (shown.node..=shown.last).flat_map(|node| of.owned(node));
        let mut wanted: Vec<StepId> = chain.copied().filter(is_wanted).collect();
        wanted.sort_unstable();
        for id in wanted {
            let step = of.step(id);
            let is_same = |&&other: &&StepId| {
                step.kind.is_attribute()
                    && of.step(other).name == step.name
                    && of.have_one_value(other, id)
            };
            let first = shown.steps.iter().find(is_same).copied();
            self.stand_ins[id as usize] = first.unwrap_or(id);
            shown.steps.extend(first.is_none().then_some(id));
        }
        // In a graph, arrows cross least if the values stand in the order of their evaluation.
        shown.steps.sort_by_key(|&id| {
            let Step { kind, name, .. } = *of.step(id);
            (
                kind != Kind::Inherited,
                kind == Kind::Synthesized,
                if detail == Detail::Statements { "" } else { name },
            )
        });
    }

    pub fn shown(&self) -> impl Iterator<Item = &Shown> {
        self.trees.iter().flat_map(|tree| &tree.nodes).map(|(_, shown)| shown)
    }

    /// Of a step that is shown.
    pub fn value(&self, step: StepId) -> &str {
        &self.values[self.value_indices[step as usize] as usize]
    }

    /// A whole value is not taken apart.
    pub fn record(&self, step: StepId) -> Option<(String, Vec<(String, String)>)> {
        self.of.record(step, self.longest_value?)
    }

    /// Whether it only copies a value that is shown.
    pub fn repeats(&self, step: StepId) -> bool {
        self.of.copied(step).is_some_and(|from| self.stand_ins[from as usize] != NONE)
    }

    /// The shown nodes that its value refers to.
    pub fn referents(&self, step: StepId) -> Vec<NodeId> {
        let homes = self.of.referents(step).into_iter().map(|node| self.homes[node as usize]);
        homes.filter(|&home| home != NONE && home != self.home(step)).collect()
    }

    /// The shown node that has this step.
    pub fn home(&self, step: StepId) -> NodeId {
        self.homes[self.of.step(step).owner as usize]
    }

    /// The name of a step that is shown. Where a folded chain has two attributes of one name, each
    /// has its symbol in front.
    pub fn name(&self, id: StepId) -> String {
        let (of, home) = (self.of, self.home(id));
        let step = of.step(id);
        let mut others = (home..)
            .take_while(|&node| self.homes.get(node as usize) == Some(&home))
            .flat_map(|node| of.owned(node));
        let is_namesake = |&other: &StepId| {
            other != id
                && self.stand_ins[other as usize] == other
                && of.step(other).kind.is_attribute()
                && of.step(other).name == step.name
        };
        match step.kind {
            Kind::Let => format!("let {}", one_line(step.name, 40)),
            Kind::Effect => one_line(&step.statement.text, 28),
            _ if others.any(is_namesake) => format!("{}.{}", of.symbol(step.owner), step.name),
            _ => step.name.into(),
        }
    }

    /// The shown steps and tokens that a step uses, itself or through a `let` or a copy that is not shown.
    pub fn needs(&self, step: StepId) -> Vec<Need> {
        let (mut seen, mut found) = (self.of.needs(step), Vec::new());
        let (mut next, mut is_found) = (0, FxHashSet::default());
        let mut is_seen = FxHashSet::from_iter(seen.clone());
        while let Some(&need) = seen.get(next) {
            next += 1;
            let shown = match need {
                Need::Given(node, _) => {
                    (self.of.is_token(node) && self.homes[node as usize] != NONE).then_some(need)
                }
                Need::Step(used) if self.stand_ins[used as usize] != NONE => {
                    Some(Need::Step(self.stand_ins[used as usize]))
                }
                Need::Step(used) if self.of.step(used).kind == Kind::Let => {
                    seen.extend(
                        self.of.needs(used).into_iter().filter(|&need| is_seen.insert(need)),
                    );
                    None
                }
                Need::Step(_) => None,
            };
            found.extend(shown.filter(|&need| is_found.insert(need)));
        }
        found
    }

    /// A node's card without its rows.
    pub fn card(&self, shown: &Shown) -> Card {
        let (of, Shown { node, last, .. }) = (self.of, shown);
        let mut card = Card { id: Some(*node), ..of.card(*node, self.longest_text) };
        if last > node {
            card.heading.extend([
                if last - node == 1 { " → " } else { " → … → " },
                &visible(of.symbol(*last)),
            ]);
        }
        if shown.is_stub {
            (card.look, card.remark) = (Look::Faint, "…".into());
        } else if !of.is_token(*last) && of.children(*last).next().is_none() {
            card.remark = "→ ε".into();
        }
        card
    }
}
