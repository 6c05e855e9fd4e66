//! Turns a `%routine` or a `%global` into a function that gives its address. The first call also adds
//! its code to the program.

use super::expressions::type_constant;
use super::{Body, Checker};
use crate::grammar::ast::{self, Name, Support};
use crate::grammar::definitions::Callable;
use crate::grammar::translator::value::{SOME_CASE, Value};
use crate::grammar::translator::{Form, Primitive, Ty};
use crate::grammar::typed::{Arm, Expr, ExprKind, Family, Function, Operation, Pattern};
use crate::ir::types::Type;

impl Checker<'_> {
    pub fn support(&mut self, number: usize) -> Function {
        let (layer, written) = self.definitions.supports[number];
        self.body = Body::new(layer, &[], None);
        let span = written.name.span;
        let own = self.new_local();
        let key = || Expr::word(number as Value, span);
        let address = || Expr::new(ExprKind::Local(own), span);

        let maker =
            if written.body.is_some() { Primitive::NewRoutine } else { Primitive::NewVariable };
        let made = self.named(maker, &written.name, written.ty.as_ref());
        let mut lets = vec![(
            Pattern::Bind(own),
            Expr::primitive(Primitive::Remember, vec![key(), made], span),
        )];
        let (adder, code) = match &written.body {
            None => (
                Primitive::Prologue,
                Expr::apply(Operation::Emit(Form::Declare), vec![address()], span),
            ),
            Some(template) => {
                let body = self.routine_body(written, template, &mut lets);
                (
                    Primitive::Epilogue,
                    Expr::primitive(Primitive::Define, vec![address(), body], span),
                )
            }
        };
        lets.push((Pattern::Any, Expr::primitive(adder, vec![code], span)));

        let known = Pattern::Case(Family::Option, SOME_CASE, vec![Pattern::Bind(own)]);
        let first_call = Expr::new(ExprKind::Block(lets, Box::new(address())), span);
        let arms = [(known, address()), (Pattern::Any, first_call)].map(|(pattern, body)| Arm {
            pattern,
            guard: None,
            body,
        });
        let recalled = Expr::primitive(Primitive::Recall, vec![key()], span);
        Function {
            parameters: 0,
            body: Expr::new(ExprKind::Match(Box::new(recalled), arms.into()), span),
        }
    }

    fn named(&mut self, maker: Primitive, name: &Name, ty: Option<&ast::Expr>) -> Expr {
        let ty =
            ty.map_or(Expr::word(Type::INT.0.into(), name.span), |ty| self.check(ty, &Ty::Type));
        Expr::primitive(
            maker,
            vec![Expr::new(ExprKind::Text(name.text.clone()), name.span), ty],
            name.span,
        )
    }

    fn routine_body(
        &mut self,
        routine: &Support,
        template: &ast::Expr,
        lets: &mut Vec<(Pattern, Expr)>,
    ) -> Expr {
        let mut parts = Vec::new();
        for (name, ty) in &routine.parameters {
            let variable = self.named(Primitive::NewVariable, name, Some(ty));
            let local = self.bind(&name.text, Ty::Addr);
            lets.push((Pattern::Bind(local), variable));
            let operand = Expr::new(ExprKind::Local(local), name.span);
            parts.push(Expr::apply(Operation::Emit(Form::FromParams), vec![operand], name.span));
        }
        self.body.implicit = Some(Vec::new());
        parts.push(self.check(template, &Ty::Code));
        lets.extend(self.body.implicit.take().into_iter().flatten());
        Expr::joined(parts, template.span)
    }

    /// In a routine, makes a name that means nothing yet a new label or temporary.
    pub(super) fn declare_if_new(&mut self, operand: &ast::Expr, ty: Ty) {
        let (ast::ExprKind::Name(name), Some(_)) = (&operand.kind, &self.body.implicit) else {
            return;
        };
        let is_support = matches!(
            self.definitions.callables.get(self.body.layer, name),
            Some(Callable::Support(_))
        );
        if self.local(name).is_none()
            && !is_support
            && name != "null"
            && type_constant(name).is_none()
        {
            let maker =
                if ty == Ty::Label { Primitive::NewLabel } else { Primitive::NewUntypedTemp };
            let made = (
                Pattern::Bind(self.bind(name, ty)),
                Expr::primitive(maker, Vec::new(), operand.span),
            );
            self.body.implicit.get_or_insert_default().push(made);
        }
    }
}
