//! Edits a list of tokens until it parses, and reports each edit as a syntax error.

use super::search::{Edit, Repair, Search};
use super::stacks::{Stack, Stacks};
use super::wording::Wording;
use super::{Damage, Syntax, Token, TokenKind};
use crate::text::{Report, Source, Span, words};

/// How many tokens must parse after a guess for it to count as right.
const CONVINCING_RUN: usize = 4;
/// How many tokens before an error may be the misspelt keyword that caused it.
const KEYWORD_REACH: usize = 1;

struct Repairer<'a> {
    syntax: &'a Syntax,
    source: &'a Source,
    stacks: Stacks<'a>,
    /// The tokens that have been read, and the stack before each and after the last.
    repaired: Vec<Token>,
    history: Vec<Stack>,
    rest: &'a [Token],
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
    };
    while let Some(&token) = repairer.rest.first() {
        if repairer.read(token).is_some() {
            repairer.rest = &repairer.rest[1..];
        } else if damage.is_full() || search.is_out_of_time() {
            damage.give_up(token.span);
            return None;
        } else if !repairer.respell_keyword(damage) {
            repairer.mend(&mut search, damage)?;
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
            let ahead = self.rest.iter().take(CONVINCING_RUN);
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

    fn mend(&mut self, search: &mut Search, damage: &mut Damage) -> Option<()> {
        let stack = self.stack();
        let mut repairs = search.repairs(&mut self.stacks, stack, &self.repaired, self.rest);
        repairs.sort_by_cached_key(|repair| (self.boldness(repair), repair.clone()));
        let wording = Wording {
            syntax: self.syntax,
            source: self.source,
            previous: self.repaired.last().copied(),
            rest: self.rest,
        };
        let gap =
            Span::at(wording.previous.map_or(0, |token| token.span.end)).to(self.rest[0].span);
        let report = if repairs.is_empty() {
            let fits = |&kind: &TokenKind| self.stacks.trying(|s| s.read(stack, kind).is_some());
            wording.unrepaired(
                &(0..self.syntax.terminals.len() as u32).filter(fits).collect::<Vec<_>>(),
            )
        } else {
            wording.repaired(&repairs)
        };
        damage.syntax_error(report, gap);
        let repair = repairs.into_iter().next().or_else(|| self.skip())?;
        self.apply(&repair, damage)
    }

    /// Orders tied repairs: the fewer names and numbers one makes up, the better, then the shorter.
    fn boldness(&self, repair: &Repair) -> (usize, usize) {
        let invents = |edit: &&Edit| match **edit {
            Edit::Insert(kind) => self.syntax.terminals[kind as usize].spelling.is_none(),
            _ => false,
        };
        (repair.iter().filter(invents).count(), repair.len())
    }

    /// The last resort: drops tokens up to a place where the parse goes on.
    fn skip(&mut self) -> Option<Repair> {
        let stack = self.stack();
        let resumes =
            |&count: &usize| self.stacks.goes_on(stack, &self.rest[count..], CONVINCING_RUN);
        Some(vec![Edit::Delete; (1..self.rest.len()).find(resumes)?])
    }

    fn apply(&mut self, repair: &Repair, damage: &mut Damage) -> Option<()> {
        for &edit in repair {
            let next = self.rest[0];
            match edit {
                Edit::Insert(kind) => {
                    let token = Token::after(self.repaired.last(), kind);
                    let ends_line =
                        self.source.line_of(token.span.end) < self.source.line_of(next.span.start);
                    // A forgotten `;` or `}` leaves the rest of its line as it was meant.
                    if !(ends_line && repair.len() == 1 && self.boldness(repair).0 == 0) {
                        damage.garble(self.source, token.span);
                    }
                    self.read(token)?;
                    continue;
                }
                Edit::Delete => damage.dropped(self.source, next.span),
                Edit::Keep => self.read(next)?,
            }
            self.rest = &self.rest[1..];
        }
        Some(())
    }
}

/// The keyword that a name is most likely a slip for.
fn keyword_like<'a>(
    syntax: &'a Syntax,
    kind: TokenKind,
    written: &str,
) -> Option<(TokenKind, &'a str)> {
    if syntax.terminals[kind as usize].spelling.is_some() {
        return None;
    }
    let spellings = || syntax.terminals.iter().map(|terminal| terminal.spelling.as_deref());
    let keyword = words::closest(written, spellings().flatten())?;
    Some((spellings().position(|spelling| spelling == Some(keyword))? as TokenKind, keyword))
}
