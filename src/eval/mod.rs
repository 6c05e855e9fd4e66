//! Evaluates the attributes of a parse tree in one depth-first pass.

mod assemble;
mod code;
mod collections;
mod emit;
mod heap;
mod interpreter;
mod messages;
mod primitives;
mod scopes;
mod structure;
mod texts;
pub mod view;

use rustc_hash::FxHashMap;

use crate::ir::{self, Operands};
use crate::parse::{NodeId, Tree};
use crate::spec::translator::value::{EMPTY, Value};
use crate::spec::translator::{Translator, Ty};
use crate::text::{Report, Source, Span};
use code::Draft;
use collections::Map;
use heap::Heap;
use messages::Messages;
use scopes::Scopes;

/// A value, or why the equation that asked for it fails.
type Outcome<T = Value> = Result<T, String>;

pub enum Product {
    Text(String),
    Program(Box<ir::Program>),
}

/// An equation that could not be evaluated, or that made code that is not well formed.
pub struct Failure {
    /// At the place in the source.
    pub report: Report,
    /// The place in the grammar.
    pub equation: Span,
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
    source: &'a Source,
    tree: Tree,
    settings: Settings,
    /// The node whose equations are running.
    node: NodeId,
    /// What is left of the work that equations may do, so that none runs for ever.
    fuel: u64,
    heap: Heap,
    maps: Vec<Map>,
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

pub fn evaluate(
    translator: &Translator,
    source: &Source,
    tree: Tree,
    settings: Settings,
) -> Evaluated {
    const BASE_FUEL: u64 = 100_000_000;
    const FUEL_PER_TOKEN: u64 = 1_000;
    let mut evaluator = Evaluator {
        translator,
        source,
        settings,
        node: tree.root,
        fuel: BASE_FUEL + FUEL_PER_TOKEN * tree.token_count() as u64,
        tree,
        heap: Heap::new([&translator.bytecode.texts, source.text()].concat()),
        maps: vec![Map::default()],
        scopes: Scopes::default(),
        operands: Operands::default(),
        drafts: Vec::new(),
        prologue: EMPTY,
        epilogue: EMPTY,
        supports: FxHashMap::default(),
        messages: Messages::default(),
    };
    let value = evaluator.run();
    let reports = std::mem::take(&mut evaluator.messages).finish();
    let is_wanted = !settings.is_repaired && !reports.iter().any(Report::is_error);
    let product = value.and_then(|value| is_wanted.then(|| evaluator.product(value)).transpose());
    Evaluated { reports, product }
}

impl Evaluator<'_> {
    fn product(mut self, value: Value) -> Result<Product, Failure> {
        let Some(output) = &self.translator.output else { return Ok(Product::Text(String::new())) };
        match &output.ty {
            Ty::Code => self.assemble(value).map(Box::new).map(Product::Program),
            Ty::Text => Ok(Product::Text(self.heap.string(value))),
            ty => match self.show(value, ty) {
                Ok(shown) => Ok(Product::Text(shown + "\n")),
                Err(why) => Err(self.failure(&why, output.declared_at)),
            },
        }
    }

    fn failure(&self, why: &str, equation: Span) -> Failure {
        let report = Report::error(
            self.tree.span(self.node),
            format!("an equation of the grammar fails here: {why}"),
        );
        Failure { report, equation }
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Outcome<()> {
        self.fuel = self.fuel.checked_sub(work as u64).ok_or("it does not seem to end")?;
        self.heap.make_room(
            self.drafts.len() * size_of::<Draft>()
                + self.operands.count() * size_of::<[Value; 3]>(),
        )
    }
}
