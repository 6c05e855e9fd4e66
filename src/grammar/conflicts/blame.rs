//! The base of a grammar has no conflict, so each is moved to the user's production that brings it about.

use super::Explainer;
use super::search::{Derivation, Readings};
use crate::grammar::states::Conflict;
use crate::grammar::translator::bnf::Symbol;
use crate::text::Report;

impl Explainer<'_> {
    /// Also says whether that production is one of the two in the conflict.
    pub(super) fn blamed(
        &self,
        error: Report,
        conflict: &Conflict,
        readings: Option<&Readings>,
    ) -> (bool, Report) {
        let Some(base) = self.base else { return (true, error) };
        let productions = &self.bnf.productions;
        let other = conflict.rival.unwrap_or_else(|| self.shifting_item(conflict).production);
        let parties = [conflict.production, other];
        let own = || (0..productions.len()).filter(|&index| !base.has(productions[index].span));
        let is_in_example = |&index: &usize| {
            readings
                .iter()
                .flat_map(|it| it.forests.iter().flatten())
                .any(|tree| self.uses(tree, index))
        };
        let is_in_state = |&index: &usize| {
            self.states.all[conflict.state]
                .items
                .iter()
                .any(|item| item.production == index && !item.is_closure)
        };
        let has_token = |&index: &usize| {
            conflict.token.is_some_and(|it| productions[index].body.contains(&Symbol::Token(it)))
        };
        let culprit = (own().find(|index| parties.contains(index)))
            .or_else(|| own().find(is_in_example))
            .or_else(|| own().find(is_in_state))
            .or_else(|| own().find(has_token))
            .or_else(|| own().next());
        let Some(culprit) = culprit else { return (true, Report { span: base.used_at, ..error }) };
        let span = productions[culprit].span;
        if parties.iter().all(|&index| !base.has(productions[index].span)) {
            return (true, error);
        }
        let message = format!(
            "`{}` does not fit into {}. It makes a {}",
            self.bnf.show(culprit),
            base.name,
            error.message
        );
        let mut notes = error.notes;
        if error.span != span && notes.iter().all(|(at, _)| *at != error.span) {
            notes.push((error.span, format!("the production of {}", base.name)));
        }
        notes.retain(|(at, _)| *at != span || readings.is_some());
        (parties.contains(&culprit), Report { span, message, notes, ..error })
    }

    fn uses(&self, tree: &Derivation, production: usize) -> bool {
        let own = &self.bnf.productions[production];
        tree.children.as_ref().is_some_and(|children| {
            tree.symbol == own.symbol(0) && children.iter().map(|it| &it.symbol).eq(&own.body)
                || children.iter().any(|child| self.uses(child, production))
        })
    }
}
