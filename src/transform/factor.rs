//! Left factoring. `A : α β | α γ` becomes `A : α A'` and `A' : β | γ`, and `A'` inherits what the
//! statements of `β` and `γ` take from `α`.

use std::collections::BTreeMap;

use super::draft::{
    Attribute, Draft, HEAD, Id, Item, Obstacle, Production, Rule, Statement, Value, at,
};
use crate::grammar::translator::Ty;
use crate::grammar::translator::bnf::Symbol;

/// A production cut after some symbols: what must run up to there, and the rest.
type Halves = (Production, Production);

impl Draft {
    /// Also factors the nonterminals that this makes.
    pub fn factor(&mut self, head: usize) -> Vec<(usize, Obstacle)> {
        let (mut obstacles, mut waiting) =
            (Vec::new(), Vec::from_iter((!self.is_frozen(head)).then_some(head)));
        while let Some(head) = waiting.pop() {
            let mut starts =
                Vec::from_iter(self.rules[head].productions.iter().filter_map(Production::first));
            while let Some(&start) = starts.first() {
                let count = starts.len();
                starts.retain(|&other| other != start);
                match (count - starts.len() > 1).then(|| self.factor_out(head, start)) {
                    Some(Ok(())) => waiting.push(self.rules.len() - 1),
                    Some(Err(obstacle)) => obstacles.push((head, obstacle)),
                    None => {}
                }
            }
        }
        obstacles
    }

    /// Takes the longest common start whose statements are the same too.
    fn factor_out(&mut self, head: usize, start: Symbol) -> Result<(), Obstacle> {
        let mut productions = self.rules[head].productions.clone();
        let index = productions.iter().take_while(|it| it.first() != Some(start)).count();
        let mut group = Vec::from_iter(productions.extract_if(.., |it| it.first() == Some(start)));
        group.iter_mut().for_each(Production::number_in_order);
        let bodies = Vec::from_iter(group.iter().map(Production::body));
        let is_shared =
            |&at: &usize| bodies.iter().all(|body| body.get(at) == Some(&bodies[0][at]));
        let longest = (0..bodies[0].len()).take_while(is_shared).count();
        let attempts = (1..=longest).rev().map(|length| self.split(head, &group, length));
        let (common, tail) = attempts.reduce(Result::or).expect("they share their first symbol")?;
        productions.insert(index, common);
        self.edit(head).productions = productions;
        self.rules.push(tail.into());
        Ok(())
    }

    fn split(
        &self,
        head: usize,
        group: &[Production],
        length: usize,
    ) -> Result<(Production, Rule), Obstacle> {
        let rule = &self.rules[head];
        let halves: Vec<Halves> =
            group.iter().map(|it| cut(it, length)).collect::<Result<_, _>>()?;
        let mut common = halves[0].0.clone();
        for (other, _) in &halves[1..] {
            if let Some(own) = difference(&common, other).or(difference(other, &common)) {
                let span = if own.span.start < own.span.end { own.span } else { other.span };
                return Err((span, "this must run before the productions can be told apart, and is not in all of them".into()));
            }
        }
        let mut tail = self.new_tail(head, group[0].first());
        tail.attributes = rule.attributes.clone();
        tail.attributes.retain(|it| common.definition(&at(HEAD, &it.name)).is_none());
        tail.productions = halves.into_iter().map(|(_, rest)| rest).collect();

        let rest = length + 1;
        let results =
            tail.attributes.clone().into_iter().filter(|attribute| !attribute.is_inherited);
        let results = Vec::from_iter(results.map(|it| result(&it, &mut tail.productions, length)));
        let (mut carried, mut equations) = (BTreeMap::new(), Vec::new());
        for attribute in tail.attributes.iter().filter(|attribute| attribute.is_inherited) {
            equations.push(Statement::copy(at(rest, &attribute.name), at(HEAD, &attribute.name)));
        }
        let uses = tail.productions.iter().flat_map(|own| {
            own.statements().flat_map(Statement::uses).filter(|it| own.definition(it).is_none())
        });
        for value in Vec::from_iter(uses.cloned()) {
            if !carried.contains_key(&value)
                && let Some(new) = self.carrier(head, &common, &tail, &value)?
            {
                equations.push(Statement::copy(at(rest, &new.name), value.clone()));
                carried.insert(value, at(HEAD, &new.name));
                tail.attributes.push(new);
            }
        }
        tail.productions
            .iter_mut()
            .for_each(|own| own.rename(|it| carried.get(it).unwrap_or(it).clone()));
        equations.into_iter().for_each(|equation| common.add(equation));
        common.items.push(Item::Symbol(rest, self.next_symbol()));
        results.into_iter().for_each(|equation| common.add(equation));
        Ok((Production { rank: None, ..common }, tail))
    }

    /// The attribute that brings a value to `A'`, unless that has the value anyway.
    fn carrier(
        &self,
        head: usize,
        common: &Production,
        tail: &Rule,
        value: &Value,
    ) -> Result<Option<Attribute>, Obstacle> {
        let (wanted, ty, meaning) = match value {
            Value::Attribute(HEAD, name) if tail.attribute(name).is_some() => return Ok(None),
            Value::Attribute(HEAD, name) => {
                let meaning = format!("the `{name}` of the whole `{}`", self.rules[head].name);
                (format!("whole_{name}"), self.type_of(Symbol::Nonterminal(head), name), meaning)
            }
            Value::Attribute(id, name) => {
                let Some((_, symbol)) = common.symbols().find(|(own, _)| own == id) else {
                    return Ok(None);
                };
                let meaning = format!("the `{name}` of the `{}` to its left", self.name(symbol));
                (self.name_for(symbol, name), self.type_of(symbol, name), meaning)
            }
            Value::Local(name) => {
                let Some(own) = common.definition(value) else { return Ok(None) };
                let ty =
                    own.targets.iter().find(|(it, _)| it == value).and_then(|(_, ty)| ty.clone());
                let ty = ty.ok_or_else(|| {
                    (
                        own.span,
                        format!("`{name}` would be an attribute; give it a `let` of its own"),
                    )
                })?;
                (format!("left_{name}"), ty, format!("the `{name}` of the part to its left"))
            }
        };
        Ok(Some(Attribute::new(tail.free_name(&wanted), ty, true, meaning)))
    }
}

/// Its symbols are numbered in order. A statement stays with the first `length` only if one of their
/// nonterminals needs it, or could see its effect.
fn cut(production: &Production, length: Id) -> Result<Halves, Obstacle> {
    let (start, rest) = production.items.split_at(production.index_of(length) + 1);
    let [mut first, mut second] =
        [(); 2].map(|()| Production { items: Vec::new(), ..production.clone() });
    for item in start.iter().rev() {
        let stays = item.statement().is_none_or(|own| {
            own.attribute().is_some_and(|(id, _)| (1..=length).contains(&id))
                || own.is_ordered
                    && first.symbols().any(|(_, it)| matches!(it, Symbol::Nonterminal(_)))
                || own.targets.iter().any(|(value, _)| first.count_uses(value) > 0)
        });
        if stays { &mut first } else { &mut second }.items.insert(0, item.clone());
    }
    second.items.extend(rest.iter().cloned());
    let is_later = |value: &Value| {
        second.definition(value).is_some()
            || matches!(value, Value::Attribute(id, _) if *id > length)
    };
    let waiting = first.statements().find(|statement| statement.uses().any(is_later));
    match waiting.map(|statement| statement.span) {
        Some(span) => Err((span, "this needs a symbol that comes after the common start".into())),
        None => Ok((first, second)),
    }
}

/// A statement of `own` that `other` lacks, or has at another place where that matters.
fn difference<'a>(own: &'a Production, other: &Production) -> Option<&'a Statement> {
    let is_same = |a: &Statement, b: &Statement| (&a.targets, &a.right) == (&b.targets, &b.right);
    let lacking = own.statements().find(|own| !other.statements().any(|it| is_same(own, it)));
    let is_event = |item: &&Item| {
        item.statement()
            .map_or(matches!(item, Item::Symbol(_, Symbol::Nonterminal(_))), |it| it.is_ordered)
    };
    let mut pairs = own.items.iter().filter(is_event).zip(other.items.iter().filter(is_event));
    lacking.or(pairs
        .find_map(|(a, b)| a.statement().filter(|a| b.statement().is_none_or(|b| !is_same(a, b)))))
}

/// The head's equation. What all of the `rests` would first join from the common start is joined here instead.
fn result(
    Attribute { name, ty, .. }: &Attribute,
    rests: &mut [Production],
    length: Id,
) -> Statement {
    let (own, whole) = (at(HEAD, name), at(length + 1, name));
    let parts = |rest: &Production| {
        let join = rest
            .definition(&own)
            .filter(|it| it.is_join && *ty != Ty::Float && rest.count_uses(&own) == 0)?;
        let mut early = Vec::from_iter(join.uses().cloned());
        let count = early
            .iter()
            .take_while(|it| matches!(it, Value::Attribute(id, _) if (1..=length).contains(id)))
            .count();
        let late = early.split_off(count);
        Some((early, late))
    };
    let all: Option<Vec<_>> = rests.iter().map(parts).collect();
    let Some(all) = all.filter(|all| all.iter().all(|(early, _)| *early == all[0].0)) else {
        return Statement::copy(own, whole);
    };
    for (rest, (_, late)) in rests.iter_mut().zip(&all) {
        rest.take(&own);
        rest.add(Statement::join(own.clone(), late.clone(), ty));
    }
    Statement::join(own, all[0].0.iter().cloned().chain([whole]), ty)
}
