//! What the name at a place in a grammar means, and which names could stand there.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::index::{Entry, Index, Kind, one_line, parts};
use super::words::{Word, items};
use crate::grammar::naming::FORWARD;
use crate::grammar::translator::outline::Target;
use crate::grammar::translator::{PRIMITIVES, Primitive};
use crate::text::words::separated;
use crate::{Language, Location, Source};

/// What every token has. A nonterminal lacks the first.
const GIVEN: [(&str, &str); 3] = [("text", "text"), ("line", "int"), ("span", "span")];

/// The protocol's numbers for the kinds of completions.
const FUNCTION: u8 = 3;
const FIELD: u8 = 5;
const CLASS: u8 = 7;
const PROPERTY: u8 = 10;
const CONSTANT: u8 = 21;

pub struct Cursor<'a> {
    pub index: &'a Index,
    /// The last that compiled, which knows the types that are not written.
    pub language: Option<&'a Language>,
    pub source: &'a Source,
    pub words: &'a [Word<'a>],
    pub offset: u32,
}

pub struct Meaning {
    pub summary: String,
    pub comment: String,
    /// `None` for what is built in.
    pub place: Option<Location>,
}

impl From<&Entry> for Meaning {
    fn from(entry: &Entry) -> Meaning {
        let (summary, place) = (entry.summary.clone(), Some(entry.place.clone()));
        Meaning { summary, comment: entry.place.comment(), place }
    }
}

impl Meaning {
    fn plain(summary: String, place: Option<Location>) -> Meaning {
        Meaning { summary, comment: String::new(), place }
    }
}

impl<'a> Cursor<'a> {
    /// The name or the quoted word that the cursor is in, or right after.
    pub fn word(&self) -> Option<&'a Word<'a>> {
        let touched = |word: &&Word| (word.span.start..=word.span.end).contains(&self.offset);
        self.words.iter().filter(touched).rfind(|word| word.is_name() || word.is_quoted())
    }

    /// The declaration or the rule that it is in, up to its word.
    pub fn before(&self) -> &'a [Word<'a>] {
        let start = self.word().map_or(self.offset, |word| word.span.start);
        let item = items(self.words).take_while(|item| item[0].span.start <= start).last();
        let item = item.unwrap_or_default();
        &item[..item.partition_point(|word| word.span.start < start)]
    }

    /// The symbol whose attribute is being named.
    fn owner(&self) -> Option<&'a Entry> {
        let [rule @ .., owner, Word { text: ".", .. }] = self.before() else { return None };
        let written = match owner.text.strip_prefix('$') {
            _ if rule.last().is_some_and(|word| word.text == ".") => return None,
            Some("$") => rule.first()?,
            Some(number) => {
                let outer = Vec::from_iter(rule.iter().skip(1).filter(|word| word.depth == 0));
                let body = outer.rsplit(|word| word.text == "|").next()?.iter();
                let mut symbols = body.filter(|word| word.is_name() || word.is_quoted());
                *symbols.nth(number.parse::<usize>().ok()?.checked_sub(1)?)?
            }
            None if owner.text == FORWARD
                && rule.iter().any(|word| word.text == ">" && word.depth == 0) =>
            {
                rule.first()?
            }
            None => owner,
        };
        self.index.symbol(written.text)
    }

    fn is_after_dot(&self) -> bool {
        self.before().last().is_some_and(|word| word.text == ".")
    }

    pub fn meanings(&self) -> Vec<Meaning> {
        let Some(word) = self.word() else { return Vec::new() };
        let name = word.text.trim_matches('"');
        let of_kinds = |kinds: &[Kind]| {
            Vec::from_iter(
                self.index.named(name).filter(|it| kinds.contains(&it.kind)).map(Meaning::from),
            )
        };
        if let Some(symbol) = self.owner() {
            let own = self.index.attributes_of(&symbol.name).into_iter().find(|it| it.name == name);
            let given = given(symbol).find(|(own, _)| *own == name);
            let given = given.map(|(name, ty)| Meaning::plain(format!("{name}: {ty}"), None));
            return Vec::from_iter(own.map(Meaning::from).or(given));
        } else if self.is_after_dot() {
            // Through a reference, it is an attribute.
            let fields = of_kinds(&[Kind::Field]);
            return if fields.is_empty() { of_kinds(&[Kind::Attribute]) } else { fields };
        }
        let declared = self.index.named(name).find(|entry| {
            entry.place.span == word.span && entry.place.source().name() == self.source.name()
        });
        if let Some(entry) = declared.filter(|entry| entry.kind != Kind::Nonterminal) {
            return vec![entry.into()];
        } else if self.before().last().is_some_and(|word| word.text == "%output") {
            return of_kinds(&[Kind::Attribute]);
        } else if word.is_quoted() && word.depth > 0 {
            return Vec::new();
        }
        let after = self.source.text()[word.span.end as usize..].trim_start();
        let is_call = word.depth > 0 && after.starts_with('(');
        let local = (!is_call).then(|| self.local(word)).flatten();
        let symbol = || {
            let symbol =
                self.index.symbol(name).or_else(|| self.index.symbol(name.trim_matches('\'')))?;
            let attributes = self.index.attributes_of(&symbol.name).into_iter();
            let summary =
                attributes.fold(symbol.summary.clone(), |text, it| text + "\n" + &it.summary);
            Some(Meaning { summary, ..symbol.into() })
        };
        let named = || of_kinds(&[Kind::Function, Kind::Other, Kind::Group]).into_iter().next();
        let built_in = || {
            let overloads = PRIMITIVES.iter().filter(|(own, _)| is_call && *own == name);
            let summary = separated(overloads.map(signature), "\n");
            (!summary.is_empty()).then(|| Meaning::plain(summary, None))
        };
        // A record and a nonterminal can have one name.
        let is_symbol = match self.before().first().map(|first| first.text) {
            Some("fn" | "%record" | "%variant" | "%pattern") => false,
            Some("%syn" | "%inh" | "%chain") => self.before().iter().any(|it| it.text == "for"),
            _ => word.depth == 0 || after.starts_with('.'),
        };
        let found = local.or_else(|| is_symbol.then(symbol).flatten());
        Vec::from_iter(found.or_else(named).or_else(built_in))
    }

    /// The nearest `let` of the name that is in sight, or else a parameter.
    fn local(&self, word: &Word) -> Option<Meaning> {
        let seen = [self.before(), &[*word]].concat();
        let is_function = seen[0].text == "fn";
        // In a rule, a `let` lasts to the end of its production.
        let production = seen.rsplit(|it| it.depth == 0 && it.text == "|").next()?;
        let mut depth = word.depth;
        let binding = production.windows(2).rev().find(|pair| {
            depth = depth.min(pair[1].depth).max(1);
            pair[0].text == "let" && pair[1].text == word.text && pair[1].depth <= depth
        });
        if let Some([keyword, name]) = binding {
            let rest = &self.source.text()[keyword.span.start as usize..];
            let summary = self.type_of_let(name.text, rest).map_or_else(
                || one_line(rest.split([';', '\n']).next().unwrap_or_default()),
                |ty| format!("let {}: {ty}", name.text),
            );
            return Some(Meaning::plain(summary, Some(self.source.locate(name.span))));
        }
        let item = items(self.words).find(|item| is_function && item[0].span == seen[0].span)?;
        let parameters = parts(&item[item.iter().position(|it| it.text == "(")? + 1..]);
        let found =
            parameters.into_iter().find(|it| it.first().is_some_and(|it| it.text == word.text))?;
        let whole = found[0].span.to(found.last()?.span);
        Some(Meaning::plain(
            one_line(self.source.slice(whole)),
            Some(self.source.locate(found[0].span)),
        ))
    }

    /// `rest` is the text from its `let` on. The place may have moved since the grammar compiled.
    fn type_of_let(&self, name: &str, rest: &str) -> Option<String> {
        let language = self.language?;
        let statements = language.outline().actions.iter().flat_map(|it| &it.statements);
        let types =
            BTreeSet::from_iter(statements.filter_map(|statement| match &statement.target {
                Target::Let(own, ty)
                    if own == name && rest.starts_with(statement.text.lines().next()?) =>
                {
                    Some(ty.show(&language.translator().definitions))
                }
                _ => None,
            }));
        types.first().filter(|_| types.len() == 1).cloned()
    }

    pub fn completions(&self) -> Vec<Value> {
        let of_kinds =
            |kinds: &'static [Kind]| self.index.0.iter().filter(|it| kinds.contains(&it.kind));
        let offer = |entry: &'a Entry| {
            let kind = match entry.kind {
                Kind::Attribute => PROPERTY,
                Kind::Field => FIELD,
                Kind::Function => FUNCTION,
                Kind::Other => CONSTANT,
                Kind::Group | Kind::Nonterminal | Kind::Token => CLASS,
            };
            (entry.name.as_str(), kind, entry.summary.clone(), entry.place.comment())
        };
        let last = self.before().last();
        let is_in_braces = last.is_some_and(|word| word.depth > 0 || word.text == "{");
        let mut offers: Vec<_> = if self.word().is_some_and(Word::is_quoted) {
            Vec::new()
        } else if let Some(symbol) = self.owner() {
            let given = given(symbol)
                .map(|(name, ty)| (name, PROPERTY, format!("{name}: {ty}"), String::new()));
            self.index.attributes_of(&symbol.name).into_iter().map(offer).chain(given).collect()
        } else if self.is_after_dot() {
            of_kinds(&[Kind::Field]).map(offer).collect()
        } else if is_in_braces {
            let primitives =
                PRIMITIVES.iter().filter(|(name, _)| name.starts_with(char::is_alphabetic));
            let primitives = primitives.map(|it| (it.0, FUNCTION, signature(it), String::new()));
            let declared = of_kinds(&[Kind::Function, Kind::Other, Kind::Nonterminal, Kind::Token]);
            declared.map(offer).chain(primitives).collect()
        } else {
            of_kinds(&[Kind::Nonterminal, Kind::Token, Kind::Group]).map(offer).collect()
        };
        let mut seen = BTreeSet::new();
        offers.retain(|(name, ..)| name.starts_with(char::is_alphabetic) && seen.insert(*name));
        // What the user has declared comes before what is built in.
        let item = |(index, (label, kind, detail, comment))| {
            let order = format!("{index:05}");
            json!({ "label": label, "kind": kind, "detail": detail, "documentation": comment, "sortText": order })
        };
        offers.into_iter().enumerate().map(item).collect()
    }
}

fn given(symbol: &Entry) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    GIVEN.into_iter().skip(usize::from(symbol.kind == Kind::Nonterminal))
}

fn signature((name, primitive): &(&str, Primitive)) -> String {
    let (parameters, result) = primitive.signature();
    let parameters = separated(parameters.iter().map(|ty| ty.show(&[])), ", ");
    format!("fn {name}({parameters}) -> {}", result.show(&[])).replace(" -> nothing", "")
}
