//! Gathers what a grammar says about its syntax errors: `%mistake`, and `%epp` of a nonterminal.

use super::ast::{Declaration, SymbolName};
use super::modules::Modules;
use super::translator::bnf::Bnf;
use crate::parse::lr::Automaton;
use crate::parse::{Guide, Mistake, Noun, Scanner, Terminal};
use crate::text::Report;

pub fn guide(
    automaton: &Automaton,
    bnf: &Bnf,
    tokens: (&Scanner, &[Terminal]),
    modules: &Modules,
    reports: &mut Vec<Report>,
) -> Guide {
    let mut nouns = Vec::from_iter(bnf.nonterminals.iter().map(|name| Noun::of(name)));
    let mut mistakes = Vec::new();
    for (_, declaration) in modules.declarations() {
        match declaration {
            Declaration::Describe(SymbolName { name, quoted: false }, text) => {
                if let Some(own) = bnf.nonterminals.iter().position(|own| *own == name.text) {
                    nouns[own] = Noun::Known(text.clone());
                }
            }
            Declaration::Mistake(examples, said) => {
                let help = said.get(1).map(|help| help.text.as_str());
                for example in examples {
                    match Mistake::new(tokens, &example.text, &said[0].text, help) {
                        Ok(mistake) => mistakes.push(mistake),
                        Err(why) => reports.push(Report::error(example.span, why)),
                    }
                }
                let why = "a mistake has a message and at most one line of help";
                reports.extend(said.get(2).map(|extra| Report::error(extra.span, why)));
            }
            _ => {}
        }
    }
    Guide::new(automaton, nouns, mistakes)
}
