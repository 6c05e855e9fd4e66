//! The context-free grammar: its symbols and productions, with every name resolved.

use rustc_hash::FxHashMap;

use super::ast::{self, Declaration, Layer, Name, Setting, SymbolName};
use super::modules::Modules;
pub use super::translator::bnf::Symbol;
use super::translator::bnf::{self, Bnf};
use crate::parse::lr::{self, Associativity, Cfg, Precedence};
use crate::text::{Report, Span, words};

pub struct Grammar<'a> {
    pub tokens: Vec<Token>,
    pub nonterminals: Vec<Name>,
    pub productions: Vec<Production<'a>>,
    pub start: usize,
    /// How many levels of precedence have been declared.
    levels: usize,
    has_lex_file: bool,
    token_numbers: FxHashMap<String, usize>,
    nonterminal_numbers: FxHashMap<&'a str, usize>,
}

pub struct Token {
    pub name: Name,
    pub origin: Origin,
    pub description: Option<String>,
    pub rejection: Option<String>,
    precedence: Option<Precedence>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    LexRule,
    /// It is quoted, and matches its own text.
    Literal,
    /// Only a declaration names it, as for `%prec`.
    Declared,
}

pub struct Production<'a> {
    pub plain: bnf::Production,
    pub precedence: Option<usize>,
    pub written: &'a ast::Alternative,
    pub layer: Layer,
}

impl<'a> Grammar<'a> {
    pub fn resolve(modules: &'a Modules, reports: &mut Vec<Report>) -> Grammar<'a> {
        let mut grammar = Grammar {
            tokens: Vec::new(),
            nonterminals: Vec::new(),
            productions: Vec::new(),
            start: 0,
            has_lex_file: modules.missing_lex.is_none(),
            levels: 0,
            token_numbers: FxHashMap::default(),
            nonterminal_numbers: FxHashMap::default(),
        };
        for (text, span) in modules.lex.names() {
            grammar.token(&Name { text: text.into(), span }, Origin::LexRule);
        }
        let rules = || {
            modules
                .all
                .iter()
                .flat_map(|module| module.rules.iter().map(|rule| (module.layer, rule)))
        };
        rules().for_each(|(_, rule)| grammar.add_nonterminal(&rule.head, reports));
        modules.declarations().for_each(|(_, declaration)| grammar.declare(declaration, reports));
        for (layer, rule) in rules() {
            rule.alternatives
                .iter()
                .for_each(|written| grammar.add_production(rule, written, layer, reports));
        }
        match modules.setting(Setting::Start) {
            Some(name) => grammar.start = grammar.nonterminal(name, reports).unwrap_or(0),
            None if grammar.nonterminals.is_empty() => {
                reports.push(
                    Report::error(Span::default(), "the grammar has no rules")
                        .help("rules go after `%%`"),
                );
            }
            None => {}
        }
        grammar
    }

    fn token(&mut self, name: &Name, origin: Origin) -> usize {
        *self.token_numbers.entry(name.text.clone()).or_insert_with(|| {
            self.tokens.push(Token {
                name: name.clone(),
                origin,
                description: None,
                rejection: None,
                precedence: None,
            });
            self.tokens.len() - 1
        })
    }

    fn add_nonterminal(&mut self, head: &'a Name, reports: &mut Vec<Report>) {
        if let Some(&token) = self.token_numbers.get(&head.text) {
            let error = Report::error(
                head.span,
                format!("`{}` is a token, so it cannot have rules", head.text),
            );
            reports.push(error.note(self.tokens[token].name.span, "the lex file makes it here"));
        }
        self.nonterminal_numbers.entry(&head.text).or_insert_with(|| {
            self.nonterminals.push(head.clone());
            self.nonterminals.len() - 1
        });
    }

    fn declared_token(&mut self, symbol: &SymbolName, reports: &mut Vec<Report>) -> usize {
        let SymbolName { name, quoted } = symbol;
        if !quoted && self.nonterminal_numbers.contains_key(name.text.as_str()) {
            reports.push(Report::error(
                name.span,
                format!("`{}` has rules, so it is not a token", name.text),
            ));
        }
        self.token(name, if *quoted { Origin::Literal } else { Origin::Declared })
    }

    fn declare(&mut self, declaration: &'a Declaration, reports: &mut Vec<Report>) {
        match declaration {
            Declaration::Tokens(symbols) => {
                symbols.iter().for_each(|s| _ = self.declared_token(s, reports))
            }
            Declaration::Describe(symbol, text) => {
                let token = self.declared_token(symbol, reports);
                self.tokens[token].description = Some(text.clone());
            }
            Declaration::Reject(symbol, text) => {
                let token = self.declared_token(symbol, reports);
                self.tokens[token].rejection = Some(text.clone());
                reports.extend(self.never_made(token, &symbol.name));
            }
            Declaration::Precedence(keyword, symbols) => {
                let associativity = match keyword.text.as_str() {
                    "%left" => Some(Associativity::Left),
                    "%right" => Some(Associativity::Right),
                    "%nonassoc" => Some(Associativity::Forbidden),
                    _ => None,
                };
                let precedence = Precedence { level: self.levels, associativity };
                for symbol in symbols {
                    let token = self.declared_token(symbol, reports);
                    if self.tokens[token].precedence.replace(precedence).is_some() {
                        let message = format!(
                            "{} has a precedence already",
                            words::quoted(&symbol.name.text)
                        );
                        reports.push(Report::error(symbol.name.span, message));
                    }
                }
                self.levels += 1;
            }
            _ => {}
        }
    }

    fn never_made(&self, token: usize, used: &Name) -> Option<Report> {
        let made = self.tokens.iter().filter(|token| token.origin == Origin::LexRule);
        (self.has_lex_file && self.tokens[token].origin == Origin::Declared).then(|| {
            Report::error(used.span, format!("the lex file never makes the token `{}`", used.text))
                .suggest(&used.text, made.map(|token| token.name.text.as_str()))
        })
    }

    fn add_production(
        &mut self,
        rule: &ast::Rule,
        written: &'a ast::Alternative,
        layer: Layer,
        reports: &mut Vec<Report>,
    ) {
        let body =
            written.symbols.iter().filter_map(|symbol| self.body_symbol(symbol, reports)).collect();
        let precedence = written.precedence.as_ref().map(|symbol| {
            let token = self.declared_token(symbol, reports);
            if self.tokens[token].precedence.is_none() {
                let error = Report::error(
                    symbol.name.span,
                    format!("`{}` has no precedence", symbol.name.text),
                );
                reports.push(error.help("name it in a `%left`, `%right` or `%nonassoc`"));
            }
            token
        });
        let head = self.nonterminal_numbers[rule.head.text.as_str()];
        let spelt = written.symbols.iter().map(|symbol| spelling(&symbol.name.text, symbol.quoted));
        let plain = bnf::Production { head, body, written: spelt.collect(), span: written.span };
        self.productions.push(Production { plain, precedence, written, layer });
    }

    /// Digits at the end of a name only tell repeats apart, unless the name has them too.
    fn body_symbol(
        &mut self,
        SymbolName { name, quoted }: &SymbolName,
        reports: &mut Vec<Report>,
    ) -> Option<Symbol> {
        if *quoted {
            if name.text.is_empty() {
                reports.push(
                    Report::error(name.span, "a token cannot be empty").help("write `%empty`"),
                );
            }
            let token = self.token(name, Origin::Literal);
            if self.tokens[token].origin == Origin::Declared {
                self.tokens[token].origin = Origin::Literal;
            }
            return Some(Symbol::Token(token));
        }
        let stem = name.text.trim_end_matches(|c: char| c.is_ascii_digit());
        let found = (stem.len()..=name.text.len())
            .rev()
            .find_map(|length| self.symbol(&name.text[..length]));
        match found {
            Some(Symbol::Token(token)) => reports.extend(self.never_made(token, name)),
            Some(Symbol::Nonterminal(_)) => {}
            None if !self.has_lex_file => {
                let name = Name { text: stem.into(), span: name.span };
                return Some(Symbol::Token(self.token(&name, Origin::Declared)));
            }
            None => {
                let known =
                    self.nonterminals.iter().chain(self.tokens.iter().map(|token| &token.name));
                let error = Report::error(
                    name.span,
                    format!("`{}` has no rules, and is not a token", name.text),
                )
                .help("give it a rule, name it in the lex file, or quote it if it is a keyword");
                reports.push(error.suggest(stem, known.map(|name| name.text.as_str())));
            }
        }
        found
    }

    pub fn token_number(&self, name: &str) -> usize {
        self.token_numbers[name]
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        let nonterminal =
            self.nonterminal_numbers.get(name).map(|&number| Symbol::Nonterminal(number));
        nonterminal.or_else(|| self.token_numbers.get(name).map(|&number| Symbol::Token(number)))
    }

    pub fn nonterminal(&self, name: &Name, reports: &mut Vec<Report>) -> Option<usize> {
        let error = match self.symbol(&name.text) {
            Some(Symbol::Nonterminal(number)) => return Some(number),
            Some(Symbol::Token(_)) => {
                Report::error(name.span, format!("`{}` is a token, not a nonterminal", name.text))
            }
            None => Report::error(name.span, format!("`{}` has no rules", name.text))
                .suggest(&name.text, self.nonterminal_numbers.keys().copied()),
        };
        reports.push(error);
        None
    }

    /// What equations call a symbol of a production. Place 0 is the head.
    pub fn place_name(&self, production: &Production, place: usize) -> String {
        let Some(position) = place.checked_sub(1) else {
            return self.nonterminals[production.head].text.clone();
        };
        let written = &production.written.symbols[position];
        match self.places_named(production, &written.name.text)[..] {
            [only] if only == place => written.name.text.clone(),
            _ => format!("${place}"),
        }
    }

    /// The places that a name in an equation could mean.
    pub fn places_named(&self, production: &Production, name: &str) -> Vec<usize> {
        if name == "$$" || name == self.nonterminals[production.head].text {
            return vec![0];
        }
        let symbols = production.written.symbols.iter().zip(1..);
        let number = name.strip_prefix('$').and_then(|digits| digits.parse().ok());
        let is_meant = |symbol: &SymbolName, place| {
            number == Some(place) || !symbol.quoted && symbol.name.text == name
        };
        symbols.filter(|&(symbol, place)| is_meant(symbol, place)).map(|(_, place)| place).collect()
    }

    pub fn show(&self, production: &Production) -> String {
        production.show(&self.nonterminals[production.head].text)
    }

    pub fn cfg(&self) -> Cfg {
        let plain = |it: &Production| lr::Production::new(it.head, it.body.clone(), it.precedence);
        Cfg {
            tokens: self.tokens.iter().map(|token| token.precedence).collect(),
            nonterminals: self.nonterminals.len(),
            productions: self.productions.iter().map(plain).collect(),
            start: Symbol::Nonterminal(self.start),
        }
    }

    pub fn bnf(&self) -> Bnf {
        let mut is_quoted: Vec<bool> =
            self.tokens.iter().map(|token| token.origin == Origin::Literal).collect();
        for production in &self.productions {
            for (symbol, written) in production.body.iter().zip(&production.written.symbols) {
                if let Symbol::Token(token) = *symbol {
                    is_quoted[token] |= written.quoted;
                }
            }
        }
        let tokens = self.tokens.iter().zip(is_quoted);
        Bnf {
            tokens: tokens
                .map(|(token, is_quoted)| spelling(&token.name.text, is_quoted))
                .collect(),
            nonterminals: self.nonterminals.iter().map(|name| name.text.clone()).collect(),
            productions: self.productions.iter().map(|each| each.plain.clone()).collect(),
            start: self.start,
        }
    }
}

fn spelling(name: &str, is_quoted: bool) -> String {
    match is_quoted {
        true if name == "'" => "\"'\"".into(),
        true => format!("'{}'", words::printable(name)),
        false => name.into(),
    }
}

impl std::ops::Deref for Production<'_> {
    type Target = bnf::Production;

    fn deref(&self) -> &bnf::Production {
        &self.plain
    }
}
