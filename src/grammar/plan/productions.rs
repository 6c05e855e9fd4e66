//! Compiles the live statements of a production to one routine.

use std::mem::{replace, take};

use super::assembler::Assembler;
use super::expressions::Goal;
use super::liveness::Needed;
use super::values::Known;
use crate::grammar::ast::Direction;
use crate::grammar::attributes::Attribute;
use crate::grammar::translator::bnf::{Production, Symbol};
use crate::grammar::translator::forward::GraftKind;
use crate::grammar::translator::outline::{Actions, Event, Outline};
use crate::grammar::translator::{Op, Operand, Primitive, Register, header};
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
        let (&[child @ Symbol::Nonterminal(_)], 1) =
            (&production.body[..], production.last_place())
        else {
            return false;
        };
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

impl<'a> Assembler<'a> {
    /// Gives the routine's first op, and what it needs of its node.
    pub fn production(
        &mut self,
        outline: &'a Outline,
        index: usize,
        layouts: &Layouts,
    ) -> (u32, Shape) {
        let production = &outline.bnf.productions[index];
        let entry = self.start_production(production);
        self.shape = Shape::Picked(Vec::new());
        let head = layouts.of(production.symbol(0));
        let first = self.reserve(head.len());
        self.place_attributes(0, head, first);
        self.events(outline, index, layouts);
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
        let is_transparent =
            layouts.is_transparent(production, &outline.actions[index], &self.rules.steps[index]);
        (entry, if is_transparent { Shape::Transparent } else { take(&mut self.shape) })
    }

    /// The productions of a forward are compiled in place, so it needs no nodes.
    fn events(&mut self, outline: &'a Outline, index: usize, layouts: &Layouts) {
        let (own, actions) = (self.own_production(), &outline.actions[index]);
        for event in &actions.events {
            let place = match *event {
                Event::Run(statement) if actions.statements[statement].is_live => {
                    self.start_statement(actions.statements[statement].span);
                    self.step(&self.rules.steps[index][statement]);
                    continue;
                }
                Event::Visit(place) if outline.bnf.productions[index].visits(place) => {
                    self.place(place)
                }
                _ => continue,
            };
            let slots = layouts.of(own.symbol(place));
            match own.graft(place).map(|graft| &graft.kind) {
                Some(GraftKind::Node { production, places }) => {
                    let outer = (take(&mut self.locals), replace(&mut self.places, places));
                    self.events(outline, *production, layouts);
                    (self.locals, self.places) = outer;
                }
                Some(&GraftKind::Again(child)) => {
                    self.start_statement(own.span);
                    let span = self.written_span(child, Goal::Keep);
                    self.primitive(Primitive::Repeat, &[span], Goal::Drop);
                    self.visit(place, child, slots);
                }
                _ => self.visit(place, place, slots),
            }
        }
    }

    fn place_attributes(&mut self, place: usize, slots: &[usize], first: Register) {
        for (&slot, register) in slots.iter().zip(first..=Register::MAX) {
            self.attributes.insert(Occurrence { place, slot }, Known::register(register));
        }
    }

    /// The inherited attributes have the first slots, and are the ones that are known by now.
    fn visit(&mut self, place: usize, child: usize, slots: &[usize]) {
        let known = |&slot: &usize| self.attributes.get(&Occurrence { place, slot }).cloned();
        let inherited: Vec<Known> = slots.iter().map_while(known).collect();
        let (first, inherited) = self.frame(&inherited, slots.len());
        let slot = self.slot(child);
        self.emit(Op::Visit { first, slot, inherited });
        self.place_attributes(place, slots, first + header::SIZE as Register);
    }

    fn step(&mut self, step: &Step) {
        match step.target {
            Target::Pattern(ref pattern, _) => self.define(pattern, &step.value),
            Target::Attribute(target) => match self.attributes.get(&self.placed(target)) {
                Some(&Known::At(Operand { register, .. })) => self
                    .scoped(|assembler| _ = assembler.compile(&step.value, Goal::Store(register))),
                _ => {
                    let value = self.value(&step.value);
                    self.attributes.insert(self.placed(target), value);
                }
            },
        }
    }
}
