//! Python as statements of tokens, with brackets and blocks as trees.

use crate::import::code;
use crate::import::model::{File, is_word_character, prefix};
use crate::text::Report;

const MAX_DEPTH: usize = 50;
const COMPOUND: [&str; 10] =
    ["if", "elif", "else", "for", "while", "def", "class", "try", "with", "except"];

#[derive(Debug, PartialEq)]
pub enum Token<'a> {
    /// A name, a number or an operator.
    Word(&'a str),
    Text(String),
    /// An `f"..."`.
    Format(String),
    Group(char, Vec<Token<'a>>),
}

pub struct Statement<'a> {
    /// Those of a compound statement end before its colon.
    pub tokens: Vec<Token<'a>>,
    pub body: Vec<Statement<'a>>,
    /// Its own text, without the body.
    pub text: &'a str,
}

impl<'a> Token<'a> {
    pub fn word(&self) -> Option<&'a str> {
        if let Token::Word(word) = self { Some(word) } else { None }
    }

    pub fn is(&self, word: &str) -> bool {
        self.word() == Some(word)
    }
}

/// The tokens, and then those inside each of their brackets.
pub fn runs<'t, 'a>(tokens: &'t [Token<'a>], all: &mut Vec<&'t [Token<'a>]>) {
    all.push(tokens);
    for token in tokens {
        if let Token::Group(_, inside) = token {
            runs(inside, all);
        }
    }
}

/// The statements and all that they hold, in reading order.
pub fn flattened<'s, 'a>(statements: &'s [Statement<'a>]) -> Vec<&'s Statement<'a>> {
    statements.iter().flat_map(|it| [it].into_iter().chain(flattened(&it.body))).collect()
}

/// Every run of tokens in the statements.
pub fn all_runs<'s, 'a>(statements: &'s [Statement<'a>]) -> Vec<&'s [Token<'a>]> {
    let mut all = Vec::new();
    flattened(statements).into_iter().for_each(|it| runs(&it.tokens, &mut all));
    all
}

pub fn read(file: File<'_>) -> Result<Vec<Statement<'_>>, Report> {
    // The blocks that are open, each with the indentation of the statement that it belongs to.
    let mut open: Vec<(usize, Statement)> = Vec::new();
    let (mut top, mut rest, mut indent) = (Vec::new(), file.text, 0);
    let mut close = |open: &mut Vec<_>, indent: usize| {
        while let Some((_, done)) = open.pop_if(|(own, _): &mut (usize, _)| *own >= indent) {
            open.last_mut()
                .map_or(&mut top, |(_, outer): &mut (_, Statement)| &mut outer.body)
                .push(done);
        }
    };
    let mut starts_line = true;
    while !rest.is_empty() {
        let space = prefix(rest, |c| c != '\n' && c.is_whitespace());
        if starts_line {
            indent = space.chars().fold(0, |at, c| if c == '\t' { at / 8 * 8 + 8 } else { at + 1 });
        }
        rest = &rest[space.len()..];
        let (start, is_compound) = (rest, COMPOUND.contains(&prefix(rest, is_word_character)));
        let ends = if is_compound { "\n:" } else { "\n;" };
        let (tokens, end) =
            until(&mut rest, ends, 0).map_err(|why| Report::error(file.line(start), why))?;
        if !tokens.is_empty() {
            close(&mut open, indent);
            let text = start[..start.len() - rest.len()].trim_end();
            open.push((indent, Statement { tokens, body: Vec::new(), text }));
        }
        if open.len() > MAX_DEPTH {
            return Err(Report::error(file.line(start), "blocks are nested too deeply"));
        }
        indent += usize::from(end == Some(':'));
        starts_line = end == Some('\n');
    }
    close(&mut open, 0);
    Ok(top)
}

/// The tokens before one of the `ends`, and that end.
pub fn until<'a>(
    rest: &mut &'a str,
    ends: &str,
    depth: usize,
) -> Result<(Vec<Token<'a>>, Option<char>), &'static str> {
    let mut tokens = Vec::new();
    while let Some(character) = rest.chars().next() {
        let (text, word) = (*rest, prefix(rest, is_word_character));
        *rest = &text[character.len_utf8()..];
        let is_string = text[word.len()..].starts_with(['"', '\''])
            && word.len() < 3
            && word.chars().all(|it| "rbufRBUF".contains(it));
        match character {
            _ if ends.contains(character) => return Ok((tokens, Some(character))),
            '#' => *rest = &text[prefix(text, |c| c != '\n').len()..],
            '\\' => *rest = rest.strip_prefix('\n').unwrap_or(rest),
            _ if character.is_whitespace() => {}
            '(' | '[' | '{' if depth == MAX_DEPTH => return Err("brackets are nested too deeply"),
            '(' | '[' | '{' => match until(rest, ")]}", depth + 1)? {
                (inside, Some(_)) => tokens.push(Token::Group(character, inside)),
                _ => return Err("a bracket here is never closed"),
            },
            _ if is_string => {
                *rest = &text[word.len()..];
                let text = string(rest, word.contains(['r', 'R']))
                    .ok_or("a string here is never closed")?;
                tokens.push(if word.contains(['f', 'F']) {
                    Token::Format(text)
                } else {
                    Token::Text(text)
                });
            }
            _ => {
                let is_pair = "+-=!|<>".contains(character) && rest.starts_with('=');
                let length = word.len().max(character.len_utf8() + usize::from(is_pair));
                tokens.push(Token::Word(&text[..length]));
                *rest = &text[length..];
            }
        }
    }
    Ok((tokens, None))
}

fn string(rest: &mut &str, is_raw: bool) -> Option<String> {
    let is_long = rest.starts_with("'''") || rest.starts_with("\"\"\"");
    let quote;
    (quote, *rest) = rest.split_at(if is_long { 3 } else { 1 });
    let mut text = String::new();
    while !rest.starts_with(quote) {
        let character = rest.chars().next().filter(|&it| is_long || it != '\n')?;
        *rest = &rest[character.len_utf8()..];
        if character != '\\' {
            text.push(character);
            continue;
        }
        let next = rest.chars().next()?;
        let (escaped, mut length) = code::escape(rest);
        match next {
            '\n' if !is_raw => {}
            '\\' | '\'' | '"' if !is_raw => text.push(next),
            // An escape that Python does not know keeps its backslash.
            _ if is_raw || escaped == next && length == next.len_utf8() => {
                text.extend(['\\', next]);
                length = next.len_utf8();
            }
            _ => text.push(escaped),
        }
        *rest = &rest[length..];
    }
    *rest = &rest[quote.len()..];
    Some(text)
}
