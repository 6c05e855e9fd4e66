//! A parse move by move, as the textbooks' tables have it, with its derivation. The moves are those
//! of the tables that the views show.

mod bottom_up;
mod top_down;

use serde::Serialize;

pub use bottom_up::bottom_up;
pub use top_down::top_down;

use super::bnf::lookaheads;
use crate::draw::document::{Block, Document, Layout, code, prose};
use crate::draw::figure::visible;
use crate::grammar::states::Lookahead;
use crate::grammar::translator::bnf::{Bnf, Symbol};
use crate::parse::Token;
use crate::text::{Source, Span, words};

/// Of the stack, the input and each side of a sentential form. More would make a dump quadratic.
const SHOWN_SYMBOLS: usize = 12;
const LONGEST_TOKEN: usize = 16;
const MOST_BYTES: usize = 128 << 20;

pub struct Input<'a> {
    pub source: &'a Source,
    /// Those before the first text that is no token.
    pub tokens: &'a [Token],
    /// That text.
    pub flaw: Option<Span>,
    /// Only the moves whose next token starts here are kept.
    pub window: Span,
    pub is_full: bool,
}

#[derive(Serialize)]
pub struct Move {
    order: usize,
    line: u32,
    stack: String,
    input: String,
    action: String,
    /// The sentential form that a production leads to, or that a reduction undoes.
    #[serde(skip_serializing_if = "Option::is_none")]
    form: Option<String>,
}

#[derive(Serialize)]
pub struct Stop {
    /// Only a top-down parser has these two.
    #[serde(skip_serializing_if = "Option::is_none")]
    form: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonterminal: Option<String>,
    token: String,
    line: u32,
    expected: String,
    #[serde(skip)]
    pub span: Span,
}

pub struct Parse<'a> {
    bnf: &'a Bnf,
    input: Input<'a>,
    is_top_down: bool,
    /// The index of the next token.
    next: usize,
    count: usize,
    bytes: usize,
    pub moves: Vec<Move>,
    pub stop: Option<Stop>,
}

impl<'a> Parse<'a> {
    fn new(bnf: &'a Bnf, input: Input<'a>, is_top_down: bool) -> Self {
        Parse {
            bnf,
            input,
            is_top_down,
            next: 0,
            count: 0,
            bytes: 0,
            moves: Vec::new(),
            stop: None,
        }
    }

    /// `None` where the text is no token.
    fn lookahead(&self) -> Option<Lookahead> {
        let token = self.input.tokens.get(self.next).map(|token| token.kind as usize);
        (token.is_some() || self.input.flaw.is_none()).then_some(token)
    }

    fn span(&self) -> Span {
        let (tokens, flaw) = (self.input.tokens, self.input.flaw);
        let end = Span::at(tokens.last().map_or(0, |last| last.span.end));
        tokens.get(self.next).map(|token| token.span).or(flaw).unwrap_or(end)
    }

    fn text(&self, span: Span) -> String {
        let most = if self.input.is_full { usize::MAX } else { LONGEST_TOKEN };
        visible(&words::shortened(self.input.source.slice(span), most))
    }

    /// The nearest items, and `…` for the rest. They run to the left if `is_backwards`.
    fn nearest(&self, mut items: impl Iterator<Item = String>, is_backwards: bool) -> String {
        let most = if self.input.is_full { usize::MAX } else { SHOWN_SYMBOLS };
        let mut shown = Vec::from_iter(items.by_ref().take(most));
        shown.extend(items.next().map(|_| "…".into()));
        if is_backwards {
            shown.reverse();
        }
        shown.join(" ")
    }

    /// `left` runs backwards from the place where the two meet.
    fn form(
        &self,
        left: impl Iterator<Item = Symbol>,
        right: impl Iterator<Item = Symbol>,
    ) -> String {
        let name = |symbol| self.bnf.name(symbol).into();
        let form = format!(
            "{} {}",
            self.nearest(left.map(name), true),
            self.nearest(right.map(name), false)
        );
        if form == " " { "ε".into() } else { form.trim().into() }
    }

    fn symbols(tokens: &[Token]) -> impl DoubleEndedIterator<Item = Symbol> {
        tokens.iter().map(|token| Symbol::Token(token.kind as usize))
    }

    /// `describe` gives the stack, the action and the sentential form.
    fn record(
        &mut self,
        describe: impl FnOnce(&Self) -> (String, String, Option<String>),
    ) -> Result<(), String> {
        self.count += 1;
        let start = self.span().start;
        if !self.input.window.range().contains(&(start as usize)) {
            return Ok(());
        }
        let rest = self.input.tokens[self.next..].iter().map(|token| self.text(token.span));
        let end = self.input.flaw.map_or("$".into(), |flaw| self.text(flaw) + " …");
        let (input, (stack, action, form)) =
            (self.nearest(rest.chain([end]), false), describe(self));
        self.bytes += stack.len() + input.len() + action.len();
        let line = self.input.source.line_of(start);
        self.moves.push(Move { order: self.count, line, stack, input, action, form });
        match self.bytes < MOST_BYTES {
            true => Ok(()),
            false => Err(format!(
                "the steps take over {} MiB; cut them down with --line",
                MOST_BYTES >> 20
            )),
        }
    }

    fn stop_for(&self, expected: &[Lookahead]) -> Stop {
        let (span, text) = (self.span(), self.text(self.span()));
        let token = match self.lookahead() {
            None => format!("{text}, which is no token"),
            Some(None) => "$, the end of the input".into(),
            Some(Some(token)) if self.bnf.tokens[token].starts_with('\'') => {
                self.bnf.tokens[token].clone()
            }
            Some(Some(token)) => format!("{} {text}", self.bnf.tokens[token]),
        };
        let (line, expected) =
            (self.input.source.line_of(span.start), lookaheads(self.bnf, expected));
        Stop { form: None, nonterminal: None, token, line, expected, span }
    }

    pub fn document(&self) -> Document {
        let mut document = Document::default();
        let rows = self.moves.iter().map(|Move { order, stack, input, action, .. }| {
            [prose(&order.to_string()), code(stack), code(input), code(action)]
                .map(|it| vec![it])
                .into()
        });
        let headings = [("step", 0.07), ("stack", 0.33), ("input", 0.3), ("action", 0.3)];
        document.table(Layout::Lines, &headings, rows.collect());

        let mut forms = Vec::from_iter(self.moves.iter().filter_map(|it| it.form.as_deref()));
        let is_whole = self.moves.len() == self.count;
        if !self.is_top_down {
            forms.reverse();
        }
        if !forms.is_empty() && (self.is_top_down || self.stop.is_none()) {
            let side = if self.is_top_down { "leftmost" } else { "rightmost" };
            document.paragraph(prose(&format!("The {side} derivation:")));
            let start = if is_whole { &self.bnf.nonterminals[self.bnf.start] } else { "…" };
            let lines = forms.iter().map(|form| format!("⇒ {form}"));
            document
                .0
                .push(Block::Listing([format!("  {start}")].into_iter().chain(lines).collect()));
        }
        if let Some(Stop { form, nonterminal, token, line, expected, .. }) = &self.stop {
            let facts = [
                ("sentential form", form.as_ref()),
                ("leftmost nonterminal", nonterminal.as_ref()),
                ("token", Some(token)),
                ("expected", Some(expected)),
            ];
            document.paragraph(prose(&format!("The parser stops on line {line}.")));
            let lines = facts
                .iter()
                .filter_map(|(name, fact)| Some(format!("{:22}{}", format!("{name}:"), (*fact)?)));
            document.0.push(Block::Listing(lines.collect()));
        }
        document
    }
}
