//! The moves of the predictive parser.

use std::collections::BTreeMap;

use super::{Input, Parse, Stop};
use crate::grammar::states::Lookahead;
use crate::grammar::translator::bnf::{Bnf, Symbol};
use crate::report::bnf::{lookaheads, plain};
use crate::report::sets::{Cause, Sets};

/// By nonterminal: the production that each token chooses.
type Table = Vec<BTreeMap<Lookahead, usize>>;

/// Where a token can both start a choice and follow an empty one, as `else` can, it starts the choice.
fn table(bnf: &Bnf) -> Result<Table, String> {
    let sets = Sets::of(bnf);
    if let Some(clash) = sets.clashes().iter().find(|clash| clash.cause != Cause::Follow) {
        return Err(format!(
            "the grammar is not LL(1): {} does not choose between `{}` and `{}` ({}); \
             `sdtc grammar transform --to ll1` rewrites it",
            lookaheads(bnf, clash.on.first()),
            plain(bnf, clash.rivals[0]),
            plain(bnf, clash.rivals[1]),
            clash.cause.words()
        ));
    }
    let mut table: Table = vec![BTreeMap::new(); bnf.nonterminals.len()];
    for tokens_of in [Sets::chosen_on, Sets::first_of] {
        for &production in sets.rules.iter().flatten().rev() {
            let entries = tokens_of(&sets, production).into_iter().map(|token| (token, production));
            table[bnf.productions[production].head].extend(entries);
        }
    }
    Ok(table)
}

pub fn top_down<'a>(bnf: &'a Bnf, input: Input<'a>) -> Result<Parse<'a>, String> {
    let (table, mut parse) = (table(bnf)?, Parse::new(bnf, input, true));
    let mut stack = vec![Symbol::Nonterminal(bnf.start)];
    let form = |parse: &Parse, stack: &[Symbol]| {
        parse.form(
            Parse::symbols(&parse.input.tokens[..parse.next]).rev(),
            stack.iter().rev().copied(),
        )
    };
    loop {
        let names = stack.iter().rev().map(|&symbol| bnf.name(symbol).into());
        let (shown, lookahead) =
            (parse.nearest(names.chain(["$".into()]), false), parse.lookahead());
        let expected = match stack.last().copied() {
            None if lookahead == Some(None) => {
                parse.record(|_| (shown, "accept".into(), None))?;
                return Ok(parse);
            }
            None => vec![None],
            Some(Symbol::Token(token)) if lookahead == Some(Some(token)) => {
                parse.record(|_| (shown, format!("match {}", bnf.tokens[token]), None))?;
                stack.pop();
                parse.next += 1;
                continue;
            }
            Some(Symbol::Token(token)) => vec![Some(token)],
            Some(Symbol::Nonterminal(head)) => {
                match lookahead.and_then(|it| table[head].get(&it)) {
                    Some(&production) => {
                        stack.pop();
                        stack.extend(bnf.productions[production].body.iter().rev());
                        parse.record(|parse| {
                            (shown, plain(bnf, production), Some(form(parse, &stack)))
                        })?;
                        continue;
                    }
                    None => table[head].keys().copied().collect(),
                }
            }
        };
        parse.record(|_| (shown, "error".into(), None))?;
        let leftmost = stack.iter().rfind(|symbol| matches!(symbol, Symbol::Nonterminal(_)));
        let nonterminal = Some(leftmost.map_or("none", |&symbol| bnf.name(symbol)).into());
        let stop =
            Stop { form: Some(form(&parse, &stack)), nonterminal, ..parse.stop_for(&expected) };
        return Ok(Parse { stop: Some(stop), ..parse });
    }
}
