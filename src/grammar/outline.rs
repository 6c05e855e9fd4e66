//! Describes the checked statements as plain data.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::ast::{Declaration, Direction, Implied, Layer};
use super::attributes::{Attribute as Declared, Attributes, Role};
use super::definitions::Definitions;
use super::modules::Modules;
use super::naming::Meaning;
use super::resolved::{Grammar, Production, Symbol};
use super::translator::outline::{
    self, Actions, Attribute, Given, Input, Outline, Statement, Target,
};
use super::translator::{Bytecode, Primitive, Ty};
use super::typed::{self, Expr, ExprKind, Function, Operation, Step};
use crate::text::{SourceMap, Span, words};

/// A grammar whose types are all right.
pub struct Rules<'a> {
    pub grammar: &'a Grammar<'a>,
    pub attributes: &'a Attributes,
    pub definitions: &'a Definitions<'a>,
    pub functions: &'a [Function],
    /// By production.
    pub steps: &'a [Vec<Step>],
    pub types: &'a [Ty],
}

/// The later passes fill in the order of the statements, which of them are live, and their code.
pub fn describe(rules: &Rules, files: &SourceMap) -> Outline {
    let mut bnf = rules.grammar.bnf();
    for (plain, own) in bnf.productions.iter_mut().zip(&rules.grammar.productions) {
        if let (Some(forward), Some(_)) = (&own.written.forward, own.forwards_to) {
            let text = files.excerpt(forward.span);
            let words =
                text.split_whitespace().filter(|_| !forward.symbols.is_empty() || text != "=>");
            let arrow = if plain.written.is_empty() { "%empty =>" } else { "=>" };
            plain.written.push(words::separated([arrow].into_iter().chain(words), " "));
        }
    }
    let attributes = (0..bnf.nonterminals.len()).map(|owner| {
        let own = rules.attributes.of(Symbol::Nonterminal(owner)).iter();
        own.map(|attribute| Attribute {
            name: attribute.name.text.clone(),
            is_inherited: attribute.direction == Direction::Inherited,
            ty: attribute.ty.clone(),
            declared_at: attribute.name.span,
            member: attribute.member(),
            handed_on: attribute.handed_on().map(String::from),
            start: attribute.start,
        })
        .collect()
    });
    let effects = Calls::new(rules.functions, |operation| match operation {
        Operation::Primitive(primitive) => primitive.has_effect(),
        // An instruction may need a temporary for an indexed operand.
        other => matches!(other, Operation::Emit(_)),
    });
    let declarations =
        Calls::new(rules.functions, |it| matches!(it, Operation::Primitive(Primitive::Declare)));
    let references = Calls::new(rules.functions, |it| matches!(it, Operation::Follow(..)));
    let signatures = rules.definitions.functions.iter().zip(effects.by_function.clone());
    let functions = signatures.map(|(signature, has_effect)| outline::Function {
        name: signature.written.name.text.clone(),
        declared_at: signature.written.name.span,
        is_standard: signature.layer != Layer::User,
        parameters: signature.parameters.clone(),
        result: signature.result.clone(),
        has_effect,
        entry: 0,
    });
    let describer = Describer { rules, files, effects, declarations, references };
    let actions = rules.grammar.productions.iter().zip(rules.steps);
    Outline {
        attributes: attributes.collect(),
        actions: actions.map(|(production, steps)| describer.actions(production, steps)).collect(),
        bnf,
        functions: functions.collect(),
        output: None,
        bytecode: Bytecode::default(),
        why_not_simpler: None,
        warnings: Vec::new(),
        verified: Vec::new(),
    }
}

pub fn verified(modules: &Modules) -> Vec<String> {
    let claims = modules.declarations().flat_map(|(_, declaration)| match declaration {
        Declaration::Verifies(claims) => &claims[..],
        _ => &[],
    });
    claims.map(|claim| claim.text.clone()).collect()
}

struct Describer<'a> {
    rules: &'a Rules<'a>,
    files: &'a SourceMap,
    effects: Calls,
    declarations: Calls,
    references: Calls,
}

impl Describer<'_> {
    fn actions(&self, production: &Production, steps: &[Step]) -> Actions {
        let Rules { grammar, attributes, .. } = self.rules;
        let places = || 0..=production.body.len() + production.forward.grafts.len();
        let mut equations: Vec<Vec<Option<usize>>> = places()
            .map(|place| vec![None; attributes.of(production.symbol(place)).len()])
            .collect();
        for (index, step) in steps.iter().enumerate() {
            if let typed::Target::Attribute(target) = step.target {
                equations[target.place][target.slot] = Some(index);
            }
        }
        let names = |place| {
            let count =
                grammar.expansion.list(production.symbol(place)).map_or(1, |it| it.members.len());
            let name = |member| match production.symbol(place) {
                _ if place <= production.last_place() => {
                    grammar.place_name(production, place, member)
                }
                Symbol::Nonterminal(own) => grammar.nonterminals[own].text.clone(),
                Symbol::Token(own) => grammar.tokens[own].name.text.clone(),
            };
            (0..count).map(name).collect()
        };
        Actions {
            names: places().map(names).collect(),
            statements: steps.iter().map(|step| self.statement(production, steps, step)).collect(),
            equations,
            events: Vec::new(),
        }
    }

    fn statement(&self, production: &Production, steps: &[Step], step: &Step) -> Statement {
        let mut mentions = mentions(steps, step);
        let mut seen = FxHashSet::default();
        let inputs = Vec::from_iter(mentions.iter().copied().filter(|it| seen.insert(it.0)));
        mentions.retain(|_| step.written.is_some());
        Statement {
            target: match step.target {
                typed::Target::Attribute(target) => Target::Attribute(target),
                typed::Target::Pattern(_, Some((pattern, ty))) => {
                    Target::Let(self.files.excerpt(pattern), self.rules.types[ty].clone())
                }
                typed::Target::Pattern(_, None) => Target::Nothing,
            },
            text: match step.written {
                Some(span) => self.written_text(production, span),
                None => self.implied_text(production, step, &inputs),
            },
            inputs,
            mentions,
            span: step.written.unwrap_or(step.span),
            follows: self.follows(&step.value),
            is_implied: step.written.is_none(),
            position: step.position,
            has_effect: self.effects.is_in(&step.value),
            declares: self.declarations.is_in(&step.value),
            is_live: false,
            entry: 0,
        }
    }

    /// Another module can number the symbols of a production in its own way.
    fn written_text(&self, production: &Production, span: Span) -> String {
        let text = self.files.excerpt(span);
        let text = text.trim_end_matches([';', ' ']);
        let mut writings = production.additions.iter().map(|(written, _)| written);
        let Some(own) = writings.find(|it| it.statements.iter().any(|it| it.2 == span)) else {
            return text.into();
        };
        let head = &self.rules.grammar.nonterminals[production.head].text;
        let is_in_name = |it: char| it.is_alphanumeric() || "_'".contains(it);
        let pieces = text.split_inclusive(|it| !is_in_name(it)).map(|piece| {
            match piece.strip_suffix('.').map(|name| own.meaning(head, name)) {
                Some(Meaning::Symbol(index)) => production.written.name_of(head, index) + ".",
                _ => piece.into(),
            }
        });
        pieces.collect()
    }

    /// Also in the functions that it calls.
    fn follows(&self, value: &Expr) -> Vec<(usize, Option<usize>)> {
        let (mut found, mut seen, mut waiting) =
            (BTreeSet::new(), FxHashSet::default(), vec![value]);
        while let Some(next) = waiting.pop() {
            next.walk(&mut |part| match part.kind {
                ExprKind::Apply(Operation::Follow(owner, slot), _) => {
                    _ = found.insert((owner, slot))
                }
                ExprKind::Apply(Operation::Call(function), _)
                    if self.references.by_function[function] && seen.insert(function) =>
                {
                    waiting.push(&self.rules.functions[function].body)
                }
                _ => {}
            });
        }
        found.into_iter().collect()
    }

    fn implied_text(
        &self,
        production: &Production,
        step: &Step,
        inputs: &[(Input, Span)],
    ) -> String {
        let Rules { grammar, attributes, .. } = self.rules;
        let typed::Target::Attribute(target) = step.target else { return String::new() };
        let show = |occurrence| attributes.show(grammar, production, occurrence);
        let sources = inputs.iter().filter_map(|(input, _)| match *input {
            Input::Attribute(source) => Some(
                show(source)
                    + match attributes.at(production, source) {
                        _ if grammar.expansion.list(production.symbol(0)).is_some() => "",
                        Declared {
                            role: Role::Through(_),
                            implied: Some(Implied::Collect),
                            ..
                        } => " /* of each */",
                        Declared { role: Role::Through(_), .. } => " /* of the last */",
                        _ => "",
                    },
            ),
            _ => None,
        });
        let value = match &attributes.at(production, target).ty {
            Ty::Int | Ty::Float if !inputs.is_empty() => words::separated(sources, " + "),
            _ if !inputs.is_empty() => words::separated(sources, " ++ "),
            Ty::Int => "0".into(),
            Ty::Float => "0.0".into(),
            Ty::Text => "\"\"".into(),
            Ty::Code => "``".into(),
            ty => if ty.is_map() { "[:]" } else { "[]" }.into(),
        };
        let later = attributes
            .at(production, target)
            .handed_on()
            .map(|it| format!(" /* later ones: `{it}` of the one before */"));
        format!("{} = {value}{}", show(target), later.unwrap_or_default())
    }
}

/// The values that a step takes from outside itself.
fn mentions(steps: &[Step], step: &Step) -> Vec<(Input, Span)> {
    let binder = |local| {
        steps.iter().position(
            |step| matches!(&step.target, typed::Target::Pattern(pattern, _) if pattern.binds(local)),
        )
    };
    let mut found: Vec<(Input, Span)> = Vec::new();
    // `X.line` is the line of `X.span`, and both expressions stand at the same place.
    let mut line_at = None;
    step.value.walk(&mut |expr| {
        let input = match expr.kind {
            ExprKind::Local(local) => binder(local).map(Input::Let),
            ExprKind::Attribute(occurrence) => Some(Input::Attribute(occurrence)),
            ExprKind::NodeAt(place) => Some(Input::Given(place, Given::Node)),
            ExprKind::TextAt(place) => Some(Input::Given(place, Given::Text)),
            ExprKind::SpanAt(place) if line_at == Some(expr.span) => {
                Some(Input::Given(place, Given::Line))
            }
            ExprKind::SpanAt(place) => Some(Input::Given(place, Given::Span)),
            ExprKind::Apply(Operation::Primitive(Primitive::Line), _) => {
                line_at = Some(expr.span);
                None
            }
            _ => None,
        };
        found.extend(input.map(|input| (input, expr.span)));
    });
    found
}

/// Finds operations of some kind, also through the functions that are called.
struct Calls {
    is_sought: fn(Operation) -> bool,
    by_function: Vec<bool>,
}

impl Calls {
    fn new(functions: &[Function], is_sought: fn(Operation) -> bool) -> Calls {
        let mut calls = Calls { is_sought, by_function: vec![false; functions.len()] };
        loop {
            let next = Vec::from_iter(functions.iter().map(|function| calls.is_in(&function.body)));
            if std::mem::replace(&mut calls.by_function, next) == calls.by_function {
                return calls;
            }
        }
    }

    fn is_in(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.walk(&mut |part| {
            found |= match part.kind {
                ExprKind::Apply(Operation::Call(function), _) => self.by_function[function],
                ExprKind::Apply(operation, _) => (self.is_sought)(operation),
                _ => false,
            }
        });
        found
    }
}
