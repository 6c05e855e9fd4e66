//! Why a grammar is L-attributed, production by production, or where it is not.

use super::glossary;
use super::part::Part;
use crate::draw::document::{Cell, Document, Layout, code, prose};
use crate::grammar::class::left_to_right::Standing;
use crate::grammar::translator::Class;

const CONDITION: &str = "A definition is L-attributed if, in each production, an inherited attribute \
    of a symbol in the body needs only inherited attributes of the head, attributes of the symbols to \
    its left, and other inherited attributes of the same symbol, with no cycle among those. A \
    synthesized attribute may need anything in its production.";

pub fn proof(part: &Part) -> Document {
    let rows = part.rows(|at, shown| reasons(part, at, shown), true, "It defines no attribute.");
    let subject = if part.is_whole() { "the definition" } else { "this part of the definition" };
    let class = part.translator.class;
    let undecided = part.undecided().map(|why| why.message.replace('`', "")).unwrap_or_default();
    let (found, mut verdict) = match part.breach() {
        _ if !undecided.is_empty() => (
            class,
            format!(
                "But {subject} is not L-attributed, as it is {undecided}. The grammar is of the class {class}."
            ),
        ),
        None if part.attributes().all(|(_, attribute)| !attribute.is_inherited) => (
            Class::SAttributed,
            format!(
                "No attribute is inherited, so {subject} is S-attributed, and therefore L-attributed."
            ),
        ),
        None => (
            Class::LAttributed,
            format!(
                "Each inherited attribute meets the condition, and none is on a cycle, so {subject} is \
                 L-attributed."
            ),
        ),
        Some(_) => (
            class,
            format!(
                "The condition fails where that is marked, so {subject} is not L-attributed. The \
                 grammar is {class}."
            ),
        ),
    };
    if part.is_whole() && found != class {
        verdict +=
            &format!(" With the productions that only report an error, the grammar is {class}.");
    }
    let mut document = Document::default();
    document.paragraph(prose(CONDITION));
    glossary::attributes(part, &mut document);
    part.given().into_iter().for_each(|given| document.paragraph(given));
    document.table(Layout::Blocks, &[("production", 0.32), ("why", 0.68)], rows);
    document.paragraph(prose(&verdict));
    document
}

fn reasons(part: &Part, production: usize, shown: &[bool]) -> Cell {
    let (outline, actions) = (part.outline, &part.outline.actions[production]);
    let mut equations: Vec<_> = actions.defined().filter(|&(index, _)| shown[index]).collect();
    equations.sort_by_key(|(_, target)| (target.place == 0, target.place));
    let mut lines = Vec::new();
    for (statement, target) in equations {
        let mut line = code(&outline.show_attribute(production, target));
        if target.place == 0 {
            lines.push(line.prose(" is synthesized."));
            continue;
        }
        let sources = actions.sources(statement);
        line = line.prose(" is inherited, and needs ").prose(if sources.is_empty() {
            "nothing"
        } else {
            ""
        });
        for (index, (source, _)) in sources.into_iter().enumerate() {
            let standing = Standing::of(outline, production, target.place, source);
            let verdict = if standing.is_allowed() { "" } else { ": NOT ALLOWED" };
            line = line.prose(if index > 0 { ", " } else { "" });
            line = line.code(&outline.show(production, source));
            line = line.prose(&format!(" ({}{verdict})", standing.words()));
        }
        if let Some(handed_on) = &outline.attribute(production, target).handed_on {
            line = line
                .prose("; each later item needs ")
                .code(handed_on)
                .prose(" of the one before (to its left)");
        }
        lines.push(line.prose("."));
    }
    lines
}
