//! Parser stacks that share their lower parts, so that a repair can be tried and dropped.

use super::lr::Action;
use super::tables::State;
use super::{Tables, Token, TokenKind};

/// The index of a stack's top cell.
#[derive(Clone, Copy)]
pub struct Stack(u32);

struct Cell {
    state: State,
    below: Stack,
    fingerprint: u64,
}

pub struct Stacks<'a> {
    tables: &'a Tables,
    cells: Vec<Cell>,
}

impl<'a> Stacks<'a> {
    pub const START: Stack = Stack(0);

    pub fn new(tables: &'a Tables) -> Self {
        Stacks {
            tables,
            cells: vec![Cell { state: tables.start, below: Self::START, fingerprint: 0 }],
        }
    }

    /// The stack once `token` is read, or `None` if it is a syntax error.
    pub fn read(&mut self, mut stack: Stack, token: TokenKind) -> Option<Stack> {
        loop {
            match self.tables.action(self.top(stack).state, token) {
                Action::Error => return None,
                Action::Accept => return Some(stack),
                Action::Shift(state) => return Some(self.push(stack, state)),
                Action::Reduce(production) => {
                    let reduction = &self.tables.reductions[production as usize];
                    for _ in 0..reduction.length {
                        stack = self.top(stack).below;
                    }
                    stack = self.push(stack, self.tables.goto(self.top(stack).state, reduction));
                }
            }
        }
    }

    /// Runs `trial`, and forgets the stacks that it made.
    pub fn trying<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.cells.len();
        let result = trial(self);
        self.cells.truncate(kept);
        result
    }

    /// Whether the first `count` of the tokens parse, or all of them if there are fewer.
    pub fn goes_on(&mut self, stack: Stack, tokens: &[Token], count: usize) -> bool {
        let mut ahead = tokens.iter().take(count);
        self.trying(|stacks| ahead.try_fold(stack, |s, token| stacks.read(s, token.kind)).is_some())
    }

    /// Equal for stacks that hold the same states.
    pub fn fingerprint(&self, stack: Stack) -> u64 {
        self.top(stack).fingerprint
    }

    pub fn is_deeper_than(&self, stack: Stack, depth: usize) -> bool {
        (0..depth).fold(stack, |stack, _| self.top(stack).below).0 != Self::START.0
    }

    fn top(&self, stack: Stack) -> &Cell {
        &self.cells[stack.0 as usize]
    }

    fn push(&mut self, below: Stack, state: State) -> Stack {
        let mixed = self.fingerprint(below).rotate_left(29) ^ u64::from(state);
        let fingerprint = mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.cells.push(Cell { state, below, fingerprint });
        Stack(self.cells.len() as u32 - 1)
    }
}
