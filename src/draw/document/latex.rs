//! A document as a LaTeX file that needs only the base packages, and TikZ if it has a picture.

use std::fmt::Write;

use super::{Block, Document, Grid, Line, Table};
use crate::draw::figure::Picture;
use crate::draw::tex;
use crate::text::words;

/// What a page holds: in small typewriter letters and lines of them, and in a picture's pixels.
const PAGE_COLUMNS: usize = 112;
const PAGE_LINES: usize = 60;
const PAGE_PIXELS: [f64; 2] = [640.0, 940.0];
const ROW_LINES: usize = 8;

pub fn latex(document: &Document) -> String {
    let has_picture = document.0.iter().any(|block| matches!(block, Block::Picture(_)));
    let packages = if has_picture { "array,longtable,tikz" } else { "array,longtable" };
    let blocks = document.0.iter().map(|block| match block {
        Block::Paragraph(line) => text(line) + "\n",
        Block::Listing(lines) => {
            let lines = lines.iter().map(|line| format!("\\mbox{{}}{}", tex::code(line)));
            format!(
                "\\begin{{flushleft}}\\small\n{}\n\\end{{flushleft}}\n",
                words::separated(lines, "\\\\\n")
            )
        }
        Block::Table(table) => long_table(table),
        Block::Grid(grid) => {
            words::separated(grid.pieces(PAGE_COLUMNS, 2, PAGE_LINES).iter().map(tabular), "\n")
        }
        Block::Picture(picture) => fitted(picture),
    });
    format!(
        "\\documentclass{{article}}\n\\usepackage[a4paper,margin=2cm]{{geometry}}\n\\usepackage{{{packages}}}\n\
         \\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1ex}}\n\\begin{{document}}\n\
         % What follows can be pasted into any document that uses {}.\n\n{}\n\\end{{document}}\n",
        packages.replace(',', " and "),
        words::separated(blocks, "\n")
    )
}

fn text(line: &Line) -> String {
    line.write(tex::prose, tex::code)
}

fn fitted(Picture { text, size, .. }: &Picture) -> String {
    let scale = (PAGE_PIXELS[0] / size.width).min(PAGE_PIXELS[1] / size.height).min(1.0);
    format!("\\scalebox{{{scale:.3}}}{{%\n{}}}\n", text.trim_end())
}

fn tabular(grid: &Grid) -> String {
    let mut written = format!(
        "{{\\footnotesize\\ttfamily\\setlength{{\\tabcolsep}}{{4pt}}\n\\begin{{tabular}}{{|{}}}\n\\hline\n",
        "l|".repeat(grid.headings.len())
    );
    if grid.group_names().is_some() {
        let groups = grid.groups.chunk_by(|a, b| a == b).skip(1);
        groups.for_each(|it| {
            _ = write!(written, " & \\multicolumn{{{}}}{{c|}}{{\\textrm{{{}}}}}", it.len(), it[0])
        });
        written.push_str(" \\\\\n\\hline\n");
    }
    for (index, line) in grid.lines().enumerate() {
        let rule = if index > 0 && !line[0].is_empty() { "\\hline\n" } else { "" };
        _ = writeln!(
            written,
            "{rule}{{}}{} \\\\",
            words::separated(line.into_iter().map(tex::typed), " & ")
        );
    }
    written + "\\hline\n\\end{tabular}}\n"
}

/// A long cell is cut into rows, so that a page can end inside it.
fn long_table(table: &Table) -> String {
    let columns = table.headings.iter().map(|(_, share)| {
        format!(">{{\\raggedright\\arraybackslash}}p{{\\dimexpr{share}\\linewidth-2\\tabcolsep}}")
    });
    let headings = table.headings.iter().map(|(heading, _)| format!("\\textbf{{{heading}}}"));
    let mut written = format!(
        "{{\\footnotesize\n\\begin{{longtable}}{{{}}}\n\\hline\n{} \\\\\n\\hline\n\\endhead\n",
        String::from_iter(columns),
        words::separated(headings, " & ")
    );
    for row in &table.rows {
        for lines in Vec::from_iter(Table::lines_of(row)).chunks(ROW_LINES) {
            let cell = |column: usize| {
                words::separated(
                    lines.iter().filter_map(|it| it[column]).map(text),
                    "\\newline\n  ",
                )
            };
            _ = writeln!(written, "{} \\\\", words::separated((0..row.len()).map(cell), " & "));
        }
        written.push_str("\\hline\n");
    }
    written + "\\end{longtable}}\n"
}
