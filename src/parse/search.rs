//! Asks lrpar's CPCT+ for the cheapest repairs of a syntax error.
//!
//! lrpar parses a whole file, and among tied repairs applies whichever its hash order gives. So
//! its answer for an error is used only if it reached that error with the same stack as we did;
//! otherwise it is asked again, with the tokens as repaired so far.

use std::time::{Duration, Instant};

use cfgrammar::NewlineCache;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, ParseRepair, RTParserBuilder};
use rustc_hash::FxHashMap;

use super::stacks::{Stack, Stacks};
use super::{Automaton, Tables, Token, TokenKind};

/// lrpar spends up to half a second on each question, so a file of noise needs an overall bound.
const TIME_BUDGET: Duration = Duration::from_secs(2);
/// lrpar copies and hashes the whole stack at each step of its search.
const MAX_STACK_DEPTH: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    Insert(TokenKind),
    Delete,
    Keep,
}

pub type Repair = Vec<Edit>;

pub struct Search {
    automaton: Option<Automaton>,
    /// By the number of tokens left and the stack's fingerprint.
    answers: FxHashMap<(usize, u64), Vec<Repair>>,
    started: Instant,
}

impl Search {
    pub fn new(tables: &Tables) -> Search {
        let automaton = Automaton::new(&tables.yacc).ok();
        Search { automaton, answers: FxHashMap::default(), started: Instant::now() }
    }

    pub fn is_out_of_time(&self) -> bool {
        self.started.elapsed() > TIME_BUDGET
    }

    /// The repairs, in no order, for an error at the first of `rest`. Reading `before` gave `stack`.
    pub fn repairs(
        &mut self,
        stacks: &mut Stacks,
        stack: Stack,
        before: &[Token],
        rest: &[Token],
    ) -> Vec<Repair> {
        let key = (rest.len(), stacks.fingerprint(stack));
        if !self.answers.contains_key(&key) && !stacks.is_deeper_than(stack, MAX_STACK_DEPTH) {
            let errors = self.ask_lrpar(before, rest);
            stacks.trying(|stacks| self.remember(stacks, stack, rest, errors));
        }
        self.answers.remove(&key).unwrap_or_default()
    }

    /// For each error in turn its repairs, of which lrpar applied the first.
    fn ask_lrpar(&self, before: &[Token], rest: &[Token]) -> Vec<Vec<Repair>> {
        let Some(Automaton { grammar, table, .. }) = &self.automaton else { return Vec::new() };
        let tokens = before.iter().chain(&rest[..rest.len() - 1]);
        let lexemes = tokens.enumerate().map(|(i, token)| Ok(DefaultLexeme::new(token.kind, i, 1)));
        let lexer = LRNonStreamingLexer::<DefaultLexerTypes<u32>>::new(
            "",
            lexemes.collect(),
            NewlineCache::new(),
        );
        let (_, errors) =
            RTParserBuilder::new(grammar, table).parse_map(&lexer, &|_| (), &|_, _| ());
        let edit = |step: &ParseRepair<_, u32>| match step {
            ParseRepair::Insert(token) => Edit::Insert(token.0),
            ParseRepair::Delete(_) => Edit::Delete,
            ParseRepair::Shift(_) => Edit::Keep,
        };
        let repairs = errors.iter().map(|error| match error {
            LexParseError::ParseError(error) => {
                error.repairs().iter().map(|steps| steps.iter().map(edit).collect()).collect()
            }
            LexParseError::LexError(_) => Vec::new(),
        });
        repairs.collect()
    }

    /// Follows lrpar's parse, to learn the stack that it had at each error.
    fn remember(
        &mut self,
        stacks: &mut Stacks,
        mut stack: Stack,
        mut rest: &[Token],
        errors: Vec<Vec<Repair>>,
    ) -> Option<()> {
        for repairs in errors {
            while let Some(next) = stacks.read(stack, rest.first()?.kind) {
                (stack, rest) = (next, &rest[1..]);
            }
            let applied = repairs.first()?.clone();
            self.answers.insert((rest.len(), stacks.fingerprint(stack)), repairs);
            for edit in applied {
                match edit {
                    Edit::Insert(kind) => stack = stacks.read(stack, kind)?,
                    Edit::Delete => rest = &rest[1..],
                    Edit::Keep => (stack, rest) = (stacks.read(stack, rest[0].kind)?, &rest[1..]),
                }
            }
        }
        Some(())
    }
}
