//! The errors and warnings that equations give.

use crate::grammar::translator::value::{EMPTY, Value};
use crate::text::{Report, Severity, Span};

/// How many are kept of each severity.
const MAX_KEPT: usize = 1000;
const FEW: usize = 100;

#[derive(Default)]
pub struct Messages {
    kept: Vec<Report>,
    /// By severity: how many there were, and where the first one that was dropped is.
    tallies: [(usize, Span); 2],
    last_was_kept: bool,
}

impl Messages {
    pub fn report(&mut self, severity: Severity, span: Span, text: &str) -> Value {
        let (count, first_dropped) = &mut self.tallies[severity as usize];
        self.last_was_kept = *count < MAX_KEPT;
        if self.last_was_kept {
            self.kept.push(Report::new(severity, span, text));
        } else if *count == MAX_KEPT {
            *first_dropped = span;
        }
        *count += 1;
        EMPTY
    }

    pub fn note(&mut self, span: Span, text: &str) -> Value {
        self.amend(|report| report.notes.push((span, text.into())))
    }

    pub fn help(&mut self, text: &str) -> Value {
        self.amend(|report| report.help = Some(text.into()))
    }

    fn amend(&mut self, change: impl FnOnce(&mut Report)) -> Value {
        self.kept.last_mut().filter(|_| self.last_was_kept).map(change);
        EMPTY
    }

    pub fn has_errors(&self) -> bool {
        self.tallies[Severity::Error as usize].0 > 0
    }

    pub fn are_few(&self) -> bool {
        self.tallies[Severity::Error as usize].0 <= FEW
    }

    pub fn finish(mut self) -> Vec<Report> {
        for (severity, (count, span)) in
            [Severity::Error, Severity::Warning].into_iter().zip(self.tallies)
        {
            if count > MAX_KEPT {
                let message = format!("{} more {severity}s are not shown", count - MAX_KEPT);
                self.kept.push(Report::new(severity, span, message));
            }
        }
        self.kept
    }
}
