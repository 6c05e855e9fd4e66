//! Cuts a printed grammar into words, before it is known what they mean.

use crate::import::code;
use crate::import::model::{is_word_character, line_start, prefix, through};

pub const ARROWS: [&str; 14] =
    ["::==", "::=", "-->", "->", "→", "⟶", "➔", "⇒", "=>", "<-", "←", ":=", ":", "="];
const QUOTES: [(char, &str); 7] =
    [('\'', "'"), ('"', "\""), ('“', "”“\""), ('”', "”"), ('‘', "’'"), ('’', "’"), ('`', "`'")];
pub const MAX_WORDS: usize = 30_000;
pub const PRIMES: [char; 3] = ['\'', '’', '′'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Bare,
    Angled,
    Quoted,
    Mark,
}

#[derive(Clone, Debug)]
pub struct Word<'a> {
    pub kind: Kind,
    /// Without its quotes or angles.
    pub text: String,
    pub written: &'a str,
    /// What stands between it and the word before.
    pub space: &'a str,
}

impl Word<'_> {
    pub fn is(&self, mark: &str) -> bool {
        self.kind == Kind::Mark && self.text == mark
    }

    pub fn is_any(&self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.is(mark))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Angled)
    }

    pub fn starts_line(&self) -> bool {
        self.space.contains('\n')
    }
}

fn angled(line: &str) -> Option<&str> {
    let rest = line.strip_prefix(['<', '⟨', '〈'])?;
    let name = prefix(rest, |c| is_word_character(c) || " -./".contains(c) || PRIMES.contains(&c));
    let close = rest[name.len()..].chars().next().filter(|&it| ">⟩〉".contains(it))?;
    name.starts_with(is_word_character)
        .then(|| &line[..line.len() - rest.len() + name.len() + close.len_utf8()])
}

fn quoted(line: &str) -> Option<&str> {
    let (open, closers) = QUOTES.into_iter().find(|quote| line.starts_with(quote.0))?;
    let rest = &line[open.len_utf8()..];
    // A quote can hold itself, bare or after a backslash.
    let own = ["''", "\"\"", "\\''", "\\\"\""]
        .into_iter()
        .find(|it| rest.starts_with(it) && it.ends_with(open));
    let skipped = own.map_or(0, |it| it.len() - 1);
    let (at, close) = rest[skipped..].char_indices().find(|it| closers.contains(it.1))?;
    Some(&line[..open.len_utf8() + skipped + at + close.len_utf8()])
}

fn inside(written: &str) -> &str {
    let mut characters = written.chars();
    (characters.next(), characters.next_back(), characters.as_str()).2
}

/// The comment that the text starts with. Most of their signs can also be operators.
fn comment<'a>(text: &'a str, space: &str) -> Option<&'a str> {
    let (line, starts_line) = (line_start(text), space.contains('\n'));
    let closed = |close| Some(through(text, 2, close)).filter(|it| it.ends_with(close));
    // After symbols, a comment stands well apart, or is some words in lower case.
    let is_prose = |sign: &str| {
        let rest = line.strip_prefix(sign).and_then(|it| it.strip_prefix(' ')).unwrap_or_default();
        let is_plain = rest.trim().contains(' ')
            && rest.chars().all(|c| c.is_lowercase() || " ,.".contains(c));
        rest.starts_with(char::is_alphabetic)
            && !rest.contains('|')
            && space.len() > usize::from(!is_plain)
    };
    match line.get(..2) {
        Some("/*") => Some(through(text, 2, "*/")),
        Some("(*")
            if starts_line
                || line.contains("*)") && !line[2..].trim_start().starts_with(['|', ')']) =>
        {
            closed("*)").or(Some(text))
        }
        _ if starts_line
            && ["#", "//", "--", "```", "%"].iter().any(|it| line.starts_with(it))
            && !line.starts_with("-->") =>
        {
            Some(prefix(text, |c| c != '\n'))
        }
        _ => ["//", "#", "--"].into_iter().any(is_prose).then(|| prefix(text, |c| c != '\n')),
    }
}

fn mark(line: &str, is_attached: bool) -> &str {
    let is_operator = |c| ":=<>!+-*/&%^~.?@$#".contains(c);
    let first = line.chars().next().map_or(0, char::len_utf8);
    let run = prefix(line, is_operator);
    let end = (1..run.len()).find(|&at| angled(&line[at..]).is_some()).unwrap_or(run.len());
    match ARROWS[..5].iter().find(|it| line.starts_with(**it)) {
        Some(arrow) => &line[..arrow.len()],
        None if line.starts_with("|| ") && !is_attached => &line[..2],
        // A repeat before the full stop that ends a rule.
        None if is_attached && ["*.", "+.", "?."].contains(&run) => &line[..1],
        None => &line[..end.max(first)],
    }
}

/// It stops at `MAX_WORDS`.
pub fn split(text: &str) -> Vec<Word<'_>> {
    let (mut words, mut rest, mut gap) = (Vec::<Word>::new(), text, text);
    loop {
        let before = rest;
        rest = rest.trim_start();
        let space = &gap[..gap.len() - rest.len()];
        let space = if words.is_empty() { "\n" } else { space };
        let own_space =
            if before.len() == text.len() { "\n" } else { &before[..before.len() - rest.len()] };
        if let Some(comment) = comment(rest, own_space) {
            rest = &rest[comment.len()..];
            continue;
        }
        let line = line_start(rest);
        let (kind, written) = match (angled(line), quoted(line)) {
            _ if rest.is_empty() || words.len() == MAX_WORDS => return words,
            (Some(name), _) => (Kind::Angled, name),
            (_, Some(token)) => (Kind::Quoted, token),
            _ if rest.starts_with(is_word_character) => (Kind::Bare, bare(line)),
            _ => (Kind::Mark, mark(line, space.is_empty())),
        };
        let text = match kind {
            Kind::Quoted if inside(written).len() > 1 && inside(written).starts_with('\\') => {
                code::unquoted(&format!("\"{}\"", inside(written)))
            }
            Kind::Quoted if inside(written).trim().is_empty() => inside(written).into(),
            Kind::Quoted => inside(written).trim().into(),
            Kind::Angled => inside(written).trim().replace(PRIMES, "'"),
            // The last two are typeset signs, which nobody will type.
            _ => written.replace(PRIMES, "'").replace(['−', '–'], "-").replace('∗', "*"),
        };
        words.push(Word { kind, text, written, space });
        rest = &rest[written.len()..];
        gap = rest;
    }
}

/// A word with its hyphens and primes. A quote that closes soon after, as in `a','b`, is no prime.
fn bare(line: &str) -> &str {
    let mut end = 0;
    loop {
        end += prefix(&line[end..], is_word_character).len();
        let rest = &line[end..];
        let primes = prefix(rest, |c| PRIMES.contains(&c));
        let after = &rest[primes.len()..];
        let opens_quote = primes == "'"
            && after.chars().nth(1) == Some('\'')
            && !after.starts_with(|c: char| c.is_uppercase() || c == ' ');
        match rest.strip_prefix('-') {
            Some(next) if next.starts_with(char::is_alphabetic) && end > 1 => end += 1,
            _ if primes.is_empty() || opens_quote => return &line[..end],
            _ => end += primes.len(),
        }
    }
}
