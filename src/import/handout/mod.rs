//! Reads BNF and EBNF as handouts and textbooks print them.

mod brackets;
mod rules;
mod words;

use rustc_hash::FxHashSet;

use super::model::{File, Grammar, Notes, Production, Symbol};
use crate::text::words::quoted;
use crate::text::{Report, Span};
use brackets::Style;
use words::{Kind, MAX_WORDS, Word};

const EMPTY: [&str; 14] =
    ["ε", "ϵ", "ɛ", "𝜀", "𝜖", "є", "∈", "λ", "Λ", "epsilon", "eps", "lambda", "empty", "vazio"];
/// Bare words that stand for a class of tokens, and so get a lex rule to edit.
const CLASSES: [&str; 7] = ["id", "ident", "identifier", "name", "num", "number", "digit"];
const RANGES: [&str; 3] = ["...", "..", "…"];
const MAX_DEPTH: usize = 50;

/// How many lines of a text start a rule.
pub fn rule_count(text: &str) -> usize {
    rules::arrow(&words::split(text)).map_or(0, |(_, count)| count)
}

struct Reader<'a> {
    file: File<'a>,
    style: Style,
    /// Each with whether it is written between angles.
    heads: FxHashSet<(String, bool)>,
    head: String,
    grammar: Grammar,
    /// The productions of the groups, which come after all others.
    inner: Vec<Production>,
}

pub fn read(file: File, notes: &mut Notes) -> Result<Grammar, Report> {
    let words = words::split(file.text);
    if let Some(last) = words.get(MAX_WORDS - 1) {
        return Err(Report::error(
            file.span(last.written),
            format!("the grammar is too large: it has {MAX_WORDS} words or more"),
        ));
    }
    let rules = rules::find(file, &words, notes);
    let heads =
        rules.iter().map(|it| (it.head.text.clone(), it.head.kind == Kind::Angled)).collect();
    let style = Style::of(&rules, file, notes);
    let (head, grammar, inner) = Default::default();
    let mut reader = Reader { file, style, heads, head, grammar, inner };
    for rule in &rules {
        let span = file.span(rule.head.written);
        reader.head = rule.head.text.clone();
        let bodies = reader.alternatives(&rule.body, 0)?;
        reader
            .grammar
            .productions
            .extend(bodies.into_iter().map(|body| Production::new(&rule.head.text, body, span)));
        super::repair::check_size(reader.grammar.productions.len(), span)?;
    }
    let mut seen = FxHashSet::default();
    for word in rules.iter().flat_map(|rule| &rule.body).filter(|it| it.kind == Kind::Angled) {
        let is_head =
            [true, false].iter().any(|&it| reader.heads.contains(&(word.text.clone(), it)));
        if !is_head && reader.symbol(word, true).is_some() && seen.insert(&word.text) {
            notes.add(
                file.span(word.written),
                format!("{} has no rule, so it is a token", quoted(word.written)),
            );
        }
    }
    reader.grammar.productions.extend(reader.inner);
    Ok(reader.grammar)
}

fn character(word: &Word) -> Option<char> {
    word.text.parse().ok().filter(|_| word.kind != Kind::Angled)
}

/// The characters of a range, each as an alternative. A range beyond this many is no range.
fn range(first: char, last: char) -> Option<Vec<Vec<Symbol>>> {
    let is_short = (1..128).contains(&(last as u32).wrapping_sub(first as u32));
    is_short.then(|| (first..=last).map(|it| vec![Symbol::Quoted(it.into())]).collect())
}

impl Reader<'_> {
    fn alternatives(&mut self, words: &[Word], depth: usize) -> Result<Vec<Vec<Symbol>>, Report> {
        let parts = self.style.alternatives(words);
        let mut all = Vec::new();
        for (at, &part) in parts.iter().enumerate() {
            let dots = |word: &Word| RANGES.contains(&word.text.as_str());
            let between = |from: &Word, to: &Word| range(character(from)?, character(to)?);
            let spread = match (part, at.checked_sub(1).map(|at| parts[at]), parts.get(at + 1)) {
                ([from, mark, to], ..)
                    if mark.is_any(&RANGES) || mark.is("-") && from.kind == Kind::Quoted =>
                {
                    between(from, to)
                }
                ([mark], Some([from]), Some([to])) if dots(mark) => {
                    between(from, to).map(|it| it[1..it.len() - 1].to_vec())
                }
                _ => None,
            };
            match spread {
                Some(characters) => all.extend(characters),
                None => all.push(self.sequence(part, depth)?),
            }
            if let Some(word) = part.first() {
                super::repair::check_size(
                    all.len() + self.inner.len(),
                    self.file.span(word.written),
                )?;
            }
        }
        Ok(all)
    }

    fn sequence(&mut self, words: &[Word], depth: usize) -> Result<Vec<Symbol>, Report> {
        let (mut symbols, mut at) = (Vec::new(), 0);
        while let Some(word) = words.get(at) {
            let span = self.file.span(word.written);
            let (mut bodies, mut repeat) = match self.style.group(words, at) {
                Some(_) if depth == MAX_DEPTH => {
                    return Err(Report::error(span, "brackets are nested too deeply"));
                }
                Some(close) => {
                    let inside = &words[at + 1..close];
                    at = close;
                    match (word.text.as_str(), self.class(inside).filter(|_| word.is("["))) {
                        (_, Some(characters)) => (characters, ""),
                        ("[", _) => (self.alternatives(inside, depth + 1)?, "?"),
                        ("{", _) => (self.alternatives(inside, depth + 1)?, "*"),
                        _ => (self.alternatives(inside, depth + 1)?, ""),
                    }
                }
                None => (vec![Vec::from_iter(self.symbol(word, words.len() == 1))], ""),
            };
            at += 1;
            let is_own_head = words.len() == 2 && word.text == self.head;
            if self.style.is_repeat(words, at) && !is_own_head && !bodies.concat().is_empty() {
                // `{ x }+` is one or more.
                repeat = if repeat == "?" && words[at].is("+") { "*" } else { &words[at].text };
                at += 1;
            }
            match (&mut bodies[..], repeat) {
                ([only], "") => symbols.append(only),
                _ => symbols.push(self.group(bodies, repeat, span)),
            }
        }
        Ok(symbols)
    }

    /// `[a-zA-Z_]`, as the W3C writes it.
    fn class(&self, inside: &[Word]) -> Option<Vec<Vec<Symbol>>> {
        let text = String::from_iter(inside.iter().map(|word| word.written));
        let has_range =
            ["a-z", "A-Z", "0-9", "1-9", "a-f", "A-F", "0-7"].iter().any(|it| text.contains(it));
        if !has_range || text.starts_with('^') || inside.iter().any(|word| !word.space.is_empty()) {
            return None;
        }
        let (characters, mut all) = (Vec::from_iter(text.chars().take(100)), Vec::new());
        let mut rest = &characters[..];
        loop {
            rest = match rest {
                [first, '-', last, rest @ ..] => (all.extend(range(*first, *last)?), rest).1,
                [only, rest @ ..] => (all.push(vec![Symbol::Quoted((*only).into())]), rest).1,
                [] => return Some(all),
            }
        }
    }

    /// A nonterminal that derives the bodies, as often as `repeat` says.
    fn group(&mut self, mut bodies: Vec<Vec<Symbol>>, repeat: &str, span: Span) -> Symbol {
        let name = format!("{} ({})", self.head, self.grammar.groups.len() + 1);
        let own = Symbol::Name(name.clone());
        let is_optional = matches!(repeat, "?" | "*") || bodies.iter().any(Vec::is_empty);
        bodies.retain(|body| !body.is_empty());
        let is_list = matches!(repeat, "*" | "+");
        let later = bodies
            .iter()
            .filter(|_| is_list)
            .map(|body| [std::slice::from_ref(&own), body].concat());
        let first = bodies.iter().filter(|_| !is_list || !is_optional).cloned();
        let all = is_optional.then(Vec::new).into_iter().chain(first).chain(later);
        self.inner.extend(all.map(|body| Production::new(&name, body, span)));
        self.grammar.groups.insert(name);
        own
    }

    /// `None` for what stands for nothing.
    fn symbol(&self, word: &Word, is_alone: bool) -> Option<Symbol> {
        let text = word.text.clone();
        let is_head = |is_angled| self.heads.contains(&(text.clone(), is_angled));
        let is_class = CLASSES.contains(&&*text)
            || text.contains('_')
            || text.ends_with("opt") && text.len() > 5
            || text.len() > 1 && text.contains(char::is_uppercase);
        Some(match word.kind {
            Kind::Quoted
                if text.is_empty() || is_alone && EMPTY[..8].contains(&&*text) && text != "∈" =>
            {
                return None;
            }
            Kind::Quoted => Symbol::Quoted(text),
            Kind::Angled if is_head(true) || is_head(false) => Symbol::Name(text),
            // Where terminals are quoted, a bare word is a nonterminal whose angles were forgotten.
            Kind::Bare if is_head(false) || is_head(true) && self.style.has_quotes => {
                Symbol::Name(text)
            }
            _ if is_alone
                && (EMPTY.contains(&&*text.to_lowercase())
                    || text == "&" && self.style.has_no_epsilon) =>
            {
                return None;
            }
            _ if EMPTY[..6].contains(&&*text) || word.is(",") && self.style.has_commas => {
                return None;
            }
            Kind::Bare if is_head(true) || !is_class && !self.style.has_quotes => {
                Symbol::Quoted(text)
            }
            Kind::Mark => Symbol::Quoted(text),
            Kind::Bare | Kind::Angled => Symbol::Name(text),
        })
    }
}
