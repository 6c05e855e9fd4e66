//! Compiles one statement to a routine of its own.

use super::assembler::Assembler;
use super::expressions::Goal;
use super::values::Known;
use crate::grammar::translator::Register;
use crate::grammar::translator::bnf::Production;
use crate::grammar::translator::outline::{Given, Input, Statement};
use crate::grammar::typed::{Step, Target};

impl<'a> Assembler<'a> {
    /// The routine has one register for each input, and returns the statement's value. The value of
    /// a `let` is its whole right side, which each user takes apart for itself.
    pub fn statement(
        &mut self,
        production: &'a Production,
        statement: &Statement,
        step: &Step,
        steps: &[Step],
    ) -> u32 {
        let entry = self.start_production(production);
        self.start_statement(statement.span);
        let first = self.reserve(statement.inputs.len());
        for (&(input, _), register) in statement.inputs.iter().zip(first..=Register::MAX) {
            let value = Known::register(register);
            match input {
                Input::Attribute(occurrence) => _ = self.attributes.insert(occurrence, value),
                Input::Let(index) => {
                    if let Target::Pattern(pattern, _) = &steps[index].target {
                        self.destructure(pattern, &value);
                    }
                }
                Input::Given(place, Given::Line) => {
                    _ = self.given.insert((place, Given::Span), value)
                }
                Input::Given(place, given) => _ = self.given.insert((place, given), value),
            }
        }
        self.compile(&step.value, Goal::Return);
        entry
    }
}
