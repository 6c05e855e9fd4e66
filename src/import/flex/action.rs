//! Finds in a C action the token that it returns, and the start state that it goes to.

use rustc_hash::FxHashSet;

use super::program::Program;
use crate::import::code::{self, speaks_of_error};
use crate::import::model::{
    END_OF_FILE, Grammar, INITIAL, Lexer, Notes, Outcome, Rule, Switch, Symbol, is_word,
};

/// The start state that skips the rest of the input, after an action that ends it.
pub const ENDED: &str = "INPUT_ENDED";

pub struct Actions<'a> {
    pub program: &'a Program<'a>,
    pub grammar: &'a Grammar,
    /// The tokens that rules use.
    pub used: FxHashSet<Symbol>,
}

#[derive(Clone, PartialEq)]
pub enum Event {
    Gives(Outcome),
    Ends,
    /// It returns something that is no token.
    Unknown,
    Switches(Switch),
}

/// Each token, with whether it runs only under some condition.
fn conditions(tokens: &[String]) -> Vec<bool> {
    let (mut blocks, mut is_pending, mut parentheses) = (vec![false], false, 0);
    let step = |token: &String| {
        let is_conditional = is_pending || blocks.last() == Some(&true);
        match token.as_str() {
            "if" | "else" | "switch" | "while" | "for" | "catch" => is_pending = true,
            "(" => parentheses += 1,
            ")" => parentheses -= 1,
            ";" if parentheses == 0 => is_pending = false,
            "{" => blocks.push(std::mem::take(&mut is_pending) || is_conditional),
            "}" => _ = blocks.pop(),
            _ => {}
        }
        is_conditional
    };
    tokens.iter().map(step).collect()
}

fn statement(tokens: &[String]) -> &[String] {
    tokens.split(|token| token == ";" || token == "}").next().unwrap_or_default()
}

impl Actions<'_> {
    /// The token that a C name stands for, perhaps after a prefix such as `make_` or `TOK_`.
    pub fn token(&self, word: &str) -> Option<Symbol> {
        let tails = word.match_indices('_').map(|(at, _)| &word[at + 1..]).take(3);
        let is_constant =
            |name: &&str| word.starts_with("make_") || !name.contains(char::is_lowercase);
        let name = [word]
            .into_iter()
            .chain(tails.filter(is_constant))
            .find(|&it| self.grammar.declared.contains(it));
        name.map(|name| Symbol::Name(name.into()))
    }

    /// The token that a function in another file is named for, as `IntegerAction` is for `INTEGER`.
    fn namesake(&self, words: &[&str]) -> Option<Symbol> {
        let plain = |text: &str| text.to_lowercase().replace('_', "");
        let names = Vec::from_iter(
            words.iter().take(20).filter(|word| is_word(word)).map(|word| plain(word)),
        );
        let is_in_name = |token: &&Symbol| {
            token.text().len() > 1
                && names.iter().any(|name| name.starts_with(&plain(token.text())))
        };
        self.used
            .iter()
            .filter(is_in_name)
            .max_by_key(|token| (token.text().len(), token.text()))
            .cloned()
    }

    /// What `return` with this expression may give, the likeliest last.
    fn returned(&self, expression: &[String], around: &[String], depth: usize) -> Vec<Event> {
        let words = Vec::from_iter(
            expression.iter().map(String::as_str).filter(|&it| it != "(" && it != ")"),
        );
        let is_text = |word: &str| word == "yytext" || word == "YYText";
        let is_character = words
            .windows(2)
            .any(|it| it[0] == "*" && is_text(it[1]) || is_text(it[0]) && it[1] == "[");
        let tokens =
            expression.iter().filter_map(|word| match word.starts_with('\'') && word.len() > 2 {
                true => Some(Symbol::Quoted(code::unquoted(word))),
                false => self.token(word),
            });
        let event = |token: Symbol| match token.name() == self.grammar.end.as_deref()
            && !self.used.contains(&token)
        {
            true => Event::Ends,
            false => Event::Gives(Outcome::Token(token)),
        };
        let mut found = Vec::from_iter(tokens.map(event));
        if !words.contains(&"?") {
            found.truncate(1);
        }
        if !found.is_empty() {
            return found;
        }
        let helper =
            words.iter().find_map(|word| self.program.function(word).filter(|_| depth == 0));
        let assigned =
            around.windows(2).rposition(|it| it[1] == "=" && words == [&it[0]] && depth < 2);
        match (&words[..], helper, assigned) {
            _ if is_character => vec![Event::Gives(Outcome::Character)],
            ([] | ["0" | "EOF" | "YY_NULL" | "YYEOF"] | ["-", "1"], ..) => vec![Event::Ends],
            _ if words.iter().any(|word| word.ends_with("YYEOF")) => vec![Event::Ends],
            (_, Some(body), _) => {
                let returns = Vec::from_iter((0..body.len()).filter(|&at| body[at] == "return"));
                let returns = returns[returns.len().saturating_sub(5)..].iter().copied();
                returns
                    .flat_map(|at| self.returned(statement(&body[at + 1..]), &body[..at], 1))
                    .collect()
            }
            (_, _, Some(at)) => self.returned(statement(&around[at + 2..]), &[], depth + 1),
            _ => vec![
                self.namesake(&words).map_or(Event::Unknown, |it| Event::Gives(Outcome::Token(it))),
            ],
        }
    }

    /// Each with whether it is conditional.
    pub fn events(
        &self,
        tokens: &[String],
        conditions: &[bool],
        lexer: &Lexer,
    ) -> Vec<(Event, bool)> {
        let mut events = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let rest = || statement(&tokens[at + 1..]);
            let state = || {
                let named = rest().iter().find(|word| lexer.state_names().any(|it| it == *word));
                named.cloned().or(rest().iter().any(|it| it == "0").then(|| INITIAL.into()))
            };
            let found = match token.as_str() {
                "return" => self.returned(rest(), &tokens[..at], 0),
                "yyterminate" => vec![Event::Ends],
                // A state that is kept in a variable is nearly always the one to go back to.
                "BEGIN" => vec![Event::Switches(state().map_or(Switch::Pop, Switch::Begin))],
                "yy_push_state" => Vec::from_iter(state().map(Switch::Push).map(Event::Switches)),
                "yy_pop_state" => vec![Event::Switches(Switch::Pop)],
                _ => continue,
            };
            let count = found.len();
            events.extend(
                found.into_iter().zip(1..).map(|(it, n)| (it, conditions[at] || n < count)),
            );
            if token == "return" && !conditions[at] || events.len() > 100 {
                break;
            }
        }
        events
    }

    /// Completes the rule. Says whether the action does more than is carried over.
    pub fn read(&self, action: &str, rule: &mut Rule, lexer: &Lexer, notes: &mut Notes) -> bool {
        let is_known = |word: &str| self.grammar.declared.contains(word) || word == "yyterminate";
        let tokens = self.program.expanded(code::tokens(action), &is_known);
        let conditions = conditions(&tokens);
        let events = self.events(&tokens, &conditions, lexer);
        let is_used = |event: &Event| match event {
            Event::Gives(Outcome::Token(token)) => self.used.contains(token),
            other => *other == Event::Gives(Outcome::Character),
        };
        let is_return = |event: &Event| !matches!(event, Event::Switches(_));
        let chosen = (events.iter().rposition(|(event, _)| is_used(event))).or(events
            .iter()
            .position(|(event, is_conditional)| is_return(event) && !is_conditional));
        if events.iter().any(|(it, _)| is_used(it) && chosen.is_some_and(|at| events[at].0 != *it))
        {
            notes.add(
                rule.span,
                "this action chooses among tokens; the rule makes only the last of them",
            );
        }
        for (at, (event, is_conditional)) in events.iter().enumerate() {
            let next_return = (at..events.len()).find(|&next| is_return(&events[next].0));
            if let Event::Switches(switch) = event
                && (!is_conditional || next_return.is_none() || next_return == chosen)
            {
                rule.switch = switch.clone();
            }
        }
        rule.counts = counts(&tokens);
        rule.looks_up = events.iter().filter(|(event, _)| is_return(event)).count() > 1
            || events.iter().any(|(event, _)| *event == Event::Unknown)
            || tokens.windows(4).any(|it| {
                it[0] == "return"
                    && it[2] == "("
                    && it[3] == "yytext"
                    && self.token(&it[1]).is_none()
                    && self.program.function(&it[1]).is_none()
            });
        let is_counted = rule.counts.iter().any(|(_, is_up)| !is_up) || rule.switch == Switch::Stay;
        if !is_counted
            && events.iter().any(|it| *it == (Event::Switches(rule.switch.clone()), true))
            && chosen.is_none()
        {
            notes.add(
                rule.span,
                "this action changes the start state under a condition; the rule always does",
            );
        }

        let certain = || tokens.iter().zip(&conditions).filter(|it| !it.1).map(|it| it.0);
        let strings = certain().filter(|it| it.starts_with('"')).map(|it| code::unquoted(it));
        let refusal = Outcome::Error(code::error_message(strings));
        rule.outcome = match chosen.map(|at| events[at].0.clone()) {
            Some(Event::Gives(outcome)) if is_used(&Event::Gives(outcome.clone())) => outcome,
            _ if certain().any(|word| speaks_of_error(word) && !word.ends_with("errors")) => {
                refusal
            }
            Some(Event::Gives(outcome)) => outcome,
            Some(Event::Ends) if rule.pattern == END_OF_FILE => Outcome::Skip,
            Some(Event::Ends) => {
                rule.switch = Switch::Begin(ENDED.into());
                Outcome::Skip
            }
            Some(_) => {
                notes.add(
                    rule.span,
                    "what this action returns is no token of the grammar, so its text is an error",
                );
                refusal
            }
            None => Outcome::Skip,
        };
        self.read_calls(&tokens, rule, lexer, notes);
        let is_plain = |part: &[String]| {
            part.first().is_none_or(|it| {
                ["return", "BEGIN", "yy_push_state", "yy_pop_state"].contains(&&**it)
            })
        };
        !tokens.split(|it| [";", "{", "}"].contains(&&**it)).all(is_plain)
    }
}

/// The variables that are counted up or down.
fn counts(tokens: &[String]) -> Vec<(String, bool)> {
    let counted = tokens.windows(3).filter_map(|it| match [&*it[0], &*it[1], &*it[2]] {
        [name, sign @ ("++" | "--"), _] | [name, sign @ ("+" | "-"), "="] if is_word(name) => {
            Some((name, sign))
        }
        [sign @ ("++" | "--"), name, _] if is_word(name) => Some((name, sign)),
        [name, sign @ ("+" | "-"), "1"] => Some((name, sign)),
        _ => None,
    });
    counted.map(|(name, sign)| (name.into(), sign.starts_with('+'))).take(20).collect()
}
