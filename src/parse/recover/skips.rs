//! Where no slip explains an error: finishes what was being read, and goes on from further along.

use super::Reader;
use super::pieces::Piece;
use super::roles::Role;
use super::stacks::Stack;
use super::trials::{Edit, LIKELY, Slip, Trials};
use crate::parse::TokenKind;

/// The most tokens that are made up, except at the end of the file.
const MAX_MADE: usize = 16;
/// In tokens: how far to look for a better place to go on from, once there is one.
const MAX_DROPPED: usize = 60;
/// More than another error costs, so that the errors of the next lines are found too.
const DROPPED_LINE: i32 = 40;

impl Reader<'_> {
    /// Drops pieces from `start` on.
    pub fn try_skips(&mut self, start: usize, cost: i32, trials: &mut Trials) {
        let (error, known, endings) = (self.at(), trials.all.len(), self.endings(start));
        let (mut lines, line) = (0, self.pieces[error].line);
        // A named mistake takes all that is between its parentheses.
        let (source, is_named) = (self.source, cost < LIKELY);
        let parenthesis = |piece: &Piece| match source.slice(piece.span) {
            "(" if is_named => 1,
            ")" => -1,
            _ => 0,
        };
        let mut open: i32 = self.pieces[start..error].iter().map(parenthesis).sum();
        for end in error..self.pieces.len() {
            let next = self.pieces[end];
            let is_next_error = self.roles.is(next.kind, Role::Unreadable) && next.line > line;
            for (kinds, stack) in &endings {
                if is_next_error || self.stacks.trying(|it| it.read(*stack, &next).is_some()) {
                    let joins = start == error
                        && end > start
                        && self.pieces[start].starts_line
                        && !kinds.is_empty();
                    let ends_block = |&it: &TokenKind| {
                        self.roles.nesting(it) < 0 && ![")", "]"].contains(&self.spelling(it))
                    };
                    let is_bold = joins || kinds.iter().any(ends_block);
                    let size = (end - start).div_ceil(2).min(8) + kinds.len().min(8);
                    let cost = cost + size as i32 + DROPPED_LINE * lines + 12 * i32::from(is_bold);
                    self.attempt(self.skip(cost, start, end, kinds), trials);
                }
            }
            let is_far = lines > 2 || end > error + MAX_DROPPED;
            if is_far && trials.all.len() > known || is_next_error {
                return;
            }
            if self.is_spent() {
                return;
            }
            lines += i32::from(next.starts_line && end > error && open <= 0);
            open += parenthesis(&next);
        }
        if trials.all.len() == known {
            let rest = self.skip_rest(start, cost + DROPPED_LINE * lines);
            self.attempt(rest, trials);
        }
    }

    pub fn skip_rest(&mut self, start: usize, cost: i32) -> Edit {
        let most = 1_000 + 16 * start;
        let kinds = self.completer.complete(&mut self.stacks, self.history[start], most).tokens;
        self.skip(cost, start, self.pieces.len() - 1, &kinds)
    }

    fn skip(&self, cost: i32, start: usize, end: usize, kinds: &[TokenKind]) -> Edit {
        let closes = |&kind: &TokenKind| self.roles.closes[kind as usize];
        let only_closes = kinds.iter().all(|it| closes(it) || self.roles.is(*it, Role::Ender));
        match start == end && only_closes && kinds.iter().any(closes) {
            true => self.edit(Slip::Missing, LIKELY, start..end, kinds),
            false => self.edit(Slip::Unknown, cost, start..end, kinds),
        }
    }

    /// Each beginning of the completion, also with a `;` after it, and the stack that it leaves.
    fn endings(&mut self, start: usize) -> Vec<(Vec<TokenKind>, Stack)> {
        let (mut stack, piece) = (self.history[start], self.pieces[start]);
        let kinds = self.completer.complete(&mut self.stacks, stack, MAX_MADE).tokens;
        let mut endings = Vec::new();
        for count in 0..=kinds.len() {
            endings.push((kinds[..count].to_vec(), stack));
            for ender in self.enders().into_iter().filter(|it| kinds.get(count) != Some(it)) {
                let ended = self.stacks.read(stack, &piece.followed_by(ender));
                endings.extend(ended.map(|it| ([&kinds[..count], &[ender]].concat(), it)));
            }
            match kinds.get(count).and_then(|&it| self.stacks.read(stack, &piece.followed_by(it))) {
                Some(next) => stack = next,
                None => break,
            }
        }
        endings
    }
}
