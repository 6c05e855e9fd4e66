//! One DFA for all the rules, with an entry for each start state.
//!
//! As in lrlex, each rule has its own leftmost-first match, and the longest of those wins. A multi-pattern
//! DFA cannot do that for lazy repeats or for `a|ab`, so this is the product of one DFA per rule.
//! As in regex-automata, a match shows one byte late, which is what makes `$` and `\b` work.

use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::parse::cells::Cells;
use crate::parse::lex::Flags;

const MAX_RULE_BYTES: usize = 16 << 20;
const MAX_STATES: usize = 50_000;

/// Flags in a table entry, below the row of the state that it leads to.
pub const MATCHED: u32 = 1;
pub const LAST: u32 = 2;
const FLAG_BITS: u32 = 2;

/// Stands for a rule where a Unicode `\b` met a non-ASCII byte, which no DFA can decide.
pub const UNDECIDED: u32 = u32::MAX;

pub type RuleDfa = dense::DFA<Vec<u32>>;

/// A row holds the rule that has matched, the entry for the end of the text, and one per class.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Dfa {
    column_of_byte: Vec<u16>,
    table: Cells,
}

const RULE_COLUMN: usize = 0;
const END_COLUMN: usize = 1;
const FIRST_CLASS_COLUMN: usize = 2;

/// The rules that can still match, each in its own state, and the one that has just matched.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    alive: Vec<(u32, StateID)>,
    matched: Option<u32>,
}

/// Makes the DFA of a pattern. One serves all the rules of a file, since it has large tables to set up.
pub fn maker(flags: Flags) -> impl Fn(&str) -> Option<RuleDfa> {
    let config = dense::Config::new()
        .start_kind(StartKind::Anchored)
        .match_kind(flags.match_kind())
        .accelerate(false)
        .unicode_word_boundary(true)
        .dfa_size_limit(Some(MAX_RULE_BYTES))
        .determinize_size_limit(Some(MAX_RULE_BYTES));
    let (mut compiler, mut builder) = (thompson::Compiler::new(), dense::Builder::new());
    let without_groups = thompson::Config::new().which_captures(WhichCaptures::None);
    compiler.configure(without_groups).syntax(flags.config());
    builder.configure(config);
    move |pattern| builder.build_from_nfa(&compiler.build(pattern).ok()?).ok()
}

impl Dfa {
    /// `dfas` is by rule, and `starts` has the rules of each start state. Gives the entry of each too, or
    /// else the one that leads to too many states.
    pub fn product(dfas: &[Option<&RuleDfa>], starts: &[&[u32]]) -> Result<(Dfa, Vec<u32>), usize> {
        let (column_of_byte, samples) = byte_classes(dfas);
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let (mut states, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |state: &State, states: &mut Vec<State>| {
            numbers.get(state).copied().unwrap_or_else(|| {
                numbers.insert(state.clone(), states.len());
                states.push(state.clone());
                states.len() - 1
            })
        };
        let (mut rows, mut firsts) = (Vec::<Vec<usize>>::new(), Vec::new());
        let (mut next, mut before) = (State::default(), State::default());
        for (start, rules) in starts.iter().enumerate() {
            let first =
                |&rule: &u32| Some((rule, dfas[rule as usize]?.start_state(&anchored).ok()?));
            let alive = rules.iter().map(first).collect::<Option<_>>().ok_or(start)?;
            let most = states.len() + MAX_STATES;
            firsts.push(number(&State { alive, matched: None }, &mut states));
            while let Some(state) = states.get(rows.len()).cloned() {
                if states.len() > most {
                    return Err(start);
                }
                let mut row = Vec::with_capacity(samples.len() + 1);
                for byte in std::iter::once(None).chain(samples.iter().copied().map(Some)) {
                    state.step(dfas, byte, &mut next);
                    let known = row.last().copied().filter(|_| next == before);
                    row.push(known.unwrap_or_else(|| number(&next, &mut states)));
                    std::mem::swap(&mut next, &mut before);
                }
                rows.push(row);
            }
        }

        let is_dead =
            |&state: &usize| states[state].alive.is_empty() && states[state].matched.is_none();
        let width = FIRST_CLASS_COLUMN + samples.len();
        let entries = (0..states.len()).map(|state| {
            let matched = if states[state].matched.is_some() { MATCHED } else { 0 };
            let last = if rows[state].iter().all(is_dead) { LAST } else { 0 };
            ((state * width) as u32) << FLAG_BITS | matched | last
        });
        let entries: Vec<u32> = entries.collect();
        let mut table = Vec::with_capacity(states.len() * width);
        for (state, row) in states.iter().zip(&rows) {
            table.push(state.matched.unwrap_or(0));
            table.extend(row.iter().map(|&target| entries[target]));
        }
        let firsts = firsts.into_iter().map(|state| ((state * width) as u32) << FLAG_BITS);
        Ok((Dfa { column_of_byte, table: table.into() }, firsts.collect()))
    }

    #[inline]
    pub fn next(&self, entry: u32, byte: u8) -> u32 {
        self.cell(entry, self.column_of_byte[byte as usize] as usize)
    }

    /// Whether no rule tells the two apart.
    pub fn are_alike(&self, one: u8, other: u8) -> bool {
        self.column_of_byte[one as usize] == self.column_of_byte[other as usize]
    }

    pub fn at_end(&self, entry: u32) -> u32 {
        self.cell(entry, END_COLUMN)
    }

    /// The rule of an entry that has the `MATCHED` flag.
    #[inline]
    pub fn rule(&self, entry: u32) -> u32 {
        self.cell(entry, RULE_COLUMN)
    }

    #[inline]
    fn cell(&self, entry: u32, column: usize) -> u32 {
        self.table.get((entry >> FLAG_BITS) as usize + column)
    }
}

impl State {
    /// Makes `next` the state after a byte, or after the end of the text.
    fn step(&self, dfas: &[Option<&RuleDfa>], byte: Option<u8>, next: &mut State) {
        next.alive.clear();
        next.matched = None;
        for &(rule, state) in &self.alive {
            let Some(dfa) = dfas[rule as usize] else { continue };
            let target =
                byte.map_or_else(|| dfa.next_eoi_state(state), |b| dfa.next_state(state, b));
            if dfa.is_quit_state(target) {
                return *next = State { alive: Vec::new(), matched: Some(UNDECIDED) };
            }
            if dfa.is_match_state(target) {
                next.matched.get_or_insert(rule);
            }
            if byte.is_some() && !dfa.is_dead_state(target) {
                next.alive.push((rule, target));
            }
        }
    }
}

/// Groups the bytes that no rule tells apart. Gives each byte's column, and a byte of each group.
fn byte_classes(dfas: &[Option<&RuleDfa>]) -> (Vec<u16>, Vec<u8>) {
    let mut samples = Vec::new();
    let mut columns = FxHashMap::default();
    let column_of_byte = (0..=u8::MAX).map(|byte| {
        let classes: Vec<u8> =
            dfas.iter().flatten().map(|dfa| dfa.byte_classes().get(byte)).collect();
        *columns.entry(classes).or_insert_with(|| {
            samples.push(byte);
            (FIRST_CLASS_COLUMN + samples.len() - 1) as u16
        })
    });
    (column_of_byte.collect(), samples)
}
