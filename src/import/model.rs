//! A grammar and a lexer, as every reader gives them and as the writer takes them.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::{Report, Severity, Span};

pub const INITIAL: &str = "INITIAL";
pub const ALL_STATES: &str = "*";
pub const END_OF_FILE: &str = "<<EOF>>";

#[derive(Clone, Copy)]
pub struct File<'a> {
    pub text: &'a str,
    /// The offset of its first byte among all the files.
    pub base: u32,
}

impl File<'_> {
    /// The place of a slice of the text.
    pub fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len()).shifted(self.base)
    }

    /// The same, up to the end of its first line.
    pub fn line(&self, part: &str) -> Span {
        self.span(part.lines().next().unwrap_or(part).trim_end())
    }
}

/// What was not carried over, or was changed on the way.
#[derive(Default)]
pub struct Notes(pub Vec<Report>);

impl Notes {
    pub fn add(&mut self, span: Span, message: impl Into<String>) {
        self.0.push(Report::new(Severity::Warning, span, message));
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A nonterminal if it has rules, else a token.
    Name(String),
    Quoted(String),
}

impl Symbol {
    pub fn text(&self) -> &str {
        let (Symbol::Name(text) | Symbol::Quoted(text)) = self;
        text
    }

    pub fn name(&self) -> Option<&str> {
        matches!(self, Symbol::Name(_)).then(|| self.text())
    }
}

#[derive(Clone, Default)]
pub struct Production {
    pub head: String,
    pub body: Vec<Symbol>,
    pub precedence: Option<Symbol>,
    /// Each with the number of symbols before it.
    pub actions: Vec<(usize, String)>,
    pub comments: Vec<String>,
    pub span: Span,
}

impl Production {
    pub fn new(head: &str, body: Vec<Symbol>, span: Span) -> Production {
        Production { head: head.into(), body, span, ..Default::default() }
    }
}

#[derive(Default)]
pub struct Grammar {
    pub productions: Vec<Production>,
    pub start: String,
    /// Each level's keyword and tokens, the loosest first.
    pub levels: Vec<(&'static str, Vec<Symbol>)>,
    /// The names that are declared as tokens.
    pub declared: FxHashSet<String>,
    /// What messages call a token.
    pub descriptions: Vec<(Symbol, String)>,
    /// The tokens that rules write by their description.
    pub aliased: FxHashSet<Symbol>,
    /// The token for the end of the input.
    pub end: Option<String>,
    /// The nonterminals that stand for a bracket or a repeat of EBNF.
    pub groups: FxHashSet<String>,
}

impl Grammar {
    /// For each nonterminal, its productions.
    pub fn alternatives(&self) -> FxHashMap<&str, Vec<&Production>> {
        let mut all: FxHashMap<_, Vec<_>> = FxHashMap::default();
        self.productions.iter().for_each(|it| all.entry(it.head.as_str()).or_default().push(it));
        all
    }

    /// Those that rules use, each with the first production that does.
    pub fn tokens(&self) -> Vec<(Symbol, Span)> {
        let (heads, mut seen) = (self.alternatives(), FxHashSet::default());
        let used = self.productions.iter().flat_map(|it| it.body.iter().map(|s| (s, it.span)));
        used.filter(|(it, _)| it.name().is_none_or(|name| !heads.contains_key(name)))
            .filter(|&(symbol, _)| seen.insert(symbol))
            .map(|(symbol, span)| (symbol.clone(), span))
            .collect()
    }

    /// Replaces symbols, here and in the lexer.
    pub fn rename(&mut self, lexer: &mut Lexer, names: &FxHashMap<Symbol, Symbol>) {
        let rename = |symbol: &mut Symbol| {
            if let Some(new) = names.get(symbol) {
                *symbol = new.clone();
            }
        };
        let rename_text = |name: &mut String| {
            if let Some(new) = names.get(&Symbol::Name(name.clone())) {
                *name = new.text().into();
            }
        };
        for production in &mut self.productions {
            rename_text(&mut production.head);
            production.body.iter_mut().chain(&mut production.precedence).for_each(rename);
        }
        rename_text(&mut self.start);
        let mut groups = Vec::from_iter(self.groups.drain());
        groups.iter_mut().for_each(rename_text);
        self.groups.extend(groups);
        self.levels.iter_mut().flat_map(|(_, level)| level).for_each(rename);
        self.descriptions.iter_mut().for_each(|(token, _)| rename(token));
        for rule in &mut lexer.rules {
            if let Outcome::Token(token) = &mut rule.outcome {
                rename(token);
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Outcome {
    #[default]
    Skip,
    Token(Symbol),
    /// The quoted token of the first character.
    Character,
    Error(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Switch {
    #[default]
    Stay,
    Begin(String),
    Push(String),
    Pop,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub states: Vec<String>,
    /// In the syntax of our lex files.
    pub pattern: String,
    pub outcome: Outcome,
    pub switch: Switch,
    /// The variables that its action counts up (`true`) or down.
    pub counts: Vec<(String, bool)>,
    /// Its action leaves all of the text to be read again.
    pub only_peeks: bool,
    /// Its action gets the token from code that may know keywords.
    pub looks_up: bool,
    pub comment: Option<String>,
    pub span: Span,
}

impl Rule {
    pub fn new(pattern: impl Into<String>, outcome: Outcome, span: Span) -> Rule {
        Rule { pattern: pattern.into(), outcome, span, ..Default::default() }
    }

    pub fn token(&self) -> Option<&Symbol> {
        match &self.outcome {
            Outcome::Token(token) => Some(token),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Lexer {
    /// Those of `%grmtools{...}`.
    pub flags: Vec<String>,
    pub is_longest: bool,
    /// The tokens of `%indent`.
    pub layout: Vec<Symbol>,
    /// Each part's name, its pattern, and that with its own parts written out.
    pub parts: Vec<(String, String, String)>,
    /// Each with whether it is exclusive.
    pub states: Vec<(String, bool)>,
    pub rules: Vec<Rule>,
    /// The bytes of all the automata that were built to ask about its patterns.
    pub built: Cell<usize>,
}

impl Lexer {
    pub const IGNORES_CASE: &str = "case_insensitive";
    pub const DOT_IS_IN_LINE: &str = "!dot_matches_new_line";

    pub fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|own| own == flag)
    }

    pub fn is_exclusive(&self, state: &str) -> bool {
        self.states.iter().any(|(name, is_exclusive)| name == state && *is_exclusive)
    }

    pub fn applies(&self, rule: &Rule, state: &str) -> bool {
        match &rule.states[..] {
            [] => !self.is_exclusive(state),
            listed => listed.iter().any(|own| own == state || own == ALL_STATES),
        }
    }

    pub fn state_names(&self) -> impl Iterator<Item = &str> {
        [INITIAL].into_iter().chain(self.states.iter().map(|(name, _)| name.as_str()))
    }
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text.chars().all(is_word_character)
}

/// The longest start of the text whose characters all pass.
pub fn prefix(text: &str, passes: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !passes(c)).unwrap_or(text.len())]
}

/// The text up to the end of the first `close` that starts at `from` or later, or else all of it.
pub fn through<'a>(text: &'a str, from: usize, close: &str) -> &'a str {
    &text[..text[from..].find(close).map_or(text.len(), |at| from + at + close.len())]
}

/// The first line, or so much of it as a name or a quoted token can take. The bound keeps a reader linear.
pub fn line_start(text: &str) -> &str {
    let mut characters = text.char_indices().enumerate();
    let end = characters.find(|&(count, (_, character))| character == '\n' || count == 200);
    &text[..end.map_or(text.len(), |(_, (at, _))| at)]
}
