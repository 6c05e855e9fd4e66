//! Reads the grammars of Yacc, Bison and grmtools.

use rustc_hash::FxHashMap;

use super::code;
use super::model::{
    File, Grammar, Notes, Production, Symbol, is_word_character, line_start, prefix, through,
};
use crate::text::{Report, words};

const LEVELS: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];
/// The declarations that say nothing about the language.
pub const ABOUT_CODE: &str = "union type nterm define code require locations param parse-param lex-param destructor \
    printer defines header debug verbose skeleton language pure-parser error-verbose name-prefix initial-action \
    token-table grmtools actiontype avoid_insert expect-unused";
const MAX_WORDS: usize = 150_000;
/// Marks a string until the aliases are known, since Bison tells `"+"` from `'+'`.
const STRING: char = '"';

struct Reader<'a, 'n> {
    file: File<'a>,
    /// What is left, with the next one last.
    words: Vec<&'a str>,
    comments: Vec<&'a str>,
    aliases: FxHashMap<String, Symbol>,
    grammar: Grammar,
    notes: &'n mut Notes,
}

pub fn read(file: File, notes: &mut Notes) -> Result<Grammar, Report> {
    let (mut words, mut comments) = split(file, notes)?;
    words.reverse();
    comments.reverse();
    let (grammar, aliases) = Default::default();
    let mut reader = Reader { file, words, comments, aliases, grammar, notes };
    while let Some(word) = reader.words.pop() {
        if word == "%%" {
            reader.comments_before(word);
            break;
        }
        reader.declaration(word);
    }
    while let Some(word) = reader.words.pop() {
        match word {
            ";" => {}
            _ if word.starts_with('%') => reader.declaration(word),
            _ if is_name(word) && reader.take(":") => reader.rule(word)?,
            _ => return Err(reader.unexpected(word, "a rule, as in `name : symbols ;`")),
        }
    }
    Ok(reader.finish())
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '.')
}

fn is_symbol(word: &str) -> bool {
    is_name(word) || word.len() > 2 && word.starts_with(['\'', '"'])
}

/// The words and the comments. Types and the names of references are left out.
fn split<'a>(file: File<'a>, notes: &mut Notes) -> Result<(Vec<&'a str>, Vec<&'a str>), Report> {
    let (mut words, mut comments, mut sections) = (Vec::<&str>::new(), Vec::new(), 0);
    let mut rest = file.text.trim_start();
    let is_in_name = |c| is_word_character(c) || c == '-' || c == '.';
    while let Some(first) = rest.chars().next() {
        let line = || line_start(rest);
        let open = || Report::error(file.line(rest), "this block is never closed");
        let word = match first {
            '%' if rest.starts_with("%%") => &rest[..2],
            '%' if rest.starts_with("%{") => {
                Some(through(rest, 2, "%}")).filter(|it| it.ends_with("%}")).ok_or_else(open)?
            }
            '%' => &rest[..=prefix(&rest[1..], is_in_name).len()],
            '{' => code::balanced(rest, "}").ok_or_else(open)?,
            '\'' | '"' => code::quoted(line()).unwrap_or(&rest[..1]),
            '<' => tag(line()),
            '[' if sections == 1 => through(line(), 1, "]"),
            // grmtools' `Head -> Type :`.
            '-' if rest.starts_with("->") && sections == 1 => {
                &rest[..code::pieces(rest).take_while(|&it| it != ":").map(str::len).sum()]
            }
            _ if is_name(rest) => {
                let name = prefix(rest, is_in_name);
                &name[..name.len()
                    - usize::from(rest[name.len()..].starts_with('>') && name.ends_with('-'))]
            }
            ':' => &rest[..1],
            _ => code::first(rest),
        };
        if words.len() > MAX_WORDS {
            return Err(Report::error(
                file.line(word),
                format!("the grammar is too large: it has more than {MAX_WORDS} words"),
            ));
        }
        rest = rest[word.len()..].trim_start();
        sections += usize::from(word == "%%");
        match first {
            _ if sections == 2 => break,
            '/' if code::is_comment(word) => comments.push(word),
            '<' | '[' | '-' if word.len() > 1 => {}
            _ => words.push(word),
        }
    }
    if let Some(code) = code::tokens(rest).next() {
        notes.add(file.span(code), "the code after the second `%%` is left out");
    }
    Ok((words, comments))
}

/// `<type>`, which may nest.
fn tag(line: &str) -> &str {
    let mut depth = 0;
    let end = line.find(|c| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0
    });
    &line[..=end.unwrap_or(0)]
}

fn symbol(word: &str) -> Symbol {
    match word.chars().next() {
        Some('\'') => Symbol::Quoted(code::unquoted(word)),
        Some('"') => Symbol::Name(format!("{STRING}{}", code::unquoted(word))),
        _ => Symbol::Name(word.into()),
    }
}

impl<'a> Reader<'a, '_> {
    fn take_if(&mut self, wanted: impl Fn(&str) -> bool) -> Option<&'a str> {
        self.words.pop_if(|word| wanted(word))
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.take_if(|word| word == wanted).is_some()
    }

    fn unexpected(&self, word: &str, wanted: &str) -> Report {
        Report::error(
            self.file.line(word),
            format!("expected {wanted}, found {}", words::quoted(word)),
        )
    }

    fn comments_before(&mut self, word: &str) -> Vec<String> {
        let taken = std::iter::from_fn(|| self.comments.pop_if(|it| it.as_ptr() < word.as_ptr()));
        let bare = taken.map(|it| it.trim_matches(['/', '*']).trim());
        bare.filter(|it| !it.is_empty() && !it.eq_ignore_ascii_case("empty"))
            .map(String::from)
            .collect()
    }

    fn declaration(&mut self, keyword: &'a str) {
        let span = self.file.line(keyword);
        if keyword.starts_with("%{") {
            return self.notes.add(span, "the code between `%{` and `%}` is left out");
        }
        let is_argument = |word: &str| !word.starts_with('%') && word != ";";
        let arguments = Vec::from_iter(std::iter::from_fn(|| self.take_if(is_argument)));
        let symbols = arguments.iter().filter(|word| is_symbol(word)).map(|word| symbol(word));
        let keyword = if keyword == "%binary" { "%nonassoc" } else { keyword };
        match (keyword, &arguments[..]) {
            ("%token" | "%term", _) => self.tokens(&arguments),
            ("%start", [name, ..]) => self.grammar.start = name.to_string(),
            ("%epp", [token, text]) if is_symbol(token) && text.starts_with(['"', '\'']) => {
                self.grammar.descriptions.push((symbol(token), code::unquoted(text)))
            }
            // The conflicts are counted anew.
            ("%expect" | "%expect-rr" | ";", _) => {}
            ("%glr-parser", _) => self
                .notes
                .add(span, "`%glr-parser` is left out, so each conflict is settled one way"),
            _ => match LEVELS.into_iter().find(|&level| level == keyword) {
                Some(level) => {
                    let symbols = Vec::from_iter(symbols);
                    self.grammar
                        .declared
                        .extend(symbols.iter().flat_map(Symbol::name).map(String::from));
                    self.grammar.levels.push((level, symbols));
                }
                None if ABOUT_CODE.split(' ').any(|it| keyword.strip_prefix('%') == Some(it)) => {
                    self.notes.add(
                        span,
                        "a declaration about the types or the code of the old parser is left out",
                    )
                }
                None => self.notes.add(span, format!("{} is left out", words::quoted(keyword))),
            },
        }
    }

    /// Each is a name, and then perhaps a number and an alias.
    fn tokens(&mut self, arguments: &[&str]) {
        let mut last = None;
        for (at, &word) in arguments.iter().enumerate() {
            if word == "0" {
                self.grammar.end = last.map(String::from);
            } else if let Some(name) = last.filter(|_| word.starts_with('"') && is_symbol(word)) {
                self.aliases.insert(symbol(word).text().into(), symbol(name));
                self.grammar.descriptions.push((symbol(name), code::unquoted(word)));
                last = None;
            } else if is_name(word) && arguments.get(at + 1) != Some(&"(") {
                self.grammar.declared.insert(word.into());
                last = Some(word);
            }
        }
    }

    fn rule(&mut self, head: &'a str) -> Result<(), Report> {
        let mut comments = self.comments_before(head);
        loop {
            let mut production = self.production(head)?;
            // What follows an alternative is about it, but what follows a rule is about the next.
            if let Some(&end @ ("|" | ";")) = self.words.last() {
                comments.extend(self.comments_before(end));
            }
            production.comments = std::mem::take(&mut comments);
            self.grammar.productions.push(production);
            while self.take(";") {}
            if !self.take("|") {
                return Ok(());
            }
        }
    }

    fn production(&mut self, head: &'a str) -> Result<Production, Report> {
        let mut production = Production::new(head, Vec::new(), self.file.span(head));
        while !matches!(self.words[..], [] | [.., "|" | ";"] | [.., ":", _]) {
            let Some(word) = self.words.pop() else { break };
            let span = self.file.line(word);
            match word {
                "%empty" | "=" | "%" | "?" => {}
                "%prec" => production.precedence = self.take_if(is_symbol).map(symbol),
                "%dprec" | "%merge" | "%expect" | "%expect-rr" => {
                    self.take_if(|word| word.starts_with(|c: char| c.is_ascii_digit()));
                    self.notes.add(span, format!("`{word}` is left out"));
                }
                _ if word.starts_with('{') => {
                    production.actions.push((production.body.len(), word.into()))
                }
                _ if is_symbol(word) => {
                    production.span =
                        if production.body.is_empty() { span } else { production.span.to(span) };
                    production.body.push(symbol(word));
                }
                _ => return Err(self.unexpected(word, "a symbol or an action")),
            }
        }
        Ok(production)
    }

    /// Gives each string its meaning: the token that it is an alias of, or else its own text.
    fn finish(self) -> Grammar {
        let Reader { mut grammar, aliases, .. } = self;
        let written = grammar.productions.iter().flat_map(|it| &it.body);
        grammar.aliased = written.filter_map(|it| aliases.get(it.name()?).cloned()).collect();
        let bodies = grammar
            .productions
            .iter_mut()
            .flat_map(|it| it.body.iter_mut().chain(&mut it.precedence));
        let levels = grammar.levels.iter_mut().flat_map(|(_, level)| level);
        for symbol in
            bodies.chain(levels).chain(grammar.descriptions.iter_mut().map(|it| &mut it.0))
        {
            if let Some(text) = symbol.name().and_then(|name| name.strip_prefix(STRING)) {
                *symbol =
                    aliases.get(symbol.text()).cloned().unwrap_or(Symbol::Quoted(text.into()));
            }
        }
        grammar.end.get_or_insert("YYEOF".into());
        grammar
    }
}
