//! Checks what was done in turning runs of instructions into trees.

use rustc_hash::FxHashMap;

use crate::audit::{Sharing, Verdict};
use crate::backend::ewvm::generator::Generator;
use crate::backend::ewvm::tuned::addressing::Addressing;
use crate::backend::ewvm::tuned::code::Code;
use crate::ir::operator::Binary;
use crate::ir::{Addr, Op};

/// What an instruction's meaning can hang on: the last assignment to a name, and the last effect.
#[derive(Default)]
struct Past {
    assignments: FxHashMap<Addr, usize>,
    effect: Option<usize>,
}

impl Past {
    fn add(&mut self, index: usize, op: Op, sharing: &Sharing) {
        self.assignments.extend(op.output().map(|to| (to, index)));
        if has_effect(op, sharing) {
            self.effect = Some(index);
        }
    }

    fn of_name(&self, name: Addr, sharing: &Sharing) -> [Option<usize>; 2] {
        [self.assignments.get(&name).copied(), self.effect.filter(|_| !sharing.is_private(name))]
    }
}

fn has_effect(op: Op, sharing: &Sharing) -> bool {
    match op {
        Op::Call { .. } | Op::Read { .. } => true,
        Op::Param(_) | Op::FromParams(_) | Op::Define { .. } => false,
        _ => op.output().is_none_or(|to| !sharing.is_private(to)),
    }
}

/// Each name is pushed, each element loaded and each effect had after the same things as before.
pub fn same_order(generator: &Generator, code: &Code, sharing: &Sharing) -> Verdict {
    let (body, operands) = (generator.body, &generator.program.operands);
    let mut last_item = vec![None; body.len()];
    code.items.iter().enumerate().for_each(|(at, item)| last_item[item.source as usize] = Some(at));

    let (mut past, mut names, mut effects) =
        (Past::default(), FxHashMap::default(), vec![None; body.len()]);
    for (index, op) in
        body.iter().map(|it| it.op).enumerate().filter(|it| last_item[it.0].is_some())
    {
        op.inputs(operands, |name| _ = names.insert((index, name), past.of_name(name, sharing)));
        effects[index] = past.effect;
        past.add(index, op, sharing);
    }

    let (mut past, mut pushes) = (Past::default(), code.pushes.iter().flatten().peekable());
    for (at, item) in code.items.iter().enumerate() {
        let (index, op) = (item.source as usize, body[item.source as usize].op);
        let mut is_right = pushes.next_if(|push| push.0 == at).is_none_or(|&(_, name)| {
            names.get(&(index, name)) == Some(&past.of_name(name, sharing))
        });
        if last_item[index] == Some(at) {
            let is_bound = matches!(op, Op::Load { .. }) || has_effect(op, sharing);
            is_right &= !is_bound || past.effect == effects[index];
            past.add(index, op, sharing);
        }
        if !is_right {
            return Err(format!("{op:?} has moved past something that it depends on"));
        }
    }
    Ok(())
}

/// The constant that is taken out of an index makes up for all that is left out of its sums.
pub fn same_indices(generator: &Generator, addressing: &Addressing) -> Verdict {
    let (body, operands) = (generator.body, &generator.program.operands);
    // By name: its value in full, and shortened. Arbitrary large numbers stand for what is not known.
    let mut values: FxHashMap<Addr, [i64; 2]> = FxHashMap::default();
    let arbitrary =
        |seed: usize| (seed as i64 + 1).wrapping_mul(0x1E37_79B9_7F4A_7C15).rotate_left(29);
    for (position, op) in body.iter().map(|it| it.op).enumerate() {
        let value = |addr: Addr| {
            let unknown = operands.int_value(addr).unwrap_or(arbitrary(body.len() + addr.index()));
            values.get(&addr).copied().unwrap_or([unknown; 2])
        };
        let (mut result, mut is_right) = ([arbitrary(position); 2], true);
        let apply = match op {
            Op::Binary { operator: Binary::Add, .. } => Some(i64::wrapping_add as fn(_, _) -> _),
            Op::Binary { operator: Binary::Subtract, .. } => Some(i64::wrapping_sub as _),
            Op::Binary { operator: Binary::Multiply, .. } => Some(i64::wrapping_mul as _),
            _ => None,
        };
        if let (Some(apply), Op::Binary { to, left, right, .. }) = (apply, op) {
            result = [0, 1].map(|side| apply(value(left)[side], value(right)[side]));
            result[1] = addressing.shortened(to).map_or(result[1], |rest| value(rest)[1]);
        } else {
            op.inputs(operands, |input| {
                let is_index = op.element().is_some_and(|(_, index)| index == input);
                let [full, short] = value(input);
                is_right &= full
                    == short.wrapping_add(if is_index { addressing.constant(input) } else { 0 });
            });
        }
        if !is_right {
            return Err(format!("{op:?} gets a sum that has lost a constant"));
        }
        values.extend(op.output().map(|to| (to, result)));
    }
    Ok(())
}
