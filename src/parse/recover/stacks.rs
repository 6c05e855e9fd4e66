//! Parser stacks that share their lower parts, so that a repair can be tried and dropped. Each also
//! counts the lines whose indentation disagrees with the way that it has read them.

use super::guide::Guide;
use super::pieces::Piece;
use super::roles::{Role, Roles};
use crate::parse::Tables;
use crate::parse::lr::Action;
use crate::parse::tables::State;

/// The index of a stack's top cell.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Stack(u32);

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub state: State,
    pub below: Stack,
    /// Equal for stacks that hold the same states.
    pub fingerprint: u32,
    /// The cell of the innermost opener, or the bottom.
    pub opener: Stack,
    pub misfits: u32,
    /// How many of the productions read so far report an error.
    pub refusals: u32,
    /// Of a token: where it starts, and the indentation of its line.
    pub offset: u32,
    indent: u16,
    start: Start,
    holds: Holds,
}

/// Where a symbol starts. For a list, it is where its last item that starts a line does.
#[derive(Clone, Copy, Default, PartialEq)]
enum Start {
    #[default]
    Nowhere,
    WithinLine,
    Indented(u16),
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Holds {
    #[default]
    Token,
    MadeToken,
    Phrase,
    List,
    /// One that follows a list, whose `start` it has.
    Separator,
}

pub struct Stacks<'a> {
    tables: &'a Tables,
    guide: &'a Guide,
    roles: &'a Roles,
    cells: Vec<Cell>,
    /// The work done so far.
    pub steps: usize,
}

impl<'a> Stacks<'a> {
    pub const START: Stack = Stack(0);

    pub fn new(tables: &'a Tables, guide: &'a Guide, roles: &'a Roles) -> Self {
        let cells = vec![Cell { state: tables.start, ..Cell::default() }];
        Stacks { tables, guide, roles, cells, steps: 0 }
    }

    /// The stack once the piece is read, or `None` if it is a syntax error.
    pub fn read(&mut self, stack: Stack, piece: &Piece) -> Option<Stack> {
        if self.roles.is(piece.kind, Role::Unreadable) {
            return None;
        }
        // Most reductions are undone by the next, so a cell is stored only when another goes on it.
        let (mut top, mut stored) = (self[stack], Some(stack));
        loop {
            self.steps += 1;
            match self.tables.action(top.state, piece.kind) {
                Action::Error => return None,
                Action::Accept => return Some(stack),
                Action::Shift(state) => {
                    let below = stored.unwrap_or_else(|| self.push(top));
                    return Some(self.shift(below, state, piece));
                }
                Action::Reduce(production) => {
                    top = self.reduce(top, stored.take(), production as usize)
                }
            }
        }
    }

    pub fn read_all(&mut self, stack: Stack, pieces: &[Piece]) -> Option<Stack> {
        pieces.iter().try_fold(stack, |stack, piece| self.read(stack, piece))
    }

    /// Runs `trial`, and forgets the stacks that it made.
    pub fn trying<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.cells.len();
        let result = trial(self);
        self.cells.truncate(kept);
        result
    }

    fn shift(&mut self, below: Stack, state: State, piece: &Piece) -> Stack {
        let under = self[below];
        let (holds, start) = match piece {
            _ if under.holds == Holds::List && self.roles.separates(piece.kind) => {
                (Holds::Separator, under.start)
            }
            Piece { starts_line: true, indent, .. } => (Holds::Token, Start::Indented(*indent)),
            Piece { is_made: true, .. } => (Holds::MadeToken, Start::Nowhere),
            _ => (Holds::Token, Start::WithinLine),
        };
        let opens = self.roles.opens[piece.kind as usize];
        let opener = if opens { Stack(self.cells.len() as u32) } else { under.opener };
        let misfits = under.misfits + u32::from(!piece.is_made && self.misfits(&under, piece));
        let (offset, indent) = (piece.span.start, piece.indent);
        self.push(Cell {
            state,
            below,
            fingerprint: 0,
            opener,
            misfits,
            refusals: under.refusals,
            offset,
            indent,
            start,
            holds,
        })
    }

    /// A closer lines up with the line of its opener, and an item of a list with the one before.
    fn misfits(&self, under: &Cell, piece: &Piece) -> bool {
        let opener = &self[under.opener];
        if self.roles.closes[piece.kind as usize] && !piece.span.range().is_empty() {
            // An opener that was left out may have had a line of its own.
            return piece.indent < opener.indent
                || piece.indent > opener.indent && opener.holds != Holds::MadeToken;
        }
        match (under.holds, under.start) {
            _ if !piece.starts_line || self.roles.separates(piece.kind) => false,
            (Holds::List | Holds::Separator, Start::Indented(indent)) => piece.indent != indent,
            (Holds::List | Holds::Separator, Start::WithinLine) => piece.indent <= opener.indent,
            _ => false,
        }
    }

    fn reduce(&mut self, top: Cell, stored: Option<Stack>, production: usize) -> Cell {
        let reduction = &self.tables.reductions[production];
        let is_list = self.roles.is_list[self.guide.cfg.productions[production].head];
        let (mut first, mut start) = (top, Start::Nowhere);
        for left in (0..reduction.length).rev() {
            let has_item =
                is_list && first.holds == Holds::List && matches!(start, Start::Indented(_));
            if first.start != Start::Nowhere && first.holds != Holds::Separator && !has_item {
                start = first.start;
            }
            if left > 0 {
                first = self[first.below];
            }
        }
        let below = match reduction.length {
            0 => stored.unwrap_or_else(|| self.push(top)),
            _ => first.below,
        };
        if reduction.length == 0 && is_list && top.holds == Holds::Phrase {
            // In `Item (';' Item)*`, the first item is not in the list.
            start = top.start;
        }
        let Cell { state, opener, .. } = self[below];
        Cell {
            state: self.tables.goto(state, reduction),
            below,
            opener: if self.roles.leaves_open[production] { top.opener } else { opener },
            refusals: top.refusals + u32::from(self.guide.is_refused(production)),
            start,
            holds: if is_list { Holds::List } else { Holds::Phrase },
            ..top
        }
    }

    fn push(&mut self, cell: Cell) -> Stack {
        let mixed = self[cell.below].fingerprint.rotate_left(13) ^ cell.state;
        self.cells.push(Cell { fingerprint: mixed.wrapping_mul(0x9E37_79B9), ..cell });
        Stack(self.cells.len() as u32 - 1)
    }
}

impl std::ops::Index<Stack> for Stacks<'_> {
    type Output = Cell;

    fn index(&self, stack: Stack) -> &Cell {
        &self.cells[stack.0 as usize]
    }
}
