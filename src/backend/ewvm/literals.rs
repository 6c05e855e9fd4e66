//! String literals, within what EWVM's `pushs` can take.

use super::assembly::Assembly;

/// EWVM cuts every string to this many UTF-16 units.
const MAX_UNITS: usize = 100;

pub const QUOTE: char = '"';
/// No EWVM literal can hold a quote, so a string value has this private-use character instead.
/// The routines that print and compare strings turn it back.
pub const QUOTE_STAND_IN: char = '\u{E022}';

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
    let refused = text
        .chars()
        .find(|&c| LINE_SEPARATORS.contains(&c) || has_stand_ins && c == QUOTE_STAND_IN)?;
    Some(format!("a string value on EWVM cannot hold the character U+{:04X}", refused as u32))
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
        let text = text.replace(QUOTE, &QUOTE_STAND_IN.to_string());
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
            let needs_code = character == QUOTE
                || LINE_SEPARATORS.contains(&character)
                || character.is_control() && !"\n\t".contains(character);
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
            _ => {
                self.push_piece(piece);
                self.plain("writes");
            }
        }
    }
}
