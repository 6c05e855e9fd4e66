//! Typed three-address code: what equations build, and all that the back ends see.
//!
//! Memory is cells. A scalar takes one, and a variable of an array or record type takes several in
//! a row, indexed by offset. An `address` points at a cell. Apart from those flat types, an int,
//! float or string cell may hold a reference to an array of its own type, which knows its bounds.
//!
//! A function reaches the variables of the functions around it by name. That means their latest
//! call that is still running.

mod entry;
mod fold;
pub mod index_checks;
mod instruction;
mod link;
mod marks;
pub mod notes;
mod operands;
pub mod operator;
mod printer;
mod rewrite;
pub mod types;
mod verify;

pub use instruction::{END_OF_INPUT, Instruction, Label, NO_LINE, Op};
pub use link::link;
pub use marks::Mark;
pub use operands::{Addr, AddrList, Bounds, Operand, Operands, TextId};
pub use printer::Printer;
pub use verify::verify;

use types::Type;

/// A function's index in the program.
pub type FunctionId = u32;

/// The statements outside all functions, which run first.
pub const TOP_LEVEL: FunctionId = 0;

pub struct Program {
    pub operands: Operands,
    /// Each comes after the one that it is nested in.
    pub functions: Vec<Function>,
    /// Whether dividing by zero must stop the program.
    pub checks: bool,
    /// By address: the function that a variable or a temporary belongs to, or that a name stands for.
    owners: Owners,
    /// Only once it is optimised.
    pub notes: Option<notes::Notes>,
}

/// One more than each owner, or zero.
struct Owners(Vec<u32>);

impl Owners {
    #[inline]
    fn get(&self, addr: Addr) -> Option<FunctionId> {
        self.0[addr.index()].checked_sub(1)
    }

    #[inline]
    fn set(&mut self, addr: Addr, owner: FunctionId) {
        self.0[addr.index()] = owner + 1;
    }
}

pub struct Function {
    /// `Addr::NULL` for the top level.
    pub name: Addr,
    pub parent: FunctionId,
    /// Empty if the function was optimised away.
    pub body: Vec<Instruction>,
    pub result: Option<Type>,
}

/// What makes a program wrong, and the instruction where it shows.
pub struct Flaw {
    pub at: Instruction,
    pub message: String,
}

impl Program {
    pub fn instruction_count(&self) -> usize {
        self.functions.iter().map(|function| function.body.len()).sum()
    }

    /// For an address that a verified program uses.
    #[inline]
    pub fn owner(&self, addr: Addr) -> FunctionId {
        self.owners.get(addr).unwrap_or(TOP_LEVEL)
    }

    /// A new temporary of that function, or a new variable with the name of another.
    pub fn new_local(&mut self, owner: FunctionId, ty: Type, named_as: Option<Addr>) -> Addr {
        let addr = match named_as {
            Some(variable) => self.operands.add(self.operands.get(variable), ty),
            None => self.operands.new_temp(ty),
        };
        self.cover_operands();
        self.owners.set(addr, owner);
        addr
    }

    /// Notes that a variable's cell no longer follows all that the source assigns to it.
    pub fn mark_stale(&mut self, addr: Addr) {
        if self.operands.is_variable(addr) {
            self.notes.get_or_insert_default().stale.insert(addr);
        }
    }

    /// To be called once constants have been added to the operands.
    pub fn cover_operands(&mut self) {
        self.owners.0.resize(self.operands.count(), 0);
    }

    /// All that were ever declared, in the order in which they were made.
    pub fn variables(&self) -> impl Iterator<Item = Addr> {
        let all = (0..self.operands.count() as u32).map(Addr);
        all.filter(|&addr| self.operands.is_variable(addr) && self.owners.get(addr).is_some())
    }

    #[inline]
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id as usize]
    }
}

impl Function {
    pub fn new(name: Addr, parent: FunctionId) -> Function {
        Function { name, parent, body: Vec::new(), result: None }
    }

    pub fn parameters(&self) -> impl Iterator<Item = Addr> {
        self.body.iter().map_while(|instruction| match instruction.op {
            Op::FromParams(parameter) => Some(parameter),
            _ => None,
        })
    }
}
