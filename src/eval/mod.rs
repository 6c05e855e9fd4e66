//! Evaluates the attributes of a parse tree: in one depth-first pass, or else on demand.

mod assemble;
mod code;
mod collections;
mod cycles;
mod demand;
mod emit;
mod frames;
mod heap;
mod hidden;
mod interpreter;
mod maps;
mod messages;
pub mod nodes;
mod primitives;
pub mod readout;
mod repeats;
mod scopes;
mod sets;
mod spelling;
mod strings;
mod structure;
mod tasks;
mod texts;
pub mod trace;

use std::mem::take;

use rustc_hash::FxHashMap;

use crate::grammar::translator::outline::Outline;
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Bytecode, OnePass, Translator, Ty};
use crate::ir::{self, Operands};
use crate::parse::{NodeId, Tree};
use crate::text::{Report, Source, Span};
use code::Draft;
use demand::Demand;
use frames::Frames;
use heap::Heap;
use messages::Messages;
use nodes::Nodes;
use repeats::Repeats;
use scopes::Scopes;
pub use strings::Stretch;

/// A value, or why the equation that asked for it fails.
type Outcome<T = Value> = Result<T, String>;

pub enum Product {
    /// With what wrote it, if it is code.
    Text(String, Vec<Stretch>),
    Program(Box<ir::Program>),
}

/// An equation that could not be evaluated, or that made code that is not well formed.
pub struct Failure {
    pub why: String,
    /// Whether it is the code that is wrong, and not the equation that fails.
    pub is_wrong_code: bool,
    /// The place in the source.
    pub input: Span,
    /// The place in the grammar.
    pub expression: Span,
    /// The statement that called the function, if the expression is in one.
    pub caller: Option<Span>,
    /// More places in the source.
    pub notes: Vec<(Span, String)>,
    pub help: Option<String>,
}

impl Failure {
    fn new(why: String, input: Span, expression: Span) -> Failure {
        let (caller, notes, help) = (None, Vec::new(), None);
        Failure { why, is_wrong_code: false, input, expression, caller, notes, help }
    }
}

pub struct Evaluated {
    pub reports: Vec<Report>,
    /// `None` if there are errors.
    pub product: Result<Option<Product>, Failure>,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub checks: bool,
    /// The tree was repaired, so it may have tokens without text, and its output is not wanted.
    pub is_repaired: bool,
}

struct Evaluator<'a> {
    translator: &'a Translator,
    bytecode: &'a Bytecode,
    source: &'a Source,
    tree: Tree,
    settings: Settings,
    /// The node whose equations are running.
    node: NodeId,
    /// What is left of the work that equations may do, so that none runs for ever.
    fuel: u64,
    repeats: Repeats,
    frames: Frames,
    /// How many of the frames are those of functions. They are the last ones.
    calls: usize,
    heap: Heap,
    scopes: Scopes,
    operands: Operands,
    drafts: Vec<Draft>,
    /// The code that goes before and after the output.
    prologue: Value,
    epilogue: Value,
    /// The address of each `%routine` and `%global` that has been used.
    supports: FxHashMap<Value, Value>,
    messages: Messages,
}

/// How a tree is evaluated.
#[derive(Clone, Copy)]
pub enum Method<'a> {
    OnePass(&'a OnePass),
    /// The tree must have all of its nodes.
    OnDemand(&'a Outline),
}

pub fn evaluate(
    translator: &Translator,
    method: Method,
    source: &Source,
    tree: Tree,
    settings: Settings,
) -> Evaluated {
    let (Method::OnePass(OnePass { bytecode, .. }) | Method::OnDemand(Outline { bytecode, .. })) =
        method;
    let mut evaluator = Evaluator::new(translator, bytecode, source, tree, settings);
    let value = match method {
        Method::OnePass(plan) => evaluator.run(plan),
        Method::OnDemand(outline) => Nodes::of(outline, &evaluator.tree, source)
            .and_then(|nodes| Demand::new(outline, &nodes, false).run(&mut evaluator)),
    };
    evaluator.conclude(value, |evaluator, code| {
        evaluator.tree = Tree::default();
        let parts = (take(&mut evaluator.heap), take(&mut evaluator.drafts));
        let operands = take(&mut evaluator.operands);
        evaluator.assemble(code, (parts.0, parts.1, operands), |op| bytecode.spans[op as usize])
    })
}

impl<'a> Evaluator<'a> {
    fn new(
        translator: &'a Translator,
        bytecode: &'a Bytecode,
        source: &'a Source,
        tree: Tree,
        settings: Settings,
    ) -> Self {
        const BASE_FUEL: u64 = 30_000_000;
        const FUEL_PER_TOKEN: u64 = 100;
        // Room that is not used costs nothing, and growing would copy.
        let expected = tree.token_count.min(1 << 22);
        Evaluator {
            translator,
            bytecode,
            source,
            settings,
            node: tree.root,
            fuel: BASE_FUEL + FUEL_PER_TOKEN * tree.token_count as u64,
            tree,
            heap: Heap::new(&bytecode.words, [&bytecode.texts, source.text()], expected),
            repeats: Repeats::of(source),
            frames: Frames::new(),
            calls: 0,
            scopes: Scopes::default(),
            operands: Operands::default(),
            drafts: Vec::with_capacity(expected),
            prologue: EMPTY,
            epilogue: EMPTY,
            supports: FxHashMap::default(),
            messages: Messages::default(),
        }
    }

    /// Makes the product from the output's value, if it is wanted.
    fn conclude(
        &mut self,
        value: Result<Value, Failure>,
        assemble: impl FnOnce(&mut Self, Value) -> Result<ir::Program, Failure>,
    ) -> Evaluated {
        let reports = take(&mut self.messages).finish();
        let is_wanted = !self.settings.is_repaired && !reports.iter().any(Report::is_error);
        let product = value.and_then(|value| match &self.translator.output {
            _ if !is_wanted => Ok(None),
            None => Ok(Some(Product::Text(String::new(), Vec::new()))),
            Some(output) => match &output.ty {
                Ty::Code => Ok(Some(Product::Program(Box::new(assemble(self, value)?)))),
                Ty::Text => Ok(Some(Product::Text(self.heap.string(value), self.stretches(value)))),
                ty => match self.show(value, ty) {
                    Ok(shown) => Ok(Some(Product::Text(shown + "\n", Vec::new()))),
                    Err(why) => Err(self.failure(why, output.declared_at)),
                },
            },
        });
        Evaluated { reports, product }
    }

    fn failure(&self, why: String, expression: Span) -> Failure {
        Failure::new(why, self.tree.span(self.node), expression)
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Outcome<()> {
        const TEXT_BYTES_PER_UNIT: usize = 32;
        let work = work + take(&mut self.heap.bytes_read) / TEXT_BYTES_PER_UNIT;
        self.fuel = self.fuel.checked_sub(work as u64).ok_or("it does not seem to end")?;
        self.heap.make_room(
            self.drafts.len() * size_of::<Draft>()
                + self.operands.count() * size_of::<[Value; 3]>()
                + self.scopes.bytes(),
        )
    }
}
