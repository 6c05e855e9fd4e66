//! What the names in a part's rules mean: its attributes, its types and its functions.

use super::part::Part;
use crate::draw::document::{Cell, Document, Layout, Line, code, prose};
use crate::grammar::translator::outline::Function;
use crate::grammar::translator::{Case, Definition, PRIMITIVES, Ty};
use crate::text::words;

/// A line for each: a call, a tab, and what it does.
const BUILT_IN: &str = include_str!("built_in.txt");

/// One row for each name, kind and type.
pub fn attributes(part: &Part, document: &mut Document) {
    let (outline, translator) = (part.outline, part.translator);
    let mut found: Vec<(_, Vec<&str>)> = Vec::new();
    for (owner, attribute) in part.attributes() {
        let meaning = outline.meaning(attribute, &translator.files);
        let ty = attribute.ty.show(&translator.definitions);
        let key = (!attribute.is_inherited, &attribute.name, ty, meaning);
        match found.iter_mut().find(|(known, _)| *known == key) {
            Some((_, owners)) => owners.push(&outline.bnf.nonterminals[owner]),
            None => found.push((key, vec![&outline.bnf.nonterminals[owner]])),
        }
    }
    found.sort();
    let headings: &[_] = match found.iter().all(|((.., meaning), _)| meaning.is_empty()) {
        true => &[("attribute", 0.16), ("kind", 0.14), ("type", 0.2), ("of", 0.5)],
        false => {
            &[("attribute", 0.12), ("kind", 0.12), ("type", 0.16), ("of", 0.28), ("meaning", 0.32)]
        }
    };
    let rows = found.into_iter().map(|((is_synthesized, name, ty, meaning), owners)| {
        let kind = if is_synthesized { "synthesized" } else { "inherited" };
        let cells =
            [code(name), prose(kind), code(&ty), code(&owners.join(" ")), comment(&meaning)];
        cells.into_iter().take(headings.len()).map(|line| vec![line]).collect()
    });
    document.table(Layout::Columns, headings, rows.collect());
}

/// The types and the functions that the shown statements and attributes name.
pub fn helpers(part: &Part, document: &mut Document) {
    let mut called = Vec::new();
    let texts =
        Vec::from_iter(part.statements().map(|statement| without_literals(&statement.text)));
    for text in &texts {
        for piece in text.split_inclusive(|it: char| !it.is_alphanumeric() && it != '_') {
            called.extend(piece.strip_suffix('(').filter(|name| !called.contains(name)));
        }
    }
    let definitions = &part.translator.definitions;
    let mut types = Vec::from_iter(part.attributes().map(|(_, attribute)| &attribute.ty));
    for next in 0.. {
        match types.get(next) {
            Some(Ty::Compound(_, inner)) => types.extend(inner),
            Some(_) => {}
            None => break,
        }
    }
    let is_used = |&(definition, number): &(&Definition, u32)| {
        types.contains(&&Ty::Defined(number))
            || definition.cases.iter().any(|case| called.contains(&case.name.as_str()))
    };
    let used = definitions.iter().zip(0..).filter(is_used);
    let rows = used.map(|(it, _)| vec![vec![code(&it.name)], cases(it, definitions)]);
    document.table(Layout::Columns, &[("type", 0.2), ("values", 0.8)], rows.collect());

    called.sort_unstable();
    let rows = called.iter().filter_map(|name| function(part, name));
    let rows = rows.map(|(call, meaning)| vec![vec![code(&call)], vec![meaning]]);
    document.table(Layout::Columns, &[("function", 0.4), ("meaning", 0.6)], rows.collect());
}

/// The holes of an `f"..."` stay.
fn without_literals(text: &str) -> String {
    // Each quote or brace that is open. An `f` stands for the quote after one.
    let (mut open, mut last, mut kept) = (Vec::new(), ' ', String::new());
    for next in text.chars() {
        let is_in_text = matches!(open.last(), Some('"' | 'f'));
        match (open.last(), next) {
            _ if last == '\\' => {}
            (Some('"' | 'f'), '"') | (Some('{'), '}') => _ = open.pop(),
            (Some('"'), _) => {}
            (_, '"') => open.push(if last == 'f' { 'f' } else { '"' }),
            (_, '{') => open.push('{'),
            _ => {}
        }
        kept.push(if is_in_text { ' ' } else { next });
        last = if last == '\\' { ' ' } else { next };
    }
    kept
}

fn cases(definition: &Definition, all: &[Definition]) -> Cell {
    let case = |Case { name, fields, field_names }: &Case| {
        let fields = fields.iter().enumerate().map(|(index, ty)| match field_names.get(index) {
            Some(name) => format!("{name}: {}", ty.show(all)),
            None => ty.show(all),
        });
        format!("{name}({})", words::separated(fields, ", ")).replace("()", "")
    };
    vec![code(&words::separated(definition.cases.iter().map(case), " | "))]
}

fn function(part: &Part, name: &str) -> Option<(String, Line)> {
    let own = part.outline.functions.iter().filter(|function| function.name == name);
    let Some(Function { declared_at, .. }) = own.min_by_key(|function| function.is_standard) else {
        let mut lines = BUILT_IN.lines().filter_map(|line| line.split_once('\t'));
        let known = lines.find(|(call, _)| call.split('(').next() == Some(name));
        let is_one = PRIMITIVES.iter().any(|&(known, _)| !name.is_empty() && known == name);
        let (call, meaning) = known.or(is_one.then_some((name, "Is built in.")))?;
        return Some((call.into(), comment(meaning)));
    };
    let place = part.translator.files.locate(*declared_at);
    let text = &place.source().text()[place.range().start..];
    let (heading, body) = text.split_once('{')?;
    let parameters =
        heading.split(':').map(|it| it.rsplit([',', '(', ' ', '\n']).next().unwrap_or(it));
    let parameters = Vec::from_iter(parameters);
    let call =
        format!("{name}({})", parameters[..parameters.len() - 1].join(", ").replace('[', ""));
    let only_line = body.lines().next().and_then(|line| line.trim_end().strip_suffix('}'));
    Some(match (place.comment(), only_line) {
        (own, _) if !own.is_empty() => {
            (call, comment(own.split_inclusive(". ").next()?.trim_end()))
        }
        (_, Some(body)) => (call, prose("Is ").code(body.trim()).prose(".")),
        _ => (
            call,
            prose("Has no comment, at ")
                .code(&format!("{}:{}", place.source().name(), place.line()))
                .prose("."),
        ),
    })
}

/// What stands between backticks is code.
fn comment(text: &str) -> Line {
    let add =
        |line: Line, (at, piece)| if at % 2 == 0 { line.prose(piece) } else { line.code(piece) };
    text.split('`').enumerate().fold(Line::default(), add)
}
