//! Compiles the plan of a production to its routine.

use super::assembler::Assembler;
use super::liveness::Needed;
use super::schedule::Event;
use super::{Plan, Rules};
use crate::spec::grammar::{Production, Symbol};
use crate::spec::translator::{Op, Register};
use crate::spec::typed::{ExprKind, Occurrence, Step, Target};

/// For each nonterminal, the slots of its needed attributes, in the order of their registers.
pub struct Layouts(Vec<Vec<usize>>);

impl Layouts {
    pub fn new(rules: &Rules, needed: &Needed) -> Layouts {
        let layout = |owner| {
            let slots = 0..rules.attributes.of(Symbol::Nonterminal(owner)).len();
            slots.filter(|&slot| needed.contains(&(owner, slot))).collect()
        };
        Layouts((0..rules.grammar.nonterminals.len()).map(layout).collect())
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
    pub fn is_transparent(&self, production: &Production, plan: &Plan) -> bool {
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
        let steps: Vec<&Step> = plan.live_steps().collect();
        let has_as_many = |symbol| self.of(symbol).len() == steps.len();
        has_as_many(child)
            && has_as_many(production.symbol(0))
            && steps.iter().all(|step| is_plain_copy(step))
    }
}

impl Plan {
    fn live_steps(&self) -> impl Iterator<Item = &Step> {
        self.events.iter().filter_map(|event| match *event {
            Event::Step(index) => Some(&self.steps[index]),
            Event::Visit(_) => None,
        })
    }
}

impl Assembler<'_> {
    pub fn production(&mut self, production: &Production, plan: &Plan, layouts: &Layouts) {
        self.start_production();
        self.tokens = (0..=production.body.len())
            .map(|place| matches!(production.symbol(place), Symbol::Token(_)))
            .collect();
        self.span = production.written.span;
        self.lay_out(0, layouts.of(production.symbol(0)));
        for event in &plan.events {
            match *event {
                Event::Step(index) => self.step(&plan.steps[index]),
                Event::Visit(place) => {
                    let first = self.lay_out(place, layouts.of(production.symbol(place)));
                    self.emit(Op::Visit { first, position: place as u32 - 1 });
                }
            }
        }
        self.emit(Op::Leave);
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
            Target::Pattern(pattern) => self.define(pattern, &step.value),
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
