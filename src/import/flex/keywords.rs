//! Finds the tokens that an action looks up by their text, and gives each a rule.

use rustc_hash::FxHashSet;

use super::action::Actions;
use crate::import::code;
use crate::import::model::{File, Lexer, Notes, Outcome, Rule, Symbol};
use crate::import::patterns::literal;
use crate::import::tokens::MAX_RULES;
use crate::text::Span;

const CASE_FOLDS: [&str; 5] = ["strcasecmp", "stricmp", "_stricmp", "tolower", "toupper"];

/// The strings of the code that a token follows, as in `{"if", IF}` or after a `strcmp`.
fn in_code(actions: &Actions, file: File) -> Vec<(String, Symbol, Option<Span>)> {
    let code = &actions.program.tokens;
    let strings = code.iter().enumerate().filter(|(_, it)| it.starts_with('"') && it.len() < 50);
    let found = strings.filter_map(|(at, string)| {
        let mut next = code[at + 1..].iter().take(12).take_while(|it| !it.starts_with('"'));
        Some((
            code::unquoted(string),
            next.find_map(|word| actions.token(word))?,
            Some(file.span(string)),
        ))
    });
    found.filter(|(_, token, _)| actions.used.contains(token)).take(MAX_RULES).collect()
}

/// If the table is in another file, a keyword is likely spelt as its alias or its name is.
fn by_name(actions: &Actions) -> Vec<(String, Symbol, Option<Span>)> {
    let guess = |(token, _): (Symbol, Span)| {
        let alias =
            actions.grammar.descriptions.iter().find(|it| it.0 == token).map(|it| it.1.clone());
        let mut parts =
            token.name()?.split('_').filter(|it| it.len() > 1 && !["KW", "TK", "TOK"].contains(it));
        let name = parts.next().filter(|_| parts.next().is_none()).map(str::to_lowercase);
        Some((alias.or(name)?, token, None))
    };
    actions.grammar.tokens().into_iter().filter_map(guess).collect()
}

pub fn add(lexer: &mut Lexer, actions: &Actions, file: File, notes: &mut Notes) {
    let mut made = FxHashSet::from_iter(lexer.rules.iter().flat_map(Rule::token).cloned());
    let folds = actions.program.tokens.iter().any(|word| CASE_FOLDS.contains(word));
    let mut rules =
        Vec::from_iter(lexer.rules.iter().map(|it| (lexer.matcher(&it.pattern), it, Vec::new())));
    let mut texts = FxHashSet::default();
    for (text, token, place) in [in_code(actions, file), by_name(actions)].concat() {
        let is_new = !made.contains(&token);
        if !is_new && place.is_none() || !texts.insert(text.clone()) {
            continue;
        }
        let Some((_, owner, keywords)) = rules.iter_mut().find_map(|it| it.0(&text).then_some(it))
        else {
            continue;
        };
        let is_wanted = match place {
            // A token that has a rule may be in a table too, under another spelling.
            Some(_) => {
                (is_new || !keywords.is_empty() && owner.token() != Some(&token))
                    && owner.outcome != Outcome::Skip
            }
            None => owner.looks_up,
        };
        if !is_wanted || lexer.spelling(&owner.pattern).is_some() {
            continue;
        }
        if place.is_none() {
            notes.add(owner.span, "this action looks its text up, so the tokens that have no rule now match their names");
        }
        let pattern = match folds && !lexer.has(Lexer::IGNORES_CASE) {
            true => format!("(?i:{})", literal(&text)),
            false => literal(&text),
        };
        made.insert(token.clone());
        let rule = Rule::new(pattern, Outcome::Token(token), place.unwrap_or(owner.span));
        keywords.push(Rule { states: owner.states.clone(), ..rule });
    }
    let rules = rules
        .into_iter()
        .flat_map(|(_, rule, keywords)| keywords.into_iter().chain([rule.clone()]));
    lexer.rules = rules.collect();
}
