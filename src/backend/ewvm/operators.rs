//! The EWVM instructions for an operator, whose operands are on the stack.

use super::generator::{Generator, Trap};
use super::literals;
use super::routines::Routine;
use crate::ir::Addr;
use crate::ir::notes::Claim;
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::text::number::MAX_EXACT;

/// `ftoi` misreads what is below 1e-6, so anything between -1 and 1 is first multiplied by zero.
const TRUNCATE: &str = "dup 1; dup 1; fmul; pushi 1; fsupeq; fmul; ftoi";
const SMALLEST_SAFE_QUOTIENT: f64 = 1e-6;

/// For an operator that is one instruction on operands of that type.
pub fn mnemonic(operator: Binary, ty: Type) -> &'static str {
    let (for_ints, for_floats) = match operator {
        Binary::Add => ("add", "fadd"),
        Binary::Subtract => ("sub", "fsub"),
        Binary::Multiply => ("mul", "fmul"),
        Binary::Divide => ("fdiv", "fdiv"),
        Binary::Remainder => ("mod", "mod"),
        Binary::Less => ("inf", "finf"),
        Binary::AtMost => ("infeq", "finfeq"),
        Binary::Greater => ("sup", "fsup"),
        Binary::AtLeast => ("supeq", "fsupeq"),
        Binary::Equal => ("equal", "equal"),
        Binary::NotEqual | Binary::Quotient | Binary::At | Binary::Take | Binary::Drop => {
            unreachable!("`{}` takes several instructions", operator.symbol())
        }
    };
    if ty == Type::FLOAT { for_floats } else { for_ints }
}

impl Generator<'_, '_> {
    pub(super) fn unary(&mut self, operator: Unary, ty: Type) {
        let instructions = match operator {
            Unary::Negate if ty == Type::FLOAT => "pushi -1; fmul",
            Unary::Negate => "pushi -1; mul",
            Unary::Not => "not",
            Unary::ToInt if ty == Type::STRING => "atoi",
            Unary::ToFloat if ty == Type::STRING => {
                // What `atof` cannot read becomes NaN, the one value that differs from itself.
                self.assembly.plain("atof; dup 1; dup 1; equal");
                return self.trap_on_zero(Trap::NotANumber);
            }
            // All that it does to an int is to make a negative zero positive.
            Unary::ToFloat if self.proofs.show(Claim::LeftIsNotZero) => return,
            Unary::ToFloat => "itof",
            Unary::ToString if ty == Type::FLOAT => "strf",
            Unary::ToString => "stri",
            Unary::Chr => return self.assembly.call_routine(Routine::Chr),
            Unary::Sin => "fsin",
            Unary::Cos => "fcos",
            Unary::Length => "strlen",
            Unary::ToInt => {
                self.assembly.check([-MAX_EXACT, MAX_EXACT]);
                TRUNCATE
            }
        };
        self.assembly.plain(instructions);
    }

    pub(super) fn binary(&mut self, operator: Binary, left: Addr, right: Addr) {
        let operands = &self.program.operands;
        let are_strings = operands.ty(left) == Type::STRING && operands.ty(right) == Type::STRING;
        if are_strings && operator.is_comparison() {
            self.assembly.call_routine(Routine::Compare);
            self.assembly.single("pushi 0");
        }
        let divisor = operands.int_value(right).filter(|&divisor| divisor != 0);
        if matches!(operator, Binary::Quotient | Binary::Remainder)
            && divisor.is_none()
            && !self.proofs.show(Claim::DivisorIsNotZero)
            && self.program.checks
        {
            self.assembly.single("dup 1");
            self.trap_on_zero(Trap::DivisionByZero);
        }
        let proofs = self.proofs;
        match operator {
            Binary::At => self.assembly.character_at(self.usage.has_stand_ins()),
            Binary::Take if literals::takes_all(operator, divisor) => {}
            Binary::Take => {
                self.assembly.plain("pushi 0; swap");
                self.assembly.call_routine(Routine::Slice);
            }
            Binary::Drop => {
                self.assembly.number("pushi", literals::MAX_UNITS as i64);
                self.assembly.call_routine(Routine::Slice);
            }
            Binary::Add if are_strings => self.concatenate(left, right),
            Binary::Quotient
                if proofs.show(Claim::LeftIsSmall)
                    && (proofs.is_safe
                        || proofs.show(Claim::DivisorIsSmall) && self.program.checks) =>
            {
                self.assembly.single("div")
            }
            // EWVM's own `div` wraps at 32 bits. A rounded quotient of exact integers truncates right.
            Binary::Quotient => {
                let is_never_tiny = proofs.show(Claim::DivisorIsSmall)
                    || divisor
                        .is_some_and(|divisor| 1.0 / divisor.abs() as f64 > SMALLEST_SAFE_QUOTIENT);
                self.assembly.single("fdiv");
                self.assembly.plain(if is_never_tiny { "ftoi" } else { TRUNCATE });
            }
            Binary::NotEqual => self.assembly.plain("equal; not"),
            _ => self.assembly.single(mnemonic(operator, operands.ty(left))),
        }
    }

    /// Optimised code tests the length in line, unless an empty result must be the shared one.
    fn concatenate(&mut self, left: Addr, right: Addr) {
        if self.tuning.is_none() || self.usage.shares_empty_string {
            return self.assembly.call_routine(Routine::Concat);
        }
        let operands = &self.program.operands;
        let units =
            |side| (!operands.is_name(side)).then(|| operands.text_of(side).encode_utf16().count());
        let known = match (units(left), units(right)) {
            (_, Some(known)) => Some((known, "swap; dup 1; strlen", "concat")),
            (Some(known), _) => Some((known, "dup 1; strlen", "swap; concat")),
            _ => None,
        };
        let (known, measure, join) =
            known.unwrap_or((0, "copy 2; strlen; swap; strlen; add", "swap; concat"));
        self.assembly.plain(measure);
        self.assembly.number("pushi", literals::MAX_UNITS as i64 - known as i64);
        self.assembly.single("infeq");
        self.names_line = false;
        self.trap_on_zero(Trap::LongString);
        self.assembly.plain(join);
    }

    fn trap_on_zero(&mut self, trap: Trap) {
        self.traps.insert((self.line, trap, self.names_line));
        self.assembly.with("jz", &trap.label(self.line, self.names_line));
    }
}
