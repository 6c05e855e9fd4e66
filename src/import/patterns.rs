//! Writes pieces of our regular expressions, and asks what a whole one matches.

use regex_automata::nfa::thompson::{self, NFA, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_syntax::hir::{Hir, HirKind};

use super::model::{END_OF_FILE, Lexer, is_word_character, prefix};

pub const ANY: &str = "(?s:.)";
/// In bytes, with its parts written out.
pub const MAX_PATTERN: usize = 50_000;
const MAX_NFA_BYTES: usize = 1 << 20;

pub fn is_plain_everywhere(mark: char) -> bool {
    "!\"%',/:;<=>@_`".contains(mark)
}

fn push(out: &mut String, character: char, special: &str) {
    match character {
        '\n' | '\t' | '\r' => out.extend(character.escape_default()),
        '\x0b' => *out += "\\v",
        '\x0c' => *out += "\\f",
        char::MAX => *out += "\\U0010FFFF",
        _ if character.is_control() => *out += &format!("\\x{:02X}", character as u32),
        _ if character.is_whitespace() && character != ' ' => {
            *out += &format!("\\u{:04X}", character as u32)
        }
        _ if special.contains(character) => out.extend(['\\', character]),
        _ => out.push(character),
    }
}

pub fn push_character(out: &mut String, character: char) {
    match character {
        ' ' => *out += "[ ]",
        _ => push(out, character, r"\.+*?()|[]{}^$"),
    }
}

pub fn push_in_class(out: &mut String, character: char) {
    push(out, character, r"\[]^-&~{");
}

/// The pattern that matches just this text.
pub fn literal(text: &str) -> String {
    let mut pattern = String::new();
    text.chars().for_each(|character| push_character(&mut pattern, character));
    pattern
}

/// `{2}`, `{2,}` or `{2,5}`, if the text starts with one.
pub fn bounds(text: &str) -> Option<&str> {
    let inside = prefix(text.strip_prefix('{')?, |c| c.is_ascii_digit() || c == ',');
    let is_closed = text[1 + inside.len()..].starts_with('}');
    (is_closed && inside.contains(|c| c != ',')).then(|| &text[..inside.len() + 2])
}

/// The pattern in a form that can stand beside another.
pub fn grouped(pattern: &str) -> String {
    let (mut depth, mut classes, mut characters) = (0, 0, pattern.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '[' => classes += 1,
            ']' if classes > 0 => classes -= 1,
            '(' if classes == 0 => depth += 1,
            ')' if classes == 0 => depth -= 1,
            '|' if classes == 0 && depth == 0 => return format!("({pattern})"),
            _ => {}
        }
    }
    pattern.into()
}

impl Lexer {
    /// The pattern with its named parts written out. It stops soon after `MAX_PATTERN`.
    pub fn expanded(&self, pattern: &str) -> String {
        let mut pieces = pattern.split('{');
        let mut whole = String::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let name = prefix(piece, is_word_character);
            let is_escaped = whole.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
            match self.parts.iter().find(|part| part.0 == name && !is_escaped) {
                _ if whole.len() > MAX_PATTERN => break,
                Some((.., part)) => {
                    whole += &format!("({part}){}", piece[name.len()..].trim_start_matches('}'))
                }
                None => whole += &format!("{{{piece}"),
            }
        }
        whole
    }

    /// It takes no account of `(?!...)`, and never gets past a `(?=...)`.
    pub fn parsed(&self, pattern: &str) -> Option<Hir> {
        let plain = self.expanded(pattern).replace("(?!", "(?:|[a&&b]").replace("(?=", "(?:[a&&b]");
        let config = syntax::Config::new()
            .case_insensitive(self.has(Lexer::IGNORES_CASE))
            .dot_matches_new_line(!self.has(Lexer::DOT_IS_IN_LINE))
            .multi_line(true);
        syntax::parse_with(&plain, &config).ok().filter(|_| pattern != END_OF_FILE)
    }

    pub fn automaton(&self, pattern: &str) -> Option<NFA> {
        let config = thompson::Config::new().nfa_size_limit(Some(MAX_NFA_BYTES));
        let parsed = self.parsed(pattern).filter(|_| !self.is_too_large())?;
        let built = thompson::Compiler::new().configure(config).build_from_hir(&parsed).ok();
        self.built.set(self.built.get() + built.as_ref().map_or(MAX_NFA_BYTES, NFA::memory_usage));
        built
    }

    /// If so, no more automata are built, and the answers about patterns are of no use.
    pub fn is_too_large(&self) -> bool {
        self.built.get() > 100 * MAX_NFA_BYTES
    }

    /// A test of whether the pattern matches all of a text.
    pub fn matcher(&self, pattern: &str) -> impl FnMut(&str) -> bool + use<> {
        let automaton = self.automaton(&format!(r"\A(?:{pattern})\z"));
        let machine = automaton.and_then(|it| PikeVM::new_from_nfa(it).ok());
        let mut machine = machine.map(|it| (it.create_cache(), it));
        move |text| machine.as_mut().is_some_and(|(cache, machine)| machine.is_match(cache, text))
    }

    /// The one text that the pattern matches, case aside.
    pub fn spelling(&self, pattern: &str) -> Option<String> {
        match regex_syntax::parse(&self.expanded(pattern)).ok()?.into_kind() {
            HirKind::Literal(literal) => String::from_utf8(literal.0.into()).ok(),
            _ => None,
        }
    }
}
