//! A grammar file as it was written.

use std::ops::Range;

use crate::text::{Span, words};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// A symbol as a rule or a declaration spells it.
#[derive(Clone)]
pub struct SymbolName {
    pub name: Name,
    pub quoted: bool,
}

impl SymbolName {
    pub fn spelling(&self) -> String {
        spelling(&self.name.text, self.quoted)
    }
}

pub fn spelling(name: &str, is_quoted: bool) -> String {
    match is_quoted {
        true if name == "'" => "\"'\"".into(),
        true => format!("'{}'", words::printable(name)),
        false => name.into(),
    }
}

pub struct Module {
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
    /// Of all the text of each declaration and each rule, for those who rewrite the file.
    pub extents: Vec<Span>,
    pub layer: Layer,
}

/// A definition hides those of later layers, so that these can grow without breaking grammars.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Layer {
    User,
    /// The built-in language that the grammar extends.
    Base,
    Std,
}

pub enum Declaration {
    Use(Vec<Name>),
    Setting(Setting, Name),
    Tokens(Vec<SymbolName>),
    /// With its keyword: `%left`, `%right`, `%nonassoc` or `%precedence`.
    Precedence(Name, Vec<SymbolName>),
    Describe(SymbolName, String),
    Reject(SymbolName, String),
    /// The examples, and then the message and its help.
    Mistake(Vec<Name>, Vec<Name>),
    /// What holds of a source that has no errors.
    Verifies(Vec<Name>),
    Group(Name, Vec<Name>),
    Attribute(Attribute),
    Record(Name, Vec<Field>),
    Variant(Name, Vec<(Name, Vec<Type>)>),
    Pattern(Name, Pattern),
    Function(Function),
    Support(Support),
}

/// A declaration that has one value and stands at most once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Setting {
    Start,
    Output,
    /// The machine after `%output ... as`.
    Listing,
    Backend,
    Checks,
    Expect,
    ExpectReduceReduce,
}

pub struct Attribute {
    pub name: Name,
    pub direction: Direction,
    pub ty: Type,
    pub symbols: Vec<Name>,
    pub implied: Option<(Implied, Span)>,
    /// For a circular one: the function that the reader has made of its first value.
    pub start: Option<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Inherited,
    Synthesized,
}

/// Where an equation comes from when none is written.
#[derive(Clone, PartialEq)]
pub enum Implied {
    Copy,
    Pass,
    Collect,
    /// The names of the inherited and the synthesized end of the chain.
    Chain(String, String),
}

pub struct Field {
    pub name: Name,
    pub ty: Type,
}

pub struct Function {
    pub name: Name,
    pub generics: Vec<Name>,
    pub parameters: Vec<Field>,
    pub result: Option<Type>,
    pub body: Expr,
}

/// A `%routine` or a `%global`: part of the run-time support, which a program gets if it is used.
pub struct Support {
    pub name: Name,
    /// A routine's result, or a global's type.
    pub ty: Option<Expr>,
    pub parameters: Vec<(Name, Expr)>,
    /// A global has none.
    pub body: Option<Expr>,
}

#[derive(Clone)]
pub enum Type {
    Named(Name),
    Reference(Name),
    Applied(Name, Box<Type>),
    Option(Box<Type>),
    List(Box<Type>),
    Map(Box<Type>, Box<Type>, Span),
    Tuple(Vec<Type>),
}

pub struct Rule {
    pub head: Name,
    pub alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub struct Alternative {
    pub elements: Vec<Element>,
    /// All that the elements have, from left to right.
    pub symbols: Vec<SymbolName>,
    /// The statements of its actions, each with the number of symbols before it. A forward counts as one.
    pub statements: Vec<(usize, Statement, Span)>,
    pub precedence: Option<SymbolName>,
    /// What follows its `=>`.
    pub forward: Option<Box<Alternative>>,
    pub span: Span,
}

pub struct Element {
    pub form: Form,
    /// Those that it has, among the symbols of its production.
    pub symbols: Range<usize>,
    pub span: Span,
}

pub enum Form {
    Symbol,
    /// What stands in parentheses.
    Choice(Vec<Vec<Element>>),
    Optional(Box<Element>),
    Repeat {
        item: Box<Element>,
        separator: Option<Box<Element>>,
        can_be_empty: bool,
    },
}

pub enum Statement {
    Let(Pattern, Option<Type>, Expr),
    Equation(Expr, Expr),
    /// An expression and `;`.
    Discard(Expr),
    /// An expression without `;`, which must have no value.
    Bare(Expr),
}

#[derive(Clone)]
pub enum Literal {
    Int(i64),
    Float(f64),
    Bool(bool),
    Text(String),
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(Literal),
    Name(String),
    Field(Box<Expr>, Name),
    /// `&X`
    Reference(Name),
    /// A unary or binary operator, or `[]`.
    Operator(Name, Vec<Expr>),
    Call(Name, Vec<Argument>),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    Format(Vec<Expr>),
    Template(Vec<Piece>),
    Block(Vec<Statement>, Option<Box<Expr>>),
    /// With a pattern, this is `if let`.
    If {
        pattern: Option<Pattern>,
        test: Box<Expr>,
        then: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
    Match(Box<Expr>, Vec<Arm>),
    For(Pattern, Box<Expr>, Box<Expr>),
}

pub struct Argument {
    pub role: Role,
    pub value: Expr,
}

pub enum Role {
    Positional,
    Named(Name),
    /// `..record` gives the fields that are not named.
    Rest,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

/// Part of a code template.
pub struct Piece {
    /// Its spelling, if it is punctuation or a lone name, which may be a word of the instruction.
    pub word: Option<String>,
    pub value: Option<Expr>,
    pub span: Span,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Literal(Literal),
    /// `_`, a new name, or a case with the patterns for its fields.
    Named(Name, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Either(Vec<Pattern>),
}
