//! A grammar that is being rewritten: plain productions, each with all of its statements in the order
//! in which they run. Implied equations are written out, and left out again only at the end.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::grammar::ast::Implied;
use crate::grammar::translator::Ty;
use crate::grammar::translator::bnf::{self, Bnf, Symbol};
use crate::parse::lr::{self, Cfg, Precedence};
use crate::text::{Span, words};

/// Tells the symbols of one production apart. It stays as the production changes.
pub type Id = usize;
pub const HEAD: Id = 0;

/// Why a step cannot be taken: the place in the grammar, and the reason.
pub type Obstacle = (Span, String);

#[derive(Clone)]
pub struct Draft {
    /// By nonterminal. The user's come first.
    pub rules: Vec<Rc<Rule>>,
    pub start: usize,
    /// The user's nonterminals that must stay as the parser has them.
    pub frozen: BTreeSet<usize>,
    /// By token: how it is spelt, and its precedence.
    pub tokens: Rc<[(String, Option<Precedence>)]>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub attributes: Vec<Attribute>,
    pub productions: Vec<Production>,
    /// The user's nonterminal that it comes from, which may be itself.
    pub origin: usize,
    pub is_changed: bool,
}

#[derive(Clone, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub ty: Ty,
    pub is_inherited: bool,
    pub implied: Option<Implied>,
    /// The comment for one that is new.
    pub meaning: String,
}

#[derive(Clone, Default)]
pub struct Production {
    pub items: Vec<Item>,
    /// The token whose precedence it has.
    pub rank: Option<usize>,
    /// Of the written production that it comes from.
    pub span: Span,
}

#[derive(Clone)]
pub enum Item {
    Symbol(Id, Symbol),
    Statement(Statement),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// Also `text`, `line` and `span`.
    Attribute(Id, String),
    /// No two `let`s of a production have one name.
    Local(String),
}

#[derive(Clone, PartialEq)]
pub enum Piece {
    Text(String),
    Value(Value),
}

#[derive(Clone, Default)]
pub struct Statement {
    /// What it gives a value, each with its type if that is known. Only a `let` can have several.
    pub targets: Vec<(Value, Option<Ty>)>,
    /// What stands before the expression: `A.x = `, `let (a, b) = `, or nothing.
    pub left: Vec<Piece>,
    pub right: Vec<Piece>,
    /// Its expression is just its values, joined as `%collect` does.
    pub is_join: bool,
    /// It is written without a `;`.
    pub is_bare: bool,
    pub has_effect: bool,
    /// It has an effect, or may see one.
    pub is_ordered: bool,
    pub span: Span,
}

pub fn at(id: Id, name: &str) -> Value {
    Value::Attribute(id, name.into())
}

pub fn text(text: &str) -> Piece {
    Piece::Text(text.into())
}

fn empty(ty: &Ty) -> &'static str {
    match ty {
        Ty::Int => "0",
        Ty::Float => "0.0",
        Ty::Text => "\"\"",
        Ty::Code => "``",
        _ if ty.is_map() => "[:]",
        _ => "[]",
    }
}

/// The first of `wanted`, `wanted2` and so on that is free.
pub fn fresh(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{wanted}{number}"));
    [wanted.into()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

impl Attribute {
    pub fn new(name: String, ty: Ty, is_inherited: bool, meaning: String) -> Attribute {
        Attribute { name, ty, is_inherited, implied: None, meaning }
    }
}

impl Statement {
    pub fn equation(target: Value, right: Vec<Piece>) -> Statement {
        let left = vec![Piece::Value(target.clone()), text(" = ")];
        Statement { targets: vec![(target, None)], left, right, ..Statement::default() }
    }

    pub fn copy(target: Value, source: Value) -> Statement {
        Statement::equation(target, vec![Piece::Value(source)])
    }

    pub fn join(target: Value, sources: impl IntoIterator<Item = Value>, ty: &Ty) -> Statement {
        let sign = text(if matches!(ty, Ty::Int | Ty::Float) { " + " } else { " ++ " });
        let parts = sources.into_iter().flat_map(|source| [sign.clone(), Piece::Value(source)]);
        let mut right = Vec::from_iter(parts.skip(1));
        right.extend(right.is_empty().then(|| text(empty(ty))));
        Statement { is_join: true, ..Statement::equation(target, right) }
    }

    pub fn uses(&self) -> impl Iterator<Item = &Value> {
        self.right
            .iter()
            .filter_map(|it| if let Piece::Value(value) = it { Some(value) } else { None })
    }

    pub fn defines(&self, value: &Value) -> bool {
        self.targets.iter().any(|(own, _)| own == value)
    }

    /// The symbol and the attribute, if it is an equation.
    pub fn attribute(&self) -> Option<(Id, &str)> {
        match &self.targets[..] {
            [(Value::Attribute(id, name), _)] => Some((*id, name)),
            _ => None,
        }
    }

    /// The value that is all of its expression.
    pub fn copied(&self) -> Option<&Value> {
        if let [Piece::Value(only)] = &self.right[..] { Some(only) } else { None }
    }

    /// The same expression, as the equation for another attribute.
    pub fn aimed_at(self, target: Value) -> Statement {
        let Statement { targets, left, .. } = Statement::equation(target, Vec::new());
        Statement { targets, left, ..self }
    }

    pub fn rename(&mut self, new: &impl Fn(&Value) -> Value) {
        self.targets.iter_mut().for_each(|(value, _)| *value = new(value));
        for piece in self.left.iter_mut().chain(&mut self.right) {
            let Piece::Value(value) = piece else { continue };
            *value = new(value);
        }
    }
}

impl Item {
    pub fn statement(&self) -> Option<&Statement> {
        if let Item::Statement(statement) = self { Some(statement) } else { None }
    }
}

impl Production {
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = (Id, Symbol)> + Clone {
        self.items
            .iter()
            .filter_map(|it| if let Item::Symbol(id, own) = *it { Some((id, own)) } else { None })
    }

    pub fn body(&self) -> Vec<Symbol> {
        self.symbols().map(|(_, symbol)| symbol).collect()
    }

    pub fn first(&self) -> Option<Symbol> {
        self.symbols().next().map(|(_, symbol)| symbol)
    }

    /// Where among the items that symbol is.
    pub fn index_of(&self, id: Id) -> usize {
        self.items
            .iter()
            .take_while(|item| !matches!(item, Item::Symbol(own, _) if *own == id))
            .count()
    }

    pub fn unused_id(&self) -> Id {
        self.symbols().map(|(id, _)| id).max().unwrap_or(HEAD) + 1
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> + Clone {
        self.items.iter().filter_map(Item::statement)
    }

    pub fn statements_mut(&mut self) -> impl Iterator<Item = &mut Statement> {
        self.items
            .iter_mut()
            .filter_map(|it| if let Item::Statement(own) = it { Some(own) } else { None })
    }

    pub fn definition(&self, value: &Value) -> Option<&Statement> {
        self.statements().find(|statement| statement.defines(value))
    }

    pub fn count_uses(&self, value: &Value) -> usize {
        self.statements().flat_map(Statement::uses).filter(|&used| used == value).count()
    }

    pub fn add(&mut self, statement: Statement) {
        self.items.push(Item::Statement(statement));
    }

    /// Takes out the statement that gives this value.
    pub fn take(&mut self, value: &Value) -> Option<Statement> {
        let index =
            self.items.iter().position(|it| it.statement().is_some_and(|it| it.defines(value)))?;
        self.items.remove(index).statement().cloned()
    }

    pub fn rename(&mut self, new: impl Fn(&Value) -> Value) {
        self.statements_mut().for_each(|statement| statement.rename(&new));
    }

    pub fn renumber(&mut self, new: impl Fn(Id) -> Id) {
        self.rename(|value| match value {
            Value::Attribute(id, name) => at(new(*id), name),
            local => local.clone(),
        });
        for item in &mut self.items {
            let Item::Symbol(id, _) = item else { continue };
            *id = new(*id);
        }
    }

    /// From 1.
    pub fn number_in_order(&mut self) {
        let ids = Vec::from_iter(self.symbols().map(|(id, _)| id));
        self.renumber(|id| ids.iter().position(|&it| it == id).map_or(HEAD, |index| index + 1));
    }

    /// Puts an expression in place of each use of a value.
    pub fn replace(&mut self, old: &Value, new: &[Piece]) {
        let old = Piece::Value(old.clone());
        for statement in self.statements_mut().filter(|it| it.right.contains(&old)) {
            let pieces = statement.right.iter().map(std::slice::from_ref);
            statement.right =
                pieces.flat_map(|it| if it[0] == old { new } else { it }).cloned().collect();
            statement.is_join &= new.len() == 1;
        }
    }

    pub fn last_token(&self) -> Option<usize> {
        lr::Production::new(0, self.body(), None).ranked_as
    }
}

impl Rule {
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub fn free_name(&self, wanted: &str) -> String {
        fresh(wanted, |name| self.attribute(name).is_some())
    }
}

impl Draft {
    pub fn edit(&mut self, nonterminal: usize) -> &mut Rule {
        let rule = Rc::make_mut(&mut self.rules[nonterminal]);
        rule.is_changed = true;
        rule
    }

    pub fn is_frozen(&self, nonterminal: usize) -> bool {
        self.frozen.contains(&self.rules[nonterminal].origin)
    }

    pub fn is_new(&self, nonterminal: usize) -> bool {
        self.rules[nonterminal].origin != nonterminal
    }

    /// One without productions, to be added next. It gets primes until its name is free.
    pub fn new_rule(&self, mut name: String, beside: usize) -> Rule {
        while self.has_name(&name) {
            name.push('\'');
        }
        let origin = self.rules[beside].origin;
        Rule { name, attributes: Vec::new(), productions: Vec::new(), origin, is_changed: true }
    }

    /// It is called `A'`, or if that is taken after the symbol that it `follows`, as in `StatementIf`.
    pub fn new_tail(&self, head: usize, follows: Option<Symbol>) -> Rule {
        let primed = format!("{}'", self.rules[head].name);
        if !self.has_name(&primed) && !primed.ends_with("''") {
            return self.new_rule(primed, head);
        }
        let word =
            follows.map(|it| self.word(it)).filter(|word| *word != "token").unwrap_or("Rest");
        let capitalised =
            word.chars().enumerate().map(|(at, it)| match word.contains(char::is_lowercase) {
                _ if at == 0 => it.to_ascii_uppercase(),
                true => it,
                false => it.to_ascii_lowercase(),
            });
        let stem = self.word(Symbol::Nonterminal(self.rules[head].origin));
        self.new_rule(Draft::compound(stem, &String::from_iter(capitalised)), head)
    }

    /// The nonterminals that have productions: each of the user's, and then those that come from it, as they are first used.
    pub fn in_order(&self) -> Vec<usize> {
        let mut order = Vec::new();
        for origin in (0..self.rules.len()).filter(|&it| !self.is_new(it)) {
            let own = (0..self.rules.len()).rev().filter(|&it| self.rules[it].origin == origin);
            let mut waiting = Vec::from_iter(own);
            while let Some(next) = waiting.pop() {
                if self.rules[next].origin == origin && !order.contains(&next) {
                    order.push(next);
                    let symbols =
                        self.rules[next].productions.iter().flat_map(Production::symbols).rev();
                    waiting.extend(symbols.filter_map(|(_, it)| {
                        if let Symbol::Nonterminal(own) = it { Some(own) } else { None }
                    }));
                    let primed = format!("{}'", self.rules[next].name);
                    waiting.extend(self.rules.iter().position(|it| it.name == primed));
                }
            }
        }
        order.retain(|&it| !self.rules[it].productions.is_empty());
        order
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| rule.name == name) || self.tokens.iter().any(|it| it.0 == name)
    }

    pub fn next_symbol(&self) -> Symbol {
        Symbol::Nonterminal(self.rules.len())
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].0,
            Symbol::Nonterminal(nonterminal) => &self.rules[nonterminal].name,
        }
    }

    /// What to call an attribute of that symbol elsewhere, as in `term_value`.
    pub fn name_for(&self, symbol: Symbol, attribute: &str) -> String {
        let word = self.word(symbol);
        let mut snake = String::new();
        for (last, next) in " ".chars().chain(word.chars()).zip(word.chars()) {
            snake.extend((last.is_lowercase() && next.is_uppercase()).then_some('_'));
            snake.extend(next.to_lowercase());
        }
        format!("{snake}_{attribute}")
    }

    /// Its name without quotes and primes, or `token` if that leaves no name.
    pub fn word(&self, symbol: Symbol) -> &str {
        let name = self.name(symbol);
        let word = name.trim_matches(['\'', '"']);
        let is_plain = word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let is_word =
            !name.starts_with(['\'', '"']) || is_plain && word.starts_with(char::is_alphabetic);
        if is_word { word.split('\'').next().unwrap_or(word) } else { "token" }
    }

    /// A name from two words, in the style of the first.
    pub fn compound(first: &str, second: &str) -> String {
        match first.starts_with(char::is_lowercase) {
            true => format!("{first}_{}", second.to_lowercase()),
            false => format!("{first}{second}"),
        }
    }

    pub fn attributes(&self, symbol: Symbol) -> &[Attribute] {
        match symbol {
            Symbol::Token(_) => &[],
            Symbol::Nonterminal(nonterminal) => &self.rules[nonterminal].attributes,
        }
    }

    pub fn type_of(&self, symbol: Symbol, attribute: &str) -> Ty {
        match (self.attributes(symbol).iter().find(|it| it.name == attribute), attribute) {
            (Some(own), _) => own.ty.clone(),
            (None, "line") => Ty::Int,
            (None, "span") => Ty::Span,
            _ => Ty::Text,
        }
    }

    /// Between backticks.
    pub fn show(&self, head: usize, production: &Production) -> String {
        let body = words::separated(production.symbols().map(|(_, it)| self.name(it)), " ");
        format!("`{} : {}`", self.rules[head].name, if body.is_empty() { "%empty" } else { &body })
    }

    /// Each with its head, in the order that `bnf` and `cfg` have.
    pub fn productions(&self) -> impl Iterator<Item = (usize, &Production)> {
        self.rules
            .iter()
            .enumerate()
            .flat_map(|(head, it)| it.productions.iter().map(move |it| (head, it)))
    }

    pub fn bnf(&self) -> Bnf {
        let plain = |(head, own): (usize, &Production)| bnf::Production {
            head,
            body: own.body(),
            written: Vec::new(),
            span: own.span,
            is_full: true,
            forward: Default::default(),
        };
        Bnf {
            tokens: self.tokens.iter().map(|(name, _)| name.clone()).collect(),
            nonterminals: self.rules.iter().map(|rule| rule.name.clone()).collect(),
            lists: vec![false; self.rules.len()],
            productions: self.productions().map(plain).collect(),
            start: self.start,
        }
    }

    /// The token that `%prec` must name.
    pub fn explicit_rank(&self, production: &Production) -> Option<usize> {
        production
            .rank
            .filter(|&it| self.tokens[it].1.is_some() && production.last_token() != Some(it))
    }

    pub fn cfg(&self) -> Cfg {
        let plain = |(head, own): (_, &Production)| {
            lr::Production::new(head, own.body(), self.explicit_rank(own))
        };
        Cfg {
            tokens: self.tokens.iter().map(|(_, precedence)| *precedence).collect(),
            nonterminals: self.rules.len(),
            productions: self.productions().map(plain).collect(),
            start: Symbol::Nonterminal(self.start),
        }
    }
}
