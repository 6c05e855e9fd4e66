//! Tells the checks of indices from those of other values, for the words of a run-time error.

use rustc_hash::FxHashMap;

use super::{Op, Program};

/// By a line and a range: whether each check of that range there is of an index.
#[derive(Clone, Debug, Default)]
pub struct IndexChecks(FxHashMap<(u32, [i64; 2]), bool>);

impl IndexChecks {
    /// The program must be as translated: the optimiser parts a check from what needs it.
    pub fn of(program: &Program) -> IndexChecks {
        let (operands, mut checks) = (&program.operands, FxHashMap::default());
        let mut selects = vec![false; operands.count()];
        for instruction in program.functions.iter().flat_map(|it| it.body.iter().rev()) {
            match instruction.op {
                Op::Load { index, .. }
                | Op::Store { index, .. }
                | Op::AddressOfElement { index, .. }
                | Op::ReadElement { index, .. } => selects[index.index()] = true,
                Op::Check { to, bounds, .. } => {
                    let key = (instruction.line, operands.bounds(bounds));
                    *checks.entry(key).or_insert(true) &= selects[to.index()];
                }
                op @ (Op::Binary { to, .. } | Op::Copy { to, .. })
                    if selects[to.index()] && operands.is_temp(to) =>
                {
                    op.inputs(operands, |input| selects[input.index()] = true)
                }
                _ => {}
            }
        }
        IndexChecks(checks)
    }

    pub fn has(&self, line: u32, bounds: [i64; 2]) -> bool {
        self.0.get(&(line, bounds)) == Some(&true)
    }
}
