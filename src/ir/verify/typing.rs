//! The types that each instruction takes and gives. Nothing is converted unless an instruction says so.

use super::{Complaint, Verdict, Verifier};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, AddrList, Op, Operand, TOP_LEVEL};
use crate::text::words;

const PRINTABLE: &[Type] = &[Type::INT, Type::FLOAT, Type::STRING];
const NUMBERS: &[Type] = &[Type::INT, Type::FLOAT];

impl Verifier<'_> {
    #[inline(always)]
    pub(super) fn check_types(&self, op: Op) -> Verdict {
        let operands = &self.program.operands;
        match op {
            Op::Declare { variable, sizes } if operands.list(sizes).is_empty() => {
                self.storable(operands.ty(variable))
            }
            Op::Declare { variable, sizes } => {
                self.new_array(variable, operands.ty(variable), sizes)
            }
            Op::NewArray { to, element, sizes } => self.new_array(to, element, sizes),
            Op::Allocate { to, layout } => {
                self.storable(layout).and(self.assign(to, Type::ADDRESS))
            }
            Op::FromParams(value) | Op::Param(value) => self.scalar(value).map(drop),
            Op::Copy { to, from } => self.expect(from, self.target(to)?),
            Op::Unary { to, operator, operand } => self.assign(to, self.unary(operator, operand)?),
            Op::Binary { to, operator, left, right } => {
                self.assign(to, self.binary(operator, left, right)?)
            }
            Op::Check { to, value, .. } => {
                self.expect(value, Type::INT).and(self.assign(to, Type::INT))
            }
            Op::Load { to, base, index } => self
                .element(base, index)?
                .map_or(self.target(to).map(drop), |ty| self.assign(to, ty)),
            Op::Store { base, index, from } => self
                .element(base, index)?
                .map_or(self.scalar(from).map(drop), |ty| self.expect(from, ty)),
            Op::AddressOf { variable, .. } if !operands.is_variable(variable) => {
                Err("only a variable has an address".into())
            }
            Op::AddressOf { to, .. } => self.assign(to, Type::ADDRESS),
            Op::AddressOfElement { to, base, index } => {
                self.element(base, index).and(self.assign(to, Type::ADDRESS))
            }
            Op::CopyCells { to, from, .. } => {
                self.expect(to, Type::ADDRESS).and(self.expect(from, Type::ADDRESS))
            }
            Op::If { test, .. } => self.one_of(test, NUMBERS).map(drop),
            Op::IfCompare { operator, .. } if !operator.is_comparison() => {
                Err("the operator must be a comparison".into())
            }
            Op::IfCompare { operator, left, right, .. } => {
                self.binary(operator, left, right).map(drop)
            }
            Op::Return(Some(_)) if self.current == TOP_LEVEL => {
                Err("only a function returns a value".into())
            }
            Op::Return(Some(value)) => {
                self.expect(value, self.program.function(self.current).result.unwrap_or(Type::INT))
            }
            Op::Error(text) if !matches!(operands.get(text), Operand::String(_)) => {
                Err("the message must be a constant string".into())
            }
            Op::Print(value) => self.one_of(value, PRINTABLE).map(drop),
            Op::PrintChar(code) => self.expect(code, Type::INT),
            Op::Read { to, may_end: true } => self.assign(to, Type::STRING),
            Op::Read { to, .. } => self.target(to).and(self.one_of(to, PRINTABLE)).map(drop),
            Op::ReadElement { base, index, ty } => match self.element(base, index)? {
                known
                    if PRINTABLE.contains(&ty.stored())
                        && known.is_none_or(|known| known == ty.stored()) =>
                {
                    Ok(())
                }
                _ => Err("the element must be known to be an int, a float or a string".into()),
            },
            Op::Define { .. }
            | Op::Label(_)
            | Op::Goto(_)
            | Op::Call { .. }
            | Op::Return(None)
            | Op::Error(_)
            | Op::SkipLine
            | Op::Halt => Ok(()),
        }
    }

    fn unary(&self, operator: Unary, operand: Addr) -> Verdict<Type> {
        let allowed: &[Type] = match operator {
            Unary::Negate | Unary::ToString => NUMBERS,
            Unary::Not | Unary::Chr => &[Type::INT],
            Unary::ToInt => &[Type::FLOAT, Type::STRING],
            Unary::ToFloat => &[Type::INT, Type::STRING],
            Unary::Sin | Unary::Cos => &[Type::FLOAT],
            Unary::Length => &[Type::STRING],
        };
        self.one_of(operand, allowed).map(|ty| operator.result(ty))
    }

    #[inline]
    fn binary(&self, operator: Binary, left: Addr, right: Addr) -> Verdict<Type> {
        let allowed: &[Type] = match operator {
            Binary::At | Binary::Take | Binary::Drop => {
                self.expect(left, Type::STRING).and(self.expect(right, Type::INT))?;
                return Ok(operator.result(Type::STRING));
            }
            Binary::Equal | Binary::NotEqual if left == Addr::NULL || right == Addr::NULL => {
                return self.scalar(left).and(self.scalar(right)).map(|_| Type::INT);
            }
            Binary::Equal | Binary::NotEqual => {
                &[Type::INT, Type::FLOAT, Type::STRING, Type::ADDRESS]
            }
            Binary::Subtract | Binary::Multiply => NUMBERS,
            Binary::Divide => &[Type::FLOAT],
            Binary::Quotient | Binary::Remainder => &[Type::INT],
            _ => PRINTABLE,
        };
        let ty = self.one_of(left, allowed)?;
        self.expect(right, ty)?;
        Ok(operator.result(ty))
    }

    /// The type of `base[index]`, where that is known.
    #[inline]
    fn element(&self, base: Addr, index: Addr) -> Verdict<Option<Type>> {
        let operands = &self.program.operands;
        if !operands.is_variable(base) {
            self.target(base)?;
        }
        self.expect(index, Type::INT)?;
        Ok(operands.element_type(base).map(Type::stored))
    }

    fn new_array(&self, to: Addr, element: Type, sizes: AddrList) -> Verdict {
        let sizes = self.program.operands.list(sizes);
        if sizes.is_empty() {
            return Err("an array needs a size".into());
        }
        sizes.iter().try_for_each(|&size| self.expect(size, Type::INT))?;
        self.one_of(to, PRINTABLE).and(self.assign(to, element))
    }

    fn storable(&self, ty: Type) -> Verdict {
        let types = &self.program.operands.types;
        if types.is_storable(ty) {
            Ok(())
        } else {
            Err(format!("no cell can hold {}", types.show(ty)).into())
        }
    }

    /// The type of an operand that must fit in one cell.
    #[inline(always)]
    pub(super) fn scalar(&self, addr: Addr) -> Verdict<Type> {
        match self.program.operands.ty(addr) {
            ty @ (Type::INT | Type::FLOAT | Type::STRING | Type::BOOL | Type::ADDRESS) => {
                Ok(ty.stored())
            }
            _ => self.rare_scalar(addr),
        }
    }

    #[cold]
    fn rare_scalar(&self, addr: Addr) -> Verdict<Type> {
        match self.program.operands.ty(addr) {
            Type::NULL if addr == Addr::NULL => Ok(Type::ADDRESS),
            ty if ty.is_scalar() => self.storable(ty).map(|()| ty),
            _ => Err(self.about(addr, "takes more than one cell")),
        }
    }

    #[cold]
    fn about(&self, addr: Addr, complaint: &str) -> Complaint {
        format!("{} {complaint}", self.show(addr)).into()
    }

    #[inline(always)]
    fn target(&self, to: Addr) -> Verdict<Type> {
        if self.program.operands.is_name(to) {
            self.scalar(to)
        } else {
            Err(self.about(to, "is a constant"))
        }
    }

    #[inline(always)]
    pub(super) fn assign(&self, to: Addr, ty: Type) -> Verdict {
        self.target(to)?;
        self.expect(to, ty)
    }

    #[inline(always)]
    pub(super) fn expect(&self, addr: Addr, ty: Type) -> Verdict {
        self.one_of(addr, &[ty.stored()]).map(drop)
    }

    #[inline(always)]
    fn one_of(&self, addr: Addr, allowed: &[Type]) -> Verdict<Type> {
        let found = self.scalar(addr)?;
        if allowed.contains(&found) { Ok(found) } else { Err(self.mismatch(addr, allowed, found)) }
    }

    #[cold]
    fn mismatch(&self, addr: Addr, allowed: &[Type], found: Type) -> Complaint {
        let types = &self.program.operands.types;
        let names: Vec<String> = allowed.iter().map(|&ty| types.show(ty)).collect();
        self.about(addr, &format!("must be {}, not {}", words::either(&names), types.show(found)))
    }
}
