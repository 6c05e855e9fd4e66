//! Orders the statements of a production among the visits to its symbols.
//!
//! A statement runs where its action stands. It runs later if it needs a symbol further right, and
//! earlier if an inherited attribute needs it. Statements at one place run as they are written,
//! except that each comes after those that it needs.

use crate::grammar::translator::bnf::Production;
use crate::grammar::translator::outline::{Actions, Event, Input, Target};

struct Scheduler<'a> {
    production: &'a Production,
    actions: &'a Actions,
    /// For each statement, how many symbols must have been visited before it can run.
    earliest: Vec<Option<usize>>,
    is_placed: Vec<bool>,
    events: Vec<Event>,
}

pub fn schedule(production: &Production, actions: &Actions) -> Vec<Event> {
    let count = actions.statements.len();
    let mut scheduler = Scheduler {
        production,
        actions,
        earliest: vec![None; count],
        is_placed: vec![false; count],
        events: Vec::new(),
    };
    for visited in 0..=production.last_place() {
        scheduler.events.extend((visited > 0).then_some(Event::Visit(visited)));
        for (index, statement) in actions.statements.iter().enumerate() {
            let is_due = matches!(statement.target, Target::Attribute(target) if target.place == visited + 1);
            if is_due || statement.position <= visited && scheduler.earliest(index) <= visited {
                scheduler.place(index);
            }
        }
    }
    scheduler.events
}

impl Scheduler<'_> {
    fn earliest(&mut self, statement: usize) -> usize {
        if let Some(known) = self.earliest[statement] {
            return known;
        }
        // Statements can need each other, through a circular attribute.
        self.earliest[statement] = Some(0);
        let actions = self.actions;
        let visits = actions.statements[statement].inputs.iter().map(|&(input, _)| {
            match (actions.provider(input), input) {
                (Some(needed), _) => self.earliest(needed),
                (None, Input::Attribute(occurrence)) => {
                    self.production.visited_at(occurrence.place)
                }
                (None, _) => 0,
            }
        });
        let earliest = visits.max().unwrap_or(0);
        self.earliest[statement] = Some(earliest);
        earliest
    }

    fn place(&mut self, statement: usize) {
        if !std::mem::replace(&mut self.is_placed[statement], true) {
            let actions = self.actions;
            let inputs = actions.statements[statement].inputs.iter();
            inputs.filter_map(|&(input, _)| actions.provider(input)).for_each(|s| self.place(s));
            self.events.push(Event::Run(statement));
        }
    }
}
