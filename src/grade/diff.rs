//! Compares what a program printed with what it should have.

use similar::{ChangeTag, TextDiff};

const CONTEXT_LINES: usize = 2;
/// Of each text, from its first difference on.
const COMPARED_LINES: usize = 200;
const SHOWN_LINES: usize = 40;
const SHOWN_CHARACTERS: usize = 160;

/// Where they first differ, and a unified diff from there. An editor may have added or dropped the
/// last line end, or turned a space into a no-break space, so neither counts.
pub fn compare(expected: &str, printed: &str) -> Option<(String, String)> {
    let [expected, printed] = [expected, printed]
        .map(|text| text.strip_suffix('\n').unwrap_or(text).replace('\u{a0}', " "));
    if expected == printed {
        return None;
    }
    let (mut line, mut column) = (0, 0);
    for (character, _) in expected
        .chars()
        .chain(['\n'])
        .zip(printed.chars().chain(['\n']))
        .take_while(|(a, b)| a == b)
    {
        (line, column) = if character == '\n' { (line + 1, 0) } else { (line, column + 1) };
    }
    let first = usize::saturating_sub(line, CONTEXT_LINES);
    let [old, new] = [&expected, &printed].map(|text| {
        let lines = text.split('\n').filter(|_| !text.is_empty());
        Vec::from_iter(lines.skip(first).take(COMPARED_LINES))
    });
    let diff = TextDiff::from_slices(&old, &new);
    let hidden = if column < SHOWN_CHARACTERS { 0 } else { column - SHOWN_CHARACTERS / 2 };
    let mut lines = vec!["--- expected".to_string(), "+++ printed".into()];
    for hunk in diff.grouped_ops(CONTEXT_LINES) {
        let [old, new] =
            [hunk[0].old_range(), hunk[0].new_range()].map(|range| first + range.start + 1);
        lines.push(format!("@@ -{old} +{new} @@"));
        let changes = hunk.iter().flat_map(|operation| diff.iter_changes(operation));
        lines.extend(changes.map(|change| shown(change.tag(), change.value(), hidden)));
    }
    if lines.len() > SHOWN_LINES {
        lines.splice(SHOWN_LINES.., ["...".into()]);
    }
    let message = format!("the output differs at line {}, column {}", line + 1, column + 1);
    Some((message, lines.join("\n") + "\n"))
}

/// Without its first `hidden` characters if it is long, and with a dot for each space at its end.
fn shown(tag: ChangeTag, line: &str, hidden: usize) -> String {
    let hidden = if line.chars().count() >= hidden { hidden } else { 0 };
    let mut rest = line.chars().skip(hidden);
    let part = String::from_iter(rest.by_ref().take(SHOWN_CHARACTERS));
    let [before, after] =
        [hidden > 0, rest.next().is_some()].map(|is_cut| if is_cut { "..." } else { "" });
    let text = if tag == ChangeTag::Equal { &part } else { part.trim_end_matches(' ') };
    let dots = "·".repeat(part.len() - text.len());
    format!("{tag}{before}{}{dots}{after}", text.replace('\t', "\\t"))
}
