//! The tokens as the scanner gives them, before any repair.

use serde::Serialize;

use super::{Answer, Filter, Format, MOST_ITEMS, check_names, json, overlaps, too_large};
use crate::draw::figure::{self, Card, Figure, Ink, Look, Row, Tree, visible};
use crate::eval::readout::Positions;
use crate::grammar::translator::Translator;
use crate::grammar::translator::outline::Outline;
use crate::text::{Source, words};

#[derive(Serialize)]
struct Token<'a> {
    symbol: &'a str,
    text: &'a str,
    span: [u32; 2],
    line: u32,
    column: u32,
}

pub fn dump(
    (translator, outline): (&Translator, &Outline),
    source: &Source,
    filter: &Filter,
    format: Format,
) -> Answer {
    check_names("token", &filter.symbols, outline.bnf.tokens.iter().map(String::as_str))?;
    let (lines, positions) = (filter.bytes(source)?, Positions::of(source));
    let (scanned, _) = translator.syntax.scanner.scan(source.text());
    let chosen = scanned.iter().filter_map(|token| {
        let symbol = &outline.bnf.tokens[token.kind as usize];
        (overlaps(token.span, lines) && filter.has_symbol(symbol)).then(|| {
            let (line, column) = positions.line_and_column(token.span.start);
            Token {
                symbol,
                text: source.slice(token.span),
                span: [token.span.start, token.span.end],
                line,
                column,
            }
        })
    });
    let tokens: Vec<Token> = chosen.take(MOST_ITEMS + 1).collect();
    if tokens.len() > MOST_ITEMS {
        return Err(too_large("the dump"));
    }
    let text = |token: &Token, most| {
        visible(&words::shortened(token.text, if filter.is_full { usize::MAX } else { most }))
    };
    if format == Format::Text {
        let row = |token: &Token| {
            vec![format!("{}:{}", token.line, token.column), visible(token.symbol), text(token, 80)]
        };
        let rows: Vec<_> =
            std::iter::once(vec![String::new(); 3]).chain(tokens.iter().map(row)).collect();
        return Ok(figure::aligned(&rows).into_iter().skip(1).map(|line| line + "\n").collect());
    }
    let line = |tokens: &[Token]| {
        let card = |token: &Token| Card {
            rows: vec![Row::new(Ink::Plain, String::new(), text(token, 24))],
            ..Card::new(Look::Leaf, visible(token.symbol))
        };
        let root = (0, Card::new(Look::Faint, format!("line {}", tokens[0].line)));
        Tree {
            caption: String::new(),
            nodes: std::iter::once(root)
                .chain(tokens.iter().map(|token| (1, card(token))))
                .collect(),
        }
    };
    let figure = || Figure {
        title: format!("The tokens of {}", visible(source.name())),
        trees: tokens.chunk_by(|a, b| a.line == b.line).map(line).collect(),
    };
    format.write(|| json::document(&[], "tokens", tokens.iter()), figure)
}
