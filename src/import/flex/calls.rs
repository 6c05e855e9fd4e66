//! The calls in an action that change the start state, or move in the input.

use super::action::{Actions, Event};
use super::program::bracketed;
use crate::import::model::{Lexer, Notes, Outcome, Rule, Switch};
use crate::text::words;

/// How a comment or a string that starts so goes on, for an action that reads it by hand.
const ENDINGS: [(&str, &str); 7] = [
    ("/*", r"([^*]|\*+[^*/])*\*+/"),
    ("(*", r"([^*]|\*+[^*)])*\*+\)"),
    ("{", r"[^}]*\}"),
    ("\"", r#"([^"\\]|\\(?s:.))*""#),
    ("//", ".*"),
    ("--", ".*"),
    ("#", ".*"),
];

impl Actions<'_> {
    pub fn read_calls(&self, tokens: &[String], rule: &mut Rule, lexer: &Lexer, notes: &mut Notes) {
        let calls = |tokens: &[String], names: &[&str]| {
            tokens.windows(2).any(|it| it[1] == "(" && names.contains(&&*it[0]))
        };
        let called = tokens.windows(2).filter(|it| it[1] == "(").take(20);
        let bodies = Vec::from_iter(called.filter_map(|it| self.program.function(&it[0])));
        let events =
            bodies.iter().flat_map(|body| self.events(body, &vec![true; body.len()], lexer));
        let switches = events
            .filter_map(|(event, _)| if let Event::Switches(it) = event { Some(it) } else { None });
        match &Vec::from_iter(switches)[..] {
            [] => {}
            [only] if rule.switch == Switch::Stay => rule.switch = only.clone(),
            _ => notes.add(
                rule.span,
                "a function that this action calls chooses a start state, which is left out",
            ),
        }
        if bodies
            .iter()
            .map(Vec::as_slice)
            .chain([tokens])
            .any(|body| calls(body, &["input", "yyinput"]))
        {
            let opening = lexer.spelling(&rule.pattern);
            let message = match ENDINGS.iter().find(|it| Some(it.0) == opening.as_deref()) {
                Some((_, ending)) => {
                    rule.pattern += ending;
                    if matches!(rule.outcome, Outcome::Error(_)) {
                        rule.outcome = Outcome::Skip;
                    }
                    "this action reads on with `input()`; the rule takes the usual form of such a comment or string"
                }
                None => "this action reads on with `input()`, which is left out",
            };
            return notes.add(rule.span, message);
        }
        rule.only_peeks = tokens.windows(4).any(|it| it == ["yyless", "(", "0", ")"]);
        for (at, name) in tokens.iter().enumerate().filter(|_| !rule.only_peeks) {
            if ["yyless", "yymore", "unput", "REJECT", "yypush_buffer_state", "yy_switch_to_buffer"]
                .contains(&&**name)
            {
                let call = bracketed(&tokens[at + 1..]).concat();
                let shown = if name == "yyless" { format!("{name}{call}") } else { name.clone() };
                notes.add(rule.span, format!("{} is left out", words::quoted(&shown)));
            }
        }
    }
}
