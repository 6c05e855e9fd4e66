//! Finds what a `t_` function does with a token, by following it for each text that it may tell apart.

use rustc_hash::FxHashSet;

use super::Definition;
use crate::import::code;
use crate::import::model::{Grammar, Lexer, Notes, Outcome, Rule, Switch, Symbol};
use crate::import::patterns::literal;
use crate::import::python::syntax::{self, Token};
use crate::import::python::{Call, Flow, Scope, Value};
use crate::import::tokens::ACTION_IS_LEFT_OUT;

pub struct Function<'a> {
    pub definition: &'a Definition<'a>,
    /// The token that it is named for.
    pub name: &'a str,
    pub grammar: &'a Grammar,
}

impl Function<'_> {
    fn parameter(&self) -> &str {
        let Some(Token::Group(_, inside)) = self.definition.statement.tokens.get(2) else {
            return "";
        };
        let mut names = inside.split(|it| it.is(",")).filter_map(|it| it.first()?.word());
        names.find(|&name| name != "self").unwrap_or_default()
    }

    /// `None` if the type that it gives is not known.
    fn follow(&self, scope: &mut Scope, text: Value, guess: bool) -> (Option<Outcome>, Switch) {
        let locals = [(".type".into(), Value::text(self.name)), (".value".into(), text)];
        let (token, locals) = (self.parameter().into(), locals.into_iter().collect());
        scope.call = Some(Call { token, locals, guess, switch: None });
        let outcome = match scope.follow(self.definition.code()) {
            Flow::Returns(true) => scope
                .get(".type")
                .as_text()
                .map(|name| Outcome::Token(super::token(name, &self.grammar.declared))),
            Flow::Raises => Some(self.refusal()),
            _ if self.complains() => Some(self.refusal()),
            _ => Some(Outcome::Skip),
        };
        let switch = scope.call.take().and_then(|call| call.switch);
        let switch = match switch.as_ref().map(|(method, state)| (method.as_str(), state.as_text()))
        {
            None => Switch::Stay,
            Some(("begin", Some(state))) => Switch::Begin(state.into()),
            Some(("push_state", Some(state))) => Switch::Push(state.into()),
            Some(_) => Switch::Pop,
        };
        (outcome, switch)
    }

    /// The words and the strings of the statements that always run.
    fn certain(&self) -> impl Iterator<Item = &Token<'_>> {
        let mut runs = Vec::new();
        let plain = self.definition.code().iter().filter(|it| it.body.is_empty());
        plain.for_each(|statement| syntax::runs(&statement.tokens, &mut runs));
        runs.into_iter().flatten()
    }

    fn strings(&self) -> impl Iterator<Item = String> {
        self.certain().filter_map(|token| match token {
            Token::Text(text) | Token::Format(text) => Some(text.clone()),
            _ => None,
        })
    }

    fn complains(&self) -> bool {
        // A rule for line breaks may well report the errors of the line that it ends.
        let counts_lines =
            self.certain().any(|it| it.is("+=")) && self.certain().any(|it| it.is("lineno"));
        self.strings().any(|it| code::speaks_of_error(&it))
            || !counts_lines && self.certain().filter_map(Token::word).any(code::speaks_of_error)
    }

    fn refusal(&self) -> Outcome {
        Outcome::Error(code::error_message(self.strings()))
    }

    /// The texts that it may treat apart: those that it names, those of its tables, and the tokens.
    fn candidates(&self, scope: &Scope) -> Vec<String> {
        let mut texts = Vec::new();
        let mut seen = FxHashSet::default();
        for token in syntax::all_runs(self.definition.code()).into_iter().flatten() {
            match token {
                Token::Text(text) => texts.push(text.clone()),
                Token::Word(name) if seen.insert(name) => texts.extend(scope.get(name).texts()),
                _ => {}
            }
        }
        texts.extend(self.grammar.tokens().into_iter().map(|(token, _)| token.text().into()));
        let mut seen = FxHashSet::default();
        let cases =
            texts.into_iter().flat_map(|text| [text.to_lowercase(), text.to_uppercase(), text]);
        cases.filter(|text| !text.is_empty() && seen.insert(text.clone())).take(5_000).collect()
    }

    /// The rules for its keywords, and then the one for any other text.
    pub fn rules(
        &self,
        mut rule: Rule,
        lexer: &Lexer,
        scope: &mut Scope,
        notes: &mut Notes,
    ) -> Vec<Rule> {
        let spelling = lexer.spelling(&rule.pattern).map_or(Value::OtherText, Value::text);
        let [no, yes] = [false, true].map(|guess| self.follow(scope, spelling.clone(), guess));
        let rank = |(outcome, switch): &(Option<Outcome>, Switch)| match outcome {
            Some(Outcome::Token(_)) => (2, true),
            Some(Outcome::Skip) => (1, *switch != Switch::Stay),
            _ => (0, false),
        };
        rule.counts = self.counts();
        let is_nesting = no.0 == yes.0 && rule.counts.iter().any(|(_, is_up)| !is_up);
        if no != yes && !is_nesting {
            notes.add(rule.span, "what this function gives depends on more than its text; the rule always gives the same");
        }
        let guess = rank(&yes) > rank(&no);
        let usual = if guess { yes } else { no };

        let mut rules = Vec::new();
        let mut words = syntax::all_runs(self.definition.code()).into_iter().flatten();
        if spelling == Value::OtherText && words.any(|it| it.is("type") || it.is("if")) {
            let (mut matches, mut folded) = (lexer.matcher(&rule.pattern), FxHashSet::default());
            for text in
                Vec::from_iter(self.candidates(scope).into_iter().filter(|text| matches(text)))
            {
                let own = self.follow(scope, Value::text(&text), guess);
                let is_token = |token: &Symbol| {
                    token.name().is_none_or(|it| self.grammar.declared.contains(it))
                };
                let Some(outcome) = own
                    .0
                    .clone()
                    .filter(|_| own != usual && !folded.contains(&text.to_lowercase()))
                else {
                    continue;
                };
                if matches!(&outcome, Outcome::Token(token) if !is_token(token)) {
                    continue;
                }
                let cases = [text.to_lowercase(), text.to_uppercase()];
                let ignores_case = cases
                    .iter()
                    .all(|it| matches(it) && self.follow(scope, Value::text(it), guess) == own);
                let pattern = match (ignores_case, lexer.has(Lexer::IGNORES_CASE)) {
                    (true, false) if cases[0] != cases[1] => format!("(?i:{})", literal(&cases[0])),
                    (false, true) => format!("(?-i:{})", literal(&text)),
                    _ => literal(&text),
                };
                if ignores_case {
                    folded.insert(text.to_lowercase());
                }
                rules.push(Rule { pattern, outcome, switch: own.1, ..rule.clone() });
            }
        }
        let mut statements = self.definition.code().iter().map(|it| it.text);
        if statements.any(|it| {
            !["return", "pass", ".type", ".lineno", ".begin", "_state("]
                .iter()
                .any(|word| it.contains(word))
        }) {
            notes.add(rule.span, ACTION_IS_LEFT_OUT);
            let all = syntax::flattened(self.definition.code());
            let values =
                Vec::from_iter(all.iter().map(|it| it.text).filter(|it| it.contains(".value = ")));
            rule.comment = Some(values.join("; ")).filter(|it| !it.is_empty());
        }
        match usual {
            (Some(outcome), switch) => rules.push(Rule { outcome, switch, ..rule }),
            _ if rules.is_empty() => notes.add(
                rule.span,
                "this rule is left out, since the type that it gives is not a constant",
            ),
            _ => {}
        }
        rules
    }

    fn counts(&self) -> Vec<(String, bool)> {
        let statements = syntax::flattened(self.definition.code()).into_iter();
        let counted = statements.filter_map(|statement| match statement.tokens[..] {
            [.., Token::Word(name), Token::Word(sign @ ("+=" | "-=")), _] => {
                Some((name.into(), sign == "+="))
            }
            _ => None,
        });
        counted.take(20).collect()
    }
}
