//! Finds the equations that matter: those that have an effect, and those that the output needs.

use rustc_hash::FxHashSet;

use super::schedule::{Event, provider, uses};
use super::{Plan, Rules};
use crate::spec::grammar::{Production, Symbol};
use crate::spec::typed::{Expr, ExprKind, Function, Occurrence, Operation, Target};

/// Nonterminals, each with the slot of one of its attributes.
pub type Needed = FxHashSet<(usize, usize)>;

/// Drops the steps that do not matter from each plan, and gives the attributes that are left.
pub fn prune(rules: &Rules, plans: &mut [Plan], output: Option<(usize, usize)>) -> Needed {
    let effectful = effectful_functions(rules.functions);
    let mut needed: Needed = output.into_iter().collect();
    let mut live: Vec<Vec<bool>> = plans
        .iter()
        .map(|plan| plan.steps.iter().map(|step| has_effect(&step.value, &effectful)).collect())
        .collect();
    loop {
        let known = needed.len();
        for ((production, plan), live) in
            rules.grammar.productions.iter().zip(&*plans).zip(&mut live)
        {
            spread(production, plan, live, &mut needed);
        }
        if needed.len() == known {
            break;
        }
    }
    for (plan, live) in plans.iter_mut().zip(live) {
        plan.events.retain(|event| !matches!(*event, Event::Step(step) if !live[step]));
    }
    needed
}

/// Goes backwards, so that a step is known to be live before those that it needs are looked at.
fn spread(production: &Production, plan: &Plan, live: &mut [bool], needed: &mut Needed) {
    let key = |Occurrence { place, slot }| match production.symbol(place) {
        Symbol::Nonterminal(owner) | Symbol::Token(owner) => (owner, slot),
    };
    for event in plan.events.iter().rev() {
        let Event::Step(index) = *event else { continue };
        let step = &plan.steps[index];
        live[index] |=
            matches!(step.target, Target::Attribute(target) if needed.contains(&key(target)));
        for used in uses(step).filter(|_| live[index]).collect::<Vec<_>>() {
            match (provider(&plan.steps, used), &used.kind) {
                (Some(earlier), _) => live[earlier] = true,
                (None, ExprKind::Attribute(input)) => _ = needed.insert(key(*input)),
                _ => {}
            }
        }
    }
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
