//! Reads the modules or the classes of PLY.

mod action;
mod lexer;
mod order;
mod pattern;

use super::model::{File, Grammar, Lexer, Notes, Production, Symbol};
use super::python::syntax::{self, Statement, Token};
use super::python::{Scope, Value};
use crate::text::{Report, Span, words};

/// A function or a variable whose name starts with `p_` or `t_`.
struct Definition<'a> {
    name: &'a str,
    file: File<'a>,
    statement: &'a Statement<'a>,
    decorator: Option<&'a [Token<'a>]>,
}

impl<'a> Definition<'a> {
    fn span(&self) -> Span {
        self.file.line(self.statement.text)
    }

    fn is_function(&self) -> bool {
        self.statement.tokens[0].is("def")
    }

    /// Its pattern or its productions.
    fn text(&self, scope: &mut Scope) -> Option<String> {
        let value = match (scope.get(&format!("{}.__doc__", self.name)), self.decorator) {
            _ if !self.is_function() => scope.get(self.name),
            (set @ Value::Text(_), _) => set,
            (_, Some([.., Token::Word("TOKEN" | "Token"), Token::Group(_, inside)])) => {
                scope.value(inside)
            }
            _ => scope.value(&self.statement.body.first()?.tokens),
        };
        value.as_text().map(String::from)
    }

    /// The statements of a function, without its docstring.
    fn code(&self) -> &'a [Statement<'a>] {
        let body = &self.statement.body[..];
        let has_docstring = body.first().is_some_and(|it| matches!(it.tokens[0], Token::Text(_)));
        &body[usize::from(has_docstring)..]
    }

    /// The same as text, from the start of its first line. `None` if it does nothing.
    fn action(&self) -> Option<String> {
        let all = syntax::flattened(self.code());
        let all = Vec::from_iter(all.iter().filter(|it| !it.tokens[0].is("pass")));
        let span = self.file.span(all.first()?.text).to(self.file.span(all.last()?.text));
        let (start, end) =
            ((span.start - self.file.base) as usize, (span.end - self.file.base) as usize);
        Some(
            self.file.text[self.file.text[..start].trim_end_matches([' ', '\t']).len()..end].into(),
        )
    }
}

/// In reading order. As in Python, a later one replaces an earlier one with its name.
fn definitions<'a>(
    files: &'a [(File<'a>, Vec<Statement<'a>>)],
    notes: &mut Notes,
) -> Vec<Definition<'a>> {
    let mut all = Vec::new();
    for (file, statements) in files {
        let mut decorator = None;
        for statement in syntax::flattened(statements) {
            match &statement.tokens[..] {
                [Token::Word("@"), rest @ ..] => {
                    decorator = decorator.or(Some(rest));
                    continue;
                }
                [Token::Word("def"), Token::Word(name), ..]
                    if name.starts_with("p_") || name.starts_with("t_") =>
                {
                    all.push(Definition { name, file: *file, statement, decorator })
                }
                [Token::Word(name), Token::Word("=" | ":"), ..]
                | [
                    Token::Word("self"),
                    Token::Word("."),
                    Token::Word(name),
                    Token::Word("=" | ":"),
                    ..,
                ] if name.starts_with("t_") => {
                    all.push(Definition { name, file: *file, statement, decorator: None })
                }
                _ => {}
            }
            decorator = None;
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    all.reverse();
    all.retain(|it| {
        let is_last = seen.insert(it.name);
        if !is_last && it.is_function() {
            notes.add(
                it.span(),
                format!("a later {} replaces this one, as in Python", words::quoted(it.name)),
            );
        }
        is_last
    });
    all.reverse();
    all
}

/// What a call of `function` is given as `name=`.
fn keyword_argument<'a>(
    runs: &[&'a [Token<'a>]],
    function: &str,
    name: &str,
) -> Option<&'a [Token<'a>]> {
    let calls = runs.iter().flat_map(|run| run.windows(2)).filter_map(|pair| match pair {
        [called, Token::Group('(', inside)] if called.is(function) || function.is_empty() => {
            Some(inside)
        }
        _ => None,
    });
    calls.flat_map(|inside| inside.split(|token| token.is(","))).find_map(|argument| match argument
    {
        [key, Token::Word("="), value @ ..] if key.is(name) => Some(value),
        _ => None,
    })
}

pub fn read(files: &[File], notes: &mut Notes) -> Result<(Grammar, Option<Lexer>), Report> {
    let read = files.iter().map(|&file| Ok((file, syntax::read(file)?)));
    let mut files = read.collect::<Result<Vec<_>, Report>>()?;
    // A parser takes names from its lexer, and that from any other module.
    files.sort_by_key(|(file, _)| (file.text.contains("def p_"), file.text.contains("def t_")));
    let mut scope = Scope::default();
    files.iter().for_each(|(_, statements)| _ = scope.follow(statements));
    let runs =
        Vec::from_iter(files.iter().flat_map(|(_, statements)| syntax::all_runs(statements)));
    let definitions = definitions(&files, notes);
    let (parsing, lexing): (Vec<_>, Vec<_>) =
        definitions.iter().partition(|it| it.name.starts_with("p_"));

    let mut grammar = Grammar {
        declared: scope.get("tokens").texts().into_iter().collect(),
        ..Default::default()
    };
    for definition in parsing {
        add_productions(definition, &mut scope, &mut grammar, notes);
    }
    let start =
        keyword_argument(&runs, "yacc", "start").map_or(scope.get("start"), |it| scope.value(it));
    grammar.start = start.as_text().unwrap_or_default().into();
    for level in scope.get("precedence").items().unwrap_or_default() {
        let words = level.texts();
        let keyword = ["%left", "%right", "%nonassoc"]
            .into_iter()
            .find(|it| words.first().is_some_and(|own| *own == it[1..]));
        grammar.levels.extend(keyword.map(|it| {
            (it, words[1..].iter().map(|name| token(name, &grammar.declared)).collect())
        }));
    }
    let used = grammar.tokens().into_iter().filter_map(|(token, _)| token.name().map(String::from));
    let used = Vec::from_iter(used.filter(|name| !name.ends_with("opt")));
    grammar.declared.extend(used);
    let flags = keyword_argument(&runs, "", "reflags");
    let lexer = (!lexing.is_empty())
        .then(|| lexer::read(&lexing, flags, &mut scope, &grammar, notes))
        .transpose()?;
    match scope.is_exhausted() {
        true => Err(Report::error(
            Span::default(),
            "the constants of these files take too long to work out",
        )),
        false => Ok((grammar, lexer)),
    }
}

/// PLY names a literal by its character.
fn token(name: &str, declared: &rustc_hash::FxHashSet<String>) -> Symbol {
    let is_literal = name.chars().count() == 1 && !declared.contains(name);
    if is_literal { Symbol::Quoted(name.into()) } else { symbol(name) }
}

fn symbol(word: &str) -> Symbol {
    match word.len() > 2 && word.starts_with(['\'', '"']) && word.ends_with(&word[..1]) {
        true if word.len() == 3 => Symbol::Quoted(word[1..2].into()),
        true => Symbol::Quoted(super::code::unquoted(word)),
        false => Symbol::Name(word.into()),
    }
}

fn add_productions(
    definition: &Definition,
    scope: &mut Scope,
    grammar: &mut Grammar,
    notes: &mut Notes,
) {
    let span = definition.span();
    if definition.name == "p_error" {
        return notes
            .add(span, "`p_error` is left out: sdtc reports and repairs syntax errors by itself");
    }
    let Some(text) = definition.text(scope) else {
        return notes
            .add(span, "this function is left out, since its productions are not a constant");
    };
    if definition.decorator.is_some() {
        notes.add(span, "the decorator of this function is left out, with any rules that it makes");
    }
    let (known, mut head) = (grammar.productions.len(), None);
    let mut rest = &definition.file.text[(span.start - definition.file.base) as usize..];
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let words = Vec::from_iter(line.split_whitespace());
        let body = match words[..] {
            [name, ":" | "::=", ..] => (head = Some(name), &words[2..]).1,
            _ => &words[1..],
        };
        let found =
            rest.as_bytes().windows(line.len()).take(2_000).position(|it| it == line.as_bytes());
        let span = found.map_or(span, |at| definition.file.span(&rest[at..at + line.len()]));
        rest = &rest[found.map_or(0, |at| at + line.len())..];
        let Some(head) = head.filter(|_| words[0] == "|" || body.len() + 2 == words.len()) else {
            notes.add(span, "this line is not a production, and is left out");
            continue;
        };
        for alternative in body.split(|&word| word == "|") {
            let mut production = Production::new(head, Vec::new(), span);
            let mut symbols = alternative;
            if let [before @ .., "%prec", name] = alternative {
                (production.precedence, symbols) = (Some(token(name, &grammar.declared)), before);
            }
            production.body = symbols.iter().map(|word| symbol(word)).collect();
            grammar.productions.push(production);
        }
    }
    if let (Some(last), Some(action)) =
        (grammar.productions[known..].last_mut(), definition.action())
    {
        last.actions.push((last.body.len(), action));
    }
}
