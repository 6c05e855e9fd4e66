//! Whether each temporary is assigned on every path to its use.

use rustc_hash::FxHashMap;

use crate::ir::{Addr, Instruction, Label, Op, Operands};

/// The temporaries of a function that some path reads before it assigns them, each with such a read.
pub fn read_unassigned(body: &[Instruction], operands: &Operands) -> Vec<(Addr, Op)> {
    let mut jumps: FxHashMap<Label, Vec<usize>> = FxHashMap::default();
    let mut reads = Vec::new();
    for (index, Instruction { op, .. }) in body.iter().enumerate() {
        op.target().inspect(|&label| jumps.entry(label).or_default().push(index));
        op.inputs(operands, |input| {
            reads.extend(operands.is_temp(input).then_some((input, index)))
        });
    }
    reads.sort_by_key(|&(temp, index)| (temp.0, index));
    // By instruction: the last temporary that was followed back from it.
    let mut followed = vec![Addr::NULL; body.len()];
    let mut reaches_the_start = |temp: Addr, read: usize| {
        let mut waiting = vec![read];
        while let Some(index) = waiting.pop() {
            if index == 0 {
                return true;
            }
            if std::mem::replace(&mut followed[index], temp) == temp {
                continue;
            }
            let above = body[index - 1].op;
            waiting
                .extend((above.falls_through() && above.output() != Some(temp)).then(|| index - 1));
            if let Op::Label(label) = body[index].op {
                waiting.extend(jumps.get(&label).into_iter().flatten());
            }
        }
        false
    };
    reads.retain(|&(temp, read)| reaches_the_start(temp, read));
    reads.into_iter().map(|(temp, read)| (temp, body[read].op)).collect()
}
