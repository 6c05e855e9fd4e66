//! A running program's input and output. Its strings are UTF-16, as on EWVM.

use std::io::{BufRead, Read, Write};

use super::Fault;
use crate::text::{decode, number};

const MAX_LINE_BYTES: u64 = 1 << 24;

pub struct Console<'a> {
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
    /// The first half of a character that is being written a unit at a time.
    high_surrogate: Option<u16>,
    buffer: String,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn BufRead, output: &'a mut dyn Write) -> Self {
        Console { input, output, high_surrogate: None, buffer: String::new() }
    }

    /// Shows what was written so far, such as a prompt, and gives the next line without its end.
    pub(super) fn read_line(&mut self) -> Result<String, Fault> {
        self.output.flush().map_err(Fault::Io)?;
        let mut bytes = Vec::new();
        match self.input.take(MAX_LINE_BYTES).read_until(b'\n', &mut bytes).map_err(Fault::Io)?
            as u64
        {
            0 => Err("the program reads a line, but the input has ended".into()),
            MAX_LINE_BYTES => {
                Err(format!("a line of the input is longer than {} MiB", MAX_LINE_BYTES >> 20)
                    .into())
            }
            _ => Ok(decode(bytes).trim_end_matches('\n').into()),
        }
    }

    /// A pause for the Enter key, which is over at once if the input has ended.
    pub(super) fn skip_line(&mut self) -> Result<(), Fault> {
        self.output.flush().and_then(|()| self.input.skip_until(b'\n')).map(drop).map_err(Fault::Io)
    }

    pub(super) fn write_number(&mut self, value: f64) -> Result<(), Fault> {
        self.write_units(&number::show(value).encode_utf16().collect::<Vec<_>>())
    }

    pub(super) fn write_units(&mut self, units: &[u16]) -> Result<(), Fault> {
        let Some((&last, others)) = units.split_last() else { return Ok(()) };
        let is_unfinished = (0xD800..0xDC00).contains(&last);
        let earlier = std::mem::replace(&mut self.high_surrogate, is_unfinished.then_some(last));
        let whole =
            earlier.into_iter().chain(if is_unfinished { others } else { units }.iter().copied());
        self.buffer.clear();
        self.buffer.extend(
            char::decode_utf16(whole).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)),
        );
        self.output.write_all(self.buffer.as_bytes()).map_err(Fault::Io)
    }

    /// As JavaScript's `String.fromCharCode` does it.
    pub(super) fn write_code(&mut self, code: f64) -> Result<(), Fault> {
        self.write_units(&[code.rem_euclid(65536.0) as u16])
    }

    pub fn finish(self) -> std::io::Result<()> {
        if self.high_surrogate.is_some() {
            write!(self.output, "{}", char::REPLACEMENT_CHARACTER)?;
        }
        self.output.flush()
    }
}
