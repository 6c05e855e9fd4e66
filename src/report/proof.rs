//! Why a grammar is L-attributed, production by production, or where it is not.

use super::part::Part;
use crate::draw::document::{Cell, Document, Layout, code, prose};
use crate::grammar::class::left_to_right::Standing;
use crate::grammar::translator::Class;

const CONDITION: &str = "A definition is L-attributed if, in each production, an inherited attribute \
    of a symbol in the body needs only inherited attributes of the head, attributes of the symbols to \
    its left, and other inherited attributes of the same symbol, with no cycle among those. A \
    synthesized attribute may need anything in its production.";

pub fn proof(part: &Part, class: Class) -> Document {
    let (mut inherited, mut breaches) = (0, 0);
    let reasons = |production, shown: &[bool]| {
        reasons(part, production, shown, &mut inherited, &mut breaches)
    };
    let rows = part.rows(reasons, true, "It defines no attribute.");
    let subject = if part.is_whole { "the definition" } else { "this part of the definition" };
    let verdict = match (inherited, breaches) {
        (0, _) => format!(
            "No equation defines an inherited attribute, so {subject} is S-attributed, and therefore \
             L-attributed."
        ),
        (_, 0) => format!(
            "Each inherited attribute meets the condition, and none is on a cycle, so {subject} is \
             L-attributed."
        ),
        _ => format!(
            "The condition fails where that is marked, so {subject} is not L-attributed. The grammar \
             is {class}."
        ),
    };
    let mut document = Document::default();
    document.paragraph(prose(CONDITION));
    document.table(Layout::Blocks, &[("production", 0.32), ("why", 0.68)], rows);
    document.paragraph(prose(&verdict));
    document
}

fn reasons(
    part: &Part,
    production: usize,
    shown: &[bool],
    inherited: &mut usize,
    breaches: &mut usize,
) -> Cell {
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
        *inherited += 1;
        let sources = actions.sources(statement);
        line = line.prose(" is inherited, and needs ").prose(if sources.is_empty() {
            "nothing"
        } else {
            ""
        });
        for (index, (source, _)) in sources.into_iter().enumerate() {
            let standing = Standing::of(outline, production, target.place, source);
            let verdict = if standing.is_allowed() { "" } else { ": NOT ALLOWED" };
            *breaches += usize::from(!standing.is_allowed());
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
