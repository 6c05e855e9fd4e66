//! The part of a grammar that a view shows.

use crate::draw::document::{Cell, code, prose};
use crate::grammar::class::left_to_right;
use crate::grammar::translator::bnf::Bnf;
use crate::grammar::translator::outline::{Input, Occurrence, Outline, Target};
use crate::text::{Report, words};

pub struct Part<'a> {
    pub outline: &'a Outline,
    /// All of them, if this is empty.
    attributes: &'a [String],
    /// Each with whether each of its statements is shown.
    pub productions: Vec<(usize, Vec<bool>)>,
    pub is_whole: bool,
}

/// The nonterminals of these names, or why there are none.
pub fn roots(bnf: &Bnf, names: &[String]) -> Result<Vec<usize>, String> {
    let root = |name: &String| {
        let found = bnf.nonterminals.iter().position(|known| known == name);
        found.ok_or_else(|| unknown("nonterminal", name, bnf.named()))
    };
    names.iter().map(root).collect()
}

/// Those that the roots derive, or all if there is no root.
pub fn productions(bnf: &Bnf, roots: &[usize]) -> Vec<usize> {
    let reached = bnf.reachable(roots);
    let is_kept = |&index: &usize| roots.is_empty() || reached[bnf.productions[index].head];
    (0..bnf.productions.len()).filter(is_kept).collect()
}

fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a String>) -> String {
    let mut known: Vec<&str> = known.map(String::as_str).collect();
    known.sort_unstable();
    known.dedup();
    let hint = match words::closest(name, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.is_empty() => "it has none".into(),
        None => format!("it has {}", known.join(", ")),
    };
    format!("the grammar has no {what} {}: {hint}", words::quoted(name))
}

impl<'a> Part<'a> {
    pub fn new(
        outline: &'a Outline,
        from: &[String],
        attributes: &'a [String],
    ) -> Result<Self, String> {
        let declared = || outline.declared_attributes().map(|attribute| &attribute.name);
        if let Some(name) = attributes.iter().find(|&name| declared().all(|known| known != name)) {
            return Err(unknown("attribute", name, declared()));
        }
        let is_whole = from.is_empty() && attributes.is_empty();
        let mut part = Part { outline, attributes, productions: Vec::new(), is_whole };
        let bnf = &outline.bnf;
        // A form that leaves a part out has only some of the equations of a full one.
        let is_shown =
            |&it: &usize| bnf.productions[it].is_full && !bnf.lists[bnf.productions[it].head];
        for production in productions(bnf, &roots(bnf, from)?).into_iter().filter(is_shown) {
            let shown = part.statements(production);
            let head = &outline.attributes[outline.bnf.productions[production].head];
            let has_attribute = head.iter().any(|attribute| part.has(&attribute.name));
            if attributes.is_empty() || has_attribute || shown.contains(&true) {
                part.productions.push((production, shown));
            }
        }
        match part.productions.is_empty() {
            true => Err("no symbol in that part of the grammar has those attributes".into()),
            false => Ok(part),
        }
    }

    /// The first equation that keeps it from being L-attributed.
    pub fn breach(&self) -> Option<Report> {
        let breach = |(production, shown): &(usize, Vec<bool>)| {
            left_to_right::breach(self.outline, *production, |statement| shown[statement])
        };
        self.productions.iter().find_map(breach)
    }

    /// A row for each written production, with the lines that `cell` gives. The ways through a
    /// choice can differ in those, and have a row each unless it `merges` them.
    pub fn rows(
        &self,
        mut cell: impl FnMut(usize, &[bool]) -> Cell,
        merges: bool,
        if_empty: &str,
    ) -> Vec<Vec<Cell>> {
        let (bnf, mut rows) = (&self.outline.bnf, Vec::<(usize, Cell)>::new());
        for (production, shown) in &self.productions {
            let mut own = cell(*production, shown);
            let is_same =
                |other: usize| bnf.productions[other].span == bnf.productions[*production].span;
            match rows.last_mut() {
                Some((last, lines)) if is_same(*last) && (merges || *lines == own) => {
                    own.retain(|line| !lines.contains(line));
                    lines.extend(own);
                }
                _ => rows.push((*production, own)),
            }
        }
        let row = |(production, lines): (usize, Cell)| {
            vec![
                vec![code(&bnf.show(production))],
                if lines.is_empty() { vec![prose(if_empty)] } else { lines },
            ]
        };
        rows.into_iter().map(row).collect()
    }

    pub fn has(&self, attribute: &String) -> bool {
        self.attributes.is_empty() || self.attributes.contains(attribute)
    }

    /// The equations for the attributes, the effects that use them, and the `let`s that those need.
    fn statements(&self, production: usize) -> Vec<bool> {
        let actions = &self.outline.actions[production];
        let is_chosen = |at: Occurrence| self.has(&self.outline.attribute(production, at).name);
        let mut shown = vec![self.attributes.is_empty(); actions.statements.len()];
        for (index, statement) in actions.statements.iter().enumerate().rev() {
            shown[index] |= match statement.target {
                Target::Attribute(target) => is_chosen(target),
                _ => {
                    let mut sources = actions.sources(index).into_iter();
                    statement.has_effect
                        && sources
                            .any(|(used, _)| matches!(used, Input::Attribute(at) if is_chosen(at)))
                }
            };
            for &(input, _) in &statement.inputs {
                if let Input::Let(earlier) = input {
                    shown[earlier] |= shown[index];
                }
            }
        }
        shown
    }
}
