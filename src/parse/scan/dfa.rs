//! One DFA for all the rules of a start state.
//!
//! As in lrlex, each rule has its own leftmost-first match, and the longest of those wins. A multi-pattern
//! DFA cannot do that for lazy repeats or for `a|ab`, so this is the product of one DFA per rule.
//! As in regex-automata, a match shows one byte late, which is what makes `$` and `\b` work.

use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, StartKind, dense};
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
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    alive: Vec<(u32, StateID)>,
    matched: Option<u32>,
}

pub fn rule_dfa(pattern: &str, flags: Flags) -> Option<RuleDfa> {
    let config = dense::Config::new()
        .start_kind(StartKind::Anchored)
        .match_kind(flags.match_kind())
        .accelerate(false)
        .unicode_word_boundary(true)
        .dfa_size_limit(Some(MAX_RULE_BYTES))
        .determinize_size_limit(Some(MAX_RULE_BYTES));
    dense::Builder::new().configure(config).syntax(flags.config()).build(pattern).ok()
}

impl Dfa {
    pub const START: u32 = 0;

    /// Of the DFAs of those rules. Gives `None` if it has too many states.
    pub fn product(dfas: &[&RuleDfa], rules: &[u32]) -> Option<Dfa> {
        let (column_of_byte, samples) = byte_classes(dfas);
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let starts =
            dfas.iter().zip(0..).map(|(dfa, at)| Some((at, dfa.start_state(&anchored).ok()?)));
        let mut states = vec![State { alive: starts.collect::<Option<_>>()?, matched: None }];
        let mut numbers = FxHashMap::from_iter([(states[0].clone(), 0)]);
        let mut rows: Vec<Vec<usize>> = Vec::new();
        while let Some(state) = states.get(rows.len()).cloned() {
            if states.len() > MAX_STATES {
                return None;
            }
            let inputs = std::iter::once(None).chain(samples.iter().copied().map(Some));
            let targets = inputs.map(|byte| {
                *numbers.entry(state.step(dfas, byte)).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() - 1
                })
            });
            rows.push(targets.collect());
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
            table.push(state.matched.map_or(0, |at| *rules.get(at as usize).unwrap_or(&UNDECIDED)));
            table.extend(row.iter().map(|&target| entries[target]));
        }
        Some(Dfa { column_of_byte, table: table.into() })
    }

    #[inline]
    pub fn next(&self, entry: u32, byte: u8) -> u32 {
        self.cell(entry, self.column_of_byte[byte as usize] as usize)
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
    /// The state after a byte, or after the end of the text.
    fn step(&self, dfas: &[&RuleDfa], byte: Option<u8>) -> State {
        let mut next = State { alive: Vec::new(), matched: None };
        for &(rule, state) in &self.alive {
            let dfa = &dfas[rule as usize];
            let target =
                byte.map_or_else(|| dfa.next_eoi_state(state), |b| dfa.next_state(state, b));
            if dfa.is_quit_state(target) {
                return State { alive: Vec::new(), matched: Some(UNDECIDED) };
            }
            if dfa.is_match_state(target) {
                next.matched.get_or_insert(rule);
            }
            if byte.is_some() && !dfa.is_dead_state(target) {
                next.alive.push((rule, target));
            }
        }
        next
    }
}

/// Groups the bytes that no rule tells apart. Gives each byte's column, and a byte of each group.
fn byte_classes(dfas: &[&RuleDfa]) -> (Vec<u16>, Vec<u8>) {
    let mut samples = Vec::new();
    let mut columns = FxHashMap::default();
    let column_of_byte = (0..=u8::MAX).map(|byte| {
        let classes: Vec<u8> = dfas.iter().map(|dfa| dfa.byte_classes().get(byte)).collect();
        *columns.entry(classes).or_insert_with(|| {
            samples.push(byte);
            (FIRST_CLASS_COLUMN + samples.len() - 1) as u16
        })
    });
    (column_of_byte.collect(), samples)
}
