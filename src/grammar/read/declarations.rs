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

/// `%chain`, `%circular` and `%output ... as` each make one declaration more.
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
    }
    match node.label()? {
        "syn" => attributes(node, &[Direction::Synthesized]),
        "inh" => attributes(node, &[Direction::Inherited]),
        "chain" => attributes(node, &[Direction::Inherited, Direction::Synthesized]),
        _ => Ok(vec![declaration(node)?]),
    }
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

fn attributes(node: Node, directions: &[Direction]) -> Read<Vec<Declaration>> {
    let colon = 2 * directions.len() as u32;
    let (ty, symbols) = (ty(node.child(colon + 1))?, words(node.child(colon + 3))?);
    let chain = || (Implied::Chain(node.word(1).text, node.word(3).text), node.token(0).span);
    let (mut implied, mut start, mut all) = ((directions.len() > 1).then(chain), None, Vec::new());
    for one in node.child(colon + 4).each(Ok)? {
        let Name { text, span } = one.token(0);
        let first = match text.as_str() {
            "%copy" => implied.replace((Implied::Copy, span)).map(|it| it.1),
            "%pass" => implied.replace((Implied::Pass, span)).map(|it| it.1),
            "%collect" => implied.replace((Implied::Collect, span)).map(|it| it.1),
            _ => {
                let name = Name { text: format!("%circular at {}", span.start), span: one.span() };
                all.push(Declaration::Function(Function {
                    name: name.clone(),
                    generics: Vec::new(),
                    parameters: Vec::new(),
                    result: Some(ty.clone()),
                    body: expr(one.child(2))?,
                }));
                start.replace(name).map(|it| it.span)
            }
        };
        if let Some(first) = first {
            let error = Report::error(span, format!("this attribute cannot also have `{text}`"));
            return Err(error.note(first, "it has this"));
        }
    }
    all.extend(directions.iter().zip([1, 3]).map(|(&direction, position)| {
        Declaration::Attribute(Attribute {
            name: node.word(position),
            direction,
            ty: ty.clone(),
            symbols: symbols.clone(),
            implied: implied.clone(),
            start: start.clone(),
        })
    }));
    Ok(all)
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
        "reference" => Type::Reference(node.word(1)),
        "applied" => Type::Applied(node.token(0), part(2)?),
        "option" => Type::Option(part(0)?),
        "list" => Type::List(part(1)?),
        "map" => Type::Map(part(1)?, part(3)?, node.child(1).span()),
        _ => <[Type; 1]>::try_from(node.child(1).each(ty)?).map_or_else(Type::Tuple, |[only]| only),
    })
}
