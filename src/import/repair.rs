//! Takes out of a grammar what other tools let pass, and the notation refuses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Grammar, Notes, Production, Symbol};
use crate::text::{Report, Span, words};

const MAX_PRODUCTIONS: usize = 10_000;
const MAX_CYCLES: usize = 100;
const MAX_BODY: usize = 200;

pub fn check_size(productions: usize, span: Span) -> Result<(), Report> {
    match productions > MAX_PRODUCTIONS {
        true => Err(Report::error(
            span,
            format!("the grammar is too large: it has more than {MAX_PRODUCTIONS} productions"),
        )),
        false => Ok(()),
    }
}

pub fn repair(grammar: &mut Grammar, notes: &mut Notes) -> Result<(), Report> {
    let mut heads = FxHashSet::from_iter(grammar.productions.iter().map(|it| it.head.clone()));
    let first = grammar
        .productions
        .first()
        .ok_or(Report::error(Span::default(), "the grammar has no rules"))?;
    if !heads.contains(&grammar.start) {
        if !grammar.start.is_empty() {
            notes.add(
                first.span,
                format!(
                    "the start symbol {} has no rules, so this is the start",
                    words::quoted(&grammar.start)
                ),
            );
        }
        grammar.start = first.head.clone();
    }
    let start = grammar.alternatives()[&*grammar.start][0].span;
    check_size(grammar.productions.len(), start)?;
    if let Some(long) =
        grammar.productions.iter().find(|it| it.body.len().max(it.actions.len()) > MAX_BODY)
    {
        return Err(Report::error(
            long.span,
            format!("this production has more than {MAX_BODY} symbols or actions"),
        ));
    }
    add_options(grammar, &mut heads, notes);
    grammar.productions.retain(|production| {
        let recovers =
            !heads.contains("error") && production.body.iter().any(|it| it.name() == Some("error"));
        if recovers {
            notes.add(
                production.span,
                "a production with `error` is left out: sdtc repairs syntax errors by itself",
            );
        }
        !recovers
    });
    drop_barren(grammar, &heads, |production, name| {
        notes.add(
            production.span,
            format!(
                "a production is left out, since {} derives no string of tokens",
                words::quoted(name)
            ),
        )
    });
    if !grammar.productions.iter().any(|it| it.head == grammar.start) {
        let message = format!(
            "the start symbol {} derives no string of tokens",
            words::quoted(&grammar.start)
        );
        return Err(
            Report::error(start, message).help("give it an alternative that ends the recursion")
        );
    }
    break_cycles(grammar, &mut heads, notes)?;
    drop_barren(grammar, &heads, |_, _| {});
    tidy_levels(grammar, &heads, notes);
    Ok(())
}

/// As in the C standard, `x_opt` needs no rule.
fn add_options(grammar: &mut Grammar, heads: &mut FxHashSet<String>, notes: &mut Notes) {
    for (token, span) in grammar.tokens() {
        let Some(name) = token.name().filter(|&it| !grammar.declared.contains(it)) else {
            continue;
        };
        let stem = name.strip_suffix("opt").map(|stem| stem.trim_end_matches(['_', '-']));
        if let Some(stem) = stem.filter(|&stem| heads.contains(stem)) {
            notes.add(span, "a name that ends in `opt` and has no rules now stands for an option");
            let bodies = [Vec::new(), vec![Symbol::Name(stem.into())]];
            grammar.productions.extend(bodies.map(|body| Production::new(name, body, span)));
            heads.insert(name.into());
        }
    }
}

/// The nonterminals that derive a string: any string `with_tokens`, else the empty one.
fn deriving(grammar: &Grammar, heads: &FxHashSet<String>, with_tokens: bool) -> FxHashSet<String> {
    let mut users: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    let mut missing = vec![0; grammar.productions.len()];
    for (at, production) in grammar.productions.iter().enumerate() {
        for symbol in &production.body {
            let child = symbol.name().filter(|&name| heads.contains(name));
            child.into_iter().for_each(|name| users.entry(name).or_default().push(at));
            missing[at] += usize::from(child.is_some() || !with_tokens);
        }
    }
    let mut ready = Vec::from_iter((0..missing.len()).filter(|&at| missing[at] == 0));
    let mut found = FxHashSet::default();
    while let Some(head) = ready.pop().map(|at| &grammar.productions[at].head) {
        found.insert(head.clone());
        for user in users.remove(head.as_str()).unwrap_or_default() {
            missing[user] -= 1;
            ready.extend((missing[user] == 0).then_some(user));
        }
    }
    found
}

fn drop_barren(
    grammar: &mut Grammar,
    heads: &FxHashSet<String>,
    mut dropped: impl FnMut(&Production, &str),
) {
    let productive = deriving(grammar, heads, true);
    grammar.productions.retain(|production| {
        let mut names = production.body.iter().flat_map(Symbol::name);
        let barren = names.find(|&name| heads.contains(name) && !productive.contains(name));
        barren.inspect(|name| dropped(production, name)).is_none()
    });
}

/// A production by which a nonterminal derives just itself, and the place of the symbol that does.
fn cycle(grammar: &Grammar, nullable: &FxHashSet<String>) -> Option<(usize, usize)> {
    let mut edges: FxHashMap<&str, Vec<(usize, usize)>> = FxHashMap::default();
    for (at, Production { head, body, .. }) in grammar.productions.iter().enumerate() {
        let solid = Vec::from_iter(
            (0..body.len()).filter(|&it| body[it].name().is_none_or(|it| !nullable.contains(it))),
        );
        let sole = (0..body.len()).filter(|&place| solid.is_empty() || solid == [place]);
        edges.entry(head).or_default().extend(sole.rev().map(|place| (at, place)));
    }
    for root in &grammar.productions {
        let (mut path, mut is_on_path) =
            (vec![root.head.as_str()], FxHashSet::from_iter([root.head.as_str()]));
        while let Some(&last) = path.last() {
            let Some((at, place)) = edges.get_mut(last).and_then(Vec::pop) else {
                is_on_path.remove(last);
                path.pop();
                continue;
            };
            match grammar.productions[at].body[place].name() {
                Some(child) if !is_on_path.insert(child) => return Some((at, place)),
                child => path.extend(child),
            }
        }
    }
    None
}

/// Rewrites each such production so that it derives the same strings, but something must stand
/// beside that symbol. `list : list item` gets a form of `item` that is never empty.
fn break_cycles(
    grammar: &mut Grammar,
    heads: &mut FxHashSet<String>,
    notes: &mut Notes,
) -> Result<(), Report> {
    for round in 0.. {
        let nullable = deriving(grammar, heads, false);
        let Some((at, place)) = cycle(grammar, &nullable) else { break };
        let old = grammar.productions[at].clone();
        let shown = words::quoted(old.head.split(" (").next().unwrap_or_default());
        if round == MAX_CYCLES {
            return Err(Report::error(
                old.span,
                format!("{shown} can derive just itself, in too many ways to rewrite"),
            ));
        }
        notes.add(
            old.span,
            format!("{shown} is rewritten, since it could repeat without reading a token"),
        );
        let mut wanted = Vec::new();
        let mut new = filled(&old, Some(place), &mut wanted);
        let alternatives = grammar.alternatives();
        let is_copied = old.body[place].text() != old.head;
        if is_copied {
            let copies = alternatives[old.body[place].text()].iter();
            new.extend(copies.map(|&it| Production { head: old.head.clone(), ..it.clone() }));
        }
        let mut added = Vec::new();
        while let Some(name) = wanted.pop() {
            if heads.insert(never_empty(&name)) {
                for &production in &alternatives[name.as_str()] {
                    let own = Production { head: never_empty(&name), ..production.clone() };
                    match own
                        .body
                        .iter()
                        .all(|it| it.name().is_some_and(|it| nullable.contains(it)))
                    {
                        true => added.extend(filled(&own, None, &mut wanted)),
                        false => added.push(own),
                    }
                    check_size(grammar.productions.len() + new.len() + added.len(), old.span)?;
                }
            }
        }
        if is_copied {
            grammar.groups.remove(&old.head);
        }
        grammar.productions.splice(at..=at, new);
        grammar.productions.extend(added);
        check_size(grammar.productions.len(), old.span)?;
    }
    Ok(())
}

fn never_empty(name: &str) -> String {
    format!("{name} nonempty")
}

/// One production for each symbol that can be the first not to vanish, apart from the one `kept`.
fn filled(
    production: &Production,
    kept: Option<usize>,
    wanted: &mut Vec<String>,
) -> Vec<Production> {
    let body = &production.body;
    let variant = |first: usize| {
        wanted.push(body[first].text().into());
        let before = kept.filter(|&place| place < first).map(|place| body[place].clone());
        let own = Symbol::Name(never_empty(body[first].text()));
        let body = Vec::from_iter(
            before.into_iter().chain([own]).chain(body[first + 1..].iter().cloned()),
        );
        let actions =
            production.actions.iter().map(|(_, action)| (body.len(), action.clone())).collect();
        Production { body, actions, ..production.clone() }
    };
    (0..body.len()).filter(|&place| Some(place) != kept).map(variant).collect()
}

/// Keeps one level for each token that a rule uses. A quoted token that none uses would still match its text.
fn tidy_levels(grammar: &mut Grammar, heads: &FxHashSet<String>, notes: &mut Notes) {
    let productions = grammar.productions.iter();
    let used = FxHashSet::from_iter(
        productions.flat_map(|it| it.body.iter().chain(&it.precedence)).cloned(),
    );
    let mut ranked = FxHashSet::default();
    for (_, level) in &mut grammar.levels {
        level.retain(|it| {
            used.contains(it)
                && it.name().is_none_or(|it| !heads.contains(it))
                && ranked.insert(it.clone())
        });
    }
    grammar.levels.retain(|(_, level)| !level.is_empty());
    for production in &mut grammar.productions {
        if let Some(token) = production.precedence.take_if(|token| !ranked.contains(token)) {
            notes.add(
                production.span,
                format!(
                    "`%prec` is left out, since {} has no precedence",
                    words::quoted(token.text())
                ),
            );
        }
    }
}
