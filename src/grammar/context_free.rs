//! Reads only the productions of a grammar, for the views that need no more.

use std::path::Path;

use super::modules::{Modules, ReadFile};
use super::resolved::{Grammar, Symbol};
use super::states::States;
use super::translator::bnf::Bnf;
use super::{Notation, derivations, syntax};
use crate::parse::lr::Cfg;
use crate::text::{Diagnostic, Source, SourceMap};

pub struct ContextFree {
    /// As the parser has it.
    pub bnf: Bnf,
    /// With a nonterminal for each option and choice, and lists that recurse to the right.
    pub textbook: Bnf,
    pub cfg: Cfg,
    pub files: SourceMap,
    pub modules: Modules,
}

/// `start` replaces the start symbol, if it names a nonterminal.
pub fn context_free(
    notation: &Notation,
    root: (&Path, Source),
    read_file: ReadFile,
    start: Option<&str>,
) -> Result<ContextFree, Vec<Diagnostic>> {
    let mut files = SourceMap::default();
    let modules = Modules::load(notation, root, read_file, &mut files);
    let modules = modules.map_err(|errors| files.diagnostics(errors))?;
    let mut errors = Vec::new();
    let mut grammar = Grammar::resolve(&modules, &mut errors);
    if let Some(Symbol::Nonterminal(start)) = start.and_then(|name| grammar.symbol(name)) {
        grammar.start = start;
    }
    let bnf = grammar.bnf();
    if errors.is_empty() {
        derivations::check(&grammar, &bnf, &mut errors);
    }
    match errors.is_empty() {
        true => {
            let (textbook, cfg) = (grammar.textbook_bnf(), grammar.cfg());
            Ok(ContextFree { bnf, textbook, cfg, files, modules })
        }
        false => Err(files.diagnostics(errors)),
    }
}

impl ContextFree {
    pub fn states(&self) -> Result<States, Vec<Diagnostic>> {
        let automaton = syntax::automaton(self.cfg.clone());
        let automaton = automaton.map_err(|error| self.files.diagnostics(vec![error]))?;
        Ok(States::of(&automaton))
    }
}
