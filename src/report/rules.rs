//! The syntax-directed definition, and the translation scheme.

use super::glossary;
use super::part::Part;
use crate::draw::document::{Cell, Document, Layout, Line, code};
use crate::grammar::translator::outline::{Event, Statement};

const HEADINGS: [(&str, f32); 2] = [("production", 0.32), ("rules", 0.68)];

/// Each production beside its statements, as they were written.
pub fn definition(part: &Part) -> Document {
    with_rules(part, true, |production, shown| {
        let statements = part.outline.actions[production].statements.iter().zip(shown);
        let kept = statements.filter(|(_, is_shown)| **is_shown);
        kept.flat_map(|(statement, _)| marked(statement, &statement.text)).collect()
    })
}

/// Each body with its actions where they run. The grammar must be L-attributed.
pub fn scheme(part: &Part) -> Document {
    // The lines of a scheme have an order, so each way through a choice that has a scheme of its own is kept whole.
    with_rules(part, false, |production, shown| {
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

fn with_rules(part: &Part, merges: bool, rules: impl Fn(usize, &[bool]) -> Cell) -> Document {
    let mut document = Document::default();
    glossary::attributes(part, &mut document);
    part.given().into_iter().for_each(|given| document.paragraph(given));
    document.table(Layout::Blocks, &HEADINGS, part.rows(rules, merges, "(none)"));
    glossary::helpers(part, &mut document);
    document
}
