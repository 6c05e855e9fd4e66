//! The program's two listings, tied to the steps that made them and to its symbols.

use rustc_hash::FxHashMap;

use super::inspection::{Inspection, NodeId, StepId};
use crate::backend::storage::{Place, Storage};
use crate::backend::{Backend, Wanted};
use crate::eval::Product;
use crate::ir::{Addr, NO_LINE, Program};

/// Where a variable or a function is in the code.
#[derive(Clone, Default)]
pub struct Address {
    /// As in `gp[3]` and `fp[-1]`, or a function's label.
    pub on_ewvm: Option<String>,
    pub in_gic: Option<String>,
}

/// A line of a listing, and the step and the node that it comes from.
pub type Line = (String, Option<(StepId, NodeId)>);

/// There is none if the source has errors, or if the grammar makes no code.
pub struct Code<'i> {
    program: &'i Program,
    /// EWVM's is missing if that machine cannot hold one of the program's strings.
    listings: Vec<(Backend, String, Storage)>,
}

impl Inspection<'_> {
    pub(super) fn code(&self) -> Option<Code<'_>> {
        let Some(Product::Program(program)) = &self.product else { return None };
        let emitted = |backend: Backend| {
            let emitted = backend.emit(program, self.source, Wanted::WithStorage).ok()?;
            Some((backend, emitted.text, emitted.storage?))
        };
        Some(Code {
            program,
            listings: [Backend::Tac, Backend::Ewvm].into_iter().filter_map(emitted).collect(),
        })
    }
}

impl Code<'_> {
    pub fn addresses(&self) -> FxHashMap<Addr, Address> {
        let mut addresses: FxHashMap<Addr, Address> = FxHashMap::default();
        for (backend, _, storage) in &self.listings {
            for variable in &storage.variables {
                let address = addresses.entry(variable.addr).or_default();
                address.in_gic = variable.name_in_gic.clone();
                address.on_ewvm = variable.place.map(|place| match place {
                    Place::Global(offset) => format!("gp[{offset}]"),
                    Place::Frame(offset) => format!("fp[{offset}]"),
                });
            }
            for (function, stored) in self.program.functions.iter().zip(&storage.functions).skip(1)
            {
                let address = addresses.entry(function.name).or_default();
                let own = if *backend == Backend::Tac {
                    &mut address.in_gic
                } else {
                    &mut address.on_ewvm
                };
                *own = (!stored.range.is_empty()).then(|| stored.label.clone());
            }
        }
        addresses
    }

    pub fn listings(&self, of: &Inspection) -> Vec<(Backend, Vec<Line>)> {
        let makers = of.readout.borrow().makers();
        let lines = |listing: &str, storage: &Storage| {
            let (mut stretches, mut offset) = (storage.stretches.iter().peekable(), 0);
            let line = |text: &str| {
                while stretches.next_if(|stretch| stretch.range.end <= offset).is_some() {}
                let stretch = stretches.peek().filter(|stretch| stretch.range.start <= offset);
                let instruction = stretch.map(|stretch| {
                    self.program.function(stretch.function).body[stretch.index as usize]
                });
                let maker = instruction
                    .filter(|made| made.line != NO_LINE)
                    .and_then(|made| makers.get(made.template as usize));
                offset += text.len() as u32;
                (
                    text.trim_end().to_string(),
                    maker.map(|maker| (maker.step, of.ids[maker.node as usize])),
                )
            };
            listing.split_inclusive('\n').map(line).collect()
        };
        self.listings
            .iter()
            .map(|(backend, listing, storage)| (*backend, lines(listing, storage)))
            .collect()
    }
}
