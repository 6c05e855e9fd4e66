//! Fits a lexer to its grammar, so that each token of the rules can be made.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{END_OF_FILE, Grammar, INITIAL, Lexer, Notes, Outcome, Rule, Switch, Symbol};
use super::names::is_unprintable;
use super::patterns::literal;
use crate::text::{Report, Span, words};

pub const MAX_RULES: usize = 2_000;
pub const ACTION_IS_LEFT_OUT: &str =
    "of a lex action, only the token and the start state are carried over";

pub fn check_count(rules: usize, span: Span) -> Result<(), Report> {
    match rules > MAX_RULES {
        true => Err(Report::error(
            span,
            format!("the lexer is too large: it has more than {MAX_RULES} rules or states"),
        )),
        false => Ok(()),
    }
}

/// Without a lexer, `x` and `'x'` match the same text, so they are one token.
pub fn twins(grammar: &Grammar) -> FxHashMap<Symbol, Symbol> {
    let tokens = FxHashSet::from_iter(grammar.tokens().into_iter().map(|(token, _)| token));
    let pairs = tokens.iter().map(|token| (token.clone(), Symbol::Quoted(token.text().into())));
    pairs.filter(|(_, twin)| tokens.contains(twin)).collect()
}

/// The lexer of a grammar that has none.
pub fn by_names(grammar: &Grammar) -> Lexer {
    let tokens = grammar.tokens();
    // Otherwise a run of spaces would be longer than a token such as '\n'.
    let has_blank = tokens.iter().any(|(token, _)| token.text().starts_with(char::is_whitespace));
    let rules = tokens
        .into_iter()
        .filter(|(token, _)| token.name().is_some() || is_unprintable(token.text()))
        .map(|(token, span)| {
            let pattern = if token.name() == grammar.end.as_deref() {
                END_OF_FILE.into()
            } else {
                literal(&token.text().replace(' ', "_"))
            };
            Rule::new(pattern, Outcome::Token(token), span)
        });
    let spaces = Rule::new(if has_blank { r"\s" } else { r"\s+" }, Outcome::Skip, Span::default());
    let mut lexer = Lexer { rules: rules.chain([spaces]).collect(), ..Default::default() };
    lexer.rules[0].comment = Some(match lexer.rules.len() {
        1 => "The grammar's quoted tokens match their own text, unless a rule here names them.".into(),
        _ => "Each token matches its own name. Put a pattern such as [0-9]+ in place of the first word.".into(),
    });
    lexer
}

/// Whether its name is one of these, perhaps after a prefix such as `T_`.
fn is_named(token: &Symbol, names: &str) -> bool {
    let last = token.text().rsplit('_').next().unwrap_or_default();
    names.split(' ').any(|name| name.eq_ignore_ascii_case(last))
}

/// Python's layout takes code in any other tool, and is a declaration here.
pub fn declare_layout(lexer: &mut Lexer, grammar: &Grammar, notes: &mut Notes) {
    let tokens = grammar.tokens();
    let find =
        |names| tokens.iter().find(|(token, _)| token.name().is_some() && is_named(token, names));
    let found = ["NEWLINE NL EOL", "INDENT", "DEDENT UNINDENT OUTDENT DEINDENT"].map(find);
    let [Some((line, _)), Some((indent, span)), Some((dedent, _))] = found else { return };
    notes.add(*span, "`%indent` now makes the tokens of line breaks and indentation");
    lexer.layout = vec![line.clone(), indent.clone(), dedent.clone()];
    for rule in &mut lexer.rules {
        if rule.token().is_some_and(|token| lexer.layout.contains(token)) {
            rule.outcome = Outcome::Skip;
        }
    }
    let end = find("ENDMARKER")
        .map(|(end, span)| Rule::new(END_OF_FILE, Outcome::Token(end.clone()), *span));
    lexer.rules.extend(end.into_iter().chain([Rule::new(r"[ \t]+", Outcome::Skip, *span)]));
}

/// Leaves only rules that the notation can say.
pub fn settle(lexer: &mut Lexer, grammar: &Grammar, notes: &mut Notes) {
    let tokens = Vec::from_iter(grammar.tokens().into_iter().map(|(token, _)| token));
    let mut rules = Vec::new();
    for rule in std::mem::take(&mut lexer.rules) {
        let mut matches = lexer.matcher(&rule.pattern);
        let known = |state: &String| state == "*" || lexer.state_names().any(|it| it == state);
        let target =
            if let Switch::Begin(to) | Switch::Push(to) = &rule.switch { Some(to) } else { None };
        match &rule.outcome {
            _ if !rule.states.iter().chain(target).all(known) => notes.add(
                rule.span,
                "this rule is left out: it names a start state that is not declared",
            ),
            Outcome::Token(token) if rule.pattern == END_OF_FILE && tokens.contains(token) => {
                rules.push(rule)
            }
            Outcome::Error(_) | Outcome::Skip
                if rule.pattern == END_OF_FILE && !rule.states.iter().all(|it| it == INITIAL) =>
            {
                rules.push(rule)
            }
            _ if rule.pattern == END_OF_FILE => {}
            _ if rule.pattern.is_empty() || lexer.parsed(&rule.pattern).is_none() => {
                notes.add(rule.span, "this rule is left out: its pattern is not valid")
            }
            Outcome::Token(token)
                if !tokens.contains(token)
                    && is_named(token, "WS WHITESPACE SPACE COMMENT NEWLINE") =>
            {
                notes.add(
                    rule.span,
                    format!(
                        "no production has {}, so it is now skipped",
                        words::quoted(token.text())
                    ),
                );
                rules.push(Rule { outcome: Outcome::Skip, ..rule });
            }
            Outcome::Character => {
                let own = tokens.iter().filter(|it| {
                    it.name().is_none() && it.text().chars().count() == 1 && matches(it.text())
                });
                rules.extend(own.map(|it| Rule {
                    pattern: literal(it.text()),
                    outcome: Outcome::Token(it.clone()),
                    ..rule.clone()
                }));
            }
            // Our scanner has its own words for a character that no rule matches.
            Outcome::Error(_) if matches("\u{1}") && matches("`") && !matches("``") => {}
            _ => rules.push(rule),
        }
    }
    lexer.rules = rules;
}

/// The tokens that rules write by an alias which is also their text, as `"+"` for `PLUS`.
pub fn aliases(grammar: &Grammar, lexer: Option<&Lexer>) -> FxHashMap<Symbol, Symbol> {
    let mut taken = FxHashSet::from_iter(
        grammar.tokens().into_iter().map(|(token, _)| token.text().to_string()),
    );
    let is_spelt = |token: &Symbol, text: &str| match lexer {
        None => !text.contains(' ') && token.name() != grammar.end.as_deref(),
        Some(lexer) => {
            let mut own = lexer.rules.iter().filter(|rule| rule.token() == Some(token));
            own.any(|rule| lexer.spelling(&rule.pattern).as_deref() == Some(text))
        }
    };
    let described = grammar
        .descriptions
        .iter()
        .filter(|(token, text)| grammar.aliased.contains(token) && is_spelt(token, text));
    described
        .filter(|(_, text)| taken.insert(text.clone()))
        .map(|(token, text)| (token.clone(), Symbol::Quoted(text.clone())))
        .collect()
}

/// Gives a stand-in to each token that no rule makes, so that its productions stay.
pub fn add_missing(lexer: &mut Lexer, grammar: &Grammar, notes: &mut Notes) {
    let made = FxHashSet::from_iter(lexer.rules.iter().flat_map(Rule::token).chain(&lexer.layout));
    let mut rules = Vec::new();
    for (token, span) in grammar.tokens().into_iter().filter(|(token, _)| !made.contains(token)) {
        let mut rivals =
            lexer.rules.iter().filter(|it| it.token().is_some() || token.text().trim().is_empty());
        let shown = words::quoted(token.text());
        if token.name().is_none() && !rivals.any(|it| lexer.matcher(&it.pattern)(token.text())) {
            notes.add(span, format!("the lexer never makes {shown}; it now matches its own text"));
            continue;
        }
        let text = format!("<{}>", token.text());

        notes.add(
            span,
            format!("the lexer never makes {shown}; it now matches {}", words::quoted(&text)),
        );
        let comment = rules
            .is_empty()
            .then(|| "Stand-ins for the tokens that the old lexer's rules did not make.".into());
        rules.push(Rule { comment, ..Rule::new(literal(&text), Outcome::Token(token), span) });
    }
    lexer.rules.splice(..0, rules);
}

/// Drops the rules that say only what a quoted token says by itself.
pub fn drop_implied(lexer: &mut Lexer, grammar: &Grammar) {
    // A quoted token would apply in these too, and win its ties there.
    if lexer.states.iter().any(|(_, is_exclusive)| !is_exclusive) {
        return;
    }
    let used = FxHashSet::from_iter(grammar.tokens().into_iter().map(|(token, _)| token));
    let mut matchers = Vec::from_iter(lexer.rules.iter().map(|rule| lexer.matcher(&rule.pattern)));
    let mut needed = FxHashSet::default();
    for (at, rule) in lexer.rules.iter().enumerate() {
        let Some(token) = rule.token() else { continue };
        let mut earlier = lexer.rules[..at].iter().zip(&mut matchers);
        let is_implied = token.name().is_none()
            && used.contains(token)
            && rule.switch == Switch::Stay
            && rule.states.iter().all(|state| state == INITIAL)
            && lexer.spelling(&rule.pattern).as_deref() == Some(token.text())
            && !earlier.any(|(it, matches)| {
                it.token() != Some(token) && lexer.applies(it, INITIAL) && matches(token.text())
            });
        if !is_implied {
            needed.insert(token.clone());
        }
    }
    lexer.rules.retain(|rule| rule.token().is_none_or(|token| needed.contains(token)));
}
