//! Builds the scanner of a lex file.

use std::sync::OnceLock;

use super::dfa::{self, Dfa, RuleDfa};
use super::layout::LayoutTokens;
use super::nfa::Nfa;
use super::{Rule, Scanner, StartState, TokenKind};
use crate::parse::lex::{LexFile, LexRule, Switch, pattern};
use crate::text::Report;

/// For the automata of all the rules together.
const MAX_BYTES: usize = 256 << 20;

/// How a rule is matched.
enum Matcher {
    Dfa(Box<RuleDfa>),
    /// By its NFA, where the text goes on with one of these bytes.
    Looking(Box<[bool; 256]>),
    Guard,
    AtEnd,
}

impl Scanner {
    pub fn new(file: &LexFile, kind_of: impl Fn(&str) -> TokenKind) -> Result<Scanner, Report> {
        let too_large = |rule: &LexRule| {
            Report::error(rule.span, "the automaton for this lex rule is too large")
        };
        let (make_dfa, mut bytes) = (dfa::maker(file.flags), 0);
        let matchers = file.rules.iter().map(|rule| {
            let matcher =
                Matcher::of(rule, file, &make_dfa).inspect(|matcher| bytes += matcher.bytes());
            matcher.filter(|_| bytes < MAX_BYTES).ok_or_else(|| too_large(rule))
        });
        let matchers: Vec<Matcher> = matchers.collect::<Result<_, _>>()?;
        let states = (0..file.states.len()).map(|state| {
            let own = (0..).zip(&matchers);
            StartState::new(
                own.filter(|&(rule, _)| file.applies(&file.rules[rule as usize], state)),
            )
        });
        let mut states = Vec::from_iter(states);
        let dfas = Vec::from_iter(matchers.iter().map(Matcher::dfa));
        let starts = Vec::from_iter(states.iter().map(|state| &state.rules[..]));
        let (dfa, entries) = Dfa::product(&dfas, &starts).map_err(|state| {
            let own = starts[state].iter().map(|&rule| rule as usize);
            too_large(&file.rules[own.max_by_key(|&rule| matchers[rule].bytes()).unwrap_or(0)])
        })?;
        states.iter_mut().zip(entries).for_each(|(state, entry)| state.entry = entry);
        let rules = file.rules.iter().map(|rule| Rule {
            kind: rule.name.as_deref().map(&kind_of),
            switch: rule.switch,
            pattern: rule.pattern.clone().unwrap_or_default(),
            nfa: OnceLock::new(),
        });
        let layout = file.layout.as_ref().map(|names| {
            let spelt = |texts: [&str; 3]| {
                let is_one =
                    |rule: &&LexRule| rule.spelling().is_some_and(|it| texts.contains(&&*it));
                file.rules
                    .iter()
                    .filter(is_one)
                    .filter_map(|it| it.name.as_deref().map(&kind_of))
                    .collect()
            };
            let [line_end, indent, dedent] = names.each_ref().map(|(name, _)| kind_of(name));
            let (openers, closers) = (spelt(["(", "[", "{"]), spelt([")", "]", "}"]));
            LayoutTokens { line_end, indent, dedent, openers, closers }
        });
        Ok(Scanner { dfa, states, rules: rules.collect(), flags: file.flags, layout })
    }
}

impl Matcher {
    fn of(
        rule: &LexRule,
        file: &LexFile,
        make_dfa: impl Fn(&str) -> Option<RuleDfa>,
    ) -> Option<Matcher> {
        let Some(pattern) = &rule.pattern else { return Some(Matcher::AtEnd) };
        let has_anchor = ["^", "\\b", "\\B", "\\A"].iter().any(|anchor| pattern.contains(anchor));
        if has_anchor || pattern::has_lookahead(pattern) {
            let nfa = Nfa::new(pattern, file.flags)?;
            let first_bytes = nfa.first_bytes();
            let switches = !matches!(rule.switch, Switch::Stay);
            if switches && pattern::has_lookahead(pattern) && !first_bytes.contains(&true) {
                return Some(Matcher::Guard);
            } else if nfa.looks_around() {
                return Some(Matcher::Looking(first_bytes.into()));
            }
        }
        Some(Matcher::Dfa(make_dfa(pattern)?.into()))
    }

    fn dfa(&self) -> Option<&RuleDfa> {
        if let Matcher::Dfa(dfa) = self { Some(dfa) } else { None }
    }

    fn bytes(&self) -> usize {
        self.dfa().map_or(0, RuleDfa::memory_usage)
    }
}

impl StartState {
    fn new<'a>(matchers: impl Iterator<Item = (u32, &'a Matcher)>) -> StartState {
        let (mut rules, mut looking, mut guards, mut at_end) =
            (Vec::new(), Vec::new(), Vec::new(), None);
        for (rule, matcher) in matchers {
            match matcher {
                Matcher::Dfa(_) => rules.push(rule),
                Matcher::Looking(first_bytes) => {
                    looking.resize(first_bytes.len(), Vec::new());
                    let lists = looking.iter_mut().zip(**first_bytes);
                    lists.for_each(|(list, can_start)| list.extend(can_start.then_some(rule)));
                }
                Matcher::Guard => guards.push(rule),
                Matcher::AtEnd => _ = at_end.get_or_insert(rule),
            }
        }
        StartState { entry: 0, rules, looking, guards, at_end }
    }
}
