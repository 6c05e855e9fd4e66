//! A program's output, where a person reads it among other things.

use std::cell::Cell;
use std::io::{self, Write};

/// The text with every control character spelt out that is not tab or line feed.
pub fn as_text(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() && !matches!(character, '\t' | '\n') {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// Standard output, for text that must not drive the terminal.
#[derive(Default)]
pub struct Screen {
    is_in_line: Cell<bool>,
}

impl Screen {
    /// Ends a line that the program has begun, so that something else can be written.
    pub fn end_line(&self) -> io::Result<()> {
        if self.is_in_line.take() { writeln!(io::stdout()) } else { Ok(()) }
    }
}

/// Each write is whole characters.
impl Write for &Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let shown = as_text(&String::from_utf8_lossy(bytes).replace('\r', ""));
        shown.bytes().last().inspect(|&last| self.is_in_line.set(last != b'\n'));
        io::stdout().write_all(shown.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
