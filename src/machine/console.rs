//! A running program's input and output. Its strings are UTF-16, as on EWVM.

use std::io::{self, BufRead, Cursor, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use super::Fault;
use crate::ir::END_OF_INPUT;
use crate::text::{self, Source, words};

const MAX_LINE_BYTES: u64 = 1 << 24;
/// Input in UTF-16 is read whole, up to this size.
const MAX_WIDE_BYTES: u64 = 1 << 28;
const MAX_SKIPS_PAST_THE_END: usize = 1_000;

pub struct Console<'a> {
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
    interrupt: &'a AtomicBool,
    pub unfinished: Unfinished,
    line: String,
    encoded: String,
}

/// What one console can hand on to the next, in the same run.
#[derive(Default)]
pub struct Unfinished {
    /// Input that is decoded and not yet given out. One read can bring several lines.
    unread: Cursor<Vec<u8>>,
    /// When that is used up, a machine pauses before it reads.
    waits: bool,
    skips_past_the_end: usize,
    /// The first half of a character that is being written a unit at a time.
    high_surrogate: Option<u16>,
}

impl Unfinished {
    pub fn waiting_for_input() -> Unfinished {
        Unfinished { waits: true, ..Unfinished::default() }
    }

    pub fn give_line(&mut self, line: &str) {
        let line = format!("{}\n", line.trim_end_matches(['\r', '\n']));
        push_decoded(self.unread.get_mut(), line.into());
    }

    pub fn end_input(&mut self) {
        self.waits = false;
    }

    fn is_used_up(&self) -> bool {
        self.unread.position() == self.unread.get_ref().len() as u64
    }
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn BufRead, output: &'a mut dyn Write) -> Self {
        let (unfinished, line, encoded) = Default::default();
        static NEVER: AtomicBool = AtomicBool::new(false);
        Console { input, output, interrupt: &NEVER, unfinished, line, encoded }
    }

    /// Once another thread sets the flag, a machine pauses at once.
    pub fn interrupted_by(self, interrupt: &'a AtomicBool) -> Self {
        Console { interrupt, ..self }
    }

    /// Whether a machine is to pause before an instruction.
    #[inline]
    pub fn holds_up(&self, is_read: bool) -> bool {
        self.interrupt.load(Ordering::Relaxed)
            || is_read && self.unfinished.waits && self.unfinished.is_used_up()
    }

    pub(super) fn read_line(&mut self) -> Result<&str, Fault> {
        self.next_line()?.ok_or_else(input_has_ended)
    }

    pub(super) fn try_read_line(&mut self) -> Result<&str, Fault> {
        Ok(self.next_line()?.unwrap_or(END_OF_INPUT))
    }

    /// A pause for the Enter key is over at once if the input has ended, but not for ever.
    pub(super) fn skip_line(&mut self) -> Result<Option<&str>, Fault> {
        let has_line = self.next_line()?.is_some();
        self.unfinished.skips_past_the_end += usize::from(!has_line);
        if self.unfinished.skips_past_the_end > MAX_SKIPS_PAST_THE_END {
            return Err(input_has_ended());
        }
        Ok(has_line.then(|| self.line.trim_end_matches('\n')))
    }

    /// Shows what was written so far, such as a prompt, and gives the next line without its end.
    fn next_line(&mut self) -> Result<Option<&str>, Fault> {
        self.flush().map_err(Fault::Io)?;
        if self.unfinished.is_used_up() {
            self.decode_more()?;
        }
        self.line.clear();
        let length = self.unfinished.unread.read_line(&mut self.line).map_err(Fault::Io)?;
        Ok((length > 0).then(|| self.line.trim_end_matches('\n')))
    }

    fn decode_more(&mut self) -> Result<(), Fault> {
        self.unfinished.unread.set_position(0);
        let bytes = self.unfinished.unread.get_mut();
        bytes.clear();
        let mut most = MAX_LINE_BYTES;
        self.input.take(most).read_until(b'\n', bytes).map_err(Fault::Io)?;
        // UTF-16 cannot be split at a byte.
        if text::is_utf16(bytes) {
            most = MAX_WIDE_BYTES;
            self.input.take(most).read_to_end(bytes).map_err(Fault::Io)?;
        }
        if bytes.len() as u64 >= most {
            let message = format!("a line of the input is longer than {} MiB", most >> 20);
            return Err(Fault::Exhausted(message));
        }
        if !bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
            let encoded = std::mem::take(bytes);
            push_decoded(bytes, encoded);
        }
        Ok(())
    }

    pub(super) fn write_number(&mut self, value: f64) -> Result<(), Fault> {
        self.end_character().map_err(Fault::Io)?;
        self.output.write_all(ryu_js::Buffer::new().format(value).as_bytes()).map_err(Fault::Io)
    }

    pub(super) fn write_units(&mut self, units: &[u16]) -> Result<(), Fault> {
        let Some((&last, others)) = units.split_last() else { return Ok(()) };
        let is_unfinished = (0xD800..0xDC00).contains(&last);
        let earlier =
            std::mem::replace(&mut self.unfinished.high_surrogate, is_unfinished.then_some(last));
        let whole =
            earlier.into_iter().chain(if is_unfinished { others } else { units }.iter().copied());
        self.encoded.clear();
        self.encoded.extend(characters(whole));
        self.output.write_all(self.encoded.as_bytes()).map_err(Fault::Io)
    }

    /// As JavaScript's `String.fromCharCode` does it.
    pub(super) fn write_code(&mut self, code: f64) -> Result<(), Fault> {
        self.write_units(&[code.rem_euclid(65536.0) as u16])
    }

    fn end_character(&mut self) -> io::Result<()> {
        match self.unfinished.high_surrogate.take() {
            Some(_) => write!(self.output, "{}", char::REPLACEMENT_CHARACTER),
            None => Ok(()),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.end_character().and_then(|()| self.flush())
    }
}

fn input_has_ended() -> Fault {
    Fault::Exhausted("the program reads a line, but the input has ended".into())
}

/// A no-break space among numbers alone is meant as a space.
fn push_decoded(bytes: &mut Vec<u8>, encoded: Vec<u8>) {
    let is_numeric = |c: char| c.is_ascii_digit() || c.is_whitespace() || "+-.".contains(c);
    for line in Source::from_bytes("", encoded).text().split_inclusive('\n') {
        match line.chars().all(is_numeric) {
            true => bytes.extend(line.replace('\u{a0}', " ").bytes()),
            false => bytes.extend(line.bytes()),
        }
    }
}

/// Half of a character becomes U+FFFD.
pub(super) fn characters(units: impl IntoIterator<Item = u16>) -> impl Iterator<Item = char> {
    char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// Says what is wrong if the text starts like `3,14`, which would be read as 3.
pub(super) fn decimal_comma(text: &str) -> Option<String> {
    let number = text.trim();
    let after_digits =
        number.trim_start_matches(['+', '-']).trim_start_matches(|c: char| c.is_ascii_digit());
    after_digits.strip_prefix(',').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))?;
    let (written, meant) = (words::quoted(number), words::quoted(&number.replacen(',', ".", 1)));
    Some(format!("the number {written} has a comma where a point is needed: write {meant}"))
}
