//! From text to a parse tree, for any grammar.
//!
//! Correct input meets only the DFA in `scan` and the dense loop in `parser`. After an error,
//! `repair` edits the tokens until they parse, and the same loop builds the tree from those.

mod cells;
mod damage;
mod grmtools;
mod lex;
pub mod lr;
mod parser;
mod repair;
mod scan;
mod search;
mod stacks;
mod tables;
#[cfg(test)]
mod tests;
mod tree;
mod wording;

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

pub use damage::Damage;
pub use grmtools::Pager;
pub use lex::LexFile;
use parser::Parser;
use scan::{Flaw, MAX_TOKENS};
pub use scan::{Scanner, Token, TokenKind};
pub use tables::Tables;
pub use tree::{Keep, NodeId, Shape, Slot, Tree};

use crate::text::{Report, ReportKind, Source, words};

/// How messages speak of one kind of token.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Terminal {
    /// Such as "a name", or the spelling between backticks.
    pub description: String,
    /// The text of a token that always has the same one.
    pub spelling: Option<String>,
    /// The error to give for a token that exists only to be refused.
    pub rejection: Option<String>,
}

impl Terminal {
    /// Messages call it by the `described` words, else by its spelling, else by its name.
    pub fn new(name: &str, spelling: Option<String>, described: Option<&str>) -> Terminal {
        let spelt = spelling.as_deref().filter(|text| !text.trim().is_empty()).map(words::quoted);
        let description = described.map(String::from).or(spelt).unwrap_or_else(|| name.into());
        Terminal { description, spelling, rejection: None }
    }
}

/// All that is needed to parse one language.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Syntax {
    pub scanner: Scanner,
    pub tables: Tables,
    /// By token kind.
    pub terminals: Vec<Terminal>,
}

/// How many tokens the parser is given at a time.
const BATCH_TOKENS: usize = 1024;

pub struct Parsed {
    /// Missing if the syntax errors could not be repaired.
    pub tree: Option<Tree>,
    pub damage: Damage,
    /// The part of the time that went on scanning.
    pub lexing: Duration,
}

impl Syntax {
    /// Goes on past bad characters and rejected tokens, leaving them out. Ends with the end of the file.
    fn tokens(&self, source: &Source, damage: &mut Damage) -> Vec<Token> {
        let (mut tokens, flaws) = self.scanner.scan(source.text());
        if let Some(extra) = tokens.get(MAX_TOKENS) {
            damage.abandon(Report::error(
                extra.span,
                format!("the file has more than {MAX_TOKENS} tokens"),
            ));
            tokens.clear();
        }
        for flaw in flaws {
            damage.skipped(source, wording::flaw(source, flaw));
        }
        tokens.retain(|token| {
            let rejection = self.terminals[token.kind as usize].rejection.as_ref();
            let report = |why: &&String| {
                let kind = ReportKind::RejectedToken(token.kind);
                damage
                    .skipped(source, Report { kind, ..wording::rejected(source, token.span, why) })
            };
            rejection.inspect(report).is_none()
        });
        tokens.push(Token::after(tokens.last(), self.tables.end_of_file));
        tokens
    }

    /// Whether tokens of this kind differ in their text, as names and numbers do.
    fn is_open_class(&self, kind: TokenKind) -> bool {
        self.terminals[kind as usize].spelling.is_none()
    }

    /// Whether the source parses as it stands.
    pub fn accepts(&self, source: &Source) -> bool {
        self.parse_correct(source, Keep::Needed).is_some()
    }

    pub fn parse(&self, source: &Source, keep: Keep) -> Parsed {
        self.parse_correct(source, keep).unwrap_or_else(|| self.parse_damaged(source, keep))
    }

    /// Gives up at the first sign of an error.
    fn parse_correct(&self, source: &Source, keep: Keep) -> Option<Parsed> {
        let is_rejected = Vec::from_iter(self.terminals.iter().map(|it| it.rejection.is_some()));
        let mut parser = Parser::new(&self.tables, keep, source.text().len());
        let (started, mut parsing) = (Instant::now(), Duration::ZERO);
        let (mut is_correct, mut last) = (true, None);
        self.scanner.scan_in_batches(source.text(), BATCH_TOKENS, |tokens, flaws| {
            let clock = Instant::now();
            is_correct = flaws.is_empty()
                && parser.token_count() + tokens.len() <= MAX_TOKENS
                && !tokens.iter().any(|token| is_rejected[token.kind as usize])
                && parser.feed(tokens).is_ok();
            last = tokens.last().copied().or(last);
            tokens.clear();
            parsing += clock.elapsed();
            is_correct
        });
        let end = Token::after(last.as_ref(), self.tables.end_of_file);
        let tree = is_correct.then(|| parser.finish(&[end]).ok())??;
        let lexing = started.elapsed().saturating_sub(parsing);
        Some(Parsed { tree: Some(tree), damage: Damage::default(), lexing })
    }

    fn parse_damaged(&self, source: &Source, keep: Keep) -> Parsed {
        let (started, mut damage) = (Instant::now(), Damage::default());
        let tokens = self.tokens(source, &mut damage);
        let lexing = started.elapsed();
        let tree_of = |tokens: &[Token]| {
            Parser::new(&self.tables, keep, source.text().len()).finish(tokens).ok()
        };
        let tree = match damage.is_abandoned() {
            true => None,
            false => repair::repair(self, source, &tokens, &mut damage).and_then(|it| tree_of(&it)),
        };
        Parsed { tree, damage, lexing }
    }
}
