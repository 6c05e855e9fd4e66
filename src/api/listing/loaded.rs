//! A listing that is ready to run, and what its instructions and cells are to the one who wrote it.

use std::cell::OnceCell;

use super::Listing;
use super::symbols::{Symbols, Variable};
use crate::Error;
use crate::ir::types::{Layout, Type, Types};
use crate::machine::showing::Detail;
use crate::machine::{Code, Limits, Machine};
use crate::text::{Location, Source, words};

pub struct Loaded<'a> {
    pub(super) listing: &'a Listing,
    pub code: Code,
    symbols: OnceCell<Symbols>,
}

/// A variable in one call of its function.
pub struct Visible<'a> {
    pub variable: &'a Variable,
    pub cell: i64,
    /// Empty for the top level.
    pub function: &'a str,
}

pub struct StackCell {
    pub from_bottom: i64,
    pub from_frame: i64,
    pub value: String,
    /// The variable that it is a part of. It may be empty.
    pub name: String,
}

impl<'a> Loaded<'a> {
    pub fn new(listing: &'a Listing) -> Result<Self, Error> {
        let code = listing.load().map_err(Error::Invalid)?;
        Ok(Loaded { listing, code, symbols: OnceCell::new() })
    }

    pub fn start(&self, limits: Limits) -> Box<dyn Machine + '_> {
        self.code.start(Limits { refuses_decimal_comma: self.is_from_back_end(), ..limits })
    }

    pub fn is_translated(&self) -> bool {
        self.listing.origin.is_some()
    }

    /// Whether sdtc chose its instructions, so that only the source can be at fault.
    pub fn is_from_back_end(&self) -> bool {
        self.listing.origin.as_ref().is_some_and(|origin| origin.writers.is_none())
    }

    /// A note at the literal that wrote an instruction, if a grammar built the code as text.
    pub(super) fn writer(&self, instruction: usize) -> Option<(Location, String)> {
        self.listing.origin.as_ref()?.writer(self.code.spans().get(instruction)?.start)
    }

    /// What the user wrote: the source, or else the listing itself.
    pub fn written(&self) -> &Source {
        self.listing.origin.as_ref().map_or(&self.listing.text, |origin| &origin.source)
    }

    /// Its line in `written`. An instruction of a run-time routine has none.
    pub fn line(&self, instruction: usize) -> Option<u32> {
        let start = self.code.spans().get(instruction)?.start;
        match &self.listing.origin {
            Some(origin) => origin.lines.source_line(start),
            None => Some(self.listing.text.line_of(start)),
        }
    }

    /// A line of `written`, short and safe to show.
    pub fn line_text(&self, line: u32) -> String {
        shown(self.written().slice(self.written().trimmed_line(line)))
    }

    pub fn instruction_text(&self, instruction: usize) -> String {
        shown(self.listing.text.slice(self.code.spans()[instruction]))
    }

    pub fn in_listing(&self, instruction: usize) -> Location {
        self.listing.text.locate(self.code.spans().get(instruction).copied().unwrap_or_default())
    }

    /// Its line of the source, or else the instruction itself. A run-time routine has no place.
    pub(super) fn place(&self, instruction: usize) -> Option<Location> {
        match &self.listing.origin {
            Some(origin) => origin.place(self.code.spans().get(instruction)?.start),
            None => Some(self.in_listing(instruction)),
        }
    }

    /// The innermost level that is not in a run-time routine.
    pub fn level_with_line(&self, machine: &dyn Machine) -> Option<usize> {
        (0..=machine.depth()).find(|&level| self.line(machine.frame(level).at).is_some())
    }

    fn symbols(&self) -> &Symbols {
        let storage = self.listing.storage.as_ref().map(|(storage, _)| storage);
        self.symbols.get_or_init(|| Symbols::new(&self.code, self.listing.text(), storage))
    }

    /// The first instruction of the function, or else the label, with that name.
    pub fn entry_named(&self, name: &str) -> Option<usize> {
        self.symbols().entry_named(name)
    }

    pub fn entry_names(&self) -> impl Iterator<Item = &str> {
        self.symbols().entry_names()
    }

    /// The name of the function that a call led to.
    pub fn function_name(&self, entry: usize) -> &str {
        self.symbols().name_at(entry)
    }

    /// Those of the function at that level, and then those of the functions around it.
    pub fn variables(&self, machine: &dyn Machine, mut level: usize) -> Vec<Visible<'_>> {
        let (symbols, mut visible) = (self.symbols(), Vec::new());
        let function_at = |level| symbols.function_at(machine.frame(level).entry);
        let mut id = function_at(level).unwrap_or(Symbols::TOP_LEVEL);
        loop {
            let function = &symbols.functions[id];
            let base = if id == Symbols::TOP_LEVEL { 0 } else { machine.frame(level).base };
            visible.extend(function.variables.iter().map(|variable| Visible {
                variable,
                cell: base + variable.offset,
                function: &function.name,
            }));
            if id == Symbols::TOP_LEVEL {
                return visible;
            }
            let is_parent = |&outer: &usize| function_at(outer) == Some(function.parent);
            (id, level) = match (level..=machine.depth()).find(is_parent) {
                Some(outer) => (function.parent, outer),
                None => (Symbols::TOP_LEVEL, level),
            };
        }
    }

    /// At most `count` cells from the top down, as the function at that level sees them.
    pub fn stack(&self, machine: &dyn Machine, level: usize, count: usize) -> Vec<StackCell> {
        let (base, variables) = (machine.frame(level).base, self.variables(machine, level));
        let describe = |cell: i64| {
            let name =
                variables.iter().find_map(|Visible { variable, cell: start, .. }| {
                    match cell - start {
                        offset if !(0..self.width(variable.ty)).contains(&offset) => None,
                        _ if variable.ty.is_scalar() => Some(variable.name.clone()),
                        offset => Some(format!("{} + {offset}", variable.name)),
                    }
                });
            let (value, name) = (machine.show_cell(cell, Detail::BARE), name.unwrap_or_default());
            StackCell { from_bottom: cell, from_frame: cell - base, value, name }
        };
        (0..machine.height()).rev().take(count).map(describe).collect()
    }

    fn types(&self) -> Option<&Types> {
        match &self.code {
            Code::Tac(code) => Some(&code.types),
            Code::Ewvm(_) => self.listing.storage.as_ref().map(|(_, types)| types),
        }
    }

    pub fn width(&self, ty: Type) -> i64 {
        self.types().map_or(1, |types| types.width(ty).into())
    }

    /// The value of that type that starts at that cell. The depth of a type is bounded.
    pub fn show(&self, machine: &dyn Machine, cell: i64, ty: Type, detail: Detail) -> String {
        match self.types().and_then(|types| types.layout(ty)) {
            None => machine.show_cell(cell, detail),
            Some(_) if detail.depth == 0 => "...".into(),
            Some(&Layout::Array(length, element)) => {
                detail.list(length as usize, |index, detail| {
                    self.show(
                        machine,
                        cell + index as i64 * self.width(element),
                        element,
                        detail.nested(),
                    )
                })
            }
            Some(Layout::Record(fields)) => {
                let shown = fields.iter().scan(cell, |next, &field| {
                    let cell = std::mem::replace(next, *next + self.width(field));
                    Some(self.show(machine, cell, field, detail.within(fields.len()).nested()))
                });
                format!("{{{}}}", words::separated(shown, ", "))
            }
        }
    }
}

fn shown(text: &str) -> String {
    words::printable(&words::shortened(text, 100).replace(['\t', '\u{a0}'], " "))
}
