//! From text to a parse tree, for any grammar.
//!
//! Correct input meets only the DFA in `scanner` and the dense loop in `tree`. After an error,
//! `repair` edits the tokens until they parse, and the same loop builds the tree from those.

mod batches;
mod cells;
mod damage;
mod dfa;
mod lex_file;
mod repair;
mod samples;
mod scanner;
mod search;
mod stacks;
mod tables;
#[cfg(test)]
mod tests;
mod tree;
mod wording;

use serde::{Deserialize, Serialize};

pub use damage::Damage;
pub use lex_file::LexFile;
use scanner::MAX_TOKENS;
pub use scanner::{Scanner, Token, TokenKind};
pub use tables::{Automaton, Tables};
pub use tree::{Keep, NodeId, Tree};

use crate::text::{Report, Source, words};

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

/// The tokens of a source, ending with the end of the file.
pub struct Scanned {
    tokens: Vec<Token>,
    damage: Damage,
}

pub struct Parsed {
    /// Missing if the syntax errors could not be repaired.
    pub tree: Option<Tree>,
    pub damage: Damage,
}

impl Syntax {
    /// Goes on past bad characters and rejected tokens, leaving them out.
    pub fn scan(&self, source: &Source) -> Scanned {
        let mut damage = Damage::default();
        let (mut tokens, unmatched) = self.scanner.scan(source.text());
        if let Some(extra) = tokens.get(MAX_TOKENS) {
            damage.abandon(Report::error(
                extra.span,
                format!("the file has more than {MAX_TOKENS} tokens"),
            ));
            tokens.clear();
        }
        for span in unmatched {
            damage.skipped(source, wording::bad_characters(source, span));
        }
        tokens.retain(|token| {
            let rejection = self.terminals[token.kind as usize].rejection.as_ref();
            let report =
                |why: &&String| damage.skipped(source, wording::rejected(source, token.span, why));
            rejection.inspect(report).is_none()
        });
        tokens.push(Token::after(tokens.last(), self.tables.end_of_file));
        Scanned { tokens, damage }
    }

    /// Whether tokens of this kind differ in their text, as names and numbers do.
    fn is_open_class(&self, kind: TokenKind) -> bool {
        self.terminals[kind as usize].spelling.is_none()
    }

    /// Whether the source parses as it stands.
    pub fn accepts(&self, source: &Source) -> bool {
        let Scanned { tokens, damage } = self.scan(source);
        damage.is_empty() && Tree::parse(&self.tables, tokens, Keep::Needed).is_ok()
    }

    pub fn parse(&self, source: &Source, scanned: Scanned, keep: Keep) -> Parsed {
        let Scanned { tokens, mut damage } = scanned;
        let tree = match Tree::parse(&self.tables, tokens, keep) {
            _ if damage.is_abandoned() => None,
            Ok(tree) => Some(tree),
            Err(tokens) => repair::repair(self, source, &tokens, &mut damage)
                .and_then(|repaired| Tree::parse(&self.tables, repaired, keep).ok()),
        };
        Parsed { tree, damage }
    }
}
