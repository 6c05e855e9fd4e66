//! What a translation has done with each variable so far, for a grammar's warnings.

use super::{Addr, Op, Operands};

#[derive(Clone, Copy)]
pub enum Mark {
    /// The grammar has said that the source names it.
    Mentioned = 1,
    /// An instruction assigns it or one of its cells, or takes its address.
    Changed = 2,
}

impl Operands {
    /// An element stands for its base.
    #[inline]
    pub fn mark(&mut self, addr: Addr, mark: Mark) {
        let variable = self.parts(addr).map_or(addr, |(base, _)| base);
        if self.is_variable(variable) {
            if self.marks.len() <= variable.index() {
                self.marks.resize(self.count(), 0);
            }
            self.marks[variable.index()] |= mark as u8;
        }
    }

    pub fn is_marked(&self, addr: Addr, mark: Mark) -> bool {
        let variable = self.parts(addr).map_or(addr, |(base, _)| base);
        self.marks.get(variable.index()).is_some_and(|marks| marks & mark as u8 != 0)
    }

    #[inline(always)]
    pub fn mark_target(&mut self, op: Op) {
        let target = match op {
            Op::AddressOf { variable, .. } => Some(variable),
            Op::Store { base, .. }
            | Op::ReadElement { base, .. }
            | Op::AddressOfElement { base, .. } => Some(base),
            _ => op.output(),
        };
        if let Some(variable) = target.filter(|&target| self.is_variable(target)) {
            self.mark(variable, Mark::Changed);
        }
    }
}
