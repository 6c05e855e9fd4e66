//! A context-free grammar by numbers, with its precedences.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{Action, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Symbol {
    Token(usize),
    Nonterminal(usize),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cfg {
    pub tokens: Vec<Option<Precedence>>,
    pub nonterminals: usize,
    /// The parser adds one after these, whose body is the start symbol.
    pub productions: Vec<Production>,
    pub start: Symbol,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
    /// The token whose precedence it has.
    pub ranked_as: Option<usize>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Precedence {
    /// A higher one binds tighter.
    pub level: usize,
    /// `%precedence` gives none.
    pub associativity: Option<Associativity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Associativity {
    Left,
    Right,
    Forbidden,
}

impl Production {
    /// As in Yacc, it ranks as its last token unless `%prec` names another.
    pub fn new(head: usize, body: Vec<Symbol>, prec: Option<usize>) -> Production {
        let token =
            |symbol: &Symbol| if let Symbol::Token(token) = *symbol { Some(token) } else { None };
        Production { head, ranked_as: prec.or(body.iter().rev().find_map(token)), body }
    }
}

impl Cfg {
    pub fn end_of_input(&self) -> usize {
        self.tokens.len()
    }

    pub fn body(&self, production: usize) -> &[Symbol] {
        self.productions.get(production).map_or(std::slice::from_ref(&self.start), |own| &own.body)
    }

    /// For each nonterminal, its productions.
    pub fn alternatives(&self) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new(); self.nonterminals];
        self.productions.iter().enumerate().for_each(|(index, it)| all[it.head].push(index));
        all
    }

    pub fn no_tokens(&self) -> Tokens {
        Tokens::from_elem(false, self.tokens.len() + 1)
    }

    /// What precedence says where the production could end or the token be shifted.
    pub(super) fn settle(&self, production: u32, token: usize, shift: Action) -> Option<Action> {
        let own = self.tokens[self.productions[production as usize].ranked_as?]?;
        Some(match own.level.cmp(&self.tokens[token]?.level) {
            Ordering::Greater => Action::Reduce(production),
            Ordering::Less => shift,
            Ordering::Equal => match own.associativity? {
                Associativity::Left => Action::Reduce(production),
                Associativity::Right => shift,
                Associativity::Forbidden => Action::Error,
            },
        })
    }
}

/// By nonterminal: the tokens that it can start with, and whether it can be empty.
pub struct Firsts(Vec<(Tokens, bool)>);

impl Firsts {
    pub fn of(cfg: &Cfg) -> Firsts {
        let mut firsts = Firsts(vec![(cfg.no_tokens(), false); cfg.nonterminals]);
        let mut users = vec![Vec::new(); cfg.nonterminals];
        for production in &cfg.productions {
            for &symbol in &production.body {
                if let Symbol::Nonterminal(child) = symbol {
                    users[child].push(production);
                }
            }
        }
        let mut waiting = Vec::from_iter(&cfg.productions);
        while let Some(Production { head, body, .. }) = waiting.pop() {
            let mut tokens = cfg.no_tokens();
            let can_vanish = firsts.add(body, &mut tokens);
            let (known, is_nullable) = &mut firsts.0[*head];
            if known.or(&tokens) | (can_vanish && !std::mem::replace(is_nullable, true)) {
                waiting.extend(&users[*head]);
            }
        }
        firsts
    }

    /// Adds the tokens that can start the symbols, and says whether those can be empty.
    pub fn add(&self, symbols: &[Symbol], tokens: &mut Tokens) -> bool {
        symbols.iter().all(|symbol| match *symbol {
            Symbol::Token(token) => {
                tokens.set(token, true);
                false
            }
            Symbol::Nonterminal(child) => {
                tokens.or(&self.0[child].0);
                self.0[child].1
            }
        })
    }
}
