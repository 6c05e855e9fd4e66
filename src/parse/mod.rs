//! From text to a parse tree, for any grammar.
//!
//! Correct input meets only the DFA in `scan` and the dense loop in `parser`. After an error,
//! `recover` edits the tokens until they parse, and the same loop builds the tree from those.

mod cells;
mod damage;
mod grmtools;
mod lex;
pub mod lr;
mod parser;
mod recover;
mod scan;
mod tables;
#[cfg(test)]
mod tests;
mod tree;

use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use damage::Damage;
pub use grmtools::Pager;
pub use lex::{LexFile, alone::LoneRule};
use parser::Parser;
pub use recover::{Guide, Mistake, Noun};
use scan::MAX_TOKENS;
pub use scan::{Flaw, Scanner, Token, TokenKind};
pub use tables::Tables;
pub use tree::{Keep, NodeId, Shape, Slot, Tree};

use crate::text::clock::Instant;
use crate::text::{Deferred, Source, words};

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
        // A token such as `[` may have other spellings too.
        let is_mark =
            !name.is_empty() && name.chars().all(|it| it.is_ascii_punctuation() && it != '_');
        let spelling = spelling.or_else(|| is_mark.then(|| name.into()));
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
    pub guide: Deferred<Guide>,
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
    /// What recovery gives to characters that no rule matches.
    fn bad_kind(&self) -> TokenKind {
        self.terminals.len() as TokenKind
    }

    pub fn is_left_recursive(&self, production: u32) -> bool {
        let own = &self.guide.cfg.productions[production as usize];
        own.body.first() == Some(&lr::Symbol::Nonterminal(own.head))
    }

    /// Whether the source parses as it stands.
    pub fn accepts(&self, source: &Source) -> bool {
        self.parse_correct(source, Keep::Needed).is_some()
    }

    pub fn parse(&self, source: &Source, keep: Keep) -> Parsed {
        self.parse_correct(source, keep).unwrap_or_else(|| self.parse_damaged(source, keep))
    }

    /// Gives up at the first sign of an error.
    pub fn parse_correct(&self, source: &Source, keep: Keep) -> Option<Parsed> {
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
        let mut damage = Damage::default();
        let tree = recover::recover(self, source, &mut damage).and_then(|tokens| {
            Parser::new(&self.tables, keep, source.text().len()).finish(&tokens).ok()
        });
        Parsed { tree, damage, lexing: Duration::ZERO }
    }
}
