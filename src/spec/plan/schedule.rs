//! Orders the statements of a production for one depth-first pass, or says why there is no order.
//!
//! A statement runs where its action stands. It runs later if it needs a symbol further right, and
//! earlier if an inherited attribute needs it. Statements at one place run as they are written,
//! except that each comes after those that it needs.

use crate::spec::attributes::Attributes;
use crate::spec::grammar::{Grammar, Production};
use crate::spec::typed::{Expr, ExprKind, Occurrence, Step, Target};
use crate::text::{Report, words};

/// The search for an order recurses from a statement to those that it needs.
const MAX_STEPS: usize = 1000;

#[derive(Clone, Copy)]
pub enum Event {
    /// By its index among the production's steps.
    Step(usize),
    /// By its place.
    Visit(usize),
}

struct Scheduler<'a> {
    grammar: &'a Grammar<'a>,
    attributes: &'a Attributes<'a>,
    production: &'a Production<'a>,
    steps: &'a [Step],
    /// For each step, the steps whose values it uses.
    needs: Vec<Vec<usize>>,
    /// For each step, how many symbols must have been visited before it can run.
    earliest: Vec<Option<usize>>,
}

pub fn schedule(
    grammar: &Grammar,
    attributes: &Attributes,
    production: &Production,
    steps: &[Step],
) -> Result<Vec<Event>, Report> {
    if let Some(extra) = steps.get(MAX_STEPS) {
        return Err(Report::error(
            extra.span,
            format!("a production can have at most {MAX_STEPS} statements"),
        ));
    }
    let needs = steps
        .iter()
        .map(|step| uses(step).filter_map(|used| provider(steps, used)).collect())
        .collect();
    let mut scheduler = Scheduler {
        grammar,
        attributes,
        production,
        steps,
        needs,
        earliest: vec![None; steps.len()],
    };
    for step in 0..steps.len() {
        scheduler.find_earliest(step, &mut Vec::new())?;
    }
    for step in 0..steps.len() {
        scheduler.check_left_to_right(step)?;
    }
    Ok(scheduler.events())
}

/// The expressions in a step that stand for a value from outside it.
pub fn uses(step: &Step) -> impl Iterator<Item = &Expr> {
    let mut found = Vec::new();
    step.value.walk(&mut |expr| {
        if let ExprKind::Local(_)
        | ExprKind::Attribute(_)
        | ExprKind::TextAt(_)
        | ExprKind::SpanAt(_) = expr.kind
        {
            found.push(expr);
        }
    });
    found.into_iter()
}

/// The step that gives a used value, if a step of this production does.
pub fn provider(steps: &[Step], used: &Expr) -> Option<usize> {
    steps.iter().position(|step| match (&step.target, &used.kind) {
        (Target::Attribute(target), ExprKind::Attribute(occurrence)) => target == occurrence,
        (Target::Pattern(pattern), ExprKind::Local(local)) => pattern.binds(*local),
        _ => false,
    })
}

impl Scheduler<'_> {
    fn show(&self, occurrence: Occurrence) -> String {
        format!("`{}`", self.attributes.show(self.grammar, self.production, occurrence))
    }

    fn is_input(&self, occurrence: Occurrence) -> bool {
        !self.attributes.is_defined_by(self.production, occurrence)
    }

    fn find_earliest(&mut self, step: usize, path: &mut Vec<usize>) -> Result<usize, Report> {
        if let Some(known) = self.earliest[step] {
            return Ok(known);
        }
        if let Some(start) = path.iter().position(|&earlier| earlier == step) {
            return Err(self.cycle(&path[start..]));
        }
        let visits = uses(&self.steps[step]).filter_map(|used| match used.kind {
            ExprKind::Attribute(occurrence) if self.is_input(occurrence) => Some(occurrence.place),
            _ => None,
        });
        let mut earliest = visits.max().unwrap_or(0);
        path.push(step);
        for needed in self.needs[step].clone() {
            earliest = earliest.max(self.find_earliest(needed, path)?);
        }
        path.pop();
        self.earliest[step] = Some(earliest);
        Ok(earliest)
    }

    fn cycle(&self, cycle: &[usize]) -> Report {
        let targets = cycle.iter().filter_map(|&step| match self.steps[step].target {
            Target::Attribute(target) => Some(self.show(target)),
            Target::Pattern(_) => None,
        });
        let targets: Vec<String> = targets.collect();
        let chain = words::separated(targets.iter().chain(targets.first()), " needs ");
        Report::error(self.steps[cycle[0]].span, format!("these equations are circular: {chain}"))
    }

    /// The L-attributed condition, for a step that defines an inherited attribute.
    fn check_left_to_right(&self, step: usize) -> Result<(), Report> {
        let Target::Attribute(target @ Occurrence { place: 1.., .. }) = self.steps[step].target
        else {
            return Ok(());
        };
        let mut reached = vec![step];
        let mut next = 0;
        while let Some(&current) = reached.get(next) {
            for used in uses(&self.steps[current]) {
                if let Some(what) = self.too_late(used, target.place) {
                    let message = format!(
                        "the grammar is not L-attributed: {} needs {what}",
                        self.show(target)
                    );
                    return Err(Report::error(used.span, message).note(self.steps[step].span, "in this equation").help(
                        "an inherited attribute may use the head's inherited attributes, the symbols to its left, \
                         and its own symbol's other inherited attributes",
                    ));
                }
            }
            for &needed in &self.needs[current] {
                if matches!(self.steps[needed].target, Target::Pattern(_))
                    && !reached.contains(&needed)
                {
                    reached.push(needed);
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// Words a use that the symbol at `place` cannot inherit.
    fn too_late(&self, used: &Expr, place: usize) -> Option<String> {
        match used.kind {
            ExprKind::Attribute(source) if source.place > place => {
                Some(format!("{}, to its right", self.show(source)))
            }
            ExprKind::Attribute(source) => {
                let is_synthesized = self.is_input(source) == (source.place > 0);
                (is_synthesized && [0, place].contains(&source.place))
                    .then(|| format!("{}, which is synthesized", self.show(source)))
            }
            ExprKind::TextAt(source) | ExprKind::SpanAt(source) if source > place => Some(format!(
                "`{}`, to its right",
                self.grammar.place_name(self.production, source)
            )),
            _ => None,
        }
    }

    fn events(&self) -> Vec<Event> {
        let mut events = Vec::new();
        let mut done = vec![false; self.steps.len()];
        for visited in 0..=self.production.body.len() {
            for (index, step) in self.steps.iter().enumerate() {
                let is_due =
                    matches!(step.target, Target::Attribute(target) if target.place == visited + 1);
                if is_due || step.position <= visited && self.earliest[index] <= Some(visited) {
                    self.place(index, &mut done, &mut events);
                }
            }
            if self.production.children().any(|(place, _)| place == visited + 1) {
                events.push(Event::Visit(visited + 1));
            }
        }
        events
    }

    fn place(&self, step: usize, done: &mut [bool], events: &mut Vec<Event>) {
        if !std::mem::replace(&mut done[step], true) {
            self.needs[step].iter().for_each(|&needed| self.place(needed, done, events));
            events.push(Event::Step(step));
        }
    }
}
