//! The equation that gave a value, and the values that went into it.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::inspection::{Inspection, Kind, Need, NodeId, StepId};
use super::{Answer, Filter, Format, json, last_line, one_line};
use crate::draw::figure::{Card, Figure, Ink, Look, Row, Tree, visible};
use crate::text::{Span, words};

/// Where a value comes from. Start from [`Question::at`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1.
    pub column: u32,
    /// As in `code` or `Expr.code`. Without one, the question is about all that the node has.
    pub attribute: Option<String>,
    /// How many written equations back the answer goes.
    pub depth: u32,
}

impl Question {
    /// About all that the node at that place has, one equation back.
    pub fn at(line: u32, column: u32) -> Question {
        Question { line, column, attribute: None, depth: 1 }
    }
}

/// One value in the answer. Those that went into it follow it, one level deeper.
#[derive(Serialize)]
struct Reason<'a> {
    /// As the equation that uses it calls it.
    name: String,
    value: String,
    /// `None` for what the parser gives.
    kind: Option<Kind>,
    order: Option<u32>,
    node: NodeId,
    span: [u32; 2],
    /// `None` where the answer does not go on.
    equation: Option<Equation<'a>>,
    /// How many implied copies lie between this and the value that is said to use it.
    copies: u32,
    needs: Vec<usize>,
}

#[derive(Serialize)]
struct Equation<'a> {
    text: &'a str,
    production: String,
    place: String,
    implied: bool,
}

struct Pending {
    need: Need,
    name: String,
    level: u32,
    /// How many more equations may be opened.
    depth: u32,
    copies: u32,
}

impl<'a> Inspection<'a> {
    pub(super) fn offset(&self, line: u32, column: u32) -> Answer<u32> {
        if line > last_line(self.source) {
            return Err(format!(
                "there is no line {line}: the file ends at line {}",
                last_line(self.source)
            ));
        }
        let span = self.source.line_span(line);
        let text = self.source.slice(span);
        let found =
            text.char_indices().map(|(at, _)| at).chain([text.len()]).nth(column as usize - 1);
        let too_short =
            || format!("line {line} has only {}", words::counted(text.chars().count(), "column"));
        found.map(|at| span.start + at as u32).ok_or_else(too_short)
    }

    /// The nodes around an offset from the inside out, and then the empty ones that stand there.
    pub(super) fn nodes_at(&self, offset: u32) -> Vec<NodeId> {
        let with = |test: &dyn Fn(Span) -> bool| {
            (0..self.nodes.len() as NodeId)
                .rev()
                .filter(|&node| self.is_written(node) && test(self.node(node).span))
                .collect::<Vec<_>>()
        };
        [
            with(&|span| span.start <= offset && offset < span.end),
            with(&|span| span == Span::at(offset)),
        ]
        .concat()
    }

    pub(super) fn attributes_of(&self, node: NodeId) -> impl Iterator<Item = StepId> {
        self.owned(node).iter().copied().filter(|&step| self.step(step).kind.is_attribute())
    }

    /// The attributes that a question is about.
    fn asked(&self, question: &Question) -> Answer<Vec<StepId>> {
        let Question { line, column, .. } = question;
        let nodes = self.nodes_at(self.offset(*line, *column)?);
        let all = || nodes.iter().flat_map(|&node| self.attributes_of(node));
        let innermost =
            all().next().ok_or_else(|| format!("nothing at {line}:{column} has attributes"))?;
        let Some(wanted) = &question.attribute else {
            return Ok(self.attributes_of(self.step(innermost).owner).collect());
        };
        let found =
            all().find(|&step| self.step(step).name == wanted || self.full_name(step) == *wanted);
        found.map(|step| vec![step]).ok_or_else(|| {
            let mut known = FxHashSet::default();
            let names = all()
                .filter(|&step| known.insert(self.step(step).name))
                .map(|step| self.full_name(step));
            let names = words::separated(names, ", ");
            format!(
                "nothing at {line}:{column} has a value for {}; these do: {names}",
                words::quoted(wanted)
            )
        })
    }

    pub(super) fn full_name(&self, step: StepId) -> String {
        format!("{}.{}", self.symbol(self.step(step).owner), self.step(step).name)
    }

    pub fn why(&self, question: &Question, filter: &Filter, format: Format) -> Answer {
        let limit = (!filter.is_full).then_some(if matches!(format, Format::Text | Format::Json) {
            100
        } else {
            64
        });
        let trees =
            self.asked(question)?.into_iter().map(|step| self.reasons(step, question.depth, limit));
        let trees: Vec<Tree<Reason>> = trees.collect::<Answer<_>>()?;
        let figure = || Figure {
            title: self.title("The origin of a value"),
            trees: trees.iter().map(|tree| tree.map(|reason| self.reason_card(reason))).collect(),
        };
        let reasons = trees
            .iter()
            .map(|tree| tree.nodes.iter().map(|(_, reason)| reason).collect::<Vec<_>>());
        format.write(|| json::document(&[], "answers", reasons), figure)
    }

    /// A `let` and an implied copy cost no depth, since they are no answer by themselves.
    fn reasons(&self, root: StepId, depth: u32, limit: Option<usize>) -> Answer<Tree<Reason<'a>>> {
        let (mut tree, mut opened) =
            (Tree { caption: String::new(), nodes: Vec::new() }, FxHashSet::default());
        let mut waiting = vec![Pending {
            need: Need::Step(root),
            name: self.full_name(root),
            level: 0,
            depth,
            copies: 0,
        }];
        while let Some(Pending { need, name, level, depth, copies }) = waiting.pop() {
            let (node, step, value) = match need {
                Need::Step(step) => (self.step(step).owner, Some(step), String::new()),
                Need::Given(node, given) => (node, None, self.given(node, given)),
            };
            let open = step.filter(|&step| {
                (depth > 0 || self.step(step).kind == Kind::Let) && opened.insert(step)
            });
            if let Some(step) = open {
                waiting.extend(self.inputs(step, level + 1, depth).into_iter().rev());
            }
            let (span, equation) = (self.node(node).span, open.map(|step| self.equation(step)));
            let (kind, order) = (step.map(|step| self.step(step).kind), step.map(|step| step + 1));
            let (name, span) = (visible(&name), [span.start, span.end]);
            tree.nodes.push((
                level,
                Reason {
                    name,
                    value,
                    kind,
                    order,
                    node,
                    span,
                    equation,
                    copies,
                    needs: Vec::new(),
                },
            ));
            if tree.nodes.len() > super::MOST_ITEMS / 10 {
                return Err("the answer would be too long; ask with a smaller --depth".into());
            }
        }
        let steps = tree.nodes.iter().filter_map(|(_, reason)| Some(reason.order? - 1));
        let mut values = self.values(steps, limit)?.into_iter();
        for (needs, (_, reason)) in tree.children().into_iter().zip(&mut tree.nodes) {
            reason.needs = needs;
            if reason.order.is_some() {
                reason.value = values.next().unwrap_or_default();
            }
        }
        Ok(tree)
    }

    /// A copy leads straight to the equation that made the value, past any further copies.
    fn inputs(&self, step: StepId, level: u32, depth: u32) -> Vec<Pending> {
        let statement = self.step(step).statement;
        let only_copied = |&step: &StepId| {
            self.copied(step).filter(|_| self.step(step).statement.inputs.len() == 1)
        };
        if let Some((copies, origin)) =
            (0..).zip(std::iter::successors(only_copied(&step), only_copied)).last()
        {
            return vec![Pending {
                need: Need::Step(origin),
                name: self.full_name(origin),
                level,
                depth,
                copies,
            }];
        }
        let depth = if self.step(step).kind == Kind::Let { depth } else { depth - 1 };
        let pending = |(input, need): (usize, Need)| {
            let name = match (statement.inputs.get(input), need) {
                (Some(&(input, _)), _) => self.outline.show(self.production(step), input),
                (None, Need::Step(followed)) => self.full_name(followed),
                (None, Need::Given(..)) => String::new(),
            };
            Pending { need, name, level, depth, copies: 0 }
        };
        self.needs_by_input(step).into_iter().map(pending).collect()
    }

    fn equation(&self, step: StepId) -> Equation<'a> {
        let statement = self.step(step).statement;
        let production = self.node(self.step(step).node).production.unwrap_or_default();
        let production = self.outline.bnf.show(production as usize);
        Equation {
            text: &statement.text,
            production,
            place: self.origin(statement),
            implied: statement.is_implied,
        }
    }

    fn reason_card(&self, reason: &Reason) -> Card {
        let span = Span { start: reason.span[0], end: reason.span[1] };
        let ink = reason.kind.map_or(Ink::Plain, Kind::ink);
        let mut card = Card::new(
            if reason.kind.is_none() { Look::Leaf } else { Look::Inner },
            format!("{}{} = {}", ink.mark(), reason.name, reason.value),
        );
        let mut say =
            |key: &str, value: String| card.rows.push(Row::new(Ink::Plain, key.into(), value));
        if let Some(order) = reason.order.filter(|_| reason.kind != Some(Kind::Let)) {
            let text = if span.start == span.end {
                "ε".into()
            } else {
                one_line(self.text(reason.node), 40)
            };
            let copies = match reason.copies {
                0 => String::new(),
                1 => ", through one more copy".into(),
                copies => format!(", through {copies} more copies"),
            };
            say(
                "of  ",
                format!("{text}  ({}, step {order}{copies})", self.positions.show(span.start)),
            );
        }
        if let Some(Equation { text, production, place, implied }) = &reason.equation {
            for (index, line) in text.lines().enumerate() {
                say(
                    if index == 0 { "by  " } else { "    " },
                    visible(line) + if *implied { "  (implied)" } else { "" },
                );
            }
            if reason.kind != Some(Kind::Let) {
                say("in  ", format!("{}  ({place})", visible(production)));
            }
        }
        card
    }
}
