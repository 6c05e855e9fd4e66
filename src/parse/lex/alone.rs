//! One lex rule by itself, for those who draw it.

use regex_automata::dfa::{StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::{LexFile, LexRule, pattern};

const MAX_BYTES: usize = 16 << 20;

pub struct LoneRule {
    /// Without what looks at the text around the token.
    pub pattern: Hir,
    pub looks_around: bool,
    pub dfa: dense::DFA<Vec<u32>>,
}

impl LexFile {
    /// `None` for `<<EOF>>`, and for a rule whose automaton is too large.
    pub fn alone(&self, rule: &LexRule) -> Option<LoneRule> {
        let whole = syntax::parse_with(rule.pattern.as_ref()?, &self.flags.config()).ok()?;
        let mut looks_around = false;
        let pattern = consumed(&whole, &mut looks_around);
        let config = thompson::Config::new().nfa_size_limit(Some(MAX_BYTES));
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(&pattern).ok()?;
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(self.flags.match_kind())
            .dfa_size_limit(Some(MAX_BYTES))
            .determinize_size_limit(Some(MAX_BYTES));
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
        Some(LoneRule { pattern, looks_around, dfa })
    }
}

fn consumed(hir: &Hir, looks_around: &mut bool) -> Hir {
    let mut inner = |part: &Hir| consumed(part, looks_around);
    match hir.kind() {
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(inner).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.iter().map(inner).collect()),
        HirKind::Repetition(own) => {
            Hir::repetition(Repetition { sub: inner(&own.sub).into(), ..*own })
        }
        HirKind::Capture(group) if group.name.as_deref().and_then(pattern::lookahead).is_none() => {
            inner(&group.sub)
        }
        HirKind::Capture(_) | HirKind::Look(_) => {
            *looks_around = true;
            Hir::empty()
        }
        _ => hir.clone(),
    }
}
