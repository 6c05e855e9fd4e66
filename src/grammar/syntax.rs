//! Hands the grammar to grmtools as plain Yacc, and builds the scanner and the parse tables.

use std::fmt::Write;

use super::conflicts::Explainer;
use super::examples::Examples;
use super::modules::Modules;
use super::resolved::{Grammar, Origin, Symbol};
use super::states::States;
use super::translator::bnf::Bnf;
use super::translator::outline::Numbering;
use crate::parse::{Automaton, LexFile, Scanner, Syntax, Tables, Terminal};
use crate::text::{Report, Span, words};

pub struct Built {
    pub syntax: Syntax,
    pub numbering: Numbering,
    /// By token: a short text that the scanner reads as it.
    samples: Vec<Option<String>>,
}

/// What it builds is of no use if it reports an error.
pub fn build(
    grammar: &Grammar,
    bnf: &Bnf,
    modules: &Modules,
    reports: &mut Vec<Report>,
) -> Result<Built, Report> {
    let yacc = plain_yacc(grammar);
    let automaton = automaton(&yacc)?;
    let (kinds, numbering) = number(bnf, &automaton);
    let tables = Tables::new(&automaton, yacc);

    let mut lex = modules.lex.clone();
    for token in grammar.tokens.iter().filter(|token| token.origin == Origin::Literal) {
        lex.add_literal(&token.name.text, token.name.span);
    }
    let kind_of = |name: &str| kinds[grammar.token_number(name)];
    let mut terminals = vec![Terminal::default(); grammar.tokens.len() + 1];
    for (name, rule) in lex.rules.iter().filter_map(|rule| Some((rule.name.as_deref()?, rule))) {
        let token = &grammar.tokens[grammar.token_number(name)];
        let terminal = Terminal::new(name, rule.spelling(), token.description.as_deref());
        terminals[kind_of(name) as usize] =
            Terminal { rejection: token.rejection.clone(), ..terminal };
    }
    let scanner = Scanner::new(&lex, kind_of)?;
    let samples = samples(grammar, &lex, &scanner, reports);
    let built = Built { syntax: Syntax { scanner, tables, terminals }, numbering, samples };

    let known = reports.len();
    if automaton.table.conflicts().is_some() || modules.expects_conflicts() {
        let states = States::of(&automaton, bnf, &built.numbering);
        let explainer = Explainer { bnf, states: &states, examples: &built.examples(bnf) };
        reports.extend(explainer.unexpected(modules));
    }
    if reports.len() == known {
        reports.extend(built.endless_reduction(bnf));
    }
    Ok(built)
}

impl Built {
    pub fn examples<'a>(&'a self, bnf: &'a Bnf) -> Examples<'a> {
        let skips_spaces = self.syntax.scanner.scan(" ") == Default::default();
        Examples::new(bnf, &self.samples, if skips_spaces { " " } else { "" })
    }

    fn endless_reduction(&self, bnf: &Bnf) -> Option<Report> {
        let number = self.syntax.tables.endless_reduction()?;
        let production = self.numbering.productions[number as usize]?;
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

/// Symbols go by number, since cfgrammar takes fewer names than the notation does.
pub fn plain_yacc(grammar: &Grammar) -> String {
    let tokens = |numbers: &mut dyn Iterator<Item = usize>| {
        words::separated(numbers.map(|n| format!("t{n}")), " ")
    };
    let mut yacc = format!("%start n{}\n", grammar.start);
    if !grammar.tokens.is_empty() {
        _ = writeln!(yacc, "%token {}", tokens(&mut (0..grammar.tokens.len())));
    }
    for (keyword, level) in &grammar.precedences {
        _ = writeln!(yacc, "{keyword} {}", tokens(&mut level.iter().copied()));
    }
    yacc.push_str("%%\n");
    for production in &grammar.productions {
        let body = production.body.iter().map(|symbol| match symbol {
            Symbol::Token(token) => format!("t{token}"),
            Symbol::Nonterminal(nonterminal) => format!("n{nonterminal}"),
        });
        let precedence = production.precedence.map(|token| format!("%prec t{token}"));
        _ = writeln!(
            yacc,
            "n{} : {} ;",
            production.head,
            words::separated(body.chain(precedence), " ")
        );
    }
    yacc
}

pub fn automaton(yacc: &str) -> Result<Automaton, Report> {
    Automaton::new(yacc).map_err(|why| {
        Report::error(Span::default(), format!("no parser can be built for this grammar: {why}"))
    })
}

/// Gives the kind of each token, and the way back from grmtools' numbers.
pub fn number(grammar: &Bnf, automaton: &Automaton) -> (Vec<u32>, Numbering) {
    let yacc = &automaton.grammar;
    let mut numbering = Numbering {
        productions: vec![None; yacc.prods_len().into()],
        tokens: vec![None; yacc.tokens_len().into()],
    };
    let names = yacc.tokens_map();
    let kinds: Vec<u32> =
        (0..grammar.tokens.len()).map(|token| names[format!("t{token}").as_str()].0).collect();
    kinds.iter().zip(0..).for_each(|(&kind, token)| numbering.tokens[kind as usize] = Some(token));
    let alternatives = |head| {
        let rule = yacc.rule_idx(&format!("n{head}")).expect("each nonterminal has a rule");
        yacc.rule_to_prods(rule).iter()
    };
    let mut unclaimed: Vec<_> = (0..grammar.nonterminals.len()).map(alternatives).collect();
    for (index, production) in grammar.productions.iter().enumerate() {
        if let Some(&number) = unclaimed[production.head].next() {
            numbering.productions[usize::from(number)] = Some(index);
        }
    }
    (kinds, numbering)
}
