//! Which attributes each nonterminal has.

use rustc_hash::FxHashMap;

use super::ast::{self, Declaration, Direction, Implied, Name};
use super::definitions::Definitions;
use super::modules::Modules;
use super::resolved::{Grammar, Production, Symbol};
use super::translator::Ty;
use super::typed::Occurrence;
use crate::text::Report;

/// What the parser gives every symbol, so that no grammar can declare it.
const GIVEN: [&str; 2] = ["line", "span"];

#[derive(Clone)]
pub struct Attribute {
    pub name: Name,
    pub direction: Direction,
    pub ty: Ty,
    pub implied: Option<Implied>,
    /// Whether the declaration asks for just this one, and not for a group or a whole chain.
    pub is_listed: bool,
    pub role: Role,
    /// For a circular one: the function that gives its first value.
    pub start: Option<usize>,
}

/// All but the first are for a list, and have the index of one of its members.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Own,
    /// Each item inherits this value.
    ToEach(usize),
    /// The values of all the items.
    FromEach(usize),
    /// An end of a chain, or what `%collect` gives. It is found by its name, as a declared one is.
    Through(usize),
}

impl Attribute {
    pub fn is_called(&self, name: &str) -> bool {
        self.name.text == name && matches!(self.role, Role::Own | Role::Through(_))
    }

    /// For the start of a chain through a list: the attribute that each item hands to the next.
    pub fn handed_on(&self) -> Option<&str> {
        match (self.role, self.direction, &self.implied) {
            (Role::Through(_), Direction::Inherited, Some(Implied::Chain(_, after))) => Some(after),
            _ => None,
        }
    }

    pub fn member(&self) -> Option<usize> {
        match self.role {
            Role::Own => None,
            Role::ToEach(index) | Role::FromEach(index) | Role::Through(index) => Some(index),
        }
    }
}

/// By nonterminal, inherited ones first and then by name, so that like symbols have like slots.
pub struct Attributes(Vec<Vec<Attribute>>);

impl Attributes {
    pub fn collect(
        modules: &Modules,
        grammar: &Grammar,
        definitions: &Definitions,
        reports: &mut Vec<Report>,
    ) -> Self {
        let mut all: Vec<Vec<Attribute>> = vec![Vec::new(); grammar.expansion.named];
        let groups = groups(modules, grammar, reports);
        for (layer, declaration) in modules.declarations() {
            let Declaration::Attribute(written) = declaration else { continue };
            let ty = definitions.resolve(&written.ty, layer, &[], reports);
            reports.extend(misdeclared(written, &ty));
            let (name, direction) = (&written.name, written.direction);
            let start = written.start.as_ref().and_then(|function| {
                definitions.functions.iter().position(|it| it.written.name.span == function.span)
            });
            for (owner, listed_as) in expand(&written.symbols, &groups, grammar, reports) {
                let full_name = format!("{}.{}", grammar.nonterminals[owner].text, name.text);
                if let Some(first) =
                    all[owner].iter().find(|attribute| attribute.name.text == name.text)
                {
                    reports.push(Report::repeated(&full_name, listed_as.span, first.name.span));
                    continue;
                }
                if owner == grammar.start && direction == Direction::Inherited {
                    let message = format!(
                        "`{full_name}` is inherited, but nothing stands above the start symbol"
                    );
                    reports.push(
                        Report::error(listed_as.span, message)
                            .help("add a start rule that gives it a value"),
                    );
                }
                let implied = written.implied.as_ref().map(|(implied, _)| implied.clone());
                let is_chain = matches!(implied, Some(Implied::Chain(..)));
                let is_listed = !groups.contains_key(listed_as.text.as_str()) && !is_chain;
                let (name, ty) = (name.clone(), ty.clone());
                all[owner].push(Attribute {
                    name,
                    direction,
                    ty,
                    implied,
                    is_listed,
                    role: Role::Own,
                    start,
                });
            }
        }
        all.iter_mut()
            .for_each(|own| own.sort_by_cached_key(|it| (it.direction, it.name.text.clone())));
        let mut all = Attributes(all);
        grammar.expansion.lists.iter().for_each(|list| all.0.push(all.of_list(list)));
        all
    }

    pub fn all(&self) -> impl Iterator<Item = &Attribute> {
        self.0.iter().flatten()
    }

    /// Gives a list a synthesized attribute more, and says in which slot.
    pub fn add(&mut self, list: Symbol, attribute: Attribute) -> usize {
        let Symbol::Nonterminal(list) = list else { unreachable!("a list is a nonterminal") };
        self.0[list].push(attribute);
        self.0[list].len() - 1
    }

    /// A token has none.
    pub fn of(&self, symbol: Symbol) -> &[Attribute] {
        match symbol {
            Symbol::Nonterminal(nonterminal) => &self.0[nonterminal],
            Symbol::Token(_) => &[],
        }
    }

    pub fn find(&self, production: &Production, place: usize, name: &str) -> Option<Occurrence> {
        let slot = self
            .of(production.symbol(place))
            .iter()
            .position(|attribute| attribute.is_called(name))?;
        Some(Occurrence { place, slot })
    }

    pub fn at(&self, production: &Production, occurrence: Occurrence) -> &Attribute {
        &self.of(production.symbol(occurrence.place))[occurrence.slot]
    }

    /// Whether it is this production that must give the occurrence its value.
    pub fn is_defined_by(&self, production: &Production, occurrence: Occurrence) -> bool {
        match self.at(production, occurrence).direction {
            Direction::Synthesized => occurrence.place == 0,
            Direction::Inherited => production.visits(occurrence.place),
        }
    }

    /// As in `E1.code`.
    pub fn show(
        &self,
        grammar: &Grammar,
        production: &Production,
        occurrence: Occurrence,
    ) -> String {
        let attribute = self.at(production, occurrence);
        let symbol =
            grammar.place_name(production, occurrence.place, attribute.member().unwrap_or(0));
        format!("{symbol}.{}", attribute.name.text)
    }
}

type Groups<'a> = FxHashMap<&'a str, (&'a Name, Vec<usize>)>;

fn groups<'a>(modules: &'a Modules, grammar: &Grammar, reports: &mut Vec<Report>) -> Groups<'a> {
    let mut groups = Groups::default();
    for (_, declaration) in modules.declarations() {
        let Declaration::Group(name, members) = declaration else { continue };
        let members = expand(members, &groups, grammar, reports)
            .into_iter()
            .map(|(member, _)| member)
            .collect();
        if let Some((first, _)) = groups.insert(&name.text, (name, members)) {
            reports.push(Report::repeated(&name.text, name.span, first.span));
        } else if grammar.symbol(&name.text).is_some() {
            reports.push(Report::error(
                name.span,
                format!("`{}` is a symbol, so it cannot be a group", name.text),
            ));
        }
    }
    groups
}

/// The nonterminals that a list stands for, each with the name that brought it in.
fn expand<'a>(
    names: &'a [Name],
    groups: &Groups,
    grammar: &Grammar,
    reports: &mut Vec<Report>,
) -> Vec<(usize, &'a Name)> {
    let mut all = Vec::new();
    for name in names {
        match groups.get(name.text.as_str()) {
            Some((_, members)) => all.extend(members.iter().map(|&member| (member, name))),
            None => all.extend(grammar.nonterminal(name, reports).map(|member| (member, name))),
        }
    }
    all
}

fn misdeclared(written: &ast::Attribute, ty: &Ty) -> Option<Report> {
    let name = &written.name;
    if GIVEN.contains(&name.text.as_str()) {
        return Some(
            Report::error(name.span, format!("every symbol has `{}` already", name.text))
                .help("choose another name"),
        );
    }
    if let (Some(start), Ty::Code) = (&written.start, ty) {
        return Some(Report::error(
            start.span,
            "code cannot be compared, so it has no fixed point",
        ));
    }
    let (implied, span) = written.implied.as_ref()?;
    let message = match (implied, written.direction) {
        (Implied::Copy, Direction::Synthesized) => {
            "`%copy` is for inherited attributes; `%pass` passes a value up"
        }
        (Implied::Pass | Implied::Collect, Direction::Inherited) => {
            "an inherited attribute can only have `%copy`"
        }
        (Implied::Collect, _) if !ty.can_be_collected() && *ty != Ty::Error => {
            "`%collect` joins texts, code, lists or maps, and adds numbers"
        }
        _ => return None,
    };
    Some(Report::error(*span, message))
}
