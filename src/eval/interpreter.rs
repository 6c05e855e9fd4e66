//! The loop that runs the bytecode. Visits and calls go on its own stack, never on Rust's.

use super::{Evaluator, Failure, Outcome, heap};
use crate::parse::NodeId;
use crate::spec::translator::value::{self, EMPTY, Value};
use crate::spec::translator::{OnePass, Op, Register};
use crate::text::Span;

const MAX_CALL_DEPTH: usize = 1_000_000;
const MAX_REGISTERS: usize = 1 << 26;

/// Where to go on after a visit or a call.
struct Caller {
    next: u32,
    base: u32,
    node: NodeId,
    result: Register,
}

#[inline]
pub fn span_value(span: Span) -> Value {
    u64::from(span.start) << 32 | u64::from(span.end)
}

#[inline]
pub fn value_span(value: Value) -> Span {
    Span { start: (value >> 32) as u32, end: value as u32 }
}

impl Evaluator<'_> {
    /// Gives the value of the output attribute.
    pub(super) fn run(&mut self, plan: &OnePass) -> Result<Value, Failure> {
        let mut registers = vec![EMPTY; plan.bytecode.frame_size];
        let entry = plan.entries[self.tree.production(self.node) as usize];
        self.execute(entry, &plan.entries, &mut registers)?;
        Ok(plan.output.map_or(EMPTY, |register| registers[register as usize]))
    }

    /// Runs a function of the grammar. Gives `None` if it fails.
    pub(super) fn call(&mut self, entry: u32, arguments: &[Value]) -> Option<Value> {
        let mut registers = arguments.to_vec();
        registers.resize(self.bytecode.frame_size, EMPTY);
        self.execute(entry, &[], &mut registers).ok()
    }

    /// Runs a routine on the first registers. `visits` has the routine of each production.
    pub(super) fn execute(
        &mut self,
        entry: u32,
        visits: &[u32],
        registers: &mut Vec<Value>,
    ) -> Result<Value, Failure> {
        self.interpret(entry, visits, registers)
            .map_err(|(why, next)| self.failure(why, self.bytecode.spans[next - 1]))
    }

    /// An error comes with the index of the op after the one that failed.
    fn interpret(
        &mut self,
        entry: u32,
        visits: &[u32],
        registers: &mut Vec<Value>,
    ) -> Result<Value, (String, usize)> {
        let bytecode = self.bytecode;
        let source_start = bytecode.texts.len();
        let mut callers: Vec<Caller> = Vec::new();
        let mut calls = 0;
        let mut next = entry as usize;
        let mut base = 0;

        macro_rules! register {
            ($number:expr) => {
                registers[base + $number as usize]
            };
        }
        macro_rules! attempt {
            ($outcome:expr) => {
                $outcome.map_err(|why| (why, next))?
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    next = $target as usize;
                }
            };
        }

        loop {
            let op = bytecode.ops[next];
            next += 1;
            match op {
                Op::Move { to, from } => register!(to) = register!(from),
                Op::Constant { to, value } => register!(to) = value,
                Op::Primitive { primitive, to, arguments: [a, b, c] } => {
                    let arguments = [register!(a), register!(b), register!(c)];
                    register!(to) = attempt!(self.primitive(primitive, arguments, next as u32 - 1));
                }
                Op::Join { to, left, right } => {
                    register!(to) = attempt!(self.heap.join(register!(left), register!(right)))
                }
                Op::Field { to, from, index } => {
                    register!(to) = self.heap.field(register!(from), index as usize)
                }
                Op::Build { to, first, count } => {
                    register!(to) =
                        self.heap.build(&registers[base + first as usize..][..count as usize])
                }
                Op::List { to, first, count } => {
                    register!(to) =
                        self.heap.list(&registers[base + first as usize..][..count as usize])
                }
                Op::Emit { form, to, first } => {
                    register!(to) = attempt!(self.emit(
                        form,
                        &registers[base + first as usize..],
                        next as u32 - 1
                    ))
                }

                Op::Jump { target } => next = target as usize,
                Op::JumpIfEqual { test, value, target } => {
                    jump_if!(register!(test) == value, target)
                }
                Op::JumpUnlessEqual { test, value, target } => {
                    jump_if!(register!(test) != value, target)
                }
                Op::JumpUnlessCase { test, case, target } => {
                    jump_if!(self.heap.field(register!(test), 0) != Value::from(case), target)
                }
                Op::Next { list, target, .. } if register!(list) == EMPTY => next = target as usize,
                Op::Next { item, list, .. } => {
                    attempt!(self.spend(1));
                    let items = heap::range(register!(list));
                    register!(item) = self.heap.words[items.start];
                    register!(list) = value::run(items.start + 1, items.len() - 1);
                }
                Op::Call { to, first, target } => {
                    calls += 1;
                    attempt!(self.spend(1).and(check_depth(calls)));
                    callers.push(Caller {
                        next: next as u32,
                        base: base as u32,
                        node: self.node,
                        result: to,
                    });
                    base += first as usize;
                    attempt!(make_room(registers, base + bytecode.frame_size));
                    next = target as usize;
                }
                Op::Return { from } => {
                    let value = register!(from);
                    let Some(caller) = callers.pop() else { return Ok(value) };
                    (next, base, calls) = (caller.next as usize, caller.base as usize, calls - 1);
                    register!(caller.result) = value;
                }

                Op::Visit { first, position } => {
                    callers.push(Caller {
                        next: next as u32,
                        base: base as u32,
                        node: self.node,
                        result: 0,
                    });
                    base += first as usize;
                    attempt!(make_room(registers, base + bytecode.frame_size));
                    self.node = self.tree.child(self.node, position);
                    next = visits[self.tree.production(self.node) as usize] as usize;
                }
                Op::Leave => {
                    let Some(caller) = callers.pop() else { return Ok(EMPTY) };
                    (next, base, self.node) =
                        (caller.next as usize, caller.base as usize, caller.node);
                }
                Op::TokenText { to, position } => {
                    let bytes = self.tree.token_span(self.tree.child(self.node, position)).range();
                    register!(to) = value::run(source_start + bytes.start, bytes.len());
                }
                Op::TokenSpan { to, position } => {
                    register!(to) =
                        span_value(self.tree.token_span(self.tree.child(self.node, position)))
                }
                Op::ChildSpan { to, position } => {
                    register!(to) = span_value(self.tree.span(self.tree.child(self.node, position)))
                }
                Op::HeadSpan { to } => register!(to) = span_value(self.tree.span(self.node)),
            }
        }
    }
}

#[inline]
fn check_depth(calls: usize) -> Outcome<()> {
    if calls > MAX_CALL_DEPTH {
        Err(format!("the recursion is more than {MAX_CALL_DEPTH} calls deep"))
    } else {
        Ok(())
    }
}

#[inline]
fn make_room(registers: &mut Vec<Value>, needed: usize) -> Outcome<()> {
    if needed > registers.len() {
        if needed > MAX_REGISTERS {
            return Err(heap::too_much_memory());
        }
        registers.resize(needed + needed / 4, EMPTY);
    }
    Ok(())
}
