//! Named texts and the spans that point into them.

use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Diagnostic, Location, Report, decode};

/// Offsets are 32 bits wide, with room left for the text that equations build.
pub const MAX_BYTES: usize = 128 << 20;

/// A range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn at(offset: u32) -> Self {
        Span { start: offset, end: offset }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn shifted(self, by: u32) -> Span {
        Span { start: self.start + by, end: self.end + by }
    }
}

/// A text, with the name that messages call it by. Cloning is cheap.
#[derive(Clone)]
pub struct Source(Arc<Contents>);

struct Contents {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// Wraps text as it is.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let (name, text) = (name.into(), text.into());
        Source(Arc::new(Contents { name, text, line_starts: OnceLock::new() }))
    }

    /// Decodes a file's contents: by its byte-order mark, else as UTF-8, else as Windows-1252.
    /// CRLF and CR become LF, and a closing Ctrl-Z is dropped.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Source::new(name, decode(bytes))
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text()[span.range()]
    }

    /// Refuses what is too large, or is not text at all.
    pub(crate) fn check_is_readable(&self) -> Result<(), Report> {
        self.check_within(MAX_BYTES)
    }

    pub(crate) fn check_within(&self, most_bytes: usize) -> Result<(), Report> {
        let bytes = self.text().as_bytes();
        let message = if bytes.len() > most_bytes {
            format!("the file is larger than {} MiB", most_bytes >> 20)
        } else if bytes[..bytes.len().min(8192)].contains(&0) {
            "this is not a text file: it has a zero byte".into()
        } else {
            return Ok(());
        };
        Err(Report::error(Span::default(), message))
    }

    fn line_starts(&self) -> &[u32] {
        self.0.line_starts.get_or_init(|| {
            let breaks = memchr::memchr_iter(b'\n', self.text().as_bytes()).map(|at| at as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        })
    }

    /// The line that holds `offset`, counted from 1.
    pub(crate) fn line_of(&self, offset: u32) -> u32 {
        self.line_starts().partition_point(|&start| start <= offset) as u32
    }

    /// The same, but quick if it is within a few lines of `near`.
    pub(crate) fn line_near(&self, offset: u32, near: u32) -> u32 {
        const REACH: usize = 8;
        let first = (near as usize).saturating_sub(REACH);
        let window = self.line_starts().get(first..first + 2 * REACH).unwrap_or_default();
        match window.iter().filter(|&&start| start <= offset).count() {
            count if count == 0 || count == window.len() => self.line_of(offset),
            count => (first + count) as u32,
        }
    }

    /// The span of a line without its line break; empty at the end if there is no such line.
    pub(crate) fn line_span(&self, line: u32) -> Span {
        let (starts, length) = (self.line_starts(), self.text().len() as u32);
        Span {
            start: starts.get(line as usize - 1).map_or(length, |&start| start),
            end: starts.get(line as usize).map_or(length, |next| next - 1),
        }
    }

    /// The span of a line without the white space around it.
    pub(crate) fn trimmed_line(&self, line: u32) -> Span {
        let span = self.line_span(line);
        let unindented = self.slice(span).trim_ascii_start().trim_start();
        let start = span.end as usize - unindented.len();
        Span::new(start, start + unindented.trim_end().len())
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        Location { source: self.clone(), span }
    }

    pub(crate) fn diagnostic(&self, report: Report) -> Diagnostic {
        report.located(|span| self.locate(span))
    }

    /// Places the reports in this text, in reading order.
    pub(crate) fn diagnostics(&self, mut reports: Vec<Report>) -> Vec<Diagnostic> {
        reports.sort_by_key(|report| report.span.start);
        reports.into_iter().map(|report| self.diagnostic(report)).collect()
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}

/// The files of one grammar, laid end to end so that a span alone says which file it is in.
#[derive(Default)]
pub struct SourceMap {
    files: Vec<(u32, Source)>,
}

impl SourceMap {
    /// Adds a file and gives the offset of its first byte.
    pub fn add(&mut self, source: Source) -> u32 {
        let base = self.files.last().map_or(0, |(base, last)| base + last.text().len() as u32 + 1);
        self.files.push((base, source));
        base
    }

    pub fn locate(&self, span: Span) -> Location {
        let index = self.files.partition_point(|(base, _)| *base <= span.start) - 1;
        let (base, source) = &self.files[index];
        source.locate(Span { start: span.start - base, end: span.end - base })
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.files.iter().map(|(_, source)| source)
    }

    /// The text of a span, with its later lines moved left as far as the first one was.
    pub fn excerpt(&self, span: Span) -> String {
        let place = self.locate(span);
        let mut lines = place.source.slice(place.span).lines();
        let first = lines.next().unwrap_or_default().to_string();
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let filled = lines.clone().filter(|line| !line.trim().is_empty());
        let Some(least) = filled.map(indent).min() else { return first };
        let shift = least.min(place.column() - 1);
        lines.fold(first, |text, line| text + "\n" + line.get(shift..).unwrap_or_default())
    }

    /// Places the reports in their files, in reading order and without repeats.
    pub fn diagnostics(&self, mut reports: Vec<Report>) -> Vec<Diagnostic> {
        reports.sort_by(|a, b| (a.span.start, &a.message).cmp(&(b.span.start, &b.message)));
        reports.dedup_by(|a, b| a.span == b.span && a.message == b.message);
        reports.into_iter().map(|report| report.located(|span| self.locate(span))).collect()
    }
}

impl Serialize for SourceMap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.files.iter().map(|(_, file)| (file.name(), file.text())))
    }
}

impl<'de> Deserialize<'de> for SourceMap {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut map = SourceMap::default();
        for (name, text) in Vec::<(String, String)>::deserialize(deserializer)? {
            map.add(Source::new(name, text));
        }
        Ok(map)
    }
}
