//! Makes elements cheap to reach.
//!
//! A constant in an index, as in `v[i - 1]`, moves into the offset of the `load` or `store`. Where an
//! array is indexed often, a cell keeps the address of that offset, so that `loadn` does all the rest.
//!
//! Only a sum that is part of the index's own tree is shortened, so nothing else reads it. A failure
//! or a rounding in that sum is lost, but either needs a term that is far outside every array.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::backend::ewvm::trees::Trees;
use crate::ir::notes::Notes;
use crate::ir::operator::Binary;
use crate::ir::{Addr, Instruction, Op, Operands, Program, TOP_LEVEL};

/// A pointer takes three instructions to make, and saves one at each use.
const WORTH_A_POINTER: u64 = 6;
/// How many times a function is taken to be called.
const CALLS: u64 = 3;
const MAX_DEPTH: usize = 6;
const MAX_CONSTANT: i64 = 1 << 26;

#[derive(Default)]
pub struct Addressing {
    /// For an index, the constant that is left out of it.
    constants: FxHashMap<Addr, i64>,
    /// For a sum in an index, the operand that is left of it.
    shortened: FxHashMap<Addr, Addr>,
    /// By function: each array and constant that is worth a pointer, the most used first.
    pub pointers: Vec<Vec<(Addr, i64)>>,
}

impl Addressing {
    pub fn of(program: &Program, notes: &Notes, trees: &Trees) -> Addressing {
        let operands = &program.operands;
        let mut addressing = Addressing::default();
        let mut uses: BTreeMap<(u32, i64), u64> = BTreeMap::new();
        for ((id, function), notes) in (0..).zip(&program.functions).zip(&notes.functions) {
            for (instruction, note) in function.body.iter().zip(&notes.instructions) {
                let Some((base, index)) = instruction.op.element() else { continue };
                let is_flat = operands.is_flat(base);
                if !operands.is_name(index) || !is_flat && !note.proofs.is_safe {
                    continue;
                }
                let constant =
                    addressing.strip(index, 1, MAX_DEPTH, &function.body, operands, trees);
                addressing.constants.extend((constant != 0).then_some((index, constant)));
                let owner = program.owner(base);
                if is_flat && (owner == id || owner == TOP_LEVEL) {
                    let calls = if owner == id { 1 } else { CALLS };
                    *uses.entry((base.0, constant)).or_default() += calls * note.weight();
                }
            }
        }
        let mut ranked =
            Vec::from_iter(uses.into_iter().filter(|&(_, uses)| uses >= WORTH_A_POINTER));
        ranked.sort_by_key(|&(_, uses)| std::cmp::Reverse(uses));
        addressing.pointers = vec![Vec::new(); program.functions.len()];
        for ((base, constant), _) in ranked {
            addressing.pointers[program.owner(Addr(base)) as usize].push((Addr(base), constant));
        }
        addressing
    }

    /// Leaves the constants out of a part of an index that counts `scale` times, and gives their sum.
    fn strip(
        &mut self,
        part: Addr,
        scale: i64,
        depth: usize,
        body: &[Instruction],
        operands: &Operands,
        trees: &Trees,
    ) -> i64 {
        let is_small = |constant: &i64| constant.unsigned_abs() < MAX_CONSTANT as u64;
        let Some(op) = trees.definition(part).filter(|_| depth > 0).map(|index| body[index].op)
        else {
            return 0;
        };
        let Op::Binary { operator, left, right, .. } = op else { return 0 };
        let shift = op.shift(operands).filter(|(_, by)| is_small(by) && is_small(&(by * scale)));
        self.shortened.extend(shift.map(|(rest, _)| (part, rest)));
        let mut strip = |part, scale| self.strip(part, scale, depth - 1, body, operands, trees);
        let factor = operands.int_value(right).filter(is_small).map(|factor| factor * scale);
        match (operator, shift, factor.filter(is_small)) {
            (_, Some((rest, by)), _) => by * scale + strip(rest, scale),
            (Binary::Add, ..) => strip(left, scale) + strip(right, scale),
            (Binary::Subtract, ..) => strip(left, scale) + strip(right, -scale),
            (Binary::Multiply, _, Some(scale)) => strip(left, scale),
            _ => 0,
        }
    }

    pub fn constant(&self, index: Addr) -> i64 {
        self.constants.get(&index).copied().unwrap_or(0)
    }

    pub fn shortened(&self, sum: Addr) -> Option<Addr> {
        self.shortened.get(&sum).copied()
    }
}
