//! Writes a lex file.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::lrlex::split_rule;
use super::model::{END_OF_FILE, Grammar, INITIAL, Lexer, Outcome, Rule, Switch, Symbol};
use super::names::{Taken, spelt};
use crate::text::words;

/// Patterns longer than this do not move the column of the names.
const MAX_ALIGNED: usize = 36;

pub struct Written {
    pub text: String,
    /// The line of each rule, from 1.
    pub lines: Vec<usize>,
    /// The tokens that exist to be refused, each with its message.
    pub rejected: Vec<(String, String)>,
}

fn left_side(rule: &Rule) -> String {
    let mut pattern = rule.pattern.clone();
    // None of these can start a line, or end a pattern.
    for (start, safe) in [("<", r"\<"), ("%%", "[%]%"), ("//", r"\/\/"), (" ", "[ ]")] {
        if pattern.starts_with(start) && pattern != END_OF_FILE {
            pattern.replace_range(..start.len(), safe);
        }
    }
    if rule.states.is_empty() { pattern } else { format!("<{}>{pattern}", rule.states.join(",")) }
}

pub fn write(lexer: &Lexer, grammar: &Grammar) -> Written {
    let mut text = String::new();
    if !lexer.flags.is_empty() {
        _ = writeln!(text, "%grmtools{{{}}}", lexer.flags.join(", "));
    }
    if lexer.is_longest {
        text += "%longest\n";
    }
    if !lexer.layout.is_empty() {
        _ = writeln!(
            text,
            "%indent {}",
            words::separated(lexer.layout.iter().map(Symbol::text), " ")
        );
    }
    for (keyword, is_exclusive) in [("%s", false), ("%x", true)] {
        let names =
            Vec::from_iter(lexer.states.iter().filter(|it| it.1 == is_exclusive).map(|it| &*it.0));
        if !names.is_empty() {
            _ = writeln!(text, "{keyword} {}", names.join(" "));
        }
    }
    // A part comes after those that it uses.
    let mut wanted = String::from_iter(lexer.rules.iter().map(|rule| &*rule.pattern));
    let is_used = |part: &&(String, String, String)| {
        wanted.contains(&format!("{{{}}}", part.0)).then(|| wanted += &part.1).is_some()
    };
    let parts = Vec::from_iter(lexer.parts.iter().rev().filter(is_used));
    let width = parts.iter().map(|part| part.0.len()).max().unwrap_or(0);
    for (name, pattern, _) in parts.into_iter().rev() {
        _ = writeln!(text, "{name:width$}  {pattern}");
    }
    text += "%%\n";

    let sides = Vec::from_iter(lexer.rules.iter().map(left_side));
    let width = sides
        .iter()
        .map(|side| side.chars().count())
        .filter(|&it| it <= MAX_ALIGNED)
        .max()
        .unwrap_or(0);
    let (mut taken, mut names) = (Taken::of(grammar, lexer), FxHashMap::default());
    let (mut lines, mut rejected, mut line) = (Vec::new(), Vec::new(), text.lines().count());
    let mut last_comment = None;
    for (rule, side) in lexer.rules.iter().zip(sides) {
        if let Some(comment) =
            rule.comment.as_ref().filter(|&it| last_comment.replace(it) != Some(it))
        {
            let comment = format!(
                "// {}",
                words::printable(&words::separated(comment.split_whitespace(), " "))
            );
            // A comment that ends as a rule does would be one.
            _ = writeln!(
                text,
                "{comment}{}",
                if split_rule(&comment).is_some() { "." } else { "" }
            );
            line += 1;
        }
        let switch = match &rule.switch {
            Switch::Stay => String::new(),
            Switch::Begin(state) => format!("<{state}>"),
            Switch::Push(state) => format!("<+{state}>"),
            Switch::Pop => {
                format!("<-{}>", rule.states.iter().rfind(|&it| it != "*").map_or(INITIAL, |it| it))
            }
        };
        let name = match &rule.outcome {
            Outcome::Token(token) => Some(token.text()),
            Outcome::Error(message) => Some(&**names.entry(message).or_insert_with(|| {
                let words = Vec::from_iter(
                    message.split(' ').filter(|it| it.len() > 2 && *it != "this").take(4),
                );
                let name = taken.fresh(&spelt(&words.join(" ").to_uppercase()));
                rejected.push((name.clone(), message.clone()));
                name
            })),
            _ => None,
        };
        _ = writeln!(
            text,
            "{side:width$}  {switch}{}",
            name.map_or(";".into(), |name| format!("\"{name}\""))
        );
        line += 1;
        lines.push(line);
    }
    Written { text, lines, rejected }
}
