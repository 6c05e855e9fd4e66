//! Paragraphs and tables, before they are given a format.

mod grid;
mod latex;
mod markdown;
mod plain;

use super::figure::Picture;
pub use grid::Grid;
pub use latex::latex;
pub use markdown::markdown;
pub use plain::plain;

#[derive(Default)]
pub struct Document(pub Vec<Block>);

pub enum Block {
    Paragraph(Line),
    /// Code whose spaces matter.
    Listing(Vec<String>),
    Table(Table),
    Grid(Grid),
    /// In TikZ. The other formats do without it.
    Picture(Picture),
}

pub struct Table {
    pub layout: Layout,
    /// Each with its share of a printed page's width.
    pub headings: Vec<(&'static str, f32)>,
    pub rows: Vec<Vec<Cell>>,
}

/// How plain text shows a table.
#[derive(PartialEq)]
pub enum Layout {
    Columns,
    /// Columns in which no line is broken.
    Lines,
    /// Each cell under its heading, for cells with long lines.
    Blocks,
}

pub type Cell = Vec<Line>;

#[derive(Clone, Default, PartialEq)]
pub struct Line(pub Vec<Piece>);

#[derive(Clone, PartialEq)]
pub enum Piece {
    Prose(String),
    Code(String),
}

pub fn prose(text: &str) -> Line {
    Line::default().prose(text)
}

pub fn code(text: &str) -> Line {
    Line::default().code(text)
}

impl Line {
    pub fn prose(mut self, text: &str) -> Line {
        self.0.push(Piece::Prose(text.into()));
        self
    }

    pub fn code(mut self, text: &str) -> Line {
        self.0.push(Piece::Code(crate::text::words::printable(&text.replace('\t', "    "))));
        self
    }

    /// Joins its pieces, each written by one of the two functions.
    pub(super) fn write(
        &self,
        prose: impl Fn(&str) -> String,
        code: impl Fn(&str) -> String,
    ) -> String {
        let pieces = self.0.iter().map(|piece| match piece {
            Piece::Prose(text) => prose(text),
            Piece::Code(text) => code(text),
        });
        pieces.collect()
    }
}

impl Document {
    pub fn paragraph(&mut self, line: Line) {
        self.0.push(Block::Paragraph(line));
    }

    /// Adds nothing if there is no row.
    pub fn table(
        &mut self,
        layout: Layout,
        headings: &[(&'static str, f32)],
        rows: Vec<Vec<Cell>>,
    ) {
        if !rows.is_empty() {
            self.0.push(Block::Table(Table { layout, headings: headings.into(), rows }));
        }
    }
}

impl Table {
    /// A row as lines, with a piece of each cell on each.
    pub(super) fn lines_of(row: &[Cell]) -> impl Iterator<Item = Vec<Option<&Line>>> {
        let height = row.iter().map(Vec::len).max().unwrap_or(0);
        (0..height).map(move |line| row.iter().map(|cell| cell.get(line)).collect())
    }
}
