//! The attributes of a list's nonterminal, and their equations. They carry values between the
//! production that has the list and each of its items.

use super::{List, Member, Reach};
use crate::grammar::ast::{Direction, Implied, Name};
use crate::grammar::attributes::{Attribute, Attributes, Role};
use crate::grammar::resolved::{Production, Symbol};
use crate::grammar::translator::value::{EMPTY, SOME_CASE};
use crate::grammar::translator::{Primitive, Ty};
use crate::grammar::typed::{Expr, ExprKind, Occurrence, Operation, Step, Target};
use crate::text::Span;

/// A reference is read as an attribute with this name.
pub const NODE: &str = "&";

impl Member {
    /// The type of an attribute of its symbol, in the action.
    pub fn wrapped(&self, ty: Ty) -> Ty {
        self.wrappers.iter().rev().fold(ty, |inner, &shape| Ty::Compound(shape, vec![inner]))
    }
}

impl Attributes {
    /// All but those that gather values, which are added once an equation asks for them.
    pub(in crate::grammar) fn of_list(&self, list: &List) -> Vec<Attribute> {
        let is_collected = |name: &Name| {
            self.all().any(|it| it.name.text == name.text && it.implied == Some(Implied::Collect))
        };
        let mut own: Vec<Attribute> = Vec::new();
        for (index, member) in list.members.iter().enumerate() {
            for attribute in member.symbol.map_or(&[][..], |symbol| self.of(symbol)) {
                let is_fixed = list.fixed[index].contains(&attribute.name.text);
                let (role, implied) = match (&attribute.implied, attribute.direction) {
                    (Some(chain @ Implied::Chain(..)), _) if !is_fixed => {
                        (Role::Through(index), Some(chain.clone()))
                    }
                    (implied, Direction::Inherited) => (Role::ToEach(index), implied.clone()),
                    _ if attribute.ty.can_be_collected() && is_collected(&attribute.name) => {
                        (Role::Through(index), Some(Implied::Collect))
                    }
                    _ => continue,
                };
                let is_known = |it: &Attribute| it.is_called(&attribute.name.text);
                if role == Role::ToEach(index) || !own.iter().any(is_known) {
                    own.push(Attribute {
                        role,
                        implied,
                        is_listed: false,
                        start: None,
                        ..attribute.clone()
                    });
                }
            }
        }
        own.sort_by_key(|attribute| attribute.direction);
        own
    }

    /// What an equation for an inherited attribute of a member defines, unless that is absent.
    pub fn given_to(
        &self,
        production: &Production,
        member: &Member,
        name: &str,
    ) -> Option<Occurrence> {
        match member.reach {
            Reach::At(place) => self.find(production, place, name),
            Reach::InList(place, index) => {
                let slot = self.slot_for(production.symbol(place), Role::ToEach(index), name)?;
                Some(Occurrence { place, slot })
            }
            Reach::Absent | Reach::NotYet => None,
        }
    }

    fn slot_for(&self, list: Symbol, role: Role, name: &str) -> Option<usize> {
        self.of(list).iter().position(|it| it.role == role && it.name.text == name)
    }

    /// Reads an attribute, of type `ty`, that the member's symbol has.
    pub fn read(
        &mut self,
        production: &Production,
        member: &Member,
        (name, ty): (&Name, &Ty),
        span: Span,
    ) -> Expr {
        let at = |kind| Expr::new(kind, span);
        let value = match member.reach {
            Reach::At(place) => {
                match (self.find(production, place, &name.text), name.text.as_str()) {
                    (Some(occurrence), _) => at(ExprKind::Attribute(occurrence)),
                    (None, NODE) => at(ExprKind::NodeAt(place)),
                    (None, "text") => at(ExprKind::TextAt(place)),
                    (None, "span") => at(ExprKind::SpanAt(place)),
                    (None, _) => {
                        Expr::primitive(Primitive::Line, vec![at(ExprKind::SpanAt(place))], span)
                    }
                }
            }
            Reach::InList(place, index) => {
                let (list, role) = (production.symbol(place), Role::FromEach(index));
                let slot = self.slot_for(list, role, &name.text).unwrap_or_else(|| {
                    let inside = Member {
                        wrappers: member.wrappers[member.taken..].into(),
                        ..member.clone()
                    };
                    let (name, ty, direction) =
                        (name.clone(), inside.wrapped(ty.clone()), Direction::Synthesized);
                    self.add(
                        list,
                        Attribute {
                            name,
                            direction,
                            ty,
                            implied: None,
                            is_listed: false,
                            role,
                            start: None,
                        },
                    )
                });
                at(ExprKind::Attribute(Occurrence { place, slot }))
            }
            Reach::Absent | Reach::NotYet => Expr::word(EMPTY, span),
        };
        let some = |inner| {
            Expr::apply(Operation::Build, vec![Expr::word(SOME_CASE.into(), span), inner], span)
        };
        (0..member.taken).fold(value, |inner, _| some(inner))
    }

    /// The equations of a list's production, but for those of chains and of `%collect`, which are implied.
    pub fn list_steps(&mut self, production: &Production) -> Vec<Step> {
        let (head, span) = (production.symbol(0), production.span);
        let has_earlier = production.body.first() == Some(&head);
        let mut steps = Vec::new();
        let mut define = |target, value| {
            let (target, position) = (Target::Attribute(target), production.body.len());
            steps.push(Step { target, value, position, span, written: None })
        };
        for (slot, Attribute { name, role, ty, .. }) in self.of(head).to_vec().iter().enumerate() {
            let [own, earlier] = [0, 1].map(|place| Occurrence { place, slot });
            let value_of = |occurrence| Expr::new(ExprKind::Attribute(occurrence), span);
            match *role {
                Role::ToEach(index) => {
                    let heirs = [
                        has_earlier.then_some(earlier),
                        self.given_to(production, &production.members[index], &name.text),
                    ];
                    heirs.into_iter().flatten().for_each(|heir| define(heir, value_of(own)));
                }
                Role::FromEach(index) => {
                    let member = &production.members[index];
                    let mut parts = Vec::from_iter(has_earlier.then(|| value_of(earlier)));
                    if member.reach != Reach::NotYet {
                        let bare = (0..=member.wrappers.len()).fold(ty, |ty, _| ty.inner());
                        let item = self.read(production, member, (name, bare), span);
                        parts.push(Expr::apply(Operation::List, vec![item], span));
                    }
                    define(own, Expr::joined(parts, span));
                }
                Role::Own | Role::Through(_) => {}
            }
        }
        steps
    }
}
