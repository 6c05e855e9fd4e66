//! Rewrites lists, options and groups as plain productions.
//!
//! An option or a choice is written out in each of its forms, so it adds no conflict. A repeat is a
//! left-recursive nonterminal that users never see, and lists of the same symbols share one.

pub mod attributes;
mod spelling;
pub mod textbook;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ast::{Alternative, Element, Form, Layer, Name};
use super::resolved::{Production, Symbol};
use super::translator::{Shape, bnf};
use crate::text::Report;
use spelling::spelt;

/// Of one production.
const MAX_FORMS: usize = 1024;

/// A symbol as it is written, in one plain form of its production.
#[derive(Clone)]
pub struct Member {
    /// Its index among the symbols of the written production.
    pub index: usize,
    /// Missing for an `ε`.
    pub symbol: Option<Symbol>,
    /// The lists and options around it, outermost first.
    pub wrappers: Vec<Shape>,
    /// How many of those are options that are taken, and stand outside any list.
    pub taken: usize,
    pub reach: Reach,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// The next option around it is not taken, or the next list is empty.
    Absent,
    /// It is of a separator, and this is the first item.
    NotYet,
    At(usize),
    /// The list at that place has it as its member with that index.
    InList(usize, usize),
}

/// The nonterminal of a repeat.
pub struct List {
    pub name: Name,
    pub members: Vec<Member>,
    /// By member: the chains that an equation gives a value for each item.
    fixed: Vec<Vec<String>>,
}

#[derive(Clone, Default)]
struct PlainForm {
    /// Each with the written symbols that it stands for.
    body: Vec<(Symbol, Range<usize>)>,
    members: Vec<Member>,
    omits: bool,
}

#[derive(Default)]
pub struct Expansion<'a> {
    /// Their nonterminals come after this many.
    pub named: usize,
    pub lists: Vec<List>,
    /// Those of the lists, each after those of the lists inside it.
    pub productions: Vec<Production<'a>>,
    numbers: FxHashMap<String, usize>,
}

/// A production with its names resolved.
pub struct Written<'a> {
    pub head: usize,
    pub alternative: &'a Alternative,
    pub layer: Layer,
    pub precedence: Option<usize>,
    /// These three are by written symbol.
    pub symbols: Vec<Option<Symbol>>,
    /// Without the digits that tell repeats apart.
    pub plain_names: Vec<String>,
    pub fixed: Vec<Vec<String>>,
    pub additions: Vec<(&'a Alternative, Layer)>,
}

impl<'a> Written<'a> {
    /// Its body, without the digits that tell repeats apart.
    pub fn shape(&self) -> Vec<String> {
        let numbers = Vec::from_iter(self.symbols.iter().map(|symbol| format!("{symbol:?}")));
        spelt(&self.alternative.elements, &numbers)
    }

    /// Takes the same production from a later module. Of two of the user's, that is the one that is used,
    /// so it comes first.
    pub fn add(&mut self, mut other: Written<'a>) -> Option<Report> {
        if other.layer >= self.layer {
            std::mem::swap(self, &mut other);
        }
        let position = self.additions.partition_point(|(_, layer)| *layer > other.layer);
        let added = [(other.alternative, other.layer)].into_iter().chain(other.additions);
        self.additions.splice(position..position, added);
        self.precedence = other.precedence.or(self.precedence);
        for (own, more) in self.fixed.iter_mut().zip(other.fixed) {
            own.extend(more);
        }
        let forward = other.alternative.forward.as_ref()?;
        let error = Report::error(
            forward.span,
            "a production that is written again cannot be given a forward",
        );
        Some(error.note(self.alternative.span, "it is this one"))
    }
}

impl<'a> Expansion<'a> {
    pub fn after(named: usize) -> Self {
        Expansion { named, ..Expansion::default() }
    }

    pub fn list(&self, symbol: Symbol) -> Option<&List> {
        let Symbol::Nonterminal(number) = symbol else { return None };
        self.lists.get(number.checked_sub(self.named)?)
    }

    pub fn expand(&mut self, written: &Written<'a>) -> Result<Vec<Production<'a>>, Report> {
        let alternative = written.alternative;
        let names = Vec::from_iter(alternative.symbols.iter().map(|it| it.spelling()));
        let texts = spelt(&alternative.elements, &names);
        let forms = self.sequence(written, &alternative.elements)?.into_iter();
        Ok(forms
            .map(|form| (form.texts(&texts), form))
            .map(|(texts, form)| form.production(written, written.head, texts))
            .collect())
    }

    fn sequence(
        &mut self,
        written: &Written<'a>,
        elements: &[Element],
    ) -> Result<Vec<PlainForm>, Report> {
        elements.iter().try_fold(vec![PlainForm::default()], |starts, element| {
            product(&starts, &self.forms(written, element)?, element)
        })
    }

    /// Those that leave nothing out come first.
    fn forms(
        &mut self,
        written: &Written<'a>,
        element: &Element,
    ) -> Result<Vec<PlainForm>, Report> {
        let mut forms = match &element.form {
            Form::Symbol => {
                let (index, symbol) =
                    (element.symbols.start, written.symbols[element.symbols.start]);
                let reach = if symbol.is_some() { Reach::At(1) } else { Reach::Absent };
                let members = vec![Member { index, symbol, wrappers: Vec::new(), taken: 0, reach }];
                let body = Vec::from_iter(symbol.map(|it| (it, element.symbols.clone())));
                return Ok(vec![PlainForm { body, members, omits: false }]);
            }
            Form::Choice(choices) if choices.len() == 1 => {
                return self.sequence(written, &choices[0]);
            }
            Form::Choice(choices) => {
                let choices =
                    choices.iter().map(|choice| Ok(taken(self.sequence(written, choice)?)));
                let choices: Vec<Vec<PlainForm>> = choices.collect::<Result<_, _>>()?;
                let absent = |others: &[Vec<PlainForm>]| {
                    let members = others.iter().flat_map(|forms| forms[0].left_out().members);
                    PlainForm { members: members.collect(), ..PlainForm::default() }
                };
                let mut all = Vec::new();
                for (index, forms) in choices.iter().enumerate() {
                    let (before, after) =
                        (absent(&choices[..index]), absent(&choices[index + 1..]));
                    all.extend(forms.iter().map(|form| before.then(form).then(&after)));
                    check_count(all.len(), element)?;
                }
                return Ok(all);
            }
            Form::Optional(inner) => taken(self.forms(written, inner)?),
            Form::Repeat { item, separator, .. } => {
                vec![self.repeat(written, item, separator.as_deref(), element)?]
            }
        };
        if !matches!(element.form, Form::Repeat { can_be_empty: false, .. }) {
            forms.push(forms[0].left_out());
        }
        Ok(forms)
    }

    fn repeat(
        &mut self,
        written: &Written<'a>,
        item: &Element,
        separator: Option<&Element>,
        whole: &Element,
    ) -> Result<PlainForm, Report> {
        let items = self.forms(written, item)?;
        let separators =
            separator.map_or(Ok(vec![PlainForm::default()]), |it| self.forms(written, it))?;
        let fixed = written.fixed[whole.symbols.clone()].to_vec();
        let name = spelling::of_list(item, separator, &written.plain_names);
        let next = self.lists.len();
        let index = *self.numbers.entry(format!("{name} {fixed:?}")).or_insert(next);
        let (head, mut members) = (self.named + index, items[0].then(&separators[0]).members);
        for (position, member) in members.iter_mut().enumerate() {
            member.wrappers.insert(0, Shape::List);
            (member.taken, member.reach) = (0, Reach::InList(1, position));
        }
        let body = vec![(Symbol::Nonterminal(head), whole.symbols.clone())];
        if index == next {
            let name = Name { text: name, span: whole.span };
            self.lists.push(List { name, members: members.clone(), fixed });
            let mut no_separator = separators[0].left_out();
            no_separator.members.iter_mut().for_each(|member| member.reach = Reach::NotYet);
            let earlier = [PlainForm { body: body.clone(), ..PlainForm::default() }];
            let later = product(&product(&earlier, &separators, whole)?, &items, whole)?;
            for mut form in product(&items, &[no_separator], whole)?.into_iter().chain(later) {
                form.members.sort_by_key(|member| member.index);
                let texts = form.body.iter().map(|(symbol, stretch)| {
                    self.list(*symbol)
                        .map_or(&written.plain_names[stretch.start], |list| &list.name.text)
                        .clone()
                });
                let texts = texts.collect();
                let mut production = form.production(written, head, texts);
                (production.precedence, production.plain.span) = (None, whole.span);
                self.productions.push(production);
            }
        }
        Ok(PlainForm { body, members, omits: false })
    }
}

fn taken(mut forms: Vec<PlainForm>) -> Vec<PlainForm> {
    for member in forms.iter_mut().flat_map(|form| &mut form.members) {
        member.wrappers.insert(0, Shape::Option);
        member.taken += 1;
    }
    forms
}

fn product(
    starts: &[PlainForm],
    ends: &[PlainForm],
    at: &Element,
) -> Result<Vec<PlainForm>, Report> {
    check_count(starts.len() * ends.len(), at)?;
    Ok(starts.iter().flat_map(|start| ends.iter().map(|end| start.then(end))).collect())
}

fn check_count(forms: usize, at: &Element) -> Result<(), Report> {
    if forms <= MAX_FORMS {
        return Ok(());
    }
    let message = format!(
        "with its options and choices written out, this production has more than {MAX_FORMS} forms"
    );
    Err(Report::error(at.span, message).help("give a part of it a rule of its own"))
}

impl PlainForm {
    fn then(&self, next: &PlainForm) -> PlainForm {
        let moved = next.members.iter().cloned().map(|mut member| {
            if let Reach::At(place) | Reach::InList(place, _) = &mut member.reach {
                *place += self.body.len();
            }
            member
        });
        PlainForm {
            body: [&self.body[..], &next.body].concat(),
            members: self.members.iter().cloned().chain(moved).collect(),
            omits: self.omits || next.omits,
        }
    }

    fn left_out(&self) -> PlainForm {
        let absent = |member: &Member| Member { taken: 0, reach: Reach::Absent, ..member.clone() };
        PlainForm {
            body: Vec::new(),
            members: self.members.iter().map(absent).collect(),
            omits: true,
        }
    }

    /// `texts` has each written symbol with the signs around it.
    fn production<'a>(
        self,
        written: &Written<'a>,
        head: usize,
        texts: Vec<String>,
    ) -> Production<'a> {
        let (body, stretches) = self.body.into_iter().unzip();
        let (span, is_full, forward) = (written.alternative.span, !self.omits, Default::default());
        Production {
            plain: bnf::Production { head, body, written: texts, span, is_full, forward },
            precedence: written.precedence,
            written: written.alternative,
            layer: written.layer,
            additions: written.additions.clone(),
            forwards_to: None,
            members: self.members,
            stretches,
        }
    }

    /// By place, so that together they are the whole written body, also where this leaves a part out.
    fn texts(&self, by_symbol: &[String]) -> Vec<String> {
        let inner = self.body.iter().rev().skip(1).rev().map(|(_, stretch)| stretch.end);
        let cuts = Vec::from_iter([0].into_iter().chain(inner).chain([by_symbol.len()]));
        cuts.windows(2)
            .filter(|it| it[0] < it[1])
            .map(|it| by_symbol[it[0]..it[1]].join(" "))
            .collect()
    }
}
