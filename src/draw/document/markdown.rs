//! A document as GitHub's Markdown.

use super::{Block, Document, Line, Table};
use crate::text::words;

pub fn markdown(document: &Document) -> String {
    let blocks = document.0.iter().map(|block| match block {
        Block::Paragraph(line) => text(line) + "\n",
        Block::Listing(lines) => {
            let code = lines.join("\n");
            let fence = fence_for(&code, 3);
            format!("{fence}\n{code}\n{fence}\n")
        }
        Block::Table(table) => grid(table),
    });
    words::separated(blocks, "\n")
}

/// More backticks than the code has in a row.
fn fence_for(code: &str, least: usize) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn text(line: &Line) -> String {
    line.write(str::to_string, |code| {
        let bare = code.trim_start();
        let indent = "&nbsp;".repeat(code.len() - bare.len());
        match fence_for(bare, 1) {
            _ if bare.is_empty() => String::new(),
            fence if fence.len() == 1 => format!("{indent}`{bare}`"),
            fence => format!("{indent}{fence} {bare} {fence}"),
        }
    })
}

fn grid(table: &Table) -> String {
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut grid = row(table.headings.iter().map(|(heading, _)| heading.to_string()).collect());
    grid += &row(vec!["---".into(); table.headings.len()]);
    for cells in &table.rows {
        let cell = |lines: &Vec<Line>| words::separated(lines.iter().map(text), "<br>");
        grid += &row(cells.iter().map(|lines| cell(lines).replace('|', "\\|")).collect());
    }
    grid
}
