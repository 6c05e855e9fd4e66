//! The lexical and syntax errors of a source, and which other reports merely follow from them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::{Report, Source, Span};

const MAX_ERRORS: usize = 100;

#[derive(Default)]
pub struct Damage {
    errors: Vec<Report>,
    /// By line: the offset from which its tokens are no longer what the user wrote.
    garbled: FxHashMap<u32, u32>,
    /// Names that were dropped, any of which may have been declared there, each with its first place.
    dropped: FxHashMap<String, u32>,
    /// Keywords in a block whose heading was not understood.
    misplaced: FxHashSet<Span>,
    /// Nothing was read from this offset on.
    cut: Option<u32>,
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
        if self.is_full() {
            self.give_up(error.span)
        } else if !self.errors.iter().any(|it| it.span == error.span && it.message == error.message)
        {
            self.errors.push(error)
        }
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

    pub(super) fn cut(&mut self, offset: u32) {
        self.cut = Some(self.cut.map_or(offset, |known| known.min(offset)));
    }

    /// From the start of the span to the end of its last line.
    pub(super) fn garble(&mut self, source: &Source, span: Span) {
        for line in
            source.line_of(span.start)..=source.line_of(span.end.saturating_sub(1).max(span.start))
        {
            let from = self.garbled.entry(line).or_insert(span.start);
            *from = span.start.min(*from);
        }
    }

    pub(super) fn dropped(&mut self, source: &Source, name: Span) {
        self.dropped.entry(source.slice(name).to_lowercase()).or_insert(name.start);
    }

    pub(super) fn misplace(&mut self, keyword: Span) {
        self.misplaced.insert(keyword);
    }

    pub fn into_errors(self) -> Vec<Report> {
        self.errors
    }

    /// These errors, with those of the `later` reports that are not an echo of them.
    pub fn merge(mut self, source: &Source, mut later: Vec<Report>) -> Vec<Report> {
        if self.garbled.is_empty() && self.cut.is_none() {
            self.errors.extend(later);
            return self.errors;
        }
        let is_garbled = |span: Span| {
            self.garbled.get(&source.line_of(span.start)).is_some_and(|&from| from <= span.end)
                || self.cut.is_some_and(|cut| cut <= span.start)
        };
        let unread = self.cut.map_or("", |cut| &source.text()[cut as usize..]);
        let unread =
            FxHashSet::from_iter(unread.split(|it: char| !it.is_alphanumeric() && it != '_'));
        // A garbled declaration makes its name unknown on that line, and again at each later use.
        let mut echoes = FxHashSet::default();
        later.sort_by_key(|report| report.span.start);
        // A warning, such as that a name is never used, may be true only of the repaired text.
        for report in later.into_iter().filter(Report::is_error) {
            let text = source.slice(report.span);
            let dropped_at = self.dropped.get(&text.to_lowercase());
            if is_garbled(report.span) {
                echoes.insert((report.message, text));
            } else if dropped_at.is_none_or(|&at| report.span.start < at)
                && !self.misplaced.contains(&report.span)
                && (text.is_empty() || !unread.contains(text))
                && !report
                    .notes
                    .iter()
                    .any(|(at, _)| at.start < report.span.start && is_garbled(*at))
                && !echoes.contains(&(report.message.clone(), text))
            {
                self.errors.push(report);
            }
        }
        self.errors
    }
}
