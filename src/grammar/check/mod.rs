//! Resolves the names in functions and actions, and checks their types.

mod calls;
mod control;
mod equations;
mod exhaustive;
mod expressions;
mod patterns;
mod references;
mod support;
mod templates;
mod unify;

use super::ast::{Alternative, Layer, Name};
use super::attributes::Attributes;
use super::definitions::{Definitions, Signature};
use super::implied::Missing;
use super::resolved::{Grammar, Production};
use super::translator::value::EMPTY;
use super::translator::{Shape, Ty};
use super::typed::{Expr, Function, Local, Pattern};
use crate::text::{Report, Span};
use unify::{Unifier, mentions};

pub struct Checker<'a> {
    grammar: &'a Grammar<'a>,
    definitions: &'a Definitions<'a>,
    /// Those of lists grow as equations ask for them.
    attributes: &'a mut Attributes,
    missing: Missing,
    /// Whether the output is code as text, each part of which is to remember what wrote it.
    pub signs_texts: bool,
    reports: &'a mut Vec<Report>,
    unifier: Unifier,
    /// Types that must turn out to allow something. `Operation::AtType` refers to them by number.
    demands: Vec<(Ty, Demand, Span)>,
    body: Body<'a>,
}

/// The function or production that is being checked.
struct Body<'a> {
    layer: Layer,
    generics: &'a [Name],
    production: Option<&'a Production<'a>>,
    /// The writing of it whose names the statements use.
    written: Option<&'a Alternative>,
    /// The base's function that this one replaces, which is what its own name means inside it.
    replaced: Option<usize>,
    /// The names in scope, innermost last.
    visible: Vec<(String, Local, Ty)>,
    locals: usize,
    /// How many `%pattern`s are being expanded, one inside the other.
    open_patterns: usize,
    /// In a routine: the temporaries and labels that its template has brought in by naming them.
    implicit: Option<Vec<(Pattern, Expr)>>,
}

#[derive(Clone, Copy)]
enum Demand {
    /// It is in the table only for the dumps.
    Nothing,
    Join,
    /// The body of a `for`, or of an `if` without `else`.
    HaveEmptyValue,
    Compare,
    Print,
}

impl<'a> Body<'a> {
    fn new(layer: Layer, generics: &'a [Name], production: Option<&'a Production<'a>>) -> Self {
        Body {
            layer,
            generics,
            production,
            written: None,
            replaced: None,
            visible: Vec::new(),
            locals: 0,
            open_patterns: 0,
            implicit: None,
        }
    }
}

impl<'a> Checker<'a> {
    pub fn new(
        grammar: &'a Grammar,
        definitions: &'a Definitions,
        attributes: &'a mut Attributes,
        reports: &'a mut Vec<Report>,
    ) -> Self {
        let body = Body::new(Layer::User, &[], None);
        Checker {
            grammar,
            definitions,
            attributes,
            missing: Missing::default(),
            signs_texts: false,
            reports,
            unifier: Unifier::default(),
            demands: Vec::new(),
            body,
        }
    }

    pub fn function(&mut self, signature: &'a Signature) -> Function {
        let written = signature.written;
        self.body = Body::new(signature.layer, &written.generics, None);
        self.body.replaced = signature.hides.filter(|_| signature.replaces);
        for (parameter, ty) in written.parameters.iter().zip(&signature.parameters) {
            self.bind(&parameter.name.text, ty.clone());
        }
        Function {
            parameters: signature.parameters.len(),
            body: self.check(&written.body, &signature.result),
        }
    }

    /// Checks what had to wait for inference, and gives the table of types.
    pub fn finish(mut self) -> Vec<Ty> {
        self.reports.extend(std::mem::take(&mut self.missing).errors());
        let demands = std::mem::take(&mut self.demands);
        let resolved = demands.into_iter().map(|(ty, demand, span)| {
            let ty = self.unifier.resolve(&ty);
            self.reports.extend(self.unmet(&ty, demand, span));
            ty
        });
        resolved.collect()
    }

    fn unmet(&self, ty: &Ty, demand: Demand, span: Span) -> Option<Report> {
        let shown = self.show(ty);
        let is_generic = mentions(ty, &|part| matches!(part, Ty::Generic(_)));
        let message = match (demand, ty) {
            (_, Ty::Error | Ty::Unknown(_)) => return None,
            (Demand::Join, _) if !ty.is_rope() => {
                format!("`++` joins texts, code, lists or maps, not {shown}")
            }
            (Demand::HaveEmptyValue, _) if !ty.is_rope() && *ty != Ty::Nothing => {
                let error =
                    Report::error(span, format!("this gives {shown}, which has no empty value"));
                return Some(error.help(
                    "a `for`, or an `if` without `else`, gives text, code, a list, a map or nothing",
                ));
            }
            (Demand::Compare, Ty::Code) => "code cannot be compared".into(),
            (Demand::Compare, _) if is_generic => {
                format!("{shown} could be any type, so it cannot be compared")
            }
            (Demand::Print, _) if is_generic || *ty == Ty::Nothing => {
                format!("{shown} cannot be put in a text")
            }
            _ => return None,
        };
        Some(Report::error(span, message))
    }

    fn demand(&mut self, ty: &Ty, demand: Demand, span: Span) -> usize {
        self.demands.push((ty.clone(), demand, span));
        self.demands.len() - 1
    }

    fn bind(&mut self, name: &str, ty: Ty) -> Local {
        let local = self.new_local();
        self.body.visible.push((name.into(), local, ty));
        local
    }

    fn new_local(&mut self) -> Local {
        self.body.locals += 1;
        self.body.locals - 1
    }

    fn local(&self, name: &str) -> Option<(Local, Ty)> {
        self.body
            .visible
            .iter()
            .rfind(|(known, ..)| known == name)
            .map(|(_, local, ty)| (*local, ty.clone()))
    }

    /// Runs `check`, and forgets the names that it binds.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.body.visible.len();
        let result = check(self);
        self.body.visible.truncate(outer);
        result
    }

    fn expect(&mut self, found: &Ty, wanted: &Ty, span: Span) {
        if self.unifier.unify_all([(found, wanted)]) {
            return;
        }
        let mut error = Report::error(
            span,
            format!("expected {}, found {}", self.show(wanted), self.show(found)),
        );
        error.help = conversion_hint(&self.unifier.resolve(found), &self.unifier.resolve(wanted))
            .map(String::from);
        self.reports.push(error);
    }

    fn show(&self, ty: &Ty) -> String {
        match self.unifier.resolve(ty) {
            Ty::Nothing => "no value".into(),
            ty => format!("`{}`", ty.show(&self.definitions.types)),
        }
    }

    /// Reports an error, and gives an expression that causes no more of them.
    fn fail(&mut self, error: Report) -> (Expr, Ty) {
        let placeholder = Expr::word(EMPTY, error.span);
        self.reports.push(error);
        (placeholder, Ty::Error)
    }
}

fn conversion_hint(found: &Ty, wanted: &Ty) -> Option<&'static str> {
    Some(match (found, wanted) {
        (Ty::Text | Ty::Float, Ty::Int) => "convert it with `int(...)`",
        (Ty::Text | Ty::Int, Ty::Float) => "convert it with `float(...)`",
        (Ty::Int | Ty::Float | Ty::Bool, Ty::Text) => "put it in a text with `f\"{...}\"`",
        (Ty::Int | Ty::Float | Ty::Text, Ty::Addr) => "make an operand of it with `constant(...)`",
        (Ty::Text, Ty::Code) => "code is written between backticks",
        (Ty::Compound(Shape::Option, inner), _) if inner[0] == *wanted => {
            "it may be missing: use `unwrap_or(..., default)` or `if let Some(x) = ...`"
        }
        (Ty::Compound(Shape::List, inner), _) if inner[0] == *wanted => {
            "it is a list: `for x in ... { x }` joins texts or code, and `sum(...)` adds numbers"
        }
        (_, Ty::Nothing) => "end it with `;` to drop the value, or declare a result with `->`",
        (Ty::Nothing, _) => "a block gives its last expression, if no `;` follows that",
        _ if *wanted == Ty::option(found.clone()) => "wrap it in `Some(...)`",
        _ => return None,
    })
}
