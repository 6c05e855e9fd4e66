//! What is known at one point of a function.
//!
//! A *value* is a number for something that was computed, and never changes. `Values` serves all paths,
//! so it holds only what is true wherever a value exists, and never says which name has one. That is for
//! the `State`, which belongs to one point, and is true on every path to it. Each of its lists is short
//! and forgets its oldest entry, which keeps the pass linear however many variables there are.

use rustc_hash::FxHashMap;

use crate::ir::Addr;
use crate::opt::analysis::range::Range;

const MAX_BINDINGS: usize = 40;
const MAX_RANGES: usize = 24;
const MAX_HOLDERS: usize = 12;
const MAX_KEYS: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value(u32);

#[derive(Clone, Copy)]
pub enum Shape {
    Other,
    Constant(Addr),
    /// Of a variable, or of one of its cells.
    Address {
        variable: Addr,
        index: Value,
    },
    /// An int plus a constant.
    Shifted {
        of: Value,
        by: i32,
    },
}

/// An operation on values. Equal keys give equal values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    /// A constant, or an array or a record as a place.
    Operand(Addr),
    Unary(u8, Value),
    Binary(u8, Value, Value),
    Address(Value, Value),
    /// The type, the base, the index and the version of the memory.
    Load(u8, Value, Value, Value),
}

pub struct Values {
    /// Each with a range that holds wherever the value exists.
    all: Vec<(Range, Shape)>,
    /// By value: whether any state has had a narrower range for it. Most never do.
    was_narrowed: Vec<bool>,
    keys: FxHashMap<Key, Value>,
    constants: FxHashMap<Addr, Value>,
}

impl Values {
    /// For a function with about that many names.
    pub fn new(names: usize) -> Values {
        let keys = FxHashMap::with_capacity_and_hasher(names.min(MAX_KEYS), Default::default());
        Values {
            all: Vec::with_capacity(2 * names),
            was_narrowed: Vec::with_capacity(2 * names),
            keys,
            constants: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, range: Range, shape: Shape) -> Value {
        self.all.push((range, shape));
        self.was_narrowed.push(false);
        Value(self.all.len() as u32 - 1)
    }

    #[inline]
    pub fn find(&self, key: Key) -> Option<Value> {
        match key {
            Key::Operand(addr) => self.constants.get(&addr).copied(),
            _ => self.keys.get(&key).copied(),
        }
    }

    pub fn remember(&mut self, key: Key, value: Value) {
        if self.keys.len() == MAX_KEYS {
            self.keys.clear();
        }
        match key {
            Key::Operand(addr) => self.constants.insert(addr, value),
            _ => self.keys.insert(key, value),
        };
    }

    pub fn find_or_add(&mut self, key: Key, range: Range, shape: Shape) -> Value {
        self.find(key).unwrap_or_else(|| {
            let value = self.add(range, shape);
            self.remember(key, value);
            value
        })
    }

    pub fn range(&self, value: Value) -> Range {
        self.all[value.0 as usize].0
    }

    pub fn shape(&self, value: Value) -> Shape {
        self.all[value.0 as usize].1
    }
}

#[derive(Clone, Copy)]
pub struct Binding {
    /// For an array or a record, the value is a version of its contents.
    pub name: Addr,
    pub value: Value,
    /// The name that it was copied from on every path to here, or `Addr::NULL`.
    pub source: Addr,
}

/// A temporary that is assigned once, on every path to here.
#[derive(Clone, Copy, PartialEq)]
pub struct Holder {
    pub value: Value,
    pub temp: Addr,
    pub block: u32,
}

#[derive(Clone, Default)]
pub struct State {
    pub bindings: Vec<Binding>,
    pub holders: Vec<Holder>,
    /// Narrower than the values' own.
    ranges: Vec<(Value, Range)>,
    /// The version of all that addresses can reach.
    pub memory: Option<Value>,
}

fn push_newest<T>(list: &mut Vec<T>, limit: usize, item: T) {
    list.reserve_exact(if list.capacity() == 0 { limit / 2 } else { 0 });
    if list.len() == limit {
        list.remove(0);
    }
    list.push(item);
}

/// Two states that meet mostly have their entries in the same places.
fn counterpart<T>(list: &[T], likely: usize, is_it: impl Fn(&T) -> bool) -> Option<&T> {
    list.get(likely).filter(|item| is_it(item)).or_else(|| list.iter().find(|item| is_it(item)))
}

impl State {
    pub fn set_to(&mut self, other: &State) {
        self.bindings.clone_from(&other.bindings);
        self.holders.clone_from(&other.holders);
        self.ranges.clone_from(&other.ranges);
        self.memory = other.memory;
    }

    pub fn binding(&self, name: Addr) -> Option<Binding> {
        self.bindings.iter().rfind(|binding| binding.name == name).copied()
    }

    /// The names that have the value here, the latest first. `is_wanted` chooses among the holders.
    pub fn names_with(
        &self,
        value: Value,
        is_wanted: impl Fn(&Holder) -> bool,
    ) -> impl Iterator<Item = Addr> {
        let bound = self.bindings.iter().rev().filter(move |it| it.value == value);
        let holders =
            self.holders.iter().rev().filter(move |it| it.value == value && is_wanted(it));
        bound.map(|binding| binding.name).chain(holders.map(|holder| holder.temp))
    }

    /// Keeps it from being forgotten soon.
    pub fn refresh(&mut self, binding: Binding) {
        if self.bindings.len() + 4 > MAX_BINDINGS {
            self.bindings.retain(|other| other.name != binding.name);
            self.bindings.push(binding);
        }
    }

    pub fn bind(&mut self, binding: Binding) {
        self.bindings.retain(|other| other.name != binding.name);
        push_newest(&mut self.bindings, MAX_BINDINGS, binding);
    }

    pub fn hold(&mut self, holder: Holder) {
        push_newest(&mut self.holders, MAX_HOLDERS, holder);
    }

    #[inline]
    pub fn range(&self, value: Value, values: &Values) -> Range {
        let ranges = if values.was_narrowed[value.0 as usize] { &self.ranges[..] } else { &[] };
        let narrowed = ranges.iter().rfind(|(other, _)| *other == value);
        narrowed.map_or_else(|| values.range(value), |&(_, range)| range)
    }

    pub fn narrow(&mut self, value: Value, range: Range, values: &mut Values) {
        let before = self.range(value, values);
        let range = range.intersection(before);
        if range != before && !range.is_empty() {
            if std::mem::replace(&mut values.was_narrowed[value.0 as usize], true) {
                self.ranges.retain(|(other, _)| *other != value);
            }
            push_newest(&mut self.ranges, MAX_RANGES, (value, range));
        }
    }

    /// Keeps what is also true of `other`. `always` gives what is known of a name with no binding.
    pub fn meet(&mut self, other: &State, values: &mut Values, always: impl Fn(Addr) -> Range) {
        let mut bindings = std::mem::take(&mut self.bindings);
        let mut places = 0..;
        bindings.retain_mut(|own| {
            let likely = places.next().unwrap_or_default();
            let Some(theirs) = counterpart(&other.bindings, likely, |it| it.name == own.name)
            else {
                return false;
            };
            if (own.value, own.source) != (theirs.value, theirs.source) {
                own.source = Addr::NULL;
            }
            if own.value != theirs.value {
                let range = self.range(own.value, values).union(other.range(theirs.value, values));
                if always(own.name).is_within(range) {
                    return false;
                }
                own.value = values.add(range, Shape::Other);
            }
            true
        });
        self.bindings = bindings;
        let mut places = 0..;
        self.ranges.retain_mut(|(value, range)| {
            let likely = places.next().unwrap_or_default();
            counterpart(&other.ranges, likely, |it| it.0 == *value).is_some_and(|theirs| {
                *range = range.union(theirs.1);
                *range != values.range(*value)
            })
        });
        self.holders.retain(|holder| other.holders.contains(holder));
        self.memory = self.memory.filter(|_| self.memory == other.memory);
    }
}
