//! Writes the rules of a draft in the notation.

use super::conventions::schedule;
use super::draft::{Draft, HEAD, Id, Item, Piece, Production, Statement, Value, at};
use super::substitute::{TYPE, UP_TO};
use crate::grammar::translator::Definition;
use crate::grammar::translator::bnf::Symbol;

const WIDTH: usize = 100;
/// After a longer body, the action starts on a line of its own.
const LONGEST_BESIDE: usize = 32;

pub struct Writer<'a> {
    pub draft: &'a Draft,
    pub types: &'a [Definition],
    pub has_precedence: bool,
    /// The name of the function for `UP_TO`.
    pub up_to: &'a str,
}

/// Some symbols, and the lines of the action after them.
type Stretch = (String, Vec<String>);

impl Writer<'_> {
    pub fn rule(&self, head: usize) -> String {
        let rule = &self.draft.rules[head];
        let all = Vec::from_iter(rule.productions.iter().map(|it| self.production(head, it)));
        let stretches = || all.iter().flatten();
        let indent = rule.name.chars().count() + 1;
        let width = stretches().map(|(symbols, _)| symbols.chars().count()).max().unwrap_or(0);
        let longest =
            stretches().flat_map(|(_, action)| action).map(|line| line.chars().count()).max();
        let is_beside =
            width <= LONGEST_BESIDE && indent + width + longest.unwrap_or(0) + 8 <= WIDTH;
        let mut lines = Vec::new();
        for (number, production) in all.iter().enumerate() {
            for (index, (symbols, action)) in production.iter().enumerate() {
                let start = match (number, index) {
                    (0, 0) => format!("{} : ", rule.name),
                    (_, 0) => format!("{:indent$}| ", ""),
                    _ => format!("{:indent$}  ", ""),
                };
                let mut before = format!("{start}{symbols:width$}  ");
                if !is_beside && !symbols.is_empty() || action.is_empty() {
                    lines.push(std::mem::replace(&mut before, " ".repeat(indent + 2)));
                } else if !is_beside {
                    before = start;
                }
                let space = " ".repeat(before.chars().count() + 2);
                lines.extend(
                    (!action.is_empty())
                        .then(|| format!("{before}{{ {} }}", action.join(&format!("\n{space}")))),
                );
            }
        }
        String::from_iter(lines.iter().map(|line| format!("{}\n", line.trim_end())))
            + &" ".repeat(indent)
            + ";"
    }

    fn production(&self, head: usize, production: &Production) -> Vec<Stretch> {
        let (draft, rule) = (self.draft, &self.draft.rules[head]);
        let mut written = placed(production);
        for (id, attribute) in draft.owed(rule, production) {
            let (target, implied) =
                (at(id, &attribute.name), draft.implied(rule, production, (id, attribute)));
            if implied.is_some_and(|it| {
                production.definition(&target).is_some_and(|own| own.right == it.right)
            }) {
                written.take(&target);
            }
        }
        let names = self.names(head, &written);
        let mut stretches = vec![Stretch::default()];
        for item in &written.items {
            if item.statement().is_none()
                && stretches.last().is_some_and(|(_, action)| !action.is_empty())
            {
                stretches.push(Stretch::default());
            }
            let Some((symbols, action)) = stretches.last_mut() else { break };
            match item {
                Item::Symbol(id, _) => {
                    *symbols = format!("{symbols} {}", name(&names, *id).0).trim_start().into()
                }
                Item::Statement(statement) => {
                    action.extend(self.statement(statement, &names).lines().map(String::from))
                }
            }
        }
        if let Some((symbols, _)) = stretches.last_mut() {
            symbols.extend(symbols.is_empty().then_some("%empty"));
            let rank = draft.explicit_rank(production).filter(|_| self.has_precedence);
            symbols.extend(rank.map(|token| format!(" %prec {}", draft.tokens[token].0)));
        }
        stretches
    }

    /// For each symbol: how the body spells it, and how statements do.
    fn names(&self, head: usize, production: &Production) -> Vec<(Id, String, String)> {
        let (draft, own) = (self.draft, Symbol::Nonterminal(head));
        let is_named = |id: Id| {
            let values = production.statements().flat_map(|it| it.left.iter().chain(&it.right));
            values
                .into_iter()
                .any(|it| matches!(it, Piece::Value(Value::Attribute(own, _)) if *own == id))
        };
        let mut names = vec![(HEAD, String::new(), draft.name(own).into())];
        for (index, (id, symbol)) in production.symbols().enumerate() {
            let (plain, place) = (draft.name(symbol), format!("${}", index + 1));
            let alike = || production.symbols().filter(|&(_, other)| other == symbol);
            let numbered = format!("{plain}{}", alike().take_while(|it| it.0 != id).count() + 1);
            let (spelt, called) = match () {
                _ if plain.starts_with(['\'', '"']) => (plain.into(), place),
                _ if symbol != own && alike().count() == 1 || !alike().any(|it| is_named(it.0)) => {
                    (plain.into(), plain.into())
                }
                _ if draft.has_name(&numbered) => (plain.into(), place),
                _ => (numbered.clone(), numbered),
            };
            names.push((id, spelt, called));
        }
        names
    }

    fn statement(&self, statement: &Statement, names: &[(Id, String, String)]) -> String {
        let pieces = statement.left.iter().chain(&statement.right).map(|piece| match piece {
            Piece::Text(text) if text == TYPE => String::from_iter(
                statement.targets[0].1.iter().map(|ty| format!(": {}", ty.show(self.types))),
            ),
            Piece::Text(text) if text == UP_TO => self.up_to.into(),
            Piece::Text(text) | Piece::Value(Value::Local(text)) => text.clone(),
            Piece::Value(Value::Attribute(id, attribute)) => {
                format!("{}.{attribute}", name(names, *id).1)
            }
        });
        let text = String::from_iter(pieces);
        let is_braced = ["if ", "for ", "match ", "{"].iter().any(|start| text.starts_with(start))
            && text.ends_with('}');
        if is_braced && statement.is_bare { text } else { text + ";" }
    }
}

fn name(names: &[(Id, String, String)], id: Id) -> (&str, &str) {
    names.iter().find(|it| it.0 == id).map_or(("", ""), |(_, spelt, called)| (spelt, called))
}

/// With as many statements in the last action as can be there and still run in their order.
fn placed(production: &Production) -> Production {
    let items = &production.items;
    let is_event = |&index: &usize| match &items[index] {
        Item::Symbol(_, symbol) => matches!(symbol, Symbol::Nonterminal(_)),
        Item::Statement(statement) => statement.is_ordered,
    };
    let attempt = |kept: usize| {
        // Before that, too, only a `let` or a statement whose order matters needs to stay.
        let stays = |&at: &usize| {
            items[at]
                .statement()
                .is_none_or(|it| at < kept && (it.is_ordered || it.attribute().is_none()))
        };
        let (early, late): (Vec<usize>, Vec<usize>) = (0..items.len()).partition(stays);
        let order = [early, late].concat();
        let moved = Production {
            items: order.iter().map(|&at| items[at].clone()).collect(),
            ..production.clone()
        };
        let events = schedule(&moved).into_iter().map(|index| order[index]).filter(is_event);
        events.is_sorted().then_some(moved)
    };
    let gaps = production.symbols().map(|(id, _)| production.index_of(id));
    [0].into_iter().chain(gaps).find_map(attempt).unwrap_or_else(|| production.clone())
}
