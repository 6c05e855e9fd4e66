//! Gives each list, option and choice a nonterminal, with attributes that carry values to and from
//! the symbols inside it. A list recurses to the right and can be empty, as in the textbooks. That can add
//! conflicts, so in a frozen rule it recurses to the left, and options and choices are written out.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::draft::{
    Attribute, Draft, HEAD, Id, Item, Piece, Production, Rule, Statement, Value, at, text,
};
use crate::grammar::ast::{Element, Form, Implied};
use crate::grammar::translator::Ty;
use crate::grammar::translator::bnf::Symbol;

/// Of one written production.
pub struct Lowering<'a> {
    pub draft: &'a mut Draft,
    /// The nonterminals so far, by their productions and what they inherit.
    pub shared: &'a mut FxHashMap<String, usize>,
    pub head: usize,
    /// By written symbol.
    pub symbols: Vec<Option<Symbol>>,
    /// What each `Id` in the statements can mean.
    pub members: Vec<Vec<usize>>,
    /// Its statements alone.
    pub whole: Production,
}

/// A symbol in a new body.
#[derive(Clone)]
struct Part {
    symbol: Symbol,
    /// For each value of the statements that lies in it: its attribute that has that value.
    reads: BTreeMap<Value, Port>,
    writes: BTreeMap<Value, Port>,
    /// It is the rest of the list that is being made.
    is_rest: bool,
}

#[derive(Clone)]
struct Port {
    name: String,
    /// What a nonterminal around it calls it.
    outer_name: String,
    ty: Ty,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    List,
    Choice,
}

impl Lowering<'_> {
    /// `positions` has the number of written symbols before each statement.
    pub fn add(mut self, elements: &[Element], positions: &[usize]) {
        let mut production = Production { items: Vec::new(), ..self.whole.clone() };
        let statements = self.whole.items.clone();
        let mut statements = positions.iter().zip(statements).peekable();
        let mut ports = BTreeMap::new();
        for element in elements {
            while let Some((_, statement)) =
                statements.next_if(|(at, _)| **at <= element.symbols.start)
            {
                production.items.push(statement);
            }
            for Part { symbol, reads, writes, .. } in self.element(element) {
                let id = production.unused_id();
                production.items.push(Item::Symbol(id, symbol));
                // What an equation gives is read from the same place, unless a group gathers it.
                ports.extend(
                    writes.into_iter().map(|(value, port)| ((value, true), at(id, &port.name))),
                );
                ports.extend(
                    reads.into_iter().map(|(value, port)| ((value, false), at(id, &port.name))),
                );
            }
        }
        production.items.extend(statements.map(|(_, statement)| statement));
        for statement in production.statements_mut() {
            let target =
                statement.attribute().and_then(|(id, name)| ports.get(&(at(id, name), true)));
            statement.rename(&|value| ports.get(&(value.clone(), false)).unwrap_or(value).clone());
            if let Some(target) = target {
                *statement = statement.clone().aimed_at(target.clone());
            }
        }
        let has_groups = elements.iter().any(|element| !matches!(element.form, Form::Symbol));
        let production = self.draft.completed(&self.draft.rules[self.head], production);
        let written = self.written_out(self.head, production);
        let rule = Rc::make_mut(&mut self.draft.rules[self.head]);
        rule.productions.extend(written);
        rule.is_changed |= has_groups;
    }

    /// With the groups put in place that must have no nonterminal. The operators of `E ('+' | '-') E`
    /// are such, since each has its own precedence.
    fn written_out(&self, head: usize, production: Production) -> Vec<Production> {
        let draft = &*self.draft;
        let (mut waiting, mut done) = (vec![production], Vec::new());
        while let Some(mut production) = waiting.pop() {
            let body = production.body();
            let is_operation =
                [body.first(), body.last()].contains(&Some(&Symbol::Nonterminal(head)));
            let has_precedence =
                |it: &Production| it.last_token().is_some_and(|it| draft.tokens[it].1.is_some());
            let is_group = |&(_, symbol): &(Id, Symbol)| {
                let Symbol::Nonterminal(own) = symbol else { return false };
                let Some(rule) = draft.rules.get(own).filter(|_| draft.is_new(own)) else {
                    return false;
                };
                rule.productions.iter().all(|it| !it.body().contains(&symbol))
                    && (draft.is_frozen(head)
                        || is_operation && rule.productions.iter().all(has_precedence))
            };
            let group = production.symbols().find(is_group);
            match group.and_then(|(id, _)| draft.substituted(&production, id).ok()) {
                Some(forms) => waiting.extend(
                    forms.into_iter().rev().map(|it| Production { rank: production.rank, ..it }),
                ),
                None => {
                    production.rank = production.rank.or(production.last_token());
                    done.push(production)
                }
            }
        }
        done
    }

    fn sequence(&mut self, elements: &[Element]) -> Vec<Part> {
        elements.iter().flat_map(|element| self.element(element)).collect()
    }

    fn element(&mut self, element: &Element) -> Vec<Part> {
        let (word, kind, bodies) = match &element.form {
            Form::Symbol => return Vec::from_iter(self.symbol(element.symbols.start)),
            Form::Choice(choices) if choices.len() == 1 => return self.sequence(&choices[0]),
            Form::Choice(choices) => {
                ("Choice", Kind::Choice, choices.iter().map(|it| self.sequence(it)).collect())
            }
            Form::Optional(inner) => {
                ("Option", Kind::Choice, vec![self.element(inner), Vec::new()])
            }
            Form::Repeat { item, separator, can_be_empty } => {
                let item = self.element(item);
                let between = separator.as_ref().map_or(Vec::new(), |it| self.element(it));
                let own = Part {
                    symbol: self.draft.next_symbol(),
                    reads: BTreeMap::new(),
                    writes: BTreeMap::new(),
                    is_rest: true,
                };
                let (mut first, is_whole) = if self.draft.is_frozen(self.head) {
                    let bodies = vec![item.clone(), [vec![own], between, item].concat()];
                    (vec![self.nonterminal("List", Kind::List, bodies)], !can_be_empty)
                } else {
                    let is_whole = *can_be_empty && between.is_empty();
                    let bodies = vec![[between, item.clone(), vec![own]].concat(), Vec::new()];
                    let rest = self.nonterminal(
                        if is_whole { "List" } else { "Rest" },
                        Kind::List,
                        bodies,
                    );
                    ([if is_whole { Vec::new() } else { item }, vec![rest]].concat(), is_whole)
                };
                if is_whole {
                    return first;
                }
                first.iter_mut().last().into_iter().for_each(|rest| rest.is_rest = true);
                (
                    "List",
                    Kind::List,
                    [first].into_iter().chain(can_be_empty.then(Vec::new)).collect(),
                )
            }
        };
        vec![self.nonterminal(word, kind, bodies)]
    }

    fn symbol(&self, index: usize) -> Option<Part> {
        let symbol = self.symbols[index]?;
        let port = |value: &Value| match value {
            Value::Attribute(id @ 1.., name) if self.members[id - 1].contains(&index) => {
                let (outer_name, ty) =
                    (self.draft.name_for(symbol, name), self.draft.type_of(symbol, name));
                Some((value.clone(), Port { name: name.clone(), outer_name, ty }))
            }
            _ => None,
        };
        let reads = self.whole.statements().flat_map(Statement::uses).filter_map(port).collect();
        let writes = self
            .whole
            .statements()
            .flat_map(|it| &it.targets)
            .filter_map(|it| port(&it.0))
            .collect();
        Some(Part { symbol, reads, writes, is_rest: false })
    }

    /// A list's own symbol is the draft's next one.
    fn nonterminal(&mut self, word: &str, kind: Kind, mut bodies: Vec<Vec<Part>>) -> Part {
        let (draft, own) = (&*self.draft, self.draft.next_symbol());
        let parts = || bodies.iter().flatten().filter(|part| part.symbol != own);
        let named = parts().find(|part| !draft.name(part.symbol).starts_with(['\'', '"']));
        let stem = draft.word(named.map_or(Symbol::Nonterminal(self.head), |part| part.symbol));
        let mut rule = draft.new_rule(Draft::compound(stem, word), self.head);
        self.pass_through(&mut rule, &Vec::from_iter(parts().cloned()));

        let mut result =
            Part { symbol: own, reads: BTreeMap::new(), writes: BTreeMap::new(), is_rest: false };
        let mut key = format!("{} ", draft.is_frozen(self.head));
        for (index, part) in parts().enumerate() {
            for (is_inherited, ports, outer) in
                [(true, &part.writes, &mut result.writes), (false, &part.reads, &mut result.reads)]
            {
                for (value, port) in ports {
                    if outer.contains_key(value) {
                        continue;
                    }
                    let ty = match kind {
                        _ if is_inherited || part.is_rest || self.is_any_choice(value) => {
                            port.ty.clone()
                        }
                        Kind::List => Ty::list(port.ty.clone()),
                        Kind::Choice => Ty::option(port.ty.clone()),
                    };
                    let name = rule.free_name(&port.outer_name);
                    rule.attributes.push(Attribute::new(
                        name.clone(),
                        ty.clone(),
                        is_inherited,
                        String::new(),
                    ));
                    // Two symbols of one name would get attributes of one name in different groups.
                    let is_repeat = parts().filter(|it| it.symbol == part.symbol).count() > 1;
                    key += &if is_inherited || is_repeat {
                        format!("{index} {name} ")
                    } else {
                        String::new()
                    };
                    outer.insert(value.clone(), Port { outer_name: name.clone(), name, ty });
                }
            }
        }
        for body in &mut bodies {
            body.iter_mut()
                .filter(|part| part.symbol == own)
                .for_each(|part| *part = Part { is_rest: true, ..result.clone() });
            key.extend(body.iter().map(|part| {
                if part.symbol == own { "own ".into() } else { format!("{:?} ", part.symbol) }
            }));
            key.push(if kind == Kind::List { '*' } else { '|' });
        }
        let productions =
            bodies.iter().map(|body| draft.completed(&rule, self.production(kind, body, &result)));
        rule.productions = productions.collect();
        let number = *self.shared.entry(key).or_insert(draft.rules.len());
        self.keep(number, rule);
        Part { symbol: Symbol::Nonterminal(number), ..result }
    }

    /// Adds the rule, or what it has more than the one with the same productions.
    fn keep(&mut self, number: usize, rule: Rule) {
        if number == self.draft.rules.len() {
            return self.draft.rules.push(rule.into());
        }
        let known = self.draft.edit(number);
        for attribute in rule.attributes {
            if known.attribute(&attribute.name).is_none() {
                for (own, new) in known.productions.iter_mut().zip(&rule.productions) {
                    own.items.extend(
                        new.definition(&at(HEAD, &attribute.name)).cloned().map(Item::Statement),
                    );
                }
                known.attributes.push(attribute);
            }
        }
    }

    /// Whether it is the `$2` of a choice of single symbols, which always has a value.
    fn is_any_choice(&self, value: &Value) -> bool {
        matches!(value, Value::Attribute(id, _) if self.members[id - 1].len() > 1)
    }

    /// Gives the rule the attributes whose implied equations go through it. Those that nothing uses go again at the end.
    fn pass_through(&self, rule: &mut Rule, parts: &[Part]) {
        let all = || self.draft.rules.iter().flat_map(|rule| &rule.attributes);
        for attribute in parts.iter().flat_map(|part| self.draft.attributes(part.symbol)) {
            let is_so = |implied: &Implied| {
                all().any(|it| it.name == attribute.name && it.implied.as_ref() == Some(implied))
            };
            let implied = match &attribute.implied {
                Some(own @ (Implied::Copy | Implied::Chain(..))) => Some(own.clone()),
                _ if attribute.is_inherited => None,
                _ if attribute.ty.can_be_collected() && is_so(&Implied::Collect) => {
                    Some(Implied::Collect)
                }
                _ => Some(Implied::Pass).filter(is_so),
            };
            if implied.is_some() && rule.attribute(&attribute.name).is_none() {
                rule.attributes.push(Attribute { implied, ..attribute.clone() });
            }
        }
    }

    fn production(&self, kind: Kind, body: &[Part], own: &Part) -> Production {
        let items = body.iter().zip(1..).map(|(part, id)| Item::Symbol(id, part.symbol)).collect();
        let mut production = Production { items, rank: None, span: self.whole.span };
        for (part, id) in body.iter().zip(1..) {
            for (value, port) in &part.writes {
                production
                    .add(Statement::copy(at(id, &port.name), at(HEAD, &own.writes[value].name)));
            }
        }
        for (value, port) in &own.reads {
            let sources = body.iter().zip(1..).filter_map(|(part, id)| {
                let source = Piece::Value(at(id, &part.reads.get(value)?.name));
                Some(match kind {
                    _ if part.is_rest || self.is_any_choice(value) => vec![source],
                    Kind::List => vec![text("["), source, text("]")],
                    Kind::Choice => vec![text("Some("), source, text(")")],
                })
            });
            let mut right = Vec::from_iter(sources).join(&text(" ++ "));
            right.extend(
                right.is_empty().then(|| text(if kind == Kind::List { "[]" } else { "None" })),
            );
            production.add(Statement::equation(at(HEAD, &port.name), right));
        }
        Production { rank: production.last_token(), ..production }
    }
}
