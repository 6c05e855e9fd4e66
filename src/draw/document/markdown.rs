//! A document as GitHub's Markdown.

use super::{Block, Cell, Document, Line, Table, code, prose};
use crate::text::words;

pub fn markdown(document: &Document) -> String {
    let blocks = document.0.iter().filter_map(|block| {
        Some(match block {
            Block::Paragraph(line) => text(line) + "\n",
            Block::Listing(lines) => {
                let code = lines.join("\n");
                let fence = fence_for(&code, 3);
                format!("{fence}\n{code}\n{fence}\n")
            }
            Block::Table(Table { headings, rows, .. }) => {
                table(headings.iter().map(|(heading, _)| vec![prose(heading)]).collect(), rows)
            }
            Block::Grid(grid) => {
                let cell = |lines: &Vec<String>| Vec::from_iter(lines.iter().map(|it| code(it)));
                let mut headings = Vec::from_iter(grid.headings.iter().map(|it| vec![code(it)]));
                for (heading, group) in
                    headings.iter_mut().zip(grid.group_names().into_iter().flatten())
                {
                    heading.insert(0, prose(group));
                }
                table(
                    headings,
                    &Vec::from_iter(grid.rows.iter().map(|row| row.iter().map(cell).collect())),
                )
            }
            Block::Picture(_) => return None,
        })
    });
    words::separated(blocks, "\n")
}

/// More backticks than the code has in a row.
fn fence_for(code: &str, least: usize) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn text(line: &Line) -> String {
    let escaped =
        |next: char| if "\\*_<".contains(next) { format!("\\{next}") } else { next.to_string() };
    line.write(
        |prose| prose.chars().map(escaped).collect(),
        |code| {
            let bare = code.trim_start();
            let indent = "&nbsp;".repeat(code.len() - bare.len());
            match fence_for(bare, 1) {
                _ if bare.is_empty() => String::new(),
                fence if fence.len() == 1 => format!("{indent}`{bare}`"),
                fence => format!("{indent}{fence} {bare} {fence}"),
            }
        },
    )
}

fn table(headings: Vec<Cell>, rows: &[Vec<Cell>]) -> String {
    let cell = |lines: &Cell| words::separated(lines.iter().map(text), "<br>").replace('|', "\\|");
    let row =
        |cells: &Vec<Cell>| format!("| {} |\n", words::separated(cells.iter().map(cell), " | "));
    row(&headings)
        + &row(&vec![vec![prose("---")]; headings.len()])
        + &String::from_iter(rows.iter().map(row))
}
