//! Strings and the codes of their characters.
//!
//! No EWVM literal can hold a quote, and control characters do not survive being pasted. So a string
//! value has a private-use character in place of each, which indexing, comparing and printing turn back.
//!
//! Nothing on EWVM makes a string from a code. A program that does gets a table of the printable
//! ASCII characters among its globals, and a search through literals for the others.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::assembly::Assembly;

/// A stand-in is this plus the code that it stands for.
const STAND_IN_BASE: u32 = 0xE000;
const STAND_IN_COUNT: u32 = 64;
pub const IN_TABLE: RangeInclusive<char> = ' '..='~';
/// Beyond Latin-1, what input is most likely to have.
const COMMON_RARE: &str = "–—‘’“”…€";

pub fn needs_stand_in(character: char) -> bool {
    character == '"' || character < ' ' && !matches!(character, '\n' | '\t')
}

pub fn is_stand_in(character: char) -> bool {
    (STAND_IN_BASE..STAND_IN_BASE + STAND_IN_COUNT).contains(&character.into())
}

/// The character that a string value has for this one.
pub fn as_stored(character: char) -> char {
    char::from_u32(STAND_IN_BASE + u32::from(character))
        .filter(|_| needs_stand_in(character))
        .unwrap_or(character)
}

impl Assembly {
    /// `charat`, and then a stand-in turned back if the program can have one.
    pub fn character_at(&mut self, has_stand_ins: bool) {
        self.plain("charat");
        if has_stand_ins {
            let page = STAND_IN_BASE / STAND_IN_COUNT;
            self.plain("dup 1");
            for (constant, instruction) in
                [(STAND_IN_COUNT, "div"), (page, "equal"), (STAND_IN_BASE, "mul")]
            {
                self.number("pushi", constant.into());
                self.plain(instruction);
            }
            self.plain("sub");
        }
    }

    pub fn push_character_table(&mut self) {
        let pushes: Vec<String> =
            IN_TABLE.map(|character| format!("pushs \"{}\"", as_stored(character))).collect();
        self.out.text.push_str("  // a string for each printable character\n");
        pushes.chunks(8).for_each(|row| self.out.text.extend(["  ", &row.join(" "), "\n"]));
    }

    /// The end of `rtchr`, for the codes that are not in the table.
    pub fn character_search(&mut self, rare_codes: &BTreeSet<u16>, flag_cell: i64) {
        let latin = ('\0'..='\u{ff}')
            .filter(|&character| !IN_TABLE.contains(&character) || needs_stand_in(character));
        let rare = rare_codes
            .iter()
            .filter_map(|&code| char::from_u32(code.into()))
            .chain(COMMON_RARE.chars());
        let all: BTreeSet<char> =
            latin.chain(rare.filter(|c| !matches!(c, '\u{2028}' | '\u{2029}'))).collect();
        self.search(&Vec::from_iter(all), flag_cell);
    }

    fn search(&mut self, characters: &[char], flag_cell: i64) {
        if let &[only] = characters {
            let mark = if needs_stand_in(only) {
                format!("pushi 1 storeg {flag_cell} ")
            } else {
                String::new()
            };
            let (code, literal) =
                (u32::from(only), as_stored(only).to_string().replace('\n', "\\n"));
            self.out.text += &format!("  {mark}pushs \"{literal}\" pushi {code} jump rtchrfound\n");
            return;
        }
        let (below, others) = characters.split_at(characters.len() / 2);
        let middle = u32::from(others[0]);
        self.out.text += &format!("  pushl -1 pushi {middle} inf jz rtchr{middle}");
        self.search(below, flag_cell);
        self.out.text += &format!("rtchr{middle}:");
        self.search(others, flag_cell);
    }
}
