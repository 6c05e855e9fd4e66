//! What the notation leaves unsaid, on a draft: which equations are implied, and when statements run.
//! These are the rules of `grammar::implied` and `grammar::plan::schedule`.

use super::draft::{Attribute, Draft, HEAD, Id, Item, Production, Rule, Statement, Value, at};
use crate::grammar::ast::Implied;
use crate::grammar::translator::bnf::Symbol;

impl Draft {
    /// The attributes that a production of `head` must define. `head` may be the next to be added.
    pub fn owed<'a>(&'a self, head: &'a Rule, production: &Production) -> Vec<(Id, &'a Attribute)> {
        let children =
            production.symbols().map(|(id, symbol)| (id, self.attributes_beside(head, symbol)));
        let all = children.chain([(HEAD, &head.attributes[..])]);
        all.flat_map(|(id, own)| {
            own.iter().filter(move |it| it.is_inherited == (id != HEAD)).map(move |it| (id, it))
        })
        .collect()
    }

    fn attributes_beside<'a>(&'a self, head: &'a Rule, symbol: Symbol) -> &'a [Attribute] {
        if symbol == self.next_symbol() { &head.attributes } else { self.attributes(symbol) }
    }

    pub fn implied(
        &self,
        head: &Rule,
        production: &Production,
        (id, own): (Id, &Attribute),
    ) -> Option<Statement> {
        // Each value with whether its type fits.
        let find = |id, attributes: &[Attribute], name: &str| {
            let found =
                attributes.iter().find(|it| it.name == name && it.is_inherited == (id == HEAD))?;
            Some((at(id, name), found.ty == own.ty))
        };
        let to_the_left = |name: &str| {
            let children = production.symbols().take_while(|&(child, _)| child != id);
            Vec::from_iter(
                children.filter_map(|(id, it)| find(id, self.attributes_beside(head, it), name)),
            )
        };
        let (implied, target) = (own.implied.as_ref()?, at(id, &own.name));
        let sources = match implied {
            Implied::Copy => vec![find(HEAD, &head.attributes, &own.name)?],
            Implied::Pass => Some(to_the_left(&own.name)).filter(|all| all.len() == 1)?,
            Implied::Collect => to_the_left(&own.name),
            Implied::Chain(before, after) => {
                vec![to_the_left(after).pop().or_else(|| find(HEAD, &head.attributes, before))?]
            }
        };
        let sources: Vec<Value> =
            sources.into_iter().map(|(it, fits)| fits.then_some(it)).collect::<Option<_>>()?;
        Some(match implied {
            Implied::Collect => Statement::join(target, sources, &own.ty),
            _ => Statement::copy(target, sources[0].clone()),
        })
    }

    /// Adds the equations that are implied, and puts the statements in the order in which they run.
    pub fn completed(&self, head: &Rule, mut production: Production) -> Production {
        for (id, attribute) in self.owed(head, &production) {
            if production.definition(&at(id, &attribute.name)).is_none() {
                production
                    .items
                    .extend(self.implied(head, &production, (id, attribute)).map(Item::Statement));
            }
        }
        let items = schedule(&production).into_iter().map(|index| production.items[index].clone());
        Production { items: items.collect(), ..production }
    }
}

/// The indices of the items as they run, if each statement is written where it stands.
pub fn schedule(production: &Production) -> Vec<usize> {
    let items = &production.items;
    let provider = |value: &Value| {
        items.iter().position(|it| it.statement().is_some_and(|it| it.defines(value)))
    };
    let needs = |item: &Item| {
        let uses = item.statement().into_iter().flat_map(Statement::uses);
        let symbol = |value: &Value| match value {
            Value::Attribute(id, name)
                if *id != HEAD && !["text", "line", "span"].contains(&&**name) =>
            {
                Some(production.index_of(*id))
            }
            _ => None,
        };
        Vec::from_iter(
            uses.filter_map(|value| provider(value).or(symbol(value)))
                .filter(|&it| it < items.len()),
        )
    };
    let mut scheduler =
        Scheduler { items, needs: items.iter().map(needs).collect(), order: Vec::new() };
    let symbols = production.symbols().map(|(id, _)| (Some(id), production.index_of(id)));
    for (next, end) in symbols.chain([(None, items.len())]) {
        for (index, item) in items.iter().enumerate() {
            let Item::Statement(statement) = item else { continue };
            let is_due = statement.attribute().is_some_and(|(id, _)| Some(id) == next);
            if is_due || index < end && !scheduler.waits_for(index, end) {
                scheduler.place(index);
            }
        }
        scheduler.order.extend(next.map(|_| end));
    }
    scheduler.order
}

struct Scheduler<'a> {
    items: &'a [Item],
    /// By item: the statements that give its values, and the symbols that synthesize the others.
    needs: Vec<Vec<usize>>,
    order: Vec<usize>,
}

impl Scheduler<'_> {
    /// Whether it needs the symbol at `first` or a later one.
    fn waits_for(&self, statement: usize, first: usize) -> bool {
        let mut seen = vec![statement];
        for next in 0.. {
            let Some(&item) = seen.get(next) else { break };
            seen.extend(Vec::from_iter(self.needs[item].iter().filter(|it| !seen.contains(it))));
        }
        seen.iter().any(|&item| item >= first && self.items[item].statement().is_none())
    }

    fn place(&mut self, item: usize) {
        if self.items[item].statement().is_some() && !self.order.contains(&item) {
            // Taking its needs also ends a circle, which a wrong draft could have.
            std::mem::take(&mut self.needs[item]).into_iter().for_each(|needed| self.place(needed));
            self.order.extend((!self.order.contains(&item)).then_some(item));
        }
    }
}
