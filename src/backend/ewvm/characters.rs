//! Strings and the codes of their characters.
//!
//! No EWVM literal can hold a quote, and control characters do not survive being pasted. So a string
//! value has a private-use character in place of each, which indexing, comparing and printing turn back.
//!
//! Nothing on EWVM makes a string from a code. A program that does gets a search through literals.
//! A table would be quicker, but EWVM's page keeps a copy of all strings for each step, and runs out of room.

use std::collections::BTreeSet;

use super::assembly::Assembly;

/// A stand-in is this plus the code that it stands for.
const STAND_IN_BASE: u32 = 0xE000;
const STAND_IN_COUNT: u32 = 64;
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

    /// The body of `rtchr`.
    pub fn character_search(&mut self, rare_codes: &BTreeSet<u16>, flag_cell: i64) {
        let rare = rare_codes.iter().filter_map(|&code| char::from_u32(code.into()));
        let all = ('\0'..='\u{ff}').chain(rare).chain(COMMON_RARE.chars());
        let all: BTreeSet<char> = all.filter(|c| !matches!(c, '\u{2028}' | '\u{2029}')).collect();
        let mut stretches = vec![Stretch { start: -1, character: None }];
        for &character in &all {
            let code = i64::from(u32::from(character));
            stretches.pop_if(|gap| gap.start == code);
            stretches.push(Stretch { start: code, character: Some(character) });
            stretches.push(Stretch { start: code + 1, character: None });
        }
        self.search(&stretches, flag_cell);
        self.out.text +=
            "rtchrmissing:\n  err \"this character cannot be put in a string on EWVM\"\n";
    }

    /// It is written tightly, since EWVM's page takes only 100 kB of code.
    fn search(&mut self, stretches: &[Stretch], flag_cell: i64) {
        let text = &mut self.out.text;
        match *stretches {
            [Stretch { character: None, .. }] => *text += " jump rtchrmissing\n",
            [Stretch { character: Some(only), .. }] => {
                if needs_stand_in(only) {
                    *text += &format!(" pushi 1 storeg {flag_cell}");
                }
                let literal = as_stored(only).to_string().replace('\n', "\\n");
                *text += &format!(" pushs \"{literal}\" storel -1 return\n");
            }
            _ => {
                let mut excess: i64 = stretches.iter().map(Stretch::weight).sum();
                let is_below = |it: &&Stretch| {
                    excess -= 2 * it.weight();
                    excess + it.weight() > 0
                };
                let count = stretches.iter().take_while(is_below).count();
                let (below, others) = stretches.split_at(count.clamp(1, stretches.len() - 1));
                let middle = others[0].start;
                *text += &format!(" pushl -1 pushi {middle} inf jz rt{middle}");
                self.search(below, flag_cell);
                self.out.text += &format!("rt{middle}:");
                self.search(others, flag_cell);
            }
        }
    }
}

/// The codes from this one up to the next stretch: one character's, or some that get no string.
#[derive(Clone, Copy)]
struct Stretch {
    start: i64,
    character: Option<char>,
}

impl Stretch {
    /// How often it is likely to be asked for.
    fn weight(&self) -> i64 {
        match self.character {
            Some('a'..='z' | '0'..='9' | ' ') => 200,
            Some('A'..='Z') => 50,
            Some('!'..='~') => 10,
            _ => 1,
        }
    }
}
