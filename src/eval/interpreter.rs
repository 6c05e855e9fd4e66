//! The loop that runs the bytecode.

use std::hint::black_box;
use std::mem::take;

use super::frames::{Frames, Link};
use super::heap::{self, HAS_EFFECT};
use super::{Evaluator, Failure, Outcome};
use crate::grammar::translator::value::{self, EMPTY, Value};
use crate::grammar::translator::{OnePass, Op, Operand, Primitive, header};
use crate::ir;
use crate::parse::NodeId;
use crate::text::Span;

const MAX_CALL_DEPTH: usize = 1_000_000;
/// Memory is checked once in this many calls and loop passes.
const CHECK_EVERY: u64 = 256;

/// Why an op failed, the index of the op after it, and where its frame starts. A `Follow` stops in
/// the same way.
pub(super) struct Stop {
    why: String,
    pub next: usize,
    pub base: u32,
}

#[inline]
pub fn span_value(span: Span) -> Value {
    u64::from(span.start) << 32 | u64::from(span.end)
}

#[inline]
pub fn value_span(value: Value) -> Span {
    let value = value & !value::TEXT_MARKS;
    Span { start: (value >> 32) as u32, end: value as u32 }
}

impl Evaluator<'_> {
    /// Gives the value of the output attribute.
    pub(super) fn run(&mut self, plan: &OnePass) -> Result<Value, Failure> {
        self.execute(plan.entries[self.tree.production(self.node) as usize], &[], &plan.entries)?;
        Ok(plan.output.map_or(EMPTY, |register| self.frames.outermost()[register as usize]))
    }

    /// Runs a function of the grammar. Gives `None` if it fails.
    pub(super) fn call(&mut self, entry: u32, arguments: &[Value]) -> Option<Value> {
        self.execute(entry, arguments, &[]).ok()
    }

    /// Runs a routine. `visits` has the routine of each production.
    fn execute(
        &mut self,
        entry: u32,
        arguments: &[Value],
        visits: &[u32],
    ) -> Result<Value, Failure> {
        let mut frames = take(&mut self.frames);
        frames.outermost()[..arguments.len()].copy_from_slice(arguments);
        let outcome = self.interpret((entry as usize, 0), visits, &mut frames);
        let outcome = outcome.map_err(|stop| self.explain(stop, &mut frames));
        self.frames = frames;
        outcome
    }

    pub(super) fn explain(
        &mut self,
        Stop { why, next, base }: Stop,
        frames: &mut Frames,
    ) -> Failure {
        let outermost_call = frames.links(base).take(take(&mut self.calls)).last();
        let expression = self.bytecode.spans[next - 1];
        let caller =
            self.bytecode.statement(outermost_call.map_or(next, |call| call.next as usize) - 1);
        let caller = caller.filter(|&statement| statement.to(expression) != statement);
        Failure { caller, ..self.failure(why, expression) }
    }

    /// Goes on from an op, in the frame that starts at `base`.
    #[inline(never)]
    pub(super) fn interpret(
        &mut self,
        (mut next, mut base): (usize, u32),
        visits: &[u32],
        frames: &mut Frames,
    ) -> Result<Value, Stop> {
        let ops = &self.bytecode.ops[..];
        let mut frame = frames.at(base);

        macro_rules! attempt {
            ($outcome:expr) => {
                $outcome.map_err(|why| Stop { why, next, base })?
            };
        }
        macro_rules! field {
            ($field:expr) => {
                self.heap.field(frame[$field.register as usize], $field.offset.into())
            };
        }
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
                    next = $target as usize;
                }
            };
        }
        macro_rules! quick {
            ($primitive:expr, $to:expr, $a:expr, $b:expr) => {
                frame[$to as usize] = attempt!(self.apply::<true>($primitive, [$a, $b, EMPTY], 0))
            };
        }
        macro_rules! enter {
            ($first:expr, $result:expr, $values:expr) => {
                let (values, inner) = ($values, base + u32::from($first));
                frame = match frames.get(inner) {
                    Some(frame) => frame,
                    None => attempt!(frames.grow(inner)),
                };
                base = inner;
                frame[header::ZERO as usize] = 0;
                frame[header::LINK as usize] =
                    Link { next: next as u32, first: $first, result: $result }.word();
                frame[header::SIZE..][..values.len()].copy_from_slice(&values);
            };
        }
        macro_rules! go_back {
            ($link:expr) => {
                base -= u32::from($link.first);
                frame = frames.at(base);
                next = $link.next as usize;
            };
        }

        loop {
            let op = &ops[next];
            next += 1;
            match *op {
                Op::Move { to, from } => frame[to as usize] = frame[from as usize],
                Op::Load { to, field } => frame[to as usize] = field!(field),
                Op::Constant { to, value } => frame[to as usize] = value,
                Op::Field { to, from, index } => {
                    frame[to as usize] = self.heap.field(read!(from), index as usize)
                }
                Op::Quick { primitive, to, arguments: [a, b] } => {
                    quick!(primitive, to, read!(a), read!(b))
                }
                Op::Lower { to, text } => quick!(Primitive::Lower, to, read!(text), EMPTY),
                Op::Lookup { to, scope, name } => {
                    quick!(Primitive::Lookup, to, read!(scope), read!(name))
                }
                Op::ListLength { to, list } => {
                    quick!(Primitive::ListLength, to, read!(list), EMPTY)
                }
                Op::TypeOf { to, addr } => quick!(Primitive::TypeOf, to, read!(addr), EMPTY),
                Op::IntValue { to, addr } => quick!(Primitive::IntValue, to, read!(addr), EMPTY),
                Op::IntConstant { to, value } => {
                    quick!(Primitive::IntConstant, to, read!(value), EMPTY)
                }
                Op::NewTemp { to } => quick!(Primitive::NewUntypedTemp, to, EMPTY, EMPTY),
                Op::Primitive { primitive, to, arguments: [a, b, c] } => {
                    let (a, b, c) = (read!(a), read!(b), read!(c));
                    frame[to as usize] =
                        attempt!(self.primitive(primitive, a, b, c, next as u32 - 1));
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
                    frame[to as usize] = attempt!(self.emit(form, &operands, next as u32 - 1));
                }

                Op::Jump { target } => next = target as usize,
                Op::IfWord { value, word, when, target } => {
                    jump_if!(read!(value) == word, when, target)
                }
                Op::IfEqual { left, right, ty, when, target } => {
                    jump_if!(
                        attempt!(self.are_equal(read!(left), read!(right), ty as usize)),
                        when,
                        target
                    )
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
                Op::UnlessField { field, word, target } => {
                    jump_if!(field!(field) == word, false, target)
                }
                Op::UnlessCase { to, field, word, target } => {
                    let case = field!(field);
                    frame[to as usize] = case;
                    jump_if!(self.heap.field(case, 0) == word, false, target)
                }
                Op::Next { list, .. } if frame[list as usize] == EMPTY => {}
                Op::Next { item, list, target } => {
                    attempt!(self.tick());
                    let items = heap::range(frame[list as usize]);
                    frame[item as usize] = self.heap.words[items.start];
                    frame[list as usize] = value::run(items.start + 1, items.len() - 1);
                    next = target as usize;
                }
                Op::Call { to, first, arguments: [a, b, c], target } => {
                    attempt!(self.tick());
                    if self.calls == MAX_CALL_DEPTH {
                        attempt!(Err(too_deep()));
                    }
                    enter!(first, to, [read!(a), read!(b), read!(c)]);
                    self.calls += 1;
                    next = target as usize;
                }
                Op::Return { from } => {
                    let value = read!(from);
                    let Some(link) = Link::of(frame) else { return Ok(value) };
                    go_back!(link);
                    self.calls -= 1;
                    frame[link.result as usize] = value;
                }
                Op::Follow { to, reference, .. } => {
                    frame[to as usize] = read!(reference);
                    return Err(Stop { why: String::new(), next, base });
                }

                Op::Visit { first, slot, inherited: [a, b] } => {
                    enter!(first, 0, [read!(a), read!(b)]);
                    frame[header::PARENT as usize] =
                        (self.heap.words.len() as u64) << 32 | u64::from(self.node);
                    self.node = self.tree.child(self.node, slot);
                    next = visits[self.tree.production(self.node) as usize] as usize;
                }
                Op::Leave { results: [a, b] } => {
                    let Some(link) = Link::of(frame) else { return Ok(EMPTY) };
                    let parent = frame[header::PARENT as usize];
                    let heap_length = parent >> 32;
                    // A list that is not empty is above every address, so it counts as new.
                    if frame[a as usize].max(frame[b as usize]) < heap_length {
                        self.heap.free_from(heap_length as usize);
                    }
                    self.node = parent as NodeId;
                    go_back!(link);
                }
                Op::TokenText { to, slot } => {
                    frame[to as usize] = self.source_text(self.tree.token_span(self.node, slot))
                }
                Op::Token { to, slot } => {
                    let span = self.tree.token_span(self.node, slot);
                    frame[to as usize] = self.source_text(span);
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

#[cold]
fn too_deep() -> String {
    format!("the recursion is more than {MAX_CALL_DEPTH} calls deep")
}
