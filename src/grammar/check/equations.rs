//! Checks the actions of a production, and the attributes that they name.

use super::{Body, Checker, Demand};
use crate::grammar::ast::{self, Alternative, Direction, Layer, Name, Statement};
use crate::grammar::attributes::Attribute;
use crate::grammar::implied;
use crate::grammar::lists::{Member, Reach};
use crate::grammar::naming::{FORWARD, Meaning};
use crate::grammar::resolved::{Production, Symbol};
use crate::grammar::translator::Ty;
use crate::grammar::typed::{Expr, Occurrence, Step, Target};
use crate::text::{Report, Span, words};

/// The search for their order recurses from a statement to those that it needs.
const MAX_STATEMENTS: usize = 1000;

impl<'a> Checker<'a> {
    /// Its statements, with an equation for each attribute that it must define.
    pub fn production(&mut self, production: &'a Production) -> Vec<Step> {
        self.body = Body::new(production.layer, &[], Some(production));
        let mut steps = Vec::new();
        if self.grammar.expansion.list(production.symbol(0)).is_some() {
            steps = self.attributes.list_steps(production);
            self.complete(production, &mut steps);
            return steps;
        }
        // Its forward has an error, so it is not known which equations it needs.
        if production.written.forward.is_some() && production.forwards_to.is_none() {
            return steps;
        }
        let mut statements = production.writings().flat_map(|(written, _)| &written.statements);
        if let Some((_, _, extra)) = statements.nth(MAX_STATEMENTS) {
            let message = format!("a production can have at most {MAX_STATEMENTS} statements");
            self.reports.push(Report::error(*extra, message));
            return steps;
        }
        let mut has_stray_equation = false;
        for (written, layer) in production.writings() {
            (self.body.written, self.body.layer) = (Some(written), layer);
            let first = steps.len();
            has_stray_equation |= self.actions(production, written, &mut steps);
            if (production.layer, layer) == (Layer::Base, Layer::User) {
                let added = steps.split_off(first);
                steps.retain(|old| !added.iter().any(|new| replaces(new, old, production.written)));
                steps.extend(added);
            }
        }
        // A stray equation is most likely the one that would be reported as missing.
        if !has_stray_equation {
            self.complete(production, &mut steps);
        }
        steps
    }

    /// Says whether an equation is for something that this production cannot define.
    fn actions(
        &mut self,
        production: &Production,
        own: &Alternative,
        steps: &mut Vec<Step>,
    ) -> bool {
        let mut has_stray_equation = false;
        for &(position, ref statement, whole) in &own.statements {
            let written = Some(whole);
            let position = match position > own.symbols.len() {
                true => production.last_place(),
                false => production.stretches.partition_point(|symbols| symbols.start < position),
            };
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
                    let target = occurrence.map(Target::Attribute);
                    steps.extend(target.map(|target| Step {
                        target,
                        value,
                        position,
                        span,
                        written,
                    }));
                }
                Err(error) => {
                    self.reports.push(error);
                    has_stray_equation = true;
                }
            }
        }
        has_stray_equation
    }

    fn complete(&mut self, production: &Production, steps: &mut Vec<Step>) {
        let findings = (&mut *self.reports, &mut self.missing);
        implied::complete((self.grammar, self.attributes), production, steps, findings);
    }

    /// There is no occurrence if this form of the production leaves the symbol out.
    fn target(
        &self,
        production: &Production,
        target: &ast::Expr,
    ) -> Result<(Option<Occurrence>, Ty), Report> {
        let span = target.span;
        let (symbol, name) = self.as_attribute(target).ok_or_else(|| assignment(target))?;
        let written = format!("{}.{}", symbol.text, name.text);
        let member = self.member(production, &symbol)?;
        let (Some(attribute), ty) = self.attribute_of(member.symbol, &symbol, name)? else {
            return Err(Report::error(
                span,
                format!("`{written}` comes from the input, so it has no equation"),
            ));
        };
        let (kind, owner) = match (member.reach == Reach::At(0), attribute.direction) {
            (true, Direction::Inherited) => {
                ("inherited", "the productions that have this symbol in their body")
            }
            (false, Direction::Synthesized) => ("synthesized", "the productions of that symbol"),
            _ => {
                let target = self.attributes.given_to(production, &member, &name.text);
                if target.is_none_or(|it| self.attributes.is_defined_by(production, it)) {
                    return Ok((target, ty));
                }
                let message = format!(
                    "`{}` stands in the forward, which gives it `{}`",
                    symbol.text, name.text
                );
                let help = format!(
                    "to change what the whole forward inherits, define `{FORWARD}.{}`",
                    name.text
                );
                return Err(Report::error(span, message).help(help));
            }
        };
        Err(Report::error(
            span,
            format!("`{written}` is {kind}, so its equation belongs in {owner}"),
        )
        .note(attribute.name.span, "declared here"))
    }

    /// Its symbol and its name, if it is written as an attribute is.
    pub(super) fn as_attribute<'e>(&self, expr: &'e ast::Expr) -> Option<(Name, &'e Name)> {
        let ast::ExprKind::Field(owner, name) = &expr.kind else { return None };
        Some((self.as_symbol(owner)?, name))
    }

    /// In an action, a name before a dot is a symbol unless it is a local.
    pub(super) fn as_symbol(&self, owner: &ast::Expr) -> Option<Name> {
        let ast::ExprKind::Name(text) = &owner.kind else { return None };
        (self.body.production.is_some() && self.local(text).is_none())
            .then(|| Name { text: text.clone(), span: owner.span })
    }

    pub(super) fn attribute(
        &mut self,
        symbol: &Name,
        name: &Name,
        span: Span,
    ) -> Result<(Expr, Ty), Report> {
        let production = self.body.production.expect("only an action has symbols");
        let member = self.member(production, symbol)?;
        let (_, ty) = self.attribute_of(member.symbol, symbol, name)?;
        Ok((self.attributes.read(production, &member, (name, &ty), span), member.wrapped(ty)))
    }

    /// With its declaration, unless the parser gives it.
    pub(super) fn attribute_of(
        &self,
        owner: Option<Symbol>,
        symbol: &Name,
        name: &Name,
    ) -> Result<(Option<&Attribute>, Ty), Report> {
        let declared = owner.map_or(&[][..], |symbol| self.attributes.of(symbol));
        let is_token = matches!(owner, Some(Symbol::Token(_)));
        match (declared.iter().find(|it| it.is_called(&name.text)), name.text.as_str()) {
            (Some(attribute), _) => Ok((Some(attribute), attribute.ty.clone())),
            (None, "text") if is_token => Ok((None, Ty::Text)),
            (None, "span") => Ok((None, Ty::Span)),
            (None, "line") => Ok((None, Ty::Int)),
            (None, other) => {
                let help = match is_token {
                    true => "a token has `text`, `line` and `span`",
                    false => "declare it for this symbol with `%syn` or `%inh`",
                };
                let known = declared.iter().map(|it| it.name.text.as_str());
                let known = known.chain(["line", "span"]).chain(is_token.then_some("text"));
                let message = format!("`{}` has no attribute `{other}`", symbol.text);
                Err(Report::error(name.span, message).help(help).suggest(other, known))
            }
        }
    }

    pub(super) fn meaning(&self, production: &Production, name: &str) -> Meaning {
        self.body
            .written
            .unwrap_or(production.written)
            .meaning(&self.grammar.nonterminals[production.head].text, name)
    }

    /// The head counts as a member at place 0.
    pub(super) fn member(
        &self,
        production: &Production,
        Name { text, span }: &Name,
    ) -> Result<Member, Report> {
        let bare =
            |symbol, reach| Member { index: 0, symbol, wrappers: Vec::new(), taken: 0, reach };
        let error = |message| Report::error(*span, message);
        match self.meaning(production, text) {
            Meaning::Head => Ok(bare(Some(production.symbol(0)), Reach::At(0))),
            Meaning::Symbol(index) if production.members[index].symbol.is_some() => {
                Ok(production.members[index].clone())
            }
            Meaning::OneOf(choices) => {
                let mut members = choices.iter().map(|&index| &production.members[index]);
                let present = members.find(|member| member.reach != Reach::Absent);
                present
                    .map(|it| bare(it.symbol, it.reach))
                    .ok_or_else(|| error(format!("`{text}` can be empty")))
            }
            Meaning::Group => {
                Err(error(format!("`{text}` is a group")).help("name a symbol inside it"))
            }
            Meaning::Repeated => {
                Err(error(format!("`{text}` stands more than once in this production"))
                    .help(format!("tell them apart as `{text}1` and `{text}2`")))
            }
            Meaning::Unknown if text == FORWARD && production.forwards_to.is_some() => Ok(bare(
                Some(production.symbol(0)),
                production.forwards_to.map_or(Reach::Absent, Reach::At),
            )),
            Meaning::Unknown | Meaning::Symbol(_) => {
                let written = self.body.written.unwrap_or(production.written);
                let head = &self.grammar.nonterminals[production.head].text;
                let own = production.members.iter().filter(|member| member.symbol.is_some());
                let names = own.map(|member| written.name_of(head, member.index));
                let names = Vec::from_iter([head.clone()].into_iter().chain(names));
                let locals = self.body.visible.iter().map(|(local, ..)| local.as_str());
                let listed = words::separated(names.iter().map(|name| words::quoted(name)), ", ");
                Err(error(format!(
                    "`{text}` is not a symbol of `{}`",
                    self.grammar.show(production)
                ))
                .help(format!("its symbols are {listed}"))
                .suggest(text, names.iter().map(String::as_str).chain(locals)))
            }
        }
    }
}

/// Whether `old` is the base's equation for what `new` defines.
fn replaces(new: &Step, old: &Step, of_base: &Alternative) -> bool {
    matches!((&new.target, &old.target), (Target::Attribute(a), Target::Attribute(b)) if a == b)
        && of_base.statements.iter().any(|&(_, _, span)| Some(span) == old.written)
}

/// For an `=` whose left side is no attribute.
pub fn assignment(target: &ast::Expr) -> Report {
    let help = match &target.kind {
        ast::ExprKind::Name(name) => format!(
            "write `let {name} = ...;`. To choose its value, write `let {name} = if ... {{ ... }} else {{ ... }};`"
        ),
        ast::ExprKind::Field(..) => {
            "a record never changes: make another, as in `Point(..old, x: 1)`".into()
        }
        _ => "make a new value, with `insert(map, key, value)` or `list ++ [item]`".into(),
    };
    Report::error(
        target.span,
        "there is no assignment: only an attribute, in an action, stands before `=`",
    )
    .help(help)
}
