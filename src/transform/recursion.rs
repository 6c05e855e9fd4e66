//! Removes left recursion. `A : A α | β` becomes `A : β A'` and `A' : α A' | ε`, and what the inner
//! `A` synthesized, `A'` inherits (the Dragon Book, 5.4.4).

use super::draft::{
    Attribute, Draft, HEAD, Id, Item, Obstacle, Piece, Production, Rule, Statement, Value, at,
};
use crate::grammar::translator::Ty;
use crate::grammar::translator::bnf::Symbol;
use crate::report::sets::Sets;

/// Of one nonterminal. A circle of many can make exponentially many.
const MOST_PRODUCTIONS: usize = 300;

/// The `A` at the start of a recursive production, and the `A'` at the end of a new one.
const INNER: Id = 1;

/// How an attribute of `A` goes through `A'`, with the name of the attribute that it takes for that.
enum Way {
    /// It is synthesized, and each step needs its value so far.
    Forwards(String),
    /// It is synthesized, and each step only joins more to it.
    Collected,
    /// It is inherited, and the same at each step.
    Copied,
    /// It is inherited, and each step changes it. So it starts from the right end.
    Backwards(String),
}

impl Draft {
    /// A rule whose recursion cannot be removed stays as it is.
    pub fn remove_left_recursion(&mut self) -> Vec<(usize, Obstacle)> {
        let bnf = self.bnf();
        let sets = Sets::without_tokens(&bnf);
        let heads = sets.rules.iter().map(|own| bnf.productions[own[0]].head);
        let recursive =
            Vec::from_iter(heads.filter(|&head| !self.is_frozen(head) && sets.corners(head)[head]));
        let (mut done, mut obstacles) = (Vec::new(), Vec::new());
        // The first of a circle is mostly the one that the rest of the grammar uses, so the others go into that.
        for &head in recursive.iter().rev() {
            let mut attempt = self.clone();
            match attempt.make_direct(head, &done).and_then(|()| attempt.remove_direct(head)) {
                Ok(()) => {
                    *self = attempt;
                    done.push(head);
                }
                Err(obstacle) => obstacles.push((head, obstacle)),
            }
        }
        obstacles
    }

    /// Substitutes until each way from `head` to itself is direct, or leads through one that is not `done`.
    fn make_direct(&mut self, head: usize, done: &[usize]) -> Result<(), Obstacle> {
        let bnf = self.bnf();
        let sets = Sets::without_tokens(&bnf);
        let leads_back = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(own) if own == head || sets.corners(own)[head]);
        let is_indirect = |production: &Production| {
            let body = production.body();
            let Some(&Symbol::Nonterminal(first)) = body.first() else { return false };
            let is_settled = done.contains(&first) || self.is_new(first);
            first != head
                && (is_settled && leads_back(&body[0])
                    || sets.leading(&body).0[1..].iter().any(leads_back))
        };
        let (mut productions, mut steps) = (self.rules[head].productions.clone(), 0);
        while let Some(index) = productions.iter().position(is_indirect) {
            let (own, first) = (productions[index].clone(), productions[index].symbols().next());
            productions
                .splice(index..=index, self.substituted(&own, first.map_or(HEAD, |it| it.0))?);
            steps += 1;
            if productions.len().max(steps) > MOST_PRODUCTIONS {
                return Err((
                    own.span,
                    format!("that would take over {MOST_PRODUCTIONS} productions"),
                ));
            }
        }
        if steps > 0 {
            self.edit(head).productions = productions;
        }
        Ok(())
    }

    fn remove_direct(&mut self, head: usize) -> Result<(), Obstacle> {
        let (rule, own) = (self.rules[head].clone(), Symbol::Nonterminal(head));
        let is_step = |production: &Production| production.first() == Some(own);
        if !rule.productions.iter().any(is_step) {
            return Ok(());
        }
        let mut productions = rule.productions.clone();
        productions.iter_mut().for_each(Production::number_in_order);
        let mut tail = self.new_tail(head, None);
        tail.attributes = rule.attributes.clone();
        let positions = self.spell_out_positions(head, &mut productions)?;
        let (steps, bases): (Vec<_>, Vec<_>) = productions.into_iter().partition(is_step);

        let mut ways = Vec::new();
        for attribute in rule.attributes.iter().chain(&positions) {
            let (name, ty) = (&attribute.name, &attribute.ty);
            let mut add = |prefix: &str, is_inherited, meaning: &str| {
                let new = tail.free_name(&format!("{prefix}_{name}"));
                let meaning = format!("the `{name}` {meaning}");
                tail.attributes.push(Attribute::new(
                    new.clone(),
                    ty.clone(),
                    is_inherited,
                    meaning,
                ));
                new
            };
            let is_copy = |step: &Production| {
                step.definition(&at(INNER, name))
                    .is_none_or(|it| it.copied() == Some(&at(HEAD, name)))
            };
            let way = match attribute.is_inherited {
                true if steps.iter().all(is_copy) => Way::Copied,
                true => Way::Backwards(add("inner", false, "that the part to its left inherits")),
                false if is_collected(attribute, &steps, &bases) => Way::Collected,
                false => Way::Forwards(add("left", true, "of the part to its left")),
            };
            ways.push((attribute, way));
        }
        for step in &steps {
            let mut early = step.items[..step.index_of(INNER)].iter().filter_map(Item::statement);
            if let Some(statement) = early.find(|it| it.is_ordered) {
                let why = "this must run before all that is to its left, when it is not yet known how often";
                return Err((statement.span, why.into()));
            }
        }

        let next = self.next_symbol();
        let mut end = Production { span: steps[0].span, ..Production::default() };
        for (Attribute { name, ty, .. }, way) in ways.iter().take(rule.attributes.len()) {
            end.items.extend(
                match way {
                    Way::Forwards(left) => Some(Statement::copy(at(HEAD, name), at(HEAD, left))),
                    Way::Collected => Some(Statement::join(at(HEAD, name), [], ty)),
                    Way::Backwards(inner) => Some(Statement::copy(at(HEAD, inner), at(HEAD, name))),
                    Way::Copied => None,
                }
                .map(Item::Statement),
            );
        }
        let steps =
            Vec::from_iter(steps.into_iter().map(|step| continued(step, true, next, &ways, &tail)));
        self.edit(head).productions =
            bases.into_iter().map(|base| continued(base, false, next, &ways, &tail)).collect();
        tail.productions = [steps, vec![end]].concat();
        self.rules.push(tail.into());
        Ok(())
    }

    /// The head's `span` will take in more, so equations get it from the symbols. Gives the positions of the
    /// inner `A` that are needed, as attributes, for which each production then has an equation.
    fn spell_out_positions(
        &self,
        head: usize,
        productions: &mut [Production],
    ) -> Result<Vec<Attribute>, Obstacle> {
        let is_step =
            |production: &Production| production.first() == Some(Symbol::Nonterminal(head));
        let mut needed = Vec::new();
        for (given, ty) in [("span", Ty::Span), ("line", Ty::Int)] {
            let value = |production: &Production| match given == "line" && !is_step(production) {
                true => Ok(vec![Piece::Value(at(HEAD, given))]),
                false => self.position(head, production, given),
            };
            for production in
                productions.iter_mut().filter(|it| it.count_uses(&at(HEAD, given)) > 0)
            {
                production.replace(&at(HEAD, given), &value(production)?);
            }
            if productions.iter().any(|it| is_step(it) && it.count_uses(&at(INNER, given)) > 0) {
                for production in productions.iter_mut() {
                    production.add(Statement::equation(at(HEAD, given), value(production)?));
                }
                needed.push(Attribute::new(given.into(), ty, false, String::new()));
            }
        }
        Ok(needed)
    }
}

fn is_collected(
    Attribute { name, ty, .. }: &Attribute,
    steps: &[Production],
    bases: &[Production],
) -> bool {
    let (own, inner) = (at(HEAD, name), at(INNER, name));
    let joins = |it: &Production| {
        it.definition(&own).is_some_and(|it| it.is_join) && it.count_uses(&own) == 0
    };
    let starts_with_inner = |step: &Production| {
        step.count_uses(&inner) == 1
            && step.definition(&own).is_some_and(|it| it.uses().next() == Some(&inner))
    };
    *ty != Ty::Float && steps.iter().chain(bases).all(joins) && steps.iter().all(starts_with_inner)
}

/// The production without its inner `A`, and with an `A'` at its end.
fn continued(
    mut production: Production,
    is_step: bool,
    tail: Symbol,
    ways: &[(&Attribute, Way)],
    rule: &Rule,
) -> Production {
    let rest = production.unused_id();
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for (Attribute { name, ty, .. }, way) in ways {
        let (own, inner) = (at(HEAD, name), Some(at(INNER, name)).filter(|_| is_step));
        let mut turn = |new_own: Value, new_inner: Value| {
            production.rename(|it| {
                if *it == own {
                    &new_own
                } else if Some(it) == inner.as_ref() {
                    &new_inner
                } else {
                    it
                }
                .clone()
            })
        };
        match way {
            Way::Forwards(left) if rule.attribute(name).is_some() => {
                turn(at(rest, left), at(HEAD, left));
                after.push(Statement::copy(own, at(rest, name)));
            }
            // It is a position, and the head's own stays what it is.
            Way::Forwards(left) => {
                turn(own.clone(), at(HEAD, left));
                before.extend(production.take(&own).map(|it| it.aimed_at(at(rest, left))));
            }
            Way::Collected => {
                let parts =
                    Vec::from_iter(production.take(&own).iter().flat_map(|it| it.uses().cloned()));
                let parts = parts.into_iter().skip(usize::from(is_step)).chain([at(rest, name)]);
                after.push(Statement::join(own, parts, ty));
            }
            Way::Copied => {
                inner.iter().for_each(|inner| _ = production.take(inner));
                production.rename(|it| if Some(it) == inner.as_ref() { &own } else { it }.clone());
                before.push(Statement::copy(at(rest, name), own));
            }
            Way::Backwards(back) => {
                turn(at(rest, back), at(HEAD, back));
                before.push(Statement::copy(at(rest, name), own));
            }
        }
    }
    production.items.retain(|item| !(is_step && matches!(item, Item::Symbol(INNER, _))));
    before.into_iter().for_each(|statement| production.add(statement));
    production.items.push(Item::Symbol(rest, tail));
    after.into_iter().for_each(|statement| production.add(statement));
    production
}
