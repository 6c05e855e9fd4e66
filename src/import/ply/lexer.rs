//! Puts the `t_` definitions in the order in which PLY tries them.

use std::cmp::Reverse;

use super::action::Function;
use super::pattern::{self, Flags};
use super::{Definition, order};
use crate::import::model::{ALL_STATES, Grammar, INITIAL, Lexer, Notes, Outcome, Rule, Symbol};
use crate::import::patterns::{ANY, literal, push_in_class};
use crate::import::python::Scope;
use crate::import::python::syntax::{self, Token};
use crate::import::tokens;
use crate::text::Report;

/// The start states in a name, and the rest of it.
fn split_name<'a>(name: &'a str, lexer: &Lexer) -> (Vec<String>, &'a str) {
    let (mut states, mut rest) = (Vec::new(), &name[2..]);
    while let Some((state, after)) = rest.split_once('_')
        && (state == "ANY" || lexer.state_names().any(|it| it == state))
    {
        states.push(if state == "ANY" { ALL_STATES } else { state }.into());
        rest = after;
    }
    (states, rest)
}

pub fn read(
    definitions: &[&Definition],
    reflags: Option<&[Token]>,
    scope: &mut Scope,
    grammar: &Grammar,
    notes: &mut Notes,
) -> Result<Lexer, Report> {
    let (mut lexer, span) = (Lexer::default(), definitions[0].span());
    for state in scope.get("states").items().unwrap_or_default() {
        if let [name, kind] = &state.texts()[..] {
            lexer.states.push((name.clone(), kind == "exclusive"));
        }
    }
    let literals = scope.get("literals").texts();
    tokens::check_count((definitions.len() + literals.len()).max(lexer.states.len()), span)?;
    let mut named = Vec::from_iter(
        definitions.iter().map(|&it| (it, it.text(scope), split_name(it.name, &lexer))),
    );

    // Flags that are given replace PLY's own, which is `re.VERBOSE`.
    let mut runs = Vec::new();
    syntax::runs(reflags.unwrap_or(&[Token::Word("X")]), &mut runs);
    let has = |names: [&str; 2]| {
        runs.iter().copied().flatten().any(|it| names.iter().any(|name| it.is(name)))
    };
    let flags = Flags { is_verbose: has(["X", "VERBOSE"]), is_multiline: has(["M", "MULTILINE"]) };
    // PLY joins its rules into one expression, so this flag in one of them is in all.
    let has_inline_flag =
        named.iter().any(|it| it.1.as_ref().is_some_and(|text| text.starts_with("(?i)")));
    lexer.flags.extend((!has(["S", "DOTALL"])).then(|| Lexer::DOT_IS_IN_LINE.into()));
    lexer
        .flags
        .extend((has(["I", "IGNORECASE"]) || has_inline_flag).then(|| Lexer::IGNORES_CASE.into()));

    named.sort_by_key(|&(definition, ref text, (ref states, name))| {
        let length = text
            .as_ref()
            .filter(|_| !definition.is_function())
            .map(|text| (Reverse(text.len()), definition.name));
        (
            name == "error",
            name != "ignore",
            states.iter().all(|it| it == INITIAL || it == ALL_STATES),
            length,
        )
    });
    let (mut groups, mut last) = (Vec::new(), Vec::new());
    for (definition, text, (states, name)) in named {
        let rule = Rule { states, ..Rule::new("", Outcome::Skip, definition.span()) };
        match (name, text) {
            ("error", _) if only_skips(definition) => {
                last.push(Rule { pattern: ANY.into(), ..rule })
            }
            ("error" | "eof", _) => notes.add(rule.span, format!("`t_{name}` is left out")),
            ("ignore", Some(text)) if text.is_empty() => {}
            ("ignore", Some(text)) => {
                let mut class = String::from("[");
                text.chars().for_each(|character| push_in_class(&mut class, character));
                groups.push(vec![Rule { pattern: class + "]+", ..rule }]);
            }
            (_, None) => {
                notes.add(rule.span, "this rule is left out, since its pattern is not a constant")
            }
            (_, Some(text)) => {
                let (pattern, changed) = pattern::translate(text.trim_start_matches("(?i)"), flags);
                changed.into_iter().for_each(|change| notes.add(rule.span, change));
                let rule = Rule { pattern, ..rule };
                groups.push(match definition.is_function() {
                    true => {
                        Function { definition, name, grammar }.rules(rule, &lexer, scope, notes)
                    }
                    false if name.starts_with("ignore_") => vec![rule],
                    false => {
                        vec![Rule { outcome: Outcome::Token(Symbol::Name(name.into())), ..rule }]
                    }
                });
                tokens::check_count(groups.iter().map(Vec::len).sum(), span)?;
            }
        }
    }
    order::keep_first_match(&mut groups, &lexer, notes);
    let has_exclusive = lexer.states.iter().any(|state| state.1);
    let states = Vec::from_iter(has_exclusive.then(|| ALL_STATES.to_string()));
    let literals = literals.into_iter().map(|text| Rule {
        states: states.clone(),
        ..Rule::new(literal(&text), Outcome::Token(Symbol::Quoted(text)), span)
    });
    let used = Vec::from_iter(grammar.tokens().into_iter().map(|(token, _)| token));
    let literals = literals.filter(|rule| rule.token().is_some_and(|token| used.contains(token)));
    lexer.rules = groups.into_iter().flatten().chain(literals).chain(last).collect();
    Ok(lexer)
}

/// Whether a `t_error` passes over a character without a word.
fn only_skips(definition: &Definition) -> bool {
    matches!(definition.code(), [only] if only.text.contains(".skip(1)"))
}
