//! PLY takes the first rule that matches, and our scanner the longest match. Where those differ,
//! the later rule gets a lookahead that leaves such texts to the earlier one.

use std::collections::VecDeque;

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use rustc_hash::FxHashSet;

use crate::import::model::{Lexer, Notes, Rule};
use crate::import::patterns::grouped;
use crate::text::words;

/// For one pair of rules, and for all.
const MAX_STATES: [usize; 2] = [300, 100_000];

struct Machine(DFA, Cache);

impl Machine {
    fn new(lexer: &Lexer, pattern: &str) -> Option<Machine> {
        // A cache that is never cleared keeps its states' numbers.
        let config = DFA::config().unicode_word_boundary(true).minimum_cache_clear_count(Some(0));
        let dfa =
            DFA::builder().configure(config).build_from_nfa(lexer.automaton(pattern)?).ok()?;
        let cache = dfa.create_cache();
        Some(Machine(dfa, cache))
    }

    fn start(&mut self) -> Option<LazyStateID> {
        self.0.start_state(&mut self.1, &start::Config::new().anchored(Anchored::Yes)).ok()
    }

    fn next(&mut self, state: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.0.next_state(&mut self.1, state, byte).ok()
    }

    fn accepts(&mut self, state: LazyStateID) -> Option<bool> {
        Some(self.0.next_eoi_state(&mut self.1, state).ok()?.is_match())
    }
}

/// A text of the later rule of which the earlier one takes only a start, and whether the later
/// rule has a text of which the earlier takes nothing.
fn overlap(earlier: &mut Machine, later: &mut Machine, work: &mut usize) -> Option<(String, bool)> {
    let mut waiting = VecDeque::from([(earlier.start()?, later.start()?, false, String::new())]);
    let (mut seen, mut cut, mut is_free) = (FxHashSet::default(), None, false);
    while let Some((first, second, has_matched, text)) =
        waiting.pop_front().filter(|_| seen.len() < MAX_STATES[0])
    {
        *work = work.checked_sub(1)?;
        if !text.is_empty() && later.accepts(second)? && !earlier.accepts(first)? {
            is_free |= !has_matched;
            cut = cut.or(has_matched.then(|| text.clone()));
        }
        for byte in (b'a'..=b'~').chain(b' '..b'a').chain(*b"\n\t") {
            let (first, second) = (earlier.next(first, byte)?, later.next(second, byte)?);
            // A match shows one byte late.
            let has_matched = has_matched || first.is_match() && !text.is_empty();
            if first.is_dead() && !has_matched {
                is_free |= !second.is_dead() && !second.is_match();
            } else if !second.is_dead() && seen.insert((first, second, has_matched)) {
                waiting.push_back((first, second, has_matched, format!("{text}{}", byte as char)));
            }
        }
    }
    Some((cut?, is_free))
}

/// Each group is a rule after its keywords.
pub fn keep_first_match(groups: &mut [Vec<Rule>], lexer: &Lexer, notes: &mut Notes) {
    let mut earlier: Vec<(Rule, Machine)> = Vec::new();
    let mut work = MAX_STATES[1];
    for rule in groups.iter_mut().filter_map(|group| group.last_mut()) {
        let Some(mut machine) = Machine::new(lexer, &rule.pattern) else { continue };
        let (own, mut guards, mut example) = (rule.clone(), Vec::new(), None);
        for (other, its) in &mut earlier {
            let is_rival =
                lexer.state_names().all(|it| !lexer.applies(rule, it) || lexer.applies(other, it));
            let Some((text, is_free)) =
                is_rival.then(|| overlap(its, &mut machine, &mut work)).flatten()
            else {
                continue;
            };
            // To cut a word after a keyword, or to hide a rule wholly, is never meant.
            // Nor can lookaheads nest.
            let is_plain = !["(?=", "(?!"].iter().any(|it| other.pattern.contains(it));
            match is_plain
                && is_free
                && !text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
            {
                true => guards.push(other.pattern.as_str()),
                false => example = example.or(Some(text)),
            }
        }
        if let Some(text) = example {
            notes.add(
                rule.span,
                format!(
                    "this rule now takes all of {}, where PLY lets an earlier one take a part",
                    words::quoted(&text)
                ),
            );
        }
        if !guards.is_empty() {
            rule.pattern = format!("(?!{}){}", guards.join("|"), grouped(&rule.pattern));
        }
        earlier.push((own, machine));
    }
}
