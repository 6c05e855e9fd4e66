//! Reads the values of a finished evaluation, for the dumps.
//!
//! Nothing here knows a language. A grammar says what its values mean by their names alone, as
//! "What the dumps look for" in docs/writing/primitives.md describes.

mod code;
mod positions;
mod ropes;
mod scopes;
mod symbols;
mod trees;
mod values;

use rustc_hash::FxHashMap;

pub use positions::Positions;
pub use symbols::{Entry, Table};
pub use trees::{Expression, Operation};

use super::nodes::{NodeIndex, Reference};
use super::trace::Trace;
use super::{Evaluator, heap};
use crate::grammar::translator::outline::{Function, Target};
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Class, Shape, Ty};

/// A value, and how to read it.
type Typed<'a> = (Value, &'a Ty);

/// The work that one call of a grammar's `show_` or `listed` function may do.
const FUEL_PER_CALL: u64 = 2_000;

pub struct Readout<'a> {
    pub trace: Trace<'a>,
    pub positions: Positions,
    shown_by: Vec<&'a Function>,
    /// What those functions gave, by entry and argument.
    shown: FxHashMap<(u32, Value), Option<Value>>,
    /// The values that the source has given a name, by the grammar's function `named_by`.
    names: FxHashMap<Value, (&'a Ty, String)>,
    shortcuts: ropes::Shortcuts,
    /// The text of each draft that has been shown.
    instructions: FxHashMap<usize, String>,
    scopes: Vec<scopes::Scope<'a>>,
    /// Parents first, and then in the order in which they were made.
    pub tables: Vec<Table>,
}

/// What a value is made of, unless it is a list or a map.
struct Fields<'a> {
    /// Empty for a tuple.
    case: &'a str,
    /// Only a record has them.
    names: &'a [String],
    values: Vec<Typed<'a>>,
}

impl<'a> Readout<'a> {
    pub fn new(trace: Trace<'a>) -> Readout<'a> {
        let mut readout = Readout {
            positions: Positions::of(trace.source()),
            shown_by: show_functions(&trace),
            trace,
            shown: FxHashMap::default(),
            names: FxHashMap::default(),
            shortcuts: ropes::Shortcuts::default(),
            instructions: FxHashMap::default(),
            scopes: Vec::new(),
            tables: Vec::new(),
        };
        readout.find_scopes();
        readout.list_tables();
        readout
    }

    fn evaluator(&self) -> &Evaluator<'a> {
        &self.trace.evaluator
    }

    /// What a step gave, unless it failed or is only run for its effect.
    fn typed(&self, step: usize) -> Option<Typed<'a>> {
        let Trace { outline, nodes, steps, .. } = &self.trace;
        let instance = steps[step].instance;
        let ty = match &nodes.statement(outline, instance).target {
            Target::Attribute(target) => {
                &outline.attribute(nodes.production(instance.node), *target).ty
            }
            Target::Let(_, ty) => ty,
            Target::Nothing => return None,
        };
        Some((*steps[step].outcome.as_ref().ok()?, ty))
    }

    pub fn have_one_value(&self, a: usize, b: usize) -> bool {
        self.typed(a).is_some_and(|value| Some(value) == self.typed(b))
    }

    /// The nodes that a step's value refers to. A long list or map would only be a tangle, so it has none.
    pub fn referents(&self, step: usize) -> Vec<NodeIndex> {
        const DEPTH: usize = 3;
        const MOST_ITEMS: usize = 8;
        let heap = &self.evaluator().heap;
        let items = |(value, ty): Typed<'a>| match ty {
            Ty::Compound(Shape::List, types) if heap::length(value) <= MOST_ITEMS => {
                Vec::from_iter(heap.items(value).map(|item| (item, &types[0])))
            }
            Ty::Compound(Shape::Map, types) if heap.map_size(value) <= MOST_ITEMS => {
                Vec::from_iter(heap.entries(value).map(|entry| (entry.value, &types[1])))
            }
            _ => vec![(value, ty)],
        };
        let can_refer = matches!(self.trace.translator().class, Class::Reference | Class::Circular);
        let outer =
            self.typed(step).filter(|_| can_refer).into_iter().flat_map(|it| self.parts(it, DEPTH));
        let parts = outer.flat_map(items).filter(|(_, ty)| matches!(ty, Ty::Reference(_)));
        parts.map(|(value, _)| Reference::of(value).node).collect()
    }

    fn fields(&self, (value, ty): Typed<'a>) -> Option<Fields<'a>> {
        let heap = &self.evaluator().heap;
        let (case, names, first, types): (&str, &[String], _, &[Ty]) = match ty {
            Ty::Defined(number) => {
                let definition = &self.trace.translator().definitions[*number as usize];
                let case = &definition.cases
                    [if definition.is_record { 0 } else { heap.field(value, 0) as usize }];
                (&case.name, &case.field_names, usize::from(!definition.is_record), &case.fields)
            }
            Ty::Compound(Shape::Option, _) if value == EMPTY => ("None", &[], 0, &[]),
            Ty::Compound(Shape::Option, types) => ("Some", &[], 1, types),
            Ty::Compound(Shape::Tuple, types) => ("", &[], 0, types),
            _ => return None,
        };
        let values = types.iter().zip(first..).map(|(ty, index)| (heap.field(value, index), ty));
        Some(Fields { case, names, values: values.collect() })
    }

    /// The value and what it is made of, down to a depth, each before its own parts.
    fn parts(&self, whole: Typed<'a>, depth: usize) -> Vec<Typed<'a>> {
        let fields = self.fields(whole).filter(|_| depth > 0).map(|fields| fields.values);
        let inner = fields.into_iter().flatten().flat_map(|field| self.parts(field, depth - 1));
        std::iter::once(whole).chain(inner).collect()
    }

    fn call(&mut self, entry: u32, argument: Value) -> Option<Value> {
        self.trace.evaluator.fuel = FUEL_PER_CALL;
        self.trace.evaluator.call(entry, &[argument])
    }
}

/// The functions that say how a type is shown, such as `show_tree` for `Tree`. The grammar's own come first.
fn show_functions<'a>(trace: &Trace<'a>) -> Vec<&'a Function> {
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    let is_one = |function: &&Function| match (
        &function.parameters[..],
        function.name.strip_prefix("show_"),
    ) {
        ([ty @ (Ty::Defined(_) | Ty::Type)], Some(name)) => {
            function.result != Ty::Nothing
                && plain(name) == plain(&ty.show(&trace.translator().definitions))
        }
        _ => false,
    };
    let mut functions: Vec<&Function> = trace.outline.functions.iter().filter(is_one).collect();
    functions.sort_by_key(|function| function.is_standard);
    functions
}
