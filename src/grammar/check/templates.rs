//! Matches the instructions of a code template against their forms, and checks the operands.

use super::Checker;
use crate::grammar::ast::{self, Piece};
use crate::grammar::translator::{FORMS, Form, Primitive, Ty};
use crate::grammar::typed::{Expr, ExprKind, Operation};
use crate::ir::operator::Binary;
use crate::text::{Report, Span, words};

/// The pieces that stand for one capitalised word of a form.
struct Operand<'a> {
    role: &'static str,
    piece: &'a Piece,
    index: Option<&'a Piece>,
}

impl Checker<'_> {
    pub(super) fn template(&mut self, pieces: &[Piece], span: Span) -> Expr {
        // A label needs no `;` after its colon.
        let lines = pieces
            .split(|piece| is(piece, ";"))
            .flat_map(|line| line.split_inclusive(|piece| is(piece, ":")));
        Expr::joined(lines.map(|line| self.instruction(line)).collect(), span)
    }

    fn instruction(&mut self, pieces: &[Piece]) -> Expr {
        let span = pieces[0].span.to(pieces[pieces.len() - 1].span);
        let Some((form, operands)) =
            FORMS.iter().find_map(|&(form, shape)| Some((form, operands(shape, pieces)?)))
        else {
            return self.fail(no_such_instruction(pieces, span)).0;
        };
        let (arguments, others): (Vec<_>, Vec<_>) =
            operands.iter().partition(|operand| operand.role == "ARGUMENTS");
        let param = |argument| {
            Expr::apply(Operation::Emit(Form::Param), vec![self.operand(argument)], span)
        };
        let mut parts: Vec<Expr> = arguments.iter().copied().map(param).collect();
        let mut values: Vec<Expr> =
            others.into_iter().map(|operand| self.operand(operand)).collect();
        values.extend(
            is(&pieces[pieces.len() - 1], ")").then(|| Expr::word(arguments.len() as u64, span)),
        );
        parts.push(Expr::apply(Operation::Emit(form), values, span));
        Expr::joined(parts, span)
    }

    fn operand(&mut self, &Operand { role, piece, index }: &Operand) -> Expr {
        let Some(value) = piece.value.as_ref().filter(|_| !(role == "OP" && is_operator(piece)))
        else {
            return Expr::new(ExprKind::Text(piece.word.clone().unwrap_or_default()), piece.span);
        };
        match role {
            "LABEL" => {
                self.declare_if_new(value, Ty::Label);
                self.check(value, &Ty::Label)
            }
            "OP" => self.check(value, &Ty::Text),
            "TYPE" => self.check(value, &Ty::Type),
            "INT" => self.check(value, &Ty::Int),
            "SIZES" => match self.infer(value) {
                (sizes, ty) if self.unifier.unify_all([(&ty, &Ty::list(Ty::Addr))]) => sizes,
                size => Expr::apply(Operation::List, vec![self.as_address(size)], piece.span),
            },
            _ => {
                let base = self.address(value);
                let Some(index) = index.and_then(|index| index.value.as_ref()) else { return base };
                Expr::primitive(Primitive::Element, vec![base, self.address(index)], piece.span)
            }
        }
    }

    fn address(&mut self, value: &ast::Expr) -> Expr {
        self.declare_if_new(value, Ty::Addr);
        let inferred = self.infer(value);
        self.as_address(inferred)
    }

    /// A number, a text or a truth value stands for that constant.
    fn as_address(&mut self, (value, ty): (Expr, Ty)) -> Expr {
        let span = value.span;
        let constant = match ty {
            Ty::Int => Primitive::IntConstant,
            Ty::Float => Primitive::FloatConstant,
            Ty::Text => Primitive::StringConstant,
            Ty::Bool => Primitive::BoolConstant,
            _ => {
                self.expect(&ty, &Ty::Addr, span);
                return value;
            }
        };
        Expr::primitive(constant, vec![value], span)
    }
}

fn is(piece: &Piece, word: &str) -> bool {
    piece.word.as_deref() == Some(word)
}

fn is_operator(piece: &Piece) -> bool {
    piece.word.as_deref().and_then(Binary::from_symbol).is_some()
}

/// The operands, if the pieces have this shape.
fn operands<'a>(shape: &'static str, mut pieces: &'a [Piece]) -> Option<Vec<Operand<'a>>> {
    let mut found = Vec::new();
    for role in shape.split(' ') {
        if !role.bytes().all(|letter| letter.is_ascii_uppercase()) {
            pieces.split_off_first().filter(|piece| is(piece, role))?;
        } else if role != "ARGUMENTS" {
            found.push(take_operand(role, &mut pieces)?);
        } else if !is(pieces.first()?, ")") {
            found.push(take_operand(role, &mut pieces)?);
            while is(pieces.first()?, ",") {
                pieces = &pieces[1..];
                found.push(take_operand(role, &mut pieces)?);
            }
        }
    }
    pieces.is_empty().then_some(found)
}

fn take_operand<'a>(role: &'static str, pieces: &mut &'a [Piece]) -> Option<Operand<'a>> {
    let piece = pieces
        .split_off_first()
        .filter(|piece| piece.value.is_some() || role == "OP" && is_operator(piece))?;
    let may_be_indexed = matches!(role, "ADDR" | "ARGUMENTS");
    let index = match *pieces {
        [open, index, close, rest @ ..]
            if may_be_indexed && is(open, "[") && index.value.is_some() && is(close, "]") =>
        {
            *pieces = rest;
            Some(index)
        }
        _ => None,
    };
    Some(Operand { role, piece, index })
}

fn no_such_instruction(pieces: &[Piece], span: Span) -> Report {
    let is_keyword = |word: &str| {
        word.starts_with(char::is_lowercase) && pieces.iter().any(|piece| is(piece, word))
    };
    let alike =
        FORMS.iter().map(|(_, shape)| shape).filter(|shape| shape.split(' ').any(is_keyword));
    let alike: Vec<String> = alike.map(|shape| format!("`{shape}`")).collect();
    let error = Report::error(span, "this is not a three-address instruction");
    if !alike.is_empty() {
        return error.help(format!("the form is {}", words::either(&alike)));
    }
    let keywords = FORMS
        .iter()
        .flat_map(|(_, shape)| shape.split(' '))
        .filter(|word| word.starts_with(char::is_lowercase));
    error
        .help("an instruction has at most one operator, `;` separates two of them, and a computed operand goes in `{...}`")
        .suggest(pieces[0].word.as_deref().unwrap_or_default(), keywords)
}
