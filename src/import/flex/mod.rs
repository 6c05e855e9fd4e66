//! Reads the files of lex and flex.

mod action;
mod calls;
mod keywords;
mod pattern;
mod program;
mod sections;

use super::model::{
    END_OF_FILE, File, Grammar, INITIAL, Lexer, Notes, Outcome, Rule, Switch, Symbol,
};
use super::patterns::ANY;
use super::tokens;
use crate::text::{Report, Span, words};
use action::{Actions, ENDED};
use pattern::Translator;
use sections::Sections;

pub fn read(file: File, grammar: &Grammar, notes: &mut Notes) -> Result<Lexer, Report> {
    let Sections { options, states, definitions, rules, program } = Sections::read(file, notes)?;
    tokens::check_count(rules.len().max(states.len()), Span::at(file.base))?;
    let mut flags = vec![Lexer::DOT_IS_IN_LINE.into()];
    if ["case-insensitive", "caseless"].iter().any(|it| options.contains(it)) {
        flags.push(Lexer::IGNORES_CASE.into());
    }
    let lexer = Lexer { flags, is_longest: true, states, ..Default::default() };
    let mut translator = Translator { definitions, lexer };
    let used = grammar.tokens().into_iter().map(|(token, _)| token).collect();
    let actions = Actions { program: &program, grammar, used };
    let (mut with_context, mut others) = (Vec::new(), Vec::new());
    for written in rules {
        let span = file.span(written.pattern);
        if program.is_too_large() {
            return Err(Report::error(
                span,
                "the actions of this lexer are too large, with their macros and functions",
            ));
        }
        let translated = match written.pattern {
            END_OF_FILE => Ok((END_OF_FILE.into(), false)),
            pattern => translator.rule(pattern),
        };
        let left_out = |why| notes.add(span, format!("this rule is left out: {why}"));
        let Ok((pattern, has_context)) = translated.map_err(left_out) else { continue };
        let mut rule = Rule { states: written.states, ..Rule::new(pattern, Outcome::Skip, span) };
        if actions.read(written.action, &mut rule, &translator.lexer, notes) {
            notes.add(span, tokens::ACTION_IS_LEFT_OUT);
        }
        // What gives the token its value will be wanted in an equation.
        let statements = written.action.split([';', '{', '}']).filter(|it| it.contains("yylval"));
        rule.comment = Some(words::separated(statements.map(str::trim), "; "))
            .filter(|it| !it.is_empty() && rule.token().is_some());
        // flex counts a trailing context in the length of a match, so such a rule wins a tie.
        if has_context { &mut with_context } else { &mut others }.push(rule);
    }
    let mut lexer = Lexer { rules: [with_context, others].concat(), ..translator.lexer };
    let ends = |rule: &&Rule| rule.switch == Switch::Begin(ENDED.into());
    if let Some(span) = lexer.rules.iter().find(ends).map(|rule| rule.span) {
        lexer.states.push((ENDED.into(), true));
        lexer
            .rules
            .push(Rule { states: vec![ENDED.into()], ..Rule::new(ANY, Outcome::Skip, span) });
    }
    super::states::drop_peeks(&mut lexer, notes);
    keywords::add(&mut lexer, &actions, file, notes);
    if let Some(end) = grammar.end.clone().map(Symbol::Name).filter(|it| actions.used.contains(it))
    {
        lexer.rules.retain(|rule| {
            rule.pattern != END_OF_FILE || !rule.states.iter().all(|it| it == INITIAL)
        });
        lexer.rules.push(Rule::new(END_OF_FILE, Outcome::Token(end), Span::at(file.base)));
    }
    if !options.contains(&"nodefault") {
        add_default_rules(&mut lexer, Span::at(file.base));
    }
    Ok(lexer)
}

/// flex passes over a character that no rule matches, and many lexers count on that for line breaks.
fn add_default_rules(lexer: &mut Lexer, span: Span) {
    let mut matchers = Vec::from_iter(lexer.rules.iter().map(|rule| lexer.matcher(&rule.pattern)));
    let mut needs: [(_, _, Vec<String>); 2] =
        [(r"\n", "a line break", Vec::new()), (ANY, "text", Vec::new())];
    for state in lexer.state_names() {
        let mut is_matched = |character: char| {
            let mut rules = lexer.rules.iter().zip(&mut matchers);
            rules.any(|(rule, matches)| {
                lexer.applies(rule, state) && matches(&character.to_string())
            })
        };
        if ![' ', '\t', 'a', '0', '`', '\\', '*'].into_iter().all(&mut is_matched) {
            needs[1].2.push(state.into());
        } else if !is_matched('\n') {
            needs[0].2.push(state.into());
        }
    }
    for (pattern, what, states) in needs.into_iter().filter(|need| !need.2.is_empty()) {
        let comment = Some(format!("As in flex, {what} that no rule matches is passed over."));
        let states = if lexer.states.is_empty() { Vec::new() } else { states };
        lexer.rules.push(Rule { states, comment, ..Rule::new(pattern, Outcome::Skip, span) });
    }
}
