//! Makes a draft of a checked grammar: its productions from the syntax, and what each statement
//! names from the outline.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::draft::{
    Attribute, Draft, HEAD, Item, Piece, Production, Rule, Statement, Value, at, fresh, text,
};
use super::groups::Lowering;
use crate::grammar::ContextFree;
use crate::grammar::ast::{self, Alternative, Declaration, SymbolName};
use crate::grammar::naming::Meaning;
use crate::grammar::translator::bnf::Symbol;
use crate::grammar::translator::outline::{Input, Outline, Target};
use crate::grammar::translator::{Shape, Ty};
use crate::text::Span;

/// What the outline has on one written statement, over all the forms of its production.
#[derive(Default)]
struct Facts<'a> {
    /// By its start: the end of each place that names a value, and for a local the start of its `let`.
    mentions: BTreeMap<u32, (u32, Option<u32>)>,
    has_effect: bool,
    ty: Option<&'a Ty>,
}

struct Reader<'a> {
    grammar: &'a ContextFree,
    /// By the start of the statement.
    facts: FxHashMap<u32, Facts<'a>>,
    has_effects: bool,
}

/// `is_kept` chooses the written productions.
pub fn draft(
    grammar: &ContextFree,
    outline: &Outline,
    frozen: BTreeSet<usize>,
    is_kept: impl Fn(Span) -> bool,
) -> Draft {
    let facts = facts(outline);
    let reader = Reader { grammar, has_effects: facts.values().any(|it| it.has_effect), facts };
    let (bnf, mut tokens) = (&grammar.bnf, grammar.bnf.tokens.clone());
    let written = || grammar.modules.all.iter().flat_map(|module| &module.rules);
    for symbol in written().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.symbols) {
        if let (Some(Symbol::Token(token)), true) = (reader.symbol(symbol), symbol.quoted) {
            tokens[token] = grammar.files.excerpt(symbol.name.span);
        }
    }
    let rule = |(origin, name): (usize, &String)| {
        let attributes = outline.attributes[origin].iter().map(|it| Attribute {
            implied: reader.implied(it.declared_at),
            ..Attribute::new(it.name.clone(), it.ty.clone(), it.is_inherited, String::new())
        });
        let (name, attributes) = (name.clone(), attributes.collect());
        Rc::new(Rule { name, attributes, productions: Vec::new(), origin, is_changed: false })
    };
    let mut draft = Draft {
        rules: bnf.named().enumerate().map(rule).collect(),
        start: bnf.start,
        frozen,
        tokens: tokens.into_iter().zip(grammar.cfg.tokens.iter().copied()).collect(),
    };
    let mut shared = FxHashMap::default();
    for rule in written() {
        let head = bnf.named().position(|name| *name == rule.head.text).expect("it has rules");
        for alternative in &rule.alternatives {
            if !is_kept(alternative.span) {
                draft.edit(head);
                continue;
            }
            let mut members = Vec::new();
            let statements = reader.statements(&rule.head.text, alternative, &mut members);
            let symbols = alternative.symbols.iter().map(|it| reader.symbol(it)).collect();
            let rank = alternative.precedence.as_ref().and_then(|it| reader.symbol(it));
            let rank =
                rank.and_then(|it| if let Symbol::Token(token) = it { Some(token) } else { None });
            let whole = Production {
                items: statements.iter().map(|(_, it)| Item::Statement(it.clone())).collect(),
                rank,
                span: alternative.span,
            };
            let positions = Vec::from_iter(statements.iter().map(|(position, _)| *position));
            let lowering =
                Lowering { draft: &mut draft, shared: &mut shared, head, symbols, members, whole };
            lowering.add(&alternative.elements, &positions);
        }
    }
    draft
}

fn facts(outline: &Outline) -> FxHashMap<u32, Facts<'_>> {
    let mut all = FxHashMap::<u32, Facts>::default();
    for actions in &outline.actions {
        for statement in actions.statements.iter().filter(|it| !it.is_implied) {
            let facts = all.entry(statement.span.start).or_default();
            facts.has_effect |= statement.has_effect;
            facts.ty = if let Target::Let(_, ty) = &statement.target { Some(ty) } else { None };
            for &(input, span) in &statement.mentions {
                let binder = if let Input::Let(own) = input {
                    Some(actions.statements[own].span.start)
                } else {
                    None
                };
                facts.mentions.insert(span.start, (span.end, binder));
            }
        }
    }
    all
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Each name that a pattern binds, with its type unless it lies inside a case.
fn bound<'a>(
    pattern: &'a ast::Pattern,
    ty: Option<&Ty>,
    names: &mut Vec<(&'a ast::Name, Option<Ty>)>,
) {
    match &pattern.kind {
        ast::PatternKind::Named(name, parts) if name.text.starts_with(char::is_uppercase) => {
            parts.iter().for_each(|part| bound(part, None, names))
        }
        ast::PatternKind::Named(name, _) if name.text != "_" => names.push((name, ty.cloned())),
        ast::PatternKind::Tuple(parts) | ast::PatternKind::Either(parts) => {
            let types =
                if let Some(Ty::Compound(Shape::Tuple, types)) = ty { &types[..] } else { &[] };
            parts.iter().enumerate().for_each(|(index, part)| bound(part, types.get(index), names))
        }
        _ => {}
    }
}

impl Reader<'_> {
    /// `None` for an `ε`.
    fn symbol(&self, SymbolName { name, quoted }: &SymbolName) -> Option<Symbol> {
        let bnf = &self.grammar.bnf;
        let token = |name: &str| {
            let found = bnf.tokens.iter().position(|it| *it == ast::spelling(name, true));
            found.or(bnf.tokens.iter().position(|it| it == name)).map(Symbol::Token)
        };
        let stem = if *quoted {
            &name.text
        } else {
            name.text.trim_end_matches(|it: char| it.is_ascii_digit())
        };
        (stem.len()..=name.text.len()).rev().map(|length| &name.text[..length]).find_map(|name| {
            let nonterminal = bnf.named().position(|it| it == name).filter(|_| !quoted);
            nonterminal.map(Symbol::Nonterminal).or_else(|| token(name))
        })
    }

    fn implied(&self, declared_at: Span) -> Option<ast::Implied> {
        self.grammar.modules.declarations().find_map(|(_, declaration)| match declaration {
            Declaration::Attribute(it) if it.name.span == declared_at => {
                Some(it.implied.clone()?.0)
            }
            _ => None,
        })
    }

    fn slice(&self, span: Span) -> String {
        let place = self.grammar.files.locate(span);
        place.source().text()[place.range()].into()
    }

    /// Each with the number of symbols before it. An `Id` of `n` stands for `members[n - 1]`, which are
    /// the written symbols that a name can mean.
    fn statements(
        &self,
        head: &str,
        alternative: &Alternative,
        members: &mut Vec<Vec<usize>>,
    ) -> Vec<(usize, Statement)> {
        let mut attribute = |written: &str| {
            let (symbol, name) = written.rsplit_once('.')?;
            let own = match alternative.meaning(head, symbol.trim()) {
                Meaning::Head => return Some(at(HEAD, name.trim())),
                Meaning::Symbol(index) => vec![index],
                Meaning::OneOf(choices) => choices,
                _ => return None,
            };
            members.extend((!members.contains(&own)).then(|| own.clone()));
            Some(at(members.iter().position(|it| *it == own)? + 1, name.trim()))
        };
        let all_text =
            String::from_iter(alternative.statements.iter().map(|it| self.slice(it.2) + " "));
        // By the start of a `let` and a name that it binds.
        let mut locals = BTreeMap::<(u32, String), String>::new();
        let mut statements = Vec::new();
        for (position, written, span) in &alternative.statements {
            // An equation for an `ε` is in no form.
            let Some(facts) = self.facts.get(&span.start) else { continue };
            let (mut targets, mut holes) = (Vec::new(), BTreeMap::new());
            for (&start, &(end, binder)) in &facts.mentions {
                // The parentheses around a value are part of its span.
                let whole = self.slice(Span { start, end });
                let start =
                    start + (whole.len() - whole.trim_start_matches(['(', ' ', '\n']).len()) as u32;
                let name = whole.trim_matches(['(', ')', ' ', '\n']);
                let local = |binder| locals.get(&(binder, name.into())).cloned().map(Value::Local);
                let value = binder.map_or_else(|| attribute(name), local);
                holes.extend(value.map(|value| (start, (start + name.len() as u32, value))));
            }
            let value = match written {
                ast::Statement::Equation(target, value) => {
                    let own = attribute(self.slice(target.span).trim_matches(['(', ')']))
                        .expect("it was checked");
                    holes.insert(target.span.start, (target.span.end, own.clone()));
                    targets.push((own, None));
                    value
                }
                ast::Statement::Let(pattern, _, value) => {
                    let mut names = Vec::new();
                    bound(pattern, facts.ty, &mut names);
                    for (name, ty) in names {
                        let is_written =
                            |it: &str| all_text.split(|it| !is_in_name(it)).any(|word| word == it);
                        let own = fresh(&name.text, |it| {
                            locals.values().any(|known| known == it)
                                || it != name.text && is_written(it)
                        });
                        let own = Value::Local(
                            locals.entry((span.start, name.text.clone())).or_insert(own).clone(),
                        );
                        holes.insert(name.span.start, (name.span.end, own.clone()));
                        targets.push((own, ty));
                    }
                    value
                }
                ast::Statement::Discard(value) | ast::Statement::Bare(value) => value,
            };
            let may_call = self.slice(value.span).contains('(');
            let [left, right] = [Span { end: value.span.start, ..*span }, value.span]
                .map(|it| self.pieces(it, *span, &holes));
            let (has_effect, span) = (facts.has_effect, *span);
            let is_ordered = has_effect || self.has_effects && may_call;
            statements.push((
                *position,
                Statement {
                    targets,
                    left,
                    right,
                    is_join: false,
                    is_bare: matches!(written, ast::Statement::Bare(_)),
                    has_effect,
                    is_ordered,
                    span,
                },
            ));
        }
        statements
    }

    /// The text of a part of a statement, with its later lines moved left as far as the statement's first.
    fn pieces(
        &self,
        part: Span,
        statement: Span,
        holes: &BTreeMap<u32, (u32, Value)>,
    ) -> Vec<Piece> {
        let whole = self.slice(statement);
        let indents =
            whole.lines().skip(1).map(|line| line.len() - line.trim_start_matches(' ').len());
        let shift = indents.fold(self.grammar.files.locate(statement).column() - 1, usize::min);
        let between = |start, end| {
            let own =
                self.slice(Span { start, end }).replace(&format!("\n{}", " ".repeat(shift)), "\n");
            (start < end).then(|| text(&own))
        };
        let (mut pieces, mut done) = (Vec::new(), part.start);
        for (&start, (end, value)) in holes.range(part.start..part.end) {
            pieces.extend(between(done, start).into_iter().chain([Piece::Value(value.clone())]));
            done = *end;
        }
        pieces.extend(between(done, part.end));
        pieces
    }
}
