//! A document as plain text.

use unicode_width::UnicodeWidthStr;

use super::{Block, Document, Grid, Layout, Line, Table, prose};
use crate::text::words;

const PAGE_WIDTH: usize = 100;
const GRID_WIDTH: usize = 120;

pub fn plain(document: &Document) -> String {
    let blocks = document.0.iter().filter_map(|block| {
        Some(match block {
            Block::Paragraph(line) => wrapped(&text(line), PAGE_WIDTH).join("\n") + "\n",
            Block::Listing(lines) => lines.join("\n") + "\n",
            Block::Table(table) if table.layout == Layout::Blocks => blocks(table),
            Block::Table(table) => columns(table),
            Block::Grid(grid) => {
                words::separated(grid.pieces(GRID_WIDTH, 2, usize::MAX).iter().map(piece), "\n")
            }
            Block::Picture(_) => return None,
        })
    });
    words::separated(blocks, "\n")
}

fn text(line: &Line) -> String {
    line.write(str::to_string, str::to_string)
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= width => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn blocks(table: &Table) -> String {
    let rows = table.rows.iter().map(|row| {
        let mut block = String::new();
        for ((heading, _), cell) in table.headings.iter().zip(row) {
            block.extend([heading, ":\n"]);
            cell.iter()
                .for_each(|line| block.extend([format!("    {}", text(line)).trim_end(), "\n"]));
        }
        block
    });
    words::separated(rows, "\n")
}

fn columns(table: &Table) -> String {
    let headings = table.headings.iter().map(|(heading, _)| vec![prose(heading)]).collect();
    let mut lines: Vec<Vec<String>> = Vec::new();
    for row in std::iter::once(&headings).chain(&table.rows) {
        let cells = row.iter().zip(&table.headings).map(|(cell, (_, share))| {
            let width = if table.layout == Layout::Lines {
                usize::MAX
            } else {
                (share * PAGE_WIDTH as f32) as usize
            };
            cell.iter().flat_map(|line| wrapped(&text(line), width)).map(|l| prose(&l)).collect()
        });
        let cells: Vec<Vec<Line>> = cells.collect();
        let pieces =
            |line: Vec<Option<&Line>>| line.iter().map(|l| l.map_or("".into(), text)).collect();
        lines.extend(Table::lines_of(&cells).map(pieces));
    }
    padded(&lines, "   ")
}

fn piece(grid: &Grid) -> String {
    let mut lines =
        Vec::from_iter(grid.group_names().map(|names| names.map(String::from).collect()));
    lines.extend(grid.lines().map(|line| line.into_iter().map(String::from).collect()));
    padded(&lines, "  ")
}

fn padded(lines: &[Vec<String>], gap: &str) -> String {
    let width = |column: usize| lines.iter().map(|line| line[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    let padded = lines.iter().map(|line| {
        let cells = line.iter().zip(&widths);
        let cells =
            cells.map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width())));
        words::separated(cells, gap).trim_end().to_string() + "\n"
    });
    padded.collect()
}
