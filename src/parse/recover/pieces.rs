//! Tokens with their places in the layout of a source. Bad characters are among them.

use crate::parse::{Flaw, Scanner, Token, TokenKind};
use crate::text::{Source, Span};

const TAB_WIDTH: u16 = 4;

#[derive(Clone, Copy, Default)]
pub struct Piece {
    pub kind: TokenKind,
    pub span: Span,
    pub line: u32,
    /// Of its line.
    pub indent: u16,
    pub starts_line: bool,
    /// A repair made it up.
    pub is_made: bool,
}

impl Piece {
    /// It stands right after this one.
    pub fn followed_by(self, kind: TokenKind) -> Piece {
        Piece { kind, span: Span::at(self.span.end), starts_line: false, is_made: true, ..self }
    }
}

/// The tokens, with a token of the kind `bad` for each run of bad characters, and the other flaws.
pub fn scan(scanner: &Scanner, text: &str, bad: TokenKind) -> (Vec<Token>, Vec<Flaw>) {
    let (mut tokens, mut flaws) = scanner.scan(text);
    flaws.retain(|flaw| {
        let Flaw::Unmatched(span) = *flaw else { return true };
        tokens.push(Token { kind: bad, span });
        false
    });
    tokens.sort_by_key(|token| token.span.start);
    (tokens, flaws)
}

pub fn lay_out(source: &Source, tokens: &[Token]) -> Vec<Piece> {
    let (mut last, mut last_filled) = (Piece::default(), 0);
    let piece = |&Token { kind, span }: &Token| {
        let line = source.line_near(span.start, last.line);
        let indent = if line == last.line { last.indent } else { indentation(source, line) };
        let is_filled = !source.slice(span).trim_start().is_empty();
        let starts_line = is_filled && std::mem::replace(&mut last_filled, line) < line;
        last = Piece { kind, span, line, indent, starts_line, is_made: false };
        last
    };
    tokens.iter().map(piece).collect()
}

fn indentation(source: &Source, line: u32) -> u16 {
    let blanks = source.slice(source.line_span(line)).chars().take_while(|it| it.is_whitespace());
    blanks.take(1000).fold(0, |width, blank| match blank {
        '\t' => (width / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => width + 1,
    })
}
