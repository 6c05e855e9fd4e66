//! The lexical and syntax errors of a source, and which later errors merely follow from them.

use rustc_hash::FxHashSet;

use crate::text::{Report, Source, Span, lookalikes};

const MAX_ERRORS: usize = 100;

#[derive(Default)]
pub struct Damage {
    errors: Vec<Report>,
    /// Text that the scanner left out.
    holes: Vec<Span>,
    /// Lines whose tokens are no longer what the user wrote.
    garbled_lines: FxHashSet<u32>,
    /// Deleted tokens, any of which may have been a declaration.
    dropped_words: FxHashSet<String>,
    /// Lines with a curly quote, where the words of a string were taken for code.
    misquoted_lines: FxHashSet<u32>,
    last_garbled: Option<Span>,
    given_up: bool,
}

impl Damage {
    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.errors.len() >= MAX_ERRORS
    }

    pub(super) fn report(&mut self, error: Report) {
        if self.is_full() { self.give_up(error.span) } else { self.errors.push(error) }
    }

    pub(super) fn give_up(&mut self, at: Span) {
        self.abandon(Report::error(at, "too many syntax errors; the rest are not shown"));
    }

    /// Makes this the last error.
    pub(super) fn abandon(&mut self, error: Report) {
        if !std::mem::replace(&mut self.given_up, true) {
            self.errors.push(error);
        }
    }

    pub(super) fn is_abandoned(&self) -> bool {
        self.given_up
    }

    pub(super) fn skipped(&mut self, source: &Source, error: Report) {
        if self.given_up {
            return;
        }
        self.holes.push(error.span);
        self.garble(source, error.span);
        let line = source.line_of(error.span.start);
        let is_echo = self.misquoted_lines.contains(&line);
        if source.slice(error.span).contains(lookalikes::is_quote) {
            self.misquoted_lines.insert(line);
        }
        if !is_echo {
            self.report(error);
        }
    }

    /// Reports an error unless it follows from one in the `recent` tokens that led up to it.
    pub(super) fn syntax_error(&mut self, source: &Source, error: Report, recent: Span) {
        let is_recent = |place: &Span| recent.to(*place) == recent;
        let is_on_its_line =
            |place: &Span| source.line_of(place.start) == source.line_of(recent.end);
        let follows_repair =
            self.last_garbled.is_some_and(|place| is_recent(&place) && is_on_its_line(&place));
        let is_misquoted = self.misquoted_lines.contains(&source.line_of(error.span.start));
        if !follows_repair && !is_misquoted && !self.holes.iter().any(is_recent) {
            self.report(error);
        }
    }

    pub(super) fn garble(&mut self, source: &Source, at: Span) {
        self.garbled_lines.insert(source.line_of(at.start));
        self.last_garbled = Some(at);
    }

    pub(super) fn dropped(&mut self, source: &Source, token: Span) {
        self.garble(source, token);
        self.dropped_words.insert(source.slice(token).into());
    }

    pub fn into_errors(self) -> Vec<Report> {
        self.errors
    }

    /// These errors, with those of the `later` reports that are not an echo of them.
    pub fn merge(mut self, source: &Source, later: Vec<Report>) -> Vec<Report> {
        let is_garbled =
            |report: &Report| self.garbled_lines.contains(&source.line_of(report.span.start));
        let (echoes, others): (Vec<_>, Vec<_>) = later.into_iter().partition(is_garbled);
        // A garbled declaration makes its name unknown on that line, and again at each later use.
        let echoed: FxHashSet<&str> = echoes.iter().map(|echo| echo.message.as_str()).collect();
        self.errors.extend(others.into_iter().filter(|report| {
            !echoed.contains(report.message.as_str())
                && !self.dropped_words.contains(source.slice(report.span))
        }));
        self.errors
    }
}
