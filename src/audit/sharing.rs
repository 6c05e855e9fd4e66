//! Which variables are reached in other ways than by name in their own function.

use rustc_hash::FxHashSet;

use crate::ir::{Addr, FunctionId, Op, Program};

#[derive(Default)]
pub struct Sharing {
    addressed: FxHashSet<Addr>,
    /// Those that a function inside their own mentions.
    outer: FxHashSet<Addr>,
    read: FxHashSet<Addr>,
    /// By function: what a call assigns by name, and `THROUGH_ADDRESS`.
    changes: Vec<FxHashSet<Addr>>,
}

const THROUGH_ADDRESS: Addr = Addr::NULL;

impl Sharing {
    /// `code` is all the instructions of the program, each with its function.
    pub fn of(program: &Program, code: impl Iterator<Item = (FunctionId, Op)>) -> Sharing {
        let (operands, mut calls) = (&program.operands, Vec::new());
        let changes = vec![FxHashSet::default(); program.functions.len()];
        let mut sharing = Sharing { changes, ..Sharing::default() };
        for (id, op) in code {
            let flat = op.element().map(|(base, _)| base).filter(|&base| operands.is_flat(base));
            let stored = match op {
                Op::Store { .. } | Op::ReadElement { .. } | Op::CopyCells { .. } => {
                    flat.or(Some(THROUGH_ADDRESS))
                }
                _ => op.output().filter(|&to| operands.is_name(to)),
            };
            let is_outer = |&addr: &Addr| operands.is_variable(addr) && program.owner(addr) != id;
            sharing.outer.extend(stored.filter(is_outer));
            sharing.changes[id as usize]
                .extend(stored.filter(|addr| *addr == THROUGH_ADDRESS || is_outer(addr)));
            op.inputs(operands, |input| {
                if operands.is_variable(input) && (flat.is_none() || stored != Some(input)) {
                    sharing.outer.extend(Some(input).filter(is_outer));
                    sharing.read.insert(input);
                }
            });
            match op {
                Op::AddressOf { variable, .. } => _ = sharing.addressed.insert(variable),
                Op::AddressOfElement { .. } => sharing.addressed.extend(flat),
                Op::Call { function, .. } => calls.push((id, program.owner(function))),
                _ => {}
            }
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(caller, callee) in &calls {
                for change in sharing.changes[callee as usize].clone() {
                    has_grown |= sharing.changes[caller as usize].insert(change);
                }
            }
        }
        sharing
    }

    pub fn is_addressed(&self, addr: Addr) -> bool {
        self.addressed.contains(&addr)
    }

    pub fn is_private(&self, addr: Addr) -> bool {
        !self.is_addressed(addr) && !self.outer.contains(&addr)
    }

    /// Whether a callee or a caller may find out what it holds.
    pub fn is_visible(&self, addr: Addr) -> bool {
        !self.is_private(addr) && self.read.contains(&addr)
    }

    pub fn is_assigned_by(&self, addr: Addr, callee: FunctionId) -> bool {
        self.changes[callee as usize].contains(&addr)
    }

    pub fn assigns_addressed(&self, callee: FunctionId) -> bool {
        !self.changes[callee as usize].is_disjoint(&self.addressed)
    }

    pub fn stores_through_address(&self, callee: FunctionId) -> bool {
        self.is_assigned_by(THROUGH_ADDRESS, callee)
    }
}
