//! The LR(1) tables, as one dense array.

use serde::{Deserialize, Serialize};

use super::cells::Cells;
use super::lr::{Action, Automaton, Symbol};
use super::{Shape, TokenKind};

/// The offset of a state's row.
pub(super) type State = u32;

/// A row has the actions, by token, and then the gotos, by rule.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Tables {
    cells: Cells,
    width: u32,
    pub(super) start: State,
    pub(super) reductions: Vec<Reduction>,
    pub end_of_file: TokenKind,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Reduction {
    pub length: u32,
    goto_column: u32,
    pub shape: Shape,
}

const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const ACCEPT: u32 = 3;

impl Tables {
    pub fn new(automaton: &Automaton) -> Tables {
        let cfg = &automaton.cfg;
        let tokens = cfg.end_of_input() + 1;
        let width = (tokens + cfg.nonterminals) as u32;
        let mut cells = vec![0; automaton.state_count() * width as usize];
        for (state, row) in cells.chunks_mut(width as usize).enumerate() {
            for (cell, action) in row.iter_mut().zip(automaton.actions(state)) {
                *cell = match action {
                    Action::Error => 0,
                    Action::Shift(next) => (next * width) << 2 | SHIFT,
                    Action::Reduce(production) => production << 2 | REDUCE,
                    Action::Accept => ACCEPT,
                }
            }
            for (symbol, next) in automaton.edges(state) {
                let Symbol::Nonterminal(nonterminal) = symbol else { break };
                row[tokens + nonterminal] = next as u32 * width;
            }
        }
        let reductions = cfg.productions.iter().map(|production| Reduction {
            length: production.body.len() as u32,
            goto_column: (tokens + production.head) as u32,
            shape: Shape::Whole,
        });
        Tables {
            cells: cells.into(),
            width,
            start: 0,
            reductions: reductions.collect(),
            end_of_file: cfg.end_of_input() as TokenKind,
        }
    }

    pub fn set_shape(&mut self, production: u32, shape: Shape) {
        self.reductions[production as usize].shape = shape;
    }

    /// How many symbols the body of a production has.
    pub fn length(&self, production: u32) -> u32 {
        self.reductions[production as usize].length
    }

    #[inline]
    pub(super) fn action(&self, state: State, token: TokenKind) -> Action {
        let cell = self.cells.get((state + token) as usize);
        match cell & 3 {
            SHIFT => Action::Shift(cell >> 2),
            REDUCE => Action::Reduce(cell >> 2),
            ACCEPT => Action::Accept,
            _ => Action::Error,
        }
    }

    #[inline]
    pub(super) fn goto(&self, state: State, reduction: &Reduction) -> State {
        self.cells.get((state + reduction.goto_column) as usize)
    }

    /// Its number in the automaton.
    pub(super) fn number(&self, state: State) -> usize {
        (state / self.width) as usize
    }

    /// Whether the nonterminal can start in that state.
    pub(super) fn predicts(&self, state: State, nonterminal: usize) -> bool {
        self.cells.get((state + self.end_of_file + 1) as usize + nonterminal) != 0
    }

    /// An empty production that the parser would reduce for ever without reading a token. A
    /// conflict that is settled the wrong way can cause this.
    pub fn endless_reduction(&self) -> Option<u32> {
        let rows = (0..self.cells.count() as u32).step_by(self.width as usize);
        let mut starts = rows.flat_map(|row| (0..=self.end_of_file).map(move |token| (row, token)));
        let mut stack = Vec::new();
        starts.find_map(|(row, token)| {
            stack.clear();
            stack.push(row);
            while let Action::Reduce(production) = self.action(stack[stack.len() - 1], token) {
                let reduction = &self.reductions[production as usize];
                let kept = stack.len().checked_sub(reduction.length as usize).filter(|&n| n > 0)?;
                stack.truncate(kept);
                stack.push(self.goto(stack[kept - 1], reduction));
                if stack.len() > self.cells.count() / self.width as usize {
                    return Some(production);
                }
            }
            None
        })
    }
}
