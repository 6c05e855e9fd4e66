//! Builds the syntax of rules from the flat list of their parts.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::cursor::{Node, Read};
use super::declarations::symbol;
use super::expressions::statements;
use crate::grammar::ast::{Alternative, Element, Form, Rule};
use crate::text::{Report, Span};

const MAX_NESTING: usize = 50;
/// The parts that end a sequence of symbols.
const ENDS: [&str; 5] = ["head", "bar", "end", "close", "forward"];

struct Reader<'a> {
    parts: Peekable<IntoIter<(&'a str, Node<'a>)>>,
    built: Alternative,
    /// Of the last part that belongs to an element.
    last: Span,
}

pub fn rules(node: Node) -> Read<Vec<Rule>> {
    let parts = node.each(|part| Ok((part.label()?, part)))?.into_iter().peekable();
    let mut reader = Reader { parts, built: Alternative::default(), last: Span::default() };
    let mut rules: Vec<Rule> = Vec::new();
    while let Some((label, mark)) = reader.parts.next() {
        if label == "head" {
            rules.push(Rule { head: mark.word(0), alternatives: Vec::new() });
        }
        match (label, rules.last_mut()) {
            ("head" | "bar", Some(rule)) => {
                rule.alternatives.push(reader.alternative(mark.span())?)
            }
            ("end", _) => {}
            ("close", _) => return Err(Report::error(mark.span(), "this `)` closes nothing")),
            ("forward", Some(_)) => {
                return Err(Report::error(
                    mark.span(),
                    "a production has one `=>`, after its symbols",
                ));
            }
            _ => return Err(Report::error(mark.span(), "a rule starts with a name and `:`")),
        }
    }
    Ok(rules)
}

impl<'a> Reader<'a> {
    fn take(&mut self, labels: &[&str]) -> Option<(&'a str, Node<'a>)> {
        self.parts.next_if(|(label, _)| labels.contains(label))
    }

    /// `opening` is the `:` or the `|` before it.
    fn alternative(&mut self, opening: Span) -> Read<Alternative> {
        let (elements, span) = self.sequence(0)?;
        let mut own = Alternative {
            elements,
            span: span.unwrap_or(opening),
            ..std::mem::take(&mut self.built)
        };
        if let Some((_, arrow)) = self.take(&["forward"]) {
            let (elements, span) = self.sequence(0)?;
            let Alternative { symbols, statements, precedence, .. } =
                std::mem::take(&mut self.built);
            if let Some((_, _, inside)) = statements.iter().find(|it| it.0 < symbols.len()) {
                let error = Report::error(*inside, "an action cannot stand inside a forward");
                return Err(error.help("move it before the `=>`, or to the end"));
            }
            let last = own.symbols.len() + 1;
            own.statements.extend(statements.into_iter().map(|(_, it, at)| (last, it, at)));
            own.precedence = precedence.or(own.precedence);
            let span = span.unwrap_or(arrow.span());
            own.forward =
                Some(Alternative { elements, symbols, span, ..Alternative::default() }.into());
        }
        Ok(own)
    }

    /// With the span of its symbols or of its `%empty`.
    fn sequence(&mut self, depth: usize) -> Read<(Vec<Element>, Option<Span>)> {
        let (mut elements, mut empty) = (Vec::<Element>::new(), None);
        while self.parts.peek().is_some_and(|it| !ENDS.contains(&it.0)) {
            match self.take(&["action", "prec", "empty"]) {
                Some(("empty", part)) => empty = Some(part.span()),
                Some((_, part)) if depth > 0 => {
                    return Err(Report::error(
                        part.span(),
                        "this cannot stand between parentheses",
                    )
                    .help("move it after the `)`, or give the group a rule of its own"));
                }
                Some(("prec", part)) => self.built.precedence = Some(symbol(part.child(1))?),
                Some((_, part)) => {
                    let position = self.built.symbols.len();
                    let placed =
                        statements(part.child(0))?.into_iter().map(|(it, at)| (position, it, at));
                    self.built.statements.extend(placed);
                }
                None => elements.push(self.element(depth)?),
            }
        }
        match (elements.iter().map(|element| element.span).reduce(Span::to), empty) {
            (Some(_), Some(empty)) => Err(Report::error(empty, "`%empty` stands beside symbols")),
            (symbols, empty) => Ok((elements, symbols.or(empty))),
        }
    }

    fn element(&mut self, mut depth: usize) -> Read<Element> {
        let mut element = self.primary(depth)?;
        while let Some((_, part)) = self.take(&["suffix"]) {
            let (sign, first, start) = (part.token(0).text, element.symbols.start, element.span);
            (self.last, depth) = (part.span(), deeper(depth, part)?);
            let form = match sign.as_str() {
                "?" => Form::Optional(element.into()),
                _ => Form::Repeat {
                    item: element.into(),
                    separator: (sign.len() == 2)
                        .then(|| self.primary(depth))
                        .transpose()?
                        .map(Box::new),
                    can_be_empty: sign.starts_with('*'),
                },
            };
            element = Element {
                form,
                symbols: first..self.built.symbols.len(),
                span: start.to(self.last),
            };
        }
        Ok(element)
    }

    fn primary(&mut self, depth: usize) -> Read<Element> {
        let first = self.built.symbols.len();
        let Some((label, part)) = self.take(&["word", "quoted", "open"]) else {
            return Err(match self.take(&["suffix"]) {
                Some((_, sign)) => {
                    let text = sign.token(0).text;
                    Report::error(
                        sign.span(),
                        format!("`{text}` needs a symbol or a group just before it"),
                    )
                    .help(format!("for the token, write `'{text}'`"))
                }
                None => {
                    Report::error(self.last, "this needs a separator after it, as in `Item ** ','`")
                }
            });
        };
        self.last = part.span();
        let form = if label == "open" {
            Form::Choice(self.choice(part, deeper(depth, part)?)?)
        } else {
            self.built.symbols.push(symbol(part)?);
            Form::Symbol
        };
        Ok(Element {
            form,
            symbols: first..self.built.symbols.len(),
            span: part.span().to(self.last),
        })
    }

    fn choice(&mut self, opener: Node, depth: usize) -> Read<Vec<Vec<Element>>> {
        let mut choices = vec![self.sequence(depth)?.0];
        while self.take(&["bar"]).is_some() {
            choices.push(self.sequence(depth)?.0);
        }
        let error =
            |message| Report::error(opener.span(), message).help("for the token, write `'('`");
        self.last =
            self.take(&["close"]).ok_or_else(|| error("this `(` is never closed"))?.1.span();
        if choices.iter().all(Vec::is_empty) {
            Err(error("this group has no symbol"))
        } else {
            Ok(choices)
        }
    }
}

fn deeper(depth: usize, part: Node) -> Read<usize> {
    let message = || format!("this is nested more than {MAX_NESTING} deep");
    (depth < MAX_NESTING).then_some(depth + 1).ok_or_else(|| Report::error(part.span(), message()))
}
