//! Checks names, literals, operators and collections.

use super::calls::{no_return, not_a_value};
use super::{Checker, Demand};
use crate::grammar::ast::{self, Literal, Name};
use crate::grammar::definitions::Callable;
use crate::grammar::implied;
use crate::grammar::naming::Meaning;
use crate::grammar::translator::value::{EMPTY, NONE_CASE, Value};
use crate::grammar::translator::{Primitive, Shape, Ty};
use crate::grammar::typed::{Expr, ExprKind, Operation, Pattern};
use crate::ir::types::Type;
use crate::text::{Report, Span};

/// The operand that is first in every program's table.
const NULL_OPERAND: Value = 0;

impl Checker<'_> {
    pub(super) fn check(&mut self, expr: &ast::Expr, wanted: &Ty) -> Expr {
        let span = expr.span;
        let (checked, found) = match &expr.kind {
            ast::ExprKind::Block(statements, tail) => {
                return self.block(statements, tail.as_deref(), wanted, span);
            }
            ast::ExprKind::If { pattern, test, then, otherwise } => {
                return self.conditional(
                    pattern.as_ref(),
                    test,
                    (then, otherwise.as_deref()),
                    wanted,
                    span,
                );
            }
            ast::ExprKind::Match(subject, arms) => return self.choice(subject, arms, wanted, span),
            ast::ExprKind::For(pattern, list, body) => {
                return self.repetition(pattern, list, body, wanted, span);
            }
            ast::ExprKind::Literal(value @ Literal::Text(text))
                if self.signs_texts && !text.is_empty() =>
            {
                (Expr::primitive(Primitive::Sign, vec![literal(value, span).0], span), Ty::Text)
            }
            ast::ExprKind::Literal(value) => literal(value, span),
            ast::ExprKind::Name(name) => self.name(name, span),
            ast::ExprKind::Field(owner, field) => self.field(owner, field, span),
            ast::ExprKind::Reference(symbol) => {
                self.reference(symbol, span).unwrap_or_else(|error| self.fail(error))
            }
            ast::ExprKind::Operator(operator, operands) => self.operator(operator, operands, span),
            ast::ExprKind::Call(name, arguments) => self.call(name, arguments, span),
            ast::ExprKind::Tuple(items) => self.tuple(items, span),
            ast::ExprKind::List(items) => self.list(items, span),
            ast::ExprKind::Map(entries) => self.map(entries, span),
            ast::ExprKind::Format(parts) => (self.format(parts, span), Ty::Text),
            ast::ExprKind::Template(pieces) => (self.template(pieces, span), Ty::Code),
        };
        self.expect(&found, wanted, span);
        checked
    }

    pub(super) fn infer(&mut self, expr: &ast::Expr) -> (Expr, Ty) {
        let ty = self.unifier.unknown();
        let checked = self.check(expr, &ty);
        (checked, self.unifier.resolve(&ty))
    }

    fn name(&mut self, name: &str, span: Span) -> (Expr, Ty) {
        if let Some((local, ty)) = self.local(name) {
            return (Expr::new(ExprKind::Local(local), span), ty);
        }
        match self.definitions.callables.get(self.body.layer, name) {
            Some(Callable::Case(number, case))
                if self.definitions.case(number, case).fields.is_empty() =>
            {
                (Expr::word(case.into(), span), Ty::Defined(number))
            }
            Some(Callable::Pattern(_)) => self.fail(not_a_value(name, span)),
            Some(Callable::Support(number)) => {
                let function = Operation::Call(self.definitions.functions.len() + number);
                (Expr::apply(function, Vec::new(), span), Ty::Addr)
            }
            Some(_) => self
                .fail(Report::error(span, format!("`{name}` must be called, as in `{name}(...)`"))),
            None if name == "None" => {
                (Expr::word(NONE_CASE.into(), span), Ty::option(self.unifier.unknown()))
            }
            None if name == "null" => (Expr::word(NULL_OPERAND, span), Ty::Addr),
            None => match type_constant(name) {
                Some(value) => (Expr::word(value, span), Ty::Type),
                None => self.fail(self.unknown_name(name, span)),
            },
        }
    }

    pub(super) fn unknown_name(&self, name: &str, span: Span) -> Report {
        if name == "return" {
            return no_return(span);
        } else if self.body.production.is_some_and(|it| self.meaning(it, name) != Meaning::Unknown)
        {
            let error = Report::error(span, format!("`{name}` is a symbol, not a value"));
            return error
                .help(format!("name one of its attributes after a dot, as in `{name}.line`"));
        }
        let locals = self.body.visible.iter().map(|(local, ..)| local.as_str());
        let known = locals
            .chain(self.definitions.callables.all())
            .chain(Type::NAMES)
            .chain(["None", "null"]);
        Report::error(span, format!("`{name}` is not defined")).suggest(name, known)
    }

    fn field(&mut self, owner: &ast::Expr, field: &Name, span: Span) -> (Expr, Ty) {
        if let Some(symbol) = self.as_symbol(owner) {
            return self.attribute(&symbol, field, span).unwrap_or_else(|error| self.fail(error));
        }
        let (owner, ty) = self.infer(owner);
        let record = match ty {
            Ty::Error => return (owner, ty),
            Ty::Reference(symbol) => {
                return self
                    .follow(owner, &symbol, field, span)
                    .unwrap_or_else(|error| self.fail(error));
            }
            Ty::Defined(number) => Some(self.definitions.case(number, 0)),
            _ => None,
        };
        let names = record.map_or(&[][..], |record| &record.field_names);
        match record.zip(names.iter().position(|name| *name == field.text)) {
            Some((record, index)) => (
                Expr::new(ExprKind::Field(Box::new(owner), index), span),
                record.fields[index].clone(),
            ),
            None => {
                let error = Report::error(
                    field.span,
                    format!("{} has no field `{}`", self.show(&ty), field.text),
                );
                let help = matches!(ty.inner(), Ty::Reference(_)).then(|| {
                    "take the reference out of it first, with `for`, `match` or `if let`".into()
                });
                self.fail(
                    Report { help, ..error }.suggest(&field.text, names.iter().map(String::as_str)),
                )
            }
        }
    }

    fn operator(&mut self, operator: &Name, operands: &[ast::Expr], span: Span) -> (Expr, Ty) {
        let symbol = operator.text.as_str();
        match symbol {
            "&&" | "||" => {
                let [left, right] = [0, 1].map(|side| self.check(&operands[side], &Ty::Bool));
                let settled = Expr::word((symbol == "||").into(), span);
                let parts =
                    if symbol == "&&" { [left, right, settled] } else { [left, settled, right] };
                (Expr::new(ExprKind::If(Box::new(parts)), span), Ty::Bool)
            }
            "++" | "==" | "!=" => {
                let (left, ty) = self.infer(&operands[0]);
                let both = vec![left, self.check(&operands[1], &ty)];
                if symbol == "++" {
                    let ty = self.unifier.resolve(&ty);
                    if ty.is_map() {
                        return (implied::collected(both, &ty, span), ty);
                    }
                    self.demand(&ty, Demand::Join, operator.span);
                    return (Expr::joined(both, span), ty);
                }
                let at_type = self.demand(&ty, Demand::Compare, operator.span);
                let equal = Expr::apply(Operation::AtType(Primitive::Equal, at_type), both, span);
                (
                    if symbol == "==" {
                        equal
                    } else {
                        Expr::primitive(Primitive::Not, vec![equal], span)
                    },
                    Ty::Bool,
                )
            }
            _ => {
                let operands = operands.iter().map(|operand| self.infer(operand)).collect();
                self.overloaded(operator, operands, span)
            }
        }
    }

    fn tuple(&mut self, items: &[ast::Expr], span: Span) -> (Expr, Ty) {
        let (items, types) = items.iter().map(|item| self.infer(item)).unzip();
        (Expr::apply(Operation::Build, items, span), Ty::Compound(Shape::Tuple, types))
    }

    fn list(&mut self, items: &[ast::Expr], span: Span) -> (Expr, Ty) {
        let ty = self.unifier.unknown();
        let items = items.iter().map(|item| self.check(item, &ty)).collect();
        (Expr::apply(Operation::List, items, span), Ty::list(ty))
    }

    /// A block of insertions, so that a long literal is not a deep expression.
    fn map(&mut self, entries: &[(ast::Expr, ast::Expr)], span: Span) -> (Expr, Ty) {
        let ty = Ty::map(self.unifier.unknown(), self.unifier.unknown());
        let insert = Name { text: "insert".into(), span };
        let (mut lets, mut so_far) = (Vec::new(), Expr::word(EMPTY, span));
        for (key, value) in entries {
            let arguments = vec![(so_far, ty.clone()), self.infer(key), self.infer(value)];
            let local = self.new_local();
            lets.push((Pattern::Bind(local), self.overloaded(&insert, arguments, span).0));
            so_far = Expr::new(ExprKind::Local(local), span);
        }
        (Expr::new(ExprKind::Block(lets, Box::new(so_far)), span), ty)
    }

    fn format(&mut self, parts: &[ast::Expr], span: Span) -> Expr {
        let texts = parts.iter().map(|part| match self.infer(part) {
            (text, Ty::Text) => text,
            (value, ty) => {
                let at_type = self.demand(&ty, Demand::Print, part.span);
                Expr::apply(Operation::AtType(Primitive::Show, at_type), vec![value], part.span)
            }
        });
        Expr::joined(texts.collect(), span)
    }
}

pub fn literal(value: &Literal, span: Span) -> (Expr, Ty) {
    let (kind, ty) = match value {
        Literal::Int(number) => (ExprKind::Word(*number as Value), Ty::Int),
        Literal::Float(number) => (ExprKind::Word(number.to_bits()), Ty::Float),
        Literal::Bool(truth) => (ExprKind::Word((*truth).into()), Ty::Bool),
        Literal::Text(text) => (ExprKind::Text(text.clone()), Ty::Text),
    };
    (Expr::new(kind, span), ty)
}

pub fn type_constant(name: &str) -> Option<Value> {
    Type::NAMES.iter().position(|known| *known == name).map(|number| number as Value)
}
