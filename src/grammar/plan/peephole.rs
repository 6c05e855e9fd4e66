//! Improves ops one or two at a time.

use crate::grammar::translator::{Op, Operand, Primitive};

/// One op that does the work of two that often come together.
pub fn fused(first: Op, second: Op) -> Option<Op> {
    match (first, second) {
        (Op::Load { to, field }, Op::IfWord { value, word, when: false, target })
            if value == (Operand { register: to, offset: 0 }) =>
        {
            Some(Op::UnlessCase { to, field, word, target })
        }
        (Op::TokenText { to, slot }, Op::TokenSpan { to: next, slot: same })
            if (next, same) == (to + 1, slot) =>
        {
            Some(Op::Token { to, slot })
        }
        _ => None,
    }
}

/// A jump to a jump, or to the end of its routine, does at once what that does.
pub fn shorten_jumps(ops: &mut [Op]) {
    // Only `Next` jumps backwards, so each later jump has been shortened already.
    for index in (0..ops.len()).rev() {
        let mut op = ops[index];
        let Some(target) = op.target_mut() else { continue };
        match (ops[index], ops[*target as usize]) {
            (Op::Jump { .. }, last) if !last.falls_through() => op = last,
            (_, Op::Jump { target: further }) => *target = further,
            _ => {}
        }
        ops[index] = op;
    }
}

/// The same op in a form that has less to decide as it runs, if it has one.
pub fn specialised(op: Op) -> Op {
    match op {
        Op::Quick { primitive, to, arguments: [a, b] } => match primitive {
            Primitive::Lower => Op::Lower { to, text: a },
            Primitive::Lookup => Op::Lookup { to, scope: a, name: b },
            Primitive::ListLength => Op::ListLength { to, list: a },
            Primitive::TypeOf => Op::TypeOf { to, addr: a },
            Primitive::IntValue => Op::IntValue { to, addr: a },
            Primitive::IntConstant => Op::IntConstant { to, value: a },
            Primitive::NewUntypedTemp => Op::NewTemp { to },
            _ => op,
        },
        Op::IfWord { value, word, when: false, target } if value.offset != Operand::ITSELF => {
            Op::UnlessField { field: value, word, target }
        }
        _ => op,
    }
}
