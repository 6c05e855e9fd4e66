//! Edits the tokens of a source until they parse, and reports each slip once.
//!
//! At an error, `quotes`, `slips` and `skips` offer edits, and `trials` picks one. The report is that
//! of a named mistake, or else comes from `wording`. `apply` notes what the edit may have upset.

mod apply;
mod completion;
mod expected;
mod flaws;
mod guide;
mod mistakes;
mod pieces;
mod quotes;
mod roles;
mod search;
mod skips;
mod slips;
mod stacks;
mod trials;
mod wording;

pub use guide::{Guide, Noun};
pub use mistakes::Mistake;

use super::{Damage, Flaw, MAX_TOKENS, Syntax, Token, TokenKind};
use crate::text::{Report, Source};
use completion::Completer;
use pieces::Piece;
use roles::{Role, Roles};
use slips::Habits;
use stacks::{Stack, Stacks};
use trials::Edit;

/// In steps of the parser, for one file. After the first, only the nearest slips are tried.
const THOROUGH_STEPS: usize = 3_000_000;
const MAX_STEPS: usize = 6_000_000;
/// What each token adds to both.
const STEPS_PER_TOKEN: usize = 40;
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
        let (found, (mut trials, mistake)) = (self.pieces[self.at()], self.search());
        let named = mistake.or_else(|| self.unreadable(found));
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
