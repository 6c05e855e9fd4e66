//! Finds a value that no pattern matches, by Maranget's method: split the rows of patterns on the
//! cases of their first column, and look for a case that runs out of rows.

use crate::grammar::translator::Definition;
use crate::grammar::typed::{Family, Pattern};

type Row<'a> = Vec<&'a Pattern>;

/// An example of what is left uncovered, as a pattern.
pub fn uncovered(patterns: &[&Pattern], definitions: &[Definition]) -> Option<String> {
    missing(patterns.iter().map(|&pattern| vec![pattern]).collect(), 1, definitions)?.pop()
}

/// Columns are kept last first, so that the first is the one to pop.
fn missing(
    mut waiting: Vec<Row>,
    columns: usize,
    definitions: &[Definition],
) -> Option<Vec<String>> {
    let is_wild = |pattern: &&Pattern| matches!(pattern, Pattern::Any | Pattern::Bind(_));
    if waiting.is_empty() {
        return Some(vec!["_".into(); columns]);
    }
    if waiting.iter().any(|row| row.iter().all(is_wild)) {
        return None;
    }
    let mut rows: Vec<(&Pattern, Row)> = Vec::new();
    while let Some(mut row) = waiting.pop() {
        match row.pop()? {
            Pattern::Either(choices) => {
                waiting.extend(choices.iter().map(|choice| [&row[..], &[choice]].concat()))
            }
            first => rows.push((first, row)),
        }
    }
    let family = rows.iter().find_map(|(first, _)| match first {
        Pattern::Case(family, _, fields) => Some((*family, fields.len())),
        _ => None,
    });
    let Some((family, tuple_width)) = family else {
        let wild = rows.into_iter().filter(|(first, _)| is_wild(first)).map(|(_, rest)| rest);
        return missing(wild.collect(), columns - 1, definitions)
            .map(|rest| [rest, vec!["_".into()]].concat());
    };
    cases(family, tuple_width, definitions).into_iter().zip(0..).find_map(
        |((name, width), case)| {
            let specialised = rows.iter().filter_map(|(first, rest)| {
                let fields = match first {
                    Pattern::Case(_, own, fields) if *own == case => fields.iter().rev().collect(),
                    _ if is_wild(first) => vec![&Pattern::Any; width],
                    _ => return None,
                };
                Some([rest.clone(), fields].concat())
            });
            let mut example = missing(specialised.collect(), columns - 1 + width, definitions)?;
            let fields: Vec<String> = example.drain(columns - 1..).rev().collect();
            example.push(if fields.is_empty() {
                name.into()
            } else {
                format!("{name}({})", fields.join(", "))
            });
            Some(example)
        },
    )
}

/// The name and the number of fields of each case.
fn cases(family: Family, tuple_width: usize, definitions: &[Definition]) -> Vec<(&str, usize)> {
    match family {
        Family::Bool => vec![("false", 0), ("true", 0)],
        Family::Option => vec![("None", 0), ("Some", 1)],
        Family::Tuple => vec![("", tuple_width)],
        Family::Record(number) | Family::Variant(number) => definitions[number as usize]
            .cases
            .iter()
            .map(|case| (case.name.as_str(), case.fields.len()))
            .collect(),
    }
}
