//! What each scope holds, and since when. A scope does not know the type of its entries, so that is
//! taken from the attributes that hold it.

use super::ropes::End;
use super::{Readout, Typed};
use crate::eval::interpreter::value_span;
use crate::grammar::translator::value::Value;
use crate::grammar::translator::{Shape, Ty};
use crate::text::{Span, words};

/// How far inside a record or a variant a scope or a span is still found.
const DEPTH: usize = 3;

#[derive(Default)]
pub struct Scope<'a> {
    /// The outermost scope around it.
    root: usize,
    /// Known only at the root.
    entry_type: Option<&'a Ty>,
    /// For each entry, its number among all declarations.
    pub numbers: Vec<u32>,
    /// The names that are shown, each with that number.
    pub names: Vec<(u32, String)>,
    /// Its index in the readout's tables, if it is one.
    pub table: Option<usize>,
}

impl<'a> Readout<'a> {
    pub(super) fn find_scopes(&mut self) {
        let scopes = &self.trace.evaluator.scopes;
        for id in 0..scopes.count() {
            let root = scopes.parent(id).map_or(id, |parent| self.scopes[parent].root);
            self.scopes.push(Scope { root, ..Scope::default() });
        }
        for (&scope, number) in scopes.declarations().iter().zip(0..) {
            self.scopes[scope as usize].numbers.push(number);
        }
        for (id, scope) in self.scopes.iter_mut().enumerate() {
            let names = scopes.entries(id).map(|(name, _)| words::shortened(name, 80));
            scope.names = scope.numbers.iter().copied().zip(names).collect();
        }
        // A scope outlasts the step that makes it only by being in that step's value, or in an entry.
        let mut made = 0;
        for step in 0..self.trace.steps.len() {
            if std::mem::replace(&mut made, self.trace.steps[step].scopes) < made {
                for (scope, ty) in self.scopes_in(step) {
                    let root = self.scopes[scope as usize].root;
                    self.scopes[root].entry_type = Some(ty);
                }
            }
        }
    }

    /// The scopes in a step's value, each with the type of its entries.
    fn scopes_in(&mut self, step: usize) -> Vec<Typed<'a>> {
        let mut parts = self.typed(step).map(|value| self.parts(value, DEPTH)).unwrap_or_default();
        for (list, ty) in parts.clone() {
            let Ty::Compound(Shape::List, item) = ty else { continue };
            let ends = [End::Front, End::Back].map(|end| self.items_at(list, end, 1)).concat();
            parts.extend(ends.into_iter().flat_map(|end| self.parts((end, &item[0]), DEPTH)));
        }
        let scope = |(value, ty): Typed<'a>| match ty {
            Ty::Compound(Shape::Scope, entry) => Some((value, &entry[0])),
            _ => None,
        };
        parts.into_iter().filter_map(scope).collect()
    }

    pub(super) fn entry_type(&self, scope: usize) -> Option<&'a Ty> {
        self.scopes[self.scopes[scope].root].entry_type
    }

    /// As in `scope 2 {a, b}`, with the names that it had after that many declarations.
    pub(super) fn scope_text(&self, scope: usize, declarations: u32, most: usize) -> String {
        // One that a `show_` function made is not known.
        let Some(Scope { names, table, .. }) = self.scopes.get(scope) else { return "{}".into() };
        let names = &names[..names.partition_point(|&(number, _)| number < declarations)];
        let front = if names.len() <= most { names.len() } else { most / 2 };
        let back = if names.len() <= most { &[] } else { &names[names.len() - (most - front)..] };
        let gap = (names.len() > most).then_some("…");
        let (front, back) =
            (names[..front].iter().map(|(_, name)| &**name), back.iter().map(|(_, name)| &**name));
        let shown = front.chain(gap).chain(back).collect::<Vec<_>>().join(", ");
        table.map_or(String::new(), |table| format!("scope {} ", table + 1)) + "{" + &shown + "}"
    }

    /// The step that made the declaration with this number.
    pub(super) fn declaring_step(&self, number: u32) -> usize {
        self.trace.steps.partition_point(|step| step.declarations <= number)
    }

    /// Where an entry was declared: the first span in it, or else the name in the node that declared it.
    pub(super) fn declared_at(&self, entry: Typed<'a>, name: &str, number: u32) -> Span {
        if let Some((span, _)) =
            self.parts(entry, DEPTH).into_iter().find(|(_, ty)| **ty == Ty::Span)
        {
            return value_span(span);
        }
        let node = self.trace.steps[self.declaring_step(number)].instance.node;
        let mut children =
            self.trace.hidden().children(node).map(|(above, place)| self.trace.span(above, place));
        let is_name = |&span: &Span| self.trace.source().slice(span).eq_ignore_ascii_case(name);
        children.find(is_name).unwrap_or(Span::at(self.trace.span(node, 0).start))
    }

    /// Where the name at `used` was declared, by the scopes in a step's value. An entry that was
    /// made after the step `now` counts only if there is no other.
    pub fn declaration(&mut self, step: usize, used: Span, now: usize) -> Option<Span> {
        let name = self.trace.source().slice(used);
        let (lower, made) = (name.to_lowercase(), self.trace.steps[now].declarations);
        let starts = self.scopes_in(step);
        let scopes = &self.evaluator().scopes;
        starts.into_iter().find_map(|(start, ty)| {
            let outwards =
                || std::iter::successors(Some(start as usize), |&scope| scopes.parent(scope));
            let entries = |key: &str| -> Vec<(u32, Value)> {
                let own = |scope: usize| {
                    let (index, (_, entry)) =
                        scopes.entries(scope).enumerate().find(|(_, entry)| entry.0 == key)?;
                    Some((*self.scopes[scope].numbers.get(index)?, entry))
                };
                outwards().filter_map(own).collect()
            };
            let found = Some(entries(name))
                .filter(|found| !found.is_empty())
                .unwrap_or_else(|| entries(&lower));
            let places: Vec<(u32, Span)> = found
                .into_iter()
                .map(|(number, entry)| (number, self.declared_at((entry, ty), name, number)))
                .collect();
            let is_in_sight = |&&(number, at): &&(u32, Span)| number < made || at == used;
            let &(_, at) = places.iter().find(is_in_sight).or(places.first())?;
            // What the language itself declares has no such place.
            (at.start == at.end || self.trace.source().slice(at).eq_ignore_ascii_case(name))
                .then_some(at)
        })
    }
}
