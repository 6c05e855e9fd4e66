//! Rewrites a grammar for a top-down parser, with its equations. The steps, of which a goal takes some:
//!
//! 1. `read`, `groups`: a draft without lists, options and choices.
//! 2. `levels`: no operator needs a precedence.
//! 3. `recursion`: no rule is left-recursive.
//! 4. `factor`: no two choices start with one symbol.
//! 5. `predict`, `substitute`: nor with one token.
//! 6. `contests`: the parser takes the same texts. If not, all is done again without the rules at fault.
//! 7. `tidy`, `rules`, `files`: the user's files with those changes.

mod contests;
mod conventions;
mod draft;
mod factor;
mod files;
mod groups;
mod levels;
mod predict;
mod read;
mod recursion;
mod rules;
pub mod sentences;
mod substitute;
mod tidy;

use std::collections::BTreeMap;

use crate::grammar::ContextFree;
use crate::grammar::translator::outline::Outline;
use crate::grammar::translator::{Class, Translator};
use crate::report::bnf::lookaheads;
use crate::report::refusals;
use crate::report::sets::{Cause, Sets};
use crate::text::{Report, words};
use contests::Contests;
use draft::{Draft, Obstacle};

const MOST_ROUNDS: usize = 12;

/// What [`Language::transform`](crate::Language::transform) makes of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// Plain productions, without lists, options and groups.
    Bnf,
    /// That, and no rule is left-recursive.
    NoLeftRecursion,
    /// Plain productions, of which no two of a rule start with one symbol.
    LeftFactored,
    /// All of those, and the next token chooses the production.
    Ll1,
}

pub struct Rewritten {
    /// Each with the name of the file that it was.
    pub files: Vec<(String, String)>,
    /// Where the goal is not reached, and what was left out.
    pub notes: Vec<Report>,
}

pub fn transform(
    grammar: &ContextFree,
    (translator, outline): (&Translator, &Outline),
    goal: Transform,
) -> Result<Rewritten, Report> {
    check_is_rewritable(grammar, translator, outline)?;
    let bnf = &grammar.bnf;
    let mut left_out = Vec::new();
    if goal == Transform::Ll1 {
        let kept = refusals::kept(bnf, |at, _| translator.syntax.guide.refused.contains(&at));
        let spans = |is_kept| {
            bnf.productions.iter().zip(&kept).filter(move |it| *it.1 == is_kept).map(|it| it.0.span)
        };
        left_out.extend(spans(false).filter(|span| spans(true).all(|other| other != *span)));
    }
    let read = |frozen| read::draft(grammar, outline, frozen, |span| !left_out.contains(&span));
    let (reached, named) = (bnf.reachable(&[bnf.start]), 0..bnf.named().count());
    let roots = Vec::from_iter(named.clone().filter(|&it| it == bnf.start || !reached[it]));
    let before = Contests::of(&read(named.clone().collect()))?;

    // Each with the token on which its rewrite had a conflict.
    let mut frozen = BTreeMap::new();
    let mut round = 0;
    loop {
        round += 1;
        let mut draft = read(frozen.keys().copied().collect());
        let (mut obstacles, greedy) = rewrite(&mut draft, goal, &roots);
        draft.tidy(&roots);
        let contests = Contests::of(&draft)?;
        let culprits = contests.culprits(&before, &draft, &greedy);
        if let Some(&token) = culprits.values().next() {
            // With all of them frozen, the parser is what it was.
            frozen.extend(
                named.clone().filter(|_| round >= MOST_ROUNDS).map(|origin| (origin, token)),
            );
            frozen.extend(culprits);
            continue;
        }
        for (head, rule) in draft.rules.iter().enumerate() {
            let Some((&token, first)) = frozen.get(&rule.origin).zip(rule.productions.first())
            else {
                continue;
            };
            let on = bnf.tokens.get(token).map_or("the end of the input", String::as_str);
            obstacles.push((
                head,
                (first.span, format!("rewriting this would give the parser a conflict on {on}")),
            ));
        }
        let mut notes = shortfalls(&draft, goal, obstacles);
        let message = "this production only reports an error, so it is left out: its texts are now syntax errors";
        notes.extend(left_out.iter().map(|&span| Report::warning(span, message)));
        return Ok(Rewritten {
            files: files::files(&draft, grammar, &translator.definitions, &contests),
            notes,
        });
    }
}

/// These features rest on the shape of the tree, or on files that are not the user's.
fn check_is_rewritable(
    grammar: &ContextFree,
    translator: &Translator,
    outline: &Outline,
) -> Result<(), Report> {
    let refusal = |span, what: &str| {
        Err(Report::error(span, format!("a grammar that {what} cannot be transformed")))
    };
    if let Some(base) = &grammar.modules.base {
        let help =
            format!("start from a copy, which `sdtc grammar new DIR --from {}` writes", base.name);
        return refusal(base.used_at, "extends a built-in language")
            .map_err(|error| error.help(help));
    }
    if let (Class::Reference | Class::Circular, Some(why)) =
        (translator.class, &outline.why_not_simpler)
    {
        return refusal(why.span, "has references or fixed points");
    }
    let rules = grammar.modules.all.iter().flat_map(|module| &module.rules);
    for alternative in rules.flat_map(|rule| &rule.alternatives) {
        if alternative.forward.is_some() {
            return refusal(alternative.span, "forwards");
        } else if grammar.bnf.productions.iter().all(|it| it.span != alternative.span) {
            return refusal(alternative.span, "adds to a production of another module");
        }
    }
    Ok(())
}

/// Gives what stood in the way, by nonterminal, and those that have a greedy operand.
fn rewrite(
    draft: &mut Draft,
    goal: Transform,
    roots: &[usize],
) -> (Vec<(usize, Obstacle)>, Vec<usize>) {
    let (mut obstacles, mut greedy) = (Vec::new(), Vec::new());
    if matches!(goal, Transform::NoLeftRecursion | Transform::Ll1) {
        for head in Vec::from_iter((0..draft.rules.len()).filter(|&it| !draft.is_new(it))) {
            match draft.make_levels(head) {
                Ok(is_greedy) => greedy.extend(is_greedy.then_some(head)),
                Err(obstacle) => {
                    draft.frozen.insert(head);
                    obstacles.push((head, obstacle));
                }
            }
        }
        obstacles.extend(draft.remove_left_recursion());
    }
    if matches!(goal, Transform::LeftFactored | Transform::Ll1) {
        draft.drop_unreachable(roots);
        (0..draft.rules.len()).for_each(|head| obstacles.extend(draft.factor(head)));
    }
    if goal == Transform::Ll1 {
        obstacles.extend(draft.remove_clashes());
    }
    (obstacles, greedy)
}

/// A warning for each rule that is not as the goal would have it.
fn shortfalls(draft: &Draft, goal: Transform, obstacles: Vec<(usize, Obstacle)>) -> Vec<Report> {
    let bnf = draft.bnf();
    let (sets, productions) = (Sets::of(&bnf), Vec::from_iter(draft.productions()));
    let starts_alike = |a: usize, b: usize| {
        productions[a].1.first().is_some_and(|it| productions[b].1.first() == Some(it))
    };
    let shortfall = |own: &Vec<usize>| {
        let (head, clash) = (productions[own[0]].0, sets.clash(own)?);
        let (name, obstacle) =
            (&bnf.nonterminals[head], obstacles.iter().find(|(own, _)| *own == head));
        let rivals =
            Vec::from_iter(clash.rivals.iter().map(|&it| draft.show(head, productions[it].1)));
        let is_recursive = clash.cause == Cause::LeftRecursion && goal != Transform::LeftFactored;
        let message = match goal {
            _ if is_recursive && goal != Transform::Bnf => {
                format!("`{name}` is still left-recursive")
            }
            Transform::LeftFactored
                if own.iter().any(|&a| own.iter().any(|&b| a < b && starts_alike(a, b))) =>
            {
                format!("`{name}` is not left-factored")
            }
            Transform::Ll1 => {
                let (on, rivals) =
                    (lookaheads(&bnf, &clash.on), words::shortened(&words::either(&rivals), 300));
                format!("`{name}` is not LL(1): on {on} it can be {rivals}")
            }
            _ => return None,
        };
        let warning = Report::warning(productions[clash.rivals[0]].1.span, message);
        Some(match (obstacle, clash.cause) {
            (Some((_, (span, why))), _) => warning.note(*span, why),
            (None, Cause::Follow) => warning.help("the token can start one choice and follow an empty one, as can an `else`, an operator without `%left` or `%right`, and one after a looser prefix operator"),
            (None, Cause::SameStart) => warning.help("substituting their first nonterminals found no common start; they may need more lookahead"),
            (None, Cause::LeftRecursion) => warning.help("it leads to itself through a rule that could not be rewritten, or through one that can be empty"),
        })
    };
    sets.rules.iter().filter_map(shortfall).collect()
}
