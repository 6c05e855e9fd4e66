//! The scanner's quick way, for text in which each match ends just where its DFA stops.
//!
//! Where a token ends cannot be predicted, so a loop that branches on it spends most of its time
//! recovering. This one has no such branch: it notes the ends for a batch of bytes, and then makes
//! the tokens. It stops before the first match that needs more, such as going back.

use std::hint::select_unpredictable;

use super::dfa::{Dfa, LAST, MATCHED};
use super::{Token, TokenKind};
use crate::text::Span;

const BATCH: usize = 256;

/// Stand for a kind of token: the text is skipped, or the rule switches to another start state.
pub const SKIPPED: TokenKind = TokenKind::MAX;
pub const UNUSUAL: TokenKind = TokenKind::MAX - 1;

/// Adds tokens from `start` on, until it has more than `most`. Gives where the next one starts.
/// `kinds` is by rule.
#[inline(never)]
pub fn scan(
    (dfa, first_entry): (&Dfa, u32),
    kinds: &[TokenKind],
    text: &[u8],
    start: usize,
    tokens: &mut Vec<Token>,
    most: usize,
) -> usize {
    let (mut entry, mut token_start) = (first_entry, start as u32);
    let mut ends = [(0, 0); BATCH];
    let mut made = [Token { kind: SKIPPED, span: Span::default() }; BATCH];
    for (batch, first) in text[start..].chunks(BATCH).zip((start as u32..).step_by(BATCH)) {
        let mut count = 0;
        for (&byte, at) in batch.iter().zip(first..) {
            let next = dfa.next(entry, byte);
            let has_ended = next & LAST != 0;
            ends[count % BATCH] = (next, at);
            count += usize::from(has_ended);
            entry = select_unpredictable(has_ended, dfa.next(first_entry, byte), next);
        }
        let (mut kept, mut is_usual) = (0, true);
        for &(last, end) in &ends[..count] {
            let kind = kinds.get(dfa.rule(last) as usize).copied().unwrap_or(UNUSUAL);
            is_usual = last & MATCHED != 0 && kind != UNUSUAL && end > token_start;
            if !is_usual {
                break;
            }
            made[kept % BATCH] = Token { kind, span: Span { start: token_start, end } };
            kept += usize::from(kind != SKIPPED);
            token_start = end;
        }
        tokens.extend_from_slice(&made[..kept]);
        if !is_usual || tokens.len() > most {
            break;
        }
    }
    token_start as usize
}
