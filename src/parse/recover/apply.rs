//! Makes an edit, and notes which later errors would only be its echoes.

use super::Reader;
use super::pieces::Piece;
use super::roles::Role;
use super::trials::{Edit, Slip};
use crate::text::lookalikes;

/// How many tokens after a guess an error on its line is taken for its echo.
const ECHO_REACH: usize = 2;
/// How many tokens before and after a guess are looked at for what it may have upset.
const MEMORY: usize = 1_000;

impl Reader<'_> {
    pub fn apply(&mut self, Edit { slip, dropped, inserted, .. }: Edit, is_sure: bool) {
        // A forgotten `;` or `}` leaves the lines around it as they were meant.
        let is_harmless = is_sure
            && (slip == Slip::Misspelt
                || slip == Slip::Missing && self.is_between_lines(dropped.start));
        if !is_harmless {
            let last = if dropped.is_empty() { dropped.end } else { dropped.end - 1 };
            let first =
                if dropped.is_empty() { dropped.start.saturating_sub(1) } else { dropped.start };
            let mut before = (self.line_start(first)..first).rev();
            let start = before.find(|&at| self.roles.is(self.pieces[at].kind, Role::Ender));
            let start = self.pieces[start.map_or(self.line_start(first), |at| at + 1)];
            self.damage.garble(self.source, start.span.to(self.pieces[last].span));
            if !is_sure {
                self.note_misread(last);
            }
        }
        let after = (dropped.end.max(self.at()) + ECHO_REACH - 1).min(self.pieces.len() - 1);
        if !is_sure {
            let line_end = self.source.line_span(self.pieces[self.at()].line).end;
            self.echoes_until =
                self.quiet_until.max(line_end.min(self.pieces[after].span.start) + 1);
        }
        self.history.truncate(dropped.start + 1);
        self.stacks.steps += self.pieces.len() / 16;
        let kept = Vec::from_iter(inserted.iter().filter(|it| !it.is_made).map(|it| it.span));
        for piece in self.pieces.splice(dropped, inserted) {
            if Some(piece.kind) == self.name
                && slip != Slip::Misspelt
                && !kept.contains(&piece.span)
            {
                self.damage.dropped(self.source, piece.span);
            }
        }
    }

    /// A line that is guessed at may have declared the names that are new in it, or been the loop
    /// that a keyword below it needs.
    fn note_misread(&mut self, at: usize) {
        let (start, own) = (self.line_start(at), self.pieces[at]);
        let earlier = &self.pieces[start.saturating_sub(MEMORY)..start];
        let is_inside = |it: &&Piece| {
            it.line == own.line || it.indent > own.indent || self.roles.opens[it.kind as usize]
        };
        for &piece in self.pieces[start..].iter().take(MEMORY).take_while(is_inside) {
            if piece.line == own.line && self.is_name(piece) {
                self.stacks.steps += earlier.len() / 8;
                if !earlier.iter().any(|&it| self.text(it) == self.text(piece)) {
                    self.damage.dropped(self.source, piece.span);
                }
            } else if self.roles.is(piece.kind, Role::Keyword) {
                self.damage.misplace(piece.span);
            }
        }
    }

    /// After a curly quote the words of a string are taken for code, and an open comment takes the rest.
    pub fn note_swallowed(&mut self, found: Piece) {
        if self.text(found).contains(lookalikes::is_quote) {
            self.quiet_until = self.source.line_span(found.line).end;
        } else if self.text(found).trim().contains('\n') && self.at() + 2 == self.pieces.len() {
            self.damage.cut(found.span.start);
        }
    }
}
