//! A minimal transition diagram for each token.

use std::fmt::Write;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::minimal::{MOST_STATES, minimal};
use super::part::unknown;
use crate::draw::document::{Block, Document, Layout, code, prose};
use crate::draw::figure::diagram::{self, Diagram};
use crate::draw::figure::{Medium, visible};
use crate::grammar::ContextFree;
use crate::grammar::ast::{Declaration, spelling};
use crate::parse::LoneRule;
use crate::text::{Span, words};

const SKIPPED: &str = "skipped";

/// Those of the `wanted` tokens, or else of all that are no errors.
pub fn diagrams(grammar: &ContextFree, wanted: &[String]) -> Result<Vec<Diagram>, String> {
    let mut lex = grammar.modules.lex.clone();
    let in_file = lex.rules.len();
    for (symbol, _) in written_tokens(grammar).filter(|(_, is_quoted)| *is_quoted) {
        if lex.names().all(|(name, _)| name != symbol) {
            lex.add_literal(symbol, Span::default());
        }
    }
    // The lex file's own come first, and then the quoted ones as the grammar has them.
    lex.rules.reverse();
    lex.rules[..in_file].reverse();
    lex.rules[..in_file].iter_mut().for_each(|rule| _ = rule.name.get_or_insert(SKIPPED.into()));
    lex.rules[in_file..]
        .iter_mut()
        .for_each(|it| it.name = it.name.take().map(|it| spelling(&it, true)));

    let mut names: Vec<&String> = Vec::new();
    for name in lex.rules.iter().filter_map(|rule| rule.name.as_ref()) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    let find = |name: &String| {
        let found = names.iter().find(|&&known| known == name || *known == spelling(name, true));
        found.copied().ok_or_else(|| unknown("token", name, names.iter().copied()))
    };
    let is_error = |name: &String| {
        let mut declarations = grammar.modules.declarations();
        declarations
            .any(|(_, it)| matches!(it, Declaration::Reject(token, _) if token.name.text == *name))
    };
    let chosen: Vec<&String> = match wanted {
        [] => names.iter().copied().filter(|name| !is_error(name)).collect(),
        _ => wanted.iter().map(find).collect::<Result<_, _>>()?,
    };
    let rules_of = |name: &String| {
        let own = lex.rules.iter().filter(|rule| rule.name.as_ref() == Some(name));
        Vec::from_iter(own.filter_map(|rule| lex.alone(rule)))
    };
    let drawn = chosen.into_iter().map(|name| (name, rules_of(name))).filter(|it| !it.1.is_empty());
    let diagrams: Vec<Diagram> =
        drawn.map(|(name, rules)| of_token(name, &rules)).collect::<Result<_, _>>()?;
    if diagrams.is_empty() {
        Err("no lex rule reads a text for those tokens".into())
    } else {
        Ok(diagrams)
    }
}

fn written_tokens(grammar: &ContextFree) -> impl Iterator<Item = (&str, bool)> {
    let rules = grammar.modules.all.iter().flat_map(|module| &module.rules);
    let symbols = rules.flat_map(|rule| &rule.alternatives).flat_map(|it| &it.symbols);
    symbols.map(|symbol| (symbol.name.text.as_str(), symbol.quoted))
}

fn of_token(name: &str, rules: &[LoneRule]) -> Result<Diagram, String> {
    let automaton = minimal(rules).ok_or_else(|| {
        format!(
            "the diagram of {name} has over {MOST_STATES} states; name the other tokens with --from"
        )
    })?;
    let looks_around = rules.iter().any(|rule| rule.looks_around);
    Ok(Diagram {
        caption: visible(name)
            + if looks_around { ", which also looks at the text around it" } else { "" },
        accepts: automaton.accepts,
        edges: automaton.edges.into_iter().map(|(from, on, to)| (from, label(on), to)).collect(),
    })
}

/// As in `0-9 a`, or `not " \n`. Many ranges beyond ASCII are one `…`.
fn label(mut class: ClassUnicode) -> String {
    const MOST_BEYOND_ASCII: usize = 3;
    let is_negated =
        class.iter().map(ClassUnicodeRange::len).sum::<usize>() > char::MAX as usize / 2;
    if is_negated {
        class.negate();
        // No character is a surrogate, but the negation has a range for those.
        class.difference(&ClassUnicode::new([ClassUnicodeRange::new('\u{d7ff}', '\u{e000}')]));
    }
    let shown = |character: char| match character {
        ' ' => "space".into(),
        '\\' | '\'' | '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    let beyond = class.iter().filter(|range| !range.start().is_ascii()).count();
    let kept = class.iter().filter(|range| range.start().is_ascii() || beyond <= MOST_BEYOND_ASCII);
    let ranges = kept.map(|range| match range.len() {
        ..=3 => words::separated((range.start()..=range.end()).map(shown), " "),
        _ => format!("{}-{}", shown(range.start()), shown(range.end())),
    });
    let listed =
        words::separated(ranges.chain((beyond > MOST_BEYOND_ASCII).then(|| "…".into())), " ");
    match is_negated {
        true if listed.is_empty() => "any".into(),
        true => format!("not {listed}"),
        false => listed,
    }
}

pub fn tables(diagrams: &[Diagram]) -> Document {
    let mut document = Document::default();
    for Diagram { caption, accepts, edges } in diagrams {
        let accepting = (0..accepts.len()).filter(|&state| accepts[state]);
        let ends =
            format!(" starts in state 0, and accepts in {}.", words::separated(accepting, ", "));
        document.paragraph(code(caption).prose(&ends));
        let rows = edges.iter().map(|(from, on, to)| {
            [prose(&from.to_string()), code(on), prose(&to.to_string())]
                .map(|line| vec![line])
                .into()
        });
        document.table(Layout::Columns, &[("from", 0.1), ("on", 0.8), ("to", 0.1)], rows.collect());
    }
    document
}

/// A picture for each, so that a page can end between two. One that LaTeX cannot draw is a table.
pub fn pictures(diagrams: &[Diagram]) -> Document {
    let blocks = diagrams.chunks(1).flat_map(|own| match diagram::picture(Medium::Tikz, "", own) {
        picture if picture.suits_latex() => vec![Block::Picture(picture)],
        _ => tables(own).0,
    });
    Document(blocks.collect())
}

pub fn dot(diagrams: &[Diagram]) -> String {
    let mut dot = String::from(
        "digraph scanner {\n  rankdir=LR;\n  node [fontname=monospace];\n  edge [fontname=monospace];\n",
    );
    let escaped = super::automaton::escaped;
    for (token, Diagram { caption, accepts, edges }) in diagrams.iter().enumerate().rev() {
        _ = writeln!(
            dot,
            "  t{token} [shape=plain, label=\"{}\"];\n  t{token} -> t{token}s0;",
            escaped(caption)
        );
        for (state, &accepts) in accepts.iter().enumerate() {
            let shape = if accepts { "doublecircle" } else { "circle" };
            _ = writeln!(dot, "  t{token}s{state} [shape={shape}, label={state}];");
        }
        for (from, on, to) in edges {
            _ = writeln!(dot, "  t{token}s{from} -> t{token}s{to} [label=\"{}\"];", escaped(on));
        }
    }
    dot + "}\n"
}
