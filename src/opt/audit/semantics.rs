//! What each instruction does to the terms.

use super::places::{Place, Places, Side};
use crate::audit::{Sharing, Term, Terms};
use crate::ir::operator::{Binary, Unary};
use crate::ir::types::Type;
use crate::ir::{Addr, Op, Operand, Program};
use crate::opt::graph::Step;
use crate::text::number::MAX_EXACT;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Int(i64),
    EmptyString,
    /// Any other.
    Constant(Operand),
    /// What the step with that origin reads in, allocates or gets from its callee.
    Made(u32),
    Unary(u8, Term),
    Binary(u8, Term, Term),
    /// An int plus a constant that is not zero. That no such sum rounds is left to the ranges.
    Shifted(Term, i64),
    /// Of a variable's cell at an offset.
    Address(Addr, Term),
    /// An address that is not known, and an offset from it.
    Offset(Term, Term),
    /// Cells, and which of them.
    Loaded(Term, Term),
    /// Cells, which of them has been replaced, and by what.
    Stored(Term, Term, Term),
    /// Something that depends on both in an unknown way.
    Mixed(Term, Term),
}

/// What an element is.
enum Target {
    Whole(Place),
    Within(Addr, Term),
    Unknown(Term),
}

pub struct Evaluator<'a> {
    pub program: &'a Program,
    pub sharing: &'a Sharing,
    pub terms: Terms<Node>,
    pub places: Places,
    /// Each a name and the constant that it is taken for, in the code before the pass.
    pub constants: Vec<(Addr, Addr)>,
}

impl Evaluator<'_> {
    /// The terms at the start of the function, which are the same on both sides.
    pub fn start(&mut self) -> Vec<Term> {
        let operands = &self.program.operands;
        let first = |&place: &Place| {
            let cell = match place {
                Place::Cell(base, offset) => operands.types.cell_at(operands.ty(base), offset),
                _ => None,
            };
            [match cell.map(Type::stored) {
                Some(Type::INT) => self.terms.of(Node::Int(0)),
                Some(Type::ADDRESS) => self.terms.of(Node::Constant(Operand::Null)),
                Some(Type::FLOAT) => self.terms.of(Node::Constant(Operand::Float(0))),
                Some(_) => self.terms.of(Node::EmptyString),
                None => self.terms.unknown(),
            }; 2]
        };
        self.places.lasting.iter().flat_map(first).collect()
    }

    pub fn read(&mut self, side: Side, addr: Addr) -> Term {
        let assumed = self.constants.iter().find(|it| side == Side::Before && it.0 == addr);
        self.held(side, assumed.map_or(addr, |it| it.1))
    }

    fn held(&mut self, side: Side, addr: Addr) -> Term {
        let operands = &self.program.operands;
        match operands.int_value(addr) {
            Some(value) => self.terms.of(Node::Int(value)),
            None if operands.is_name(addr) => self.get(side, Place::Name(addr)),
            None if operands.is_text(addr) && operands.is_initial(addr) => {
                self.terms.of(Node::EmptyString)
            }
            None => self.terms.of(Node::Constant(operands.get(addr))),
        }
    }

    pub fn get(&mut self, side: Side, place: Place) -> Term {
        self.places.get(side, place).unwrap_or_else(|| self.terms.unknown())
    }

    pub fn int(&self, term: Term) -> Option<i64> {
        if let Some(Node::Int(value)) = self.terms.node(term) { Some(value) } else { None }
    }

    pub fn is_constant(&self, term: Term) -> bool {
        matches!(self.terms.node(term), Some(Node::Int(_) | Node::EmptyString | Node::Constant(_)))
    }

    pub fn binary(&mut self, operator: Binary, left: Term, right: Term) -> Term {
        let node = match (operator, self.int(left), self.int(right)) {
            (_, Some(a), Some(b)) => exactly(operator, a, b).map(Node::Int),
            (_, Some(_), None) if operator.mirrored().is_some() => {
                return self.binary(operator.mirrored().unwrap_or(operator), right, left);
            }
            (Binary::Add | Binary::Subtract, _, Some(by)) => {
                let by = if operator == Binary::Add { by } else { by.wrapping_neg() };
                match self.terms.node(left) {
                    Some(Node::Shifted(start, first)) if first.wrapping_add(by) == 0 => {
                        return start;
                    }
                    Some(Node::Shifted(start, first)) => {
                        Some(Node::Shifted(start, first.wrapping_add(by)))
                    }
                    _ if by == 0 => return left,
                    _ => Some(Node::Shifted(left, by)),
                }
            }
            _ => None,
        };
        self.terms.of(node.unwrap_or(Node::Binary(operator as u8, left, right)))
    }

    /// Does all but assign its output. Gives that, or the value that it stores, passes or prints.
    pub fn perform(&mut self, side: Side, Step { op, tag }: Step) -> Term {
        let [made, zero] = [Node::Made(tag.origin), Node::Int(0)].map(|node| self.terms.of(node));
        match op {
            Op::Copy { from: one, .. }
            | Op::Check { value: one, .. }
            | Op::Param(one)
            | Op::Print(one)
            | Op::PrintChar(one) => self.read(side, one),
            Op::Unary { operator, operand, .. } => match (operator, self.read(side, operand)) {
                (Unary::Not, operand) => self.binary(Binary::Equal, operand, zero),
                (_, operand) => self.terms.of(Node::Unary(operator as u8, operand)),
            },
            Op::Binary { operator, left, right, .. } => {
                let [left, right] = [left, right].map(|operand| self.read(side, operand));
                self.binary(operator, left, right)
            }
            Op::AddressOf { variable, .. } => self.terms.of(Node::Address(variable, zero)),
            Op::AddressOfElement { base, index, .. } => self.address(side, base, index),
            Op::Load { base, index, .. } => self.load(side, base, index),
            Op::Store { base, index, from } => {
                let value = self.read(side, from);
                self.store(side, base, index, value)
            }
            Op::ReadElement { base, index, .. } => self.store(side, base, index, made),
            Op::Declare { variable, .. } => self.assign(side, Place::Name(variable), made),
            Op::Call { function, .. } => {
                let (sharing, callee) = (self.sharing, self.program.owner(function));
                for variable in self.places.shared.clone() {
                    if sharing.is_assigned_by(variable, callee) {
                        self.mix(side, Place::Name(variable), made);
                    }
                }
                if sharing.stores_through_address(callee) {
                    self.overwrite(side, made);
                } else if sharing.assigns_addressed(callee) {
                    self.mix(side, Place::Memory, made);
                }
                made
            }
            _ => {
                let mut result = made;
                op.inputs(&self.program.operands, |input| {
                    let input = self.read(side, input);
                    result = self.terms.of(Node::Mixed(result, input));
                });
                if matches!(op, Op::CopyCells { .. }) {
                    self.overwrite(side, result);
                }
                result
            }
        }
    }

    /// Gives the value.
    pub fn assign(&mut self, side: Side, place: Place, value: Term) -> Term {
        if let Place::Name(variable) = place
            && self.sharing.is_addressed(variable)
            && self.get(side, place) != value
        {
            let change = self.terms.of(Node::Address(variable, value));
            self.mix(side, Place::Memory, change);
        }
        self.places.set(side, place, value);
        value
    }

    fn mix(&mut self, side: Side, place: Place, cause: Term) {
        let mixed = Node::Mixed(self.get(side, place), cause);
        self.places.set(side, place, self.terms.of(mixed));
    }

    /// Anything that has an address may have changed.
    fn overwrite(&mut self, side: Side, cause: Term) {
        self.mix(side, Place::Memory, cause);
        for variable in self.places.shared.clone() {
            if self.sharing.is_addressed(variable) {
                self.mix(side, Place::Name(variable), cause);
            }
        }
    }

    fn address(&mut self, side: Side, base: Addr, index: Addr) -> Term {
        let index = self.read(side, index);
        if self.program.operands.is_flat(base) {
            return self.terms.of(Node::Address(base, index));
        }
        let base = self.held(side, base);
        let node = match self.terms.node(base) {
            Some(Node::Address(variable, first)) => {
                Node::Address(variable, self.binary(Binary::Add, first, index))
            }
            _ => Node::Offset(base, index),
        };
        self.terms.of(node)
    }

    fn target(&mut self, side: Side, base: Addr, index: Addr) -> Target {
        let address = self.address(side, base, index);
        let Some(Node::Address(variable, offset)) = self.terms.node(address) else {
            return Target::Unknown(address);
        };
        let cell = self.int(offset).map(|offset| Place::Cell(variable, offset));
        match cell.filter(|&cell| self.places.is_lasting(cell)) {
            Some(cell) => Target::Whole(cell),
            None if self.program.operands.is_flat(variable) => Target::Within(variable, offset),
            None if self.int(offset) == Some(0) => Target::Whole(Place::Name(variable)),
            None => Target::Unknown(address),
        }
    }

    pub fn load(&mut self, side: Side, base: Addr, index: Addr) -> Term {
        let (cells, which) = match self.target(side, base, index) {
            Target::Whole(Place::Name(variable)) => return self.read(side, variable),
            Target::Whole(cell) => return self.get(side, cell),
            Target::Within(variable, offset) => (self.get(side, Place::Name(variable)), offset),
            Target::Unknown(address) => (self.get(side, Place::Memory), address),
        };
        match self.terms.node(cells) {
            Some(Node::Stored(_, last, value)) if last == which => value,
            _ => self.terms.of(Node::Loaded(cells, which)),
        }
    }

    /// Gives the value.
    fn store(&mut self, side: Side, base: Addr, index: Addr, value: Term) -> Term {
        let (place, which) = match self.target(side, base, index) {
            Target::Whole(place) => return self.assign(side, place, value),
            Target::Within(variable, offset) => (Place::Name(variable), offset),
            Target::Unknown(address) => (Place::Memory, address),
        };
        let stored = Node::Stored(self.get(side, place), which, value);
        let stored = self.terms.of(stored);
        if place == Place::Memory {
            self.overwrite(side, stored);
        }
        self.assign(side, place, stored);
        value
    }
}

/// Unless it fails or may round.
fn exactly(operator: Binary, a: i64, b: i64) -> Option<i64> {
    let is_exact = |value: &i64| value.unsigned_abs() <= MAX_EXACT as u64;
    let result = match operator {
        _ if !is_exact(&a) || !is_exact(&b) => None,
        Binary::Add => a.checked_add(b),
        Binary::Subtract => a.checked_sub(b),
        Binary::Multiply => a.checked_mul(b),
        Binary::Quotient => a.checked_div(b),
        Binary::Remainder => a.checked_rem(b),
        _ => operator.holds(a.cmp(&b)).map(i64::from),
    };
    result.filter(is_exact)
}
