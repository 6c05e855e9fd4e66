//! Compiles the live statements of a production to one routine.

use super::assembler::Assembler;
use super::liveness::Needed;
use crate::spec::translator::bnf::{Production, Symbol};
use crate::spec::translator::outline::{Actions, Event, Outline};
use crate::spec::translator::{Op, Register};
use crate::spec::typed::{ExprKind, Occurrence, Step, Target};

/// For each nonterminal, the slots of its needed attributes, in the order of their registers.
pub struct Layouts(Vec<Vec<usize>>);

impl Layouts {
    pub fn new(outline: &Outline, needed: &Needed) -> Layouts {
        let layout = |owner: usize| {
            let slots = 0..outline.attributes[owner].len();
            slots.filter(|&slot| needed.contains(&(Symbol::Nonterminal(owner), slot))).collect()
        };
        Layouts((0..outline.attributes.len()).map(layout).collect())
    }

    fn of(&self, symbol: Symbol) -> &[usize] {
        match symbol {
            Symbol::Nonterminal(owner) => &self.0[owner],
            Symbol::Token(_) => &[],
        }
    }

    pub fn offset(&self, symbol: Symbol, slot: usize) -> Option<Register> {
        self.of(symbol).iter().position(|&needed| needed == slot).map(|offset| offset as Register)
    }

    /// Whether the routine of its only child can run in place of its own.
    pub fn is_transparent(
        &self,
        production: &Production,
        actions: &Actions,
        steps: &[Step],
    ) -> bool {
        let [child @ Symbol::Nonterminal(_)] = production.body[..] else { return false };
        let offset = |occurrence: Occurrence| {
            self.offset(production.symbol(occurrence.place), occurrence.slot)
        };
        let is_plain_copy = |step: &Step| match (&step.target, &step.value.kind) {
            (&Target::Attribute(to), &ExprKind::Attribute(from)) => {
                to.place != from.place && offset(to).is_some() && offset(to) == offset(from)
            }
            _ => false,
        };
        let live = steps.iter().zip(&actions.statements).filter(|(_, statement)| statement.is_live);
        let steps: Vec<&Step> = live.map(|(step, _)| step).collect();
        let has_as_many = |symbol| self.of(symbol).len() == steps.len();
        has_as_many(child)
            && has_as_many(production.symbol(0))
            && steps.iter().all(|step| is_plain_copy(step))
    }
}

impl Assembler<'_> {
    /// Gives the routine's first op.
    pub fn production(
        &mut self,
        production: &Production,
        actions: &Actions,
        steps: &[Step],
        layouts: &Layouts,
    ) -> u32 {
        let entry = self.start_production(production);
        self.lay_out(0, layouts.of(production.symbol(0)));
        for event in &actions.events {
            match *event {
                Event::Run(index) if actions.statements[index].is_live => self.step(&steps[index]),
                Event::Visit(place) if !self.tokens[place] => {
                    let first = self.lay_out(place, layouts.of(production.symbol(place)));
                    self.emit(Op::Visit { first, position: place as u32 - 1 });
                }
                _ => {}
            }
        }
        self.emit(Op::Leave);
        entry
    }

    /// Gives a symbol's attributes consecutive registers, and moves in those that are computed.
    fn lay_out(&mut self, place: usize, slots: &[usize]) -> Register {
        let first = self.reserve(slots.len());
        for (&slot, to) in slots.iter().zip(first..=Register::MAX) {
            if let Some(from) = self.attributes.insert(Occurrence { place, slot }, to) {
                self.copy(to, from);
            }
        }
        first
    }

    fn step(&mut self, step: &Step) {
        match &step.target {
            Target::Pattern(pattern, _) => self.define(pattern, &step.value),
            Target::Attribute(target) => match self.attributes.get(target) {
                Some(&to) => self.compute(&step.value, to),
                None => {
                    let register = self.operand(&step.value);
                    self.attributes.insert(*target, register);
                }
            },
        }
    }
}
