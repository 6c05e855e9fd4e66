//! Splits text into tokens, in time linear in its length.

mod batches;
mod build;
mod dfa;
mod layout;
mod nfa;
mod samples;

use std::cmp::Reverse;
use std::mem::{replace, take};
use std::sync::OnceLock;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::lex::{Flags, Switch};
use crate::text::{Span, lookalikes};
use dfa::{Dfa, LAST, MATCHED, UNDECIDED};
use layout::{Layout, LayoutTokens};
use nfa::{Nfa, Outcomes, Search};
use samples::Samples;

/// The scanner stops once it is past this many. Each takes about a hundred bytes to translate.
pub const MAX_TOKENS: usize = 10_000_000;

/// The index of a token in its grammar.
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

/// What is wrong with a text before it is parsed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// Characters that no rule matches.
    Unmatched(Span),
    /// The match that pushed the start state in which the text ends.
    Unclosed(Span),
    /// The first token of a line that is indented as no open block is.
    Misaligned { span: Span, mixes_tabs: bool },
}

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Scanner {
    dfa: Dfa,
    states: Vec<StartState>,
    rules: Vec<Rule>,
    flags: Flags,
    layout: Option<LayoutTokens>,
}

#[derive(Serialize, Deserialize)]
struct StartState {
    entry: u32,
    /// Those of the DFA.
    rules: Vec<u32>,
    /// By first byte, the rules that look around. It is empty if there is none.
    looking: Vec<Vec<u32>>,
    /// The rules that only look ahead and change the state. They are tried before the others.
    guards: Vec<u32>,
    /// Its `<<EOF>>` rule.
    at_end: Option<u32>,
}

#[derive(Serialize, Deserialize)]
struct Rule {
    kind: Option<TokenKind>,
    switch: Switch,
    pattern: String,
    #[serde(skip)]
    nfa: OnceLock<Option<Nfa>>,
}

/// What reading on from some places has led to. Without it, many openings of a comment that is
/// never closed would each be read to the end of the file.
#[derive(Default)]
struct Memory {
    /// Each a start state, an offset and a DFA entry from which no match was found.
    dead_ends: FxHashSet<(usize, usize, u32)>,
    outcomes: Outcomes,
}

/// Only offsets that are multiples of this are remembered.
const CHECKPOINT_SPACING: usize = 64;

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
    pub fn samples(&self) -> Samples {
        let mut samples = Samples::of(&self.dfa, self.states.iter().map(|state| state.entry));
        for state in &self.states {
            for &rule in state.looking.iter().flatten().chain(&state.guards).chain(&state.at_end) {
                samples.by_rule.entry(rule).or_default();
            }
        }
        samples
    }

    pub fn scan(&self, text: &str) -> (Vec<Token>, Vec<Flaw>) {
        let mut found = Default::default();
        self.scan_in_batches(text, MAX_TOKENS, |tokens, flaws| {
            found = (take(tokens), take(flaws));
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
        mut consume: impl FnMut(&mut Vec<Token>, &mut Vec<Flaw>) -> bool,
    ) {
        let mut tokens = Vec::with_capacity(most.min(text.len() / 2));
        let (mut flaws, mut memory) = (Vec::new(), Memory::default());
        let mut layout = self.layout.as_ref().map(|kinds| Layout::new(kinds, text));
        // Each with the match that pushed the next one.
        let (mut state, mut outer_states) = (0, Vec::new());
        let kinds: Vec<TokenKind> = self.rules.iter().map(Rule::batch_kind).collect();
        let (mut at, mut next_batch, mut guarded) = (0, 0, None);
        while at < text.len() {
            if tokens.len() + flaws.len() > most {
                layout.iter_mut().for_each(|layout| layout.insert(&mut tokens, &mut flaws, false));
                if !consume(&mut tokens, &mut flaws) {
                    return;
                }
            }
            let StartState { entry, looking, guards, .. } = &self.states[state];
            // With dead ends about, a batch could read to the end of the file again and again.
            if at >= next_batch
                && memory.dead_ends.is_empty()
                && looking.is_empty()
                && guards.is_empty()
            {
                at = batches::scan(
                    (&self.dfa, *entry),
                    &kinds,
                    text.as_bytes(),
                    at,
                    &mut tokens,
                    most,
                );
                next_batch = if tokens.len() > most { at } else { at + PAUSE_AFTER_BATCHES };
            }
            let mut guards = guards.iter().copied().filter(|_| guarded != Some(at));
            let guard = guards.find(|&rule| {
                self.end_by_nfa(rule, text.as_bytes(), at, &mut memory.outcomes).is_some()
            });
            guarded = guard.map(|_| at).or(guarded);
            let found = guard
                .map(|rule| (rule, at))
                .or_else(|| self.longest_match(state, text, at, &mut memory));
            let Some((rule, end)) = found.or_else(|| self.match_as_space(state, text, at)) else {
                let end = at + text[at..].chars().next().map_or(1, char::len_utf8);
                match flaws.last_mut() {
                    Some(Flaw::Unmatched(run)) if run.end as usize == at => run.end = end as u32,
                    _ => flaws.push(Flaw::Unmatched(Span::new(at, end))),
                }
                at = end;
                continue;
            };
            let (rule, span) = (&self.rules[rule as usize], Span::new(at, end));
            tokens.extend(rule.kind.map(|kind| Token { kind, span }));
            match rule.switch {
                Switch::Stay => {}
                Switch::Push(next) => outer_states.push((replace(&mut state, next as usize), span)),
                Switch::Pop => state = outer_states.pop().map_or(0, |(outer, _)| outer),
                Switch::Replace(next) => {
                    outer_states.clear();
                    state = next as usize;
                }
            }
            at = end;
        }
        if let Some(layout) = &mut layout {
            layout.insert(&mut tokens, &mut flaws, true);
            layout.finish(&mut tokens);
        }
        match self.states[state].at_end {
            Some(rule) => tokens.extend(self.last_token(rule, text)),
            None => flaws.extend(outer_states.pop().map(|(_, opener)| Flaw::Unclosed(opener))),
        }
        consume(&mut tokens, &mut flaws);
    }

    /// That of an `<<EOF>>` rule. The layout has ended the last line already.
    fn last_token(&self, rule: u32, text: &str) -> Option<Token> {
        let is_new = |&kind: &TokenKind| self.layout.as_ref().is_none_or(|it| it.line_end != kind);
        let kind = self.rules[rule as usize].kind.filter(is_new)?;
        Some(Token { kind, span: Span::at(text.len() as u32) })
    }

    /// The rule that wins at `start`, and where its match ends.
    #[inline(always)]
    fn longest_match(
        &self,
        state: usize,
        text: &str,
        start: usize,
        Memory { dead_ends, outcomes }: &mut Memory,
    ) -> Option<(u32, usize)> {
        let StartState { entry, rules, looking, .. } = &self.states[state];
        let (dfa, bytes) = ((&self.dfa, *entry), text.as_bytes());
        let (found, end, reached) = if dead_ends.is_empty() {
            run(dfa, bytes, start, |_, _| false)
        } else {
            run(dfa, bytes, start, |at, entry| {
                at % CHECKPOINT_SPACING == 0 && dead_ends.contains(&(state, at, entry))
            })
        };
        if reached > end + CHECKPOINT_SPACING {
            run(dfa, bytes, start, |at, entry| {
                at > end && at % CHECKPOINT_SPACING == 0 && !dead_ends.insert((state, at, entry))
            });
        }
        let plain = match found.map(|entry| self.dfa.rule(entry)) {
            Some(UNDECIDED) => self.best_by_nfa(None, rules, bytes, start, outcomes),
            rule => rule.filter(|_| end > start).map(|rule| (rule, end)),
        };
        match looking.get(bytes[start] as usize) {
            Some(rules) if !rules.is_empty() => {
                self.best_by_nfa(plain, rules, bytes, start, outcomes)
            }
            _ => plain,
        }
    }

    /// A no-break space that no rule takes is what a plain space would be.
    #[cold]
    fn match_as_space(&self, state: usize, text: &str, start: usize) -> Option<(u32, usize)> {
        let space = text[start..].chars().next().filter(|&c| lookalikes::is_unusual_space(c))?;
        let (rule, _) = self.longest_match(state, " ", 0, &mut Memory::default())?;
        Some((rule, start + space.len_utf8()))
    }

    /// The winner among the matches of these rules and a `known` one.
    #[inline(never)]
    fn best_by_nfa(
        &self,
        known: Option<(u32, usize)>,
        rules: &[u32],
        text: &[u8],
        start: usize,
        outcomes: &mut Outcomes,
    ) -> Option<(u32, usize)> {
        let matches = rules
            .iter()
            .filter_map(|&rule| Some((rule, self.end_by_nfa(rule, text, start, outcomes)?)));
        matches
            .filter(|&(_, end)| end > start)
            .chain(known)
            .min_by_key(|&(rule, end)| (Reverse(end), rule))
    }

    #[inline(never)]
    fn end_by_nfa(
        &self,
        rule: u32,
        text: &[u8],
        start: usize,
        outcomes: &mut Outcomes,
    ) -> Option<usize> {
        let Rule { nfa, pattern, .. } = &self.rules[rule as usize];
        let nfa = nfa.get_or_init(|| Nfa::new(pattern, self.flags)).as_ref()?;
        Search { nfa, rule, text, outcomes }.end(start)
    }
}

/// Runs the DFA as far as it goes. Gives the last entry that matched, the end of that match, and
/// how far it read.
#[inline(always)]
fn run(
    (dfa, mut entry): (&Dfa, u32),
    bytes: &[u8],
    start: usize,
    mut give_up: impl FnMut(usize, u32) -> bool,
) -> (Option<u32>, usize, usize) {
    let (mut found, mut end) = (None, start);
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
