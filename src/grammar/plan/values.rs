//! What is known of a value while its code is written. A constant or a field costs no op, and a
//! record is built only if something needs it whole.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::assembler::Assembler;
use crate::grammar::translator::value::{self, EMPTY, MAX_CASES, Value};
use crate::grammar::translator::{Op, Operand, Register, header};

/// Larger or deeper records are built at once, so that using one many times makes little code.
const MAX_UNBUILT_FIELDS: usize = 8;
const MAX_UNBUILT_DEPTH: usize = 3;
/// How far back a fact is looked for.
const RECENT_FACTS: usize = 64;

#[derive(Clone, PartialEq)]
pub enum Known {
    At(Operand),
    Constant(Value),
    /// A record, a tuple or a case that has not been built.
    Fields(Rc<[Known]>),
}

/// What the heap starts with.
#[derive(Default)]
pub struct Pool {
    pub texts: String,
    pub words: Vec<Value>,
    text_values: FxHashMap<String, Value>,
    addresses: FxHashMap<Vec<Value>, Value>,
}

impl Pool {
    /// Equal texts get one value.
    pub fn text(&mut self, text: &str) -> Value {
        *self.text_values.entry(text.into()).or_insert_with(|| {
            self.texts.push_str(text);
            value::run(self.texts.len() - text.len(), text.len())
        })
    }

    fn address(&mut self, words: Vec<Value>) -> Value {
        *self.addresses.entry(words).or_insert_with_key(|words| {
            self.words.extend(words);
            (MAX_CASES + self.words.len() - words.len()) as Value
        })
    }

    /// The value of a constant, or of a record of constants.
    fn word(&mut self, known: &Known) -> Option<Value> {
        match known {
            Known::At(_) => None,
            Known::Constant(value) => Some(*value),
            Known::Fields(fields) => {
                let words = fields.iter().map(|field| self.word(field)).collect::<Option<_>>()?;
                Some(self.address(words))
            }
        }
    }
}

impl Known {
    pub fn register(register: Register) -> Known {
        Known::At(Operand::of(register))
    }

    fn depth(&self) -> usize {
        match self {
            Known::Fields(fields) => 1 + fields.iter().map(Known::depth).max().unwrap_or(0),
            _ => 0,
        }
    }
}

impl Assembler<'_> {
    pub fn record(&mut self, fields: Vec<Known>) -> Known {
        let is_large = fields.len() > MAX_UNBUILT_FIELDS;
        let record = Known::Fields(fields.into());
        if is_large || record.depth() > MAX_UNBUILT_DEPTH {
            return Known::register(self.register(&record));
        }
        record
    }

    pub fn list(&mut self, items: &[Known]) -> Known {
        match items.iter().map(|item| self.pool.word(item)).collect::<Option<Vec<_>>>() {
            Some(words) if words.is_empty() => Known::Constant(EMPTY),
            Some(words) => {
                Known::Constant(value::run(self.pool.address(words) as usize, items.len()))
            }
            None => {
                let to = self.reserve(1);
                self.build(to, items, true);
                Known::register(to)
            }
        }
    }

    pub fn field(&mut self, record: &Known, index: usize) -> Known {
        match (record, u16::try_from(index)) {
            // A shorter case is met only in code that cannot run.
            (Known::Fields(fields), _) => {
                fields.get(index).cloned().unwrap_or(Known::Constant(EMPTY))
            }
            // A case without fields is its own number.
            (Known::Constant(_), _) => record.clone(),
            (_, Ok(offset)) if offset != Operand::ITSELF => {
                Known::At(Operand { register: self.register(record), offset })
            }
            _ => {
                let (from, to) = (self.operand(record), self.reserve(1));
                self.emit(Op::Field { to, from, index: index as u32 });
                Known::register(to)
            }
        }
    }

    pub fn operand(&mut self, known: &Known) -> Operand {
        match known {
            Known::At(operand) => *operand,
            _ => self.constant(known).unwrap_or_else(|| Operand::of(self.register(known))),
        }
    }

    pub fn operands<const COUNT: usize>(&mut self, values: &[Known]) -> [Operand; COUNT] {
        std::array::from_fn(|index| values.get(index).map_or(Operand::NONE, |at| self.operand(at)))
    }

    fn constant(&mut self, known: &Known) -> Option<Operand> {
        let word = self.pool.word(known)?;
        let address = if word < MAX_CASES as Value { word } else { self.pool.address(vec![word]) };
        let offset = u16::try_from(address).ok().filter(|&offset| offset != Operand::ITSELF)?;
        Some(Operand { register: header::ZERO, offset })
    }

    /// The one that it is in already, or a new one.
    pub fn register(&mut self, known: &Known) -> Register {
        self.holder(known).unwrap_or_else(|| {
            let to = self.reserve(1);
            self.store(to, known);
            self.facts.push((known.clone(), to));
            to
        })
    }

    fn holder(&self, known: &Known) -> Option<Register> {
        if let Known::At(Operand { register, offset: Operand::ITSELF }) = known {
            return Some(*register);
        }
        let mut recent = self.facts.iter().rev().take(RECENT_FACTS);
        recent.find(|(fact, _)| fact == known).map(|&(_, register)| register)
    }

    pub fn store(&mut self, to: Register, known: &Known) {
        let from = self.holder(known).map(Operand::of).or_else(|| self.constant(known));
        match (from, known) {
            (Some(from), _) | (None, &Known::At(from)) => self.emit(Op::moving(to, from)),
            (None, &Known::Constant(value)) => self.emit(Op::Constant { to, value }),
            (None, Known::Fields(fields)) => self.build(to, fields, false),
        }
    }

    fn build(&mut self, to: Register, fields: &[Known], is_list: bool) {
        let op = match fields.len() {
            1 if is_list => Op::Single { to, item: self.operand(&fields[0]) },
            2 if !is_list => Op::Pair { to, fields: self.operands(fields) },
            3 if !is_list => Op::Triple { to, fields: self.operands(fields) },
            4 if !is_list => Op::Quadruple { to, fields: self.operands(fields) },
            count => {
                let first = self.reserve(count);
                fields
                    .iter()
                    .zip(first..=Register::MAX)
                    .for_each(|(field, at)| self.store(at, field));
                Op::Build { to, is_list, first, count: count as Register }
            }
        };
        self.emit(op);
    }

    /// Starts a frame with `values`, and with room for `size` after its header. Gives its first
    /// register, and the values that the op which enters it must still put there.
    pub fn frame<const CARRIED: usize>(
        &mut self,
        values: &[Known],
        size: usize,
    ) -> (Register, [Operand; CARRIED]) {
        let all: Vec<Operand> = values.iter().map(|value| self.operand(value)).collect();
        let first = self.reserve(header::SIZE + size);
        for (&from, to) in all.iter().zip((first..=Register::MAX).skip(header::SIZE)).skip(CARRIED)
        {
            self.emit(Op::moving(to, from));
        }
        (first, std::array::from_fn(|index| all.get(index).copied().unwrap_or(Operand::NONE)))
    }
}
