//! Makes texts of a language, on which a rewritten grammar can be tried.

use fastrand::Rng;

use crate::grammar::translator::bnf::{Bnf, Symbol};
use crate::parse::Scanner;

/// After this many productions, a text takes the shortest way to its end.
const MOST_CHOICES: usize = 120;
const MOST_TOKENS: usize = 2_000;

/// They are the same each time. A production is left out if the scanner makes one of its tokens from no text alone.
pub fn sentences(bnf: &Bnf, scanner: &Scanner, count: usize) -> Vec<String> {
    let kind_of = |text: &str| match scanner.scan(text) {
        (tokens, flaws) if tokens.len() == 1 && flaws.is_empty() => Some(tokens[0].kind as usize),
        _ => None,
    };
    let mut texts = vec![Vec::new(); bnf.tokens.len()];
    let mut samples = Vec::from_iter(scanner.samples().by_rule.into_values().flatten());
    samples.sort();
    // Numbers and names that differ show more mistakes.
    let variants = |it: &String| {
        [("1", "1"), ("1", "2"), ("1", "7"), ("x", "y")].map(|(old, new)| it.replace(old, new))
    };
    for text in samples.iter().flat_map(variants) {
        kind_of(&text).into_iter().for_each(|kind| texts[kind].push(text.clone()));
    }
    let heights = heights(bnf, &texts);
    let usable =
        |own: Vec<usize>| Vec::from_iter(own.into_iter().filter(|&it| heights[it].is_some()));
    let alternatives = Vec::from_iter(bnf.alternatives().into_iter().map(usable));
    let separator = if scanner.scan(" ") == Default::default() { " " } else { "" };
    let sentence = |seed: usize| {
        let (mut random, mut choices) =
            (Rng::with_seed(seed as u64), 1 + seed * MOST_CHOICES / count);
        let (mut words, mut waiting) = (Vec::new(), vec![Symbol::Nonterminal(bnf.start)]);
        // Symbols are expanded in a random order, so that the choices are not all spent at the left.
        while let Some(index) = random.choice(Vec::from_iter(
            (0..waiting.len()).filter(|&it| matches!(waiting[it], Symbol::Nonterminal(_))),
        )) {
            let Symbol::Nonterminal(head) = waiting[index] else { break };
            let shortest = alternatives[head].iter().min_by_key(|&&it| heights[it]);
            let production =
                if choices > 0 { random.choice(&alternatives[head]) } else { shortest };
            waiting.splice(index..=index, bnf.productions[*production?].body.iter().copied());
            choices = choices.saturating_sub(1);
            (waiting.len() < MOST_TOKENS).then_some(())?;
        }
        for symbol in waiting {
            let Symbol::Token(token) = symbol else { continue };
            words.push(random.choice(&texts[token])?.as_str());
        }
        Some(words.join(separator))
    };
    (0..count).filter_map(sentence).collect()
}

/// By production: the height of its lowest tree, if it has one whose tokens have texts.
fn heights(bnf: &Bnf, texts: &[Vec<String>]) -> Vec<Option<usize>> {
    let (mut heights, mut lowest) =
        (vec![None; bnf.productions.len()], vec![None; bnf.nonterminals.len()]);
    for height in 0.. {
        let is_ready = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => !texts[token].is_empty(),
            Symbol::Nonterminal(own) => lowest[own].is_some(),
        };
        let ready = (0..heights.len())
            .filter(|&it| heights[it].is_none() && bnf.productions[it].body.iter().all(is_ready));
        let ready = Vec::from_iter(ready);
        if ready.is_empty() {
            break;
        }
        for production in ready {
            heights[production] = Some(height);
            lowest[bnf.productions[production].head].get_or_insert(height);
        }
    }
    heights
}
