//! Asks lrpar's CPCT+ for the cheapest repairs of a syntax error.
//!
//! lrpar parses a whole file, and among tied repairs applies whichever its hash order gives. So
//! its answer for an error is used only if it reached that error with the same stack as we did;
//! otherwise it is asked again, with the tokens as repaired so far.

use std::cell::OnceCell;
use std::time::{Duration, Instant};

use cfgrammar::NewlineCache;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, ParseRepair, RTParserBuilder};
use rustc_hash::FxHashMap;

use super::stacks::{Stack, Stacks};
use super::{Pager, Tables, Token, TokenKind};

/// lrpar spends up to half a second on each question, so a file of noise needs an overall bound.
/// A fuzzer makes little but noise, and is there to try our own code.
const TIME_BUDGET: Duration = Duration::from_secs(if cfg!(fuzzing) { 0 } else { 2 });
/// lrpar copies and hashes the whole stack at each step of its search.
const MAX_STACK_DEPTH: usize = 2_000;

#[derive(Clone, Copy, PartialEq)]
enum Edit {
    Insert(TokenKind),
    Delete,
    Keep,
}

/// Tokens to put in place of the next few.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repair {
    pub deleted: usize,
    pub inserted: Vec<TokenKind>,
}

impl Repair {
    /// lrpar mends errors that lie close together in one go. Taking only its first stretch of
    /// edits lets each of them be found, and reported, by itself.
    fn start_of(edits: &[Edit]) -> Repair {
        let mut repair = Repair::default();
        for edit in edits {
            match *edit {
                Edit::Insert(kind) => repair.inserted.push(kind),
                Edit::Delete => repair.deleted += 1,
                Edit::Keep => break,
            }
        }
        repair
    }

    pub fn length(&self) -> usize {
        self.deleted + self.inserted.len()
    }
}

pub struct Search<'a> {
    tables: &'a Tables,
    /// Takes long to build, and the commonest errors are mended without it.
    automaton: OnceCell<Option<Pager>>,
    /// By the number of tokens left and the stack's fingerprint.
    answers: FxHashMap<(usize, u64), Vec<Repair>>,
    started: Instant,
}

impl<'a> Search<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        Search {
            tables,
            automaton: OnceCell::new(),
            answers: FxHashMap::default(),
            started: Instant::now(),
        }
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
        let has_time = self.started.elapsed() < TIME_BUDGET;
        if !self.answers.contains_key(&key)
            && has_time
            && !stacks.is_deeper_than(stack, MAX_STACK_DEPTH)
        {
            let errors = self.ask_lrpar(before, rest);
            stacks.trying(|stacks| self.remember(stacks, stack, rest, errors));
        }
        self.answers.remove(&key).unwrap_or_default()
    }

    /// For each error in turn its repairs, of which lrpar applied the first.
    fn ask_lrpar(&self, before: &[Token], rest: &[Token]) -> Vec<Vec<Vec<Edit>>> {
        let automaton = self.automaton.get_or_init(|| Pager::new(&self.tables.cfg));
        let Some(Pager { grammar, table }) = automaton else { return Vec::new() };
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
        errors: Vec<Vec<Vec<Edit>>>,
    ) -> Option<()> {
        for repairs in errors {
            while let Some(next) = stacks.read(stack, rest.first()?.kind) {
                (stack, rest) = (next, &rest[1..]);
            }
            let applied = repairs.first()?;
            let starts = repairs.iter().map(|edits| Repair::start_of(edits));
            let starts = starts.filter(|repair| repair.length() > 0).collect();
            self.answers.insert((rest.len(), stacks.fingerprint(stack)), starts);
            for &edit in applied {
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
