//! Reads the lex files of grmtools, also those from before it had start states.

use rustc_hash::FxHashMap;

use super::model::{File, Grammar, Lexer, Notes, Outcome, Rule, Switch, Symbol, is_word, through};
use super::{code, patterns};

/// The pattern of a line that is a rule, and what follows it.
pub fn split_rule(line: &str) -> Option<(&str, &str)> {
    let (pattern, target) = line.trim_end().rsplit_once([' ', '\t'])?;
    let name = states_of(target).map_or(target, |it| it.1);
    let is_quoted =
        name.len() > 1 && ['"', '\''].iter().any(|&it| name.starts_with(it) && name.ends_with(it));
    (name == ";" || is_quoted).then_some((pattern, target))
}

pub fn read(file: File, grammar: &mut Grammar, notes: &mut Notes) -> Lexer {
    let mut lexer = Lexer::default();
    let mut text = file.text.trim_start();
    if text.starts_with("%grmtools") {
        let header = through(text, 0, "}");
        let flags = header.split(['{', '}', ',']).skip(1).map(str::trim);
        lexer.flags.extend(flags.filter(|flag| !flag.is_empty()).map(String::from));
        text = &text[header.len()..];
    }
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    for line in lines.by_ref().take_while(|&line| line != "%%") {
        let mut words = line.split_whitespace();
        match words.next().unwrap_or_default().to_lowercase().as_str() {
            kind @ ("%x" | "%s") => lexer.states.extend(words.map(|it| (it.into(), kind == "%x"))),
            _ if line.starts_with("//") => {}
            _ => notes.add(file.span(line), "this declaration is left out"),
        }
    }
    let mut comment = None;
    for line in lines.take_while(|&line| line != "%%") {
        let words = line.strip_prefix("//");
        match split_rule(line).filter(|_| words.is_none() || !lexer.has("allow_wholeline_comments"))
        {
            Some((pattern, target)) => {
                let rule = rule(pattern, target, !lexer.states.is_empty());
                lexer.rules.push(Rule { comment: comment.take(), span: file.span(line), ..rule });
            }
            None if words.is_some() => comment = words.map(|it| it.trim().into()),
            None => notes.add(file.span(line), "this line is not a rule, and is left out"),
        }
    }
    // grmtools quotes every token. Those that are words read better without.
    let heads = grammar.alternatives();
    let words = lexer.rules.iter().flat_map(Rule::token).map(Symbol::text);
    let names: FxHashMap<_, _> = words
        .filter(|word| is_word(word) && !heads.contains_key(word))
        .map(|word| (Symbol::Quoted(word.into()), Symbol::Name(word.into())))
        .collect();
    grammar.rename(&mut lexer, &names);
    lexer
}

/// What is between the angles that the text starts with, and what follows them.
fn states_of(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('<')?.split_once('>')
}

fn rule(mut pattern: &str, mut target: &str, has_states: bool) -> Rule {
    let mut rule = Rule::default();

    if let Some((states, rest)) = states_of(pattern).filter(|it| has_states || it.0 == "INITIAL") {
        rule.states = states.split(',').map(|state| state.trim().into()).collect();
        pattern = rest;
    }
    if let Some((state, rest)) = states_of(target) {
        rule.switch = match state.strip_prefix('+') {
            Some(pushed) => Switch::Push(pushed.into()),
            None if state.starts_with('-') => Switch::Pop,
            None => Switch::Begin(state.into()),
        };
        target = rest;
    }
    if target != ";" {
        let name = if target.len() == 3 { target[1..2].into() } else { code::unquoted(target) };
        rule.outcome = Outcome::Token(Symbol::Quoted(name));
    }
    // lrlex lets a backslash stand before any punctuation.
    let mut characters = pattern.trim_end().chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next().unwrap_or(' ')) {
            Some(' ') => rule.pattern += "\\x20",
            Some(mark) if patterns::is_plain_everywhere(mark) => rule.pattern.push(mark),
            escaped => rule.pattern.extend([character].into_iter().chain(escaped)),
        }
    }
    rule
}
