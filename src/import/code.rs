//! As much of C, C++ and Rust as it takes to find the end of an action, and the words in it.

use super::model::{is_word_character, prefix, through};
use crate::text::words;

/// The token, the comment or the space that the text starts with.
pub fn first(text: &str) -> &str {
    let Some(character) = text.chars().next() else { return text };
    let rest = &text[character.len_utf8()..];
    let hashes = if character == 'r' { prefix(rest, |c| c == '#') } else { "" };
    match character {
        '/' if rest.starts_with('*') => through(text, 2, "*/"),
        '/' if rest.starts_with('/') => prefix(text, |c| c != '\n'),
        '"' => quoted(text).unwrap_or(text),
        // A lone quote is a lifetime, or parts the digits of a number.
        '\'' => {
            let most = if rest.starts_with('\\') { 12 } else { 3 };
            let end = text.char_indices().nth(most).map_or(text.len(), |(at, _)| at);
            quoted(&text[..end]).unwrap_or(&text[..1])
        }
        'R' if rest.starts_with("\"(") => through(text, 3, ")\""),
        'r' if !hashes.is_empty() && rest[hashes.len()..].starts_with('"') => {
            through(text, hashes.len() + 2, &format!("\"{hashes}"))
        }
        '\n' => &text[..1],
        '+' | '-' | '#' | ':' | '=' if rest.starts_with(character) => &text[..2],
        _ if is_word_character(character) => prefix(text, is_word_character),
        _ => &text[..character.len_utf8()],
    }
}

/// From the quote that the text starts with to the one that closes it.
pub fn quoted(text: &str) -> Option<&str> {
    let bytes = text.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(&text[..=at])
}

pub fn is_comment(piece: &str) -> bool {
    piece.starts_with("/*") || piece.starts_with("//")
}

pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let piece = first(text);
        text = &text[piece.len()..];
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    pieces(text).filter(|piece| !is_comment(piece) && !piece.trim().is_empty())
}

/// The text through the first `end` that leaves no brace open. `None` if one is never closed.
pub fn balanced<'a>(text: &'a str, end: &str) -> Option<&'a str> {
    let (mut depth, mut length) = (0, 0);
    for piece in pieces(text) {
        length += piece.len();
        depth += i32::from(piece == "{") - i32::from(piece == "}");
        if depth <= 0 && piece == end {
            break;
        }
    }
    (depth <= 0).then(|| &text[..length])
}

/// The character that an escape stands for, and the escape's length. `text` follows the backslash.
pub fn escape(text: &str) -> (char, usize) {
    let number = |skipped: usize, most: usize, radix: u32| {
        let digits = text[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let value = u32::from_str_radix(&text[skipped..skipped + digits], radix).ok()?;
        Some((char::from_u32(value)?, skipped + digits))
    };
    match text.chars().next() {
        None => ('\\', 0),
        Some('x') => number(1, 2, 16).unwrap_or(('x', 1)),
        Some(other) => number(0, 3, 8).unwrap_or_else(|| match "abfnrtv".find(other) {
            Some(at) => (b"\x07\x08\x0c\n\r\t\x0b"[at].into(), 1),
            None => (other, other.len_utf8()),
        }),
    }
}

/// What a literal in quotes says.
pub fn unquoted(literal: &str) -> String {
    let mut rest = literal[1..].strip_suffix(&literal[..1]).unwrap_or(&literal[1..]);
    let mut plain = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after);
        plain.extend(before.chars().chain([character]));
        rest = &after[length..];
    }
    plain + rest
}

/// Whether a name or a message in an action shows that the action refuses its text.
pub fn speaks_of_error(text: &str) -> bool {
    const SIGNS: &str = "erro illegal ilegal invalid inválid unknown unexpected unterminated \
        unclosed unmatched unrecogni desconhecid mystery fatal abort";
    let text = text.to_lowercase();
    ["exit", "throw", "raise"].contains(&&*text) || SIGNS.split(' ').any(|it| text.contains(it))
}

/// The words for a refusal: the longest of an action's strings, less what it fills in.
pub fn error_message(strings: impl Iterator<Item = String>) -> String {
    let parts = Vec::from_iter(strings);
    let parts = parts.iter().flat_map(|text| text.split([':', '\n']));
    let plain = parts.map(|part| prefix(part, |c| c != '%' && c != '{').trim());
    let longest = plain.max_by_key(|part| part.len()).filter(|part| part.contains(' '));
    words::printable(&words::shortened(longest.unwrap_or("this is not allowed here"), 100))
}
