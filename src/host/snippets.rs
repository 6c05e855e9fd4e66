//! Draws a diagnostic with the lines that it points at, through miette.
//!
//! miette gets only those lines, so that the cost does not depend on the size of the file.

use std::fmt;
use std::io::{self, IsTerminal};
use std::ops::Range;

use crate::{Diagnostic, Location, Severity};
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};

/// A longer line is cut to this many characters on each side of where the span starts.
const REACH: usize = 100;

pub fn render(diagnostic: &Diagnostic) -> String {
    let is_coloured = io::stderr().is_terminal() && super::system::terminal_has_colours();
    let mut theme =
        if is_coloured { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    (theme.characters.error, theme.characters.warning) = ("error:".into(), "warning:".into());
    let handler =
        GraphicalReportHandler::new_themed(theme).with_context_lines(0).with_wrap_lines(false);
    let mut drawn = String::new();
    match handler.render_report(&mut drawn, &Drawing::new(diagnostic)) {
        Ok(()) => drawn.trim_start().into(),
        Err(_) => diagnostic.to_string(),
    }
}

/// The text with a `?` for each byte of a control character, which could drive the terminal.
pub fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() && character != '\t' {
            true => shown.extend(std::iter::repeat_n('?', character.len_utf8())),
            false => shown.push(character),
        }
    }
    shown
}

/// One line, or part of one.
#[derive(Debug)]
struct Excerpt {
    file: String,
    line: usize,
    column: usize,
    text: String,
    /// Its bytes in the file.
    shown: Range<usize>,
    /// Where it starts among the offsets that miette is given.
    base: usize,
}

#[derive(Debug)]
struct Drawing<'a> {
    diagnostic: &'a Diagnostic,
    excerpts: Vec<Excerpt>,
    labels: Vec<LabeledSpan>,
}

impl<'a> Drawing<'a> {
    fn new(diagnostic: &'a Diagnostic) -> Self {
        let mut drawing = Drawing { diagnostic, excerpts: Vec::new(), labels: Vec::new() };
        drawing.add(diagnostic.location(), None);
        diagnostic.notes().for_each(|(location, text)| drawing.add(location, Some(harmless(text))));
        drawing
    }

    /// Places on one line share its excerpt.
    fn add(&mut self, location: &Location, label: Option<String>) {
        let (span, file) = (location.range(), harmless(location.source().name()));
        let known = self.excerpts.iter().position(|excerpt| {
            excerpt.file == file && (excerpt.shown.start..=excerpt.shown.end).contains(&span.start)
        });
        let index = known.unwrap_or_else(|| {
            let text = location.source().text();
            let shown = shown_around(text, span.start);
            let base = self.excerpts.last().map_or(0, |last| last.base + last.text.len() + 1);
            let (line, column) = (location.line(), location.column());
            let text = harmless(&text[shown.clone()]) + " \n";
            self.excerpts.push(Excerpt { file, line, column, text, shown, base });
            self.excerpts.len() - 1
        });
        let Excerpt { shown, base, .. } = &self.excerpts[index];
        let (offset, length) =
            (base + span.start - shown.start, span.end.min(shown.end) - span.start);
        self.labels.retain(|known| known.label().is_some() || known.offset() != offset);
        self.labels.push(LabeledSpan::new(label, offset, length));
    }
}

/// The line that holds `offset`, or its middle if it is long.
fn shown_around(text: &str, offset: usize) -> Range<usize> {
    let before =
        text[..offset].chars().rev().take_while(|&character| character != '\n').take(REACH);
    let after = text[offset..].chars().take_while(|&character| character != '\n').take(REACH);
    offset - before.map(char::len_utf8).sum::<usize>()
        ..offset + after.map(char::len_utf8).sum::<usize>()
}

impl SourceCode for Drawing<'_> {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let excerpt = self
            .excerpts
            .iter()
            .rfind(|excerpt| excerpt.base <= span.offset())
            .ok_or(MietteError::OutOfBounds)?;
        let Excerpt { file, line, column, text, base, .. } = excerpt;
        // Refusing a span over two excerpts keeps miette from drawing them as one.
        if span.offset() + span.len() > base + text.len() {
            return Err(MietteError::OutOfBounds);
        }
        Ok(Box::new(MietteSpanContents::new_named(
            file.clone(),
            text.as_bytes(),
            (*base, text.len()).into(),
            line - 1,
            column - 1,
            1,
        )))
    }
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&harmless(self.diagnostic.message()))
    }
}

impl std::error::Error for Drawing<'_> {}

impl miette::Diagnostic for Drawing<'_> {
    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.diagnostic.severity() == Severity::Error {
            miette::Severity::Error
        } else {
            miette::Severity::Warning
        })
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(harmless(self.diagnostic.help()?)))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}
