//! Finds the statements that matter: those that have an effect, and those that some attributes need.

use rustc_hash::FxHashSet;

use crate::grammar::translator::bnf::Symbol;
use crate::grammar::translator::outline::{Event, Input, Occurrence, Outline, Target};

/// Attributes, each as its symbol and its slot.
pub type Needed = FxHashSet<(Symbol, usize)>;

/// Marks the statements that the output needs, and gives the attributes that they use.
pub fn mark(outline: &mut Outline) -> Needed {
    let start = Symbol::Nonterminal(outline.bnf.start);
    let mut needed: Needed = outline.output.map(|slot| (start, slot)).into_iter().collect();
    let live = spread(outline, &mut needed);
    for (actions, live) in outline.actions.iter_mut().zip(live) {
        actions.statements.iter_mut().zip(live).for_each(|(it, is_live)| it.is_live = is_live);
    }
    needed
}

/// Adds all that those attributes and the effects take from other productions. Gives for each
/// statement of each production whether it takes part.
pub fn spread(outline: &Outline, needed: &mut Needed) -> Vec<Vec<bool>> {
    let mut live =
        Vec::from_iter(outline.actions.iter().map(|it| vec![false; it.statements.len()]));
    loop {
        let count = |needed: &Needed, live: &[Vec<bool>]| {
            needed.len() + live.iter().flatten().filter(|&&is_live| is_live).count()
        };
        let known = count(needed, &live);
        for (production, live) in live.iter_mut().enumerate() {
            spread_in(outline, production, live, needed);
        }
        if count(needed, &live) == known {
            return live;
        }
    }
}

/// Goes backwards, so that a statement is known to be live before those that it needs.
fn spread_in(outline: &Outline, production: usize, live: &mut [bool], needed: &mut Needed) {
    let (actions, production) =
        (&outline.actions[production], &outline.bnf.productions[production]);
    let key = |Occurrence { place, slot }| (production.symbol(place), slot);
    for event in actions.events.iter().rev() {
        let Event::Run(index) = *event else { continue };
        let statement = &actions.statements[index];
        live[index] |= statement.has_effect
            || matches!(statement.target, Target::Attribute(target) if needed.contains(&key(target)));
        if !live[index] {
            continue;
        }
        needed.extend(
            statement
                .follows
                .iter()
                .filter_map(|&(owner, slot)| Some((Symbol::Nonterminal(owner), slot?))),
        );
        for &(input, _) in &statement.inputs {
            match (actions.provider(input), input) {
                (Some(earlier), _) => live[earlier] = true,
                (None, Input::Attribute(source)) => _ = needed.insert(key(source)),
                _ => {}
            }
        }
    }
}
