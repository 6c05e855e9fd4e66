//! The ways in which an instruction fails, and EWVM's own words for each.

use super::instruction::Instruction;
use crate::machine::Fault;

/// On EWVM, the instruction with this number since the start or the last `read` is an error.
pub const PAGE_LIMIT: u64 = 10_000;

pub enum Trouble {
    /// Too few values in the frame, or no such cell, call or block.
    Missing,
    WrongKind,
    /// An operand of the right kind is refused, in these words.
    Illegal(&'static str),
    OutsideBlock {
        offset: f64,
        length: usize,
    },
    OutsideString,
    BlockIsGone,
    BadSize,
    DivisionByZero,
    PageLimit,
    OutOfMemory,
    Other(Box<Fault>),
}

impl From<Fault> for Trouble {
    #[cold]
    fn from(fault: Fault) -> Trouble {
        Trouble::Other(Box::new(fault))
    }
}

impl Trouble {
    /// Also gives itself back, unless the fault says all there is to say.
    pub fn worded(self, instruction: Instruction, memory_mib: u32) -> (Fault, Option<Trouble>) {
        let name = instruction.name();
        let message = match &self {
            Trouble::Missing => {
                format!("Segmentation Fault: {} - elements missing", name_if_missing(instruction))
            }
            Trouble::WrongKind => format!("Illegal Operand: {name} - {}", refusal(instruction)),
            Trouble::Illegal(why) => format!("Illegal Operand: {name} - {why}"),
            Trouble::OutsideBlock { .. } => {
                format!("Segmentation Fault: {name} - index out of Struct")
            }
            Trouble::OutsideString => {
                "Segmentation Fault:  - elements missing (string too short)".into()
            }
            Trouble::BlockIsGone => {
                "Anomaly: Cannot read properties of undefined (reading 'length')".into()
            }
            Trouble::BadSize => "Anomaly: Invalid array length".into(),
            Trouble::DivisionByZero => "Division By Zero: div".into(),
            Trouble::PageLimit => format!(
                "ERROR: Max instructions reached ({PAGE_LIMIT}). Step-by-step will be limited to 200 \
                 iterations. Possible cause: infinite loop."
            ),
            Trouble::OutOfMemory => return (Fault::out_of_memory(memory_mib), Some(self)),
            Trouble::Other(_) => String::new(),
        };
        match self {
            Trouble::Other(fault) => (*fault, None),
            trouble => (Fault::Refused(message), Some(trouble)),
        }
    }
}

/// Three instructions give a name that is not their own.
fn name_if_missing(instruction: Instruction) -> &'static str {
    match instruction {
        Instruction::FDiv => "div",
        Instruction::PushL(_) => "pushg",
        Instruction::CharAt => "",
        other => other.name(),
    }
}

fn refusal(instruction: Instruction) -> &'static str {
    use Instruction::*;
    match instruction {
        Add | Sub | Mul | Div | Mod | Inf | InfEq | Sup | SupEq => "elements not Integer",
        Not | Itof | Stri | WriteI | WriteChr => "element not Integer",
        FAdd | FSub | FMul | FDiv | FInf | FInfEq | FSup | FSupEq => "elements not Real Number",
        FSin | FCos | Ftoi | Strf | WriteF => "element not Real Number",
        And | Or => "element not Number",
        Concat => "elements not String",
        CharAt => "elements not Number and String Reference",
        Call => "element not Label",
        Load(_) | Store(_) | LoadN | StoreN | Padd => "element not Address",
        _ => "element not String Reference",
    }
}
