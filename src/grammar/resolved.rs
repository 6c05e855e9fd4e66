//! The context-free grammar: its symbols and productions, with every name resolved.

use std::iter::repeat;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ast::{self, Declaration, Implied, Layer, Name, Setting, SymbolName, spelling};
use super::limits::{MAX_PRODUCTIONS, too_large};
use super::lists::{Expansion, Member, Written, textbook};
use super::modules::Modules;
use super::naming::FORWARD;
pub use super::translator::bnf::Symbol;
use super::translator::bnf::{self, Bnf};
use crate::parse::lr::{self, Associativity, Cfg, Precedence, TooLarge};
use crate::text::{Report, Span, words};

pub struct Grammar<'a> {
    pub tokens: Vec<Token>,
    /// Those of lists come last, and so do their productions.
    pub nonterminals: Vec<Name>,
    pub productions: Vec<Production<'a>>,
    pub expansion: Expansion<'a>,
    written: Vec<Written<'a>>,
    pub start: usize,
    /// The level of the next precedence that is declared.
    next_level: usize,
    has_lex_file: bool,
    token_numbers: FxHashMap<String, usize>,
    nonterminal_numbers: FxHashMap<&'a str, usize>,
}

pub struct Token {
    pub name: Name,
    pub origin: Origin,
    pub description: Option<String>,
    pub rejection: Option<String>,
    /// With where it is declared.
    precedence: Option<(Precedence, Span)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    LexRule,
    /// It is quoted, and matches its own text.
    Literal,
    /// Only a declaration names it, as for `%prec`.
    Declared,
}

/// One plain form of a written production, or a production of a list in that.
pub struct Production<'a> {
    pub plain: bnf::Production,
    pub precedence: Option<usize>,
    pub written: &'a ast::Alternative,
    pub layer: Layer,
    /// Where other modules write it again.
    pub additions: Vec<(&'a ast::Alternative, Layer)>,
    /// The place of what it forwards to, once that has been parsed.
    pub forwards_to: Option<usize>,
    pub members: Vec<Member>,
    /// For each symbol of the body, the written ones that it stands for.
    pub stretches: Vec<Range<usize>>,
}

impl<'a> Grammar<'a> {
    pub fn resolve(modules: &'a Modules, reports: &mut Vec<Report>) -> Grammar<'a> {
        let mut grammar = Grammar {
            tokens: Vec::new(),
            nonterminals: Vec::new(),
            productions: Vec::new(),
            expansion: Expansion::default(),
            written: Vec::new(),
            start: 0,
            has_lex_file: modules.missing_lex.is_none(),
            next_level: 0,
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
        let (of_base, own): (Vec<_>, Vec<_>) =
            modules.declarations().partition(|it| it.0 == Layer::Base);
        of_base.iter().for_each(|(_, it)| grammar.declare(it, modules, reports));
        // The user's levels keep their order, so those before one of the base's go just below that.
        let mut ranked = own.iter().flat_map(|(_, declaration)| match declaration {
            Declaration::Precedence(_, symbols) => &symbols[..],
            _ => &[],
        });
        let first =
            ranked.find_map(|it| grammar.tokens[grammar.find_token(&it.name.text)?].precedence);
        grammar.next_level = first.map_or(grammar.next_level, |(precedence, _)| precedence.level);
        own.iter().for_each(|(_, it)| grammar.declare(it, modules, reports));
        let chains = Vec::from_iter(modules.declarations().filter_map(|(_, it)| match it {
            Declaration::Attribute(ast::Attribute {
                implied: Some((Implied::Chain(start, _), _)),
                ..
            }) => Some(start),
            _ => None,
        }));
        let mut known = FxHashMap::default();
        for (number, module) in modules.all.iter().enumerate() {
            for (rule, alternative) in
                module.rules.iter().flat_map(|it| repeat(it).zip(&it.alternatives))
            {
                let fixed = alternative.equations_for(&rule.head.text, &chains);
                let own = Written {
                    fixed,
                    ..grammar.resolve_body(rule, alternative, module.layer, reports)
                };
                match known
                    .entry((own.head, own.shape()))
                    .or_insert((number, grammar.written.len()))
                {
                    (last, first) if *last != number => {
                        reports.extend(grammar.written[*first].add(own));
                        *last = number;
                    }
                    _ => grammar.written.push(own),
                }
            }
        }
        reports.extend(grammar.expand().err());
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

    fn declare(
        &mut self,
        declaration: &'a Declaration,
        modules: &Modules,
        reports: &mut Vec<Report>,
    ) {
        match declaration {
            Declaration::Tokens(symbols) => {
                symbols.iter().for_each(|s| _ = self.declared_token(s, reports))
            }
            Declaration::Describe(SymbolName { name, quoted: false }, _)
                if self.nonterminal_numbers.contains_key(name.text.as_str()) => {}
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
                self.rank(symbols, associativity, modules, reports);
            }
            _ => {}
        }
    }

    /// A line that names a token of the base joins the level of that, and later lines go just above it.
    fn rank(
        &mut self,
        symbols: &[SymbolName],
        associativity: Option<Associativity>,
        modules: &Modules,
        reports: &mut Vec<Report>,
    ) {
        let tokens = Vec::from_iter(symbols.iter().map(|it| self.declared_token(it, reports)));
        let mut ranked = tokens.iter().filter_map(|&token| self.tokens[token].precedence);
        let joined = ranked.find(|&(_, at)| modules.is_in_base(at)).map(|(it, _)| it.level);
        let level = joined.unwrap_or(self.next_level);
        for (above, _) in self.tokens.iter_mut().filter_map(|token| token.precedence.as_mut()) {
            above.level += usize::from(joined.is_none() && above.level >= level);
        }
        for (token, SymbolName { name, .. }) in tokens.into_iter().zip(symbols) {
            let own = (Precedence { level, associativity }, name.span);
            let (first, at) = *self.tokens[token].precedence.get_or_insert(own);
            let is_kept = (Some(first.level), first.associativity) == (joined, associativity);
            if at != name.span && !is_kept {
                let message = format!("{} has a precedence already", words::quoted(&name.text));
                let notes =
                    Vec::from_iter(modules.is_in_base(at).then(|| (at, "it is this one".into())));
                reports.push(Report { notes, ..Report::error(name.span, message) });
            }
        }
        self.next_level = level + 1;
    }

    fn never_made(&self, token: usize, used: &Name) -> Option<Report> {
        let made = self.tokens.iter().filter(|token| token.origin == Origin::LexRule);
        (self.has_lex_file && self.tokens[token].origin == Origin::Declared).then(|| {
            Report::error(used.span, format!("the lex file never makes the token `{}`", used.text))
                .suggest(&used.text, made.map(|token| token.name.text.as_str()))
        })
    }

    fn expand(&mut self) -> Result<(), Report> {
        self.expansion = Expansion::after(self.nonterminals.len());
        for written in &self.written {
            self.productions.extend(self.expansion.expand(written)?);
            if self.productions.len() + self.expansion.productions.len() > MAX_PRODUCTIONS {
                return Err(too_large(
                    written.alternative.span,
                    TooLarge(MAX_PRODUCTIONS, "productions"),
                ));
            }
        }
        self.productions.append(&mut self.expansion.productions);
        self.nonterminals.extend(self.expansion.lists.iter().map(|list| list.name.clone()));
        Ok(())
    }

    fn resolve_body(
        &mut self,
        rule: &ast::Rule,
        written: &'a ast::Alternative,
        layer: Layer,
        reports: &mut Vec<Report>,
    ) -> Written<'a> {
        let symbols =
            Vec::from_iter(written.symbols.iter().map(|it| self.body_symbol(it, reports)));
        let plain_names =
            symbols.iter().zip(&written.symbols).map(|(symbol, written)| match *symbol {
                Some(Symbol::Nonterminal(number)) => self.nonterminals[number].text.clone(),
                Some(Symbol::Token(number)) => {
                    spelling(&self.tokens[number].name.text, written.quoted)
                }
                None => written.name.text.clone(),
            });
        let plain_names = plain_names.collect();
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
        Written {
            head,
            alternative: written,
            layer,
            precedence,
            symbols,
            plain_names,
            fixed: Vec::new(),
            additions: Vec::new(),
        }
    }

    /// Digits at the end of a name only tell repeats apart, unless the name has them too. An `ε` is no symbol.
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
            None if name.text == "ε" => {}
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

    pub fn find_token(&self, name: &str) -> Option<usize> {
        self.token_numbers.get(name).copied()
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

    /// What equations call a symbol of a production, or a member of the list that stands there.
    /// Place 0 is the head.
    pub fn place_name(&self, production: &Production, place: usize, member: usize) -> String {
        let is_list = self.expansion.list(production.symbol(0)).is_some();
        let index = match place.checked_sub(1) {
            _ if place > production.body.len() => return FORWARD.into(),
            Some(position) => production.stretches[position].start + member,
            None if is_list => production.members[member].index,
            None => return self.nonterminals[production.head].text.clone(),
        };
        production.written.name_of(&self.nonterminals[production.head].text, index)
    }

    pub fn show(&self, production: &Production) -> String {
        production.show(&self.nonterminals[production.head].text)
    }

    pub fn cfg(&self) -> Cfg {
        let plain = |it: &Production| lr::Production::new(it.head, it.body.clone(), it.precedence);
        Cfg {
            tokens: self.tokens.iter().map(|token| token.precedence.map(|it| it.0)).collect(),
            nonterminals: self.nonterminals.len(),
            productions: self.productions.iter().map(plain).collect(),
            start: Symbol::Nonterminal(self.start),
        }
    }

    pub fn textbook_bnf(&self) -> Bnf {
        textbook::bnf(self.bnf(), self.expansion.named, &self.written)
    }

    pub fn bnf(&self) -> Bnf {
        let mut is_quoted: Vec<bool> =
            self.tokens.iter().map(|token| token.origin == Origin::Literal).collect();
        for production in &self.written {
            for (symbol, written) in production.symbols.iter().zip(&production.alternative.symbols)
            {
                if let Some(Symbol::Token(token)) = *symbol {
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
            lists: (0..self.nonterminals.len())
                .map(|number| number >= self.expansion.named)
                .collect(),
            productions: self.productions.iter().map(|each| each.plain.clone()).collect(),
            start: self.start,
        }
    }
}

impl<'a> Production<'a> {
    pub fn writings(&self) -> impl Iterator<Item = (&'a ast::Alternative, Layer)> {
        [(self.written, self.layer)].into_iter().chain(self.additions.iter().copied())
    }
}

impl std::ops::Deref for Production<'_> {
    type Target = bnf::Production;

    fn deref(&self) -> &bnf::Production {
        &self.plain
    }
}
