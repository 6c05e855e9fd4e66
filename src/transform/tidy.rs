//! Takes out what the rewrites have left that a person would not write.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::draft::{Attribute, Draft, HEAD, Item, Production, Statement, Value, at, text};
use super::substitute::TYPE;
use crate::grammar::ast::Implied;
use crate::grammar::translator::bnf::Symbol;

type Key = (Symbol, String);

fn key(head: usize, production: &Production, value: &Value) -> Option<Key> {
    let Value::Attribute(id, name) = value else { return None };
    let symbol = production.symbols().find(|(own, _)| own == id);
    Some((symbol.map_or(Symbol::Nonterminal(head), |(_, symbol)| symbol), name.clone()))
}

impl Draft {
    /// The `roots` stay even if nothing uses them. A nonterminal that goes is left without productions.
    pub fn tidy(&mut self, roots: &[usize]) {
        self.drop_unreachable(roots);
        self.drop_unused_attributes();
        for head in 0..self.rules.len() {
            self.absorb(head);
        }
        // A `%chain` declares both of its ends.
        for own in Vec::from_iter((0..self.rules.len()).filter(|&it| self.is_new(it))) {
            let all = self.rules[own].attributes.clone();
            for attribute in &mut self.edit(own).attributes {
                if all.iter().filter(|it| it.implied == attribute.implied).count() < 2 {
                    attribute.implied.take_if(|it| matches!(it, Implied::Chain(..)));
                }
            }
        }
    }

    pub fn drop_unreachable(&mut self, roots: &[usize]) {
        for (own, is_reached) in self.bnf().reachable(roots).into_iter().enumerate() {
            if !is_reached {
                self.edit(own).productions.clear();
            }
        }
    }

    /// Only those of new nonterminals, and the `let`s that stand for attributes.
    fn drop_unused_attributes(&mut self) {
        let mut used = BTreeSet::<Key>::new();
        let is_new = |symbol| matches!(symbol, Symbol::Nonterminal(own) if self.is_new(own));
        let needed = |head: usize, production: &Production, used: &BTreeSet<Key>| {
            let mut kept = Vec::<Item>::new();
            for item in production.items.iter().rev() {
                let is_read = |value: &Value| {
                    kept.iter()
                        .filter_map(Item::statement)
                        .flat_map(Statement::uses)
                        .any(|it| it == value)
                };
                let is_needed = |own: &Statement| match own
                    .targets
                    .first()
                    .map(|(it, _)| (it, key(head, production, it)))
                {
                    Some((_, Some(key))) => own.has_effect || !is_new(key.0) || used.contains(&key),
                    Some((local, None)) => {
                        own.has_effect || !own.left.contains(&text(TYPE)) || is_read(local)
                    }
                    None => true,
                };
                kept.extend(item.statement().is_none_or(is_needed).then(|| item.clone()));
            }
            kept.reverse();
            kept
        };
        loop {
            let known = used.len();
            for (head, production) in Vec::from_iter(self.productions()).into_iter().rev() {
                for statement in needed(head, production, &used).iter().filter_map(Item::statement)
                {
                    let values = statement.uses().chain(statement.targets.iter().map(|(it, _)| it));
                    used.extend(values.filter_map(|value| key(head, production, value)));
                }
            }
            if used.len() == known {
                break;
            }
        }
        let mut rules = self.rules.clone();
        for (head, rule) in rules.iter_mut().enumerate().filter(|(_, rule)| rule.is_changed) {
            let (rule, own) = (Rc::make_mut(rule), Symbol::Nonterminal(head));
            rule.productions.iter_mut().for_each(|it| it.items = needed(head, it, &used));
            rule.attributes.retain(|it| !is_new(own) || used.contains(&(own, it.name.clone())));
        }
        self.rules = rules;
    }

    /// Where all that `head` does is to hand its attributes through to a new nonterminal, it takes that one's place.
    fn absorb(&mut self, head: usize) {
        let rule = self.rules[head].clone();
        let [only] = &rule.productions[..] else { return };
        let [(id, symbol @ Symbol::Nonterminal(inner))] = Vec::from_iter(only.symbols())[..] else {
            return;
        };
        let hands_through = |statement: &Statement| {
            statement.attribute().is_some_and(|(own, name)| {
                statement.copied() == Some(&at(if own == HEAD { id } else { HEAD }, name))
            })
        };
        let is_elsewhere = |(own, production): (usize, &Production)| {
            ![head, inner].contains(&own) && production.body().contains(&symbol)
        };
        let is_recursive =
            self.rules[inner].productions.iter().any(|it| it.body().contains(&symbol));
        let is_there = |it: &Attribute| {
            self.rules[inner].attribute(&it.name).is_some()
                || it.is_inherited && (!is_recursive || it.implied == Some(Implied::Copy))
        };
        if self.is_new(inner)
            && only.statements().all(hands_through)
            && rule.attributes.iter().all(is_there)
            && self.attributes(symbol).iter().all(|it| rule.attribute(&it.name).is_some())
            && !self.productions().any(is_elsewhere)
        {
            let mut productions = std::mem::take(&mut self.edit(inner).productions);
            for item in productions.iter_mut().flat_map(|it| &mut it.items) {
                if let Item::Symbol(_, own) = item
                    && *own == symbol
                {
                    *own = Symbol::Nonterminal(head);
                }
            }
            self.edit(head).productions = productions;
        }
    }
}
