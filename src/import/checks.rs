//! Puts what is written before the engine, which alone knows which rules can win and what conflicts remain.

use std::io;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::model::{Grammar, Lexer, Notes, Production, Rule, Symbol};
use super::names::Taken;
use super::write_grammar::{self, spelling};
use super::write_lexer;
use crate::grammar::{self, Notation};
use crate::text::{Diagnostic, Severity, Source, words};

pub const GRAMMAR: &str = "grammar.y";
pub const LEXER: &str = "lexer.l";
const MAX_ROUNDS: usize = 8;

fn lex_file(text: &str) -> impl FnMut(&Path) -> io::Result<Vec<u8>> {
    move |path| {
        if path == Path::new(LEXER) { Ok(text.into()) } else { Err(io::ErrorKind::NotFound.into()) }
    }
}

/// Those of `sdtc grammar check`.
pub fn errors(notation: &Notation, grammar: &str, lexer: &str) -> Vec<Diagnostic> {
    let compiled = grammar::compile(
        notation,
        GRAMMAR.as_ref(),
        Source::new(GRAMMAR, grammar),
        &mut lex_file(lexer),
    );
    compiled.err().into_iter().flatten().filter(|it| it.severity() == Severity::Error).collect()
}

/// Drops the rules that the scanner refuses, such as the only one for a token if it always loses.
pub fn drop_refused(notation: &Notation, lexer: &mut Lexer, grammar: &Grammar, notes: &mut Notes) {
    let used = FxHashSet::from_iter(grammar.tokens().into_iter().map(|(token, _)| token));
    for _ in 0..MAX_ROUNDS {
        let mut seen = FxHashSet::default();
        let tokens = lexer
            .rules
            .iter()
            .flat_map(Rule::token)
            .filter(|&it| used.contains(it) && seen.insert(it));
        let probe =
            format!("%% {} : {} ;", grammar.start, words::separated(tokens.map(spelling), " "));
        let written = write_lexer::write(lexer, grammar);
        let mut refused = FxHashSet::default();
        for error in errors(notation, &probe, &written.text) {
            let place = error.location();
            if let (LEXER, Ok(at)) =
                (place.source().name(), written.lines.binary_search(&place.line()))
            {
                let why = error
                    .help()
                    .filter(|_| lexer.parsed(&lexer.rules[at].pattern).is_some())
                    .and_then(|it| it.split(';').next());
                notes.add(
                    lexer.rules[at].span,
                    format!("this rule is left out: {}", why.unwrap_or(error.message())),
                );
                refused.insert(at);
            }
        }
        if refused.is_empty() {
            return;
        }
        let mut places = 0..;
        lexer.rules.retain(|_| places.next().is_some_and(|at| !refused.contains(&at)));
    }
}

pub struct Checker<'a> {
    pub notation: &'a Notation,
    pub lexer: &'a Lexer,
    pub written: &'a write_lexer::Written,
}

#[derive(Default)]
pub struct Conflicts {
    /// The production and the spelling of the token of each shift/reduce conflict.
    pub shifts: Vec<(usize, String)>,
    pub reductions: usize,
}

impl Conflicts {
    fn counts(&self) -> (usize, usize) {
        (self.shifts.len(), self.reductions)
    }
}

impl Checker<'_> {
    pub fn text(&self, grammar: &Grammar, has_groups: bool, conflicts: &Conflicts) -> String {
        let mut text = write_grammar::declarations(grammar, self.lexer, &self.written.rejected);
        if conflicts.counts() != (0, 0) {
            text += "\n// As in Yacc, a shift wins a conflict, and then the earlier production.\n\
                     // Without what follows, `sdtc grammar check` explains each one.\n";
        }
        for (keyword, count) in
            [("%expect", conflicts.shifts.len()), ("%expect-rr", conflicts.reductions)]
        {
            if count > 0 {
                text += &format!("{keyword} {count}\n");
            }
        }
        text + "\n%%\n\n" + &write_grammar::rules(grammar, has_groups)
    }

    /// `None` if the grammar has errors.
    pub fn conflicts(&self, grammar: &Grammar, has_groups: bool) -> Option<Conflicts> {
        let root = Source::new(GRAMMAR, self.text(grammar, has_groups, &Conflicts::default()));
        let read = grammar::context_free(
            self.notation,
            (GRAMMAR.as_ref(), root),
            &mut lex_file(&self.written.text),
            None,
        )
        .ok()?;
        let all = read.states().ok()?.conflicts;
        let shifts = all.iter().filter(|conflict| conflict.rival.is_none());
        let shifts = Vec::from_iter(shifts.map(|it| {
            (it.production, it.token.map_or(String::new(), |at| read.bnf.tokens[at].clone()))
        }));
        Some(Conflicts { reductions: all.len() - shifts.len(), shifts })
    }

    /// To Yacc, an action between symbols is an empty nonterminal. It stays one if that changes the conflicts.
    pub fn mark_actions(
        &self,
        grammar: &mut Grammar,
        conflicts: &mut Conflicts,
        notes: &mut Notes,
    ) {
        let mut taken = Taken::of(grammar, self.lexer);
        let (mut marked, mut first) = (Vec::new(), None);
        for rule in grammar.productions.chunk_by(|a, b| a.head == b.head) {
            let mut rule = rule.to_vec();
            for production in &mut rule {
                let last = production.actions.pop_if(|it| it.0 == production.body.len());
                for (count, (place, action)) in
                    std::mem::take(&mut production.actions).into_iter().enumerate()
                {
                    let name = taken.fresh(&format!("{}_action", production.head));
                    marked.push(Production {
                        actions: vec![(0, action)],
                        ..Production::new(&name, Vec::new(), production.span)
                    });
                    production.body.insert(place + count, Symbol::Name(name));
                    first.get_or_insert(production.span);
                }
                production.actions.extend(last.map(|(_, action)| (production.body.len(), action)));
            }
            marked.extend(rule);
        }
        let Some(span) = first else { return };
        let plain = std::mem::replace(&mut grammar.productions, marked);
        match self.conflicts(grammar, false).filter(|own| own.counts() != conflicts.counts()) {
            Some(own) => {
                notes.add(span, "each action between symbols is now an empty rule, since that changes the conflicts");
                *conflicts = own;
            }
            None => grammar.productions = plain,
        }
    }

    /// Where a production has a precedence and the token has none, Yacc shifts but PLY reduces.
    pub fn rank_as_ply(&self, grammar: &mut Grammar, conflicts: &mut Conflicts, notes: &mut Notes) {
        let ranked = FxHashSet::from_iter(grammar.levels.iter().flat_map(|(_, level)| level));
        let tokens = Vec::from_iter(grammar.tokens().into_iter().map(|(token, _)| token));
        let heads = grammar.alternatives();
        let (mut loosest, mut first) = (Vec::new(), None);
        for (production, token) in &conflicts.shifts {
            let production = &grammar.productions[*production];
            let last = production
                .body
                .iter()
                .rfind(|it| it.name().is_none_or(|it| !heads.contains_key(it)));
            if production.precedence.as_ref().or(last).is_some_and(|it| ranked.contains(it))
                && let Some(token) =
                    tokens.iter().find(|it| spelling(it) == *token && !loosest.contains(*it))
            {
                loosest.push(token.clone());
                first.get_or_insert(production.span);
            }
        }
        let Some(span) = first else { return };
        let shown = words::separated(loosest.iter().map(spelling), " ");
        notes.add(
            span,
            format!(
                "`%right {shown}` is added, since PLY ranks a token without a precedence lowest"
            ),
        );
        grammar.levels.insert(0, ("%right", loosest));
        *conflicts = self.conflicts(grammar, false).unwrap_or_default();
    }
}
