//! Compares outputs without their spacing and case, and their numbers by value.

use crate::text::words;

enum Piece<'a> {
    Character(char),
    /// With its digits if it is an integer, which may be too long for a float to tell from the next.
    Number(f64, Option<&'a str>),
}

impl PartialEq for Piece<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Piece::Character(one), Piece::Character(other)) => {
                one.to_lowercase().eq(other.to_lowercase())
            }
            (Piece::Number(_, Some(one)), Piece::Number(_, Some(other))) => one == other,
            (Piece::Number(one, _), Piece::Number(other, _)) => one == other,
            _ => false,
        }
    }
}

/// Where they first differ, and the line of each there.
pub fn compare(expected: &str, printed: &str) -> Option<(String, String)> {
    let (old, new) = (pieces(expected), pieces(printed));
    let same = old.iter().zip(&new).take_while(|(one, other)| one.1 == other.1).count();
    if same == old.len() && same == new.len() {
        return None;
    }
    let [(_, wanted), (place, found)] = [(expected, old), (printed, new)].map(|(text, pieces)| {
        let at = pieces.get(same).map_or(text.trim_end().len(), |(at, _)| *at);
        let start = text[..at].rfind('\n').map_or(0, |end| end + 1);
        let (line, column) = (text[..at].matches('\n').count(), text[start..at].chars().count());
        let shown = text[start..].chars().skip(column.saturating_sub(80));
        let shown = String::from_iter(shown.take_while(|&it| it != '\n').take(200));
        let end = if same == pieces.len() { " (and no more)" } else { "" };
        (format!("line {}, column {}", line + 1, column + 1), words::shortened(&shown, 160) + end)
    });
    let details = format!("expected: {wanted}\n printed: {found}\n");
    Some((format!("the output differs at {place}"), details))
}

/// Each with its offset. A sign is a piece of its own, so that `5-3` is `5 - 3`.
fn pieces(text: &str) -> Vec<(usize, Piece<'_>)> {
    let (mut pieces, mut at) = (Vec::new(), 0);
    while let Some(character) = text[at..].chars().next() {
        let is_full_stop =
            character == '.' && text[..at].ends_with(|it: char| it.is_alphanumeric() || it == '.');
        let number = if is_full_stop { "" } else { number_at(&text[at..]) };
        let Ok(value) = number.parse::<f64>() else {
            pieces
                .extend((!character.is_whitespace()).then_some((at, Piece::Character(character))));
            at += character.len_utf8();
            continue;
        };
        let is_negated = matches!(pieces[..], [.., (_, Piece::Character('-'))])
            && !matches!(pieces[..], [.., (_, Piece::Number(..)), _]);
        if value == 0.0 && is_negated {
            pieces.pop();
        }
        let is_integer = number.bytes().all(|byte| byte.is_ascii_digit());
        pieces.push((at, Piece::Number(value, is_integer.then(|| number.trim_start_matches('0')))));
        at += number.len();
    }
    pieces
}

/// As `12`, `.5` or `1.5E+003`. It is empty if the text starts with no number.
fn number_at(text: &str) -> &str {
    let digits_after = |end: usize, starts: &[&str]| {
        let ends = starts.iter().filter_map(|start| {
            let digits = text[end..].strip_prefix(start)?.bytes().take_while(u8::is_ascii_digit);
            Some(digits.count()).filter(|&count| count > 0).map(|count| end + start.len() + count)
        });
        ends.max().unwrap_or(end)
    };
    match digits_after(digits_after(0, &[""]), &["."]) {
        0 => "",
        end => &text[..digits_after(end, &["e", "E", "e+", "E+", "e-", "E-"])],
    }
}

#[cfg(test)]
mod tests {
    use super::compare;

    #[test]
    fn spacing_case_and_the_spelling_of_numbers_do_not_count() {
        for (one, other) in [
            ("Olá:  TRUE\n\n", "olÁ:true"),
            ("2.5 007 .5", " 2.5000000000000000E+000\n7.0 0.50"),
            ("0.3333333333333333", "3.3333333333333331E-001"),
            ("x=-0.0", "x = 0"),
            ("5-0 1..3", "5 - 0 1 .. 3"),
        ] {
            assert_eq!(compare(one, other), None);
        }
    }

    #[test]
    fn values_do() {
        for (one, other) in [
            ("1 2", "12"),
            ("-1", "1"),
            ("5 - 0", "5 0"),
            ("3.14", "3.1416"),
            ("9007199254740993", "9007199254740992"),
            ("1", "1 1"),
            ("é", ""),
        ] {
            assert!(compare(one, other).is_some() && compare(other, one).is_some(), "{one}");
        }
        let (message, details) = compare("a\nsum 3\n", "A\n\nSum: 3").unwrap();
        assert_eq!(message, "the output differs at line 3, column 4");
        assert_eq!(details, "expected: sum 3\n printed: Sum: 3\n");
    }
}
