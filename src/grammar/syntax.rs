//! Builds the scanner and the parse tables, and finds what is wrong between them and the grammar.

use rustc_hash::FxHashSet;

use super::conflicts;
use super::examples::Examples;
use super::guide::guide;
use super::limits::too_large;
use super::modules::Modules;
use super::resolved::{Grammar, Origin, Symbol};
use super::translator::bnf::Bnf;
use crate::parse::lr::{Action, Automaton, Cfg};
use crate::parse::{LexFile, Scanner, Syntax, Tables, Terminal, TokenKind};
use crate::text::{Report, Span, words};

pub struct Built {
    pub syntax: Syntax,
    pub warnings: Vec<Report>,
    /// By token: a short text that the scanner reads as it.
    samples: Vec<Option<String>>,
}

pub fn automaton(cfg: Cfg) -> Result<Automaton, Report> {
    Automaton::new(cfg).map_err(|limit| too_large(Span::default(), limit))
}

/// What it builds is of no use if it reports an error.
pub fn build(
    grammar: &Grammar,
    bnf: &Bnf,
    modules: &Modules,
    reports: &mut Vec<Report>,
) -> Result<Built, Report> {
    let automaton = automaton(grammar.cfg())?;
    let tables = Tables::new(&automaton);
    let mut lex = modules.lex.clone();
    for token in grammar.tokens.iter().filter(|token| token.origin == Origin::Literal) {
        lex.add_literal(&token.name.text, token.name.span);
    }
    let kind_of = |name: &str| grammar.token_number(name) as TokenKind;
    let mut terminals = vec![Terminal::default(); grammar.tokens.len() + 1];
    for (name, _) in lex.names() {
        let token = &grammar.tokens[grammar.token_number(name)];
        let described = token.description.as_deref().or(lex.description(name));
        let terminal = Terminal::new(name, lex.spelling(name), described);
        terminals[kind_of(name) as usize] =
            Terminal { rejection: token.rejection.clone(), ..terminal };
    }
    let scanner = Scanner::new(&lex, kind_of)?;
    let samples = samples(grammar, &lex, &scanner, reports);
    let warnings = literals_out_of_reach(grammar, &lex, &automaton);
    let guide = guide(&automaton, grammar, (&scanner, &terminals), modules, reports).into();
    let mut built =
        Built { syntax: Syntax { scanner, tables, terminals, guide }, warnings, samples };

    let known = reports.len();
    reports.extend(conflicts::unexpected(&automaton, bnf, modules, || built.examples(bnf)));
    if reports.len() == known {
        reports.extend(built.endless_reduction(bnf));
        built.warnings.extend(conflicts::unusable(&automaton, bnf));
    }
    Ok(built)
}

impl Built {
    pub fn examples<'a>(&'a self, bnf: &'a Bnf) -> Examples<'a> {
        let skips_spaces = self.syntax.scanner.scan(" ") == Default::default();
        Examples::new(bnf, &self.samples, if skips_spaces { " " } else { "" })
    }

    fn endless_reduction(&self, bnf: &Bnf) -> Option<Report> {
        let production = self.syntax.tables.endless_reduction()? as usize;
        let message = format!("the parser would reduce `{}` for ever", bnf.show(production));
        let error = Report::error(bnf.productions[production].span, message);
        Some(
            error.help("a conflict is settled in its favour; rewrite the rule that starts with it"),
        )
    }
}

/// Also reports the tokens that rules use, and that always lose to another lex rule.
fn samples(
    grammar: &Grammar,
    lex: &LexFile,
    scanner: &Scanner,
    reports: &mut Vec<Report>,
) -> Vec<Option<String>> {
    let found = scanner.samples();
    let mut samples = vec![None; grammar.tokens.len()];
    let mut is_made = vec![false; grammar.tokens.len()];
    lex.layout.iter().flatten().for_each(|(name, _)| is_made[grammar.token_number(name)] = true);
    for (rule, number) in lex.rules.iter().zip(0..) {
        let Some(token) = rule.name.as_deref().map(|name| grammar.token_number(name)) else {
            continue;
        };
        let sample = found.by_rule.get(&number);
        let is_ascii = rule.spelling().is_some_and(|text| text.is_ascii());
        is_made[token] |= sample.is_some() || found.is_partial && !is_ascii;
        samples[token] = samples[token].take().or_else(|| sample?.clone());
    }
    for symbol in grammar.productions.iter().flat_map(|production| &production.body) {
        if let Symbol::Token(token) = *symbol
            && !std::mem::replace(&mut is_made[token], true)
        {
            let name = &grammar.tokens[token].name;
            let message =
                format!("the lex file never makes the token {}", words::quoted(&name.text));
            reports.push(Report::error(name.span, message).help(
                "an earlier rule matches all that this one does, and wins a tie; move this one up",
            ));
        }
    }
    samples
}

/// Warns of the quoted tokens that can follow a token after which the scanner is in a `%x` state.
fn literals_out_of_reach(grammar: &Grammar, lex: &LexFile, automaton: &Automaton) -> Vec<Report> {
    let states_after =
        grammar.tokens.iter().map(|token| lex.exclusive_state_after(&token.name.text));
    let states_after = Vec::from_iter(states_after);
    let (mut seen, mut warned, mut warnings) =
        (FxHashSet::default(), FxHashSet::default(), Vec::new());
    for (symbol, to) in (0..automaton.state_count()).flat_map(|state| automaton.edges(state)) {
        let Symbol::Token(before) = symbol else { continue };
        let Some(state) = states_after[before].filter(|_| seen.insert(to)) else { continue };
        for ((token, action), number) in grammar.tokens.iter().zip(automaton.actions(to)).zip(0..) {
            if token.origin == Origin::Literal && action != Action::Error && warned.insert(number) {
                let (text, before) = (&token.name.text, &grammar.tokens[before].name.text);
                let message = format!(
                    "{} cannot be read after {}, where the scanner is in the `%x` state `{state}`",
                    words::quoted(text),
                    words::quoted(before)
                );
                let rule = format!("<INITIAL,{state}>{} \"{text}\"", regex_syntax::escape(text));
                let help = format!(
                    "quoted tokens have no rule in a `%x` state; add `{rule}`, or use `%s`"
                );
                warnings.push(Report::warning(token.name.span, message).help(help));
            }
        }
    }
    warnings
}
