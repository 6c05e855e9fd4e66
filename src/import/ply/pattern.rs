//! Turns Python's regular expressions into ours.

use crate::import::code;
use crate::import::model::{prefix, through};
use crate::import::patterns::{self, MAX_PATTERN, push_character, push_in_class};

#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub is_verbose: bool,
    pub is_multiline: bool,
}

/// Also gives what it had to change.
pub fn translate(mut rest: &str, mut flags: Flags) -> (String, Option<&'static str>) {
    let (mut out, mut changed) = (String::new(), None);
    // The groups that are open, each with its start and its opening, and those that are closed.
    let (mut open, mut last_group) = (Vec::new(), String::new());
    let mut is_after_repeat = false;
    while let Some(character) = rest.chars().next().filter(|_| out.len() < MAX_PATTERN) {
        let mut length = character.len_utf8();
        let was_after_repeat = std::mem::replace(&mut is_after_repeat, "*+?{".contains(character));
        let is_reference = rest.starts_with("(?P=")
            || character == '\\' && rest[1..].starts_with(|c| ('1'..='9').contains(&c));
        match character {
            _ if flags.is_verbose && character.is_ascii_whitespace() => {}
            '#' if flags.is_verbose => length = prefix(rest, |c| c != '\n').len(),
            _ if is_reference => {
                length = if character == '(' { through(rest, 0, ")").len() } else { 2 };
                out += &last_group;
                changed = Some("a back-reference here now matches whatever its group can");
            }
            '\\' if rest[1..].starts_with(['A', 'b', 'B']) => (out, length) = (out + &rest[..2], 2),
            '\\' if rest[1..].starts_with('Z') => (out, length) = (out + r"\z", 2),
            '\\' => length = escape(rest, &mut out, push_character),
            '[' => length = class(rest, &mut out),
            '(' if rest.starts_with("(?#") => length = through(rest, 0, ")").len(),
            '(' => {
                let letters =
                    rest.strip_prefix("(?").map(|it| prefix(it, |c| "aiLmsux-".contains(c)));
                let opening = match letters {
                    None => "(",
                    Some(_) if rest.starts_with("(?P<") => through(rest, 0, ">"),
                    Some(_) if rest.starts_with("(?<=") || rest.starts_with("(?<!") => &rest[..4],
                    Some(letters) => rest.get(..letters.len() + 3).unwrap_or("("),
                };
                length = opening.len();
                flags.is_verbose |=
                    letters.is_some_and(|it| prefix(it, |c| c != '-').contains('x'));
                flags.is_multiline |= letters.is_some_and(|it| it.contains('m'));
                let kept = letters.unwrap_or_default().replace(['a', 'L', 'm', 'u', 'x'], "");
                let kept = kept.trim_end_matches('-');
                if !opening.ends_with(')') {
                    open.push((out.len(), opening));
                }
                match opening.chars().last() {
                    Some('=' | '!') => out += opening,
                    Some(end @ (':' | ')')) if !kept.is_empty() => out += &format!("(?{kept}{end}"),
                    Some(')') => {}
                    _ => out.push('('),
                }
            }
            ')' => {
                out.push(')');
                match open.pop() {
                    Some((start, "(?<=" | "(?<!")) => match &*out.split_off(start) {
                        r"(?<=\n)" | r"(?<![^\n])" => out.push('^'),
                        behind
                            if behind.starts_with("(?<!")
                                && (behind.contains(r"\w") || behind.contains("a-z")) =>
                        {
                            out += r"\b"
                        }
                        _ => changed = Some("a lookbehind here is left out"),
                    },
                    Some((start, opening)) if opening == "(" || opening.starts_with("(?P") => {
                        last_group = out[start..].into()
                    }
                    _ => {}
                }
            }
            '{' if patterns::bounds(rest).is_some() => {
                length = through(rest, 0, "}").len();
                out += &rest[..length].replace("{,", "{0,");
            }
            // A possessive repeat.
            '+' if was_after_repeat && !out.ends_with(r"\{") => {}
            '^' if !flags.is_multiline => out += "(?-m:^)",
            '$' if !flags.is_multiline => out += r"(?=\n?\z)",
            '.' | '|' | '*' | '+' | '?' | '^' | '$' => out.push(character),
            _ => push_character(&mut out, character),
        }
        rest = &rest[length..];
    }
    (out, changed)
}

/// Writes the escape that the text starts with, and gives its length.
fn escape(text: &str, out: &mut String, push: fn(&mut String, char)) -> usize {
    if text[1..].starts_with(['d', 'D', 'w', 'W', 's', 'S', 'u', 'U']) {
        *out += &text[..2];
        return 2;
    }
    let (character, length) = code::escape(&text[1..]);
    push(out, character);
    length + 1
}

/// The same for a class.
fn class(text: &str, out: &mut String) -> usize {
    let first = if text.starts_with("[^") { 2 } else { 1 };
    *out += &text[..first];
    // Whether a `-` here would make a range, and whether one has just been started.
    let (mut at, mut can_range, mut is_in_range) = (first, false, false);
    while let Some(character) = text[at..].chars().next() {
        let is_set = |text: &str| {
            ["\\d", "\\w", "\\s", "\\D", "\\W", "\\S"].iter().any(|it| text.starts_with(it))
        };
        let (rest, is_range) = (&text[at..], character == '-' && can_range);
        let is_range = is_range && !rest[1..].starts_with(']') && !is_set(&rest[1..]);
        can_range = !is_range && !is_in_range && !is_set(rest);
        is_in_range = is_range;
        match character {
            ']' if at > first => {
                out.push(']');
                return at + 1;
            }
            '\\' => at += escape(rest, out, push_in_class) - 1,
            _ if is_range => out.push('-'),
            _ => push_in_class(out, character),
        }
        at += character.len_utf8();
    }
    at
}
