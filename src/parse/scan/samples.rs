//! Finds a short text for each rule of a scanner, and so also the rules that never win.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dfa::{Dfa, LAST, MATCHED, UNDECIDED};

#[derive(Default)]
pub struct Samples {
    /// The rules that can win, each with its shortest text if a text alone makes it win.
    pub by_rule: FxHashMap<u32, Option<String>>,
    /// Whether some text beyond ASCII leaves the DFA, so that other rules may win there.
    pub is_partial: bool,
}

impl Samples {
    pub fn of(dfa: &Dfa, starts: impl Iterator<Item = u32>) -> Samples {
        // The bytes that make the most readable names and numbers come first.
        let readable = [b'x', b'1'].into_iter().chain(b'a'..=b'z').chain(b' '..=b'~');
        let mut bytes = Vec::new();
        for byte in readable.chain(0..b' ').chain(0x7F..=u8::MAX) {
            if !bytes.iter().any(|&known| dfa.are_alike(known, byte)) {
                bytes.push(byte);
            }
        }
        let (mut samples, mut seen) = (Samples::default(), FxHashSet::default());
        starts.for_each(|start| samples.search(dfa, start, &bytes, &mut seen));
        samples
    }

    fn search(&mut self, dfa: &Dfa, start: u32, bytes: &[u8], seen: &mut FxHashSet<u32>) {
        let mut waiting = VecDeque::from([(start, Vec::new())]);
        while let Some((entry, text)) = waiting.pop_front() {
            let at_end = dfa.at_end(entry);
            if !text.is_empty() && at_end & MATCHED != 0 {
                let sample = self.by_rule.entry(dfa.rule(at_end)).or_default();
                *sample = sample.take().or_else(|| String::from_utf8(text.clone()).ok());
            }
            for &byte in bytes {
                let next = dfa.next(entry, byte);
                if next & MATCHED != 0 && dfa.rule(next) == UNDECIDED {
                    self.is_partial = true;
                } else if next & MATCHED != 0 && !text.is_empty() {
                    self.by_rule.entry(dfa.rule(next)).or_default();
                }
                if next & LAST == 0 && seen.insert(next) {
                    waiting.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
        }
    }
}
