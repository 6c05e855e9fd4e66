//! The instructions for strings, input and output.

use super::instruction::Instruction;
use super::processor::{Hazard, Processor};
use super::step::Step;
use super::strings::{MAX_UNITS, Made};
use super::trouble::{PAGE_LIMIT, Trouble};
use super::value::Value;
use crate::machine::console::{self, Console};
use crate::machine::{Fault, exactness};
use crate::text::number;

impl Processor<'_> {
    pub(super) fn text_step(&mut self, instruction: Instruction, console: &mut Console) -> Step {
        use Instruction as I;
        match instruction {
            I::PushS(index) => {
                let literal = self.strings.literal(index);
                self.push_made(literal)
            }
            I::Stri => self.pop_as(Value::integer).and_then(|n| self.push_printed(n)),
            I::Strf => self.pop_as(Value::number).and_then(|n| self.push_printed(n)),
            I::Atoi => match self.pop_parsed(number::integer_prefix)? {
                parsed if parsed.is_finite() => {
                    if let Some(message) = exactness::of_reading(&self.scratch.0, parsed) {
                        self.warn(Hazard::Inexact, || Some(message));
                    }
                    self.push_number(parsed)
                }
                _ => Err(Trouble::Illegal("String does not represent Integer")),
            },
            I::Atof => {
                let parsed = self.pop_parsed(number::float_prefix)?;
                match console::decimal_comma(&self.scratch.0) {
                    Some(message) if self.limits.refuses_decimal_comma => {
                        Err(Fault::from(message))?
                    }
                    message => self.warn(Hazard::DecimalComma, || message),
                }
                self.push_number(parsed)
            }
            I::StrLen => {
                let length = self.pop_units()?.len();
                self.push_number(length as f64)
            }
            I::ChrCode => {
                let code = *self.pop_units()?.first().ok_or(Trouble::Illegal("empty String"))?;
                self.push_number(code.into())
            }
            I::CharAt => self.character_at(),
            I::Concat => self.concatenate(),
            I::Read => self.read(console),
            I::WriteI => Ok(console.write_number(self.pop_as(Value::integer)?)?),
            I::WriteF => Ok(console.write_number(self.pop_as(Value::number)?)?),
            I::WriteChr => Ok(console.write_code(self.pop_as(Value::integer)?)?),
            I::WriteS => Ok(console.write_units(self.pop_units()?)?),
            I::WriteLn => Ok(console.write_units(&[b'\n'.into()])?),
            _ => unreachable!("`step` runs the others"),
        }
    }

    fn pop_as(&mut self, kind: fn(Value) -> Option<f64>) -> Step<f64> {
        self.memory.stack.pop().and_then(|[value]| kind(value).ok_or(Trouble::WrongKind))
    }

    fn pop_units(&mut self) -> Step<&[u16]> {
        let [string] = self.memory.stack.pop()?;
        self.strings.units(string).ok_or(Trouble::WrongKind)
    }

    /// The text stays in `scratch`.
    fn pop_parsed(&mut self, parse: fn(&str) -> f64) -> Step<f64> {
        let [string] = self.memory.stack.pop()?;
        let (units, (text, _)) = (self.strings.units(string), &mut self.scratch);
        text.clear();
        text.extend(console::characters(units.ok_or(Trouble::WrongKind)?.iter().copied()));
        Ok(parse(text))
    }

    fn push_number(&mut self, number: f64) -> Step {
        self.memory.push(Value::from_number(number))
    }

    fn push_made(&mut self, (string, was_cut): Made) -> Step {
        if was_cut {
            let message = || Some(format!("EWVM cuts this string to {MAX_UNITS} characters"));
            self.warn(Hazard::CutString, message);
        }
        self.memory.push(string)
    }

    fn push_scratch(&mut self) -> Step {
        let made = self.strings.make(&self.scratch.1, &mut self.memory.budget)?;
        self.push_made(made)
    }

    fn push_text(&mut self, text: &str) -> Step {
        self.scratch.1.clear();
        self.scratch.1.extend(text.encode_utf16().take(MAX_UNITS + 1));
        self.push_scratch()
    }

    fn push_printed(&mut self, number: f64) -> Step {
        self.push_text(ryu_js::Buffer::new().format(number))
    }

    fn character_at(&mut self) -> Step {
        let [string, index] = self.memory.stack.pop()?;
        let (units, index) =
            self.strings.units(string).zip(index.number()).ok_or(Trouble::WrongKind)?;
        let unit = units.get(index as usize).filter(|_| index >= 0.0);
        self.push_number((*unit.ok_or(Trouble::OutsideString)?).into())
    }

    /// The top string goes first.
    fn concatenate(&mut self) -> Step {
        let [second, first] = self.memory.stack.pop()?;
        self.scratch.1.clear();
        for part in [first, second] {
            self.scratch.1.extend_from_slice(self.strings.units(part).ok_or(Trouble::WrongKind)?);
        }
        self.push_scratch()
    }

    fn read(&mut self, console: &mut Console) -> Step {
        self.page_ends_at = self.executed + PAGE_LIMIT;
        let (line, is_kept) = match self.code.instructions.get(self.next) {
            Some(Instruction::Pop(1..)) => (console.skip_line()?, false),
            Some(Instruction::Nop) => (Some(console.try_read_line()?), true),
            _ => (Some(console.read_line()?), true),
        };
        if line == Some("") {
            let message = "this line of input is empty, which ends the run on EWVM's page";
            self.warn(Hazard::EmptyLine, || Some(message.into()));
        }
        self.push_text(line.filter(|_| is_kept).unwrap_or_default())
    }
}
