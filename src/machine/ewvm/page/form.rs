//! What the page sends to its server, and what keeps a listing from being run there at all.

use crate::machine::console;
use crate::machine::ewvm::instruction::Instruction;
use crate::machine::ewvm::strings::Strings;
use crate::machine::ewvm::value::Value;
use crate::text::{number, words};

pub const MOST_BYTES: usize = 100 * 1024;
/// Beside the code: the names of the fields, and the session's id.
const RUN_FIELDS: usize = "code=&sessionId=".len() + 64;
const INPUT_FIELDS: usize = "&index=0&terminal=&input=".len();
/// An encoded quote stands between two writes.
const SEPARATOR: usize = 3;

/// The form that a listing is pasted into.
#[derive(Default)]
pub struct Form {
    bytes: usize,
    /// How many bytes of the text fit.
    fitting: usize,
    /// The offset of the first that stands outside strings and comments.
    pub no_break_space: Option<usize>,
}

/// An offset in the text, a message and its help.
pub type Refusal = (usize, String, &'static str);

impl Form {
    pub fn of(text: &str) -> Form {
        let mut form = Form { bytes: RUN_FIELDS, ..Form::default() };
        for (at, byte) in text.bytes().enumerate() {
            form.bytes += encoded(byte);
            if form.bytes <= MOST_BYTES {
                form.fitting = at + 1;
            }
        }
        form
    }

    pub fn is_too_large(&self) -> bool {
        self.bytes > MOST_BYTES
    }

    pub fn refusals(&self) -> impl Iterator<Item = Refusal> + use<> {
        let size = self.is_too_large().then(|| {
            let message = format!("EWVM's page would refuse this code: as it sends it, it is {}", excess(self.bytes));
            let help = "comments, indentation and line breaks count too, and can be left out of the `.vm` file";
            (self.fitting, message, help)
        });
        let space = self.no_break_space.map(|at| {
            let message = "EWVM's page takes this no-break space for a syntax error";
            (at, message.into(), "replace it, and any others outside strings, with a plain space")
        });
        size.into_iter().chain(space)
    }

    /// The size of the form that sends a line of input.
    pub fn with_input(&self, output_bytes: usize, line: &[u16]) -> usize {
        self.bytes + INPUT_FIELDS + output_bytes.saturating_sub(SEPARATOR) + text_bytes(line)
    }
}

pub fn excess(bytes: usize) -> String {
    format!(
        "{} kB, and the server takes {}",
        words::grouped(bytes.div_ceil(1024) as u64),
        MOST_BYTES / 1024
    )
}

/// A browser sends each line break as two bytes.
fn encoded(byte: u8) -> usize {
    match byte {
        b'\n' => 6,
        b'\r' => 0,
        _ if byte.is_ascii_alphanumeric() || b" *-._".contains(&byte) => 1,
        _ => 3,
    }
}

/// In the output, a line break goes as `\n`.
fn text_bytes(units: &[u16]) -> usize {
    let text = String::from_iter(console::characters(units.iter().copied()));
    text.replace('\n', "\\n").bytes().map(encoded).sum()
}

/// What an instruction that has popped that value adds to the output in a form.
pub fn written_bytes(instruction: Instruction, popped: Option<Value>, strings: &Strings) -> usize {
    let number = || popped.and_then(Value::number).unwrap_or_default();
    SEPARATOR
        + match instruction {
            Instruction::WriteS => popped.and_then(|it| strings.units(it)).map_or(0, text_bytes),
            Instruction::WriteI | Instruction::WriteF => number::show(number()).len(),
            Instruction::WriteChr => text_bytes(&[number() as u16]),
            Instruction::WriteLn => text_bytes(&[b'\n'.into()]),
            _ => return 0,
        }
}
