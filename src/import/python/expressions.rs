//! The value of a run of tokens, found by cutting it at its loosest operator.

use super::builtins::{self, dictionary};
use super::syntax::{self, Token};
use super::{Scope, Value};

const MAX_DEPTH: usize = 60;

pub fn cut<'t, 'a>(
    tokens: &'t [Token<'a>],
    word: &str,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let at = tokens.iter().position(|token| token.is(word))?;
    Some((&tokens[..at], &tokens[at + 1..]))
}

fn boolean(truth: Option<bool>) -> Option<Value> {
    truth.map(|truth| Value::Number(truth.into()))
}

impl Scope {
    pub fn value(&mut self, tokens: &[Token]) -> Value {
        if self.depth > MAX_DEPTH || !self.spend(tokens.len()) {
            return Value::Unknown;
        }
        self.depth += 1;
        let value = self.operation(tokens).unwrap_or_default();
        self.depth -= 1;
        if value.weight(0).is_some_and(|weight| self.spend(weight)) {
            value
        } else {
            Value::Unknown
        }
    }

    pub(super) fn holds(&mut self, condition: &[Token]) -> Option<bool> {
        self.value(condition).truth().or(self.call.as_ref().map(|call| call.guess))
    }

    fn operation(&mut self, tokens: &[Token]) -> Option<Value> {
        if cut(tokens, ",").or(cut(tokens, "for")).is_some() {
            return self.items(tokens).map(Value::list);
        }
        if let Some((yes, rest)) = cut(tokens, "if") {
            let (condition, no) = cut(rest, "else")?;
            let chosen = if self.holds(condition)? { yes } else { no };
            return Some(self.value(chosen));
        }
        for (word, settles) in [("or", true), ("and", false)] {
            if let Some((left, right)) = cut(tokens, word) {
                let (left, right) = (self.value(left), self.value(right));
                let is_settled = |value: &Value| value.truth() == Some(settles);
                return match left.truth() {
                    _ if is_settled(&left) => Some(left),
                    None if !is_settled(&right) => None,
                    _ => Some(right),
                };
            }
        }
        if let [Token::Word("not"), rest @ ..] = tokens {
            return boolean(self.value(rest).truth().map(|truth| !truth));
        }
        for word in ["in", "==", "!=", "is"] {
            let Some((left, right)) = cut(tokens, word) else { continue };
            let not = [Token::Word("not")];
            let [bare_left, bare_right] = [left.strip_suffix(&not), right.strip_prefix(&not)];
            let is_negated = word == "!=" || bare_left.or(bare_right).is_some();
            let (left, right) =
                (self.value(bare_left.unwrap_or(left)), self.value(bare_right.unwrap_or(right)));
            left.truth().and(right.truth())?;
            let truth = if word == "in" {
                right.items()?.iter().any(|it| it.is(&left))
            } else {
                left.is(&right)
            };
            return boolean(Some(truth != is_negated));
        }
        let is_sum = |token: &Token| token.is("+") || token.is("|");
        if tokens.iter().any(is_sum) {
            let mut terms = tokens.split(is_sum);
            let first = self.value(terms.next()?);
            return terms.try_fold(first, |sum, term| {
                let term = self.value(term);
                self.spend(sum.size()).then(|| builtins::joined(&sum, &term))?
            });
        }
        if let Some((left, right)) = cut(tokens, "%") {
            let (form, right) = (self.value(left), self.value(right));
            let values = if let Value::List(items) = right { items.to_vec() } else { vec![right] };
            return self.filled(form.as_text()?, "%s", &values);
        }
        self.primary(tokens)
    }

    /// What stands between brackets: items with commas, or a comprehension. `key: value` is a pair.
    pub(super) fn items(&mut self, tokens: &[Token]) -> Option<Vec<Value>> {
        let mut items = Vec::new();
        if let Some((item, clause)) = cut(tokens, "for") {
            let (targets, rest) = cut(clause, "in")?;
            let (source, condition) = cut(rest, "if").unwrap_or((rest, &[Token::Word("1")]));
            for each in self.value(source).items()? {
                self.assign(targets, each);
                if self.holds(condition)? {
                    items.push(self.item(item));
                }
            }
            return Some(items);
        }
        for item in tokens.split(|token| token.is(",")) {
            match item {
                [] => {}
                [Token::Word("*"), Token::Word("*"), rest @ ..] => {
                    items.extend(builtins::pairs(&self.value(rest))?)
                }
                [Token::Word("*"), rest @ ..] => items.extend(self.value(rest).items()?),
                _ => items.push(self.item(item)),
            }
        }
        Some(items)
    }

    fn item(&mut self, tokens: &[Token]) -> Value {
        match (tokens, cut(tokens, ":")) {
            (_, Some((key, value))) => Value::list([self.value(key), self.value(value)]),
            ([Token::Word(key), Token::Word("="), value @ ..], _) => {
                Value::list([Value::text(key), self.value(value)])
            }
            _ => self.value(tokens),
        }
    }

    /// The name under which `a.b.c` is kept.
    pub(super) fn key(&self, tokens: &[Token]) -> Option<String> {
        let is_token = |name: &str| self.call.as_ref().is_some_and(|call| call.token == name);
        match tokens {
            [Token::Word(owner), Token::Word("."), Token::Word(field)] if is_token(owner) => {
                Some(format!(".{field}"))
            }
            [.., Token::Word(owner), Token::Word("."), Token::Word("__doc__")] => {
                Some(format!("{owner}.__doc__"))
            }
            [Token::Word(name)] | [.., Token::Word("."), Token::Word(name)] => {
                Some(name.to_string())
            }
            _ => None,
        }
    }

    fn primary(&mut self, tokens: &[Token]) -> Option<Value> {
        Some(match tokens {
            [Token::Text(_) | Token::Format(_), ..]
                if tokens.iter().all(|it| matches!(it, Token::Text(_) | Token::Format(_))) =>
            {
                let parts = tokens.iter().map(|token| match token {
                    Token::Format(form) => self.formatted(form),
                    Token::Text(text) => self.spend(text.len()).then(|| text.clone()),
                    _ => None,
                });
                Value::text(parts.collect::<Option<String>>()?)
            }
            [Token::Word("None")] => Value::None,
            [Token::Word(truth @ ("True" | "False"))] => Value::Number((*truth == "True").into()),
            [Token::Word(word)] if word.starts_with(|c: char| c.is_ascii_digit()) => {
                Value::Number(word.parse().ok()?)
            }
            [Token::Word("-"), Token::Word(digits)] => Value::Number(-digits.parse::<i64>().ok()?),
            [Token::Group('(', inside)] if !inside.is_empty() => self.value(inside),
            [Token::Group('{', inside)]
                if inside.first().is_none_or(|it| it.is("*")) || cut(inside, ":").is_some() =>
            {
                dictionary(self.items(inside)?)?
            }
            [Token::Group(_, inside)] => Value::list(self.items(inside)?),
            [owner @ .., Token::Word("."), Token::Word(method), Token::Group('(', inside)] => {
                let (owner, arguments) = (self.value(owner), self.items(inside)?);
                self.method(&owner, method, &arguments)?
            }
            [Token::Word(function), Token::Group('(', inside)] => {
                builtins::function(function, &self.items(inside)?)?
            }
            [owner @ .., Token::Group('[', inside)] => {
                let owner = self.value(owner);
                match cut(inside, ":") {
                    Some((from, to)) => builtins::slice(
                        &owner,
                        [from, to].map(|it| (!it.is_empty()).then(|| self.value(it))),
                    )?,
                    None => builtins::indexed(&owner, &self.value(inside))?,
                }
            }
            _ => self.get(&self.key(tokens)?),
        })
    }

    fn formatted(&mut self, mut form: &str) -> Option<String> {
        let mut text = String::new();
        while let Some(at) = form.find(['{', '}']) {
            let brace = &form[at..=at];
            text += &form[..at];
            form = &form[at + 1..];
            match form.strip_prefix(brace) {
                Some(rest) => (text, form) = (text + brace, rest),
                None => text += self.value(&syntax::until(&mut form, "}", 0).ok()?.0).as_text()?,
            }
        }
        Some(text + form)
    }
}
