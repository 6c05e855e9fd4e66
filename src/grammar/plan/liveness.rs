//! Finds the statements that matter: those that have an effect, and those that the output needs.

use rustc_hash::FxHashSet;

use crate::grammar::translator::bnf::{Production, Symbol};
use crate::grammar::translator::outline::{Actions, Event, Input, Occurrence, Outline, Target};

/// Attributes, each as its symbol and its slot.
pub type Needed = FxHashSet<(Symbol, usize)>;

/// Marks the live statements, and gives the attributes that they take from other productions.
pub fn mark(outline: &mut Outline) -> Needed {
    let start = Symbol::Nonterminal(outline.bnf.start);
    let mut needed: Needed = outline.output.map(|slot| (start, slot)).into_iter().collect();
    loop {
        let known = needed.len();
        for (production, actions) in outline.bnf.productions.iter().zip(&mut outline.actions) {
            spread(production, actions, &mut needed);
        }
        if needed.len() == known {
            return needed;
        }
    }
}

/// Goes backwards, so that a statement is known to be live before those that it needs.
fn spread(production: &Production, actions: &mut Actions, needed: &mut Needed) {
    let key = |Occurrence { place, slot }| (production.symbol(place), slot);
    for event in actions.events.clone().into_iter().rev() {
        let Event::Run(index) = event else { continue };
        let statement = &mut actions.statements[index];
        statement.is_live |= statement.has_effect
            || matches!(statement.target, Target::Attribute(target) if needed.contains(&key(target)));
        if !statement.is_live {
            continue;
        }
        for (input, _) in statement.inputs.clone() {
            match (actions.provider(input), input) {
                (Some(earlier), _) => actions.statements[earlier].is_live = true,
                (None, Input::Attribute(source)) => _ = needed.insert(key(source)),
                _ => {}
            }
        }
    }
}
