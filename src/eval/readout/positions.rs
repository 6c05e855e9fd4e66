//! Lines and columns in constant time, where counting along one very long line would be quadratic.

use crate::text::Source;

const STRIDE: usize = 64;

#[derive(Clone)]
pub struct Positions {
    source: Source,
    /// The characters before each multiple of the stride.
    characters: Vec<u32>,
}

fn characters_in(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32
}

impl Positions {
    pub fn of(source: &Source) -> Positions {
        let mut characters = vec![0];
        for chunk in source.text().as_bytes().chunks(STRIDE) {
            characters.push(characters[characters.len() - 1] + characters_in(chunk));
        }
        Positions { source: source.clone(), characters }
    }

    fn characters_before(&self, offset: u32) -> u32 {
        let chunk = offset as usize / STRIDE;
        self.characters[chunk]
            + characters_in(&self.source.text().as_bytes()[chunk * STRIDE..offset as usize])
    }

    /// Both are counted from 1.
    pub fn line_and_column(&self, offset: u32) -> (u32, u32) {
        let line = self.source.line_of(offset);
        let start = self.source.line_span(line).start;
        (line, self.characters_before(offset) - self.characters_before(start) + 1)
    }

    /// As in `3:14`.
    pub fn show(&self, offset: u32) -> String {
        let (line, column) = self.line_and_column(offset);
        format!("{line}:{column}")
    }
}
