//! Reads one file of the notation, with the same scanner and parser that programs go through.

mod cursor;
mod declarations;
mod expressions;

use serde::{Deserialize, Serialize};

use super::ast::{Layer, Module};
use crate::parse::{Automaton, Keep, LexFile, Scanner, Shape, Syntax, Tables, Terminal};
use crate::text::{Report, ReportKind, Source};
use cursor::{Document, Node};

/// Tokens that `notation.l` makes only so that they can be refused in clear words.
const REJECTIONS: [(&str, &str); 4] = [
    ("OPEN_COMMENT", "this comment is never closed"),
    ("OPEN_TEXT", "this quote is not closed on its line"),
    ("OPEN_FORMAT", "the `f\"` on this line is not closed"),
    ("UNKNOWN_DECLARATION", "the notation has no such declaration"),
];

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Notation {
    syntax: Syntax,
    /// The action of each production in `notation.y`.
    labels: Vec<String>,
    unknown_declaration: ReportKind,
}

impl Notation {
    /// Only `build.rs` calls this; the library loads the result.
    #[allow(dead_code)]
    pub fn build() -> Result<Notation, String> {
        let yacc = include_str!("notation.y");
        let automaton = Automaton::new(yacc)?;
        let grammar = &automaton.grammar;
        if let Some(found) = automaton.table.conflicts()
            && (found.sr_len(), found.rr_len()) != (0, grammar.expectrr().unwrap_or(0))
        {
            let shifts = found.sr_conflicts().map(|&(token, production, _)| (token, production));
            let reductions =
                found.rr_conflicts().map(|&(token, production, ..)| (token, production));
            let shown = shifts.chain(reductions).map(|(token, production)| {
                format!("{} on {:?}", grammar.pp_prod(production), grammar.token_name(token))
            });
            return Err(format!("conflicts: {:#?}", shown.collect::<Vec<_>>()));
        }

        let lex =
            LexFile::read(include_str!("notation.l")).map_err(|errors| format!("{errors:?}"))?;
        let kind_of = |name: &str| grammar.token_idx(name).expect("notation.y names each token").0;
        let mut terminals = vec![Terminal::default(); grammar.tokens_len().0 as usize];
        for (name, rule) in lex.rules.iter().filter_map(|rule| Some((rule.name.as_deref()?, rule)))
        {
            let described =
                grammar.token_epp(cfgrammar::TIdx(kind_of(name))).filter(|&text| text != name);
            let rejection = REJECTIONS.iter().find(|(token, _)| *token == name);
            terminals[kind_of(name) as usize] = Terminal::new(name, rule.spelling(), described);
            terminals[kind_of(name) as usize].rejection = rejection.map(|(_, why)| why.to_string());
        }

        let label =
            |production| grammar.action(production).as_deref().unwrap_or_default().trim().into();
        let labels: Vec<String> = grammar.iter_pidxs().map(label).collect();
        let mut tables = Tables::new(&automaton, yacc.into());
        for production in grammar.iter_pidxs().filter(|p| labels[p.0 as usize] == "same") {
            tables.set_shape(production.0, Shape::Transparent);
        }
        let scanner = Scanner::new(&lex, kind_of).map_err(|error| error.message)?;
        let unknown_declaration = ReportKind::RejectedToken(kind_of("UNKNOWN_DECLARATION"));
        Ok(Notation { syntax: Syntax { scanner, tables, terminals }, labels, unknown_declaration })
    }

    /// Reads a file whose spans start at `base`.
    pub(super) fn read(
        &self,
        source: &Source,
        base: u32,
        layer: Layer,
    ) -> Result<Module, Vec<Report>> {
        let parsed = self.syntax.parse(source, Keep::Needed);
        let Some(tree) = parsed.tree.filter(|_| parsed.damage.is_empty()) else {
            let mut errors = parsed.damage.into_errors();
            // What follows an unknown declaration cannot be expected to parse.
            if errors.iter().any(|error| error.kind == self.unknown_declaration) {
                errors.retain(|error| error.kind == self.unknown_declaration);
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
