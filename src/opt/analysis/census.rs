//! Numbers the names in one function from zero, and counts their uses.

use crate::ir::{Addr, Operands};
use crate::opt::graph::{BlockId, Graph, Step};

/// One serves all functions, so that counting a small function in a large program is quick.
#[derive(Default)]
pub struct Census {
    /// By address. An entry counts only if `names` points back at it.
    numbers: Vec<u32>,
    pub names: Vec<Name>,
    /// Each a name that is not local, and a block that reads it before it assigns it.
    pub read_first: Vec<(u32, u32)>,
    /// The same for a block that assigns it first.
    pub assigned_first: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub struct Name {
    pub addr: Addr,
    /// Both counts stop at 255.
    pub reads: u8,
    pub writes: u8,
    /// The last block that mentions it.
    block: u32,
    /// Only one block does, and assigns it before it reads it.
    pub is_local: bool,
    /// It is indexed, so an error can name it.
    pub is_base: bool,
}

impl Census {
    pub fn count(&mut self, graph: &Graph, operands: &Operands) {
        self.count_and(graph, operands, |_, _, _| {});
    }

    /// Saves a second walk: `visit` gets each step once its names have their numbers.
    #[inline(always)]
    pub fn count_and(
        &mut self,
        graph: &Graph,
        operands: &Operands,
        mut visit: impl FnMut(&Census, BlockId, &Step),
    ) {
        self.numbers.resize(operands.count(), 0);
        self.names.clear();
        self.read_first.clear();
        self.assigned_first.clear();
        for (id, block) in graph.blocks.iter().enumerate() {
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
                        visit(self, id, &Step { op, ..*step });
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
        let Some(number) = self.number(addr) else {
            let number = self.names.len() as u32;
            self.numbers[addr.index()] = number;
            let (reads, writes) = ((!is_write).into(), is_write.into());
            self.names.push(Name {
                addr,
                reads,
                writes,
                block,
                is_local: is_write,
                is_base: false,
            });
            return self.read_first.extend((!is_write).then_some((number, block)));
        };
        let name = &mut self.names[number];
        let count = if is_write { &mut name.writes } else { &mut name.reads };
        *count = count.saturating_add(1);
        if name.block != block {
            if name.is_local {
                self.assigned_first.push((number as u32, name.block));
            }
            (name.block, name.is_local) = (block, false);
            let firsts = if is_write { &mut self.assigned_first } else { &mut self.read_first };
            firsts.push((number as u32, block));
        }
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
