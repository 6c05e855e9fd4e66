//! A `.l` file: what the scanner is built from.

pub(super) mod alone;
mod flags;
mod lints;
pub(super) mod pattern;
mod read;

use regex_syntax::hir::{Hir, HirKind};
use serde::{Deserialize, Serialize};

use crate::text::{Report, Span};
pub(super) use flags::Flags;

#[derive(Clone)]
pub struct LexFile {
    pub rules: Vec<LexRule>,
    /// The first is `INITIAL`.
    pub states: Vec<StartState>,
    /// The tokens of `%indent`: for the end of a line, a deeper one, and the end of a block.
    pub layout: Option<[(String, Span); 3]>,
    pub warnings: Vec<Report>,
    pub(super) flags: Flags,
}

#[derive(Clone)]
pub struct StartState {
    pub name: String,
    span: Span,
    /// Whether only the rules that name it apply in it.
    is_exclusive: bool,
}

#[derive(Clone)]
pub struct LexRule {
    /// Missing for text that is skipped.
    pub name: Option<String>,
    pub span: Span,
    /// As `pattern` rewrites it. Missing for `<<EOF>>`.
    pub(super) pattern: Option<String>,
    start_states: Vec<usize>,
    pub(super) switch: Switch,
}

/// What a match does to the stack of start states.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Switch {
    Stay,
    Replace(u32),
    Push(u32),
    Pop,
}

impl Default for LexFile {
    fn default() -> LexFile {
        let initial =
            StartState { name: "INITIAL".into(), span: Span::default(), is_exclusive: false };
        LexFile {
            rules: Vec::new(),
            states: vec![initial],
            layout: None,
            warnings: Vec::new(),
            flags: Flags::default(),
        }
    }
}

impl LexFile {
    /// The tokens that it makes, each as often as it is named.
    pub fn names(&self) -> impl Iterator<Item = (&str, Span)> {
        let ruled = self.rules.iter().filter_map(|rule| Some((rule.name.as_deref()?, rule.span)));
        ruled.chain(self.layout.iter().flatten().map(|(name, span)| (name.as_str(), *span)))
    }

    /// Adds a rule, named `text`, that matches just that and wins a tie against those of the file.
    pub fn add_literal(&mut self, text: &str, span: Span) {
        let pattern = format!("(?-x:{})", regex_syntax::escape(text));
        self.rules.insert(0, LexRule::plain(Some(text.into()), span, pattern));
    }

    /// The one text that a token has, if there is only one. It is empty for one that the scanner makes up.
    pub fn spelling(&self, token: &str) -> Option<String> {
        let own = self.rules.iter().filter(|rule| rule.name.as_deref() == Some(token));
        let mut spellings = own.filter(|rule| rule.pattern.is_some()).map(LexRule::spelling);
        let first = spellings.next().unwrap_or(Some(String::new()))?;
        spellings.all(|other| other.as_ref() == Some(&first)).then_some(first)
    }

    /// What to call a token that the scanner makes up.
    pub fn description(&self, token: &str) -> Option<&'static str> {
        const LAYOUT: [&str; 3] =
            ["the end of the line", "an indented line", "the end of the block"];
        Some(LAYOUT[self.layout.as_ref()?.iter().position(|(name, _)| name == token)?])
    }

    pub(super) fn applies(&self, rule: &LexRule, state: usize) -> bool {
        match rule.start_states.as_slice() {
            [] => !self.states[state].is_exclusive,
            listed => listed.contains(&state),
        }
    }
}

impl LexRule {
    fn plain(name: Option<String>, span: Span, pattern: String) -> LexRule {
        let (pattern, start_states) = (Some(pattern), Vec::new());
        LexRule { name, span, pattern, start_states, switch: Switch::Stay }
    }

    /// The one text that the rule matches, if there is only one.
    pub fn spelling(&self) -> Option<String> {
        String::from_utf8(only_text(&regex_syntax::parse(self.pattern.as_ref()?).ok()?)?).ok()
    }
}

fn only_text(hir: &Hir) -> Option<Vec<u8>> {
    match hir.kind() {
        HirKind::Literal(literal) => Some(literal.0.to_vec()),
        HirKind::Look(_) => Some(Vec::new()),
        HirKind::Capture(group) => pattern::lookahead(group.name.as_deref()?).map(|_| Vec::new()),
        HirKind::Concat(parts) => {
            parts.iter().map(only_text).collect::<Option<Vec<_>>>().map(|texts| texts.concat())
        }
        _ => None,
    }
}
