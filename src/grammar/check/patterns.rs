//! Checks patterns, and binds their names.

use super::Checker;
use super::expressions::{literal, type_constant};
use crate::grammar::ast::{self, Literal, Name, PatternKind};
use crate::grammar::definitions::Callable;
use crate::grammar::translator::value::{NONE_CASE, SOME_CASE};
use crate::grammar::translator::{Shape, Ty};
use crate::grammar::typed::{ExprKind, Family, Pattern};
use crate::ir::types::Type;
use crate::text::{Report, words};

const MAX_OPEN_PATTERNS: usize = 4;

impl Checker<'_> {
    pub(super) fn pattern(&mut self, pattern: &ast::Pattern, ty: &Ty) -> Pattern {
        let span = pattern.span;
        match &pattern.kind {
            PatternKind::Named(name, fields) => self.named_pattern(name, fields, ty),
            PatternKind::Literal(value) => {
                let (constant, found) = literal(value, span);
                self.expect(&found, ty, span);
                match (value, constant.kind) {
                    (Literal::Bool(truth), _) => {
                        Pattern::Case(Family::Bool, (*truth).into(), Vec::new())
                    }
                    (Literal::Text(text), _) => Pattern::Text(text.clone()),
                    (_, ExprKind::Word(word)) => Pattern::Word(word),
                    _ => Pattern::Any,
                }
            }
            PatternKind::Tuple(items) => {
                let types: Vec<Ty> = items.iter().map(|_| self.part_of(ty)).collect();
                self.expect(&Ty::Compound(Shape::Tuple, types.clone()), ty, span);
                Pattern::Case(Family::Tuple, 0, self.patterns(items, &types))
            }
            PatternKind::Either(choices) => {
                let bound = self.body.visible.len();
                let choices = choices.iter().map(|choice| self.pattern(choice, ty)).collect();
                if let Some((name, ..)) = self.body.visible.get(bound) {
                    let error =
                        Report::error(span, format!("a pattern with `|` cannot bind `{name}`"));
                    self.reports.push(error.help("write an arm for each choice"));
                }
                Pattern::Either(choices)
            }
        }
    }

    fn patterns(&mut self, patterns: &[ast::Pattern], types: &[Ty]) -> Vec<Pattern> {
        let types = types.iter().chain(std::iter::repeat(&Ty::Error));
        patterns.iter().zip(types).map(|(pattern, ty)| self.pattern(pattern, ty)).collect()
    }

    fn part_of(&mut self, whole: &Ty) -> Ty {
        if self.unifier.resolve(whole) == Ty::Error { Ty::Error } else { self.unifier.unknown() }
    }

    /// A name that starts with a capital is a case, so that a misspelt one cannot match everything.
    fn named_pattern(&mut self, name: &Name, fields: &[ast::Pattern], ty: &Ty) -> Pattern {
        let text = name.text.as_str();
        let (family, case, types, found) =
            match (self.definitions.callables.get(self.body.layer, text), text) {
                (Some(Callable::Case(number, case)), _) => {
                    let is_record = self.definitions.types[number as usize].is_record;
                    let family =
                        if is_record { Family::Record(number) } else { Family::Variant(number) };
                    (
                        family,
                        case,
                        self.definitions.case(number, case).fields.clone(),
                        Ty::Defined(number),
                    )
                }
                (Some(Callable::Pattern(number)), _) if fields.is_empty() => {
                    return self.declared_pattern(name, number, ty);
                }
                (_, "None") => {
                    (Family::Option, NONE_CASE, Vec::new(), Ty::option(self.part_of(ty)))
                }
                (_, "Some") => {
                    let item = self.part_of(ty);
                    (Family::Option, SOME_CASE, vec![item.clone()], Ty::option(item))
                }
                (_, "_") if fields.is_empty() => return Pattern::Any,
                _ if fields.is_empty() && !text.starts_with(char::is_uppercase) => {
                    return Pattern::Bind(self.bind(text, ty.clone()));
                }
                _ => return self.type_pattern(name, fields, ty),
            };
        self.expect(&found, ty, name.span);
        if fields.len() != types.len() {
            let message = format!(
                "`{text}` has {}, not {}",
                words::counted(types.len(), "field"),
                fields.len()
            );
            self.reports.push(Report::error(name.span, message));
        }
        Pattern::Case(family, case, self.patterns(fields, &types))
    }

    /// Expands a `%pattern`. What is wrong inside it is reported where it is used.
    fn declared_pattern(&mut self, name: &Name, number: usize, ty: &Ty) -> Pattern {
        if self.body.open_patterns == MAX_OPEN_PATTERNS {
            let message = format!(
                "patterns can use each other {MAX_OPEN_PATTERNS} deep, and not in a circle"
            );
            self.reports.push(Report::error(name.span, message));
            return Pattern::Any;
        }
        let (layer, written) = self.definitions.patterns[number];
        let (outer_layer, reported) =
            (std::mem::replace(&mut self.body.layer, layer), self.reports.len());
        self.body.open_patterns += 1;
        let pattern = self.scoped(|checker| checker.pattern(written, ty));
        self.body.open_patterns -= 1;
        self.body.layer = outer_layer;
        if self.body.open_patterns == 0 {
            for report in &mut self.reports[reported..] {
                report.notes.push((
                    std::mem::replace(&mut report.span, name.span),
                    "in this pattern".into(),
                ));
            }
        }
        pattern
    }

    fn type_pattern(&mut self, name: &Name, fields: &[ast::Pattern], ty: &Ty) -> Pattern {
        if let Some(word) = type_constant(&name.text).filter(|_| fields.is_empty()) {
            self.expect(&Ty::Type, ty, name.span);
            return Pattern::Word(word);
        }
        let known = self.definitions.callables.all().chain(Type::NAMES).chain(["Some", "None"]);
        let error = Report::error(name.span, format!("there is no case `{}`", name.text))
            .help("a name that a pattern binds starts with a small letter");
        self.reports.push(error.suggest(&name.text, known));
        self.patterns(fields, &[]);
        Pattern::Bind(self.bind(&name.text, Ty::Error))
    }
}
