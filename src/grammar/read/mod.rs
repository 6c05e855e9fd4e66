//! Reads one file of the notation, with the same scanner and parser that programs go through.

mod cursor;
mod declarations;
mod expressions;
mod primes;
mod rules;

use cfgrammar::yacc::{AssocKind, YaccGrammar, YaccKind, YaccOriginalActionKind};
use cfgrammar::{PIdx, TIdx};
use serde::{Deserialize, Serialize};

use super::ast::{Layer, Module};
use crate::parse::lr::{Associativity, Automaton, Cfg, Conflict, Precedence, Production, Symbol};
use crate::parse::{Guide, Keep, LexFile, Noun, Scanner, Shape, Syntax, Tables, Terminal};
use crate::text::{Report, ReportKind, Source, words};
use cursor::{Document, Node};

/// Tokens that `notation.l` makes only so that they can be refused in clear words.
const REJECTIONS: [(&str, &str); 8] = [
    ("OPEN_COMMENT", "this comment is never closed"),
    ("OPEN_TEXT", "this quote is not closed on its line"),
    ("OPEN_FORMAT", "the `f\"` on this line is not closed"),
    ("UNKNOWN_DECLARATION", "the notation has no such declaration"),
    ("RETURN", "there is no `return`: a function gives its last expression, without a `;`"),
    ("MUT", "there is no `mut`: a value never changes, but another `let` can take its name"),
    ("WHILE", "there is no `while`: use `for x in list`, or a function that calls itself"),
    (
        "UPDATE",
        "a value never changes: write `let n = n + 1;`, or `sum(for x in list { [x] })` for a total",
    ),
];

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Notation {
    syntax: Syntax,
    /// The action of each production in `notation.y`.
    labels: Vec<String>,
    unknown_declaration: ReportKind,
    loop_keyword: ReportKind,
    /// The languages that `%use` can name. `build.rs` has none.
    #[serde(skip)]
    pub built_in: Vec<BuiltInFiles>,
}

/// A language's name, and what gives its files for that name. The root is the first of them.
pub type BuiltInFiles = (&'static str, fn(&str) -> Vec<Source>);

impl Notation {
    /// Only `build.rs` calls this; the library loads the result.
    #[allow(dead_code)]
    pub fn build() -> Result<Notation, String> {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = &YaccGrammar::<u32>::new_with_storaget(kind, include_str!("notation.y"))
            .map_err(|errors| errors[0].to_string())?;
        let automaton = Automaton::new(cfg_of(grammar)).map_err(|why| format!("{why:?}"))?;
        if Some(automaton.conflicts.len()) != grammar.expectrr() {
            let shown = automaton.conflicts.iter().map(|Conflict { production, token, .. }| {
                let token = token.and_then(|token| grammar.token_name(TIdx(token as u32)));
                format!("{} on {token:?}", grammar.pp_prod(PIdx(*production as u32)))
            });
            return Err(format!("conflicts: {:#?}", shown.collect::<Vec<_>>()));
        }

        let lex =
            LexFile::read(include_str!("notation.l"), 0).map_err(|errors| format!("{errors:?}"))?;
        let kind_of = |name: &str| grammar.token_idx(name).expect("notation.y names each token").0;
        let mut terminals = vec![Terminal::default(); grammar.tokens_len().0 as usize];
        for (name, _) in lex.names() {
            let described = grammar.token_epp(TIdx(kind_of(name))).filter(|&text| text != name);
            let rejection = REJECTIONS.iter().find(|(token, _)| *token == name);
            terminals[kind_of(name) as usize] = Terminal::new(name, lex.spelling(name), described);
            terminals[kind_of(name) as usize].rejection = rejection.map(|(_, why)| why.to_string());
        }

        let label =
            |production| grammar.action(production).as_deref().unwrap_or_default().trim().into();
        let labels: Vec<String> = grammar.iter_pidxs().map(label).collect();
        let mut tables = Tables::new(&automaton);
        for production in grammar.iter_pidxs().filter(|p| labels[p.0 as usize] == "same") {
            tables.set_shape(production.0, Shape::Transparent);
        }
        let scanner = Scanner::new(&lex, kind_of).map_err(|error| error.message)?;
        let unknown_declaration = ReportKind::RejectedToken(kind_of("UNKNOWN_DECLARATION"));
        let loop_keyword = ReportKind::RejectedToken(kind_of("WHILE"));
        let nouns = grammar.iter_rules().map(|rule| Noun::of(grammar.rule_name_str(rule)));
        let guide = Guide::new(&automaton, nouns.collect(), Vec::new()).into();
        Ok(Notation {
            syntax: Syntax { scanner, tables, terminals, guide },
            labels,
            unknown_declaration,
            loop_keyword,
            built_in: Vec::new(),
        })
    }

    /// Reads a file whose spans start at `base`.
    pub(super) fn read(
        &self,
        source: &Source,
        base: u32,
        layer: Layer,
    ) -> Result<Module, Vec<Report>> {
        let mut readings = primes::readings(source.text()).map(|text| Source::new("", text));
        let first = readings.next().unwrap_or_else(|| source.clone());
        let correct = |reading: &Source| self.syntax.parse_correct(reading, Keep::Needed);
        let parsed = correct(&first).or_else(|| readings.find_map(|it| correct(&it)));
        let parsed = parsed.unwrap_or_else(|| self.syntax.parse(&first, Keep::Needed));
        let Some(tree) = parsed.tree.filter(|_| parsed.damage.is_empty()) else {
            let mut errors = parsed.damage.into_errors();
            let mark = words::printable(&primes::MARK.to_string());
            for error in errors.iter_mut().filter(|_| !source.text().contains(primes::MARK)) {
                error
                    .help
                    .iter_mut()
                    .chain([&mut error.message])
                    .for_each(|it| *it = it.replace(&mark, "'"));
            }
            // What follows these cannot be expected to parse.
            if errors
                .iter()
                .any(|error| [self.unknown_declaration, self.loop_keyword].contains(&error.kind))
            {
                errors.retain(|error| matches!(error.kind, ReportKind::RejectedToken(_)));
            }
            return Err(errors
                .into_iter()
                .map(|error| self.with_suggestion(source, error).shifted(base))
                .collect());
        };
        let document = Document { notation: self, source, tree, base };
        declarations::module(Node::root(&document), layer).map_err(|error| vec![error])
    }

    fn with_suggestion(&self, source: &Source, error: Report) -> Report {
        if error.kind != self.unknown_declaration {
            return error;
        }
        let spellings =
            self.syntax.terminals.iter().filter_map(|terminal| terminal.spelling.as_deref());
        let written = source.slice(error.span);
        Report::error(error.span, format!("unknown declaration `{written}`"))
            .help("attributes and their types are declared with `%syn` and `%inh`")
            .suggest(written, spellings.filter(|spelling| spelling.starts_with('%')))
    }
}

fn cfg_of(grammar: &YaccGrammar<u32>) -> Cfg {
    let symbol = |symbol: &cfgrammar::Symbol<u32>| match *symbol {
        cfgrammar::Symbol::Token(token) => Symbol::Token(token.into()),
        cfgrammar::Symbol::Rule(rule) => Symbol::Nonterminal(rule.into()),
    };
    let tokens = (0..grammar.eof_token_idx().0).map(|token| {
        let own = grammar.token_precedence(TIdx(token))?;
        let associativity = Some(match own.kind {
            AssocKind::Left => Associativity::Left,
            AssocKind::Right => Associativity::Right,
            AssocKind::Nonassoc => Associativity::Forbidden,
        });
        Some(Precedence { level: own.level as usize, associativity })
    });
    let tokens = Vec::from_iter(tokens);
    let productions = grammar.iter_pidxs().map(|production| {
        let level = grammar.prod_precedence(production).map(|own| own.level as usize);
        let prec =
            tokens.iter().position(|token| level.is_some() && token.map(|it| it.level) == level);
        let body = grammar.prod(production).iter().map(symbol).collect();
        Production::new(grammar.prod_to_rule(production).into(), body, prec)
    });
    let (productions, start) =
        (productions.collect(), symbol(&grammar.prod(grammar.start_prod())[0]));
    Cfg { tokens, nonterminals: grammar.rules_len().into(), productions, start }
}
