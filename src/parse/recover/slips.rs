//! The slips that may have caused an error, each as an edit with a cost.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Reader;
use super::pieces::Piece;
use super::roles::Role;
use super::trials::{Edit, LIKELY, Slip, Trials};
use crate::parse::TokenKind;
use crate::text::{Span, words};

/// In tokens before the error: where any slip is looked for, and where a missing opener or closer is.
const WINDOW: usize = 12;
const BLOCK_WINDOW: usize = 5_000;

/// The search without the indentation's help stops once a file has taken this many.
const BLIND_STEPS: usize = 500_000;

const GUESS: i32 = LIKELY + 3;

/// What stands next to what in this source. `None` is a line break.
pub struct Habits(FxHashSet<(TokenKind, Option<TokenKind>)>);

impl Habits {
    pub fn of(pieces: &[Piece]) -> Habits {
        let mut seen = FxHashSet::default();
        for pair in pieces.windows(2) {
            seen.insert((pair[0].kind, (!pair[1].starts_line).then_some(pair[1].kind)));
        }
        Habits(seen)
    }

    fn has(&self, kind: TokenKind, next: Option<TokenKind>) -> bool {
        self.0.contains(&(kind, next))
    }
}

impl Reader<'_> {
    /// One token more, less or different, at the error or shortly before it.
    pub fn try_slips(&mut self, trials: &mut Trials) {
        let error = self.at();
        let window = if self.is_thrifty() { 1 } else { WINDOW };
        for at in error.saturating_sub(window)..=error {
            let distance = 2 * i32::from(at < error);
            let can_drop = at + 1 < self.pieces.len() && !self.pieces[at].is_made;
            if can_drop {
                let cost = self.cost_of_extra(at) + distance;
                self.attempt(self.edit(Slip::Extra, cost, at..at + 1, &[]), trials);
            }
            for kind in self.readable(at) {
                self.try_missing(at, kind, distance, trials);
                if can_drop {
                    let (slip, cost, count) = self.replacement(at, kind);
                    self.attempt(self.edit(slip, cost + distance, at..at + count, &[kind]), trials);
                }
            }
        }
    }

    /// An opener or a closer further back, where the indentation stopped agreeing with the parse, or
    /// else at the start of `any` line.
    pub fn try_blocks(&mut self, any: bool, trials: &mut Trials) {
        let error = self.at();
        for at in (error.saturating_sub(BLOCK_WINDOW).max(1)..error.saturating_sub(WINDOW)).rev() {
            if self.is_thrifty() || any && self.stacks.steps > BLIND_STEPS {
                return;
            }
            let (previous, piece) = (self.pieces[at - 1], self.pieces[at]);
            let misfits = |at: usize| self.stacks[self.history[at.min(error)]].misfits;
            let has_misfit = |count: usize| at + count > error || misfits(at + count) > misfits(at);
            let is_extra = self.roles.nesting(piece.kind) < 0 && !piece.is_made && has_misfit(3);
            let mut wanted = if any && piece.starts_line { vec![1, -1] } else { Vec::new() };
            if piece.starts_line && piece.indent > previous.indent {
                let rest = self.pieces[at..error].iter();
                let indented = rest.take_while(|it| it.indent >= piece.indent).count();
                wanted.extend(has_misfit(indented + 1).then_some(1));
            }
            if piece.starts_line && has_misfit(if piece.indent < previous.indent { 3 } else { 1 }) {
                wanted.push(-1);
            }
            if is_extra {
                let cost = self.cost_of_extra(at) + 3;
                self.attempt(self.edit(Slip::Extra, cost, at..at + 1, &[]), trials);
            }
            for kind in if wanted.is_empty() { Vec::new() } else { self.readable(at) } {
                if wanted.contains(&self.roles.nesting(kind)) {
                    self.try_missing(at, kind, 2, trials);
                }
            }
        }
    }

    /// Reads the words of a named mistake, or the first of them, as nothing or as any one token.
    pub fn try_in_place_of(&mut self, words: Range<usize>, trials: &mut Trials) {
        for dropped in [words.clone(), words.start..words.start + 1] {
            self.attempt(self.edit(Slip::Unknown, 7, dropped.clone(), &[]), trials);
            for kind in self.readable(words.start) {
                self.attempt(self.edit(Slip::Unknown, 7, dropped.clone(), &[kind]), trials);
            }
        }
    }

    pub fn edit(&self, slip: Slip, cost: i32, dropped: Range<usize>, kinds: &[TokenKind]) -> Edit {
        let first = self.pieces[dropped.start];
        let gap = match dropped.start.checked_sub(1).filter(|_| dropped.is_empty()) {
            Some(previous) => self.pieces[previous].followed_by(0),
            None => Piece { span: Span::at(first.span.start), is_made: true, ..first },
        };
        let made = kinds.iter().enumerate().map(|(index, &kind)| match index {
            0 if slip == Slip::Misspelt => Piece { kind, span: first.span, ..gap },
            0 => Piece { kind, ..gap },
            _ => gap.followed_by(kind),
        });
        Edit { slip, cost, inserted: made.collect(), dropped }
    }

    fn try_missing(&mut self, at: usize, kind: TokenKind, distance: i32, trials: &mut Trials) {
        let cost = self.cost_of_missing(at, kind) + distance;
        self.attempt(self.edit(Slip::Missing, cost, at..at, &[kind]), trials);
        if self.roles.closes[kind as usize] && self.is_between_lines(at) {
            for ender in self.enders() {
                self.attempt(self.edit(Slip::Missing, cost + 1, at..at, &[kind, ender]), trials);
            }
        }
    }

    fn cost_of_missing(&self, at: usize, kind: TokenKind) -> i32 {
        let (previous, next) = (self.pieces[at.saturating_sub(1)], self.pieces[at]);
        let (is_between, nesting) = (self.is_between_lines(at), self.roles.nesting(kind));
        // `word thing` and `word (thing) {` are more often another language's statements.
        let is_foreign = previous.starts_line && self.roles.is(previous.kind, Role::Value)
            || self.roles.nesting(next.kind) > 0;
        let is_stray = self.roles.is(kind, Role::Ender)
            && self.roles.is(next.kind, Role::Value)
            && self.pieces.get(at + 1).is_some_and(|after| after.kind == kind);
        let cost = match self.roles.of[kind as usize] {
            _ if nesting < 0 => 11,
            _ if nesting > 0 && is_between && [previous.kind, next.kind].contains(&kind) => GUESS,
            _ if nesting > 0 && is_between && next.indent > previous.indent => 10,
            _ if nesting > 0 && is_between => 15,
            _ if nesting > 0 => 13,
            Role::Ender if is_between => 7,
            Role::Ender if is_stray => GUESS,
            Role::Separator if self.spelling(kind) == "," => 11,
            Role::Ender | Role::Separator if is_foreign && at + 2 < self.pieces.len() => {
                let is_usual = self.spelling(kind) == ":" && !self.is_name(next);
                if is_usual { 15 } else { GUESS }
            }
            Role::Ender | Role::Separator => 14,
            Role::Keyword if is_between || at == self.at() => 14,
            Role::Keyword => GUESS,
            Role::Mark => 17,
            _ => GUESS + 2,
        };
        let follower = (!is_between).then_some(next.kind);
        cost - i32::from(self.habits.has(previous.kind, Some(kind)))
            - i32::from(self.habits.has(kind, follower))
    }

    fn cost_of_extra(&self, at: usize) -> i32 {
        let kind = self.pieces[at].kind;
        match self.roles.of[kind as usize] {
            Role::Unreadable => 5,
            Role::Value => GUESS,
            _ if at > 0 && self.pieces[at - 1].kind == kind && !self.pieces[at].starts_line => 9,
            // In `a + ;`, the next line could be the operand, but is not meant to be.
            Role::Ender if at > 0 && self.wants_operand(self.pieces[at - 1].kind) => GUESS + 6,
            _ if self.roles.separates(kind) || self.roles.nesting(kind) != 0 => 14,
            _ => GUESS,
        }
    }

    fn wants_operand(&self, kind: TokenKind) -> bool {
        self.roles.is(kind, Role::Operator) || self.spelling(kind).ends_with('=')
    }

    /// The slip that would put the piece for a token of that kind, its cost, and how many pieces it takes.
    fn replacement(&self, at: usize, kind: TokenKind) -> (Slip, i32, usize) {
        let (piece, next) = (self.pieces[at], self.pieces[at + 1]);
        let (written, meant) = (self.text(piece), self.spelling(kind));
        let is_mark = |text: &str| text.starts_with(|it: char| it.is_ascii_punctuation());
        let is_stop = |text| [",", ";", ":", "."].contains(&text);
        let nesting = self.roles.nesting(kind);
        let is_split = meant.strip_prefix(written) == Some(self.text(next))
            && next.line == piece.line
            && piece.span.end < next.span.start
            && !next.span.range().is_empty();
        let cost = match (self.roles.of[piece.kind as usize], self.roles.of[kind as usize]) {
            (Role::Unreadable, _) => 6 + i32::from(nesting != 0),
            _ if is_split => return (Slip::Split, 5, 2),
            (Role::Value, _) if words::closest(written, [meant]).is_some() => {
                let mut earlier = self.pieces[..at].iter().rev().take(1_000);
                let is_known = earlier.any(|&it| it.kind == piece.kind && self.text(it) == written);
                return (Slip::Misspelt, if is_known { 15 } else { 5 }, 1);
            }
            (Role::Keyword, Role::Value) if Some(kind) == self.name && at == self.at() => {
                return (Slip::Reserved, LIKELY, 1);
            }
            (Role::Keyword, Role::Keyword) if at == self.at() => 16,
            (Role::Ender, _) if next.starts_line && ![",", "."].contains(&meant) => GUESS + 4,
            _ if !is_mark(written) || !is_mark(meant) => GUESS + 4,
            _ if meant.contains(written) || written.contains(meant) => 12,
            _ if is_stop(written) && is_stop(meant) || (written, meant) == ("=", ":") => 13,
            _ if nesting != 0 && nesting == self.roles.nesting(piece.kind) => 13,
            _ => GUESS + 4,
        };
        (Slip::Wrong, cost, 1)
    }
}
