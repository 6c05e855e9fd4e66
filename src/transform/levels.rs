//! Turns the precedence of operators into a nonterminal for each level, since a top-down parser has no other.

use super::draft::{Draft, HEAD, Item, Obstacle, Production, Statement, at};
use crate::grammar::ast::Implied;
use crate::grammar::translator::bnf::Symbol;
use crate::parse::lr::Associativity;

/// What a level is called that has one of these operators. Any other gets a letter.
const NAMES: [(&str, &str); 7] = [
    ("Sum", "+ -"),
    ("Product", "* / %"),
    ("Power", "^ **"),
    ("Comparison", "< <= > >="),
    ("Equality", "== !="),
    ("And", "&& and"),
    ("Or", "|| or"),
];

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Infix(usize),
    /// These two are for `- a ^ - b`, where the tightest infix operator takes a looser prefix one on its right.
    Sign,
    Power,
    /// A prefix operator that binds less tightly than any postfix one.
    Prefix,
    Postfix,
    TightPrefix,
    Primary,
}

impl Draft {
    /// It leaves a rule alone unless that both starts and ends with its head. Gives whether an operand is left
    /// that must take all that it can.
    pub fn make_levels(&mut self, head: usize) -> Result<bool, Obstacle> {
        let (rule, own) = (self.rules[head].clone(), Symbol::Nonterminal(head));
        let ends = |it: &Production| [it.first(), it.body().pop()].map(|end| end == Some(own));
        if self.is_frozen(head)
            || !(0..2).all(|end| rule.productions.iter().any(|it| ends(it)[end]))
        {
            return Ok(false);
        }
        // Without a precedence the parser shifts, as for the loosest operator that groups to the right.
        let strength = |token: Option<usize>| {
            let own = token.and_then(|token| self.tokens[token].1);
            own.map_or((0, Some(Associativity::Right)), |it| (it.level + 1, it.associativity))
        };
        let operator = |it: &Production| {
            if let Some(&Symbol::Token(token)) = it.body().get(1) { Some(token) } else { None }
        };
        let levels_of = |shape| {
            rule.productions
                .iter()
                .filter(move |it| ends(it) == shape)
                .map(|it| strength(operator(it)).0)
        };
        let ranks_of = |shape| {
            rule.productions.iter().filter(move |it| ends(it) == shape).map(|it| strength(it.rank))
        };
        let tightest = levels_of([true, true]).max().unwrap_or(0);
        let is_just_below = |(own, _)| {
            own < tightest && levels_of([true, true]).all(|it| it < own || it == tightest)
        };
        let is_power =
            |(own, rank)| own < tightest || rank == (tightest, Some(Associativity::Right));
        let has_power = ranks_of([false, true]).count() > 0
            && ranks_of([false, true]).all(is_just_below)
            && levels_of([true, true]).zip(ranks_of([true, true])).all(is_power);
        let level = |production: &Production| match (ends(production), strength(production.rank).0)
        {
            ([true, true], own) if has_power && own == tightest => Level::Power,
            ([false, true], _) if has_power => Level::Sign,
            ([true, true], _) => Level::Infix(strength(operator(production)).0),
            ([true, false], _) => Level::Postfix,
            // One that is looser than an infix operator can still stand after that, as in `2 * - 3`.
            ([false, true], own) if levels_of([true, true]).any(|other| other >= own) => {
                Level::Primary
            }
            ([false, true], own)
                if levels_of([true, false]).any(|other| other == 0 || other >= own) =>
            {
                Level::Prefix
            }
            ([false, true], _) if levels_of([true, false]).count() > 0 => Level::TightPrefix,
            ([false, true], _) => Level::Prefix,
            _ => Level::Primary,
        };
        let is_misfit = |it: &&Production| {
            let (first, last) = (strength(operator(it)).0, strength(it.rank).0);
            let postfix =
                || levels_of([true, false]).map(|own| if own == 0 { usize::MAX } else { own });
            match level(it) {
                Level::Infix(_) => levels_of([true, true])
                    .any(|other| (other == 0) != (first == 0) || first < other && other <= last),
                Level::Postfix => first > 0 && levels_of([true, true]).any(|other| other >= first),
                Level::Prefix => {
                    postfix().any(|other| other <= last)
                        || rule.productions.iter().any(|it| level(it) == Level::TightPrefix)
                }
                _ => false,
            }
        };
        if let Some(misfit) = rule.productions.iter().find(is_misfit) {
            return Err((
                misfit.span,
                "with its precedence, this operator fits in no order of levels".into(),
            ));
        }
        let is_greedy = rule.productions.iter().any(|it| {
            ends(it)[1]
                && (level(it) == Level::Primary
                    || ends(it)[0] && strength(it.rank).0 < strength(operator(it)).0)
        });
        let mut levels = Vec::from_iter(rule.productions.iter().map(level));
        levels.sort_unstable();
        levels.dedup();
        let symbol = |index: usize| {
            if index == 0 { own } else { Symbol::Nonterminal(self.rules.len() + index - 1) }
        };
        let last = levels.len() - 1;
        // The loosest level whose operators the parser would shift before it ends that production.
        let operand = |production: &Production| {
            let (own, side) = strength(production.rank);
            let least = Level::Infix(own + usize::from(side != Some(Associativity::Right)));
            symbol(levels.partition_point(|&level| level < least).min(last))
        };
        let mut rules = Vec::new();
        for (index, &here) in levels.iter().enumerate() {
            let mut productions =
                Vec::from_iter(rule.productions.iter().filter(|it| level(it) == here).cloned());
            let spelt = |it: &Production| {
                operator(it).map_or("", |it| self.tokens[it].0.trim_matches(['\'', '"']))
            };
            let named = NAMES
                .iter()
                .find(|(_, signs)| signs.split(' ').any(|sign| sign == spelt(&productions[0])));
            let word = match here {
                Level::Infix(_) | Level::Power => named
                    .map_or(format!("Level{}", char::from(b'A' + index as u8 % 26)), |it| {
                        it.0.into()
                    }),
                Level::Sign | Level::Prefix | Level::TightPrefix => "Prefix".into(),
                Level::Postfix => "Postfix".into(),
                Level::Primary => "Primary".into(),
            };
            for production in &mut productions {
                let groups_left = here == Level::Postfix
                    || strength(operator(production)).1 == Some(Associativity::Left);
                let right = match here {
                    Level::Sign | Level::Prefix | Level::TightPrefix => symbol(index),
                    Level::Power => symbol(index - 1),
                    _ => operand(production),
                };
                let left = symbol((index + usize::from(!groups_left)).min(last));
                let (shape, ids) =
                    (ends(production), Vec::from_iter(production.symbols().map(|(id, _)| id)));
                for (is_own, id, new) in
                    [(shape[0], ids.first(), left), (shape[1], ids.last(), right)]
                {
                    let Some(&id) = id.filter(|_| is_own) else { continue };
                    let index = production.index_of(id);
                    production.items[index] = Item::Symbol(id, new);
                }
            }
            productions.extend((index < last).then(|| self.unit(head, symbol(index + 1))));
            rules.push((Draft::compound(self.word(own), &word), productions));
        }
        self.edit(head).productions = rules.remove(0).1;
        for (name, productions) in rules {
            self.add_like(head, name, productions);
        }
        Ok(is_greedy)
    }

    /// A production that hands all of the head's attributes through to a nonterminal that has the same.
    pub fn unit(&self, head: usize, symbol: Symbol) -> Production {
        let rule = &self.rules[head];
        let mut unit = Production {
            items: vec![Item::Symbol(1, symbol)],
            rank: None,
            span: rule.productions[0].span,
        };
        for attribute in &rule.attributes {
            let [own, inner] = [HEAD, 1].map(|id| at(id, &attribute.name));
            match attribute.is_inherited {
                true => unit.items.insert(0, Item::Statement(Statement::copy(inner, own))),
                false => unit.add(Statement {
                    is_join: attribute.implied == Some(Implied::Collect),
                    ..Statement::copy(own, inner)
                }),
            }
        }
        unit
    }

    /// Adds a nonterminal with the attributes of another.
    pub fn add_like(&mut self, model: usize, name: String, productions: Vec<Production>) {
        let mut rule = self.new_rule(name, model);
        (rule.attributes, rule.productions) = (self.rules[model].attributes.clone(), productions);
        self.rules.push(rule.into());
    }
}
