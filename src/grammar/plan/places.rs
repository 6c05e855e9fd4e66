//! Compiles what a statement takes from the symbols of its production.

use super::assembler::Assembler;
use super::expressions::Goal;
use super::values::Known;
use crate::grammar::translator::bnf::{Production, Symbol};
use crate::grammar::translator::outline::{Given, Occurrence};
use crate::grammar::translator::value::text_mark;
use crate::grammar::translator::{Op, Primitive};
use crate::parse::{Slot, Tree};

impl<'a> Assembler<'a> {
    pub fn own_production(&self) -> &'a Production {
        self.production.expect("only an action has symbols")
    }

    /// From a place of the statement's production to one of the routine's.
    pub fn place(&self, place: usize) -> usize {
        self.places.get(place).copied().unwrap_or(place)
    }

    pub fn placed(&self, Occurrence { place, slot }: Occurrence) -> Occurrence {
        Occurrence { place: self.place(place), slot }
    }

    /// Where the node has the symbol at a place of the body, or for place 0 its own span.
    pub fn slot(&mut self, place: usize) -> Slot {
        match (place, &self.own_production().body[..]) {
            (0, _) | (_, [Symbol::Token(_)]) => Tree::OWN_SPAN,
            (_, body) => {
                self.shape.keep(place as u32 - 1, matches!(body[place - 1], Symbol::Token(_)))
            }
        }
    }

    pub fn text_at(&mut self, place: usize, goal: Goal) -> Known {
        let span = match (self.given.get(&(place, Given::Text)), self.place(place)) {
            (Some(span), _) => span.clone(),
            (None, own) if own <= self.own_production().body.len() => {
                return self.produce(goal, |this, to| Op::TokenText { to, slot: this.slot(own) });
            }
            _ => self.span_at(place, Goal::Keep),
        };
        self.primitive(Primitive::SourceText, &[span], goal)
    }

    pub fn span_at(&mut self, place: usize, goal: Goal) -> Known {
        if let Some(span) = self.given.get(&(place, Given::Span)) {
            return self.reach(goal, span.clone());
        }
        let Some(graft) = self.own_production().graft(self.place(place)) else {
            return self.written_span(self.place(place), goal);
        };
        let ends = graft.covers.map(|end| self.written_span(end, Goal::Keep));
        let span = self.primitive(Primitive::Cover, &ends, Goal::Keep);
        self.primitive(Primitive::OrInt, &[span, Known::Constant(text_mark(graft.text))], goal)
    }

    pub fn written_span(&mut self, place: usize, goal: Goal) -> Known {
        let is_child =
            place > 0 && matches!(self.own_production().symbol(place), Symbol::Nonterminal(_));
        self.produce(goal, |this, to| match this.slot(place) {
            slot if is_child => Op::ChildSpan { to, slot },
            slot => Op::TokenSpan { to, slot },
        })
    }
}
