//! Checks blocks, statements, `if`, `match` and `for`.

use super::equations::assignment;
use super::{Checker, Demand, exhaustive};
use crate::grammar::ast::{self, Statement};
use crate::grammar::translator::value::EMPTY;
use crate::grammar::translator::{Primitive, Ty};
use crate::grammar::typed::{Arm, Expr, ExprKind, Operation, Pattern};
use crate::text::{Report, Span};

impl Checker<'_> {
    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        tail: Option<&ast::Expr>,
        wanted: &Ty,
        span: Span,
    ) -> Expr {
        self.scoped(|checker| {
            let reported = checker.reports.len();
            let checked = statements.iter().map(|statement| checker.statement(statement));
            let lets = checked.map(|(pattern, value, _)| (pattern, value)).collect();
            if tail.is_none() && checker.reports.len() == reported {
                checker.expect(&Ty::Nothing, wanted, span);
            }
            let tail = tail.map_or(Expr::word(EMPTY, span), |tail| checker.check(tail, wanted));
            Expr::new(ExprKind::Block(lets, Box::new(tail)), span)
        })
    }

    /// Every statement but an equation is a `let`, perhaps of `_`.
    pub(super) fn statement(&mut self, statement: &Statement) -> (Pattern, Expr, Ty) {
        match statement {
            Statement::Discard(value) => (Pattern::Any, self.infer(value).0, Ty::Nothing),
            Statement::Bare(value) => (Pattern::Any, self.check(value, &Ty::Nothing), Ty::Nothing),
            Statement::Let(pattern, written, value) => {
                let ty = match written {
                    Some(ty) => self.definitions.resolve(
                        ty,
                        self.body.layer,
                        self.body.generics,
                        self.reports,
                    ),
                    None => self.unifier.unknown(),
                };
                let value = self.check(value, &ty);
                (self.sure_pattern(pattern, &ty), value, ty)
            }
            Statement::Equation(target, _) if self.as_attribute(target).is_none() => {
                (Pattern::Any, self.fail(assignment(target)).0, Ty::Error)
            }
            Statement::Equation(target, _) => {
                let error = Report::error(target.span, "an equation must stand directly in an action")
                    .help("to choose a value, write `X.a = if ... { ... } else { ... };`; to name one, use `let`");
                (Pattern::Any, self.fail(error).0, Ty::Error)
            }
        }
    }

    /// A pattern that must match every value.
    fn sure_pattern(&mut self, written: &ast::Pattern, ty: &Ty) -> Pattern {
        let reported = self.reports.len();
        let pattern = self.pattern(written, ty);
        if self.reports.len() == reported {
            self.check_coverage(&[&pattern], "pattern", written.span);
        }
        pattern
    }

    fn check_coverage(&mut self, patterns: &[&Pattern], what: &str, span: Span) {
        if let Some(example) = exhaustive::uncovered(patterns, &self.definitions.types) {
            self.reports
                .push(Report::error(span, format!("this {what} does not cover `{example}`")));
        }
    }

    pub(super) fn conditional(
        &mut self,
        pattern: Option<&ast::Pattern>,
        test: &ast::Expr,
        (then, otherwise): (&ast::Expr, Option<&ast::Expr>),
        wanted: &Ty,
        span: Span,
    ) -> Expr {
        let ty = if pattern.is_some() { self.unifier.unknown() } else { Ty::Bool };
        let test = self.check(test, &ty);
        let (pattern, then) = self.scoped(|checker| {
            (pattern.map(|p| checker.pattern(p, &ty)), checker.check(then, wanted))
        });
        let otherwise = otherwise.map(|branch| self.check(branch, wanted)).unwrap_or_else(|| {
            if !self.unifier.resolve(wanted).is_map() {
                self.demand(wanted, Demand::HaveEmptyValue, span);
            }
            Expr::word(EMPTY, span)
        });
        let arm = |pattern, body| Arm { pattern, guard: None, body };
        let kind = match pattern {
            Some(pattern) => ExprKind::Match(
                Box::new(test),
                vec![arm(pattern, then), arm(Pattern::Any, otherwise)],
            ),
            None => ExprKind::If(Box::new([test, then, otherwise])),
        };
        Expr::new(kind, span)
    }

    pub(super) fn choice(
        &mut self,
        subject: &ast::Expr,
        arms: &[ast::Arm],
        wanted: &Ty,
        span: Span,
    ) -> Expr {
        let (checked, ty) = self.infer(subject);
        let reported = self.reports.len();
        let arms = arms.iter().map(|arm| {
            self.scoped(|checker| Arm {
                pattern: checker.pattern(&arm.pattern, &ty),
                guard: arm.guard.as_ref().map(|guard| checker.check(guard, &Ty::Bool)),
                body: checker.check(&arm.body, wanted),
            })
        });
        let arms: Vec<Arm> = arms.collect();
        if self.reports.len() == reported && ty != Ty::Error {
            let sure: Vec<&Pattern> =
                arms.iter().filter(|arm| arm.guard.is_none()).map(|arm| &arm.pattern).collect();
            self.check_coverage(&sure, "`match`", subject.span);
        }
        Expr::new(ExprKind::Match(Box::new(checked), arms), span)
    }

    pub(super) fn repetition(
        &mut self,
        pattern: &ast::Pattern,
        list: &ast::Expr,
        body: &ast::Expr,
        wanted: &Ty,
        span: Span,
    ) -> Expr {
        let (checked, ty) = self.infer(list);
        let item = if ty == Ty::Error { Ty::Error } else { self.unifier.unknown() };
        self.expect(&ty, &Ty::list(item.clone()), list.span);
        let (pattern, body) = self
            .scoped(|checker| (checker.sure_pattern(pattern, &item), checker.check(body, wanted)));
        let over =
            |body| Expr::new(ExprKind::For(pattern, Box::new(checked), Box::new(body)), span);
        if self.unifier.resolve(wanted).is_map() {
            let maps = over(Expr::apply(Operation::List, vec![body], span));
            return Expr::primitive(Primitive::Merge, vec![maps], span);
        }
        self.demand(wanted, Demand::HaveEmptyValue, span);
        over(body)
    }
}
