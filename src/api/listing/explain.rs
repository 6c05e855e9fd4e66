//! Turns the end of a run into diagnostics.
//!
//! An error in a listing has the machine's own message, and one in a source has the cause. The notes are
//! the values of the line's variables, the instruction with its operands, and the open calls.

use rustc_hash::FxHashSet;

use super::loaded::{Loaded, Visible};
use crate::Error;
use crate::machine::showing::Detail;
use crate::machine::{Cause, Code, Fault, Machine, Warning};
use crate::text::{Diagnostic, Location, Severity, number, words};

const LARGEST_INTEGER: f64 = (1u64 << 53) as f64;

const MOST_VARIABLES: usize = 6;
/// The innermost ones, and then the outermost.
const MOST_CALLS: usize = 6;

/// Calls that are alike and follow one another, as in a recursion.
pub struct Calls {
    /// That of the innermost caller.
    pub level: usize,
    pub count: usize,
}

impl Loaded<'_> {
    /// The run's warnings, and then its error if it has one.
    pub fn outcome(
        &self,
        machine: &dyn Machine,
        ended: Result<(), Fault>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut diagnostics =
            Vec::from_iter(machine.warnings().iter().map(|one| self.warning(one)));
        if let Err(fault) = ended {
            diagnostics.push(self.error(machine, fault)?);
            return Err(Error::Stopped(diagnostics));
        }
        Ok(diagnostics)
    }

    pub fn warning(&self, Warning { message, help, places }: &Warning) -> Diagnostic {
        let place = places.iter().find_map(|&instruction| self.place(instruction));
        Diagnostic {
            severity: Severity::Warning,
            message: message.clone(),
            location: place.unwrap_or_else(|| self.in_listing(places[0])),
            notes: Vec::from_iter(self.writer(places[0])),
            help: Some((*help).into()),
        }
    }

    pub fn error(&self, machine: &dyn Machine, fault: Fault) -> Result<Diagnostic, Error> {
        let is_refused = matches!(fault, Fault::Refused(_));
        let cause = machine.cause().filter(|_| is_refused && self.is_from_back_end());
        let message = match fault {
            Fault::Io(error) => return Err(Error::Io(error)),
            // EWVM's own prefix means little to one who wrote the source, not the `err`.
            Fault::Raised(text) if matches!(self.code, Code::Ewvm(_)) && !self.is_translated() => {
                format!("Error: {text}")
            }
            Fault::TooManySteps(limit) => {
                format!("the program has not ended within its limit of {limit} instructions")
            }
            Fault::Refused(text) | Fault::Raised(text) | Fault::Exhausted(text) => text,
        };
        let (at, level) = (machine.frame(0).at, self.level_with_line(machine));
        let place = level.and_then(|level| self.place(machine.frame(level).at));
        let location = place.unwrap_or_else(|| self.in_listing(at));
        let values = level
            .filter(|_| self.is_translated())
            .and_then(|level| self.line_values(machine, level));
        let mut notes = Vec::from_iter(values.map(|values| (location.clone(), values)));
        notes.extend(self.operand_notes(machine, at));
        notes.extend(self.writer(at));
        notes.extend(self.call_notes(machine, level.unwrap_or(0)));
        let (message, help) = match cause {
            Some(cause) => {
                let is_ewvm = matches!(self.code, Code::Ewvm(_));
                (
                    self.worded(cause, at),
                    is_ewvm.then(|| format!("EWVM's words for this are `{message}`")),
                )
            }
            None => (message, machine.advice()),
        };
        Ok(Diagnostic { severity: Severity::Error, message, location, notes, help })
    }

    fn worded(&self, cause: Cause, instruction: usize) -> String {
        let (value, bounds) = match cause {
            Cause::OutsideRange(value, bounds) => (number::show(value), bounds),
            Cause::Other(words) => return words,
        };
        let checks = self.listing.origin.as_ref().zip(self.line(instruction));
        let is_index = checks
            .is_some_and(|(it, line)| it.index_checks.has(line, bounds.map(|end| end as i64)));
        match bounds.map(number::show) {
            [low, high] if is_index => format!("the index {value} is outside {low}..{high}"),
            _ if bounds[0] <= -LARGEST_INTEGER => format!("{value} does not fit in an integer"),
            [low, high] => format!("the value {value} is outside {low}..{high}"),
        }
    }

    /// The variables that the line's own code reads. Others of that name can be out of date or scope.
    fn line_values(&self, machine: &dyn Machine, level: usize) -> Option<String> {
        let frame = machine.frame(level);
        let line = self.line(frame.at)?;
        let instructions =
            (0..self.code.spans().len()).filter(|&index| self.line(index) == Some(line));
        let read: FxHashSet<i64> =
            instructions.flat_map(|index| machine.cells_read(index, frame.base)).collect();
        let text = self.written().slice(self.written().line_span(line)).to_lowercase();
        let mentioned: FxHashSet<&str> =
            text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let mut named = FxHashSet::default();
        let variables = self.variables(machine, level).into_iter().filter(
            |Visible { variable, cell, .. }| {
                (read.contains(cell) || !variable.ty.is_scalar())
                    && mentioned.contains(variable.name.to_lowercase().as_str())
                    && named.insert(&variable.name)
            },
        );
        let values = variables.take(MOST_VARIABLES).map(|Visible { variable, cell, .. }| {
            format!("{} = {}", variable.name, self.show(machine, cell, variable.ty, Detail::BRIEF))
        });
        Some(words::separated(values, ", ")).filter(|values| !values.is_empty())
    }

    fn operand_notes(&self, machine: &dyn Machine, at: usize) -> Vec<(Location, String)> {
        let (operands, variables) = (machine.operands(), self.variables(machine, 0));
        let described = operands.iter().map(|operand| {
            let is_its = |visible: &&Visible| {
                Some(visible.cell) == operand.cell && visible.variable.ty.is_scalar()
            };
            match variables.iter().find(is_its) {
                Some(visible) => format!("{} = {}", visible.variable.name, operand.value),
                None => operand.value.clone(),
            }
        });
        let note = match Vec::from_iter(described).split_last() {
            None => self.is_translated().then(|| "stopped at this instruction".into()),
            Some((only, [])) => Some(format!("found {only}")),
            Some((last, others)) => Some(format!("found {} and {last}", others.join(", "))),
        };
        let culprits = operands.iter().filter(|_| !self.is_from_back_end()).filter_map(|operand| {
            Some((self.in_listing(operand.culprit?), format!("{} comes from here", operand.value)))
        });
        note.map(|note| (self.in_listing(at), note)).into_iter().chain(culprits).collect()
    }

    /// The callers from that level outwards.
    pub fn calls(&self, machine: &dyn Machine, from_level: usize) -> Vec<Calls> {
        let mut all: Vec<Calls> = Vec::new();
        for level in from_level..=machine.depth() {
            match all.last_mut() {
                Some(last) if machine.frame(last.level).at == machine.frame(level).at => {
                    last.count += 1
                }
                _ => all.push(Calls { level, count: 1 }),
            }
        }
        all
    }

    fn call_notes(&self, machine: &dyn Machine, inner_level: usize) -> Vec<(Location, String)> {
        let mut calls = self.calls(machine, inner_level + 1);
        let skipped = if calls.len() > MOST_CALLS { MOST_CALLS - 1..calls.len() - 1 } else { 0..0 };
        let left_out: usize = calls.drain(skipped).map(|calls| calls.count).sum();
        let notes = calls.iter().filter_map(|&Calls { level, count }| {
            let callee = words::quoted(self.function_name(machine.frame(level - 1).entry?));
            let mut note = format!("{callee} was called from here");
            if count > 1 {
                note += &format!(", {count} times in a row");
            }
            if left_out > 0 && level + count > machine.depth() {
                note += &format!(", and {} in between not shown", words::counted(left_out, "call"));
            }
            Some((self.place(machine.frame(level).at)?, note))
        });
        notes.collect()
    }
}
