//! Appends ops, hands out registers like a stack, and ties up jumps and calls.

use rustc_hash::FxHashMap;

use super::inlining::{Inlining, Rank};
use super::peephole::{fused, shorten_jumps, specialised};
use super::values::{Known, Pool};
use crate::grammar::outline::Rules;
use crate::grammar::translator::bnf::Production;
use crate::grammar::translator::outline::Given;
use crate::grammar::translator::{Bytecode, Op, Register, header};
use crate::grammar::typed::{Local, Occurrence};
use crate::parse::Shape;
use crate::text::{Report, Span};

const ROOMY_REGISTERS: usize = 1000;
const ROOMY_OPS: usize = 200_000;

/// Until the end, the target of a jump or a call is a label. The first are those of the routines.
#[derive(Clone, Copy)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Default)]
struct Place {
    op: Option<u32>,
    uses: u32,
}

pub struct Assembler<'a> {
    pub rules: &'a Rules<'a>,
    ops: Vec<Op>,
    spans: Vec<Span>,
    statements: Vec<(u32, Span)>,
    pub pool: Pool,
    labels: Vec<Place>,
    /// Where the last label landed. Jumps may go there, so the op before it has to stay.
    landed_at: usize,
    /// Whether anything can run the next op. If not, it is left out.
    pub is_reachable: bool,
    overflow: Option<Span>,
    /// The expression that the next ops come from.
    pub span: Span,
    /// The first free register. One is set once, so a name may share its value's register.
    pub top: usize,
    pub locals: FxHashMap<Local, Known>,
    pub attributes: FxHashMap<Occurrence, Known>,
    /// In a routine of one statement: what the parser gives it. Each text or line is given as its span.
    pub given: FxHashMap<(usize, Given), Known>,
    /// The production that the routine is for.
    pub production: Option<&'a Production>,
    /// While a production of its forward is compiled in place: where that one's places are.
    pub places: &'a [usize],
    /// What registers hold on every way to the next op.
    pub facts: Vec<(Known, Register)>,
    /// What its node has to keep for the ops so far.
    pub shape: Shape,
    pub inlining: &'a Inlining<'a>,
    /// Only the functions of a lower rank are compiled in place, here.
    pub inlines_below: Rank,
    /// Whether this code stands in place of a call.
    pub is_inlined: bool,
}

impl<'a> Assembler<'a> {
    pub fn new(rules: &'a Rules, inlining: &'a Inlining) -> Self {
        Assembler {
            rules,
            ops: Vec::new(),
            spans: Vec::new(),
            statements: Vec::new(),
            pool: Pool::default(),
            labels: vec![Place::default(); inlining.routines.len()],
            landed_at: 0,
            is_reachable: true,
            overflow: None,
            span: Span::default(),
            top: 0,
            locals: FxHashMap::default(),
            attributes: FxHashMap::default(),
            facts: Vec::new(),
            given: FxHashMap::default(),
            production: None,
            places: &[],
            shape: Shape::Whole,
            inlining,
            inlines_below: Rank::MAX,
            is_inlined: false,
        }
    }

    /// Starts a routine that runs at a node of this production, and gives its first op.
    pub fn start_production(&mut self, production: &'a Production) -> u32 {
        (self.production, self.span) = (Some(production), production.span);
        self.start_routine()
    }

    pub fn start_statement(&mut self, span: Span) {
        self.statements.push((self.ops.len() as u32, span));
        (self.span, self.landed_at) = (span, self.ops.len());
    }

    fn start_routine(&mut self) -> u32 {
        (self.top, self.is_reachable, self.landed_at) = (header::SIZE, true, self.ops.len());
        self.locals.clear();
        self.attributes.clear();
        self.given.clear();
        self.facts.clear();
        self.ops.len() as u32
    }

    /// Adds the functions that are called, and the first `wanted` ones, whose first ops it gives.
    pub fn finish(mut self, wanted: usize) -> Result<(Bytecode, Vec<u32>), Report> {
        self.labels[..wanted].iter_mut().for_each(|place| place.uses += 1);
        let is_missing = |place: &Place| place.uses > 0 && place.op.is_none();
        let routines = 0..self.inlining.routines.len();
        while self.labels[routines.clone()].iter().any(is_missing) {
            for number in routines.clone() {
                if is_missing(&self.labels[number]) {
                    self.labels[number].op = Some(self.start_routine());
                    self.routine(number);
                }
            }
        }
        if let Some(span) = self.overflow {
            let message = format!("this needs more than {} values at once", Register::MAX);
            return Err(Report::error(span, message));
        }
        let Assembler { mut ops, labels, pool, spans, statements, .. } = self;
        let op_at = |label: u32| labels[label as usize].op.expect("each label that is used lands");
        ops.iter_mut().filter_map(Op::target_mut).for_each(|target| *target = op_at(*target));
        shorten_jumps(&mut ops);
        ops.iter_mut().for_each(|op| *op = specialised(*op));
        let bytecode = Bytecode {
            ops,
            spans: spans.into(),
            statements: statements.into(),
            texts: pool.texts,
            words: pool.words,
        };
        Ok((bytecode, (0..wanted as u32).map(op_at).collect()))
    }

    /// Whether the code can still grow by compiling functions in place.
    pub fn has_room(&self) -> bool {
        self.top < ROOMY_REGISTERS && self.ops.len() < ROOMY_OPS
    }

    /// Takes `count` registers, and gives the first.
    pub fn reserve(&mut self, count: usize) -> Register {
        let first = self.top;
        self.top += count;
        if self.top >= Register::MAX.into() {
            self.overflow.get_or_insert(self.span);
            return 0;
        }
        first as Register
    }

    /// For code that does not always run, or whose values are not kept: frees what it takes.
    pub fn scoped(&mut self, compile: impl FnOnce(&mut Self)) {
        let (top, facts) = (self.top, self.facts.len());
        compile(self);
        self.top = top;
        self.facts.truncate(facts);
    }

    pub fn emit(&mut self, mut op: Op) {
        if self.is_reachable {
            if let Some(both) = self.ops[self.landed_at..].last().and_then(|&last| fused(last, op))
            {
                self.ops.pop();
                self.spans.pop();
                op = both;
            }
            op.target_mut().into_iter().for_each(|label| self.labels[*label as usize].uses += 1);
            self.ops.push(op);
            self.spans.push(self.span);
            self.is_reachable = op.falls_through();
        }
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(Place::default());
        Label(self.labels.len() as u32 - 1)
    }

    pub fn jump(&mut self, Label(target): Label) {
        self.emit(Op::Jump { target });
    }

    /// Makes the jumps to a label, all of which have been emitted, go to the next op.
    pub fn land(&mut self, Label(label): Label) {
        if self.ops.len() > self.landed_at
            && self
                .ops
                .pop_if(|last| matches!(*last, Op::Jump { target } if target == label))
                .is_some()
        {
            self.spans.pop();
            self.labels[label as usize].uses -= 1;
            self.is_reachable = true;
        }
        if self.labels[label as usize].uses > 0 {
            self.land_for_later(Label(label));
        }
    }

    /// For a label whose jumps are still to come.
    pub fn land_for_later(&mut self, Label(label): Label) {
        self.labels[label as usize].op = Some(self.ops.len() as u32);
        (self.is_reachable, self.landed_at) = (true, self.ops.len());
    }
}
