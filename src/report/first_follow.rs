//! The FIRST and FOLLOW sets, and whether the grammar is LL(1).

use super::bnf::{lookaheads, plain};
use super::sets::{Clash, Sets};
use crate::draw::document::{Document, Layout, code, prose};
use crate::grammar::translator::bnf::Bnf;

/// For what the start symbol derives.
pub fn first_follow(bnf: &Bnf) -> Document {
    let (sets, mut document) = (Sets::of(bnf), Document::default());
    let rows = sets.rules.iter().map(|alternatives| {
        let head = bnf.productions[alternatives[0]].head;
        let empty = if sets.nullable[head] { " ε" } else { "" };
        let first = lookaheads(bnf, &sets.first[head]) + empty;
        let cells = [&bnf.nonterminals[head], first.trim(), &lookaheads(bnf, &sets.follow[head])];
        cells.map(|text| vec![code(text)]).into()
    });
    let headings = [("nonterminal", 0.2), ("FIRST", 0.4), ("FOLLOW", 0.4)];
    document.table(Layout::Columns, &headings, rows.collect());
    if verdict(&sets, &mut document) {
        let rows = sets.rules.iter().flatten().map(|&production| {
            let cells = [plain(bnf, production), lookaheads(bnf, &sets.chosen_on(production))];
            cells.map(|text| vec![code(&text)]).into()
        });
        let headings = [("production", 0.55), ("chosen on", 0.45)];
        document.table(Layout::Columns, &headings, rows.collect());
    }
    document
}

/// Says whether it is LL(1), and if not, why.
pub(super) fn verdict(sets: &Sets, document: &mut Document) -> bool {
    let clashes = sets.clashes();
    document.paragraph(prose(match clashes.is_empty() {
        true => "The grammar is LL(1): the next token always chooses the production.",
        false => "The grammar is not LL(1): the next token does not choose among these.",
    }));
    let rows = clashes.iter().map(|Clash { rivals, on, cause }| {
        vec![
            rivals.iter().map(|&production| code(&plain(sets.bnf, production))).collect(),
            vec![code(&lookaheads(sets.bnf, on))],
            vec![prose(cause.words())],
        ]
    });
    let headings = [("productions", 0.5), ("on", 0.3), ("because", 0.2)];
    document.table(Layout::Columns, &headings, rows.collect());
    clashes.is_empty()
}
