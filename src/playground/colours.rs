//! A program's colours come from its own scanner, so a language has them as soon as it has a lex file.

use super::messages::units;
use crate::Language;

/// A longer text stays plain, so that typing in it stays quick.
const MOST_BYTES: usize = 1 << 18;

/// The start, the end and the kind of each coloured stretch.
pub fn of(language: &Language, text: &str) -> Vec<(usize, usize, &'static str)> {
    if text.len() > MOST_BYTES {
        return Vec::new();
    }
    let syntax = &language.translator().syntax;
    let (mut stretches, mut byte, mut unit) = (Vec::new(), 0, 0);
    let mut paint_up_to = |end: usize, kind: &dyn Fn(&str) -> Option<&'static str>| {
        let Some(piece) = text.get(byte..end) else { return };
        let start = unit;
        (byte, unit) = (end, unit + units(piece));
        stretches.extend(kind(piece.trim()).map(|kind| (start, unit, kind)));
    };
    let skipped = |piece: &str| (!piece.is_empty()).then_some("comment");
    for token in syntax.scanner.scan(text).0 {
        let has_one_spelling = syntax.terminals[token.kind as usize].spelling.is_some();
        paint_up_to(token.span.start as usize, &skipped);
        paint_up_to(token.span.end as usize, &|piece| match piece.chars().next()? {
            _ if has_one_spelling => piece.contains(char::is_alphabetic).then_some("keyword"),
            '0'..='9' => Some("number"),
            _ => piece.ends_with(['"', '\'']).then_some("string"),
        });
    }
    paint_up_to(text.len(), &skipped);
    stretches
}
