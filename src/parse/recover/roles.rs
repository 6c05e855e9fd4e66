//! What the shape of a grammar says of its symbols: which are lists, brackets and operators.

use vob::Vob;

use crate::parse::lr::{Cfg, Firsts, Production, Symbol};
use crate::parse::{Syntax, Terminal, TokenKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Bad characters, and a token that exists only to be refused.
    Unreadable,
    /// Its text varies, as that of a name or a number does.
    Value,
    /// `;`, or the end of a line.
    Ender,
    /// `,` or `:`.
    Separator,
    Operator,
    Keyword,
    Mark,
}

pub struct Roles {
    /// These three are by token kind.
    pub of: Vec<Role>,
    pub opens: Vec<bool>,
    pub closes: Vec<bool>,
    /// These three are by nonterminal.
    pub is_list: Vec<bool>,
    pub is_item: Vec<bool>,
    pub firsts: Vec<Vob>,
    /// By production: whether it opens a block that what follows it has to close.
    pub leaves_open: Vec<bool>,
}

impl Roles {
    pub fn new(syntax: &Syntax) -> Roles {
        let cfg = &syntax.guide.cfg;
        let of = Vec::from_iter(syntax.terminals.iter().map(role).chain([Role::Unreadable]));
        let firsts = Firsts::of(cfg);
        let first = |nonterminal| {
            let mut tokens = cfg.no_tokens();
            firsts.add(&[Symbol::Nonterminal(nonterminal)], &mut tokens);
            tokens
        };
        let mut roles = Roles {
            opens: vec![false; of.len()],
            closes: vec![false; of.len()],
            of,
            is_list: vec![false; cfg.nonterminals],
            is_item: vec![false; cfg.nonterminals],
            firsts: (0..cfg.nonterminals).map(first).collect(),
            leaves_open: Vec::new(),
        };
        roles.of[cfg.end_of_input()] = Role::Mark;
        cfg.productions.iter().for_each(|production| roles.find_list_or_operator(production));
        roles.find_pairs(cfg, &syntax.terminals);
        roles
    }

    pub fn is(&self, kind: TokenKind, role: Role) -> bool {
        self.of[kind as usize] == role
    }

    pub fn separates(&self, kind: TokenKind) -> bool {
        matches!(self.of[kind as usize], Role::Ender | Role::Separator)
    }

    /// How many more blocks and brackets are open after it.
    pub fn nesting(&self, kind: TokenKind) -> i32 {
        i32::from(self.opens[kind as usize]) - i32::from(self.closes[kind as usize])
    }

    fn first(&self, symbol: Symbol) -> Vec<usize> {
        match symbol {
            Symbol::Token(token) => vec![token],
            Symbol::Nonterminal(child) => self.firsts[child].iter_set_bits(..).collect(),
        }
    }

    fn find_list_or_operator(&mut self, Production { head, body, .. }: &Production) {
        let is_fixed =
            |&token: &usize| matches!(self.of[token], Role::Mark | Role::Keyword | Role::Operator);
        match body[..] {
            [Symbol::Nonterminal(left), middle, Symbol::Nonterminal(right)]
                if self.firsts[left] == self.firsts[right]
                    && self.first(middle).iter().all(is_fixed) =>
            {
                self.first(middle).into_iter().for_each(|token| self.of[token] = Role::Operator);
            }
            [Symbol::Nonterminal(left), ref rest @ ..] if left == *head => {
                self.is_list[left] = true;
                let is_separator = |symbol: &&Symbol| matches!(symbol, Symbol::Token(it) if self.separates(*it as TokenKind));
                let items = Vec::from_iter(rest.iter().filter(|symbol| !is_separator(symbol)));
                if let [&Symbol::Nonterminal(item)] = items[..] {
                    self.is_item[item] = true;
                }
            }
            _ => {}
        }
    }

    /// Two tokens are a pair if they are brackets, or stand around a list, or around the last part of
    /// a production.
    fn find_pairs(&mut self, cfg: &Cfg, terminals: &[Terminal]) {
        let spelling = |token: usize| terminals[token].spelling.as_deref().unwrap_or("?");
        let mut starts_pair = vec![false; self.of.len()];
        let (mut has_list, mut has_token) = (self.is_list.clone(), vec![false; cfg.nonterminals]);
        for Production { head, body, .. } in &cfg.productions {
            has_list[*head] |= body.iter().any(|it| it.is_among(&self.is_list));
            has_token[*head] |= !self.is_list[*head] && tokens_of(body).next().is_some();
        }
        has_list.iter_mut().zip(has_token).for_each(|(list, token)| *list &= !token);
        for Production { body, .. } in &cfg.productions {
            for ((from, opener), (to, closer)) in tokens_of(body).zip(tokens_of(body).skip(1)) {
                let is_ender =
                    |it: &Symbol| matches!(it, Symbol::Token(it) if self.of[*it] == Role::Ender);
                let is_last = body[to + 1..].iter().all(is_ender);
                let holds_list = body[from..to].iter().any(|it| it.is_among(&has_list));
                let is_fixed = |token: usize| matches!(self.of[token], Role::Mark | Role::Keyword);
                let is_indentation = spelling(opener).is_empty() && spelling(closer).is_empty();
                let can_pair =
                    is_fixed(opener) && is_fixed(closer) || is_indentation && opener != closer;
                if can_pair && to > from + 1 && (is_last || holds_list) {
                    (self.opens[opener], self.closes[closer]) = (true, true);
                    starts_pair[opener] |= from == 0;
                }
            }
        }
        for token in 0..terminals.len() {
            match spelling(token) {
                "(" | "[" | "{" => (self.opens[token], self.closes[token]) = (true, false),
                ")" | "]" | "}" => (self.opens[token], self.closes[token]) = (false, true),
                "" if self.opens[token] || self.closes[token] => self.of[token] = Role::Mark,
                _ => {}
            }
        }
        self.find_open_ends(cfg, &starts_pair);
    }

    /// As in `Body : Declarations 'begin' Statements`, which is followed by `'end'`.
    fn find_open_ends(&mut self, cfg: &Cfg, starts_pair: &[bool]) {
        let mut is_open = vec![false; cfg.nonterminals];
        for Production { head, body, .. } in &cfg.productions {
            let last = tokens_of(body).last();
            let is_left = last.is_some_and(|(at, it)| starts_pair[it] && at + 1 < body.len());
            self.leaves_open.push(is_left);
            is_open[*head] |= is_left;
        }
        for pair in cfg.productions.iter().flat_map(|production| production.body.windows(2)) {
            if pair[0].is_among(&is_open) {
                for token in self.first(pair[1]) {
                    self.closes[token] |= !self.separates(token as TokenKind);
                }
            }
        }
    }
}

impl Symbol {
    fn is_among(self, nonterminals: &[bool]) -> bool {
        matches!(self, Symbol::Nonterminal(own) if nonterminals[own])
    }
}

/// Each with its place.
fn tokens_of(body: &[Symbol]) -> impl Iterator<Item = (usize, usize)> {
    body.iter().enumerate().filter_map(|(at, symbol)| match *symbol {
        Symbol::Token(token) => Some((at, token)),
        Symbol::Nonterminal(_) => None,
    })
}

fn role(terminal: &Terminal) -> Role {
    match terminal.spelling.as_deref().map(str::trim) {
        _ if terminal.rejection.is_some() => Role::Unreadable,
        None => Role::Value,
        Some("" | ";") => Role::Ender,
        Some("," | ":") => Role::Separator,
        Some(text) if text.ends_with(char::is_alphanumeric) => Role::Keyword,
        Some(_) => Role::Mark,
    }
}
