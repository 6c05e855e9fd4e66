//! Edits the tokens of a source until they parse, and reports each slip once.
//!
//! At an error, `quotes`, `slips` and `skips` offer edits, and `trials` picks one. The report is that
//! of a named mistake, or else comes from `wording`.

mod completion;
mod expected;
mod flaws;
mod guide;
mod mistakes;
mod pieces;
mod quotes;
mod roles;
mod skips;
mod slips;
mod stacks;
mod trials;
mod wording;

use std::ops::Range;

pub use guide::{Guide, Noun};
pub use mistakes::Mistake;

use super::{Damage, Flaw, MAX_TOKENS, Syntax, Token, TokenKind};
use crate::text::{Report, Source, lookalikes};
use completion::Completer;
use pieces::Piece;
use roles::{Role, Roles};
use slips::Habits;
use stacks::{Stack, Stacks};
use trials::{Edit, LIKELY, Slip, Trials};

/// In steps of the parser, for one file. After the first, only the nearest slips are tried.
const THOROUGH_STEPS: usize = 3_000_000;
const MAX_STEPS: usize = 6_000_000;
/// What each token adds to both.
const STEPS_PER_TOKEN: usize = 40;
/// How many tokens after a guess an error is taken for its echo.
const ECHO_REACH: usize = 2;
/// How many tokens before and after a guess are looked at for what it may have upset.
const MEMORY: usize = 1_000;

struct Reader<'a> {
    syntax: &'a Syntax,
    source: &'a Source,
    damage: &'a mut Damage,
    roles: &'a Roles,
    habits: Habits,
    completer: Completer<'a>,
    /// The kind of a name.
    name: Option<TokenKind>,
    stacks: Stacks<'a>,
    /// As edited so far. The last is the end of the file.
    pieces: Vec<Piece>,
    /// The stack before each piece that has been read, and before the next.
    history: Vec<Stack>,
    /// An error that starts before this offset follows from an earlier one.
    echoes_until: u32,
    /// The same for bad characters and named mistakes.
    quiet_until: u32,
    /// How many more openers than closers the guesses have put in.
    imbalance: i32,
}

/// The tokens of a source, made to parse if that can be done.
pub fn recover(syntax: &Syntax, source: &Source, damage: &mut Damage) -> Option<Vec<Token>> {
    let scan = |text: &str| pieces::scan(&syntax.scanner, text, syntax.bad_kind());
    let first = scan(source.text());
    let tamed = quotes::without_runaway(source.text(), &first.0, syntax.bad_kind());
    let (mut tokens, flaws) = tamed.map_or(first, |text| scan(&text));
    if let Some(extra) = tokens.get(MAX_TOKENS) {
        let message = format!("the file has more than {MAX_TOKENS} tokens");
        damage.abandon(Report::error(extra.span, message));
        return None;
    }
    let mut is_cut = false;
    for flaw in flaws {
        let report = flaws::flaw(source, flaw);
        damage.garble(source, report.span);
        if let Flaw::Unclosed(opener) = flaw {
            tokens.retain(|token| token.span.start < opener.start);
            damage.cut(opener.start);
            is_cut = true;
        }
        damage.report(report);
    }
    tokens.push(Token::after(tokens.last(), syntax.tables.end_of_file));
    let (roles, pieces) = (&Roles::new(syntax), pieces::lay_out(source, &tokens));
    drop(tokens);
    let mut reader = Reader {
        syntax,
        source,
        damage,
        roles,
        habits: Habits::of(&pieces),
        completer: Completer::new(syntax),
        name: syntax.scanner.scan("x").0.first().map(|token| token.kind),
        stacks: Stacks::new(&syntax.tables, &syntax.guide, roles),
        pieces,
        history: vec![Stacks::START],
        echoes_until: 0,
        quiet_until: 0,
        imbalance: 0,
    };
    reader.read_all(is_cut)?;
    Some(reader.pieces.iter().map(|&Piece { kind, span, .. }| Token { kind, span }).collect())
}

impl<'a> Reader<'a> {
    fn read_all(&mut self, is_cut: bool) -> Option<()> {
        while let Some(error) = self.read_on() {
            let is_silent = is_cut && self.pieces[self.at()..].iter().all(|&it| self.is_blank(it));
            if self.damage.is_full() || self.is_spent() {
                self.damage.give_up(error.span);
            } else if !is_silent && self.mend().is_some() {
                continue;
            }
            // What came before still gets its tree, and so its other errors.
            self.damage.cut(self.pieces[self.line_start(self.at())].span.start);
            let rest = self.skip_rest(self.at(), 0);
            self.apply(rest, false);
            return self.read_on().is_none().then_some(());
        }
        Some(())
    }

    /// Gives the piece that it stops at.
    fn read_on(&mut self) -> Option<Piece> {
        while let Some(piece) = self.pieces.get(self.at()) {
            let Some(stack) = self.stacks.read(self.history[self.at()], piece) else {
                return Some(*piece);
            };
            self.history.push(stack);
        }
        None
    }

    fn mend(&mut self) -> Option<()> {
        if let Some((edit, report)) = self.requote() {
            self.damage.report(report);
            self.apply(edit, false);
            return Some(());
        }
        let (found, mut trials) = (self.pieces[self.at()], Trials::default());
        self.try_slips(&mut trials);
        self.rank(&mut trials);
        let mistake = self.named_mistake().filter(|(words, _)| !self.is_chance(words, &trials));
        match &mistake {
            Some((words, _)) => trials = self.ways_around(words.clone()),
            None => self.search_further(&mut trials),
        }
        let mut trials = trials.all;
        let named = mistake.map(|(_, report)| report).or_else(|| self.unreadable(found));
        let slip = if named.is_none() { self.slip(&trials) } else { None };
        let is_sure = slip.is_some();
        let change = trials.first().map_or(0, |best| self.nesting_change(&best.edit));
        if let Some(report) = named {
            if report.span.start >= self.quiet_until {
                self.damage.report(report);
            }
        } else if change * self.imbalance < 0 {
            self.imbalance += change;
        } else if found.span.start >= self.echoes_until {
            let report = slip.unwrap_or_else(|| self.guess(&trials));
            self.damage.report(report);
        }
        trials.truncate(1);
        let best = trials.pop()?;
        let first = *best.edit.inserted.first().unwrap_or(&self.pieces[best.edit.dropped.start]);
        let is_layout =
            self.roles.is(first.kind, Role::Mark) && self.spelling(first.kind).is_empty();
        if best.reach < self.pieces.len()
            && self.imbalance == 0
            && (!is_sure && change < 0 || is_layout)
        {
            self.imbalance = change;
        }
        if self.roles.is(found.kind, Role::Unreadable) {
            self.note_swallowed(found);
        }
        self.apply(best.edit, is_sure);
        Some(())
    }

    /// After a curly quote the words of a string are taken for code, and an open comment takes the rest.
    fn note_swallowed(&mut self, found: Piece) {
        if self.text(found).contains(lookalikes::is_quote) {
            self.quiet_until = self.source.line_span(found.line).end;
        } else if self.text(found).trim().contains('\n') && self.at() + 2 == self.pieces.len() {
            self.damage.cut(found.span.start);
        }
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
        let line = self.pieces[self.at()].line;
        self.pieces.get(best.reach).is_none_or(|it| it.line > line).then_some(&best.edit)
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
        if self.settled(trials).is_some_and(|edit| self.nesting_change(edit) == 0) {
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

    fn apply(&mut self, Edit { slip, dropped, inserted, .. }: Edit, is_sure: bool) {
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
            self.echoes_until = self.quiet_until.max(self.pieces[after].span.start + 1);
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

    fn nesting_change(&self, edit: &Edit) -> i32 {
        let nesting = |all: &[Piece]| all.iter().map(|it| self.roles.nesting(it.kind)).sum::<i32>();
        nesting(&edit.inserted) - nesting(&self.pieces[edit.dropped.clone()])
    }

    /// The index of the next piece.
    fn at(&self) -> usize {
        self.history.len() - 1
    }

    fn is_thrifty(&self) -> bool {
        self.stacks.steps > THOROUGH_STEPS + STEPS_PER_TOKEN * self.pieces.len()
    }

    fn is_spent(&self) -> bool {
        self.stacks.steps > MAX_STEPS + 2 * STEPS_PER_TOKEN * self.pieces.len()
    }

    /// The kinds that could stand at that place, in order.
    fn readable(&mut self, at: usize) -> Vec<TokenKind> {
        let (stack, piece) = (self.history[at], self.pieces[at]);
        let fits = |&kind: &TokenKind| {
            self.stacks.trying(|stacks| stacks.read(stack, &piece.followed_by(kind)).is_some())
        };
        (0..self.syntax.tables.end_of_file).filter(fits).collect()
    }

    fn enders(&self) -> Vec<TokenKind> {
        (0..self.syntax.tables.end_of_file).filter(|&it| self.roles.is(it, Role::Ender)).collect()
    }

    /// The first piece of that one's line, unless the line is very long.
    fn line_start(&self, at: usize) -> usize {
        let before = self.pieces[..at].iter().rev().take(100);
        let start = at - before.take_while(|it| it.line == self.pieces[at].line).count();
        (start..at).find(|&it| !self.is_blank(self.pieces[it])).unwrap_or(at)
    }

    fn is_between_lines(&self, at: usize) -> bool {
        self.pieces[at].starts_line || at + 1 == self.pieces.len()
    }

    /// As the end of a line or of the file is.
    fn is_blank(&self, piece: Piece) -> bool {
        self.text(piece).trim_start().is_empty()
    }

    fn is_name(&self, piece: Piece) -> bool {
        Some(piece.kind) == self.name
    }

    fn text(&self, piece: Piece) -> &'a str {
        self.source.slice(piece.span)
    }

    fn spelling(&self, kind: TokenKind) -> &'a str {
        self.syntax.terminals[kind as usize].spelling.as_deref().unwrap_or_default()
    }
}
