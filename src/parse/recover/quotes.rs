//! Finds where a line lacks a quote, by scanning it again with one in each place.

use super::pieces::{self, Piece};
use super::roles::Role;
use super::trials::{Edit, Slip, Trials};
use super::{Reader, flaws};
use crate::parse::{Token, TokenKind};
use crate::text::{Report, Span};

const QUOTES: [char; 2] = ['"', '\''];
/// In bytes.
const LONGEST_LINE: usize = 400;

impl Reader<'_> {
    /// For an error on a line that has a stray quote, if one more quote makes the line parse.
    pub fn requote(&mut self) -> Option<(Edit, Report)> {
        let (at, line) = (self.at(), self.pieces[self.at()].line);
        let (start, whole) = (self.line_start(at), self.source.line_span(line));
        let end = (whole.end + 1).min(self.source.text().len() as u32);
        let span = Span { start: self.pieces[start].span.start, end };
        if span.range().len() > LONGEST_LINE || self.is_thrifty() {
            return None;
        }
        let rest = &self.pieces[at..self.pieces.len() - 1];
        let is_written = |it: &&Piece| it.line == line && !it.span.range().is_empty();
        let rest = Vec::from_iter(rest.iter().take_while(is_written));
        let is_stray = |piece: &&&Piece| {
            let text = self.text(***piece);
            self.roles.is(piece.kind, Role::Unreadable)
                && (text.contains(QUOTES) && !text.contains('\n') || text == "\n")
        };
        let (stray, dropped) = (**rest.iter().find(is_stray)?, start..at + rest.len());

        let (text, mut trials) = (self.source.slice(span), Trials::default());
        let mut strings = Vec::new();
        for quote in QUOTES.into_iter().filter(|&quote| text.contains(quote)) {
            for place in places(text) {
                let Some((inserted, string)) = self.rescan(span, place, quote) else { continue };
                // The fewer tokens, the fewer words of the string are taken for names.
                let opens = string.start == span.start + place as u32;
                let is_doubled = text[..place].ends_with(quote) || text[place..].starts_with(quote);
                let cost = 2_000 * i32::from(is_doubled) + 1_000 * i32::from(opens);
                let (cost, dropped) = (cost + inserted.len() as i32, dropped.clone());
                let known = trials.all.len();
                self.attempt(Edit { slip: Slip::Unknown, cost, dropped, inserted }, &mut trials);
                strings.extend((trials.all.len() > known).then_some((string, quote, opens)));
            }
        }
        let found = trials.all.into_iter().zip(strings);
        let (best, (string, quote, opens)) =
            found.min_by_key(|(trial, _)| (usize::MAX - trial.reach, trial.edit.cost))?;
        let why =
            self.syntax.terminals.get(stray.kind as usize).and_then(|it| it.rejection.clone());
        let report = match why {
            _ if opens => Report::error(string, format!("this string has no opening `{quote}`")),
            Some(why) => flaws::rejected(self.source, string, &why),
            None => flaws::rejected(self.source, string, "this string is not closed on its line"),
        };
        Some((best.edit, report))
    }

    /// The pieces of a line with a quote put in, and the span of the one that has it.
    fn rescan(&mut self, line: Span, place: usize, quote: char) -> Option<(Vec<Piece>, Span)> {
        let mut text = self.source.slice(line).to_string();
        text.insert(place, quote);
        self.stacks.steps += text.len();
        let (mut tokens, flaws) = pieces::scan(&self.syntax.scanner, &text, self.syntax.bad_kind());
        tokens.retain(|token| !token.span.range().is_empty());
        let string = tokens.iter().position(|token| token.span.range().contains(&place))?;
        let back = |offset: u32| line.start + offset - u32::from(offset > place as u32);
        for token in &mut tokens {
            token.span = Span { start: back(token.span.start), end: back(token.span.end) };
        }
        let mut pieces = pieces::lay_out(self.source, &tokens);
        pieces[string].span.end = pieces[string].span.start;
        pieces[string].is_made = true;
        // A quote that is a token by itself closes a string with parts, which starts further left.
        let opener = self.source.text()[line.start as usize..][..place].rfind(quote);
        let span = match (tokens[string].span, opener) {
            (Span { start, end }, Some(at)) if start == end => {
                Span { start: line.start + at as u32, end }
            }
            (span, _) => span,
        };
        flaws.is_empty().then_some((pieces, span))
    }
}

/// Where a string can hold line breaks, one that is not closed turns all the later ones inside out.
/// Gives the text with `\0` for the quote of the first that runs past its line.
pub fn without_runaway(text: &str, tokens: &[Token], bad: TokenKind) -> Option<String> {
    let written = |token: &Token| &text[token.span.range()];
    let mut strays = tokens.iter().rev().filter(|token| token.kind == bad);
    let quote = strays.find_map(|token| written(token).matches(QUOTES).next())?;
    let runaway =
        tokens.iter().find(|it| written(it).starts_with(quote) && written(it).contains('\n'))?;
    let at = runaway.span.start as usize;
    Some([&text[..at], "\0", &text[at + 1..]].concat())
}

/// The offsets that are not inside a word.
fn places(text: &str) -> Vec<usize> {
    let inside = |at: usize| {
        text[..at].ends_with(char::is_alphanumeric) && text[at..].starts_with(char::is_alphanumeric)
    };
    (0..=text.trim_end().len()).filter(|&at| text.is_char_boundary(at) && !inside(at)).collect()
}
