//! The same grammar in grmtools' own tables, whose states are merged by Pager's method.

use std::fmt::Write;

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrtable::{Minimiser, StateTable};

use super::lr::{Associativity, Cfg, Precedence, Symbol};
use crate::text::words;

/// lrtable takes minutes on much larger ones.
const MAX_PRODUCTIONS: usize = 2_000;

/// Its tokens have our numbers.
pub struct Pager {
    #[cfg_attr(not(test), allow(dead_code))]
    pub grammar: YaccGrammar<u32>,
    pub table: StateTable<u32>,
}

impl Pager {
    pub fn new(cfg: &Cfg) -> Option<Pager> {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let text = (cfg.productions.len() <= MAX_PRODUCTIONS).then(|| yacc(cfg))?;
        let grammar = YaccGrammar::new_with_storaget(kind, &text).ok()?;
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).ok()?;
        Some(Pager { grammar, table })
    }

    /// How many are shift/reduce, and how many reduce/reduce.
    pub fn conflicts(&self) -> [usize; 2] {
        self.table.conflicts().map_or([0, 0], |found| [found.sr_len(), found.rr_len()])
    }
}

/// Symbols go by number, since cfgrammar takes fewer names than the notation does.
fn yacc(cfg: &Cfg) -> String {
    let name = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => format!("t{token}"),
        Symbol::Nonterminal(nonterminal) => format!("n{nonterminal}"),
    };
    let mut yacc = format!("%start {}\n", name(&cfg.start));
    (0..cfg.tokens.len()).for_each(|token| _ = writeln!(yacc, "%token t{token}"));
    let ranked = cfg.tokens.iter().zip(0..).filter_map(|(own, token)| Some(((*own)?, token)));
    let mut ranked: Vec<(Precedence, usize)> = ranked.collect();
    ranked.sort_by_key(|(own, _)| own.level);
    for level in ranked.chunk_by(|a, b| a.0.level == b.0.level) {
        let keyword = match level[0].0.associativity {
            Some(Associativity::Left) => "%left",
            Some(Associativity::Forbidden) => "%nonassoc",
            Some(Associativity::Right) | None => "%right",
        };
        let tokens = level.iter().map(|(_, token)| format!("t{token}"));
        _ = writeln!(yacc, "{keyword} {}", words::separated(tokens, " "));
    }
    yacc.push_str("%%\n");
    for production in &cfg.productions {
        let ranked_as = production.ranked_as.map(|token| match cfg.tokens[token] {
            Some(_) => format!("%prec t{token}"),
            None => String::new(),
        });
        let body = production.body.iter().map(name).chain(ranked_as);
        _ = writeln!(yacc, "n{} : {} ;", production.head, words::separated(body, " "));
    }
    yacc
}
