//! Numbers the names in one function from zero, and counts their uses.

use crate::ir::{Addr, Operands};
use crate::opt::graph::{BlockId, Graph};

/// One serves all functions, so that counting a small function in a large program is quick.
#[derive(Default)]
pub struct Census {
    /// By address. An entry counts only if `names` points back at it.
    numbers: Vec<u32>,
    pub names: Vec<Name>,
}

#[derive(Clone, Copy)]
pub struct Name {
    pub addr: Addr,
    /// Both counts stop at 255.
    pub reads: u8,
    pub writes: u8,
    /// The first block that mentions it.
    block: u32,
    /// Only that block does, and assigns it before it reads it.
    pub is_local: bool,
    /// It is indexed, so an error can name it.
    pub is_base: bool,
}

impl Census {
    pub fn count(&mut self, graph: &Graph, operands: &Operands) {
        self.numbers.resize(operands.count(), 0);
        self.names.clear();
        for (id, block) in graph.walk() {
            for step in &block.code {
                step.op.by_kind(
                    #[inline(always)]
                    |op| {
                        op.inputs(
                            operands,
                            #[inline(always)]
                            |input| self.mention(operands, input, id, false),
                        );
                        if let Some(written) = op.output().or(op.declared()) {
                            self.mention(operands, written, id, true);
                        }
                        if let Some(base) = op.element().and_then(|(base, _)| self.number(base)) {
                            self.names[base].is_base = true;
                        }
                    },
                );
            }
            block.exit.inputs(|input| self.mention(operands, input, id, false));
        }
    }

    #[inline(always)]
    fn mention(&mut self, operands: &Operands, addr: Addr, block: BlockId, is_write: bool) {
        if !operands.is_name(addr) {
            return;
        }
        let block = block as u32;
        let number = self.number(addr).unwrap_or_else(|| {
            self.numbers[addr.index()] = self.names.len() as u32;
            let is_local = is_write;
            self.names.push(Name { addr, reads: 0, writes: 0, block, is_local, is_base: false });
            self.names.len() - 1
        });
        let name = &mut self.names[number];
        name.is_local &= name.block == block;
        let count = if is_write { &mut name.writes } else { &mut name.reads };
        *count = count.saturating_add(1);
    }

    /// `None` for a constant, and for a name that the function did not have when it was counted.
    #[inline]
    pub fn number(&self, addr: Addr) -> Option<usize> {
        let number = *self.numbers.get(addr.index())? as usize;
        self.names.get(number).is_some_and(|name| name.addr == addr).then_some(number)
    }

    pub fn name(&self, addr: Addr) -> Option<&Name> {
        self.number(addr).map(|number| &self.names[number])
    }

    /// A value for each name.
    pub fn table<T: Clone>(&self, value: T) -> Vec<T> {
        vec![value; self.names.len()]
    }
}
