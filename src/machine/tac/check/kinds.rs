//! Operands of a wrong kind. A name has the kinds of all that is ever assigned to it.

use rustc_hash::FxHashMap;

use super::super::value::Value;
use super::super::{CONSTANTS, Cell, Instruction};
use super::Checker;
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::machine::MAX_REPORTS;
use crate::text::Report;

/// A set of the bits below.
type Kinds = u8;
const INT: Kinds = 1;
const FLOAT: Kinds = 2;
const STRING: Kinds = 4;
const ADDRESS: Kinds = 8;
/// An int that may be the zero which stands for an array that is not made yet.
const ZERO: Kinds = 16;
const NUMBER: Kinds = INT | FLOAT;
const INDEXED: Kinds = ADDRESS | ZERO;
const ANY: Kinds = NUMBER | STRING | INDEXED;

/// Each round starts from what the one before knew, and the first from nothing.
const ROUNDS: usize = 4;

fn of_type(ty: Type) -> Kinds {
    match ty.stored() {
        Type::INT => INT | ZERO,
        Type::FLOAT => FLOAT,
        Type::STRING => STRING,
        Type::ADDRESS => ADDRESS,
        _ => ANY,
    }
}

fn describe(kinds: Kinds) -> &'static str {
    match kinds & !ZERO {
        INT => "an int",
        FLOAT => "a float",
        NUMBER => "a number",
        STRING => "a string",
        ADDRESS => "an array or an address",
        other if other & ADDRESS == 0 => "a number or a string",
        _ => "something else",
    }
}

struct Known<'a> {
    constants: &'a [Value],
    cells: FxHashMap<Cell, Kinds>,
}

impl Known<'_> {
    fn of(&self, cell: Cell) -> Kinds {
        match self.constants.get(cell.offset as usize).filter(|_| cell.function == CONSTANTS) {
            _ if cell.is_flat => ADDRESS,
            Some(Value::Int(0.0)) => INT | ZERO,
            Some(Value::Null) => ADDRESS,
            Some(constant) => of_type(constant.scalar_type()) & !ZERO,
            None => self.cells.get(&cell).copied().unwrap_or(ANY),
        }
    }

    /// The cells that an instruction can write, with what it writes there.
    fn written(&self, instruction: &Instruction<Cell, u32>) -> [Option<(Cell, Kinds)>; 2] {
        use Instruction as I;
        let kinds = match *instruction {
            I::Declare { variable, ty, ref sizes } => {
                return [
                    Some((variable, if sizes.is_empty() { of_type(ty) } else { ADDRESS })),
                    None,
                ];
            }
            I::FromParams(parameter) => return [Some((parameter, ANY)), None],
            I::AddressOf { to, base, ref indices } => {
                return [Some((to, ADDRESS)), indices.is_empty().then_some((base, ANY))];
            }
            I::Copy { from, .. } => self.of(from),
            I::Unary { operator: Unary::Negate, operand, .. } => self.number(operand),
            I::Unary { operator, .. } => of_type(operator.result(Type::INT)) & !ZERO,
            I::Binary { operator, left, right, .. } => match operator {
                Binary::Add if self.of(left) == STRING => STRING,
                Binary::Add => self.mixed(left, right) | self.of(left) & STRING,
                Binary::Subtract | Binary::Multiply => self.mixed(left, right),
                Binary::Divide => FLOAT,
                Binary::Take | Binary::Drop => STRING,
                _ => INT,
            },
            I::Check { .. } => INT,
            I::NewArray { .. } | I::Allocate { .. } => ADDRESS,
            I::Read { ty: Some(ty), .. } => of_type(ty) & !ZERO,
            _ => ANY,
        };
        [instruction.output().map(|&to| (to, kinds)), None]
    }

    /// An operand that is no number is blamed once, and not again where the result goes.
    fn number(&self, cell: Cell) -> Kinds {
        Some(self.of(cell) & NUMBER).filter(|&kinds| kinds != 0).unwrap_or(NUMBER)
    }

    fn mixed(&self, left: Cell, right: Cell) -> Kinds {
        let (left, right) = (self.number(left), self.number(right));
        left & right & INT | (left | right) & FLOAT
    }

    /// What input number `position` may be.
    fn wanted(&self, instruction: &Instruction<Cell, u32>, position: usize) -> Kinds {
        use Instruction as I;
        match *instruction {
            I::Unary { operator, .. } => match operator {
                Unary::Not | Unary::Chr => INT,
                Unary::Length => STRING,
                Unary::ToInt | Unary::ToFloat => NUMBER | STRING,
                _ => NUMBER,
            },
            I::Binary { operator, left, .. } | I::IfCompare { operator, left, .. } => {
                match operator {
                    Binary::Equal | Binary::NotEqual => ANY,
                    Binary::Quotient | Binary::Remainder => INT,
                    Binary::Subtract | Binary::Multiply | Binary::Divide => NUMBER,
                    Binary::At | Binary::Take | Binary::Drop => [STRING, INT][position],
                    _ if position == 1 && self.of(left) == STRING => STRING,
                    _ if position == 1 && self.of(left) & STRING == 0 => NUMBER,
                    _ => NUMBER | STRING,
                }
            }
            I::Store { ref indices, .. } if position > indices.len() => ANY,
            I::Load { .. } | I::Store { .. } | I::AddressOf { .. } | I::Read { .. }
                if position == 0 =>
            {
                INDEXED
            }
            I::CopyCells { .. } if position < 2 => INDEXED,
            I::Print(_) => NUMBER | STRING,
            I::Error(_) => STRING,
            I::Copy { .. } | I::If { .. } | I::Param(_) | I::Return(_) => ANY,
            _ => INT,
        }
    }
}

impl Checker<'_> {
    pub(super) fn wrong_kinds(&self) -> Vec<Report> {
        let instructions = &self.code.instructions;
        let mut known = Known { constants: &self.code.constants, cells: FxHashMap::default() };
        for _ in 0..ROUNDS {
            let mut cells = FxHashMap::default();
            for (cell, kinds) in instructions.iter().flat_map(|one| known.written(one)).flatten() {
                *cells.entry(cell).or_default() |= kinds;
            }
            known.cells = cells;
        }
        let reports = instructions.iter().enumerate().filter_map(|(index, instruction)| {
            let mut inputs = instruction.inputs().into_iter().enumerate();
            inputs.find_map(|(position, &cell)| {
                let (wanted, found) = (known.wanted(instruction, position), known.of(cell));
                (wanted & found == 0).then(|| {
                    let (wanted, name, found) =
                        (describe(wanted), self.name(cell), describe(found));
                    self.warning(index, format!("this needs {wanted}, but {name} is {found}"))
                })
            })
        });
        reports.take(MAX_REPORTS).collect()
    }
}
