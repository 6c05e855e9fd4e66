//! A table of short pieces of code, which may have too many columns for a page.

use unicode_width::UnicodeWidthStr;

/// The first column names the rows.
pub struct Grid {
    pub headings: Vec<String>,
    /// By column: what it and its neighbours are called together. It may be empty.
    pub groups: Vec<&'static str>,
    /// By row and column: the lines of a cell.
    pub rows: Vec<Vec<Vec<String>>>,
}

impl Grid {
    /// With a space on each side of a cell.
    pub fn width(&self) -> usize {
        (0..self.headings.len()).map(|column| self.width_of(column) + 2).sum()
    }

    fn width_of(&self, column: usize) -> usize {
        let lines = self.rows.iter().flat_map(|row| &row[column]).chain([&self.headings[column]]);
        lines.map(|line| line.width()).max().unwrap_or(0)
    }

    /// By column, with each name only where its group starts.
    pub(super) fn group_names(&self) -> Option<impl Iterator<Item = &'static str>> {
        let groups = self.groups.chunk_by(|a, b| a == b);
        let names = groups.flat_map(|it| (0..it.len()).map(|at| if at == 0 { it[0] } else { "" }));
        self.groups.iter().any(|name| !name.is_empty()).then_some(names)
    }

    /// The headings, and then each row as lines with a piece of each cell.
    pub(super) fn lines(&self) -> impl Iterator<Item = Vec<&str>> {
        let rows = self.rows.iter().flat_map(|row| {
            let height = row.iter().map(Vec::len).max().unwrap_or(0);
            (0..height)
                .map(move |at| row.iter().map(|it| it.get(at).map_or("", String::as_str)).collect())
        });
        [self.headings.iter().map(String::as_str).collect()].into_iter().chain(rows)
    }

    /// Cuts it into grids that fit a page. Each has the first column, and only the rows that say something there.
    pub(super) fn pieces(&self, page_width: usize, gap: usize, most_rows: usize) -> Vec<Grid> {
        let width = |column: usize| self.width_of(column) + gap;
        let (mut stretches, mut taken) = (Vec::<Vec<usize>>::new(), page_width);
        for column in 1..self.headings.len() {
            taken += width(column);
            match stretches.last_mut() {
                Some(stretch) if taken <= page_width => stretch.push(column),
                _ => {
                    taken = width(0) + width(column);
                    stretches.push(vec![0, column]);
                }
            }
        }
        let mut pieces = Vec::new();
        for columns in &stretches {
            fn pick<T: Clone>(all: &[T], columns: &[usize]) -> Vec<T> {
                columns.iter().map(|&column| all[column].clone()).collect()
            }
            let mut rows = Vec::from_iter(self.rows.iter().map(|row| pick(row, columns)));
            rows.retain(|row| row[1..].iter().any(|cell| !cell.is_empty()));
            pieces.extend(rows.chunks(most_rows).map(|rows| Grid {
                headings: pick(&self.headings, columns),
                groups: pick(&self.groups, columns),
                rows: rows.into(),
            }));
        }
        pieces
    }
}
