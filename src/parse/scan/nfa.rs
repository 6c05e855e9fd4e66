//! Matches one rule where a DFA cannot: it looks ahead, or at the character before the token.
//!
//! All the ways through the rule's NFA are followed side by side, in their order of priority.

use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::StateID;
use rustc_hash::FxHashMap;

use super::CHECKPOINT_SPACING;
use crate::parse::lex::{Flags, pattern};

const MAX_BYTES: usize = 16 << 20;

pub struct Nfa {
    nfa: NFA,
    /// By the state that opens a lookahead: whether it is to match, and the state after it.
    lookaheads: FxHashMap<StateID, (bool, StateID)>,
    is_longest: bool,
}

/// For a rule, an offset and the ways that were open there: where the match ended, if it ended
/// later. This keeps a long stretch from being read again for each token before it.
#[derive(Default)]
pub struct Outcomes(FxHashMap<(u32, usize, Vec<StateID>), Option<usize>>);

pub struct Search<'a> {
    pub nfa: &'a Nfa,
    pub rule: u32,
    pub text: &'a [u8],
    pub outcomes: &'a mut Outcomes,
}

/// The states that read the next byte or end the match, and all that were passed on the way to them.
#[derive(Default)]
struct Ways {
    open: Vec<StateID>,
    passed: rustc_hash::FxHashSet<StateID>,
}

impl Nfa {
    pub fn new(pattern: &str, flags: Flags) -> Option<Nfa> {
        let config = thompson::Config::new().nfa_size_limit(Some(MAX_BYTES));
        let nfa = NFA::compiler().configure(config).syntax(flags.config()).build(pattern).ok()?;
        let (mut lookaheads, mut openers) = (FxHashMap::default(), FxHashMap::default());
        // A group's first state is made before its last.
        for (id, state) in nfa.states().iter().enumerate() {
            let State::Capture { next, pattern_id, group_index, .. } = *state else { continue };
            let name = nfa.group_info().to_name(pattern_id, group_index.as_usize());
            let Some(is_wanted) = name.and_then(pattern::lookahead) else { continue };
            match openers.remove(&group_index) {
                None => _ = openers.insert(group_index, StateID::must(id)),
                Some(opener) => _ = lookaheads.insert(opener, (is_wanted, next)),
            }
        }
        Some(Nfa { nfa, lookaheads, is_longest: flags.is_longest })
    }

    /// Whether it takes more than the token's own text and one byte after it to match it.
    pub fn looks_around(&self) -> bool {
        use regex_automata::util::look::Look::{End, EndCRLF, EndLF};
        let mut looks_back = false;
        self.walk_from_start(|state| {
            looks_back |=
                matches!(state, State::Look { look, .. } if ![End, EndLF, EndCRLF].contains(look))
        });
        looks_back || !self.lookaheads.is_empty()
    }

    /// For each byte, whether a match may start with it.
    pub fn first_bytes(&self) -> [bool; 256] {
        let mut first = [false; 256];
        self.walk_from_start(|state| {
            (0..=u8::MAX).for_each(|byte| first[byte as usize] |= after_byte(state, byte).is_some())
        });
        first
    }

    /// Visits the states that need no byte to be reached, as if each condition held.
    fn walk_from_start(&self, mut visit: impl FnMut(&State)) {
        let mut ways = Ways::default();
        self.spread(self.nfa.start_anchored(), &mut ways, &mut |_| true);
        ways.passed.iter().for_each(|&id| visit(self.nfa.state(id)));
    }

    /// Adds the ways on from a state. `holds` decides an anchor or a lookahead.
    fn spread(&self, from: StateID, ways: &mut Ways, holds: &mut dyn FnMut(StateID) -> bool) {
        let (mut next, mut waiting) = (Some(from), Vec::new());
        while let Some(id) = next.take().or_else(|| waiting.pop()) {
            if !ways.passed.insert(id) {
                continue;
            }
            match *self.nfa.state(id) {
                State::Union { ref alternates } => waiting.extend(alternates.iter().rev()),
                State::BinaryUnion { alt1, alt2 } => waiting.extend([alt2, alt1]),
                State::Look { next: after, .. } => next = holds(id).then_some(after),
                State::Capture { next: after, .. } if !self.is_end(id) => {
                    next = match self.lookaheads.get(&id) {
                        Some(&(_, after)) => holds(id).then_some(after),
                        None => Some(after),
                    }
                }
                _ => ways.open.push(id),
            }
        }
    }

    /// Whether it is the last state of the rule or of a lookahead.
    fn is_end(&self, id: StateID) -> bool {
        match *self.nfa.state(id) {
            State::Capture { pattern_id, group_index, .. } => {
                let name = self.nfa.group_info().to_name(pattern_id, group_index.as_usize());
                name.and_then(pattern::lookahead).is_some() && !self.lookaheads.contains_key(&id)
            }
            ref other => matches!(other, State::Match { .. }),
        }
    }
}

fn after_byte(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(sparse) => sparse.matches_byte(byte),
        State::Dense(dense) => dense.matches_byte(byte),
        _ => None,
    }
}

impl Search<'_> {
    /// Where the rule's match from `start` ends.
    pub fn end(&mut self, start: usize) -> Option<usize> {
        self.follow(self.nfa.nfa.start_anchored(), start)
    }

    fn follow(&mut self, from: StateID, start: usize) -> Option<usize> {
        let (nfa, mut ways, mut current) = (self.nfa, Ways::default(), Vec::new());
        let (mut end, mut checkpoints) = (None, Vec::new());
        nfa.spread(from, &mut ways, &mut |id| self.holds(id, start));
        for at in start.. {
            std::mem::swap(&mut current, &mut ways.open);
            if current.is_empty() {
                break;
            } else if at > start && at % CHECKPOINT_SPACING == 0 {
                let key = (self.rule, at, current.clone());
                if let Some(&known) = self.outcomes.0.get(&key) {
                    end = known.or(end);
                    break;
                }
                checkpoints.push(key);
            }
            ways.open.clear();
            ways.passed.clear();
            for &id in &current {
                let next = self.text.get(at).and_then(|&byte| after_byte(nfa.nfa.state(id), byte));
                if let Some(next) = next {
                    nfa.spread(next, &mut ways, &mut |id| self.holds(id, at + 1));
                } else if nfa.is_end(id) {
                    end = Some(at);
                    if !nfa.is_longest {
                        break;
                    }
                }
            }
        }
        let outcomes = checkpoints.into_iter().map(|key| (end.filter(|&end| end >= key.1), key));
        self.outcomes.0.extend(outcomes.map(|(end, key)| (key, end)));
        end
    }

    fn holds(&mut self, id: StateID, at: usize) -> bool {
        let Nfa { nfa, lookaheads, .. } = self.nfa;
        match *nfa.state(id) {
            State::Look { look, .. } => nfa.look_matcher().matches(look, self.text, at),
            State::Capture { next, .. } => self.follow(next, at).is_some() == lookaheads[&id].0,
            _ => true,
        }
    }
}
