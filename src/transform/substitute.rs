//! Puts the productions of a nonterminal in its place. Its attributes become `let`s.

use super::draft::{
    Draft, HEAD, Id, Item, Obstacle, Piece, Production, Statement, Value, at, fresh, text,
};
use crate::grammar::translator::Ty;
use crate::grammar::translator::bnf::Symbol;

/// Stand for texts that only the writer knows: the type of a new `let`, and the name of the function
/// that gives the span from one symbol to another, which may be empty.
pub const TYPE: &str = "\0type";
pub const UP_TO: &str = "\0up_to";

impl Draft {
    /// A production for each of those of the symbol `id`.
    pub fn substituted(&self, outer: &Production, id: Id) -> Result<Vec<Production>, Obstacle> {
        let Item::Symbol(_, Symbol::Nonterminal(inner)) = outer.items[outer.index_of(id)] else {
            return Ok(vec![outer.clone()]);
        };
        self.rules[inner]
            .productions
            .iter()
            .map(|own| self.spliced(outer.clone(), id, inner, own.clone()))
            .collect()
    }

    fn spliced(
        &self,
        mut outer: Production,
        id: Id,
        nonterminal: usize,
        mut inner: Production,
    ) -> Result<Production, Obstacle> {
        let offset = outer.unused_id();
        inner.renumber(|own| if own == HEAD { id } else { own + offset });
        for _ in 0..2 {
            self.keep_locals_apart(&mut inner, &outer);
            std::mem::swap(&mut inner, &mut outer);
        }
        let (is_alone, index) = (outer.symbols().count() == 1, outer.index_of(id));
        if outer.symbols().next_back().is_some_and(|(last, _)| last == id) {
            outer.rank = inner.rank.or(outer.rank);
        }
        outer.items.splice(index..=index, inner.items.clone());
        for given in ["span", "line"] {
            if outer.count_uses(&at(id, given)) > 0 {
                let whole = vec![Piece::Value(at(HEAD, given))];
                let value =
                    if is_alone { whole } else { self.position(nonterminal, &inner, given)? };
                outer.replace(&at(id, given), &value);
            }
        }
        for attribute in &self.rules[nonterminal].attributes {
            let wanted = self.name_for(Symbol::Nonterminal(nonterminal), &attribute.name);
            let local = Value::Local(fresh(&wanted, |name| self.is_mentioned(&outer, name)));
            outer.rename(|value| {
                if *value == at(id, &attribute.name) { &local } else { value }.clone()
            });
            for statement in outer.statements_mut().filter(|it| it.defines(&local)) {
                statement.targets[0].1 = Some(attribute.ty.clone());
                statement.left =
                    vec![text("let "), Piece::Value(local.clone()), text(TYPE), text(" = ")];
            }
            // The notation skips an equation for a symbol that an option leaves out.
            inline(
                &mut outer,
                &local,
                &attribute.ty,
                self.is_new(nonterminal) && attribute.is_inherited,
            );
        }
        Ok(outer)
    }

    /// The `span` or the `line` of a production's head, from those of its symbols.
    pub fn position(
        &self,
        head: usize,
        production: &Production,
        given: &str,
    ) -> Result<Vec<Piece>, Obstacle> {
        let symbols = Vec::from_iter(production.symbols());
        let of = |index: usize| Piece::Value(at(symbols[index].0, given));
        if symbols.is_empty() {
            let why = format!(
                "an equation needs the `{given}` of {}, which no symbol has",
                self.show(head, production)
            );
            return Err((production.span, why));
        }
        let (mut pieces, nullable) = (vec![of(0)], self.bnf().deriving(false));
        let is_solid = |&(_, symbol): &(Id, Symbol)| !matches!(symbol, Symbol::Nonterminal(own) if nullable[own]);
        let solid = symbols.iter().rposition(is_solid).unwrap_or(0);
        for index in (solid.max(1)..symbols.len()).filter(|_| given == "span") {
            let opening = [text(if index == solid { "cover" } else { UP_TO }), text("(")];
            pieces = [&opening[..], &pieces, &[text(", "), of(index), text(")")]].concat();
        }
        Ok(pieces)
    }

    fn keep_locals_apart(&self, own: &mut Production, other: &Production) {
        for (local, _) in Vec::from_iter(own.statements().flat_map(|it| it.targets.clone())) {
            let Value::Local(name) = &local else { continue };
            if self.is_mentioned(other, name) {
                let new = Value::Local(fresh(name, |it| {
                    self.is_mentioned(other, it) || self.is_mentioned(own, it)
                }));
                own.rename(|value| if *value == local { &new } else { value }.clone());
            }
        }
    }

    /// Whether a `let` of this name could change what the production's statements mean.
    fn is_mentioned(&self, production: &Production, name: &str) -> bool {
        let mut pieces = production.statements().flat_map(|it| it.left.iter().chain(&it.right));
        production.symbols().any(|(_, symbol)| self.name(symbol) == name)
            || pieces.any(|piece| match piece {
                Piece::Text(text) => text
                    .split(|it: char| !it.is_alphanumeric() && it != '_')
                    .any(|word| word == name),
                Piece::Value(value) => matches!(value, Value::Local(own) if own == name),
            })
    }
}

/// Does without a `let` where that reads better and changes nothing.
fn inline(production: &mut Production, local: &Value, ty: &Ty, is_optional: bool) {
    let Some(own) = production.definition(local).cloned() else { return };
    let users = Vec::from_iter(
        production.statements().filter(|it| it.uses().any(|used| used == local)).cloned(),
    );
    match &users[..] {
        [] if is_optional || !own.has_effect => {}
        _ if own.copied().is_some() => production.replace(local, &own.right),
        [user] if user.copied() == Some(local) && user.attribute().is_some() => {
            let target = &user.targets[0].0;
            production.take(target);
            let found = production.statements_mut().filter(|it| it.defines(local));
            found.for_each(|it| *it = own.clone().aimed_at(target.clone()));
        }
        // Floats are not added in another order.
        _ if own.is_join && *ty != Ty::Float && users.iter().all(|user| user.is_join) => {
            for user in production.statements_mut().filter(|it| it.uses().any(|used| used == local))
            {
                let parts = user
                    .uses()
                    .flat_map(|it| if it == local { own.uses().collect() } else { vec![it] });
                user.right = Statement::join(local.clone(), parts.cloned(), ty).right;
            }
        }
        _ => return,
    }
    production.take(local);
}
