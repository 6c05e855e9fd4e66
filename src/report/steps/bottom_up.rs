//! The moves of the LR parser.

use super::{Input, Parse};
use crate::grammar::translator::bnf::{Bnf, Symbol};
use crate::parse::lr::{Action, Automaton};
use crate::report::bnf::plain;

pub fn bottom_up<'a>(
    bnf: &'a Bnf,
    automaton: &Automaton,
    input: Input<'a>,
) -> Result<Parse<'a>, String> {
    let table = Vec::from_iter((0..automaton.state_count()).map(|state| automaton.actions(state)));
    let mut parse = Parse::new(bnf, input, false);
    // Each symbol with the state that it led to.
    let mut stack: Vec<(Symbol, usize)> = Vec::new();
    let top = |stack: &[(Symbol, usize)]| stack.last().map_or(0, |&(_, state)| state);
    loop {
        let (row, lookahead) = (&table[top(&stack)], parse.lookahead());
        let action =
            lookahead.map_or(Action::Error, |token| row[token.unwrap_or(bnf.tokens.len())]);
        parse.record(|parse| {
            let entries = stack
                .iter()
                .rev()
                .flat_map(|&(it, state)| [state.to_string(), bnf.name(it).into()]);
            let (action, form) = match action {
                Action::Shift(state) => (format!("shift {state}"), None),
                Action::Reduce(production) => {
                    let rest = Parse::symbols(&parse.input.tokens[parse.next..]);
                    let form = parse.form(stack.iter().rev().map(|&(symbol, _)| symbol), rest);
                    (format!("reduce {}", plain(bnf, production as usize)), Some(form))
                }
                Action::Accept => ("accept".into(), None),
                Action::Error => ("error".into(), None),
            };
            (parse.nearest(entries.chain(["0".into()]), true), action, form)
        })?;
        match action {
            Action::Shift(state) => {
                stack
                    .push((Symbol::Token(lookahead.flatten().unwrap_or_default()), state as usize));
                parse.next += 1;
            }
            Action::Reduce(production) => {
                let production = &bnf.productions[production as usize];
                stack.truncate(stack.len() - production.body.len());
                let head = Symbol::Nonterminal(production.head);
                stack.extend(automaton.edges(top(&stack)).find(|&(on, _)| on == head));
            }
            Action::Accept => return Ok(parse),
            Action::Error => {
                let expected = (0..row.len()).filter(|&token| row[token] != Action::Error);
                let expected =
                    Vec::from_iter(expected.map(|it| (it < bnf.tokens.len()).then_some(it)));
                return Ok(Parse { stop: Some(parse.stop_for(&expected)), ..parse });
            }
        }
    }
}
