//! Why an instruction failed, for one who wrote the source and has never seen the instruction.

use super::instruction::Instruction;
use super::processor::Processor;
use super::signature::Kinds;
use super::trouble::Trouble;
use crate::machine::Cause;
use crate::text::{number, words};

impl Processor<'_> {
    pub(super) fn plain_cause(&self) -> Option<Cause> {
        let (instruction, last) = (self.code.instructions.get(self.next)?, self.offered().last());
        Some(Cause::Other(match (self.trouble.as_ref()?, *instruction) {
            (Trouble::Illegal(_), Instruction::Check(bounds)) => {
                let (low, high) = self.code.bounds[bounds as usize];
                return Some(Cause::OutsideRange(last?.number()?, [low, high]));
            }
            (Trouble::Illegal(_), Instruction::Atoi) => {
                let text = String::from_utf16_lossy(self.strings.units(*last?)?);
                format!("the text {} is not an integer", words::quoted(&text))
            }
            (&Trouble::OutsideBlock { offset, length }, _) => {
                let elements = words::counted(length, "element");
                format!("index {} is outside an array of {elements}", number::show(offset))
            }
            (Trouble::OutsideString, _) => {
                let length = self.strings.units(*self.offered().first()?)?.len();
                let index = number::show(last?.number()?);
                format!("index {index} is outside a string of length {length}")
            }
            (Trouble::DivisionByZero, _) => "division by zero".into(),
            (Trouble::BadSize, _) => "an array cannot have this size".into(),
            (Trouble::WrongKind, _) => match self.wrong_operand()? {
                (_, _, Kinds::UNDEFINED) => {
                    "this uses a value from outside the program's variables".into()
                }
                (_, wanted, _) if wanted.is_within(Kinds::ADDRESS) => {
                    "this follows a null pointer, or indexes what is not an array".into()
                }
                (_, wanted, Kinds::HEAP) => format!("expected {}, found an array", wanted.name()),
                (_, wanted, found) => format!("expected {}, found {}", wanted.name(), found.name()),
            },
            _ => return None,
        }))
    }
}
