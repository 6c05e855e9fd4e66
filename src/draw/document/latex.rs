//! A document as a LaTeX file that needs only the base packages.

use std::fmt::Write;

use super::{Block, Document, Line, Table};
use crate::text::words;

const OPENING: &str = r"\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
% What follows can be pasted into any document that uses array and longtable.
";

pub fn latex(document: &Document) -> String {
    let blocks = document.0.iter().map(|block| match block {
        Block::Paragraph(line) => text(line) + "\n",
        Block::Listing(lines) => {
            let lines = lines.iter().map(|line| format!("\\mbox{{}}{}", typewriter(line)));
            format!(
                "\\begin{{flushleft}}\\small\n{}\n\\end{{flushleft}}\n",
                words::separated(lines, "\\\\\n")
            )
        }
        Block::Table(table) => long_table(table),
    });
    format!("{OPENING}\n{}\n\\end{{document}}\n", words::separated(blocks, "\n"))
}

fn text(line: &Line) -> String {
    line.write(|prose| prose.chars().map(character).collect(), typewriter)
}

fn typewriter(code: &str) -> String {
    let mut written = String::from("\\texttt{");
    let mut is_after_space = true;
    for next in code.chars() {
        // The typewriter font has all of ASCII by number, and its straight quotes at 13 and 18.
        match next {
            ' ' if is_after_space => written.push('~'),
            '\'' => written.push_str("\\symbol{13}"),
            '`' => written.push_str("\\symbol{18}"),
            '\\' | '{' | '}' | '_' | '^' | '~' | '"' => {
                _ = write!(written, "\\symbol{{{}}}", next as u8)
            }
            _ => written.push_str(&character(next)),
        }
        is_after_space = next == ' ';
    }
    written + "}"
}

/// What pdflatex has no letter for is written as its code.
fn character(character: char) -> String {
    match character {
        '#' | '$' | '%' | '&' => format!("\\{character}"),
        'ε' => "$\\varepsilon$".into(),
        '•' => "$\\bullet$".into(),
        ' '..='~' => character.into(),
        'À'..='ÿ' if !"ÐðÞþ×÷".contains(character) => character.into(),
        _ => format!("U+{:04X}", character as u32),
    }
}

/// Each line is a row of its own, so that a page can end inside a long cell.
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
        for line in Table::lines_of(row) {
            let cells = line.iter().map(|line| line.map_or(String::new(), text));
            _ = writeln!(written, "{} \\\\", words::separated(cells, " & "));
        }
        written.push_str("\\hline\n");
    }
    written + "\\end{longtable}}\n"
}
