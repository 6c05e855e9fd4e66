//! Builds the syntax of statements, expressions and patterns.

use super::cursor::{Node, Read};
use super::declarations::ty;
use crate::grammar::ast::*;
use crate::text::{Report, Span, words};

pub fn unquoted(literal: &str) -> String {
    words::unescape(&literal[1..literal.len() - 1])
}

/// The statements of a block, with its tail as the last of them.
pub fn statements(block: Node) -> Read<Vec<(Statement, Span)>> {
    let placed = |node: Node| Ok((statement(node)?, node.span()));
    let mut all = block.child(1).each(placed)?;
    if block.label()? == "block_with_tail" {
        all.push(placed(block.child(2))?);
    }
    Ok(all)
}

fn statement(node: Node) -> Read<Statement> {
    Ok(match node.label()? {
        "terminated" => match statement(node.child(0))? {
            Statement::Bare(value) => Statement::Discard(value),
            other => other,
        },
        "equation" => Statement::Equation(expr(node.child(0))?, expr(node.child(2))?),
        "let" => Statement::Let(pattern(node.child(1))?, None, expr(node.child(3))?),
        "typed_let" => {
            Statement::Let(pattern(node.child(1))?, Some(ty(node.child(3))?), expr(node.child(5))?)
        }
        _ => Statement::Bare(expr(node)?),
    })
}

pub fn expr(node: Node) -> Read<Expr> {
    let part = |position| expr(node.child(position));
    let kind = match node.label()? {
        "binary" => ExprKind::Operator(node.token(1), vec![part(0)?, part(2)?]),
        "unary" => ExprKind::Operator(node.token(0), vec![part(1)?]),
        "index" => ExprKind::Operator(
            Name { text: "[]".into(), span: node.span() },
            vec![part(0)?, part(2)?],
        ),
        "field" => ExprKind::Field(Box::new(part(0)?), node.word(2)),
        "hole" => return part(1),
        "block" | "block_with_tail" | "if" | "if_let" | "match" | "match_with_tail" | "for" => {
            braced(node)?
        }
        _ => primary(node)?,
    };
    Ok(Expr { kind, span: node.span() })
}

fn primary(node: Node) -> Read<ExprKind> {
    Ok(match node.label()? {
        "name" => ExprKind::Name(node.token(0).text),
        "reference" => ExprKind::Reference(node.word(1)),
        "call" => ExprKind::Call(node.word(0), node.child(1).each(argument)?),
        "tuple" => <[Expr; 1]>::try_from(node.child(1).each(expr)?)
            .map_or_else(ExprKind::Tuple, |[only]| only.kind),
        "list" => ExprKind::List(node.child(1).each(expr)?),
        "empty_map" => ExprKind::Map(Vec::new()),
        "map" => ExprKind::Map(
            node.child(1).each(|entry| Ok((expr(entry.child(0))?, expr(entry.child(2))?)))?,
        ),
        "format" => ExprKind::Format(node.child(1).each(expr)?),
        "template" => ExprKind::Template(node.child(1).each(piece)?),
        _ => ExprKind::Literal(literal(node)?),
    })
}

fn braced(node: Node) -> Read<ExprKind> {
    let part = |position| expr(node.child(position)).map(Box::new);
    let otherwise = |position| Ok(node.child(position).optional(expr)?.map(Box::new));
    Ok(match node.label()? {
        "if" => {
            ExprKind::If { pattern: None, test: part(1)?, then: part(2)?, otherwise: otherwise(3)? }
        }
        "if_let" => {
            let pattern = Some(pattern(node.child(2))?);
            ExprKind::If { pattern, test: part(4)?, then: part(5)?, otherwise: otherwise(6)? }
        }
        "for" => ExprKind::For(pattern(node.child(1))?, part(3)?, part(4)?),
        label @ ("match" | "match_with_tail") => {
            let mut arms = node.child(3).each(arm)?;
            if label == "match_with_tail" {
                arms.push(arm(node.child(4))?);
            }
            ExprKind::Match(part(1)?, arms)
        }
        _ => {
            let mut all: Vec<_> = statements(node)?.into_iter().map(|(each, _)| each).collect();
            match all.pop_if(|last| matches!(last, Statement::Bare(_))) {
                Some(Statement::Bare(tail)) => ExprKind::Block(all, Some(Box::new(tail))),
                _ => ExprKind::Block(all, None),
            }
        }
    })
}

fn literal(node: Node) -> Read<Literal> {
    let Name { text, span } = node.token(0);
    let too_large = |kind| Report::error(span, format!("this number is too large for {kind}"));
    let integer = |digits: &str| digits.replace('_', "").parse().map_err(|_| too_large("an `int`"));
    Ok(match node.label()? {
        "int" => Literal::Int(integer(&text)?),
        "negative" => Literal::Int(integer(&format!("-{}", node.token(1).text))?),
        "float" => {
            let number =
                text.replace('_', "").parse().ok().filter(|number: &f64| number.is_finite());
            Literal::Float(number.ok_or_else(|| too_large("a `float`"))?)
        }
        "bool" => Literal::Bool(text == "true"),
        "format_text" => {
            Literal::Text(words::unescape(&text.replace("{{", "{").replace("}}", "}")))
        }
        _ => Literal::Text(unquoted(&text)),
    })
}

fn argument(node: Node) -> Read<Argument> {
    let (role, value) = match node.label()? {
        "named_argument" => (Role::Named(node.word(0)), node.child(2)),
        "rest" => (Role::Rest, node.child(1)),
        _ => (Role::Positional, node),
    };
    Ok(Argument { role, value: expr(value)? })
}

fn arm(node: Node) -> Read<Arm> {
    let head = node.child(0);
    let guard = (head.label()? == "guarded").then(|| expr(head.child(2))).transpose()?;
    Ok(Arm { pattern: pattern(head.child(0))?, guard, body: expr(node.child(2))? })
}

fn piece(node: Node) -> Read<Piece> {
    let label = node.label()?;
    Ok(Piece {
        word: matches!(label, "mark" | "name").then(|| node.token(0).text),
        value: (label != "mark").then(|| expr(node)).transpose()?,
        span: node.span(),
    })
}

pub fn pattern(node: Node) -> Read<Pattern> {
    let several = |patterns: Vec<Pattern>, group: fn(Vec<Pattern>) -> PatternKind| {
        <[Pattern; 1]>::try_from(patterns).map_or_else(group, |[only]| only.kind)
    };
    let kind = match node.label()? {
        "choices" => several(node.child(0).each(pattern)?, PatternKind::Either),
        "tuple" => several(node.child(1).each(pattern)?, PatternKind::Tuple),
        "name" => PatternKind::Named(node.token(0), Vec::new()),
        "case" => PatternKind::Named(node.token(0), node.child(2).each(pattern)?),
        _ => PatternKind::Literal(literal(node)?),
    };
    Ok(Pattern { kind, span: node.span() })
}
