//! Turns flex's patterns into ours.

use rustc_hash::FxHashMap;

use crate::import::code;
use crate::import::model::{END_OF_FILE, Lexer, is_word_character, prefix, through};
use crate::import::patterns::{self, MAX_PATTERN, grouped, push_character, push_in_class};
use crate::text::words;

const MAX_DEPTH: usize = 40;

/// The pattern that the text starts with, which ends at a space outside quotes and classes.
pub fn first(text: &str) -> &str {
    if text.starts_with(END_OF_FILE) {
        return &text[..END_OF_FILE.len()];
    }
    let line = prefix(text, |c| c != '\n');
    let mut rest = line;
    while let Some(character) = rest.chars().next().filter(|c| !matches!(c, ' ' | '\t')) {
        let length = match character {
            '\\' => 1 + code::escape(&rest[1..]).1,
            '"' => code::quoted(rest).unwrap_or(rest).len(),
            '[' => class(rest).map_or(rest.len(), |(_, length)| length),
            _ => character.len_utf8(),
        };
        rest = &rest[length..];
    }
    &line[..line.len() - rest.len()]
}

/// The class that the text starts with, and its length there.
fn class(text: &str) -> Option<(String, usize)> {
    let opening = if text.starts_with("[^") { "[^" } else { "[" };
    let (mut out, mut rest) = (String::from(opening), &text[opening.len()..]);
    let character = |rest: &mut &str| {
        let first = rest.chars().next()?;
        let (found, length) = if first == '\\' { code::escape(&rest[1..]) } else { (first, 0) };
        *rest = &rest[first.len_utf8() + length..];
        Some(found)
    };
    while !rest.starts_with(']') || out == opening {
        let name =
            rest.strip_prefix("[:").map(|it| prefix(it, |c| c.is_ascii_alphabetic() || c == '^'));
        if let Some(name) = name.filter(|name| rest[2 + name.len()..].starts_with(":]")) {
            out += &format!("[:{}:]", name.to_lowercase());
            rest = &rest[name.len() + 4..];
            continue;
        }
        push_in_class(&mut out, character(&mut rest)?);
        if rest.starts_with('-') && !rest.starts_with("-]") {
            rest = &rest[1..];
            out.push('-');
            // flex reads bytes, so a range up to the last byte takes all that is beyond ASCII.
            let is_byte = rest.starts_with('\\');
            let last = character(&mut rest)?;
            push_in_class(&mut out, if is_byte && last == '\u{ff}' { char::MAX } else { last });
        }
    }
    Some((out + "]", text.len() - rest.len() + 1))
}

pub struct Translator<'a> {
    pub definitions: FxHashMap<&'a str, &'a str>,
    /// It gets each definition that is used, after those that the definition uses.
    pub lexer: Lexer,
}

impl Translator<'_> {
    /// Also says whether the rule has a trailing context.
    pub fn rule(&mut self, text: &str) -> Result<(String, bool), String> {
        let (start, text) = text.strip_prefix('^').map_or(("", text), |rest| ("^", rest));
        let (body, context) = self.translate(text, 0)?;
        let has_context = !context.is_empty();
        let is_alone = start.is_empty() && !has_context;
        Ok((
            if is_alone { body } else { format!("{start}{}{context}", grouped(&body)) },
            has_context,
        ))
    }

    fn part(&mut self, name: &str, depth: usize) -> Result<String, String> {
        let own = name.replace('-', "_");
        if !self.lexer.parts.iter().any(|part| part.0 == own) {
            let missing = || format!("{} is not defined", words::quoted(name));
            let text = *self.definitions.get(name).ok_or_else(missing)?;
            let (start, text) = text.strip_prefix('^').map_or(("", text), |rest| ("^", rest));
            let (body, context) = self.translate(text, depth + 1)?;
            let pattern = format!("{start}{body}{context}");
            let expanded = self.lexer.expanded(&pattern);
            self.lexer.parts.push((own.clone(), pattern, expanded));
        }
        Ok(format!("{{{own}}}"))
    }

    /// Gives the pattern, and the lookahead for its trailing context.
    fn translate(&mut self, mut rest: &str, depth: usize) -> Result<(String, String), String> {
        if depth > MAX_DEPTH || rest.len() > MAX_PATTERN {
            return Err("its pattern is too large, or is defined by itself".into());
        }
        let (mut out, mut context) = (String::new(), String::new());
        // Where the last operand starts, and whether a repeat can follow it as it stands.
        let (mut operand, mut is_atom, mut open) = (0, true, Vec::new());
        while let Some(character) = rest.chars().next() {
            let (mut length, mut start) = (character.len_utf8(), out.len());
            let repeat = patterns::bounds(rest).or("*+?".contains(character).then(|| &rest[..1]));
            let was_atom = std::mem::replace(&mut is_atom, repeat.is_none());
            match (character, repeat) {
                (_, Some(repeat)) => {
                    if !was_atom {
                        out.insert(operand, '(');
                        out.push(')');
                    }
                    out += repeat;
                    (length, start) = (repeat.len(), operand);
                }
                ('"', _) => {
                    let quoted =
                        code::quoted(rest).ok_or("a quote in its pattern is not closed")?;
                    let text = code::unquoted(quoted);
                    out += &patterns::literal(&text);
                    (length, is_atom) = (quoted.len(), text.chars().count() == 1);
                }
                ('{', _) if rest.starts_with("{-}[") || rest.starts_with("{+}[") => {
                    let (other, taken) = class(&rest[3..]).ok_or("a class is not closed")?;
                    out.insert(operand, '[');
                    out += &format!("{}{other}]", if rest.starts_with("{-") { "--" } else { "" });
                    (length, start) = (taken + 3, operand);
                }
                ('{', _) if rest[1..].starts_with(is_word_character) => {
                    let braced = through(rest, 1, "}");
                    out += &self.part(braced[1..].trim_end_matches('}'), depth)?;
                    length = braced.len();
                }
                ('[', _) => {
                    let (own, taken) = class(rest).ok_or("a class is not closed")?;
                    out += &own;
                    length = taken;
                }
                ('\\', _) => {
                    let (escaped, taken) = code::escape(&rest[1..]);
                    push_character(&mut out, escaped);
                    length += taken;
                }
                ('(', _) if rest.starts_with("(?#") => length = through(rest, 3, ")").len(),
                ('(', _) => {
                    let opening = if rest.starts_with("(?") { through(rest, 2, ":") } else { "(" };
                    open.push(out.len());
                    out += opening;
                    length = opening.len();
                }
                (')', _) => {
                    start = open.pop().ok_or("its pattern closes too many parentheses")?;
                    out.push(')');
                }
                ('/', _) if open.is_empty() => {
                    let (ahead, end) = self.translate(&rest[1..], depth + 1)?;
                    context = format!("(?={ahead}{end})");
                    break;
                }
                ('$', _) if rest.len() == 1 => context = "$".into(),
                ('.' | '|', _) => out.push(character),
                // Only a definition can have one. flex lets it end there, and lex does not.
                (' ' | '\t', _) if code::is_comment(rest.trim_start()) => break,
                _ => push_character(&mut out, character),
            }
            (rest, operand) = (&rest[length..], start);
        }
        match self.lexer.expanded(&out).len() > MAX_PATTERN {
            true => Err("its pattern is too large".into()),
            false => Ok((out, context)),
        }
    }
}
