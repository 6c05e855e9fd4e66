//! The loop that runs the bytecode. Visits and calls go on its own stack, never on Rust's.

use std::hint::black_box;

use super::heap::{self, HAS_EFFECT};
use super::{Evaluator, Failure, Outcome};
use crate::ir;
use crate::spec::translator::value::{self, EMPTY, Value};
use crate::spec::translator::{OnePass, Op, Operand, Register};
use crate::text::Span;

const MAX_CALL_DEPTH: usize = 1_000_000;
const MAX_REGISTERS: usize = 1 << 25;
/// Memory is checked once in this many calls and loop passes.
const CHECK_EVERY: u64 = 256;

/// It has every register that an op can name, so no index into it needs a check.
type Frame = [Value; FRAME_SIZE];
const FRAME_SIZE: usize = 1 << Register::BITS;

#[derive(Default)]
pub struct Stack {
    registers: Vec<Value>,
    callers: Vec<Caller>,
    /// How many of the callers wait for a function, and not for a visit. They are the last ones.
    calls: usize,
}

/// Where to go on after a visit or a call.
struct Caller {
    next: u32,
    base: u32,
    /// For a visit, the node to go back to; for a call, the register of its result.
    node_or_result: u32,
    heap_length: u32,
}

#[inline]
pub fn span_value(span: Span) -> Value {
    u64::from(span.start) << 32 | u64::from(span.end)
}

#[inline]
pub fn value_span(value: Value) -> Span {
    Span { start: (value >> 32) as u32, end: value as u32 }
}

impl Stack {
    pub fn new() -> Stack {
        // Zeroed memory costs nothing until it is touched.
        Stack { registers: vec![EMPTY; 2 * FRAME_SIZE], ..Stack::default() }
    }
}

impl Evaluator<'_> {
    /// Gives the value of the output attribute.
    pub(super) fn run(&mut self, plan: &OnePass) -> Result<Value, Failure> {
        self.execute(plan.entries[self.tree.production(self.node) as usize], &[], &plan.entries)?;
        Ok(plan.output.map_or(EMPTY, |register| self.stack.registers[register as usize]))
    }

    /// Runs a function of the grammar. Gives `None` if it fails.
    pub(super) fn call(&mut self, entry: u32, arguments: &[Value]) -> Option<Value> {
        self.execute(entry, arguments, &[]).ok()
    }

    /// Runs a routine. `visits` has the routine of each production.
    pub(super) fn execute(
        &mut self,
        entry: u32,
        arguments: &[Value],
        visits: &[u32],
    ) -> Result<Value, Failure> {
        let mut stack = std::mem::take(&mut self.stack);
        stack.registers[..arguments.len()].copy_from_slice(arguments);
        let outcome = self.interpret(entry as usize, visits, &mut stack).map_err(|(why, next)| {
            let outermost = stack.callers.get(stack.callers.len() - stack.calls);

            let expression = self.bytecode.spans[next - 1];
            let caller =
                self.bytecode.statement(outermost.map_or(next, |call| call.next as usize) - 1);
            let caller = caller.filter(|&statement| statement.to(expression) != statement);
            Failure { caller, ..self.failure(why, expression) }
        });
        stack.callers.clear();
        self.stack = Stack { calls: 0, ..stack };
        outcome
    }

    /// An error comes with the index of the op after the one that failed.
    #[inline(never)]
    fn interpret(
        &mut self,
        entry: usize,
        visits: &[u32],
        stack: &mut Stack,
    ) -> Result<Value, (String, usize)> {
        let (ops, source_start) = (&self.bytecode.ops[..], self.bytecode.texts.len());
        let Stack { registers, callers, calls } = stack;
        let (mut base, mut warm_until) = (0, 0);
        let mut ahead = ops[entry..].iter();

        macro_rules! next {
            () => {
                ops.len() - ahead.len()
            };
        }
        macro_rules! jump {
            ($target:expr) => {
                ahead = ops[$target as usize..].iter()
            };
        }
        macro_rules! attempt {
            ($outcome:expr) => {
                $outcome.map_err(|why| (why, next!()))?
            };
        }
        let mut frame = attempt!(frame_at(registers, base));
        macro_rules! read {
            ($operand:expr) => {{
                let Operand { register, offset } = $operand;
                let value = frame[register as usize];
                if offset == Operand::ITSELF {
                    value
                } else {
                    self.heap.field(value, offset.into())
                }
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $when:expr, $target:expr) => {
                if ($condition) == $when {
                    // This keeps it a real branch, whose history helps to predict the next ops.
                    black_box(());
                    jump!($target);
                }
            };
        }
        macro_rules! enter {
            ($first:expr, $node_or_result:expr) => {
                let heap_length = self.heap.words.len() as u32;
                let node_or_result = $node_or_result;
                callers.push(Caller {
                    next: next!() as u32,
                    base: base as u32,
                    node_or_result,
                    heap_length,
                });
                base += $first as usize;
            };
        }

        loop {
            let op = ahead.next().expect("each routine ends in a jump or a return");
            match *op {
                Op::Move { to, from } => frame[to as usize] = read!(from),
                Op::MoveRegister { to, from } => frame[to as usize] = frame[from as usize],
                Op::Constant { to, value } => frame[to as usize] = value,
                Op::Field { to, from, index } => {
                    frame[to as usize] = self.heap.field(read!(from), index as usize)
                }
                Op::Quick { primitive, to, arguments: [a, b] } => {
                    frame[to as usize] = attempt!(self.quick(primitive, read!(a), read!(b)))
                }
                Op::Primitive { primitive, to, arguments: [a, b, c] } => {
                    let (a, b, c) = (read!(a), read!(b), read!(c));
                    frame[to as usize] =
                        attempt!(self.primitive(primitive, a, b, c, next!() as u32 - 1));
                }
                Op::Join { to, left, right } => {
                    frame[to as usize] = attempt!(self.heap.join(read!(left), read!(right)))
                }
                Op::Pair { to, fields: [a, b] } => {
                    frame[to as usize] = self.heap.build(&[read!(a), read!(b)])
                }
                Op::Triple { to, fields: [a, b, c] } => {
                    frame[to as usize] = self.heap.build(&[read!(a), read!(b), read!(c)])
                }
                Op::Quadruple { to, fields: [a, b, c, d] } => {
                    frame[to as usize] = self.heap.build(&[read!(a), read!(b), read!(c), read!(d)])
                }
                Op::Single { to, item } => frame[to as usize] = self.heap.list(&[read!(item)]),
                Op::Build { to, is_list, first, count } => {
                    let fields = &frame[first as usize..][..count as usize];
                    frame[to as usize] =
                        if is_list { self.heap.list(fields) } else { self.heap.build(fields) };
                }
                Op::Emit { form, to, operands: [a, b, c, d] } => {
                    let operands = [read!(a), read!(b), read!(c), read!(d)];
                    frame[to as usize] = attempt!(self.emit(form, &operands, next!() as u32 - 1));
                }

                Op::Jump { target } => jump!(target),
                Op::IfWord { value, word, when, target } => {
                    jump_if!(read!(value) == word, when, target)
                }
                Op::UnlessField { field: Operand { register, offset }, word, target } => {
                    jump_if!(
                        self.heap.field(frame[register as usize], offset.into()) == word,
                        false,
                        target
                    )
                }
                Op::IfEqual { left, right, ty, when, target } => {
                    jump_if!(
                        attempt!(self.are_equal(read!(left), read!(right), ty as usize)),
                        when,
                        target
                    )
                }
                Op::IfCase { to, from, word, when, target } => {
                    let case = read!(from);
                    frame[to as usize] = case;
                    jump_if!(self.heap.field(case, 0) == word, when, target)
                }
                Op::IfSame { left, right, when, target } => {
                    jump_if!(read!(left) == read!(right), when, target)
                }
                Op::IfLess { left, right, when, target } => {
                    jump_if!((read!(left) as i64) < read!(right) as i64, when, target)
                }
                Op::IfSameText { left, right, when, target } => {
                    jump_if!(attempt!(self.heap.same_text(read!(left), read!(right))), when, target)
                }
                Op::IfElement { addr, when, target } => {
                    jump_if!(self.operands.is_element(ir::Addr(read!(addr) as u32)), when, target)
                }
                Op::IfEffects { code, when, target } => {
                    jump_if!(read!(code) & HAS_EFFECT != 0, when, target)
                }
                Op::Next { list, .. } if frame[list as usize] == EMPTY => {}
                Op::Next { item, list, target } => {
                    attempt!(self.tick());
                    let items = heap::range(frame[list as usize]);
                    frame[item as usize] = self.heap.words[items.start];
                    frame[list as usize] = value::run(items.start + 1, items.len() - 1);
                    jump!(target);
                }
                Op::Call { to, first, arguments: [a, b, c], target } => {
                    attempt!(self.tick());
                    if *calls == MAX_CALL_DEPTH {
                        return Err((
                            format!("the recursion is more than {MAX_CALL_DEPTH} calls deep"),
                            next!(),
                        ));
                    }
                    let arguments = [read!(a), read!(b), read!(c)];
                    enter!(first, to.into());
                    *calls += 1;
                    frame = attempt!(frame_at(registers, base));
                    frame[..3].copy_from_slice(&arguments);
                    jump!(target);
                }
                Op::Return { from } => {
                    let value = read!(from);
                    let Some(caller) = callers.pop() else { return Ok(value) };
                    jump!(caller.next);
                    (base, *calls) = (caller.base as usize, *calls - 1);
                    frame = old_frame(registers, base);
                    frame[caller.node_or_result as Register as usize] = value;
                }

                Op::Visit { first, slot, inherited: [a, b] } => {
                    let inherited = [read!(a), read!(b)];
                    enter!(first, self.node);
                    frame = attempt!(frame_at(registers, base));
                    frame[..2].copy_from_slice(&inherited);
                    self.node = self.tree.child(self.node, slot);
                    jump!(visits[self.tree.production(self.node) as usize]);
                }
                Op::Leave { results: [a, b] } => {
                    let Some(caller) = callers.pop() else { return Ok(EMPTY) };
                    if self.node >= warm_until {
                        warm_until = self.tree.read_ahead(self.node);
                    }
                    // A list that is not empty is above every address, so it counts as new.
                    if read!(a).max(read!(b)) < caller.heap_length.into() {
                        self.heap.free_from(caller.heap_length as usize);
                    }
                    jump!(caller.next);
                    (base, self.node) = (caller.base as usize, caller.node_or_result);
                    frame = old_frame(registers, base);
                }
                Op::TokenText { to, slot } => {
                    let bytes = self.tree.token_span(self.node, slot).range();
                    frame[to as usize] = value::run(source_start + bytes.start, bytes.len());
                }
                Op::Token { to, slot } => {
                    let span = self.tree.token_span(self.node, slot);
                    frame[to as usize] =
                        value::run(source_start + span.range().start, span.range().len());
                    frame[to.wrapping_add(1) as usize] = span_value(span);
                }
                Op::TokenSpan { to, slot } => {
                    frame[to as usize] = span_value(self.tree.token_span(self.node, slot))
                }
                Op::ChildSpan { to, slot } => {
                    frame[to as usize] =
                        span_value(self.tree.span(self.tree.child(self.node, slot)))
                }
            }
        }
    }

    /// Spends one unit of work.
    #[inline(always)]
    fn tick(&mut self) -> Outcome<()> {
        if self.fuel.is_multiple_of(CHECK_EVERY) {
            return self.pay();
        }
        self.fuel -= 1;
        Ok(())
    }

    #[cold]
    fn pay(&mut self) -> Outcome<()> {
        self.spend(1)
    }
}

#[inline(always)]
fn frame_at(registers: &mut Vec<Value>, base: usize) -> Outcome<&mut Frame> {
    if base + FRAME_SIZE > registers.len() {
        grow(registers, base + FRAME_SIZE)?;
    }
    Ok(old_frame(registers, base))
}

#[inline(always)]
fn old_frame(registers: &mut [Value], base: usize) -> &mut Frame {
    // This tells the compiler that the sum cannot overflow.
    let base = base as u32 as usize;
    let frame: &mut Frame =
        (&mut registers[base..base + FRAME_SIZE]).try_into().expect("it has that size");
    frame[Operand::ZERO as usize] = 0;
    frame
}

#[cold]
fn grow(registers: &mut Vec<Value>, needed: usize) -> Outcome<()> {
    if needed > MAX_REGISTERS {
        return Err(format!(
            "the nesting needs more than {} MiB",
            (MAX_REGISTERS * size_of::<Value>()) >> 20
        ));
    }
    registers.reserve_exact(needed + needed / 4 - registers.len());
    registers.resize(registers.capacity(), EMPTY);
    Ok(())
}
