//! Gathers what a grammar says about its syntax errors: `%mistake`, `%epp` of a nonterminal, and the
//! productions that report one.

use rustc_hash::FxHashSet;

use super::ast::{Alternative, Declaration, Expr, ExprKind, Form, Layer, Statement, SymbolName};
use super::modules::Modules;
use super::resolved::{Grammar, Symbol};
use crate::parse::lr::Automaton;
use crate::parse::{Guide, Mistake, Noun, Scanner, Terminal};
use crate::text::Report;

pub fn guide(
    automaton: &Automaton,
    grammar: &Grammar,
    tokens: (&Scanner, &[Terminal]),
    modules: &Modules,
    reports: &mut Vec<Report>,
) -> Guide {
    let mut nouns = Vec::from_iter(grammar.nonterminals.iter().map(|name| Noun::of(&name.text)));
    let mut mistakes = Vec::new();
    let new_tokens = new_tokens(grammar, modules);
    let has_new_token = |text: &str| {
        tokens.0.scan(text).0.iter().any(|it| new_tokens.contains(&(it.kind as usize)))
    };
    for (layer, declaration) in modules.declarations() {
        match declaration {
            Declaration::Describe(SymbolName { name, quoted: false }, text) => {
                if let Some(Symbol::Nonterminal(own)) = grammar.symbol(&name.text) {
                    nouns[own] = Noun::Known(text.clone());
                }
            }
            Declaration::Mistake(examples, said) => {
                let help = said.get(1).map(|help| help.text.as_str());
                // The base's word that it has no `while` is no longer true of a grammar that adds one.
                for example in
                    examples.iter().filter(|it| layer != Layer::Base || !has_new_token(&it.text))
                {
                    match Mistake::new(tokens, &example.text, &said[0].text, help) {
                        Ok(mistake) => mistakes.push((layer, mistake)),
                        Err(why) => reports.push(Report::error(example.span, why)),
                    }
                }
                let why = "a mistake has a message and at most one line of help";
                reports.extend(said.get(2).map(|extra| Report::error(extra.span, why)));
            }
            _ => {}
        }
    }
    mistakes.sort_by_key(|&(layer, _)| layer);
    let mut guide = Guide::new(automaton, nouns, mistakes.into_iter().map(|it| it.1).collect());
    let productions = grammar.productions.iter().enumerate();
    guide.refused =
        productions.filter(|(_, it)| always_fails(it.written)).map(|(at, _)| at).collect();
    guide
}

/// Those that no production of the base has.
fn new_tokens(grammar: &Grammar, modules: &Modules) -> FxHashSet<usize> {
    let used = |is_of_base: bool| {
        let own = grammar.productions.iter().filter(|it| modules.is_in_base(it.span) == is_of_base);
        FxHashSet::from_iter(own.flat_map(|it| &it.body).filter_map(|symbol| match *symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Nonterminal(_) => None,
        }))
    };
    &used(false) - &used(true)
}

pub fn always_fails(written: &Alternative) -> bool {
    let is_error = |it: &Expr| matches!(&it.kind, ExprKind::Call(name, _) if name.text == "error");
    let mut statements = written.statements.iter();
    written.elements.iter().all(|element| matches!(element.form, Form::Symbol))
        && statements
            .any(|(_, statement, _)| matches!(statement, Statement::Discard(it) if is_error(it)))
}
