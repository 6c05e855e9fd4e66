//! Words the errors of cycles, at the places of their attributes in the source.

use super::Failure;
use super::hidden::Hidden;
use super::interpreter::value_span;
use super::nodes::{Instance, Nodes};
use crate::grammar::class::EFFECT_HELP;
use crate::grammar::translator::outline::{Outline, Target};
use crate::parse::Tree;
use crate::text::{Source, Span, words};

/// A cycle can take this many, and one more for each of its statements.
pub const MAX_ROUNDS: usize = 10_000;
const MOST_SHOWN: usize = 12;

pub struct Cycles<'a> {
    pub outline: &'a Outline,
    pub nodes: &'a Nodes,
    pub tree: &'a Tree,
    pub source: &'a Source,
}

impl Cycles<'_> {
    pub fn at(&self, instance: Instance, why: String) -> Failure {
        Failure::new(why, self.place(instance), self.nodes.statement(self.outline, instance).span)
    }

    /// Each of these needs the next, and the last needs the first.
    pub fn unbroken(&self, cycle: &[Instance]) -> Failure {
        let hidden = Hidden { outline: self.outline, nodes: self.nodes };
        let is_shown = |it: &Instance| {
            matches!(self.nodes.statement(self.outline, *it).target, Target::Attribute(_))
                && !hidden.is_for_list(*it)
        };
        let mut shown = Vec::from_iter(cycle.iter().copied().filter(is_shown));
        shown.extend(shown.is_empty().then_some(cycle[0]));
        let mut notes: Vec<(Span, String)> = Vec::new();
        for (&own, &next) in shown.iter().zip(shown.iter().cycle().skip(1)).take(MOST_SHOWN) {
            let link = {
                let at = self.source.locate(self.place(next));
                format!(
                    "{} needs {} at {}:{}",
                    self.name(own),
                    self.name(next),
                    at.line(),
                    at.column()
                )
            };
            notes.push((self.place(own), link));
        }
        let length = words::counted(shown.len(), "attribute");
        let why = format!("{} needs itself, by a cycle of {length}", self.name(shown[0]));
        let help = "if that is meant, declare one of them with `%circular(start)`";
        Failure { notes, help: Some(help.into()), ..self.at(shown[0], why) }
    }

    pub fn with_effect(&self, instance: Instance) -> Failure {
        let why = format!("{} has an effect, so it cannot be on a cycle", self.name(instance));
        Failure { help: Some(EFFECT_HELP.into()), ..self.at(instance, why) }
    }

    pub fn endless(&self, instance: Instance, rounds: u32) -> Failure {
        let (name, rounds) = (self.name(instance), words::grouped(rounds.into()));
        let why =
            format!("{name} reaches no fixed point: its cycle still changes after {rounds} rounds");
        let help = "a circular value must move in one direction only, and be able to do so only finitely often";
        Failure { help: Some(help.into()), ..self.at(instance, why) }
    }

    /// Goes at the end of another failure's words.
    pub fn in_round(&self, instance: Instance, round: u32) -> String {
        let (name, round) = (self.name(instance), words::grouped(round.into()));
        format!(", in round {round} of the search for a fixed point of {name}")
    }

    /// Of the node that gets the value.
    fn place(&self, instance: Instance) -> Span {
        let place = match self.nodes.statement(self.outline, instance).target {
            Target::Attribute(target) => target.place,
            _ => 0,
        };
        value_span(self.nodes.span(self.outline, self.tree, instance.node, place))
    }

    fn name(&self, instance: Instance) -> String {
        let (outline, production) = (self.outline, self.nodes.production(instance.node));
        let statement = self.nodes.statement(outline, instance);
        words::quoted(&match statement.target {
            Target::Attribute(target) => {
                let symbol = outline.bnf.productions[production].symbol(target.place);
                format!(
                    "{}.{}",
                    outline.bnf.name(symbol),
                    outline.attribute(production, target).name
                )
            }
            _ => statement.text.clone(),
        })
    }
}
