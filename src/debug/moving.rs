//! The commands that run the program, and the breakpoints that stop it.

use super::{Answer, Debugger, commands};
use crate::Error;
use crate::machine::Fault;

#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    /// Past what a translated program does before its first line.
    ToFirstLine,
    Step,
    Next,
    Instruction,
    Finish,
    Continue,
}

/// Why a motion ends.
enum Pause {
    Arrived,
    Breakpoint(usize),
    OutOfSteps,
    Ended,
}

impl Debugger<'_, '_> {
    pub(super) fn go(&mut self, motion: Motion, times: usize) -> Result<Answer, Error> {
        if motion != Motion::ToFirstLine && (self.has_failed || self.machine.next().is_none()) {
            return Ok(Err("the program is not running; `restart` starts it again".into()));
        }
        if motion == Motion::Finish && self.machine.depth() == 0 {
            return Ok(Err("no call is open".into()));
        }
        let until = self.machine.executed().saturating_add(self.max_steps);
        let mut paused = Ok(Pause::Arrived);
        for _ in 0..times {
            paused = self.advance(motion, until);
            if !matches!(
                (&paused, motion),
                (Ok(Pause::Arrived), _) | (Ok(Pause::Breakpoint(_)), Motion::Continue)
            ) {
                break;
            }
        }
        self.level = 0;
        self.screen.end_line().and_then(|()| self.console.flush()).map_err(Error::Io)?;
        let warnings = &self.machine.warnings()[self.warnings_shown..];
        self.messages
            .diagnostics(&Vec::from_iter(warnings.iter().map(|one| self.loaded.warning(one))));
        self.warnings_shown += warnings.len();
        Ok(Ok(match paused {
            Ok(Pause::Arrived) => self.show_place(motion == Motion::Instruction),
            Ok(Pause::Breakpoint(number)) => {
                format!("Breakpoint {number}\n{}", self.show_place(false))
            }
            Ok(Pause::OutOfSteps) => {
                format!(
                    "Paused after {} instructions (--max-steps)\n{}",
                    self.max_steps,
                    self.show_place(false)
                )
            }
            Ok(Pause::Ended) => {
                format!("The program has ended, after {} instructions.", self.machine.executed())
            }
            Err(fault) => {
                self.has_failed = true;
                self.level = self.loaded.level_with_line(&*self.machine).unwrap_or(0);
                self.messages.diagnostics(&[self.loaded.error(&*self.machine, fault)?]);
                "The program has stopped. Its state can still be looked at.".into()
            }
        }))
    }

    fn advance(&mut self, motion: Motion, until: u64) -> Result<Pause, Fault> {
        let Some(mut previous) = self.machine.next() else { return Ok(Pause::Ended) };
        let (line, depth) = (self.loaded.line(previous), self.machine.depth());
        if motion == Motion::ToFirstLine && line.is_some() {
            return Ok(Pause::Arrived);
        }
        // The program has not passed a breakpoint on the line that it starts at.
        let is_first_move =
            motion != Motion::ToFirstLine && !std::mem::replace(&mut self.has_moved, true);
        if let Some(&number) =
            self.breakpoints.get(&previous).filter(|_| is_first_move && motion == Motion::Continue)
        {
            return Ok(Pause::Breakpoint(number));
        }
        let is_unwatched = motion == Motion::Continue && self.breakpoints.is_empty();
        while self.machine.executed() < until {
            let steps = if is_unwatched { until } else { self.machine.executed() + 1 };
            self.machine.run(&mut self.console, steps)?;
            let Some(next) = self.machine.next() else { return Ok(Pause::Ended) };
            if let Some(&number) = self.breakpoints.get(&next).filter(|_| self.has_moved) {
                return Ok(Pause::Breakpoint(number));
            }
            let deeper = self.machine.depth().cmp(&depth);
            // A jump back within one line starts that line again.
            let is_new_line = || {
                let is_again = deeper.is_ne() || next <= previous || !self.loaded.is_translated();
                self.loaded.line(next).is_some_and(|own| Some(own) != line || is_again)
            };
            let has_arrived = match motion {
                Motion::Instruction => true,
                Motion::ToFirstLine | Motion::Step => is_new_line(),
                Motion::Next => deeper.is_le() && is_new_line(),
                Motion::Finish => deeper.is_lt(),
                Motion::Continue => false,
            };
            if has_arrived {
                return Ok(Pause::Arrived);
            }
            if deeper.is_eq() {
                previous = next;
            }
        }
        Ok(Pause::OutOfSteps)
    }

    pub(super) fn set_breakpoint(&mut self, place: &str) -> Answer {
        let code = &self.loaded.code;
        let mut starts = match (place.parse(), self.loaded.entry_named(place)) {
            (Ok(line), _) => self.starts_of_line(line),
            (_, Some(entry)) => vec![code.landing(entry)],
            _ => {
                return Err(commands::unknown(
                    "function or label",
                    place,
                    self.loaded.entry_names(),
                ));
            }
        };
        starts.retain(|&start| start < code.spans().len());
        let first = *starts.first().ok_or("there is no code from there on")?;
        let next_number = self.breakpoints.values().max().map_or(1, |last| last + 1);
        let number = self.breakpoints.get(&first).copied().unwrap_or(next_number);
        self.breakpoints.extend(starts.into_iter().map(|start| (start, number)));
        Ok(self.describe_breakpoint(first, number))
    }

    /// Where each piece of its code begins, or of the first line after it that has code.
    fn starts_of_line(&self, wanted: u32) -> Vec<usize> {
        let code = &self.loaded.code;
        let executed = std::iter::successors(Some(code.landing(0)), |&index| {
            (index < code.spans().len()).then(|| code.landing(index + 1))
        });
        let lines = Vec::from_iter(executed.map(|index| (index, self.loaded.line(index))));
        let line = lines.iter().filter_map(|&(_, line)| line.filter(|&line| line >= wanted)).min();
        let pieces = lines.chunk_by(|(_, one), (_, other)| one == other).map(|piece| piece[0]);
        pieces.filter(|&(_, own)| own == line && line.is_some()).map(|(start, _)| start).collect()
    }

    fn describe_breakpoint(&self, instruction: usize, number: usize) -> String {
        match self.loaded.line(instruction) {
            Some(line) => {
                format!("Breakpoint {number} at line {line}: {}", self.loaded.line_text(line))
            }
            None => {
                format!("Breakpoint {number} at `{}`", self.loaded.instruction_text(instruction))
            }
        }
    }

    pub(super) fn show_breakpoints(&self) -> String {
        let mut all = Vec::from_iter(self.breakpoints.iter().map(|(&at, &number)| (number, at)));
        all.sort_unstable();
        all.dedup_by_key(|&mut (number, _)| number);
        let lines = all.into_iter().map(|(number, at)| self.describe_breakpoint(at, number));
        super::showing::lines_or(lines, "There is no breakpoint.")
    }

    pub(super) fn delete_breakpoints(&mut self, number: Option<usize>) -> Answer {
        if let Some(number) =
            number.filter(|number| self.breakpoints.values().all(|own| own != number))
        {
            return Err(format!("there is no breakpoint {number}"));
        }
        self.breakpoints.retain(|_, &mut own| number.is_some_and(|number| number != own));
        Ok(self.show_breakpoints())
    }
}
