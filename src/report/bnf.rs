//! The context-free grammar alone, in Backus-Naur form.

use crate::draw::document::{Block, Document};
use crate::grammar::translator::bnf::{Bnf, Symbol};
use crate::text::words;

pub fn bnf(bnf: &Bnf, productions: &[usize]) -> Document {
    let name = |symbol: Symbol| match symbol {
        Symbol::Token(_) => bnf.name(symbol).into(),
        Symbol::Nonterminal(_) => format!("<{}>", bnf.name(symbol)),
    };
    let mut kept: Vec<_> = productions.iter().map(|&index| &bnf.productions[index]).collect();
    kept.sort_by_key(|production| (production.head != bnf.start, production.head));
    let width = kept.iter().map(|production| name(production.symbol(0)).len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for alternatives in kept.chunk_by(|a, b| a.head == b.head) {
        for (index, production) in alternatives.iter().enumerate() {
            let (head, sign) = if index == 0 {
                (name(production.symbol(0)), "::=")
            } else {
                (String::new(), "  |")
            };
            let body = words::separated(production.body.iter().copied().map(name), " ");
            lines.push(format!(
                "{head:width$} {sign} {}",
                if body.is_empty() { "ε" } else { &body }
            ));
        }
    }
    Document(vec![Block::Listing(lines)])
}

pub fn plain(bnf: &Bnf, production: usize) -> String {
    let production = &bnf.productions[production];
    plain_production(bnf, &bnf.nonterminals[production.head], &production.body, None)
}

/// A production without the digits that tell repeats apart, and with a dot if it is an item.
pub(super) fn plain_production(
    bnf: &Bnf,
    head: &str,
    body: &[Symbol],
    dot: Option<usize>,
) -> String {
    let mut symbols: Vec<&str> = body.iter().map(|&symbol| bnf.name(symbol)).collect();
    match dot {
        Some(dot) => symbols.insert(dot, "•"),
        None => symbols.extend(body.is_empty().then_some("ε")),
    }
    format!("{head} : {}", symbols.join(" "))
}

/// With `$` for the end of the input.
pub fn lookaheads<'a>(bnf: &Bnf, tokens: impl IntoIterator<Item = &'a Option<usize>>) -> String {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    tokens.sort_by_key(|token| token.is_none());
    words::separated(tokens.iter().map(|token| token.map_or("$", |at| &bnf.tokens[at])), " ")
}
