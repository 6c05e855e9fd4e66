//! Finds the symbols that a forward stands for, in one plain form of its production.

use crate::grammar::ast::{Alternative, Element, Form, SymbolName};
use crate::grammar::lists::Reach;
use crate::grammar::naming::Meaning;
use crate::grammar::resolved::{Grammar, Origin, Production, Symbol};
use crate::parse::Syntax;
use crate::text::{Report, Span, words};

/// The passes over its tree recurse.
const MAX_SYMBOLS: usize = 200;

pub enum Leaf {
    /// The symbol at this place of the body.
    Own(usize),
    /// A token, with its text.
    Made(usize, String),
}

pub struct Word {
    pub leaf: Leaf,
    pub symbol: Symbol,
    pub span: Span,
}

struct Reader<'a> {
    grammar: &'a Grammar<'a>,
    syntax: &'a Syntax,
    production: &'a Production<'a>,
    forward: &'a Alternative,
}

pub fn of(
    grammar: &Grammar,
    syntax: &Syntax,
    production: &Production,
    forward: &Alternative,
) -> Result<Vec<Word>, Report> {
    if let Some(extra) = forward.symbols.get(MAX_SYMBOLS) {
        return Err(Report::error(
            extra.name.span,
            format!("a forward can have at most {MAX_SYMBOLS} symbols"),
        ));
    }
    let reader = Reader { grammar, syntax, production, forward };
    Ok(reader.each(&forward.elements)?.into_iter().flatten().flatten().collect())
}

impl Reader<'_> {
    fn each(&self, elements: &[Element]) -> Result<Vec<Option<Vec<Word>>>, Report> {
        elements.iter().map(|element| self.element(element)).collect()
    }

    /// Gives `None` if it needs a symbol that this form leaves out.
    fn element(&self, element: &Element) -> Result<Option<Vec<Word>>, Report> {
        let symbols = &self.forward.symbols[element.symbols.clone()];
        let own = |place| {
            vec![Word {
                leaf: Leaf::Own(place),
                symbol: self.production.symbol(place),
                span: element.span,
            }]
        };
        Ok(match &element.form {
            Form::Symbol => match self.reach(&symbols[0])? {
                None => Some(vec![self.made(&symbols[0])?]),
                Some(Reach::At(place) | Reach::InList(place, _)) => Some(own(place)),
                Some(Reach::Absent | Reach::NotYet) => None,
            },
            Form::Optional(inner) => Some(self.element(inner)?.unwrap_or_default()),
            Form::Choice(choices) => {
                let choices = choices
                    .iter()
                    .map(|choice| Ok(Option::<Vec<_>>::from_iter(self.each(choice)?)));
                let choices: Vec<_> = choices.collect::<Result<_, Report>>()?;
                choices
                    .into_iter()
                    .flatten()
                    .next()
                    .map(|parts| parts.into_iter().flatten().collect())
            }
            Form::Repeat { .. } => {
                let reaches: Vec<_> =
                    symbols.iter().map(|it| self.reach(it)).collect::<Result<_, _>>()?;
                match reaches.into_iter().flatten().next() {
                    Some(Reach::InList(place, _)) => Some(own(place)),
                    Some(Reach::Absent) => Some(Vec::new()),
                    _ => {
                        return Err(Report::error(
                            element.span,
                            "a list in a forward must be one of the body's",
                        ));
                    }
                }
            }
        })
    }

    /// Gives `None` for what is no symbol of the body.
    fn reach(&self, SymbolName { name, quoted }: &SymbolName) -> Result<Option<Reach>, Report> {
        let (members, text) = (&self.production.members, &name.text);
        let error = |why| Report::error(name.span, format!("`{text}` {why}"));
        Ok(match self.production.written.meaning("", text) {
            _ if *quoted => None,
            Meaning::Symbol(index) => Some(members[index].reach),
            Meaning::OneOf(choices) => {
                let mut reaches = choices.into_iter().map(|index| members[index].reach);
                reaches.find(|&reach| reach != Reach::Absent).or(Some(Reach::Absent))
            }
            Meaning::Repeated => {
                let help = format!("tell them apart as `{text}1` and `{text}2`");
                return Err(error("stands more than once in this production").help(help));
            }
            Meaning::Group => return Err(error("is a group").help("name the symbols inside it")),
            Meaning::Unknown if text == "ε" => Some(Reach::Absent),
            Meaning::Unknown | Meaning::Head => None,
        })
    }

    fn made(&self, SymbolName { name, quoted }: &SymbolName) -> Result<Word, Report> {
        let (text, grammar) = (&name.text, self.grammar);
        let named =
            grammar.find_token(text).filter(|&it| grammar.tokens[it].origin != Origin::Declared);
        let (token, text) = match named {
            _ if *quoted => {
                let token = named.or_else(|| self.scanned(text)).ok_or_else(|| {
                    Report::error(
                        name.span,
                        format!("{} is not one token of the language", words::quoted(text)),
                    )
                    .help("put each token in quotes of its own, as in `'n' '+' '1'`")
                })?;
                (token, text.clone())
            }
            Some(token) => {
                let spelling = self.syntax.terminals[token].spelling.clone().ok_or_else(|| {
                    Report::error(
                        name.span,
                        format!("`{text}` is not in the body, so it has no text"),
                    )
                    .help("write the text in quotes, as `'1'` for a number or `'n'` for a name")
                })?;
                (token, spelling)
            }
            None => {
                let own = self.production.written.symbols.iter().filter(|it| !it.quoted);
                let message =
                    format!("`{text}` is not a symbol of `{}`", grammar.show(self.production));
                return Err(Report::error(name.span, message)
                    .help("a forward is made of tokens and of the body's own symbols")
                    .suggest(text, own.map(|it| it.name.text.as_str())));
            }
        };
        Ok(Word { leaf: Leaf::Made(token, text), symbol: Symbol::Token(token), span: name.span })
    }

    /// The start of a line can have rules of its own, so it is also tried further to the right.
    fn scanned(&self, text: &str) -> Option<usize> {
        [0, 8].into_iter().find_map(|indent| {
            let (tokens, _) = self.syntax.scanner.scan(&(" ".repeat(indent) + text));
            let whole =
                tokens.iter().find(|token| token.span == Span::new(indent, indent + text.len()))?;
            Some(whole.kind as usize)
        })
    }
}
