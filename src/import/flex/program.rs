//! The C code around a flex file's rules: its macros, its functions and its tables of keywords.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::import::code;
use crate::import::model::is_word;

const MAX_DEPTH: usize = 6;
/// Of one action, with its macros expanded.
const MAX_TOKENS: usize = 2_000;
const MAX_WORK: usize = 3_000_000;

#[derive(Default)]
pub struct Program<'a> {
    macros: FxHashMap<&'a str, Macro<'a>>,
    functions: FxHashMap<&'a str, Vec<&'a str>>,
    /// All of the code, actions included.
    pub tokens: Vec<&'a str>,
    /// How many tokens all expansions have given.
    work: Cell<usize>,
}

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<&'a str>,
}

/// The tokens up to the one that closes the bracket that they start with.
pub fn bracketed<T: AsRef<str>>(tokens: &[T]) -> &[T] {
    let mut depth = 0;
    let end = tokens.iter().take(MAX_TOKENS).position(|token| {
        let is_any = |marks: [&str; 2]| i32::from(marks.contains(&token.as_ref()));
        depth += is_any(["(", "{"]) - is_any([")", "}"]);
        depth <= 0
    });
    &tokens[..end.map_or(tokens.len().min(MAX_TOKENS), |end| end + 1)]
}

/// The arguments of a call, from its parenthesis on.
pub fn arguments(call: &[String]) -> Vec<&[String]> {
    let mut depth = 0;
    let is_comma = |token: &String| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth == 0 && token == ","
    };
    call.get(1..call.len().saturating_sub(1)).unwrap_or_default().split(is_comma).collect()
}

impl<'a> Program<'a> {
    pub fn add(&mut self, text: &'a str) {
        let mut tokens = Vec::new();
        let mut pieces = code::pieces(text);
        while let Some(piece) = pieces.next() {
            if piece == "#" {
                let mut last = piece;
                let continues =
                    |&it: &&'a str| std::mem::replace(&mut last, it) == "\\" || it != "\n";
                self.directive(&Vec::from_iter(pieces.by_ref().take_while(continues)));
            } else {
                tokens.extend(code::tokens(piece));
            }
        }
        let (mut at, mut name) = (0, None);
        while let Some(&token) = tokens.get(at) {
            // A namespace or a class may have functions inside.
            let is_skipped = token == "(" || token == "{" && name.is_some();
            let group = if is_skipped { bracketed(&tokens[at..]) } else { &tokens[at..=at] };
            match token {
                "(" => name = name.or(tokens[..at].last().copied()),
                ";" => name = None,
                "{" => self.functions.extend(name.take().map(|name| (name, group.into()))),
                _ => {}
            }
            at += group.len();
        }
        self.tokens.extend(tokens);
    }

    fn directive(&mut self, pieces: &[&'a str]) {
        let Some(define) = pieces.iter().position(|&piece| piece == "define") else { return };
        let rest = &pieces[define + 1..];
        let Some(at) = rest.iter().position(|piece| is_word(piece)) else { return };
        let words = rest[at + 1..].iter().flat_map(|it| code::tokens(it)).filter(|&it| it != "\\");
        let mut body = Vec::from_iter(words);
        let parameters = (rest.get(at + 1) == Some(&"(")).then(|| {
            let length = bracketed(&body).len();
            body.drain(..length).filter(|it| is_word(it)).collect()
        });
        self.macros.insert(rest[at], Macro { parameters, body });
    }

    pub fn is_too_large(&self) -> bool {
        self.work.get() > MAX_WORK
    }

    pub fn function(&self, name: &str) -> Option<Vec<String>> {
        Some(self.expanded(self.functions.get(name)?.iter().copied(), &|_| false))
    }

    /// The tokens with their macros expanded, apart from the names to `keep`.
    pub fn expanded<'t>(
        &self,
        tokens: impl Iterator<Item = &'t str>,
        keep: &dyn Fn(&str) -> bool,
    ) -> Vec<String> {
        let mut tokens = Vec::from_iter(tokens.take(MAX_TOKENS).map(String::from));
        for _ in 0..MAX_DEPTH {
            self.work.set(self.work.get() + tokens.len());
            let (mut out, mut rest) = (Vec::new(), &tokens[..]);
            while let [name, after @ ..] = rest
                && out.len() < MAX_TOKENS
            {
                rest = after;
                let is_called = after.first().is_some_and(|next| next == "(");
                match self.macros.get(name.as_str()).filter(|_| !keep(name)) {
                    Some(found) if found.parameters.is_none() => found.write(&[], &mut out),
                    Some(found) if is_called => {
                        let call = bracketed(after);
                        found.write(&arguments(call), &mut out);
                        rest = &after[call.len()..];
                    }
                    _ => out.push(name.clone()),
                }
            }
            if std::mem::replace(&mut tokens, out) == tokens {
                break;
            }
        }
        tokens
    }
}

impl Macro<'_> {
    fn write(&self, arguments: &[&[String]], out: &mut Vec<String>) {
        let mut is_pasted = false;
        for &token in &self.body {
            let place = self.parameters.iter().flatten().position(|&name| name == token);
            let own = [token.to_string()];
            let tokens =
                place.map_or(&own[..], |at| arguments.get(at).copied().unwrap_or_default());
            match (out.last_mut(), tokens) {
                _ if token == "##" => {}
                (Some(last), [first, rest @ ..]) if is_pasted && last.len() < 100 => {
                    *last += first;
                    out.extend_from_slice(rest);
                }
                _ => out.extend_from_slice(tokens),
            }
            is_pasted = token == "##";
            if out.len() > MAX_TOKENS {
                return;
            }
        }
    }
}
