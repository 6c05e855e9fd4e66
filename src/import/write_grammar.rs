//! Writes a grammar in the notation.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Grammar, Lexer, Production, Symbol};
use crate::text::words;

const WIDTH: usize = 100;

pub fn spelling(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Name(name) => name.clone(),
        Symbol::Quoted(text) if text.contains('\'') => literal(text),
        Symbol::Quoted(text) => {
            let parts = text.split('"').map(|part| literal(part).replace('"', ""));
            format!("'{}'", words::separated(parts, "\""))
        }
    }
}

fn literal(text: &str) -> String {
    let mut out = String::new();
    words::push_literal(&mut out, text);
    out
}

/// All that stands before `%%`, apart from `%expect`.
pub fn declarations(grammar: &Grammar, lexer: &Lexer, rejected: &[(String, String)]) -> String {
    let mut sections = [format!("%start {}\n", grammar.start), String::new(), String::new()];
    let mut used = FxHashSet::from_iter(grammar.tokens().into_iter().map(|(token, _)| token));
    for (token, text) in grammar.descriptions.iter().filter(|(token, _)| used.remove(token)) {
        // Messages show a token with one spelling by that.
        let mut rules = lexer.rules.iter().filter(|rule| rule.token() == Some(token));
        if token.text() != text
            && !rules.all(|rule| lexer.spelling(&rule.pattern).as_ref() == Some(text))
        {
            _ = writeln!(sections[1], "%epp {} {}", spelling(token), literal(text));
        }
    }
    for (name, message) in rejected {
        _ = writeln!(sections[1], "%reject {name} {}", literal(message));
    }
    for (keyword, level) in &grammar.levels {
        _ = writeln!(
            sections[2],
            "{keyword} {}",
            wrapped(level.iter().map(spelling), keyword.len() + 1)
        );
    }
    words::separated(sections.iter().filter(|it| !it.is_empty()), "\n")
}

/// The words on lines that start at a column.
fn wrapped(words: impl IntoIterator<Item = String>, column: usize) -> String {
    let (mut text, mut end) = (String::new(), column);
    for word in words {
        if !text.is_empty() && end + word.len() >= WIDTH {
            (text, end) = (text + "\n" + &" ".repeat(column), column);
        } else if !text.is_empty() {
            (text, end) = (text + " ", end + 1);
        }
        (text, end) = (text + &word, end + word.len());
    }
    text
}

/// Its lines keep their indentation relative to each other.
fn commented(text: &str, indent: &str) -> String {
    let lines = Vec::from_iter(text.lines().map(|line| line.trim_end().replace('\t', "    ")));
    let depth = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let below = lines.iter().skip(usize::from(!text.starts_with([' ', '\t'])));
    let least = below.filter(|line| !line.is_empty()).map(depth).min().unwrap_or(0);
    let line = |line: &String| {
        format!("{indent}// {}", words::printable(&line[depth(line).min(least)..]))
            .trim_end()
            .to_string()
            + "\n"
    };
    lines.iter().map(line).collect()
}

struct Writer<'a> {
    /// The groups that are written where they are used: each one's choices, and the sign after them.
    groups: FxHashMap<&'a str, (Vec<&'a [Symbol]>, &'static str)>,
}

/// The choices and the sign of a group, if its productions still have the form of one.
fn shape<'a>(
    name: &str,
    productions: &[&'a Production],
) -> Option<(Vec<&'a [Symbol]>, &'static str)> {
    let bodies = productions.iter().map(|it| &it.body[..]).filter(|body| !body.is_empty());
    let (later, first): (Vec<_>, Vec<_>) = bodies.partition(|body| body[0].name() == Some(name));
    let later = Vec::from_iter(later.iter().map(|body| &body[1..]));
    let is_optional = first.len() + later.len() < productions.len();
    match (first.is_empty(), later.is_empty()) {
        (false, true) => Some((first, if is_optional { "?" } else { "" })),
        (true, false) => Some((later, "*")),
        (false, false) if first == later => Some((later, "+")),
        _ => None,
    }
}

pub fn rules(grammar: &Grammar, has_groups: bool) -> String {
    let alternatives = grammar.alternatives();
    let groups = grammar.groups.iter().filter(|_| has_groups);
    let groups = groups
        .filter_map(|name| Some((name.as_str(), shape(name, alternatives.get(name.as_str())?)?)));
    let writer = Writer { groups: groups.collect() };
    let rules = grammar.productions.chunk_by(|a, b| a.head == b.head);
    words::separated(
        rules.filter(|it| !writer.groups.contains_key(&*it[0].head)).map(|it| writer.rule(it)),
        "\n",
    )
}

impl Writer<'_> {
    fn symbols(&self, body: &[Symbol]) -> Vec<String> {
        let mut words: Vec<String> = Vec::new();
        for (at, symbol) in body.iter().enumerate() {
            let Some((choices, sign)) = symbol.name().and_then(|name| self.groups.get(name)) else {
                words.push(spelling(symbol));
                continue;
            };
            let is_plain = |symbol: &Symbol| !self.groups.contains_key(symbol.text());
            let word = match (&choices[..], *sign) {
                ([[mark @ Symbol::Quoted(_), item]], "*")
                    if body[..at].last() == Some(item)
                        && is_plain(item)
                        && words.last() == Some(&spelling(item)) =>
                {
                    format!("{} ++ {}", words.pop().unwrap_or_default(), spelling(mark))
                }
                ([[only]], _) if is_plain(only) => spelling(only) + sign,
                _ => {
                    let choices = choices.iter().map(|choice| self.symbols(choice).join(" "));
                    format!("({}){sign}", words::separated(choices, " | "))
                }
            };
            words.push(word);
        }
        words
    }

    /// Its lines, without the indentation of the first.
    fn production(&self, production: &Production) -> String {
        let (mut text, mut done) = (String::new(), 0);
        let end = production.body.len();
        let last = production.actions.last().is_none_or(|it| it.0 < end).then_some((end, ""));
        let actions =
            production.actions.iter().map(|(place, action)| (*place, action.as_str())).chain(last);
        let mut is_ended = false;
        for (place, action) in actions {
            let mut words = self.symbols(&production.body[done..place]);
            if place == end && !std::mem::replace(&mut is_ended, true) {
                words.extend((end == 0).then(|| "%empty".into()));
                words.extend(
                    production
                        .precedence
                        .as_ref()
                        .map(|token| format!("%prec {}", spelling(token))),
                );
            }
            let line = wrapped(words, 6);
            let indent = if text.is_empty() { "" } else { "      " };
            text += &match action {
                "" => format!("{indent}{line}\n"),
                _ if line.is_empty() => {
                    indent.to_string() + commented(action, "      ").trim_start()
                }
                _ if !action.contains('\n') && line.len() + action.trim().len() + 11 <= WIDTH => {
                    format!("{indent}{line}{}", commented(action, "  "))
                }
                _ => format!("{indent}{line}\n{}", commented(action, "      ")),
            };
            done = place;
        }
        text
    }

    fn rule(&self, productions: &[Production]) -> String {
        let comments = |production: &Production, indent| {
            String::from_iter(production.comments.iter().map(|it| commented(it, indent)))
        };
        let (head, bodies) = (
            &productions[0].head,
            Vec::from_iter(productions.iter().map(|it| self.production(it))),
        );
        let mut text = comments(&productions[0], "");
        if productions
            .iter()
            .enumerate()
            .all(|(at, it)| it.actions.is_empty() && (at == 0 || it.comments.is_empty()))
        {
            let choices = bodies.iter().map(|body| body.trim_end());
            let line = format!("{head} : {} ;\n", words::separated(choices.clone(), " | "));
            if line.len() <= WIDTH * 3 / 4 || bodies.len() == 1 && line.len() <= WIDTH {
                return text + &line;
            }
            if productions.len() > 8
                && productions.iter().all(|it| matches!(it.body[..], [Symbol::Quoted(_)]))
            {
                let choices = choices
                    .enumerate()
                    .map(|(at, it)| format!("{} {it}", if at == 0 { ':' } else { '|' }));
                return format!("{text}{head}\n    {}\n    ;\n", wrapped(choices, 4));
            }
        }
        _ = writeln!(text, "{head}");
        for (at, (production, body)) in productions.iter().zip(bodies).enumerate() {
            let (above, mark) =
                if at == 0 { (String::new(), ':') } else { (comments(production, "    "), '|') };
            _ = write!(text, "{above}    {mark} {body}");
        }
        text + "    ;\n"
    }
}
