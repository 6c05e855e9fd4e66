//! Rewrites lists, options and groups as a textbook does for a top-down parser: each is a
//! nonterminal, and a list recurses to the right. The views `bnf` and `first-follow` show this form.

use rustc_hash::FxHashMap;

use super::{Written, spelling};
use crate::grammar::ast::{Element, Form};
use crate::grammar::translator::bnf::{Bnf, Production, Symbol};
use crate::text::Span;

struct Rewriter {
    bnf: Bnf,
    numbers: FxHashMap<String, usize>,
}

/// `plain` gives the symbols, of which the first `named` nonterminals are the user's.
pub fn bnf(plain: Bnf, named: usize, productions: &[Written]) -> Bnf {
    let nonterminals = plain.nonterminals[..named].into();
    let bnf = Bnf { nonterminals, lists: vec![false; named], productions: Vec::new(), ..plain };
    let mut rewriter = Rewriter { bnf, numbers: FxHashMap::default() };
    for written in productions {
        let body = rewriter.sequence(written, &written.alternative.elements);
        rewriter.add(written.head, body, written.alternative.span);
    }
    rewriter.bnf
}

impl Rewriter {
    fn add(&mut self, head: usize, body: Vec<Symbol>, span: Span) {
        let written = body.iter().map(|&symbol| self.bnf.name(symbol).into()).collect();
        let forward = Default::default();
        self.bnf.productions.push(Production { head, body, written, span, is_full: true, forward });
    }

    fn sequence(&mut self, written: &Written, elements: &[Element]) -> Vec<Symbol> {
        elements.iter().flat_map(|element| self.element(written, element)).collect()
    }

    fn element(&mut self, written: &Written, element: &Element) -> Vec<Symbol> {
        let spelt = |element: &Element| spelling::of_element(element, &written.plain_names);
        let bodies = match &element.form {
            Form::Symbol => return Vec::from_iter(written.symbols[element.symbols.start]),
            Form::Choice(choices) if choices.len() == 1 => {
                return self.sequence(written, &choices[0]);
            }
            Form::Choice(choices) => choices.iter().map(|it| self.sequence(written, it)).collect(),
            Form::Optional(inner) => vec![self.element(written, inner), Vec::new()],
            Form::Repeat { item, separator, can_be_empty } => {
                let mut first = self.element(written, item);
                let (name, between) = match separator {
                    Some(it) => {
                        (format!("({} {})*", spelt(it), spelt(item)), self.element(written, it))
                    }
                    None => (spelt(item) + "*", Vec::new()),
                };
                let more = |own| vec![[between, first.clone(), vec![own]].concat(), Vec::new()];
                let rest = self.nonterminal(name, element.span, more);
                first.push(rest);
                match (can_be_empty, separator) {
                    (false, _) => return first,
                    (true, None) => return vec![rest],
                    (true, Some(_)) => vec![first, Vec::new()],
                }
            }
        };
        vec![self.nonterminal(spelt(element), element.span, |_| bodies)]
    }

    fn nonterminal(
        &mut self,
        name: String,
        span: Span,
        bodies: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>,
    ) -> Symbol {
        let next = self.bnf.nonterminals.len();
        let head = *self.numbers.entry(name.clone()).or_insert(next);
        if head == next {
            self.bnf.nonterminals.push(name);
            self.bnf.lists.push(false);
            bodies(Symbol::Nonterminal(head))
                .into_iter()
                .for_each(|body| self.add(head, body, span));
        }
        Symbol::Nonterminal(head)
    }
}
