//! Checks the actions of a production, and the attributes that they name.

use super::{Body, Checker, Demand};
use crate::grammar::ast::{self, Name, Statement};
use crate::grammar::implied;
use crate::grammar::resolved::{Production, Symbol};
use crate::grammar::translator::{Primitive, Ty};
use crate::grammar::typed::{Expr, ExprKind, Occurrence, Step, Target};
use crate::text::{Report, Span, words};

/// The search for their order recurses from a statement to those that it needs.
const MAX_STATEMENTS: usize = 1000;

impl<'a> Checker<'a> {
    /// Its statements, with an equation for each attribute that it must define.
    pub fn production(&mut self, production: &'a Production) -> Vec<Step> {
        self.body = Body::new(production.layer, &[], Some(production));
        let mut steps = Vec::new();
        let mut has_stray_equation = false;
        if let Some((_, _, extra)) = production.written.statements.get(MAX_STATEMENTS) {
            let message = format!("a production can have at most {MAX_STATEMENTS} statements");
            self.reports.push(Report::error(*extra, message));
            return steps;
        }
        for &(position, ref statement, whole) in &production.written.statements {
            let written = Some(whole);
            let Statement::Equation(target, value) = statement else {
                let (pattern, value, ty) = self.statement(statement);
                let named = match statement {
                    Statement::Let(names, ..) => {
                        Some((names.span, self.demand(&ty, Demand::Nothing, whole)))
                    }
                    _ => None,
                };
                let target = Target::Pattern(pattern, named);
                steps.push(Step { target, span: value.span, value, position, written });
                continue;
            };
            match self.target(production, target) {
                Ok((occurrence, ty)) => {
                    let (span, value) = (target.span, self.check(value, &ty));
                    steps.push(Step {
                        target: Target::Attribute(occurrence),
                        value,
                        position,
                        span,
                        written,
                    });
                }
                Err(error) => {
                    self.reports.push(error);
                    has_stray_equation = true;
                }
            }
        }
        // A stray equation is most likely the one that would be reported as missing.
        if !has_stray_equation {
            implied::complete(self.grammar, self.attributes, production, &mut steps, self.reports);
        }
        steps
    }

    fn target(
        &self,
        production: &Production,
        target: &ast::Expr,
    ) -> Result<(Occurrence, Ty), Report> {
        let span = target.span;
        let not_an_attribute = || {
            Report::error(
                span,
                "the left side of an equation must be an attribute, such as `E.value`",
            )
            .help("to name a value, use `let`")
        };
        let ast::ExprKind::Field(owner, name) = &target.kind else {
            return Err(not_an_attribute());
        };
        let symbol = self.as_symbol(owner).ok_or_else(not_an_attribute)?;
        let written = format!("{}.{}", symbol.text, name.text);
        let (Expr { kind: ExprKind::Attribute(occurrence), .. }, ty) =
            self.attribute(&symbol, name, span)?
        else {
            return Err(Report::error(
                span,
                format!("`{written}` comes from the input, so it has no equation"),
            ));
        };
        if self.attributes.is_defined_by(production, occurrence) {
            return Ok((occurrence, ty));
        }
        let (kind, owner) = match occurrence.place {
            0 => ("inherited", "the productions that have this symbol in their body"),
            _ => ("synthesized", "the productions of that symbol"),
        };
        let declared = self.attributes.at(production, occurrence).name.span;
        Err(Report::error(
            span,
            format!("`{written}` is {kind}, so its equation belongs in {owner}"),
        )
        .note(declared, "declared here"))
    }

    /// In an action, a name before a dot is a symbol unless it is a local.
    pub(super) fn as_symbol(&self, owner: &ast::Expr) -> Option<Name> {
        let ast::ExprKind::Name(text) = &owner.kind else { return None };
        (self.body.production.is_some() && self.local(text).is_none())
            .then(|| Name { text: text.clone(), span: owner.span })
    }

    pub(super) fn attribute(
        &self,
        symbol: &Name,
        name: &Name,
        span: Span,
    ) -> Result<(Expr, Ty), Report> {
        let production = self.body.production.expect("only an action has symbols");
        let place = self.place(production, symbol)?;
        let is_token = matches!(production.symbol(place), Symbol::Token(_));
        let at = |kind| Expr::new(kind, span);
        if let Some(occurrence) = self.attributes.find(production, place, &name.text) {
            return Ok((
                at(ExprKind::Attribute(occurrence)),
                self.attributes.at(production, occurrence).ty.clone(),
            ));
        }
        match name.text.as_str() {
            "text" if is_token => Ok((at(ExprKind::TextAt(place)), Ty::Text)),
            "span" => Ok((at(ExprKind::SpanAt(place)), Ty::Span)),
            "line" => Ok((
                Expr::primitive(Primitive::Line, vec![at(ExprKind::SpanAt(place))], span),
                Ty::Int,
            )),
            other => {
                let declared = self
                    .attributes
                    .of(production.symbol(place))
                    .iter()
                    .map(|a| a.name.text.as_str());
                let help = match is_token {
                    true => "a token has `text`, `line` and `span`",
                    false => "declare it for this symbol with `%syn` or `%inh`",
                };
                let known = declared.chain(["line", "span"]).chain(is_token.then_some("text"));
                Err(Report::error(
                    name.span,
                    format!("`{}` has no attribute `{other}`", symbol.text),
                )
                .help(help)
                .suggest(other, known))
            }
        }
    }

    fn place(&self, production: &Production, Name { text, span }: &Name) -> Result<usize, Report> {
        match self.grammar.places_named(production, text)[..] {
            [place] => Ok(place),
            [] => {
                let places = (0..=production.body.len())
                    .map(|place| self.grammar.place_name(production, place));
                let places: Vec<String> = places.collect();
                let locals = self.body.visible.iter().map(|(local, ..)| local.as_str());
                Err(Report::error(
                    *span,
                    format!("`{text}` is not a symbol of `{}`", self.grammar.show(production)),
                )
                .help(format!(
                    "its symbols are {}",
                    words::separated(places.iter().map(|name| words::quoted(name)), ", ")
                ))
                .suggest(text, places.iter().map(String::as_str).chain(locals)))
            }
            _ => Err(Report::error(
                *span,
                format!("`{text}` stands more than once in this production"),
            )
            .help(format!("tell them apart as `{text}1` and `{text}2`"))),
        }
    }
}
