//! Checks `&X`, and the attributes that are read through a reference.

use super::Checker;
use crate::grammar::ast::Name;
use crate::grammar::lists::attributes::NODE;
use crate::grammar::resolved::Symbol;
use crate::grammar::translator::{Primitive, Ty};
use crate::grammar::typed::{Expr, Operation};
use crate::text::{Report, Span};

impl Checker<'_> {
    pub(super) fn reference(&mut self, symbol: &Name, span: Span) -> Result<(Expr, Ty), Report> {
        let production = self.body.production.ok_or_else(|| {
            Report::error(span, "only an action can refer to a node, since only it has symbols")
                .help(format!("pass `&{}` to this as an argument", symbol.text))
        })?;
        let member = self.member(production, symbol)?;
        let Some(Symbol::Nonterminal(owner)) = member.symbol else {
            let error =
                Report::error(span, format!("`{}` is a token, so it has no node", symbol.text));
            return Err(error.help("keep its `text` or its `span`, or give it a rule of its own"));
        };
        let ty = Ty::Reference(self.grammar.nonterminals[owner].text.clone());
        let name = Name { text: NODE.into(), span };
        Ok((self.attributes.read(production, &member, (&name, &ty), span), member.wrapped(ty)))
    }

    pub(super) fn follow(
        &self,
        reference: Expr,
        symbol: &str,
        name: &Name,
        span: Span,
    ) -> Result<(Expr, Ty), Report> {
        let Some(symbol @ Symbol::Nonterminal(owner)) = self.grammar.symbol(symbol) else {
            unreachable!("the type of a reference names a nonterminal")
        };
        let (_, ty) = self.attribute_of(Some(symbol), &self.grammar.nonterminals[owner], name)?;
        let slot = self.attributes.of(symbol).iter().position(|it| it.is_called(&name.text));
        let value = Expr::apply(Operation::Follow(owner, slot), vec![reference], span);
        Ok(match name.text.as_str() {
            "line" => (Expr::primitive(Primitive::Line, vec![value], span), ty),
            _ => (value, ty),
        })
    }
}
