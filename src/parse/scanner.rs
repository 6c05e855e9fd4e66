//! Splits text into the tokens that lrlex would give, in time linear in its length.

use std::mem::take;
use std::sync::OnceLock;

use regex_automata::{Anchored, Input, meta};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::batches;
use super::dfa::{self, Dfa, LAST, MATCHED, UNDECIDED};
use super::lex_file::{LexFile, RegexFlags, Switch};
use super::samples::Samples;
use crate::text::{Report, Span, lookalikes};

/// The scanner stops once it is past this many. Each takes about a hundred bytes to translate.
pub const MAX_TOKENS: usize = 10_000_000;

/// cfgrammar's index of a token.
pub type TokenKind = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    /// A token that is not in the text, placed right after `previous`.
    pub fn after(previous: Option<&Token>, kind: TokenKind) -> Token {
        Token { kind, span: Span::at(previous.map_or(0, |token| token.span.end)) }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Scanner {
    states: Vec<StartState>,
    rules: Vec<Rule>,
    flags: RegexFlags,
}

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
struct StartState {
    dfa: Dfa,
    rules: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
struct Rule {
    kind: Option<TokenKind>,
    switch: Switch,
    pattern: String,
    #[serde(skip)]
    regex: OnceLock<Option<meta::Regex>>,
}

/// Places, each with a DFA entry, from which no match was found. Without them, many openings of
/// a comment that is never closed would each be read to the end of the file.
type DeadEnds = FxHashSet<(usize, usize, u32)>;

/// Only offsets that are multiples of this are kept as dead ends.
const DEAD_END_SPACING: usize = 64;

/// In bytes. It keeps text that has many unusual matches from paying for a batch at each.
const PAUSE_AFTER_BATCHES: usize = 64;

impl Rule {
    fn batch_kind(&self) -> TokenKind {
        match self.switch {
            Switch::Stay => self.kind.unwrap_or(batches::SKIPPED),
            _ => batches::UNUSUAL,
        }
    }
}

impl Scanner {
    pub fn new(file: &LexFile, kind_of: impl Fn(&str) -> TokenKind) -> Result<Scanner, Report> {
        let too_large = |span| Report::error(span, "the automaton for this lex rule is too large");
        let dfas = file.rules.iter().map(|r| dfa::rule_dfa(&r.pattern, file.flags).ok_or(r.span));
        let dfas: Vec<_> = dfas.collect::<Result<_, _>>().map_err(too_large)?;
        let states = file.rules_by_state().map(|rules| match Dfa::product(&dfas, &rules) {
            Some(dfa) => Ok(StartState { dfa, rules }),
            None => {
                let largest = rules.iter().max_by_key(|&&rule| dfas[rule as usize].memory_usage());
                Err(too_large(file.rules[*largest.unwrap_or(&0) as usize].span))
            }
        });
        let rules = file.rules.iter().map(|rule| Rule {
            kind: rule.name.as_deref().map(&kind_of),
            switch: rule.switch,
            pattern: rule.pattern.clone(),
            regex: OnceLock::new(),
        });
        let states = states.collect::<Result<_, _>>()?;
        Ok(Scanner { states, rules: rules.collect(), flags: file.flags })
    }

    pub fn samples(&self) -> Samples {
        let mut samples = Samples::default();
        self.states.iter().for_each(|state| samples.search(&state.dfa));
        samples
    }

    /// Gives the tokens, and the runs of characters that no rule matches.
    pub fn scan(&self, text: &str) -> (Vec<Token>, Vec<Span>) {
        let mut found = Default::default();
        self.scan_in_batches(text, MAX_TOKENS, |tokens, unmatched| {
            found = (take(tokens), take(unmatched));
            false
        });
        found
    }

    /// Hands both to `consume` each time that there are more than `most`, and at the end. It empties
    /// them, and says whether to go on.
    pub fn scan_in_batches(
        &self,
        text: &str,
        most: usize,
        mut consume: impl FnMut(&mut Vec<Token>, &mut Vec<Span>) -> bool,
    ) {
        let mut tokens = Vec::with_capacity(most.min(text.len() / 2));
        let mut unmatched: Vec<Span> = Vec::new();
        let mut dead_ends = DeadEnds::default();
        let (mut state, mut outer_states) = (0, Vec::new());
        let kinds: Vec<TokenKind> = self.rules.iter().map(Rule::batch_kind).collect();
        let (mut at, mut next_batch) = (0, 0);
        while at < text.len() {
            if tokens.len() + unmatched.len() > most && !consume(&mut tokens, &mut unmatched) {
                return;
            }
            // With dead ends about, a batch could read to the end of the file again and again.
            if at >= next_batch && dead_ends.is_empty() {
                let dfa = &self.states[state].dfa;
                at = batches::scan(dfa, &kinds, text.as_bytes(), at, &mut tokens, most);
                next_batch = if tokens.len() > most { at } else { at + PAUSE_AFTER_BATCHES };
            }
            let found = self.longest_match(state, text, at, &mut dead_ends);
            let Some((rule, end)) = found.or_else(|| self.match_as_space(state, text, at)) else {
                let end = at + text[at..].chars().next().map_or(1, char::len_utf8);
                match unmatched.last_mut() {
                    Some(run) if run.end as usize == at => run.end = end as u32,
                    _ => unmatched.push(Span::new(at, end)),
                }
                at = end;
                continue;
            };
            let rule = &self.rules[rule as usize];
            if let Some(kind) = rule.kind {
                tokens.push(Token { kind, span: Span::new(at, end) });
            }
            match rule.switch {
                Switch::Stay => {}
                Switch::Push(next) => {
                    outer_states.push(std::mem::replace(&mut state, next as usize))
                }
                Switch::Pop => state = outer_states.pop().unwrap_or(0),
                Switch::Replace(next) => {
                    outer_states.clear();
                    state = next as usize;
                }
            }
            at = end;
        }
        consume(&mut tokens, &mut unmatched);
    }

    /// The rule that wins at `start`, and where its match ends.
    #[inline(always)]
    fn longest_match(
        &self,
        state: usize,
        text: &str,
        start: usize,
        dead_ends: &mut DeadEnds,
    ) -> Option<(u32, usize)> {
        let (dfa, bytes) = (&self.states[state].dfa, text.as_bytes());
        let (found, end, reached) = if dead_ends.is_empty() {
            run(dfa, bytes, start, |_, _| false)
        } else {
            run(dfa, bytes, start, |at, entry| {
                at % DEAD_END_SPACING == 0 && dead_ends.contains(&(state, at, entry))
            })
        };
        if reached > end + DEAD_END_SPACING {
            run(dfa, bytes, start, |at, entry| {
                at > end && at % DEAD_END_SPACING == 0 && !dead_ends.insert((state, at, entry))
            });
        }
        match found.map(|entry| dfa.rule(entry))? {
            UNDECIDED => self.match_rule_by_rule(state, text, start),
            rule => (end > start).then_some((rule, end)),
        }
    }

    /// A no-break space that no rule takes is what a plain space would be.
    #[cold]
    fn match_as_space(&self, state: usize, text: &str, start: usize) -> Option<(u32, usize)> {
        let space = text[start..].chars().next().filter(|&c| lookalikes::is_unusual_space(c))?;
        let (rule, _) = self.longest_match(state, " ", 0, &mut DeadEnds::default())?;
        Some((rule, start + space.len_utf8()))
    }

    #[cold]
    fn match_rule_by_rule(&self, state: usize, text: &str, start: usize) -> Option<(u32, usize)> {
        let input = Input::new(&text[start..]).anchored(Anchored::Yes);
        let matches = self.states[state].rules.iter().filter_map(|&index| {
            let rule = &self.rules[index as usize];
            let build =
                || meta::Builder::new().syntax(self.flags.config()).build(&rule.pattern).ok();
            Some((index, start + rule.regex.get_or_init(build).as_ref()?.search(&input)?.end()))
        });
        matches.filter(|&(_, end)| end > start).min_by_key(|&(_, end)| std::cmp::Reverse(end))
    }
}

/// Runs the DFA as far as it goes. Gives the last entry that matched, the end of that match, and
/// how far it read.
#[inline(always)]
fn run(
    dfa: &Dfa,
    bytes: &[u8],
    start: usize,
    mut give_up: impl FnMut(usize, u32) -> bool,
) -> (Option<u32>, usize, usize) {
    let (mut entry, mut found, mut end) = (Dfa::START, None, start);
    for (at, &byte) in (start..).zip(&bytes[start..]) {
        entry = dfa.next(entry, byte);
        if entry & MATCHED != 0 {
            (found, end) = (Some(entry), at);
        }
        if entry & LAST != 0 || give_up(at, entry) {
            return (found, end, at);
        }
    }
    entry = dfa.at_end(entry);
    if entry & MATCHED != 0 {
        (found, end) = (Some(entry), bytes.len());
    }
    (found, end, bytes.len())
}
