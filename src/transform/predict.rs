//! Goes on from left factoring towards LL(1). Where choices start with one token through different
//! nonterminals, it substitutes those until there is a common start to factor out.

use super::draft::{Draft, Id, Obstacle};
use crate::grammar::translator::bnf::Symbol;
use crate::report::sets::{Cause, Set, Sets};

/// No such search ends on every grammar. These are for one clash, and in productions looked at for all.
const MOST_ROUNDS: usize = 24;
const MOST_NEW_PRODUCTIONS: usize = 100;
const MOST_WORK: usize = 150_000;

/// So many choices that have no part in a clash get a nonterminal, instead of a copy of their context each.
const MANY_CHOICES: usize = 3;

/// A symbol to substitute: its rule, its production there, and which of its own choices have no part in the clash.
type Site = (usize, usize, Id, Vec<bool>);

impl Draft {
    /// It keeps only the rewrites that end a clash. Gives why others failed, where that was for an equation.
    pub fn remove_clashes(&mut self) -> Vec<(usize, Obstacle)> {
        let (mut obstacles, mut work) = (Vec::new(), 0);
        let mut clashing = self.clashing();
        for head in clashing.clone().into_iter().rev() {
            let mut attempt = self.clone();
            match clashing.contains(&head).then(|| attempt.expand(head, &mut work)) {
                Some(Ok(true)) => {
                    let left = attempt.clashing();
                    if !left.contains(&head) && left.len() < clashing.len() {
                        (*self, clashing) = (attempt, left);
                    }
                }
                Some(Err(obstacle)) => obstacles.push((head, obstacle)),
                _ => {}
            }
        }
        obstacles
    }

    fn clashing(&self) -> Vec<usize> {
        let bnf = self.bnf();
        Sets::of(&bnf).clashes().iter().map(|clash| bnf.productions[clash.rivals[0]].head).collect()
    }

    /// Gives whether it came to an end.
    fn expand(&mut self, head: usize, work: &mut usize) -> Result<bool, Obstacle> {
        let (first_new, size) = (self.rules.len(), self.productions().count());
        for round in 0..MOST_ROUNDS {
            *work += size;
            if *work > MOST_WORK || self.productions().count() > size + MOST_NEW_PRODUCTIONS {
                break;
            }
            let Some((rule, index, id, is_apart)) = self.site(|it| it == head || it >= first_new)
            else {
                return Ok(round > 0);
            };
            if self.is_frozen(rule) {
                break;
            }
            let production = self.rules[rule].productions[index].clone();
            if let Some((_, Symbol::Nonterminal(inner))) =
                production.symbols().find(|it| it.0 == id)
                && inner != rule
            {
                self.set_aside(inner, &is_apart);
            }
            let forms = self.substituted(&production, id)?;
            self.edit(rule).productions.splice(index..=index, forms);
            if let Some((_, obstacle)) = self.factor(rule).pop() {
                return Err(obstacle);
            }
        }
        Ok(false)
    }

    fn site(&self, is_open: impl Fn(usize) -> bool) -> Option<Site> {
        let bnf = self.bnf();
        let sets = Sets::of(&bnf);
        let site = |production: usize, position: usize, on: &Set| {
            let head = bnf.productions[production].head;
            let index = production - sets.alternatives[head][0];
            let (id, symbol) = self.rules[head].productions[index].symbols().nth(position)?;
            let Symbol::Nonterminal(inner) = symbol else { return None };
            let is_apart =
                |&it: &usize| sets.starting(&bnf.productions[it].body, on).is_disjoint(on);
            Some((head, index, id, sets.alternatives[inner].iter().map(is_apart).collect()))
        };
        let own = sets.rules.iter().filter(|own| is_open(bnf.productions[own[0]].head));
        own.filter_map(|own| sets.clash(own)).find_map(|clash| {
            let head = bnf.productions[clash.rivals[0]].head;
            let on = Set::from_iter(clash.on.first().copied());
            let leader = |production: usize| match bnf.productions[production].body.first() {
                Some(&Symbol::Nonterminal(own)) if sets.first_of(production).is_superset(&on) => {
                    Some((production, own))
                }
                _ => None,
            };
            let leaders = Vec::from_iter(clash.rivals.iter().copied().filter_map(leader));
            match clash.cause {
                Cause::LeftRecursion => None,
                // One that the others can start with waits until they do.
                Cause::SameStart => {
                    let is_outermost = |&&(_, own): &&(usize, usize)| {
                        leaders.iter().all(|it| !sets.corners(it.1)[own])
                    };
                    site(leaders.iter().find(is_outermost)?.0, 0, &clash.on)
                }
                // The choice moves to where it is known what follows.
                Cause::Follow => sets.rules.iter().flatten().find_map(|&production| {
                    let own = &bnf.productions[production];
                    let meets = |&(place, child): &(usize, usize)| {
                        child == head
                            && !sets
                                .starting(&own.body[place..], &Set::new())
                                .is_disjoint(&clash.on)
                    };
                    site(production, own.children().find(meets)?.0 - 1, &clash.on)
                }),
            }
        })
    }

    /// Moves those choices to a nonterminal of their own, if they are many.
    fn set_aside(&mut self, head: usize, is_apart: &[bool]) {
        let mut is_apart = is_apart.iter();
        let (apart, mut kept): (Vec<_>, Vec<_>) = self.rules[head]
            .productions
            .iter()
            .cloned()
            .partition(|_| is_apart.next() == Some(&true));
        if apart.len() >= MANY_CHOICES && !self.is_frozen(head) {
            kept.push(self.unit(head, self.next_symbol()));
            self.add_like(
                head,
                Draft::compound(self.word(Symbol::Nonterminal(head)), "Other"),
                apart,
            );
            self.edit(head).productions = kept;
        }
    }
}
