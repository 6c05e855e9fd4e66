//! A class's marks, with a row for each student and a column for each test.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::reports::Outcome;
use super::verdict::{Verdict, counts};
use crate::host::system::portable;
use crate::text::words::printable;

/// A wider table is cut into several.
const WIDTH: usize = 120;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

fn rows<'a>(results: &'a [Outcome<'a>]) -> Vec<&'a [Outcome<'a>]> {
    // Two folders can be shown by one name, if those are not Unicode.
    let first = results[0].case;
    results.chunk_by(|_, next| !std::ptr::eq(next.case, first)).collect()
}

/// The names of the tests, without the folders that they share, and without extensions if those tell nothing.
fn titles(row: &[Outcome]) -> Vec<String> {
    let programs = || row.iter().map(|outcome| outcome.case.program.as_path());
    let mut folders = row[0].case.program.ancestors().skip(1);
    let shared = folders.find(|folder| programs().all(|it| it.starts_with(folder)));
    let title = |outcome: &Outcome| {
        let path = outcome.case.program.as_path();
        let bare = path.with_extension("");
        let is_ambiguous =
            programs().any(|other| other != path && other.with_extension("") == bare);
        let path = if is_ambiguous { path } else { &bare };
        let path = path.strip_prefix(shared.unwrap_or(Path::new(""))).unwrap_or(path);
        let variant = outcome.case.variant.as_ref().map(|variant| format!(".{variant}"));
        portable(path) + &variant.unwrap_or_default()
    };
    row.iter().map(title).collect()
}

fn name<'a>(row: &[Outcome<'a>]) -> &'a str {
    row[0].submission.unwrap_or_default()
}

fn tally(row: &[Outcome]) -> [usize; 3] {
    counts(row.iter().map(|outcome| outcome.verdict))
}

/// A test that passed shows its executed instructions, and one that failed the kind of failure.
pub fn text(results: &[Outcome]) -> String {
    let rows = rows(results);
    let column = |title: &str, is_left: bool, cell: &dyn Fn(&[Outcome]) -> String| {
        let cells = [title.to_string()].into_iter().chain(rows.iter().map(|row| cell(row)));
        let cells = Vec::from_iter(cells.map(|cell| printable(&cell)));
        let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
        let padded = cells.iter().map(|cell| {
            let space = " ".repeat(width - cell.width());
            if is_left { format!("{cell}{space}") } else { format!("  {space}{cell}") }
        });
        Vec::from_iter(padded)
    };
    let names = column("student", true, &|row| name(row).into());
    let passed = column("passed", false, &|row| {
        let [passed, failed, _] = tally(row);
        format!("{passed}/{}", passed + failed)
    });
    let tests = titles(rows[0]).into_iter().enumerate().map(|(index, title)| {
        column(&title, false, &|row| match row[index].verdict {
            Verdict { failure: Some(flaw), .. } => flaw.kind.name().to_uppercase(),
            Verdict { skipped: Some(_), .. } => "-".into(),
            Verdict { executed, .. } => executed.map_or("ok".into(), |count| count.to_string()),
        })
    });
    let (mut text, mut lines) = (String::new(), names.clone());
    for cells in [passed].into_iter().chain(tests) {
        if lines != names && lines[0].width() + cells[0].width() > WIDTH {
            text += &format!("\n{}\n", std::mem::replace(&mut lines, names.clone()).join("\n"));
        }
        lines.iter_mut().zip(&cells).for_each(|(line, cell)| *line += cell);
    }
    text + &format!("\n{}\n", lines.join("\n"))
}

/// Each test has a column with 1 or 0, and further right one with the instructions if it passed.
/// Without the byte-order mark, Excel would take the file for the system's code page.
pub fn csv(results: &[Outcome], separator: char) -> String {
    let rows = rows(results);
    let titles = titles(rows[0]);
    let header = (["student", "passed", "failed"].map(String::from).into_iter())
        .chain(titles.iter().cloned())
        .chain(titles.iter().map(|title| format!("{title} instructions")));
    let mut lines = vec![Vec::from_iter(header.map(|title| as_text(&title)))];
    for row in rows {
        let [passed, failed, _] = tally(row);
        let verdicts = || row.iter().map(|outcome| outcome.verdict);
        let marks =
            verdicts().map(|it| it.skipped.is_none().then_some(it.failure.is_none().into()));
        let executed = verdicts().map(|it| it.executed.filter(|_| it.failure.is_none()));
        let numbers =
            [passed, failed].map(|it| Some(it as u64)).into_iter().chain(marks).chain(executed);
        let numbers = numbers.map(|number| number.map(|it| it.to_string()).unwrap_or_default());
        lines.push([as_text(name(row))].into_iter().chain(numbers).collect());
    }
    let separator = separator.to_string();
    lines.iter().fold("\u{feff}".into(), |text, cells| text + &cells.join(&separator) + "\r\n")
}

/// A spreadsheet takes `=1+1` for a formula, `007` for a number and `mar-2` for a date, even in quotes.
fn as_text(name: &str) -> String {
    let lower = name.to_lowercase();
    let (word, rest) =
        lower.split_at(lower.find(|it: char| !it.is_alphabetic()).unwrap_or(lower.len()));
    let is_date = word.len() >= 3
        && MONTHS.iter().any(|month| month.starts_with(word))
        && rest.contains(|it: char| it.is_ascii_digit());
    let is_value = word.is_empty() || is_date || ["true", "false"].contains(&lower.trim());
    format!("\"{}{}\"", if is_value { "'" } else { "" }, printable(name).replace('"', "\"\""))
}
