//! Makes a failing program short enough to read.

const MOST_ATTEMPTS: usize = 1000;

/// Leaves out runs of lines, and pairs such as a block's first and last, for as long as it still fails.
pub fn shrink(text: &str, fails: impl Fn(&str) -> bool) -> String {
    let mut lines = Vec::from_iter(text.lines());
    let mut attempts = 0..MOST_ATTEMPTS;
    let mut try_without = |lines: &mut Vec<&str>, is_dropped: &dyn Fn(usize) -> bool| {
        let kept = lines.iter().enumerate().filter(|(index, _)| !is_dropped(*index));
        let kept = Vec::from_iter(kept.map(|(_, line)| *line));
        let is_tried = kept.len() < lines.len() && attempts.next().is_some();
        (is_tried && fails(&(kept.join("\n") + "\n"))).then(|| *lines = kept).is_some()
    };
    loop {
        let before = lines.len();
        for length in [64, 32, 16, 12, 8, 6, 5, 4, 3, 2, 1] {
            for start in (0..lines.len()).rev().step_by(length.max(8) / 8) {
                let last = start + length - 1;
                _ = try_without(&mut lines, &|index| (start..=last).contains(&index))
                    || length <= 8
                        && try_without(&mut lines, &|index| index == start || index == last);
            }
        }
        if lines.len() == before {
            return lines.join("\n") + "\n";
        }
    }
}

#[test]
fn only_what_the_failure_needs_is_left() {
    let text = "a\n{\nb\n{\nfirst\n}\nc\n}\nd\nsecond\n".repeat(3);
    let fails = |text: &str| {
        let is_balanced = text.matches('{').count() == text.matches('}').count();
        is_balanced && text.split_once("first").is_some_and(|(_, rest)| rest.contains("second"))
    };
    assert_eq!(shrink(&text, fails), "first\nsecond\n");
}
