//! Follows assignments, loops over constants, and conditions.

use super::builtins::joined;
use super::expressions::cut;
use super::syntax::{Statement, Token};
use super::{Scope, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    GoesOn,
    /// With whether it returns anything.
    Returns(bool),
    Raises,
}

impl Scope {
    /// Outside a call it also goes through classes, and through functions that are not rules, since
    /// either may hold the tables.
    pub fn follow(&mut self, statements: &[Statement]) -> Flow {
        let mut is_settled = false;
        for Statement { tokens, body, .. } in statements {
            let is_call = self.call.is_some();
            let flow = match &tokens[..] {
                _ if !self.spend(tokens.len()) => return Flow::Raises,
                [Token::Word("elif" | "else"), ..] if is_settled => Flow::GoesOn,
                [Token::Word("if" | "elif"), condition @ ..] => {
                    is_settled = self.holds(condition) == Some(true);
                    if is_settled { self.follow(body) } else { Flow::GoesOn }
                }
                [Token::Word("def"), Token::Word(name), ..]
                    if !is_call && !["t_", "p_"].iter().any(|it| name.starts_with(it)) =>
                {
                    self.follow_function(body)
                }
                [Token::Word("else" | "class" | "try" | "with"), ..] => self.follow(body),
                [Token::Word("for"), clause @ ..] => {
                    let (targets, source) = cut(clause, "in").unwrap_or_default();
                    let items = self.value(source).items().into_iter().flatten();
                    let mut flows = items.map(|item| {
                        self.assign(targets, item);
                        self.follow(body)
                    });
                    flows.find(|&flow| flow != Flow::GoesOn).unwrap_or(Flow::GoesOn)
                }
                [Token::Word("return"), value @ ..] if is_call => {
                    Flow::Returns(value.first().is_some_and(|it| !it.is("None")))
                }
                [Token::Word("raise"), ..] if is_call => Flow::Raises,
                _ => {
                    self.simple(tokens);
                    Flow::GoesOn
                }
            };
            if flow != Flow::GoesOn {
                return flow;
            }
        }
        Flow::GoesOn
    }

    /// A local variable may be named like a table, so a name that has a value keeps it.
    fn follow_function(&mut self, body: &[Statement]) -> Flow {
        let assigned =
            super::syntax::flattened(body).into_iter().filter_map(|it| it.tokens.first()?.word());
        let kept =
            assigned.filter_map(|name| Some((name.to_string(), self.names.get(name)?.clone())));
        let kept = Vec::from_iter(kept.filter(|(_, value)| value.size() > 0));
        self.follow(body);
        self.names.extend(kept);
        Flow::GoesOn
    }

    fn simple(&mut self, tokens: &[Token]) {
        if let Some(at) = tokens.iter().rposition(|token| token.is("=")) {
            let value = self.value(&tokens[at + 1..]);
            for target in tokens[..at].split(|token| token.is("=")) {
                self.assign(cut(target, ":").map_or(target, |(name, _)| name), value.clone());
            }
        } else if let Some((target, more)) = cut(tokens, "+=").or(cut(tokens, "|=")) {
            let more = self.value(more);
            self.extend(target, more);
        } else if let [
            owner @ ..,
            Token::Word("."),
            Token::Word(method),
            Token::Group('(', inside),
        ] = tokens
        {
            let argument = self.value(inside);
            match (*method, &mut self.call) {
                ("append" | "add", _) => self.extend(owner, Value::list([argument])),
                ("extend" | "update", _) => self.extend(owner, argument),
                ("begin" | "push_state" | "pop_state", Some(call)) => {
                    call.switch = Some((method.to_string(), argument))
                }
                _ => {}
            }
        }
    }

    fn extend(&mut self, target: &[Token], more: Value) {
        let value = joined(&self.value(target), &more).unwrap_or_default();
        self.assign(target, value);
    }

    pub(super) fn assign(&mut self, target: &[Token], value: Value) {
        match (target, self.key(target)) {
            _ if !self.spend(target.len()) => {}
            _ if cut(target, ",").is_some() => {
                let parts =
                    target.split(|token| token.is(",")).zip(value.items().unwrap_or_default());
                parts.for_each(|(part, item)| self.assign(part, item));
            }
            (_, Some(key)) => self.set(&key, value),
            ([Token::Group(_, inside)], _) => self.assign(inside, value),
            ([owner @ .., Token::Group('[', index)], _) if self.key(owner).is_some() => {
                let pair = Value::list([self.value(index), value]);
                if matches!(self.value(owner), Value::Dictionary(_)) {
                    self.extend(owner, Value::list([pair]));
                }
            }
            _ => {}
        }
    }
}
