//! Edits a list of tokens until it parses, and reports each edit as a syntax error.

use super::search::{Repair, Search};
use super::stacks::{Stack, Stacks};
use super::wording::Wording;
use super::{Damage, Syntax, Token, TokenKind};
use crate::text::{Report, Source, Span, words};

/// How many tokens must parse after a one-token guess for it to count as right.
const SHORT_RUN: usize = 2;
/// The same, after tokens were dropped wholesale.
const LONG_RUN: usize = 4;
/// How many tokens before an error may be the misspelt keyword that caused it.
const KEYWORD_REACH: usize = 1;
/// How many tokens after a damaged place a syntax error may still be its echo.
const ECHO_REACH: usize = 2;

struct Repairer<'a> {
    syntax: &'a Syntax,
    source: &'a Source,
    stacks: Stacks<'a>,
    /// The tokens that have been read, and the stack before each and after the last.
    repaired: Vec<Token>,
    history: Vec<Stack>,
    rest: &'a [Token],
    /// By token kind: how many of the source's lines end with one.
    line_endings: Vec<u32>,
}

/// Gives `None` if it had to give up.
pub fn repair(
    syntax: &Syntax,
    source: &Source,
    tokens: &[Token],
    damage: &mut Damage,
) -> Option<Vec<Token>> {
    let mut search = Search::new(&syntax.tables);
    let mut repairer = Repairer {
        syntax,
        source,
        stacks: Stacks::new(&syntax.tables),
        repaired: Vec::with_capacity(tokens.len()),
        history: vec![Stacks::START],
        rest: tokens,
        line_endings: line_endings(syntax, source, tokens),
    };
    while let Some(&token) = repairer.rest.first() {
        if repairer.read(token).is_some() {
            repairer.rest = &repairer.rest[1..];
        } else if damage.is_full() {
            damage.give_up(token.span);
            return None;
        } else if let Some(ending) = repairer.forgotten_ending() {
            repairer.mend(vec![ending], damage)?;
        } else if !repairer.respell_keyword(damage) {
            let repairs = repairer.repairs(&mut search);
            repairer.mend(repairs, damage)?;
        }
    }
    Some(repairer.repaired)
}

impl Repairer<'_> {
    fn stack(&self) -> Stack {
        self.history[self.repaired.len()]
    }

    fn read(&mut self, token: Token) -> Option<()> {
        let stack = self.stacks.read(self.stack(), token.kind)?;
        self.history.push(stack);
        self.repaired.push(token);
        Some(())
    }

    /// Reads `pritn x;` as `print x;`, which no insertion or deletion would explain.
    fn respell_keyword(&mut self, damage: &mut Damage) -> bool {
        let read = self.repaired.len();
        for position in (read.saturating_sub(KEYWORD_REACH)..=read).rev() {
            let ahead = self.rest.iter().take(SHORT_RUN);
            let mut trial: Vec<Token> =
                self.repaired[position..].iter().chain(ahead).copied().collect();
            let written = self.source.slice(trial[0].span);
            let Some((kind, keyword)) = keyword_like(self.syntax, trial[0].kind, written) else {
                continue;
            };
            trial[0].kind = kind;
            if self.stacks.goes_on(self.history[position], &trial, trial.len()) {
                let message = format!("{} is not a keyword", words::quoted(written));
                damage.report(
                    Report::error(trial[0].span, message)
                        .help(format!("did you mean `{keyword}`?")),
                );
                self.repaired.truncate(position);
                self.history.truncate(position + 1);
                self.rest = &self.rest[1..];
                return trial[..=read - position].iter().all(|&token| self.read(token).is_some());
            }
        }
        false
    }

    /// Whether the error is at the start of a line, or at the end of the file.
    fn is_between_lines(&self) -> bool {
        let line = |span: Span| self.source.line_of(span.start);
        self.rest.len() == 1
            || self.repaired.last().is_some_and(|last| line(last.span) < line(self.rest[0].span))
    }

    /// What the user most often ends a line with, such as `;`, if that is what this line lacks. An
    /// operator would often fit as well, and lrpar cannot tell which is likelier.
    fn forgotten_ending(&mut self) -> Option<Repair> {
        let mut insertions =
            if self.is_between_lines() { self.lone_insertions() } else { Vec::new() };
        let uses = |repair: &Repair| self.line_endings[repair.inserted[0] as usize];
        insertions.retain(|repair| uses(repair) > 0 && self.inventions(repair) == 0);
        insertions.into_iter().max_by_key(uses)
    }

    /// The best comes first.
    fn repairs(&mut self, search: &mut Search) -> Vec<Repair> {
        let stack = self.stack();
        let mut repairs = search.repairs(&mut self.stacks, stack, &self.repaired, self.rest);
        if repairs.is_empty() {
            repairs = self.lone_insertions();
        }
        repairs.sort_by_cached_key(|repair| {
            (repair.length(), self.joins_lines(repair), self.inventions(repair), repair.clone())
        });
        repairs.dedup();
        repairs
    }

    fn mend(&mut self, repairs: Vec<Repair>, damage: &mut Damage) -> Option<()> {
        let stack = self.stack();
        let wording = Wording {
            syntax: self.syntax,
            source: self.source,
            previous: self.repaired.last().copied(),
            rest: self.rest,
        };
        let report = if repairs.is_empty() {
            let fits = |&kind: &TokenKind| self.stacks.trying(|s| s.read(stack, kind).is_some());
            let kinds = 0..self.syntax.terminals.len() as TokenKind;
            wording.unrepaired(&kinds.filter(fits).collect::<Vec<_>>())
        } else {
            wording.repaired(&repairs)
        };
        let recent = self.repaired.iter().nth_back(ECHO_REACH).map_or(0, |token| token.span.end);
        let end = if self.rest.len() == 1 {
            self.source.text().len() as u32
        } else {
            self.rest[0].span.end
        };
        damage.syntax_error(self.source, report, Span { start: recent, end });
        let repair = repairs.into_iter().next().or_else(|| self.skip())?;
        self.apply(&repair, damage)
    }

    /// Whether a repair deletes the last token of a line, which is more likely meant than not.
    fn joins_lines(&self, repair: &Repair) -> bool {
        let line = |index: usize| self.source.line_of(self.rest[index].span.start);
        line(0) < line(repair.deleted)
    }

    /// How many names and numbers a repair makes up.
    fn inventions(&self, repair: &Repair) -> usize {
        repair.inserted.iter().filter(|&&kind| self.syntax.is_open_class(kind)).count()
    }

    /// These also serve when lrpar finds nothing, as where each line of many lacks its `;`.
    fn lone_insertions(&mut self) -> Vec<Repair> {
        let (stack, rest) = (self.stack(), self.rest);
        let kinds = (0..self.syntax.terminals.len() as TokenKind)
            .filter(|&kind| kind != self.syntax.tables.end_of_file);
        let helps = |&kind: &TokenKind| {
            self.stacks.trying(|stacks| {
                stacks.read(stack, kind).is_some_and(|after| stacks.goes_on(after, rest, SHORT_RUN))
            })
        };
        kinds.filter(helps).map(|kind| Repair { deleted: 0, inserted: vec![kind] }).collect()
    }

    /// The last resort: drops tokens up to a place where the parse goes on.
    fn skip(&mut self) -> Option<Repair> {
        let stack = self.stack();
        let resumes = |&count: &usize| self.stacks.goes_on(stack, &self.rest[count..], LONG_RUN);
        Some(Repair { deleted: (1..self.rest.len()).find(resumes)?, inserted: Vec::new() })
    }

    fn apply(&mut self, repair: &Repair, damage: &mut Damage) -> Option<()> {
        let gap = Token::after(self.repaired.last(), 0).span;
        // A forgotten `;` or `}` leaves the lines around it as they were meant.
        let is_ending =
            |&kind: &TokenKind| self.rest.len() == 1 || self.line_endings[kind as usize] > 0;
        let is_harmless = self.is_between_lines()
            && self.inventions(repair) == 0
            && repair.inserted.iter().all(is_ending);
        if !repair.inserted.is_empty() && !is_harmless {
            damage.garble(self.source, self.rest[0].span);
            damage.garble(self.source, gap);
        }
        for token in self.rest.split_off(..repair.deleted)? {
            damage.dropped(self.source, token.span);
        }
        repair.inserted.iter().try_for_each(|&kind| self.read(Token { kind, span: gap }))
    }
}

fn line_endings(syntax: &Syntax, source: &Source, tokens: &[Token]) -> Vec<u32> {
    let mut counts = vec![0; syntax.terminals.len()];
    for pair in tokens.windows(2) {
        let between = source.slice(Span { start: pair[0].span.end, end: pair[1].span.start });
        counts[pair[0].kind as usize] += u32::from(between.contains('\n'));
    }
    counts
}

/// The keyword that a name is most likely a slip for.
fn keyword_like<'a>(
    syntax: &'a Syntax,
    kind: TokenKind,
    written: &str,
) -> Option<(TokenKind, &'a str)> {
    if !syntax.is_open_class(kind) {
        return None;
    }
    let spellings = || syntax.terminals.iter().map(|terminal| terminal.spelling.as_deref());
    let keyword = words::closest(written, spellings().flatten())?;
    Some((spellings().position(|spelling| spelling == Some(keyword))? as TokenKind, keyword))
}
