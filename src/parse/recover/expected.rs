//! What was being read at an error and what can come next, in few words.

use std::cmp::Reverse;

use super::Reader;
use super::guide::Noun;
use super::roles::Role;
use crate::parse::TokenKind;

const MAX_CHOICES: usize = 6;
/// Fewer tokens are clearer by themselves than under one name.
const MIN_GROUP: usize = 3;

impl Reader<'_> {
    /// The innermost construct with a name that is not finished.
    pub fn being_read(&mut self) -> Option<&str> {
        let stack = self.history[self.at()];
        let unfinished = self.completer.complete(&mut self.stacks, stack, 16).unfinished;
        unfinished.into_iter().find_map(|nonterminal| self.noun(nonterminal))
    }

    pub fn expected(&mut self) -> Vec<String> {
        let (stack, piece) = (self.history[self.at()], self.pieces[self.at()]);
        let mut kinds = self.readable(self.at());
        let mut states = Vec::new();
        kinds.retain(|&kind| {
            let Some(top) = self.stacks.read(stack, &piece.followed_by(kind)) else { return false };
            states.push(self.stacks[self.stacks[top].below].state);
            let (guide, state) =
                (&self.syntax.guide, self.syntax.tables.number(self.stacks[top].state));
            !guide.kernels[state].iter().all(|&(production, _)| guide.is_refused(production))
        });
        let mut is_predicted = vec![false; self.roles.firsts.len()];
        states.sort();
        states.dedup();
        for (nonterminal, is_it) in is_predicted.iter_mut().enumerate() {
            *is_it = states.iter().any(|&state| self.syntax.tables.predicts(state, nonterminal));
        }

        let mut names = Vec::new();
        for (noun, first) in self.groups(&kinds, &is_predicted) {
            let is_in = |kind: &TokenKind| self.roles.firsts[first][*kind as usize];
            if kinds.iter().filter(|it| is_in(it)).count() >= MIN_GROUP {
                kinds.retain(|it| !is_in(it));
                names.push(noun.to_string());
            }
        }
        let shortest = self.completer.complete(&mut self.stacks, stack, 1).tokens;
        let is_operator = |kind: &TokenKind| self.roles.is(*kind, Role::Operator);
        let has_operators = kinds.iter().filter(|it| is_operator(it)).count() >= MIN_GROUP;
        // After an operand, `[` or `.` is as much an operator as `+` is.
        let continues = |&kind: &TokenKind| {
            is_operator(&kind)
                || self.roles.is(kind, Role::Mark)
                    && ["(", "[", ".", "^", "++", "--"].contains(&self.spelling(kind))
        };
        kinds.retain(|it| !has_operators || !continues(it) || shortest.contains(it));
        // First comes what the token found could follow, and then what finishes the construct.
        let rank = |&kind: &TokenKind| {
            let is_usual = self.roles.separates(kind) || self.roles.closes[kind as usize];
            let helps = self
                .stacks
                .trying(|it| it.read_all(stack, &[piece.followed_by(kind), piece]).is_some());
            (!helps, !shortest.contains(&kind), !is_usual, self.roles.is(kind, Role::Value), kind)
        };
        kinds.sort_by_cached_key(rank);
        let end = self.syntax.tables.end_of_file;
        let can_end = self.stacks.trying(|it| it.read(stack, &piece.followed_by(end)).is_some());
        let others = kinds.iter().map(|&kind| self.description(kind));
        let others = others.chain(has_operators.then_some("an operator"));
        for name in others.chain((can_end && names.is_empty()).then_some("the end of the file")) {
            if !names.iter().any(|known| known == name) {
                names.push(name.into());
            }
        }
        if names.len() > MAX_CHOICES {
            names.truncate(MAX_CHOICES - 1);
            names.push("the like".into());
        }
        names
    }

    /// The named nonterminals that could start here with any of their tokens, the best name first.
    fn groups(&self, kinds: &[TokenKind], is_predicted: &[bool]) -> Vec<(&str, usize)> {
        let firsts = &self.roles.firsts;
        let tokens = |own: usize| firsts[own].iter_set_bits(..).map(|it| it as TokenKind);
        // Where a term can start, people speak of an expression.
        let is_like_one = |own: usize| {
            firsts.iter().zip(is_predicted).any(|(first, &is_it)| is_it && *first == firsts[own])
        };
        let is_guessed = |own: usize| matches!(self.syntax.guide.nouns[own], Noun::Guessed(_));
        let fits = |own: usize| {
            tokens(own).all(|kind| kinds.binary_search(&kind).is_ok())
                && (is_predicted[own] || !is_guessed(own) && is_like_one(own))
        };
        let named = (0..firsts.len()).filter_map(|own| Some((self.noun(own)?, own)));
        let mut groups = Vec::from_iter(named.filter(|&(_, own)| fits(own)));
        groups.sort_by_cached_key(|&(_, own)| {
            (is_guessed(own), Reverse(tokens(own).count()), !is_predicted[own])
        });
        groups
    }

    /// The name of a helper such as `Rest` would mean nothing, but that of a list's item does.
    fn noun(&self, nonterminal: usize) -> Option<&str> {
        let noun = &self.syntax.guide.nouns[nonterminal];
        noun.text().filter(|_| matches!(noun, Noun::Known(_)) || self.roles.is_item[nonterminal])
    }
}
