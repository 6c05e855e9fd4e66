//! A rewrite keeps the language of the productions, but the engine's parser settles conflicts. So a rewrite
//! must add no conflict, and must leave each old one settled as it was.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::Draft;
use crate::grammar::translator::bnf::Symbol;
use crate::parse::lr::{Action, Automaton, TooLarge};
use crate::text::{Report, Span};

/// A token on which a production could end, and the parser could also do something else.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Contest {
    /// The user's nonterminal that the production comes from.
    origin: usize,
    token: usize,
    is_shifted: bool,
    /// The other choice is a reduction too.
    has_rival: bool,
}

pub struct Contests {
    /// Each with the user's nonterminals whose productions are under way there.
    all: BTreeMap<Contest, BTreeSet<usize>>,
    /// Those that no precedence settles: of shift and reduce, and of two reductions.
    pub counts: [usize; 2],
}

impl Contests {
    pub fn of(draft: &Draft) -> Result<Contests, Report> {
        let automaton = Automaton::new(draft.cfg()).map_err(|TooLarge(most, what)| {
            Report::error(
                Span::default(),
                format!("the rewritten grammar would have more than {most} {what}"),
            )
        })?;
        let origin = |production: usize| {
            automaton.cfg.productions.get(production).map(|it| draft.rules[it.head].origin)
        };
        let mut all = BTreeMap::<Contest, BTreeSet<usize>>::new();
        for state in 0..automaton.state_count() {
            let (actions, reductions) =
                (automaton.actions(state), Vec::from_iter(automaton.reductions(state)));
            for (production, tokens) in &reductions {
                for &token in tokens {
                    let has_rival = reductions
                        .iter()
                        .any(|(other, on)| other != production && on.contains(&token));
                    let is_contested = has_rival
                        || automaton.edges(state).any(|(on, _)| on == Symbol::Token(token));
                    let Some(own) = origin(*production).filter(|_| is_contested) else { continue };
                    let is_shifted = matches!(actions[token], Action::Shift(_));
                    let around =
                        automaton.kernel(state).iter().filter_map(|item| origin(item.production()));
                    all.entry(Contest { origin: own, token, is_shifted, has_rival })
                        .or_default()
                        .extend(around);
                }
            }
        }
        let reductions =
            automaton.conflicts.iter().filter(|conflict| conflict.rival.is_some()).count();
        Ok(Contests { all, counts: [automaton.conflicts.len() - reductions, reductions] })
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The user's nonterminals whose rewrite may have changed what the parser takes, each with a token on which.
    /// The `greedy` ones have an operand that is meant to take all that it can.
    pub fn culprits(
        &self,
        before: &Contests,
        draft: &Draft,
        greedy: &[usize],
    ) -> BTreeMap<usize, usize> {
        let is_rewritten = |&origin: &usize| {
            !draft.is_frozen(origin)
                && draft.rules.iter().any(|it| it.origin == origin && it.is_changed)
        };
        let had = |contest: &Contest, is_shifted| {
            before.all.contains_key(&Contest { is_shifted, ..*contest })
        };
        let is_safe = |it: &Contest| match is_rewritten(&it.origin) {
            false => had(it, it.is_shifted),
            true if it.has_rival || !it.is_shifted => false,
            true => {
                had(it, true) && !had(it, false) || greedy.contains(&it.origin) && had(it, false)
            }
        };
        let mut culprits = BTreeMap::new();
        for (contest, around) in self.all.iter().filter(|(contest, _)| !is_safe(contest)) {
            let everyone = BTreeSet::from_iter(0..draft.rules.len());
            let suspects = [&BTreeSet::from([contest.origin]), around, &everyone];
            let found = suspects
                .iter()
                .map(|it| Vec::from_iter(it.iter().copied().filter(is_rewritten)))
                .find(|it| !it.is_empty());
            culprits.extend(found.into_iter().flatten().map(|origin| (origin, contest.token)));
        }
        culprits
    }
}
