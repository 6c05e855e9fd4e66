//! Explains the LR conflicts that `%expect` does not cover, and the productions that always lose one.

mod blame;
mod search;

use super::ast::Setting;
use super::base::Base;
use super::examples::Examples;
use super::modules::Modules;
use super::states::{Conflict, Item, States};
use super::translator::bnf::{Bnf, Symbol};
use crate::parse::Pager;
use crate::parse::lr::{Automaton, Loser};
use crate::text::{Report, words};
use search::{Derivation, Readings};

/// A search can take a tenth of a second, so later conflicts go without an example.
const MAX_EXAMPLES: usize = 12;
const MAX_TOKENS_NAMED: usize = 12;

struct Explainer<'a> {
    bnf: &'a Bnf,
    states: &'a States,
    examples: &'a Examples<'a>,
    base: Option<&'a Base>,
}

pub fn unexpected<'a>(
    automaton: &Automaton,
    bnf: &Bnf,
    modules: &Modules,
    examples: impl FnOnce() -> Examples<'a>,
) -> Vec<Report> {
    let (shifts, reductions): (Vec<_>, Vec<_>) =
        automaton.conflicts.iter().partition(|it| it.rival.is_none());
    let settings = [Setting::Expect, Setting::ExpectReduceReduce].map(|it| modules.setting(it));
    let expected = settings.map(|count| count.map_or(Some(0), |count| count.text.parse().ok()));
    // Version 1 of the notation counted them in Pager's states, of which there can be more or fewer.
    let is_pager_count =
        || Pager::new(&automaton.cfg).is_some_and(|it| it.conflicts().map(Some) == expected);
    if [shifts.len(), reductions.len()].map(Some) == expected
        || expected != [Some(0); 2] && is_pager_count()
    {
        return Vec::new();
    }
    let explainer = Explainer {
        bnf,
        states: &States::of(automaton),
        examples: &examples(),
        base: modules.base.as_ref(),
    };
    let (mut errors, mut explained) = (Vec::new(), Vec::new());
    for ((found, setting), expected) in [shifts, reductions].into_iter().zip(settings).zip(expected)
    {
        if expected == Some(found.len()) {
            continue;
        }
        errors.extend(setting.map(|count| {
            let found = words::counted(found.len(), "such conflict");
            Report::error(count.span, format!("the grammar has {found}, not {}", count.text))
        }));
        let alike = found.chunk_by(|a, b| (a.production, a.rival) == (b.production, b.rival));
        for (number, group) in alike.enumerate() {
            let search = || search::readings(bnf, explainer.states, group[0]);
            let readings = (number < MAX_EXAMPLES).then(search).flatten();
            let error = explainer.explain(group, readings.as_ref(), found.len());
            explained.push(explainer.blamed(error, group[0], readings.as_ref()));
        }
    }
    // One new production can clash with dozens of the base's.
    if modules.base.is_some() {
        explained.sort_by_key(|(is_direct, error)| (error.span.start, !is_direct));
        explained.dedup_by_key(|(_, error)| error.span);
    }
    errors.into_iter().chain(explained.into_iter().map(|(_, error)| error)).collect()
}

pub fn unusable(automaton: &Automaton, bnf: &Bnf) -> Vec<Report> {
    let warnings = automaton.losers.iter().map(|&Loser { production, token, is_used }| {
        let (shown, on) = (bnf.show(production), bnf.tokens.get(token).map_or("the end of the input", String::as_str));
        let message = match is_used {
            true => format!("`{shown}` never wins its conflict on {on}, so it is used only where it has no rival"),
            false => format!("`{shown}` is never used: the conflict on {on} is always settled against it"),
        };
        Report::warning(bnf.productions[production].span, message).help(
            "of two precedences, the one declared later wins; without them, a shift does, or else the earlier production",
        )
    });
    warnings.collect()
}

impl Explainer<'_> {
    /// Words conflicts that differ only in their token and their state. `total` is of their kind.
    fn explain(&self, group: &[&Conflict], readings: Option<&Readings>, total: usize) -> Report {
        let (bnf, conflict) = (self.bnf, group[0]);
        let name =
            |token: Option<usize>| token.map_or("the end of the input", |at| &bnf.tokens[at]);
        let mut tokens: Vec<String> = group.iter().map(|each| name(each.token).into()).collect();
        tokens.dedup();
        let others = tokens.drain(tokens.len().min(MAX_TOKENS_NAMED)..).count();
        let others = Vec::from_iter((others > 0).then(|| format!("{others} more")));
        let (on, shown) =
            (words::either(&[&tokens[..], &others].concat()), bnf.show(conflict.production));
        let span = |production: usize| bnf.productions[production].span;
        let is_ambiguous = readings.is_some_and(|readings| readings.is_ambiguous);

        let (mut message, help, other) = match conflict.rival {
            Some(rival)
                if span(rival) == span(conflict.production)
                    && !bnf.lists[bnf.productions[rival].head] =>
            {
                let message = format!(
                    "reduce/reduce conflict: `{shown}` can match the same symbols in two ways"
                );
                return Report::error(span(rival), message)
                    .help("let only one of its options, lists or choices take them");
            }
            Some(rival) => (
                format!(
                    "reduce/reduce conflict: before {on}, both `{shown}` and `{}` could end",
                    bnf.show(rival)
                ),
                match is_ambiguous {
                    true => "keep only one of the two ways to derive this".into(),
                    false => "one token ahead does not tell them apart: use one nonterminal for \
                              both, or write their bodies where they are used"
                        .into(),
                },
                rival,
            ),
            None => {
                let shifted = self.shifting_item(conflict);
                let mut cure = self.cure(conflict, shifted, &tokens, is_ambiguous);
                // Without an ambiguity, shifting would refuse inputs that the grammar has.
                if is_ambiguous {
                    cure += &format!(". Or accept it with `%expect {total}`, which shifts");
                }
                (
                    format!(
                        "shift/reduce conflict: after `{shown}`, the parser could reduce or shift {on}"
                    ),
                    cure,
                    shifted.production,
                )
            }
        };
        let mut notes = vec![(span(other), "the other production".into())];
        if let Some(readings) = readings {
            let [first, second] = self.bracketed(readings);
            let leaves = Vec::from_iter(readings.forests[0].iter().flat_map(Derivation::leaves));
            if let Some(text) = self.examples.text_of(&leaves).filter(|_| is_ambiguous) {
                let text = if text == "``" { "the empty text" } else { &text };
                message += &format!(", so {text} has two readings");
            }
            let verb = if conflict.rival.is_some() { "reducing this" } else { "shifting" };
            let own = if conflict.rival.is_some() { verb } else { "reducing" };
            notes = vec![
                (span(conflict.production), format!("{own} reads {first}")),
                (span(other), format!("{verb} reads {second}")),
            ];
        }
        Report { notes, ..Report::error(span(conflict.production), message).help(help) }
    }

    fn shifting_item(&self, conflict: &Conflict) -> &Item {
        let wanted = conflict.token.map(Symbol::Token);
        let mut items = self.states.all[conflict.state].items.iter();
        items.find(|item| self.states.rest(item).first().copied() == wanted).expect("one shifts it")
    }

    fn cure(
        &self,
        conflict: &Conflict,
        shifted: &Item,
        on: &[String],
        is_ambiguous: bool,
    ) -> String {
        let body = self.states.body(conflict.production);
        let is_token = |symbol: &&Symbol| matches!(symbol, Symbol::Token(_));
        let is_open_ended = body.last().is_some_and(|last| !is_token(&last));
        let read = &self.states.body(shifted.production)[..shifted.dot];
        match (read, body.iter().rfind(is_token)) {
            ([opener @ Symbol::Token(_), ..], _) if is_open_ended && read == body => format!(
                "this is the dangling else. To give {0} to the nearest {1}, declare `%nonassoc SHORT` \
                 and then `%nonassoc {0}`, and put `%prec SHORT` after this production's symbols",
                on[0],
                self.bnf.name(*opener)
            ),
            ([Symbol::Nonterminal(_)], Some(_)) if is_open_ended && self.base.is_some() => {
                "give the new operator a precedence: `%left '+' '@'` puts '@' on the level of '+', and a \
                 line after that, or before it, is the next level up or down"
                    .into()
            }
            ([Symbol::Nonterminal(_)], Some(&operator)) if is_open_ended => {
                let mut operators = vec![self.bnf.name(operator).to_string()];
                operators
                    .extend(on.iter().filter(|&token| token != self.bnf.name(operator)).cloned());
                format!(
                    "give the operators a precedence, as in `%left {}`, with one line for each level \
                     and the loosest first",
                    operators.join(" ")
                )
            }
            ([Symbol::Nonterminal(_)] | [], None)
                if body.len() > 1 && body.first() == body.last() =>
            {
                format!(
                    "this production has no token to give it a precedence: declare `%left {}` and add \
                 `%prec {}` to it, or give each level of precedence a nonterminal",
                    on.join(" "),
                    on[0]
                )
            }
            _ if is_ambiguous => "rewrite the rules so that only one reading is left".into(),
            _ => format!(
                "one token ahead does not tell the parser which to do: put off the choice, by writing \
                 the alternatives of `{}` where it is used",
                self.bnf.nonterminals[self.bnf.productions[conflict.production].head]
            ),
        }
    }

    /// As in `[E: E '-' E] '-' E`. A root that both have is left out.
    fn bracketed(&self, readings: &Readings) -> [String; 2] {
        readings.forests.each_ref().map(|forest| match (&forest[..], readings.is_ambiguous) {
            ([Derivation { children: Some(children), .. }], true) if !children.is_empty() => {
                self.show(children)
            }
            (_, true) => self.show(forest),
            (_, false) => self.show(forest) + " ...",
        })
    }

    fn show(&self, forest: &[Derivation]) -> String {
        let trees = forest.iter().map(|tree| match (self.bnf.name(tree.symbol), &tree.children) {
            (name, None) => name.into(),
            (name, Some(children)) if children.is_empty() => format!("[{name}: %empty]"),
            (name, Some(children)) => format!("[{name}: {}]", self.show(children)),
        });
        words::separated(trees, " ")
    }
}

impl Derivation {
    fn leaves(&self) -> Vec<Symbol> {
        match &self.children {
            None => vec![self.symbol],
            Some(children) => children.iter().flat_map(Derivation::leaves).collect(),
        }
    }
}
