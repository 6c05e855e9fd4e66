//! The syntax-directed definition, and the translation scheme.

use super::part::Part;
use crate::draw::document::{Cell, Document, Layout, Line, code, prose};
use crate::grammar::translator::Definition;
use crate::grammar::translator::outline::{Event, Statement};

const HEADINGS: [(&str, f32); 2] = [("production", 0.32), ("rules", 0.68)];

/// Each production beside its statements, as they were written.
pub fn definition(part: &Part, types: &[Definition]) -> Document {
    with_rules(part, types, true, |production, shown| {
        let statements = part.outline.actions[production].statements.iter().zip(shown);
        let kept = statements.filter(|(_, is_shown)| **is_shown);
        kept.flat_map(|(statement, _)| marked(statement, &statement.text)).collect()
    })
}

/// Each body with its actions where they run. The grammar must be L-attributed.
pub fn scheme(part: &Part, types: &[Definition]) -> Document {
    // The lines of a scheme have an order, so each way through a choice that has a scheme of its own is kept whole.
    with_rules(part, types, false, |production, shown| {
        let actions = &part.outline.actions[production];
        let written = &part.outline.bnf.productions[production].written;
        let mut events = actions.events.clone();
        events.retain(|event| !matches!(*event, Event::Run(statement) if !shown[statement]));
        let is_visit = |event: &Event| matches!(event, Event::Visit(_));
        let mut lines = Vec::new();
        for group in events.chunk_by(|a, b| is_visit(a) == is_visit(b)) {
            let mut symbols = Vec::new();
            for (index, event) in group.iter().enumerate() {
                match *event {
                    Event::Visit(place) => symbols.push(written[place - 1].as_str()),
                    Event::Run(statement) => {
                        let statement = &actions.statements[statement];
                        let opening = if index == 0 { "{" } else { " " };
                        let closing = if index + 1 == group.len() { " }" } else { "" };
                        let text = statement.text.replace('\n', "\n  ");
                        lines.extend(marked(statement, &format!("{opening} {text};{closing}")));
                    }
                }
            }
            lines.extend((!symbols.is_empty()).then(|| code(&symbols.join(" "))));
        }
        lines
    })
}

fn marked(statement: &Statement, text: &str) -> Vec<Line> {
    let mark = |line: Line| if statement.is_implied { line.prose("  (implied)") } else { line };
    text.lines().map(code).map(mark).collect()
}

fn with_rules(
    part: &Part,
    types: &[Definition],
    merges: bool,
    rules: impl Fn(usize, &[bool]) -> Cell,
) -> Document {
    let mut document = Document::default();
    let headings = [("attribute", 0.16), ("kind", 0.14), ("type", 0.2), ("of", 0.5)];
    document.table(Layout::Columns, &headings, attributes(part, types));
    document.table(Layout::Blocks, &HEADINGS, part.rows(rules, merges, "(none)"));
    document
}

/// One row for each name, kind and type.
fn attributes(part: &Part, types: &[Definition]) -> Vec<Vec<Cell>> {
    let bnf = &part.outline.bnf;
    let mut is_head = vec![false; bnf.nonterminals.len()];
    part.productions.iter().for_each(|&(index, _)| is_head[bnf.productions[index].head] = true);
    let mut found: Vec<(_, Vec<&str>)> = Vec::new();
    for owner in (0..is_head.len()).filter(|&owner| is_head[owner]) {
        for attribute in part.outline.attributes[owner].iter().filter(|own| part.has(&own.name)) {
            let key = (!attribute.is_inherited, &attribute.name, attribute.ty.show(types));
            match found.iter_mut().find(|(known, _)| *known == key) {
                Some((_, owners)) => owners.push(&bnf.nonterminals[owner]),
                None => found.push((key, vec![&bnf.nonterminals[owner]])),
            }
        }
    }
    found.sort();
    let rows = found.into_iter().map(|((is_synthesized, name, ty), owners)| {
        let kind = if is_synthesized { "synthesized" } else { "inherited" };
        [code(name), prose(kind), code(&ty), code(&owners.join(" "))].map(|line| vec![line]).into()
    });
    rows.collect()
}
