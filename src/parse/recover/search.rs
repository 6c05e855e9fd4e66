//! Which edits are tried at an error, and in what order. The costly ones come only where needed.

use std::ops::Range;

use super::Reader;
use super::mistakes::Found;
use super::pieces::Piece;
use super::roles::Role;
use super::trials::{Edit, LIKELY, Slip, Trial, Trials};
use crate::text::Report;

impl Reader<'_> {
    /// The edits that get past the error, the best first, and the report of its named mistake.
    pub fn search(&mut self) -> (Vec<Trial>, Option<Report>) {
        let mut trials = Trials::default();
        self.try_slips(&mut trials);
        self.rank(&mut trials);
        let ending = trials.all.iter().position(|trial| self.ends_previous_line(&trial.edit));
        let mistake = self.named_mistake().filter(|found| !self.is_chance(&found.words, &trials));
        match mistake {
            // The mistake is met again, once the line before it has its `;`.
            Some(Found { words, is_one_word: false, .. })
                if words.start == self.at() && ending.is_some() =>
            {
                (Vec::from_iter(ending.map(|index| trials.all.swap_remove(index))), None)
            }
            Some(Found { words, report, .. }) => (self.ways_around(words).all, Some(report)),
            None => {
                self.search_further(&mut trials);
                (trials.all, None)
            }
        }
    }

    fn ends_previous_line(&self, Edit { dropped, inserted, .. }: &Edit) -> bool {
        *dropped == (self.at()..self.at())
            && self.is_between_lines(self.at())
            && matches!(inserted[..], [only] if self.roles.is(only.kind, Role::Ender))
    }

    /// Whether the language's own words have come to look like a named mistake, for want of a token.
    fn is_chance(&self, words: &Range<usize>, trials: &Trials) -> bool {
        let is_foreign = self.roles.is(self.pieces[words.start].kind, Role::Unreadable)
            || self.is_name(self.pieces[words.start]);
        let is_mark =
            |it: &Piece| self.roles.separates(it.kind) || self.roles.nesting(it.kind) != 0;
        let lacks_mark = |edit: &Edit| edit.slip == Slip::Missing && is_mark(&edit.inserted[0]);
        !is_foreign && self.settled(trials).is_some_and(lacks_mark)
    }

    /// The best edit, if it is likely and gets to another line.
    fn settled<'t>(&self, trials: &'t Trials) -> Option<&'t Edit> {
        let best = trials.all.first().filter(|best| self.is_likely(best))?;
        (!self.stays_on_line(best)).then_some(&best.edit)
    }

    fn ways_around(&mut self, mistake: Range<usize>) -> Trials {
        let mut trials = Trials::default();
        self.try_in_place_of(mistake.clone(), &mut trials);
        self.try_skips(self.at(), 8, &mut trials);
        self.try_skips(mistake.start, 8, &mut trials);
        self.rank(&mut trials);
        trials
    }

    fn search_further(&mut self, trials: &mut Trials) {
        let is_clean = trials
            .all
            .first()
            .is_some_and(|best| best.refusals == self.stacks[self.history[self.at()]].refusals);
        if is_clean && self.settled(trials).is_some_and(|edit| self.nesting_change(edit) == 0) {
            return;
        }
        let (error, line_start) = (self.at(), self.line_start(self.at()));
        self.try_blocks(false, trials);
        self.try_skips(error, LIKELY + 5, trials);
        if line_start < error {
            self.try_skips(line_start, LIKELY + 5, trials);
        }
        self.rank(trials);
        if self.settled(trials).is_none() && line_start == error {
            self.try_blocks(true, trials);
            self.rank(trials);
        }
    }
}
