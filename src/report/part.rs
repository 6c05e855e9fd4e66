//! The part of a grammar that a view shows: the attributes that are asked for, and all that they need.

use std::collections::BTreeSet;

use super::refusals;
use crate::draw::document::{Cell, Line, code, prose};
use crate::grammar::class::left_to_right;
use crate::grammar::translator::Translator;
use crate::grammar::translator::bnf::{Bnf, Symbol};
use crate::grammar::translator::outline::{
    Attribute, Input, Occurrence, Outline, Statement, Target,
};
use crate::text::{Report, words};

pub struct Part<'a> {
    pub translator: &'a Translator,
    pub outline: &'a Outline,
    roots: Vec<usize>,
    /// All of them, if this is empty.
    asked: &'a [String],
    /// Its attributes, each as its symbol and its slot.
    needed: BTreeSet<(Symbol, usize)>,
    /// Each with whether each of its statements is in the part. Every plain form is here, and so are the lists.
    productions: Vec<(usize, Vec<bool>)>,
}

/// The nonterminals of these names, or why there are none.
pub fn roots(bnf: &Bnf, names: &[String]) -> Result<Vec<usize>, String> {
    let root = |name: &String| {
        let found = bnf.nonterminals.iter().position(|known| known == name);
        found.ok_or_else(|| unknown("nonterminal", name, bnf.named()))
    };
    names.iter().map(root).collect()
}

/// Those that the roots derive, or all if there is no root.
pub fn productions(bnf: &Bnf, roots: &[usize]) -> Vec<usize> {
    let reached = bnf.reachable(roots);
    let is_kept = |&index: &usize| roots.is_empty() || reached[bnf.productions[index].head];
    (0..bnf.productions.len()).filter(is_kept).collect()
}

pub(super) fn unknown<'a>(
    what: &str,
    name: &str,
    known: impl Iterator<Item = &'a String>,
) -> String {
    let mut known: Vec<&str> = known.map(String::as_str).collect();
    known.sort_unstable();
    known.dedup();
    let hint = match words::closest(name, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.is_empty() => "it has none".into(),
        None => format!("it has {}", known.join(", ")),
    };
    format!("the grammar has no {what} {}: {hint}", words::quoted(name))
}

impl<'a> Part<'a> {
    pub fn new(
        (translator, outline): (&'a Translator, &'a Outline),
        from: &[String],
        asked: &'a [String],
    ) -> Result<Self, String> {
        let declared = || outline.declared_attributes().map(|attribute| &attribute.name);
        if let Some(name) = asked.iter().find(|&name| declared().all(|known| known != name)) {
            return Err(unknown("attribute", name, declared()));
        }
        let (bnf, roots) = (&outline.bnf, roots(&outline.bnf, from)?);
        let kept = refusals::kept(bnf, |at, _| translator.syntax.guide.refused.contains(&at));
        let own = Vec::from_iter((0..kept.len()).filter(|&at| kept[at]));
        let language = Bnf {
            productions: own.iter().map(|&at| bnf.productions[at].clone()).collect(),
            ..bnf.clone()
        };
        let unshown = |at: usize| (own[at], vec![false; outline.actions[own[at]].statements.len()]);
        let productions = productions(&language, &roots).into_iter().map(unshown).collect();
        let mut part =
            Part { translator, outline, roots, asked, needed: BTreeSet::new(), productions };
        part.gather();

        let has_rules = |(at, shown): &&(usize, Vec<bool>)| {
            let head = bnf.productions[*at].symbol(0);
            asked.is_empty() || shown.contains(&true) || part.needed.iter().any(|it| it.0 == head)
        };
        let heads = part.productions.iter().filter(has_rules).map(|it| bnf.productions[it.0].head);
        let is_used = language.reachable(&Vec::from_iter(heads));
        part.productions.retain(|(at, _)| is_used[bnf.productions[*at].head]);
        match part.productions.is_empty() {
            true => Err("no symbol in that part of the grammar has those attributes".into()),
            false => Ok(part),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.roots.is_empty() && self.asked.is_empty()
    }

    /// Takes the attributes that are asked for and the effects that use them, and then all that those need.
    /// What enters a name in a needed scope is needed too.
    fn gather(&mut self) {
        let (outline, asked) = (self.outline, self.asked);
        let is_asked = |attribute: &Attribute| asked.is_empty() || asked.contains(&attribute.name);
        for (production, _) in &self.productions {
            let head = outline.bnf.productions[*production].symbol(0);
            let slots = outline.attributes_of(head).iter().zip(0..).filter(|(it, _)| is_asked(it));
            self.needed.extend(slots.map(|(_, slot)| (head, slot)));
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (production, shown) in &mut self.productions {
                let (actions, plain) =
                    (&outline.actions[*production], &outline.bnf.productions[*production]);
                let key = |at: Occurrence| (plain.symbol(at.place), at.slot);
                for (index, statement) in actions.statements.iter().enumerate().rev() {
                    let uses = |is_one: &dyn Fn(Occurrence) -> bool| {
                        let mut sources = actions.sources(index).into_iter();
                        sources.any(|(used, _)| matches!(used, Input::Attribute(at) if is_one(at)))
                    };
                    shown[index] = shown[index]
                        || match statement.target {
                            Target::Attribute(target) => self.needed.contains(&key(target)),
                            _ => {
                                asked.is_empty()
                                    || statement.has_effect
                                        && uses(&|at| is_asked(outline.attribute(*production, at)))
                            }
                        }
                        || statement.declares
                            && uses(&|at| {
                                self.needed.contains(&key(at))
                                    && outline.attribute(*production, at).is_inherited
                            });
                    if !shown[index] {
                        continue;
                    }
                    if let Target::Attribute(target) = statement.target {
                        has_grown |= self.needed.insert(key(target));
                    }
                    for &(owner, slot) in &statement.follows {
                        has_grown |= slot
                            .is_some_and(|it| self.needed.insert((Symbol::Nonterminal(owner), it)));
                    }
                    for &(input, _) in &statement.inputs {
                        match input {
                            Input::Let(earlier) => shown[earlier] = true,
                            Input::Attribute(source) => {
                                has_grown |= self.needed.insert(key(source))
                            }
                            Input::Given(..) => {}
                        }
                    }
                }
            }
        }
    }

    /// Each with its nonterminal. Those of lists are left out.
    pub fn attributes(&self) -> impl Iterator<Item = (usize, &'a Attribute)> {
        self.needed.iter().filter_map(|&(symbol, slot)| match symbol {
            Symbol::Nonterminal(owner) if !self.outline.bnf.lists[owner] => {
                Some((owner, &self.outline.attributes[owner][slot]))
            }
            _ => None,
        })
    }

    pub fn statements(&self) -> impl Iterator<Item = &'a Statement> {
        let own = self
            .productions
            .iter()
            .flat_map(|(at, shown)| self.outline.actions[*at].statements.iter().zip(shown));
        own.filter_map(|(statement, is_shown)| is_shown.then_some(statement))
    }

    /// Names what the roots inherit, whose equations are outside the part.
    pub fn given(&self) -> Option<Line> {
        let given =
            self.attributes().filter(|(owner, it)| it.is_inherited && self.roots.contains(owner));
        let names = given
            .map(|(owner, it)| format!("{}.{}", self.outline.bnf.nonterminals[owner], it.name));
        let names = Some(words::separated(names, ", ")).filter(|names| !names.is_empty())?;
        Some(
            prose("This part takes as given what is inherited from outside it: ")
                .code(&names)
                .prose("."),
        )
    }

    /// The first equation that keeps it from being L-attributed.
    pub fn breach(&self) -> Option<Report> {
        let breach = |(production, shown): &(usize, Vec<bool>)| {
            left_to_right::breach(self.outline, *production, |statement| shown[statement])
        };
        self.productions.iter().find_map(breach)
    }

    /// The first statement whose needs are not fixed, so that the condition says nothing of it.
    pub fn undecided(&self) -> Option<Report> {
        let undecided = |(production, shown): &(usize, Vec<bool>)| {
            left_to_right::undecided(self.outline, *production, |statement| shown[statement])
        };
        self.productions.iter().find_map(undecided)
    }

    /// A row for each written production, with the lines that `cell` gives. The ways through a
    /// choice can differ in those, and have a row each unless it `merges` them.
    pub fn rows(
        &self,
        mut cell: impl FnMut(usize, &[bool]) -> Cell,
        merges: bool,
        if_empty: &str,
    ) -> Vec<Vec<Cell>> {
        let (bnf, mut rows) = (&self.outline.bnf, Vec::<(usize, Cell)>::new());
        // A form that leaves a part out has only some of the equations of a full one.
        let is_written = |it: &&(usize, _)| {
            bnf.productions[it.0].is_full && !bnf.lists[bnf.productions[it.0].head]
        };
        for (production, shown) in self.productions.iter().filter(is_written) {
            let mut own = cell(*production, shown);
            let is_same =
                |other: usize| bnf.productions[other].span == bnf.productions[*production].span;
            match rows.last_mut() {
                Some((last, lines)) if is_same(*last) && (merges || *lines == own) => {
                    own.retain(|line| !lines.contains(line));
                    lines.extend(own);
                }
                _ => rows.push((*production, own)),
            }
        }
        let row = |(production, lines): (usize, Cell)| {
            vec![
                vec![code(&bnf.show(production))],
                if lines.is_empty() { vec![prose(if_empty)] } else { lines },
            ]
        };
        rows.into_iter().map(row).collect()
    }
}
