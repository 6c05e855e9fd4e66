//! Gives each symbol a name that the notation can spell, and that no other has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Grammar, Lexer, Rule, Symbol};

fn is_letter(character: char) -> bool {
    character.is_alphabetic() && matches!(character, 'A'..='z' | 'À'..='ʯ' | 'Α'..='ω' | 'Ḁ'..='ỿ')
}

/// Whether it has a character that the notation has no escape for.
pub fn is_unprintable(text: &str) -> bool {
    text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t' | '\r'))
}

/// The nearest thing to a text that is a name.
pub fn spelt(text: &str) -> String {
    let text = text.replace('\'', " prime ");
    let parts = text.split(|c: char| !is_letter(c) && !c.is_ascii_digit() && c != '_');
    let name = Vec::from_iter(parts.filter(|part| !part.is_empty())).join("_");
    match name.chars().next() {
        None => "symbol".into(),
        Some('0'..='9') => format!("_{name}"),
        _ if name == "ε" => name + "_",
        _ => name,
    }
}

#[derive(Default)]
pub struct Taken(FxHashSet<String>, usize);

impl Taken {
    pub fn of(grammar: &Grammar, lexer: &Lexer) -> Taken {
        let heads = grammar.productions.iter().map(|it| it.head.clone());
        Taken(heads.chain(symbols(grammar, lexer).map(|it| it.text().into())).collect(), 1)
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_string();
        while !self.0.insert(name.clone()) {
            self.1 += 1;
            name = format!("{}_{}", wanted.trim_end_matches('\''), self.1);
        }
        name
    }
}

fn symbols<'a>(grammar: &'a Grammar, lexer: &'a Lexer) -> impl Iterator<Item = &'a Symbol> {
    let written = grammar.productions.iter().flat_map(|it| it.body.iter().chain(&it.precedence));
    written.chain(lexer.rules.iter().flat_map(Rule::token))
}

pub fn renamed(grammar: &Grammar, lexer: &Lexer, has_lexer: bool) -> FxHashMap<Symbol, Symbol> {
    let mut taken = Taken::of(grammar, lexer);
    let heads = Vec::from_iter(grammar.productions.iter().map(|it| Symbol::Name(it.head.clone())));
    let in_bodies = FxHashSet::from_iter(grammar.productions.iter().flat_map(|it| &it.body));
    let made = FxHashSet::from_iter(lexer.rules.iter().flat_map(Rule::token));
    let (is_head, all) =
        (FxHashSet::from_iter(&heads), FxHashSet::from_iter(symbols(grammar, lexer)));
    let mut names = FxHashMap::default();
    for symbol in heads.iter().chain(symbols(grammar, lexer)) {
        // To the notation, `'x'` and the token `x` are one.
        let twin = Symbol::Quoted(symbol.text().into());
        let has_twin =
            if is_head.contains(symbol) { made.contains(&twin) } else { all.contains(&twin) };
        let wanted = match symbol {
            _ if names.contains_key(symbol) => continue,
            Symbol::Name(name) if has_twin => spelt(name) + "_",
            Symbol::Name(name) => {
                // Only a nonterminal can end in primes.
                let stem =
                    if is_head.contains(symbol) { name.trim_end_matches('\'') } else { name };
                match spelt(stem) {
                    own if own == stem => continue,
                    own => own + &name[stem.len()..],
                }
            }
            // Only `%prec` names it, so it must not match its text.
            Symbol::Quoted(text) if !in_bodies.contains(symbol) && !made.contains(symbol) => {
                format!("PREC_{}", spelt(text))
            }
            // A lex rule cannot name these.
            Symbol::Quoted(text)
                if is_unprintable(text) || has_lexer && text.contains(char::is_whitespace) =>
            {
                match text.as_str() {
                    "\n" => "NEWLINE".into(),
                    "\t" => "TAB".into(),
                    " " => "SPACE".into(),
                    _ => spelt(text).to_uppercase(),
                }
            }
            _ => continue,
        };
        names.insert(symbol.clone(), Symbol::Name(taken.fresh(&wanted)));
    }
    names
}
