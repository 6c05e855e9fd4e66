//! Tells the brackets and repeats of EBNF from tokens that look the same.

use super::EMPTY;
use super::rules::Rule;
use super::words::{Kind, Word};
use crate::import::model::{File, Notes};

const PAIRS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const REPEATS: [&str; 3] = ["*", "+", "?"];
/// The search for a closing bracket stops here, which keeps the reader linear.
const MAX_GROUP_WORDS: usize = 500;

pub struct Style {
    /// Punctuation is quoted where it is a token.
    pub has_quotes: bool,
    /// ISO's commas stand between symbols.
    pub has_commas: bool,
    pub has_no_epsilon: bool,
    /// `[ ]` is an option and `{ }` a repeat.
    has_brackets: bool,
}

/// The place of the bracket that closes the one at `at`.
fn closing(words: &[Word], at: usize) -> Option<usize> {
    let (open, close) = PAIRS.into_iter().find(|pair| words[at].is(pair.0))?;
    let mut depth = 0;
    let length = words[at..].iter().take(MAX_GROUP_WORDS).position(|word| {
        depth += i32::from(word.is(open)) - i32::from(word.is(close));
        depth == 0
    });
    Some(at + length?)
}

/// Whether a bar stands in these words, outside any brackets.
fn has_bar(words: &[Word]) -> bool {
    let mut depth = 0;
    words.iter().any(|word| {
        depth +=
            i32::from(word.is_any(&["(", "[", "{"])) - i32::from(word.is_any(&[")", "]", "}"]));
        depth == 0 && word.is("|")
    })
}

/// The same with something on both sides, which `( | )` lacks.
fn has_choice(words: &[Word]) -> bool {
    has_bar(words) && ![words.first(), words.last()].into_iter().flatten().any(|word| word.is("|"))
}

/// Whether the brackets at `at` make sense only as EBNF, as `{ , x }` and `[ else S ]` do.
fn shows_ebnf(words: &[Word], at: usize) -> bool {
    let Some(close) = closing(words, at).filter(|&close| close > at + 1 && !words[at].is("("))
    else {
        return false;
    };
    let (inside, before) = (&words[at + 1..close], at.checked_sub(1).map(|at| &words[at].text));
    let starts_oddly = inside[0].kind == Kind::Mark && !inside[0].is_any(&["(", "[", "{", "|"])
        || inside[0].text == "else";
    let repeats =
        words[at].is("{") && inside.len() > 1 && before == inside.last().map(|it| &it.text);
    has_choice(inside) || !has_bar(inside) && (starts_oddly || repeats)
}

impl Style {
    pub fn of(rules: &[Rule], file: File, notes: &mut Notes) -> Style {
        let words = || rules.iter().flat_map(|rule| &rule.body);
        let quoted = words().filter(|it| it.kind == Kind::Quoted && !it.text.is_empty()).count();
        let is_meta = |it: &Word| {
            it.is_any(&["(", ")", "[", "]", "{", "}", "|", ",", "*", "+", "?", "-", "...", ".."])
        };
        let bare = words().filter(|it| it.kind == Kind::Mark && !is_meta(it)).count();
        let has_quotes = quoted > bare;
        let has_brackets = has_quotes
            || rules.iter().any(|it| (0..it.body.len()).any(|at| shows_ebnf(&it.body, at)));
        let commas = words().filter(|it| it.is(",")).count();
        let has_quoted_comma = words().any(|it| it.kind == Kind::Quoted && it.text == ",");
        if let Some(word) = words().find(|it| it.is_any(&["[", "{"])).filter(|_| !has_quotes) {
            notes.add(file.span(word.written), match has_brackets {
                true => "`[ ]` is read as an option and `{ }` as a repeat; quote those that are tokens",
                false => "`[ ]` and `{ }` are read as tokens; if they are EBNF, quote the grammar's tokens",
            });
        }
        Style {
            has_quotes,
            has_commas: has_quotes && (has_quoted_comma || commas * 2 >= rules.len()),
            has_no_epsilon: !words().any(|it| EMPTY.contains(&&*it.text)),
            has_brackets,
        }
    }

    /// If a group opens at `at`, the place of its end.
    pub fn group(&self, words: &[Word], at: usize) -> Option<usize> {
        let close = closing(words, at).filter(|&close| close > at + 1)?;
        let inside = &words[at + 1..close];
        let is_group = match words[at].is("(") {
            true => has_choice(inside) || self.is_repeat(words, close + 1),
            // As in `array[n]`.
            false
                if at > 0
                    && words[at].is("[")
                    && words[at].space.is_empty()
                    && words[at - 1].kind == Kind::Bare =>
            {
                false
            }
            false => self.has_brackets && (has_choice(inside) || !has_bar(inside)),
        };
        (self.has_quotes || is_group).then_some(close)
    }

    /// Whether the word at `at` repeats what is before it. In `E+T` and `E + T` it does not.
    pub fn is_repeat(&self, words: &[Word], at: usize) -> bool {
        let Some(word) = words.get(at).filter(|word| word.is_any(&REPEATS)) else { return false };
        let is_operand = |next: &Word| {
            next.space.is_empty() && (next.is_name() || next.is("(") && !words[at - 1].is(")"))
        };
        let is_infix =
            words.get(at + 1).is_some_and(is_operand) && (!word.is("?") && !words[at - 1].is(")"));
        let can_repeat = words[at - 1].kind != Kind::Mark || words[at - 1].is_any(&[")", "]", "}"]);
        can_repeat && (self.has_quotes || word.space.is_empty() && !is_infix)
    }

    pub fn alternatives<'w, 'a>(&self, words: &'w [Word<'a>]) -> Vec<&'w [Word<'a>]> {
        let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
        while at < words.len() {
            if words[at].is("|") {
                parts.push(&words[start..at]);
                start = at + 1;
            }
            at = self.group(words, at).unwrap_or(at) + 1;
        }
        parts.push(&words[start..]);
        // A bar may open the first of several lines.
        if parts[0].is_empty() && words.first().is_some_and(Word::starts_line) {
            parts.remove(0);
        }
        parts
    }
}
