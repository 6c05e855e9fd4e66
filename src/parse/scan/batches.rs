//! The scanner's quick way, for text in which each match ends near where its DFA stops.
//!
//! Where a token ends cannot be predicted, so a loop that branches on it spends most of its time
//! recovering. This one has no such branch: it notes the ends for a batch of bytes, and then makes
//! the tokens. It stops before the first match that needs more, such as going far back.

use std::hint::select_unpredictable;

use super::dfa::{Dfa, LAST, MATCHED};
use super::{CHECKPOINT_SPACING, Token, TokenKind, run};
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
    let mut at = start;
    while at < text.len() {
        let mut count = 0;
        for _ in 0..BATCH {
            let Some(&byte) = text.get(at) else { break };
            let next = dfa.next(entry, byte);
            if next & (LAST | MATCHED) == LAST {
                let from = ends[..count].last().map_or(token_start, |&(_, end)| end) as usize;
                if let (Some(found), end, _) = run((dfa, first_entry), text, from, |_, _| false)
                    && at - end <= CHECKPOINT_SPACING
                {
                    ends[count % BATCH] = (found, end as u32);
                    (count, entry, at) = (count + 1, first_entry, end);
                    continue;
                }
            }
            let has_ended = next & LAST != 0;
            ends[count % BATCH] = (next, at as u32);
            (count, at) = (count + usize::from(has_ended), at + 1);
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
