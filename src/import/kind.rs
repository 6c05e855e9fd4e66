//! Tells what tool a file is for.

use std::path::Path;

use super::model::{File, is_word_character, prefix};
use super::{code, handout, lrlex, yacc};
use crate::text::Source;

const OWN: &str =
    "syn inh use chain group record variant pattern routine global backend checks reject";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Yacc,
    Flex,
    Lrlex,
    Python,
    Handout,
}

fn extension(source: &Source) -> String {
    Path::new(source.name()).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Any text with a colon looks a little like BNF, so only a file's extension can say that it is a grammar.
pub fn is_named_as_grammar(source: &Source) -> bool {
    ["y", "yy", "l", "ll", "lex", "flex", "py", "bnf", "ebnf"].contains(&&*extension(source))
}

/// Any text that is nothing else is taken for a handout.
pub fn of(source: &Source) -> Kind {
    let (text, extension) = (source.text(), extension(source));
    let is_named = |names: &str| names.split(' ').any(|name| name == extension);
    let has_sections = text.lines().any(|line| line.trim_start().starts_with("%%"));
    let has_productions = || {
        let read = yacc::read(File { text, base: 0 }, &mut Default::default());
        read.is_ok_and(|grammar| !grammar.productions.is_empty())
    };
    if is_named("py") || !has_sections && ["def p_", "def t_"].iter().any(|it| text.contains(it)) {
        Kind::Python
    } else if is_named("y yy ypp yxx y++ yacc bison") && text.contains("%%") {
        Kind::Yacc
    } else if !has_sections {
        Kind::Handout
    } else if !is_named("l ll lpp lxx l++ lex flex") && has_productions() {
        Kind::Yacc
    } else {
        let rules =
            text.lines().skip_while(|line| !line.starts_with("%%")).filter_map(lrlex::split_rule);
        let has_names = rules.into_iter().any(|(_, target)| target != ";");
        let has_code = text.contains("%{")
            || code::tokens(text).any(|it| it == "yytext")
            || text
                .lines()
                .any(|it| it.contains("return") && it.contains(';') && !it.ends_with('"'));
        if has_names && !has_code { Kind::Lrlex } else { Kind::Flex }
    }
}

/// Whether one of the keywords follows a `%` before the rules.
fn declares(text: &str, keywords: &str) -> bool {
    let head = text.split("\n%%").next().unwrap_or(text);
    let marks = code::tokens(head).filter(|&token| token == "%");
    let file = File { text, base: 0 };
    let words = marks.map(|mark| &text[file.span(mark).end as usize..]);
    let mut words = words.map(|rest| prefix(rest, |c| is_word_character(c) || c == '-'));
    words.any(|word| keywords.split(' ').any(|keyword| keyword == word))
}

pub fn is_in_the_notation(source: &Source) -> bool {
    of(source) == Kind::Yacc && declares(source.text(), OWN) && !source.text().contains("%{")
}

/// What to call a file that sdtc cannot read, if it clearly is for another tool. One in the notation
/// that merely has errors is not.
pub fn foreign(source: &Source) -> Option<&'static str> {
    source.check_within(super::MAX_FILE_BYTES).ok()?;
    let text = source.text();
    match of(source) {
        Kind::Python => ["def p_", "def t_", "ply"]
            .iter()
            .any(|it| text.contains(it))
            .then_some("written for PLY"),
        Kind::Flex => text.contains("return").then_some("written for flex"),
        Kind::Lrlex => None,
        Kind::Handout => {
            let has_slip = extension(source) == "y" && text.contains([';', '%']);
            (!has_slip && !declares(text, OWN) && handout::rule_count(text) > 0)
                .then_some("in BNF or EBNF")
        }
        Kind::Yacc if is_in_the_notation(source) => None,
        Kind::Yacc => {
            let tokens = Vec::from_iter(code::tokens(text));
            let has_sign = tokens.windows(3).any(|it| match it {
                ["%", "{", _]
                | ["$", "$", "="]
                | ["%", "token", "<"]
                | [":" | "|", "error", _]
                | ["printf", "(", _] => true,
                ["$", place, next] => place.parse::<u32>().is_ok() && *next != ".",
                ["token", name, alias] => alias.starts_with('"') && !name.starts_with(['"', '\'']),
                _ => false,
            });
            let has_code = text
                .splitn(3, "\n%%")
                .nth(2)
                .is_some_and(|rest| code::tokens(rest).any(|it| it == "("));
            (declares(text, yacc::ABOUT_CODE) || has_sign || has_code)
                .then_some("written for Yacc, Bison or grmtools")
        }
    }
}
