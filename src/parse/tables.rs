//! lrtable's LR(1) tables, spread out into one dense array.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrtable::{Minimiser, StateGraph, StateTable};
use serde::{Deserialize, Serialize};

use super::cells::Cells;
use super::{Shape, TokenKind};
use crate::text::Deferred;

/// A plain Yacc grammar, as grmtools holds it.
pub struct Automaton {
    pub grammar: YaccGrammar<u32>,
    pub table: StateTable<u32>,
    pub graph: StateGraph<u32>,
}

impl Automaton {
    pub fn new(yacc: &str) -> Result<Automaton, String> {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar =
            YaccGrammar::new_with_storaget(kind, yacc).map_err(|all| all[0].to_string())?;
        let (graph, table) =
            lrtable::from_yacc(&grammar, Minimiser::Pager).map_err(|e| e.to_string())?;
        Ok(Automaton { grammar, table, graph })
    }
}

/// The offset of a state's row.
pub(super) type State = u32;

pub(super) enum Action {
    Error,
    Shift(State),
    Reduce(u32),
    Accept,
}

/// A row has the actions, by token, and then the gotos, by rule.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Tables {
    cells: Cells,
    width: u32,
    pub(super) start: State,
    pub(super) reductions: Vec<Reduction>,
    pub end_of_file: TokenKind,
    /// Kept so that lrpar's own tables can be built when a syntax error needs them.
    pub(super) yacc: Deferred<String>,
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
    pub fn new(automaton: &Automaton, yacc: String) -> Tables {
        let Automaton { grammar, table, graph } = automaton;
        let states = graph.all_states_len().0;
        let tokens = grammar.tokens_len().0;
        let width = tokens + grammar.rules_len().0;
        let mut cells = Vec::with_capacity((states * width) as usize);
        for state in (0..states).map(lrtable::StIdx) {
            cells.extend(grammar.iter_tidxs().map(|token| match table.action(state, token) {
                lrtable::Action::Error => 0,
                lrtable::Action::Shift(next) => (next.0 * width) << 2 | SHIFT,
                lrtable::Action::Reduce(production) => production.0 << 2 | REDUCE,
                lrtable::Action::Accept => ACCEPT,
            }));
            let gotos = grammar.iter_rules().map(|rule| table.goto(state, rule));
            cells.extend(gotos.map(|next| next.map_or(0, |next| next.0 * width)));
        }
        let reductions = grammar.iter_pidxs().map(|production| Reduction {
            length: grammar.prod(production).len() as u32,
            goto_column: tokens + grammar.prod_to_rule(production).0,
            shape: Shape::Whole,
        });
        let (start, end_of_file) = (table.start_state().0 * width, grammar.eof_token_idx().0);
        Tables {
            cells: cells.into(),
            width,
            start,
            reductions: reductions.collect(),
            end_of_file,
            yacc: yacc.into(),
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
