//! What a listing was translated from.

use crate::backend::LineMap;
use crate::eval::Stretch;
use crate::ir::index_checks::IndexChecks;
use crate::text::{Diagnostic, Location, Source, SourceMap};

pub struct Origin {
    pub source: Source,
    pub lines: LineMap,
    pub index_checks: IndexChecks,
    /// For code that a grammar built as text: where each stretch of it ends, and the literal that wrote it.
    pub writers: Option<Vec<(u32, Location)>>,
}

impl Origin {
    pub fn of_text(source: &Source, stretches: &[Stretch], grammar: &SourceMap) -> Origin {
        let starts = [0].into_iter().chain(stretches.iter().map(|stretch| stretch.end));
        let lines = starts.zip(stretches).map(|(start, it)| (start, source.line_of(it.offset)));
        let writers = stretches.iter().map(|it| (it.end, grammar.locate(it.literal)));
        Origin {
            source: source.clone(),
            lines: LineMap(lines.collect()),
            index_checks: IndexChecks::default(),
            writers: Some(writers.collect()),
        }
    }

    /// The line of the source that an offset of the listing translates.
    pub fn place(&self, offset: u32) -> Option<Location> {
        Some(self.source.locate(self.source.trimmed_line(self.lines.source_line(offset)?)))
    }

    pub fn writer(&self, offset: u32) -> Option<(Location, String)> {
        let writers = self.writers.as_ref()?;
        let (_, literal) = writers.get(writers.partition_point(|&(end, _)| end <= offset))?;
        Some((literal.clone(), "the grammar wrote it here".into()))
    }

    /// Moves a message about the listing to the source.
    pub fn traced(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let offset = diagnostic.location.span.start;
        if let Some(place) = self.place(offset) {
            let instruction =
                (std::mem::replace(&mut diagnostic.location, place), "in this instruction".into());
            diagnostic.notes.splice(..0, [instruction].into_iter().chain(self.writer(offset)));
        }
        diagnostic
    }
}
