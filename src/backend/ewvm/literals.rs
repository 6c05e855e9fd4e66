//! String literals, within what EWVM's `pushs` can take.

use super::assembly::Assembly;
use super::characters::{as_stored, is_stand_in, needs_stand_in};
use crate::ir::operator::Binary;

/// EWVM cuts every string to this many UTF-16 units.
pub const MAX_UNITS: usize = 100;

const QUOTE: char = '"';

/// EWVM takes these for line breaks, and then changes the case of the text around them.
const LINE_SEPARATORS: [char; 3] = ['\r', '\u{2028}', '\u{2029}'];

/// Why no string on EWVM can have this value, if none can.
pub fn obstacle(text: &str, has_stand_ins: bool) -> Option<String> {
    let units = text.encode_utf16().count();
    if units > MAX_UNITS {
        return Some(format!(
            "this string has {units} characters, and a string value on EWVM holds at most {MAX_UNITS}"
        ));
    }
    let is_refused = |&c: &char| {
        LINE_SEPARATORS.contains(&c) && !needs_stand_in(c) || has_stand_ins && is_stand_in(c)
    };
    let refused = text.chars().find(is_refused)?;
    Some(format!("a string value on EWVM cannot hold the character U+{:04X}", refused as u32))
}

/// Whether the operation gives its whole string, since none is longer than `count`.
pub fn takes_all(operator: Binary, count: Option<i64>) -> bool {
    operator == Binary::Take && count.is_some_and(|count| count >= MAX_UNITS as i64)
}

/// The text as the operand of `err`, where close is good enough.
pub fn approximate(text: &str) -> String {
    text.replace(QUOTE, "'")
        .replace(LINE_SEPARATORS, " ")
        .replace("\\n", "\\ n")
        .replace('\n', "\\n")
}

impl Assembly {
    fn push_piece(&mut self, piece: &str) {
        self.with("pushs", &format!("\"{}\"", piece.replace('\n', "\\n")));
    }

    /// Pushes a text that has no [`obstacle`].
    pub fn push_string(&mut self, text: &str) {
        let text: String = text.chars().map(as_stored).collect();
        // A backslash before an `n` would be read as a line break, so the two are joined at run time.
        let mut end = text.len();
        let cuts: Vec<usize> = text.rmatch_indices("\\n").map(|(at, _)| at + 1).collect();
        for &start in cuts.iter().chain(&[0]) {
            self.push_piece(&text[start..end]);
            end = start;
        }
        cuts.iter().for_each(|_| self.plain("concat"));
    }

    /// Writes any text, in as many pieces as it takes.
    pub fn write_string(&mut self, text: &str) {
        let (mut start, mut units) = (0, 0);
        for (at, character) in text.char_indices() {
            let needs_code = needs_stand_in(character) || LINE_SEPARATORS.contains(&character);
            if needs_code
                || units + character.len_utf16() > MAX_UNITS
                || character == 'n' && text[..at].ends_with('\\')
            {
                self.write_piece(&text[start..at]);
                (start, units) = (at, 0);
            }
            if needs_code {
                self.number("pushi", u32::from(character).into());
                self.plain("writechr");
                start += character.len_utf8();
            } else {
                units += character.len_utf16();
            }
        }
        self.write_piece(&text[start..]);
    }

    fn write_piece(&mut self, piece: &str) {
        match piece {
            "" => {}
            "\n" => self.plain("writeln"),
            // Each `pushs` that runs makes a string, which EWVM's page then shows at every step.
            " " => self.plain("pushi 32; writechr"),
            _ => {
                self.push_piece(piece);
                self.plain("writes");
            }
        }
    }
}
