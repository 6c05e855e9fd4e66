//! Checks calls of functions, of primitives, and of the constructors of records and cases.

use super::unify::mentions;
use super::{Checker, Demand};
use crate::grammar::ast::{Argument, Name, Role};
use crate::grammar::definitions::Callable;
use crate::grammar::translator::value::SOME_CASE;
use crate::grammar::translator::{PRIMITIVES, Primitive, Ty};
use crate::grammar::typed::{Expr, ExprKind, Operation, Pattern};
use crate::text::{Report, Span, words};

impl Checker<'_> {
    pub(super) fn call(&mut self, name: &Name, arguments: &[Argument], span: Span) -> (Expr, Ty) {
        let definitions = self.definitions;
        let replaced = self
            .body
            .replaced
            .filter(|&it| definitions.functions[it].written.name.text == name.text);
        let callable = replaced
            .map(Callable::Function)
            .or(definitions.callables.get(self.body.layer, &name.text));
        if let Some(Callable::Case(number, _)) = callable
            && definitions.types[number as usize].is_record
        {
            return (self.record(number, name, arguments, span), Ty::Defined(number));
        }
        if let Some(named) =
            arguments.iter().find(|argument| !matches!(argument.role, Role::Positional))
        {
            return self
                .fail(Report::error(named.value.span, "only a record takes named arguments"));
        }
        let (operation, case, (parameters, result)) = match callable {
            Some(Callable::Function(number)) => {
                let function = &definitions.functions[number];
                (
                    Operation::Call(number),
                    None,
                    self.unifier.instantiate(&function.parameters, &function.result),
                )
            }
            Some(Callable::Case(number, case)) => (
                Operation::Build,
                Some(case),
                (definitions.case(number, case).fields.clone(), Ty::Defined(number)),
            ),
            Some(Callable::Support(_)) => {
                let error = Report::error(
                    name.span,
                    format!("`{}` exists only when the program runs", name.text),
                );
                return self.fail(error.help("use it in a code template"));
            }
            Some(Callable::Pattern(_)) => return self.fail(not_a_value(&name.text, name.span)),
            None if name.text == "Some" => {
                let item = self.unifier.unknown();
                (Operation::Build, Some(SOME_CASE), (vec![item.clone()], Ty::option(item)))
            }
            None => {
                let arguments =
                    arguments.iter().map(|argument| self.infer(&argument.value)).collect();
                return self.overloaded(name, arguments, span);
            }
        };
        if arguments.len() != parameters.len() {
            return self.fail(wrong_count(name, parameters.len(), arguments.len()));
        }
        let values =
            arguments.iter().zip(&parameters).map(|(argument, ty)| self.check(&argument.value, ty));
        let values =
            case.map(|case| Expr::word(case.into(), span)).into_iter().chain(values).collect();
        (Expr::apply(operation, values, span), result)
    }

    /// Computes the arguments as they are written, whatever the order of the fields.
    fn record(&mut self, number: u32, name: &Name, arguments: &[Argument], span: Span) -> Expr {
        let record = self.definitions.case(number, 0);
        let mut given: Vec<Option<ExprKind>> = record.fields.iter().map(|_| None).collect();
        let (mut lets, mut rest) = (Vec::new(), None);
        for (position, Argument { role, value }) in arguments.iter().enumerate() {
            let local = self.new_local();
            let index = match role {
                Role::Rest => None,
                Role::Positional if position < given.len() => Some(position),
                Role::Positional => {
                    return self.fail(wrong_count(name, given.len(), arguments.len())).0;
                }
                Role::Named(field) => {
                    match record.field_names.iter().position(|known| *known == field.text) {
                        Some(index) => Some(index),
                        None => {
                            let error = Report::error(
                                field.span,
                                format!("`{}` has no field `{}`", name.text, field.text),
                            );
                            return self
                                .fail(error.suggest(
                                    &field.text,
                                    record.field_names.iter().map(String::as_str),
                                ))
                                .0;
                        }
                    }
                }
            };
            let ty = index.map_or(Ty::Defined(number), |index| record.fields[index].clone());
            lets.push((Pattern::Bind(local), self.check(value, &ty)));
            match index {
                None => rest = Some(local),
                Some(index) if given[index].replace(ExprKind::Local(local)).is_some() => {
                    let message =
                        format!("the field `{}` is given twice", record.field_names[index]);
                    self.reports.push(Report::error(value.span, message));
                }
                Some(_) => {}
            }
        }
        let mut fields = Vec::new();
        for (index, value) in given.into_iter().enumerate() {
            let kept = rest.map(|rest| {
                ExprKind::Field(Box::new(Expr::new(ExprKind::Local(rest), span)), index)
            });
            let Some(kind) = value.or(kept) else {
                let message = format!(
                    "the field `{}` of `{}` is not given",
                    record.field_names[index], name.text
                );
                return self.fail(Report::error(name.span, message)).0;
            };
            fields.push(Expr::new(kind, span));
        }
        let built = Expr::apply(Operation::Build, fields, span);
        Expr::new(ExprKind::Block(lets, Box::new(built)), span)
    }

    /// Applies the primitive of that name whose parameters fit the arguments.
    pub(super) fn overloaded(
        &mut self,
        name: &Name,
        arguments: Vec<(Expr, Ty)>,
        span: Span,
    ) -> (Expr, Ty) {
        let (values, types): (Vec<Expr>, Vec<Ty>) = arguments.into_iter().unzip();
        let candidates = PRIMITIVES
            .iter()
            .filter(|(known, _)| *known == name.text)
            .map(|(_, primitive)| *primitive);
        let candidates: Vec<Primitive> = candidates.collect();
        if name.text == "return" {
            return self.fail(no_return(name.span));
        } else if candidates.is_empty() {
            let known =
                self.definitions.callables.all().chain(PRIMITIVES.iter().map(|(known, _)| *known));
            return self.fail(
                Report::error(name.span, format!("there is no function `{}`", name.text))
                    .suggest(&name.text, known),
            );
        }
        if types.iter().any(|ty| mentions(ty, &|part| *part == Ty::Error)) {
            return (Expr::apply(Operation::List, values, span), Ty::Error);
        }
        for &primitive in &candidates {
            let (parameters, result) = primitive.signature();
            let (parameters, result) = self.unifier.instantiate(&parameters, &result);
            if parameters.len() == types.len()
                && self.unifier.unify_all(parameters.iter().zip(&types))
            {
                let operation = match primitive {
                    Primitive::ListContains => {
                        Operation::AtType(primitive, self.demand(&types[1], Demand::Compare, span))
                    }
                    _ => Operation::Primitive(primitive),
                };
                return (Expr::apply(operation, values, span), result);
            }
        }
        self.fail(self.no_overload(name, &candidates, &types))
    }

    fn no_overload(&self, name: &Name, candidates: &[Primitive], types: &[Ty]) -> Report {
        let list = |types: &[Ty]| {
            let shown =
                types.iter().map(|ty| self.unifier.resolve(ty).show(&self.definitions.types));
            format!("({})", words::separated(shown, ", "))
        };
        let help = match (name.text.as_str(), types) {
            ("[]", [Ty::Text, _]) => {
                "for a character of a text, write `slice(text, i, i + 1)`".into()
            }
            ("[]", [map, _]) if map.is_map() => "`get(map, key)` gives an option".into(),
            ("+", [left, _]) if left.is_rope() || left.is_map() => "join with `++`".into(),
            (_, [Ty::Int, Ty::Float] | [Ty::Float, Ty::Int]) => {
                "convert the `int` with `float(...)`".into()
            }
            _ => {
                let accepted: Vec<String> =
                    candidates.iter().map(|primitive| list(&primitive.signature().0)).collect();
                format!("it takes {}", words::either(&accepted))
            }
        };
        Report::error(name.span, format!("`{}` cannot take {}", name.text, list(types))).help(help)
    }
}

pub fn no_return(span: Span) -> Report {
    Report::error(span, "there is no `return`: a function gives its last expression, without a `;`")
}

pub fn not_a_value(pattern: &str, span: Span) -> Report {
    Report::error(span, format!("`{pattern}` is a pattern, not a value"))
}

fn wrong_count(name: &Name, wanted: usize, given: usize) -> Report {
    Report::error(
        name.span,
        format!("`{}` takes {}, not {given}", name.text, words::counted(wanted, "argument")),
    )
}
