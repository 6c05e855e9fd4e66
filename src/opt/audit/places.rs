//! The places of a function that hold terms, in the code before and after a pass.

use rustc_hash::{FxHashMap, FxHashSet};

use super::exit_op;
use crate::audit::{Sharing, Term};
use crate::ir::{Addr, Op, Operands};
use crate::opt::graph::Graph;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Before,
    After,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    /// For an array or a record, all its cells together.
    Name(Addr),
    /// Of an array or a record that is only ever reached by name, at constant offsets.
    Cell(Addr, i64),
    /// All that an address can lead to.
    Memory,
}

#[derive(Default)]
pub struct Places {
    /// Those that can carry a value from one block to another.
    pub lasting: Vec<Place>,
    /// Those of them that are variables which others can reach.
    pub shared: Vec<Addr>,
    numbers: FxHashMap<Place, usize>,
    /// For each lasting place, one of each side.
    pub terms: Vec<Term>,
    others: FxHashMap<(Side, Place), Term>,
}

impl Places {
    pub fn of(graphs: [&Graph; 2], operands: &Operands, sharing: &Sharing) -> Places {
        let mut places = Places::default();
        let (mut homes, mut cells, mut whole) =
            (FxHashMap::default(), Vec::new(), FxHashSet::default());
        for (id, block) in graphs.iter().flat_map(|graph| graph.blocks.iter().enumerate()) {
            for op in block.code.iter().map(|step| step.op).chain(exit_op(block.exit)) {
                let mut mention = |addr: Addr, is_read: bool| {
                    let home = (operands.is_temp(addr) && !is_read).then_some(id);
                    if operands.is_name(addr) && *homes.entry(addr).or_insert(home) != Some(id) {
                        places.add(Place::Name(addr));
                    }
                };
                op.inputs(operands, |input| mention(input, true));
                op.output().or(op.declared()).inspect(|&output| mention(output, false));
                match op.element().map(|(base, index)| (base, operands.int_value(index))) {
                    Some((base, Some(offset))) if operands.is_flat(base) => {
                        cells.push((base, offset))
                    }
                    other => whole.extend(other.map(|(base, _)| base)),
                }
                if let Op::Declare { variable, .. } = op {
                    whole.insert(variable);
                }
            }
        }
        cells.retain(|(base, _)| !whole.contains(base) && sharing.is_private(*base));
        cells.into_iter().for_each(|(base, offset)| places.add(Place::Cell(base, offset)));
        places.add(Place::Memory);
        let names = places.lasting.iter().filter_map(|place| match *place {
            Place::Name(addr) => Some(addr),
            _ => None,
        });
        places.shared = names.filter(|&addr| !sharing.is_private(addr)).collect();
        places
    }

    fn add(&mut self, place: Place) {
        self.numbers.entry(place).or_insert_with(|| {
            self.lasting.push(place);
            self.lasting.len() - 1
        });
    }

    pub fn is_lasting(&self, place: Place) -> bool {
        self.numbers.contains_key(&place)
    }

    /// Takes the terms at the start of a block.
    pub fn enter(&mut self, terms: Vec<Term>) {
        self.terms = terms;
        self.others.clear();
    }

    /// `None` for a temporary of one block that has not been assigned yet.
    pub fn get(&self, side: Side, place: Place) -> Option<Term> {
        match self.numbers.get(&place) {
            Some(number) => Some(self.terms[2 * number + side as usize]),
            None => self.others.get(&(side, place)).copied(),
        }
    }

    pub fn set(&mut self, side: Side, place: Place, term: Term) {
        match self.numbers.get(&place) {
            Some(number) => self.terms[2 * number + side as usize] = term,
            None => _ = self.others.insert((side, place), term),
        }
    }
}
