//! Builds the syntax of declarations, types and rules.

use super::cursor::{Node, Read};
use super::expressions::{expr, pattern, unquoted};
use super::rules::rules;
use crate::grammar::ast::*;
use crate::text::{Report, Span};

pub fn module(node: Node, layer: Layer) -> Read<Module> {
    let declarations = node.child(0).each(declarations)?.into_iter().flatten().collect();
    let rules = if node.label()? == "rules" { rules(node.child(2))? } else { Vec::new() };
    Ok(Module { declarations, rules, extents: extents(node)?, layer })
}

fn extents(module: Node) -> Read<Vec<Span>> {
    let mut extents = module.child(0).each(|declaration| Ok(declaration.span()))?;
    if module.label()? == "rules" {
        for (label, span) in module.child(2).each(|part| Ok((part.label()?, part.span())))? {
            match extents.last_mut() {
                Some(rule) if label != "head" => *rule = rule.to(span),
                _ => extents.push(span),
            }
        }
    }
    Ok(extents)
}

/// `%chain` and `%output ... as` are two declarations each.
fn declarations(node: Node) -> Read<Vec<Declaration>> {
    if node.label()? == "listing" {
        let Name { text, span } = node.token(2);
        if text != "as" {
            return Err(Report::error(
                span,
                format!("expected `as` or a declaration, not `{text}`"),
            ));
        }
        let machine = Declaration::Setting(Setting::Listing, node.token(3));
        return Ok(vec![Declaration::Setting(Setting::Output, node.word(1)), machine]);
    } else if node.label()? != "chain" {
        return Ok(vec![declaration(node)?]);
    }
    let chain = Implied::Chain(node.word(1).text, node.word(3).text);
    let end = |position, direction| {
        let implied = Some((chain.clone(), node.token(0).span));
        let (ty, symbols) = (ty(node.child(5))?, words(node.child(7))?);
        Ok(Declaration::Attribute(Attribute {
            name: node.word(position),
            direction,
            ty,
            symbols,
            implied,
        }))
    };
    Ok(vec![end(1, Direction::Inherited)?, end(3, Direction::Synthesized)?])
}

fn declaration(node: Node) -> Read<Declaration> {
    Ok(match node.label()? {
        "use" => Declaration::Use(texts(node.child(1))?),
        "start" => Declaration::Setting(Setting::Start, node.word(1)),
        "output" => Declaration::Setting(Setting::Output, node.word(1)),
        "backend" => Declaration::Setting(Setting::Backend, node.token(1)),
        "checks" => Declaration::Setting(Setting::Checks, node.token(1)),
        "expect" => Declaration::Setting(Setting::Expect, node.token(1)),
        "expect_rr" => Declaration::Setting(Setting::ExpectReduceReduce, node.token(1)),
        "token" => Declaration::Tokens(node.child(1).each(symbol)?),
        "precedence" => Declaration::Precedence(node.token(0), node.child(1).each(symbol)?),
        "describe" => Declaration::Describe(symbol(node.child(1))?, unquoted(&node.token(2).text)),
        "reject" => Declaration::Reject(symbol(node.child(1))?, unquoted(&node.token(2).text)),
        "mistake" => Declaration::Mistake(texts(node.child(1))?, texts(node.child(3))?),
        "verifies" => Declaration::Verifies(texts(node.child(1))?),
        "group" => Declaration::Group(node.word(1), words(node.child(3))?),
        "syn" => Declaration::Attribute(attribute(node, Direction::Synthesized)?),
        "inh" => Declaration::Attribute(attribute(node, Direction::Inherited)?),
        "record" => Declaration::Record(node.token(1), node.child(3).each(field)?),
        "variant" => Declaration::Variant(node.token(1), node.child(3).each(case)?),
        "pattern" => Declaration::Pattern(node.token(1), pattern(node.child(3))?),
        "global" => {
            let ty = Some(expr(node.child(3))?);
            Declaration::Support(Support {
                name: node.token(1),
                ty,
                parameters: Vec::new(),
                body: None,
            })
        }
        "routine" => Declaration::Support(Support {
            name: node.token(1),
            parameters: node.child(3).each(|one| Ok((one.token(0), expr(one.child(2))?)))?,
            ty: node.child(5).optional(expr)?,
            body: Some(expr(node.child(6))?),
        }),
        _ => Declaration::Function(Function {
            name: node.token(1),
            generics: node.child(2).optional(words)?.unwrap_or_default(),
            parameters: node.child(4).each(field)?,
            result: node.child(6).optional(ty)?,
            body: expr(node.child(7))?,
        }),
    })
}

fn attribute(node: Node, direction: Direction) -> Read<Attribute> {
    let implied = (node.child(6).label()? == "some").then(|| node.word(6)).map(|word| {
        let implied = match word.text.as_str() {
            "%copy" => Implied::Copy,
            "%pass" => Implied::Pass,
            _ => Implied::Collect,
        };
        (implied, word.span)
    });
    let (ty, symbols) = (ty(node.child(3))?, words(node.child(5))?);
    Ok(Attribute { name: node.word(1), direction, ty, symbols, implied })
}

fn words(node: Node) -> Read<Vec<Name>> {
    node.each(|word| Ok(word.token(0)))
}

fn texts(node: Node) -> Read<Vec<Name>> {
    node.each(|text| Ok(symbol(text)?.name))
}

pub fn symbol(node: Node) -> Read<SymbolName> {
    let (mut name, quoted) = (node.token(0), node.label()? == "quoted");
    if quoted {
        name.text = unquoted(&name.text);
    }
    Ok(SymbolName { name, quoted })
}

fn field(node: Node) -> Read<Field> {
    Ok(Field { name: node.word(0), ty: ty(node.child(2))? })
}

fn case(node: Node) -> Read<(Name, Vec<Type>)> {
    let fields = if node.label()? == "fields" { node.child(2).each(ty)? } else { Vec::new() };
    Ok((node.token(0), fields))
}

pub fn ty(node: Node) -> Read<Type> {
    let part = |position| ty(node.child(position)).map(Box::new);
    Ok(match node.label()? {
        "named" => Type::Named(node.token(0)),
        "applied" => Type::Applied(node.token(0), part(2)?),
        "option" => Type::Option(part(0)?),
        "list" => Type::List(part(1)?),
        "map" => Type::Map(part(1)?, part(3)?, node.child(1).span()),
        _ => <[Type; 1]>::try_from(node.child(1).each(ty)?).map_or_else(Type::Tuple, |[only]| only),
    })
}
