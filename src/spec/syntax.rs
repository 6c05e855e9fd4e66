//! Hands the grammar to grmtools as plain Yacc, and builds the scanner and the parse tables.

use std::fmt::Write;

use super::ast::Setting;
use super::grammar::{Grammar, Origin, Production, Symbol};
use super::modules::Modules;
use crate::parse::{Automaton, Conflict, Scanner, Syntax, Tables, Terminal};
use crate::text::{Report, Span, words};

pub struct Built {
    pub syntax: Syntax,
    /// For each production of the grammar, its number in the tables.
    pub numbers: Vec<u32>,
}

pub fn build(grammar: &Grammar, modules: &Modules) -> Result<Built, Vec<Report>> {
    let yacc = plain_yacc(grammar);
    let automaton = Automaton::new(&yacc).map_err(|why| {
        vec![Report::error(
            Span::default(),
            format!("no parser can be built for this grammar: {why}"),
        )]
    })?;
    let numbered = Numbered::new(grammar, &automaton);
    numbered.check_conflicts(&automaton.conflicts(), modules)?;
    let tables = Tables::new(&automaton, yacc);
    if let Some(number) = tables.endless_reduction() {
        let production = numbered.production(number);
        let message = format!("the parser would reduce `{}` for ever", grammar.show(production));
        let error = Report::error(production.written.span, message);
        return Err(vec![
            error.help("a conflict is settled in its favour; rewrite the rule that starts with it"),
        ]);
    }

    let mut lex = modules.lex.clone();
    for token in grammar.tokens.iter().filter(|token| token.origin == Origin::Literal) {
        lex.add_literal(&token.name.text, token.name.span);
    }
    let kind_of = |name: &str| numbered.kinds[grammar.token_number(name)];
    let mut terminals = vec![Terminal::default(); grammar.tokens.len() + 1];
    for (name, rule) in lex.rules.iter().filter_map(|rule| Some((rule.name.as_deref()?, rule))) {
        let token = &grammar.tokens[grammar.token_number(name)];
        let terminal = Terminal::new(name, rule.spelling(), token.description.as_deref());
        terminals[kind_of(name) as usize] =
            Terminal { rejection: token.rejection.clone(), ..terminal };
    }
    let scanner = Scanner::new(&lex, kind_of).map_err(|error| vec![error])?;
    Ok(Built { syntax: Syntax { scanner, tables, terminals }, numbers: numbered.numbers })
}

/// Symbols go by number, since cfgrammar takes fewer names than the notation does.
fn plain_yacc(grammar: &Grammar) -> String {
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

/// The grammar with the numbers that grmtools gave its tokens and productions.
struct Numbered<'a> {
    grammar: &'a Grammar<'a>,
    kinds: Vec<u32>,
    numbers: Vec<u32>,
}

impl<'a> Numbered<'a> {
    fn new(grammar: &'a Grammar, automaton: &Automaton) -> Self {
        let yacc = &automaton.grammar;
        let names = yacc.tokens_map();
        let kinds = (0..grammar.tokens.len()).map(|token| names[format!("t{token}").as_str()].0);
        let alternatives = |head| {
            let rule = yacc.rule_idx(&format!("n{head}")).expect("each nonterminal has a rule");
            yacc.rule_to_prods(rule).iter()
        };
        let mut unclaimed: Vec<_> = (0..grammar.nonterminals.len()).map(alternatives).collect();
        let numbers =
            grammar.productions.iter().filter_map(|production| unclaimed[production.head].next());
        Numbered {
            grammar,
            kinds: kinds.collect(),
            numbers: numbers.map(|number| number.0).collect(),
        }
    }

    fn production(&self, number: u32) -> &Production<'a> {
        &self.grammar.productions[self.numbers.iter().position(|&n| n == number).unwrap_or(0)]
    }

    fn token_name(&self, kind: u32) -> String {
        match self
            .kinds
            .iter()
            .position(|&k| k == kind)
            .map(|token| &self.grammar.tokens[token].name.text)
        {
            None => "the end of the input".into(),
            Some(name) if name.starts_with(char::is_uppercase) => name.clone(),
            Some(name) => format!("'{}'", words::printable(name)),
        }
    }

    fn check_conflicts(
        &self,
        conflicts: &[Conflict],
        modules: &Modules,
    ) -> Result<(), Vec<Report>> {
        let mut errors = Vec::new();
        for (setting, has_rival) in [(Setting::Expect, false), (Setting::ExpectReduceReduce, true)]
        {
            let found: Vec<&Conflict> =
                conflicts.iter().filter(|c| c.rival.is_some() == has_rival).collect();
            let expected = modules.setting(setting);
            if expected.map_or(Some(0), |count| count.text.parse().ok()) == Some(found.len()) {
                continue;
            }
            errors.extend(expected.map(|count| {
                let found = words::counted(found.len(), "such conflict");
                Report::error(count.span, format!("the grammar has {found}, not {}", count.text))
            }));
            let alike = found.chunk_by(|a, b| (a.production, a.rival) == (b.production, b.rival));
            errors.extend(alike.map(|group| self.explain(group)));
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Words conflicts that differ only in their token.
    fn explain(&self, conflicts: &[&Conflict]) -> Report {
        let production = self.production(conflicts[0].production);
        let shown = self.grammar.show(production);
        let mut tokens: Vec<String> =
            conflicts.iter().map(|conflict| self.token_name(conflict.token)).collect();
        tokens.dedup();
        let on = words::either(&tokens);
        match conflicts[0].rival.map(|number| self.production(number)) {
            None => {
                let message = format!(
                    "shift/reduce conflict: after `{shown}`, the parser could reduce or shift {on}"
                );
                Report::error(production.written.span, message).help(format!(
                    "give the tokens a precedence, as in `%left {}`, or allow it with `%expect`, which shifts",
                    tokens.join(" ")
                ))
            }
            Some(rival) => {
                let other = self.grammar.show(rival);
                let message = format!(
                    "reduce/reduce conflict: before {on}, both `{shown}` and `{other}` could end"
                );
                Report::error(production.written.span, message)
                    .note(rival.written.span, "the other production")
            }
        }
    }
}
