//! Describes the checked statements as plain data.

use super::ast::{Direction, Layer};
use super::attributes::Attributes;
use super::definitions::Definitions;
use super::resolved::{Grammar, Production, Symbol};
use super::translator::bnf::Bnf;
use super::translator::outline::{
    self, Actions, Attribute, Given, Input, Outline, Statement, Target,
};
use super::translator::{Bytecode, Primitive, Ty};
use super::typed::{self, Expr, ExprKind, Function, Operation, Step};
use crate::text::{SourceMap, Span, words};

/// A grammar whose types are all right.
pub struct Rules<'a> {
    pub grammar: &'a Grammar<'a>,
    pub attributes: &'a Attributes<'a>,
    pub definitions: &'a Definitions<'a>,
    pub functions: &'a [Function],
    /// By production.
    pub steps: &'a [Vec<Step>],
    pub types: &'a [Ty],
}

/// The later passes fill in the order of the statements, which of them are live, and their code.
pub fn describe(rules: &Rules, bnf: Bnf, files: &SourceMap) -> Outline {
    let attributes = (0..bnf.nonterminals.len()).map(|owner| {
        let own = rules.attributes.of(Symbol::Nonterminal(owner)).iter();
        own.map(|attribute| Attribute {
            name: attribute.name.text.clone(),
            is_inherited: attribute.direction == Direction::Inherited,
            ty: attribute.ty.clone(),
            declared_at: attribute.name.span,
        })
        .collect()
    });
    let functions = rules.definitions.functions.iter().map(|signature| outline::Function {
        name: signature.written.name.text.clone(),
        is_standard: signature.layer == Layer::Std,
        parameters: signature.parameters.clone(),
        result: signature.result.clone(),
        entry: 0,
    });
    let describer = Describer { rules, files, effectful: effectful_functions(rules.functions) };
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
    }
}

struct Describer<'a> {
    rules: &'a Rules<'a>,
    files: &'a SourceMap,
    effectful: Vec<bool>,
}

impl Describer<'_> {
    fn actions(&self, production: &Production, steps: &[Step]) -> Actions {
        let Rules { grammar, attributes, .. } = self.rules;
        let places = || 0..=production.body.len();
        let mut equations: Vec<Vec<Option<usize>>> = places()
            .map(|place| vec![None; attributes.of(production.symbol(place)).len()])
            .collect();
        for (index, step) in steps.iter().enumerate() {
            if let typed::Target::Attribute(target) = step.target {
                equations[target.place][target.slot] = Some(index);
            }
        }
        Actions {
            names: places().map(|place| grammar.place_name(production, place)).collect(),
            statements: steps.iter().map(|step| self.statement(production, steps, step)).collect(),
            equations,
            events: Vec::new(),
        }
    }

    fn statement(&self, production: &Production, steps: &[Step], step: &Step) -> Statement {
        let inputs = inputs(steps, step);
        Statement {
            target: match step.target {
                typed::Target::Attribute(target) => Target::Attribute(target),
                typed::Target::Pattern(_, Some((pattern, ty))) => {
                    Target::Let(self.files.excerpt(pattern), self.rules.types[ty].clone())
                }
                typed::Target::Pattern(_, None) => Target::Nothing,
            },
            text: match step.written {
                Some(span) => self.files.excerpt(span).trim_end_matches([';', ' ']).into(),
                None => self.implied_text(production, step, &inputs),
            },
            inputs,
            span: step.written.unwrap_or(step.span),
            is_implied: step.written.is_none(),
            position: step.position,
            has_effect: has_effect(&step.value, &self.effectful),
            is_live: false,
            entry: 0,
        }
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
            Input::Attribute(source) => Some(show(source)),
            _ => None,
        });
        let value = match attributes.at(production, target).ty {
            _ if !inputs.is_empty() => words::separated(sources, " ++ "),
            Ty::Text => "\"\"".into(),
            Ty::Code => "``".into(),
            _ => "[]".into(),
        };
        format!("{} = {value}", show(target))
    }
}

/// The values that a step takes from outside itself.
fn inputs(steps: &[Step], step: &Step) -> Vec<(Input, Span)> {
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
        let is_new = |input: &Input| found.iter().all(|(known, _)| known != input);
        found.extend(input.filter(is_new).map(|input| (input, expr.span)));
    });
    found
}

fn effectful_functions(functions: &[Function]) -> Vec<bool> {
    let mut effectful = vec![false; functions.len()];
    loop {
        let next: Vec<bool> =
            functions.iter().map(|function| has_effect(&function.body, &effectful)).collect();
        if next == effectful {
            return effectful;
        }
        effectful = next;
    }
}

fn has_effect(expr: &Expr, effectful: &[bool]) -> bool {
    let mut found = false;
    expr.walk(&mut |part| {
        found |= match part.kind {
            ExprKind::Apply(Operation::Primitive(primitive), _) => primitive.has_effect(),
            ExprKind::Apply(Operation::Call(function), _) => effectful[function],
            // An instruction may need a temporary for an indexed operand.
            ExprKind::Apply(Operation::Emit(_), _) => true,
            _ => false,
        }
    });
    found
}
