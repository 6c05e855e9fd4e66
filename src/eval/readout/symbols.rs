//! Turns the scopes that are symbol tables into rows.

use super::{Readout, Typed};
use crate::grammar::translator::outline::Function;
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Shape, Ty};
use crate::ir::types::Type;
use crate::ir::{Addr, Operand};
use crate::text::Span;

const LONGEST_CELL: usize = 60;
const LONGEST_NAME: usize = 1_000;
const MOST_DIMENSIONS: usize = 64;

pub struct Table {
    pub parent: Option<usize>,
    pub depth: u32,
    /// The step that made the scope.
    pub step: usize,
    pub entries: Vec<Entry>,
}

#[derive(Default)]
pub struct Entry {
    pub name: String,
    pub kind: String,
    pub ty: String,
    pub dimensions: Vec<i64>,
    pub span: Span,
    pub addr: Option<Addr>,
    pub is_function: bool,
    /// The entry's other fields, by name.
    pub details: Vec<(String, String)>,
    /// The step that declared it.
    pub step: usize,
}

impl<'a> Readout<'a> {
    pub(super) fn list_tables(&mut self) {
        let is_listing =
            |function: &&Function| function.name == "listed" && function.parameters.len() == 1;
        let holds = |readout: &Readout, ty: &Ty| {
            (0..readout.scopes.len()).any(|scope| readout.entry_type(scope) == Some(ty))
        };
        let listed = self
            .trace
            .outline
            .functions
            .iter()
            .filter(is_listing)
            .find(|function| holds(self, &function.parameters[0]));
        let symbol = self
            .trace
            .translator()
            .definitions
            .iter()
            .position(|definition| definition.name == "Symbol");
        let symbol = symbol.map(|number| Ty::Defined(number as u32)).filter(|ty| holds(self, ty));
        let wanted = listed.map(|function| &function.parameters[0]).or(symbol.as_ref());

        let (mut roots, mut children) = (Vec::new(), vec![Vec::new(); self.scopes.len()]);
        for scope in 0..self.scopes.len() {
            if let Some(ty) =
                self.entry_type(scope).filter(|&ty| wanted.is_none_or(|wanted| ty == wanted))
            {
                self.evaluator()
                    .scopes
                    .parent(scope)
                    .map_or(&mut roots, |parent| &mut children[parent])
                    .push((scope, ty));
            }
        }
        let mut waiting: Vec<_> = roots.into_iter().rev().map(|root| (root, None)).collect();
        while let Some(((scope, ty), mut parent)) = waiting.pop() {
            let (step, entries) = (self.making_step(scope), self.entries(scope, ty, listed));
            let node_of = |step: usize| self.trace.steps[step].instance.node;
            // Such a scope holds what the language declares around the one that the program sees.
            let is_wrapper = entries.is_empty()
                && matches!(children[scope][..], [(inner, _)] if node_of(self.making_step(inner)) == node_of(step));
            if !is_wrapper {
                let depth = parent.map_or(0, |parent: usize| self.tables[parent].depth + 1);
                self.tables.push(Table { parent, depth, step, entries });
                parent = Some(self.tables.len() - 1);
                self.scopes[scope].table = parent;
            }
            waiting.extend(children[scope].iter().rev().map(|&child| (child, parent)));
        }
    }

    fn making_step(&self, scope: usize) -> usize {
        self.trace.steps.partition_point(|step| step.scopes as usize <= scope)
    }

    fn entries(&mut self, scope: usize, ty: &'a Ty, listed: Option<&'a Function>) -> Vec<Entry> {
        let own: Vec<(String, Value)> = self
            .evaluator()
            .scopes
            .entries(scope)
            .map(|(name, entry)| (name.into(), entry))
            .collect();
        let is_namer = |it: &&Function| it.name == "named_by" && it.parameters == [ty.clone()];
        let namer = self.trace.outline.functions.iter().find(is_namer);
        let (mut entries, mut names) = (Vec::new(), Vec::new());
        for ((name, value), number) in own.into_iter().zip(self.scopes[scope].numbers.clone()) {
            let Some(row) = listed.map_or(Some((value, ty)), |it| self.optional(it, value)) else {
                continue;
            };
            let (span, step) = (self.declared_at(row, &name, number), self.declaring_step(number));
            let entry = self.entry(row, Entry { name, span, step, ..Entry::default() });
            // Only now, so that its own row says what the name stands for.
            if let Some((named, ty)) = namer.and_then(|namer| self.optional(namer, value)) {
                self.names.entry(named).or_insert((ty, entry.name.clone()));
            }
            names.push((number, crate::text::words::shortened(&entry.name, LONGEST_CELL)));
            entries.push(entry);
        }
        self.scopes[scope].names = names;
        entries
    }

    /// What a function gives for an entry, without its `Some`. If it fails, that is the entry itself.
    fn optional(&mut self, function: &'a Function, entry: Value) -> Option<Typed<'a>> {
        match (self.call(function.entry, entry), &function.result) {
            (None, _) => Some((entry, &function.parameters[0])),
            (Some(EMPTY), Ty::Compound(Shape::Option, _)) => None,
            (Some(some), Ty::Compound(Shape::Option, inner)) => {
                Some((self.evaluator().heap.field(some, 1), &inner[0]))
            }
            (Some(value), ty) => Some((value, ty)),
        }
    }

    /// Fills in what a row's fields say. What is not a record is one field.
    fn entry(&mut self, row: Typed<'a>, mut entry: Entry) -> Entry {
        let fields: Vec<(&str, Typed)> = match self
            .fields(row)
            .filter(|fields| !fields.names.is_empty())
        {
            Some(fields) => fields.names.iter().map(String::as_str).zip(fields.values).collect(),
            None => vec![(
                match row.1 {
                    Ty::Type => "type",
                    Ty::Addr => "addr",
                    _ => "value",
                },
                row,
            )],
        };
        let mut own_dimensions = Vec::new();
        for (name, (value, ty)) in fields {
            match (name, ty) {
                ("name", Ty::Text) => entry.name = self.text_within(value, LONGEST_NAME),
                ("kind", _) => entry.kind = self.label((value, ty), LONGEST_CELL).to_lowercase(),
                ("type", Ty::Type) => {
                    let element;
                    (own_dimensions, element) = self.dimensions(Type(value as u32));
                    entry.ty = self.label((element.0.into(), ty), LONGEST_CELL);
                }
                ("type", _) => entry.ty = self.label((value, ty), LONGEST_CELL),
                ("dimensions", Ty::Compound(Shape::List, item)) if item[0] == Ty::Int => {
                    let sizes = self.items_at(value, super::ropes::End::Front, MOST_DIMENSIONS);
                    entry.dimensions = sizes.into_iter().map(|size| size as i64).collect();
                }
                ("addr", Ty::Addr) => entry.addr = Some(Addr(value as u32)),
                ("span", Ty::Span) | ("line", Ty::Int) => {}
                _ => entry.details.push((name.into(), self.label((value, ty), LONGEST_CELL))),
            }
        }
        if entry.dimensions.is_empty() {
            entry.dimensions = own_dimensions;
        }
        let operand = entry.addr.map(|addr| self.evaluator().operands.get(addr));
        entry.is_function =
            entry.kind == "function" || matches!(operand, Some(Operand::Function(_)));
        if entry.is_function && entry.ty == "invalid" {
            entry.ty.clear();
        }
        entry
    }
}

impl Readout<'_> {
    /// The span itself, if a table has an entry that is declared there.
    pub fn declared_here(&self, name: Span) -> Option<Span> {
        self.tables
            .iter()
            .flat_map(|table| &table.entries)
            .map(|entry| entry.span)
            .find(|&span| span == name)
    }
}
