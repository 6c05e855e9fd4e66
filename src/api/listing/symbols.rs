//! The names of a listing's functions and variables: the source's if that is known, else its own.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::backend::storage::{Place, Storage, StoredVariable};
use crate::ir::types::Type;
use crate::machine::{Code, tac};

pub struct Symbols {
    pub functions: Vec<Function>,
    /// By first instruction.
    ids: BTreeMap<usize, usize>,
    labels: Vec<(String, usize)>,
}

#[derive(Default)]
pub struct Function {
    pub name: String,
    pub parent: usize,
    pub variables: Vec<Variable>,
}

pub struct Variable {
    pub name: String,
    pub offset: i64,
    pub ty: Type,
}

impl Symbols {
    pub const TOP_LEVEL: usize = 0;

    pub fn new(code: &Code, text: &str, storage: Option<&Storage>) -> Symbols {
        let labels =
            code.labels().iter().map(|&(name, to)| (text[name.range()].into(), to as usize));
        let (functions, ids) = (vec![Function::default()], BTreeMap::new());
        let mut symbols = Symbols { functions, ids, labels: labels.collect() };
        if let Code::Tac(code) = code {
            symbols.read_listing(code, text);
        }
        if let Some(storage) = storage {
            symbols.read_storage(storage);
        }
        symbols
    }

    fn read_listing(&mut self, code: &tac::Code, text: &str) {
        self.functions.clear();
        for (id, function) in code.functions[tac::TOP_LEVEL as usize..].iter().enumerate() {
            let variables = function.variables.iter().map(|variable| Variable {
                name: text[variable.name.range()].into(),
                offset: variable.offset.into(),
                ty: variable.ty.unwrap_or(Type::INT),
            });
            let entry = Some(function.entry as usize).filter(|_| id != Symbols::TOP_LEVEL);
            self.functions.push(Function {
                name: entry.map_or("", |entry| self.label_at(entry)).into(),
                parent: function.parent.saturating_sub(tac::TOP_LEVEL) as usize,
                variables: variables.collect(),
            });
            self.ids.extend(entry.map(|entry| (entry, id)));
        }
    }

    /// Replaces what the listing said. A variable of a `.gic` is found there by its name.
    fn read_storage(&mut self, storage: &Storage) {
        let targets: FxHashMap<&str, usize> =
            self.labels.iter().map(|(name, to)| (name.as_str(), *to)).collect();
        let entry = |id: usize| targets.get(storage.functions[id].label.as_str()).copied();
        let listed: FxHashMap<(usize, &str), &Variable> = (self.functions.iter().enumerate())
            .flat_map(|(id, function)| {
                function.variables.iter().map(move |own| ((id, own.name.as_str()), own))
            })
            .collect();
        let home = |stored: &StoredVariable| match stored.place {
            Some(Place::Global(offset) | Place::Frame(offset)) => Some((offset, stored.ty)),
            None => {
                let function = self.function_at(entry(stored.function as usize))?;
                let listed = listed.get(&(function, stored.name_in_gic.as_deref()?))?;
                Some((listed.offset, listed.ty))
            }
        };
        let mut functions = Vec::from_iter(storage.functions.iter().map(|stored| Function {
            name: stored.name.clone(),
            parent: stored.parent as usize,
            variables: Vec::new(),
        }));
        for stored in &storage.variables {
            let variable =
                home(stored).map(|(offset, ty)| Variable { name: stored.name.clone(), offset, ty });
            functions[stored.function as usize].variables.extend(variable);
        }
        self.ids = (1..functions.len()).filter_map(|id| Some((entry(id)?, id))).collect();
        self.functions = functions;
    }

    /// `None` for a function that only the listing has.
    pub fn function_at(&self, entry: Option<usize>) -> Option<usize> {
        entry.map_or(Some(Symbols::TOP_LEVEL), |entry| self.ids.get(&entry).copied())
    }

    fn label_at(&self, instruction: usize) -> &str {
        let first = self.labels.partition_point(|&(_, to)| to < instruction);
        self.labels.get(first).map_or("", |(name, _)| name)
    }

    pub fn name_at(&self, entry: usize) -> &str {
        self.ids.get(&entry).map_or_else(|| self.label_at(entry), |&id| &self.functions[id].name)
    }

    /// Of two labels with one name, the later comes first, since it is the one that counts.
    fn entries(&self) -> impl Iterator<Item = (&str, usize)> {
        let functions =
            self.ids.iter().map(|(&entry, &id)| (self.functions[id].name.as_str(), entry));
        functions.chain(self.labels.iter().rev().map(|(name, to)| (name.as_str(), *to)))
    }

    pub fn entry_names(&self) -> impl Iterator<Item = &str> {
        self.entries().map(|(name, _)| name)
    }

    pub fn entry_named(&self, name: &str) -> Option<usize> {
        let in_any_case = || self.entries().find(|(own, _)| own.eq_ignore_ascii_case(name));
        self.entries().find(|&(own, _)| own == name).or_else(in_any_case).map(|(_, entry)| entry)
    }
}
