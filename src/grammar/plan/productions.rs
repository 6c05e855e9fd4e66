//! Compiles the live statements of a production to one routine.

use super::assembler::Assembler;
use super::expressions::Goal;
use super::liveness::Needed;
use super::values::Known;
use crate::grammar::ast::Direction;
use crate::grammar::attributes::Attribute;
use crate::grammar::translator::bnf::{Production, Symbol};
use crate::grammar::translator::outline::{Actions, Event, Outline};
use crate::grammar::translator::{Op, Operand, Register, header};
use crate::grammar::typed::{ExprKind, Occurrence, Step, Target};
use crate::parse::Shape;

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
    fn is_transparent(&self, production: &Production, actions: &Actions, steps: &[Step]) -> bool {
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
    /// Gives the routine's first op, and what it needs of its node.
    pub fn production(
        &mut self,
        production: &Production,
        actions: &Actions,
        steps: &[Step],
        layouts: &Layouts,
    ) -> (u32, Shape) {
        let entry = self.start_production(production);
        self.shape = Shape::Picked(Vec::new());
        let head = layouts.of(production.symbol(0));
        let first = self.reserve(head.len());
        self.place_attributes(0, head, first);
        for event in &actions.events {
            match *event {
                Event::Run(index) if actions.statements[index].is_live => {
                    self.start_statement(actions.statements[index].span);
                    self.step(&steps[index]);
                }
                Event::Visit(place) if !self.tokens[place] => {
                    self.visit(place, layouts.of(production.symbol(place)));
                }
                _ => {}
            }
        }
        let attributes = self.rules.attributes.of(production.symbol(0));
        let results = head.iter().zip(first..=Register::MAX).filter(|&(&slot, _)| {
            let Attribute { direction, ty, .. } = &attributes[slot];
            *direction == Direction::Synthesized && ty.is_in_heap()
        });
        let results = match results.map(|(_, at)| at).collect::<Vec<_>>()[..] {
            [] => [header::ZERO; 2],
            [only] => [only; 2],
            [first, second] => [first, second],
            // This counts as newer than any address, so the visit frees nothing.
            _ => [header::LINK; 2],
        };
        self.emit(Op::Leave { results });
        let is_transparent = layouts.is_transparent(production, actions, steps);
        (entry, if is_transparent { Shape::Transparent } else { std::mem::take(&mut self.shape) })
    }

    fn place_attributes(&mut self, place: usize, slots: &[usize], first: Register) {
        for (&slot, register) in slots.iter().zip(first..=Register::MAX) {
            self.attributes.insert(Occurrence { place, slot }, Known::register(register));
        }
    }

    /// The inherited attributes have the first slots, and are the ones that are known by now.
    fn visit(&mut self, place: usize, slots: &[usize]) {
        let known = |&slot: &usize| self.attributes.get(&Occurrence { place, slot }).cloned();
        let inherited: Vec<Known> = slots.iter().map_while(known).collect();
        let (first, inherited) = self.frame(&inherited, slots.len());
        let slot = self.slot(place);
        self.emit(Op::Visit { first, slot, inherited });
        self.place_attributes(place, slots, first + header::SIZE as Register);
    }

    fn step(&mut self, step: &Step) {
        match step.target {
            Target::Pattern(ref pattern, _) => self.define(pattern, &step.value),
            Target::Attribute(target) => match self.attributes.get(&target) {
                Some(&Known::At(Operand { register, .. })) => self
                    .scoped(|assembler| _ = assembler.compile(&step.value, Goal::Store(register))),
                _ => {
                    let value = self.value(&step.value);
                    self.attributes.insert(target, value);
                }
            },
        }
    }
}
