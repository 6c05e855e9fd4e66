//! Puts a syntax error into a student's words: the slip if one is likely, else what can come next.

use super::pieces::Piece;
use super::roles::Role;
use super::stacks::Stacks;
use super::trials::{Edit, Slip, Trial};
use super::{Reader, flaws};
use crate::parse::TokenKind;
use crate::parse::lr::Symbol;
use crate::text::{Report, ReportKind, Span, words};

const MAX_RIVALS: usize = 3;

impl Reader<'_> {
    pub fn unreadable(&self, piece: Piece) -> Option<Report> {
        let Some(terminal) = self.syntax.terminals.get(piece.kind as usize) else {
            return Some(flaws::bad_characters(self.source, piece.span));
        };
        let report = flaws::rejected(self.source, piece.span, terminal.rejection.as_ref()?);
        Some(Report { kind: ReportKind::RejectedToken(piece.kind), ..report })
    }

    /// Gives `None` if the best of the trials is a guess.
    pub fn slip(&mut self, trials: &[Trial]) -> Option<Report> {
        let best = trials.first().filter(|it| self.is_likely(it) && self.fraction().is_none())?;
        let Edit { slip, ref dropped, ref inserted, .. } = best.edit;
        let rivals = trials.iter().take_while(|trial| trial.score <= best.score + 1);
        let rivals = Vec::from_iter(rivals.map(|it| &it.edit).filter(|it| it.slip == slip));
        let here = rivals.iter().filter(|rival| rival.dropped == *dropped);
        let mut kinds = Vec::from_iter(here.filter_map(|it| Some(it.inserted.first()?.kind)));
        kinds.dedup();
        // Where a name would do as well as `null`, the line lacks an operand.
        let is_operand = |Trial { edit, reach, .. }: &Trial| {
            let is_name = matches!(edit.inserted[..], [only] if self.is_name(only));
            is_name && edit.dropped == *dropped && *reach >= best.reach
        };
        let is_clear = kinds.len() <= if dropped.start == self.at() { MAX_RIVALS } else { 1 }
            && !(slip == Slip::Missing && trials.iter().any(is_operand));
        let meant = Vec::from_iter(kinds.iter().map(|&kind| self.description(kind).to_string()));
        let (meant, piece) = (words::either(&meant), self.pieces[dropped.start]);
        let (written, error) =
            (self.written(piece), |text: String| Report::error(piece.span, text));
        Some(match slip {
            Slip::Missing if inserted.iter().any(|it| self.roles.closes[it.kind as usize]) => {
                self.unclosed(&best.edit)
            }
            Slip::Missing if self.roles.nesting(inserted[0].kind) > 0 && kinds.len() == 1 => {
                let is_placed = dropped.start == self.at()
                    || self.is_between_lines(dropped.start)
                    || rivals.len() == 1;
                self.unopened(&best.edit, is_placed)
            }
            Slip::Misspelt => {
                error(format!("{written} is not a keyword")).help(format!("did you mean {meant}?"))
            }
            _ if !is_clear => return None,
            // A keyword such as `var` belongs to the line that it starts.
            Slip::Missing
                if self.roles.is(inserted[0].kind, Role::Keyword)
                    && self.starts_statement(dropped.start) =>
            {
                error(format!("expected {meant} before {written}"))
            }
            Slip::Missing => self.missing(dropped.start, &meant),
            Slip::Extra if self.is_blank(piece) => error(self.unexpected(piece)),
            Slip::Extra if self.roles.nesting(piece.kind) < 0 => {
                error(format!("this {written} has nothing to close"))
            }
            Slip::Extra => error(self.unexpected(piece)).help("remove it"),
            Slip::Split => error(format!("{meant} cannot have a space inside")),
            Slip::Reserved => error(format!("{written} is a keyword, so it cannot be a name")),
            Slip::Wrong | Slip::Unknown => error(format!("expected {meant}, not {written}")),
        })
    }

    pub fn guess(&mut self, trials: &[Trial]) -> Report {
        let (at, expected) = (self.at(), self.expected());
        let (found, choices) = (self.pieces[at], words::either(&expected));
        if self.pieces.len() == 1 {
            let guide = &self.syntax.guide;
            let whole = match guide.cfg.start {
                Symbol::Nonterminal(start) => guide.nouns[start].text(),
                Symbol::Token(_) => None,
            };
            let whole = whole.unwrap_or(&choices);
            return Report::error(found.span, format!("expected {whole}, but the file has none"));
        }
        let within = self.being_read().filter(|noun| !expected.iter().any(|it| it == noun));
        let within = within.map_or(String::new(), |noun| format!(" in {noun}"));
        let mut message = self.unexpected(found) + &within;
        if !expected.is_empty() {
            message += &format!(": expected {choices}");
        }
        let span =
            if at + 1 == self.pieces.len() { self.last_written(at).span } else { found.span };
        Report {
            help: self
                .fraction()
                .or_else(|| self.numbered_name())
                .or_else(|| self.no_keyword(trials)),
            ..Report::error(span, message)
        }
    }

    fn fraction(&self) -> Option<String> {
        let (before, after) = (self.at().checked_sub(1)?, self.pieces.get(self.at() + 1)?);
        let (whole, fraction) =
            self.source.slice(self.pieces[before].span.to(after.span)).split_once(',')?;
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        (is_digits(whole) && is_digits(fraction))
            .then(|| format!("a fraction has a point, as in `{whole}.{fraction}`"))
    }

    fn numbered_name(&self) -> Option<String> {
        let (number, name) = (self.pieces[self.at()], *self.pieces.get(self.at() + 1)?);
        let is_number = self.text(number).starts_with(|it: char| it.is_ascii_digit());
        (is_number && self.is_name(name) && number.span.end == name.span.start)
            .then(|| "a name cannot start with a digit".into())
    }

    /// For a line that would parse if its first word were a keyword.
    fn no_keyword(&self, trials: &[Trial]) -> Option<String> {
        let start = self.line_start(self.at().checked_sub(1)?);
        let word = self.pieces[start];
        let is_keyword = |Trial { edit, reach, .. }: &Trial| {
            edit.slip == Slip::Wrong
                && edit.dropped.start == start
                && *reach >= trials[0].reach
                && self.roles.is(edit.inserted[0].kind, Role::Keyword)
        };
        let is_alone = || self.source.text().matches(self.text(word)).nth(3).is_none();
        (self.is_name(word) && trials.iter().any(is_keyword) && is_alone())
            .then(|| format!("{} is not a keyword, so it is read as a name", self.written(word)))
    }

    fn unclosed(&mut self, Edit { dropped, inserted, .. }: &Edit) -> Report {
        let count = inserted.iter().take_while(|it| !self.roles.closes[it.kind as usize]).count();
        let report = self.missing(dropped.start, self.description(inserted[count].kind));
        let stack = self.history[dropped.start];
        let opener = self.stacks.trying(|stacks| {
            let top = stacks.read_all(stack, &inserted[..=count])?;
            let opener = stacks[stacks[top].below].opener;
            (opener != Stacks::START).then(|| stacks[opener].offset)
        });
        let opens =
            |it: &&Piece| Some(it.span.start) == opener && self.roles.opens[it.kind as usize];
        match self.pieces[..dropped.start].iter().rfind(opens).filter(|it| !it.is_made) {
            Some(&opener) if !self.is_blank(opener) => {
                report.note(opener.span, format!("to close this {}", self.written(opener)))
            }
            _ => report,
        }
    }

    fn unopened(&mut self, Edit { dropped, inserted, .. }: &Edit, is_placed: bool) -> Report {
        let (stack, rest) = (self.history[dropped.start], &self.pieces[dropped.start..]);
        let closer = self.stacks.trying(|stacks| {
            let opener = stacks.read_all(stack, inserted)?;
            let mut top = opener;
            for piece in rest {
                top = stacks.read(top, piece)?;
                let is_inside = stacks[stacks[top].below].opener == opener;
                if is_inside && self.roles.closes[piece.kind as usize] {
                    return Some(*piece);
                }
            }
            None
        });
        let opener = self.description(inserted[0].kind);
        let report = self.missing(dropped.start, opener);
        let Some(closer) = closer.filter(|&it| !self.is_blank(it)) else {
            return report;
        };
        let alone = format!("this {} has no {opener}", self.written(closer));
        if is_placed { report.note(closer.span, alone) } else { Report::error(closer.span, alone) }
    }

    /// What is missing at the end of a line is shown there, not on the line that reveals it.
    fn missing(&self, at: usize, what: &str) -> Report {
        let (last, next) = (self.last_written(at), self.pieces[at]);
        if at + 1 == self.pieces.len() {
            Report::error(last.span, format!("expected {what} at the end of the file"))
        } else if at > 0 && (next.starts_line || self.is_blank(next)) {
            Report::error(last.span, format!("expected {what} after {}", self.written(last)))
        } else {
            Report::error(next.span, format!("expected {what} before {}", self.written(next)))
        }
    }

    fn starts_statement(&self, at: usize) -> bool {
        at > 0
            && self.pieces[at].starts_line
            && self.roles.is(self.pieces[at - 1].kind, Role::Ender)
    }

    fn last_written(&self, before: usize) -> Piece {
        let written = self.pieces[..before].iter().rfind(|&&it| !self.is_blank(it));
        *written.unwrap_or(&self.pieces[before])
    }

    fn unexpected(&self, piece: Piece) -> String {
        let written = self.written(piece);
        let bare = ["a ", "an ", "the "].iter().find_map(|article| written.strip_prefix(article));
        format!("unexpected {}", bare.unwrap_or(&written))
    }

    pub fn description(&self, kind: TokenKind) -> &str {
        if kind == self.syntax.tables.end_of_file {
            return "the end of the file";
        }
        self.syntax.terminals.get(kind as usize).map_or("", |terminal| &terminal.description)
    }

    fn written(&self, piece: Piece) -> String {
        let Span { start, end } = piece.span;
        match self.text(piece).lines().next().filter(|line| !line.trim().is_empty()) {
            Some(line) if start < end => words::quoted(line),
            _ => self.description(piece.kind).into(),
        }
    }
}
