//! `%indent`: makes tokens of the line breaks and the indentation between the other tokens.

use serde::{Deserialize, Serialize};

use super::{Flaw, Token, TokenKind};
use crate::text::Span;

#[derive(Serialize, Deserialize)]
pub struct LayoutTokens {
    pub line_end: TokenKind,
    pub indent: TokenKind,
    pub dedent: TokenKind,
    pub openers: Vec<TokenKind>,
    pub closers: Vec<TokenKind>,
}

pub struct Layout<'a> {
    kinds: &'a LayoutTokens,
    text: &'a str,
    /// The indentation of each open block.
    blocks: Vec<String>,
    open_brackets: usize,
    /// Of the last token.
    end: Option<u32>,
    /// The wrong indentation that was reported last, which the next lines are likely to have too.
    misfit: Option<String>,
}

impl<'a> Layout<'a> {
    pub fn new(kinds: &'a LayoutTokens, text: &'a str) -> Self {
        Layout { kinds, text, blocks: Vec::new(), open_brackets: 0, end: None, misfit: None }
    }

    /// Puts its own tokens among the next ones.
    pub fn insert(&mut self, tokens: &mut Vec<Token>, flaws: &mut Vec<Flaw>, is_last: bool) {
        // A bracket that is never closed would join all the later lines.
        let mut unclosed = Vec::new();
        for token in tokens.iter().filter(|_| is_last) {
            if self.kinds.openers.contains(&token.kind) {
                unclosed.push(token.span.start);
            } else if self.kinds.closers.contains(&token.kind) {
                unclosed.pop();
            }
        }
        for token in std::mem::take(tokens) {
            if token.kind == self.kinds.line_end && self.text[token.span.range()].trim().is_empty()
            {
                continue;
            }
            if self.open_brackets == 0 && self.starts_line(token.span.start) {
                self.end_line(tokens);
                self.align(token.span, tokens, flaws);
            }
            self.open_brackets += usize::from(
                self.kinds.openers.contains(&token.kind)
                    && unclosed.binary_search(&token.span.start).is_err(),
            );
            let closed = usize::from(self.kinds.closers.contains(&token.kind));
            self.open_brackets = self.open_brackets.saturating_sub(closed);
            self.end = Some(token.span.end);
            tokens.push(token);
        }
    }

    pub fn finish(&mut self, tokens: &mut Vec<Token>) {
        self.end_line(tokens);
        self.close_down_to(0, tokens);
    }

    /// As in Python, a backslash that the lex file skips joins two lines.
    fn starts_line(&self, start: u32) -> bool {
        let Some(end) = self.end else { return true };
        let mut lines = self.text[end as usize..start as usize].rsplit('\n').skip(1);
        lines.any(|line| line.trim() != "\\")
    }

    fn end_line(&self, tokens: &mut Vec<Token>) {
        tokens.extend(self.end.map(|end| Token { kind: self.kinds.line_end, span: Span::at(end) }));
    }

    fn close_down_to(&mut self, count: usize, tokens: &mut Vec<Token>) {
        let dedent = Token { kind: self.kinds.dedent, span: Span::at(self.end.unwrap_or(0)) };
        tokens.extend(self.blocks.drain(count..).map(|_| dedent));
    }

    /// A tab equals no number of spaces, so a block's lines must start with the same characters.
    fn align(&mut self, first: Span, tokens: &mut Vec<Token>, flaws: &mut Vec<Flaw>) {
        let line_start = self.text[..first.start as usize].rfind('\n').map_or(0, |at| at + 1);
        let before = &self.text[line_start..first.start as usize];
        let blank = &before[..before.len() - before.trim_start().len()];
        let own = blank.replace(|space| space != '\t', " ");
        let kept = self.blocks.iter().take_while(|block| own.starts_with(*block)).count();
        if self.blocks[..kept].last().map_or("", String::as_str) == own {
            self.close_down_to(kept, tokens);
        } else if kept == self.blocks.len() {
            let span = Span::new(line_start, line_start + blank.len());
            tokens.push(Token { kind: self.kinds.indent, span });
            self.blocks.push(own);
        } else {
            let mixes_tabs = !self.blocks[kept].starts_with(&own);
            self.close_down_to(kept + 1, tokens);
            if self.misfit.replace(own.clone()) != Some(own) {
                flaws.push(Flaw::Misaligned { span: first, mixes_tabs });
            }
        }
    }
}
