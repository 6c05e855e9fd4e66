//! Equations and functions once their names are resolved and their types are checked.

pub use super::translator::outline::Occurrence;
use super::translator::value::Value;
use super::translator::{Form, Primitive};
use crate::text::Span;

/// A `let`, a parameter or a name in a pattern, numbered within its function or production.
pub type Local = usize;

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Word(Value),
    Text(String),
    Local(Local),
    Attribute(Occurrence),
    /// The text of the token at a place.
    TextAt(usize),
    SpanAt(usize),
    /// A reference to the node at a place.
    NodeAt(usize),
    Field(Box<Expr>, usize),
    Apply(Operation, Vec<Expr>),
    Block(Vec<(Pattern, Expr)>, Box<Expr>),
    If(Box<[Expr; 3]>),
    Match(Box<Expr>, Vec<Arm>),
    /// The values of the body, joined.
    For(Pattern, Box<Expr>, Box<Expr>),
}

/// What is done with a list of values, all of which are computed first.
#[derive(Clone, Copy)]
pub enum Operation {
    Primitive(Primitive),
    /// A primitive that also needs a type, given by its number in the table of types.
    AtType(Primitive, usize),
    Call(usize),
    /// A record or a tuple; or a case, whose number is the first value.
    Build,
    List,
    Join,
    Emit(Form),
    /// Reads through a reference to that nonterminal: the attribute in a slot, or else the span.
    Follow(usize, Option<usize>),
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone)]
pub enum Pattern {
    Any,
    Bind(Local),
    /// One of too many values to list.
    Word(Value),
    Text(String),
    Case(Family, u32, Vec<Pattern>),
    Either(Vec<Pattern>),
}

/// The set of cases that a pattern's case is one of.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Bool,
    Option,
    Tuple,
    Record(u32),
    Variant(u32),
}

pub struct Function {
    pub parameters: usize,
    pub body: Expr,
}

/// One statement of a production.
pub struct Step {
    pub target: Target,
    pub value: Expr,
    /// How many symbols stand before its action.
    pub position: usize,
    /// Of an equation's left side.
    pub span: Span,
    /// The whole statement, unless it is implied.
    pub written: Option<Span>,
}

pub enum Target {
    Attribute(Occurrence),
    /// A `let`, with the place of its pattern and the number of its type. Without those, a
    /// statement that is there for its effect.
    Pattern(Pattern, Option<(Span, usize)>),
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    pub fn word(value: Value, span: Span) -> Expr {
        Expr::new(ExprKind::Word(value), span)
    }

    pub fn apply(operation: Operation, arguments: Vec<Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Apply(operation, arguments), span)
    }

    pub fn primitive(primitive: Primitive, arguments: Vec<Expr>, span: Span) -> Expr {
        Expr::apply(Operation::Primitive(primitive), arguments, span)
    }

    pub fn joined(parts: Vec<Expr>, span: Span) -> Expr {
        <[Expr; 1]>::try_from(parts)
            .map_or_else(|parts| Expr::apply(Operation::Join, parts, span), |[only]| only)
    }

    /// Calls `visit` on this expression and on each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_part(|part, _| part.walk(visit));
    }

    /// Calls `visit` on each expression directly inside it, with whether that is a branch.
    pub fn for_each_part<'a>(&'a self, mut visit: impl FnMut(&'a Expr, bool)) {
        match &self.kind {
            ExprKind::Field(record, _) => visit(record, false),
            ExprKind::Apply(_, arguments) => arguments.iter().for_each(|part| visit(part, false)),
            ExprKind::If(parts) => (0..3).for_each(|index| visit(&parts[index], index > 0)),
            ExprKind::Block(lets, tail) => {
                lets.iter().for_each(|(_, value)| visit(value, false));
                visit(tail, false);
            }
            ExprKind::Match(subject, arms) => {
                visit(subject, false);
                for arm in arms {
                    arm.guard.iter().for_each(|guard| visit(guard, false));
                    visit(&arm.body, true);
                }
            }
            ExprKind::For(_, list, body) => {
                visit(list, false);
                visit(body, false);
            }
            _ => {}
        }
    }
}

impl Family {
    /// Whether its values start with the number of their case.
    pub fn is_tagged(self) -> bool {
        !matches!(self, Family::Tuple | Family::Record(_))
    }
}

impl Pattern {
    pub fn for_each_name(&self, visit: &mut impl FnMut(Local)) {
        match self {
            Pattern::Bind(local) => visit(*local),
            Pattern::Case(_, _, fields) => fields.iter().for_each(|it| it.for_each_name(visit)),
            _ => {}
        }
    }

    pub fn binds(&self, local: Local) -> bool {
        let mut is_bound = false;
        self.for_each_name(&mut |own| is_bound |= own == local);
        is_bound
    }
}
