//! Turns the `code` value that is a grammar's output into a verified program.

use super::code::{Draft, DraftKind};
use super::heap::{self, Heap};
use super::{Evaluator, Failure};
use crate::grammar::translator::value::{self, Value};
use crate::ir::{
    self, Addr, Flaw, Function, FunctionId, Instruction, NO_LINE, Op, Operands, TOP_LEVEL,
};
use crate::text::{Source, Span};

/// Code can be used twice, or be put in its own hole, so the drafts do not bound its size.
const MAX_REPEATED: usize = 1 << 22;

/// Code that is still to be laid out.
struct Pending {
    code: Value,
    function: FunctionId,
    /// What fills a hole belongs to the hole's line, wherever it was made.
    line: Option<u32>,
}

impl Evaluator<'_> {
    /// It is given the arenas, so that it can free them early. `origin` finds a draft's template.
    pub(super) fn assemble(
        &self,
        code: Value,
        (heap, drafts, operands): (Heap, Vec<Draft>, Operands),
        origin: impl Fn(u32) -> Span,
    ) -> Result<ir::Program, Failure> {
        let parts = [(self.epilogue, Some(NO_LINE)), (code, None), (self.prologue, None)];
        let waiting = parts.map(|(code, line)| Pending { code, function: TOP_LEVEL, line }).into();
        let program = lay_out(waiting, heap, drafts, self.source)
            .and_then(|functions| ir::link(operands, functions, self.settings.checks));
        program.and_then(|program| ir::verify(&program).map(|()| program)).map_err(
            |Flaw { at, message }| Failure {
                is_wrong_code: true,
                ..Failure::new(
                    message,
                    self.source.trimmed_line(at.line.max(1)),
                    origin(at.template),
                )
            },
        )
    }
}

/// Takes the parts last first.
fn lay_out(
    mut waiting: Vec<Pending>,
    heap: Heap,
    drafts: Vec<Draft>,
    source: &Source,
) -> Result<Vec<Function>, Flaw> {
    let mut functions = vec![Function::new(Addr::NULL, TOP_LEVEL)];
    functions[0].body.reserve(
        waiting.iter().map(|part| heap::length(part.code)).sum::<usize>().min(drafts.len()),
    );
    let mut budget = drafts.len() + MAX_REPEATED;
    let mut lines = Lines { source, line: 1, span: source.line_span(1) };
    while let Some(mut pending) = waiting.pop() {
        while let Some((left, right)) = heap.halves(pending.code) {
            waiting.push(Pending { code: right, ..pending });
            pending.code = left;
        }
        let run = heap::range(pending.code);
        let body = &mut functions[pending.function as usize].body;
        for (draft, index) in drafts[run.clone()].iter().zip(run.start..) {
            let line = pending.line.unwrap_or_else(|| lines.of(draft.offset));
            let at = |op| Instruction { op, line, template: draft.template };
            let flaw = |message: &str| Flaw { at: at(Op::Halt), message: message.into() };
            budget =
                budget.checked_sub(1).ok_or_else(|| flaw("it is repeated millions of times"))?;
            let inner = match draft.kind {
                DraftKind::Op(op) => {
                    body.push(at(op));
                    continue;
                }
                DraftKind::FilledHole(code) => {
                    Pending { code: heap.stored(code), line: Some(line), ..pending }
                }
                DraftKind::Function { name, after, body } => {
                    let (function, code) = (functions.len() as FunctionId, heap.stored(body));
                    functions[pending.function as usize]
                        .body
                        .push(at(Op::Define { function, after }));
                    functions.push(Function::new(name, pending.function));
                    functions[function as usize]
                        .body
                        .reserve(heap::length(code).min(budget).min(drafts.len()) + 1);
                    Pending { code, function, ..pending }
                }
                DraftKind::EmptyHole | DraftKind::Text => {
                    return Err(flaw("a hole is never filled"));
                }
            };
            waiting.extend([
                Pending { code: value::run(index + 1, run.end - index - 1), ..pending },
                inner,
            ]);
            break;
        }
    }
    Ok(functions)
}

/// Finds lines, quickly when they come in order.
struct Lines<'a> {
    source: &'a Source,
    line: u32,
    span: Span,
}

impl Lines<'_> {
    fn of(&mut self, offset: u32) -> u32 {
        if !(self.span.start..=self.span.end).contains(&offset) {
            self.line = self.source.line_near(offset, self.line);
            self.span = self.source.line_span(self.line);
        }
        self.line
    }
}
