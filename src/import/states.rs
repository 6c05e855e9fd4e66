//! Replaces the habits of lexers that lean on their actions, such as counting the depth of comments
//! and gathering a string piece by piece.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::model::{END_OF_FILE, INITIAL, Lexer, Notes, Outcome, Rule, Switch};
use super::patterns::{grouped, literal, push_in_class};

/// A counter that decides when a state ends becomes the stack of states.
pub fn stack_counters(lexer: &mut Lexer) {
    for (state, _) in lexer.states.clone() {
        let is_closing = |rule: &Rule| {
            rule.states.contains(&state)
                && matches!(&rule.switch, Switch::Begin(to) if *to != state)
        };
        let closing = lexer.rules.iter().filter(|rule| is_closing(rule));
        let lowered = Vec::from_iter(
            closing.flat_map(|rule| &rule.counts).filter(|it| !it.1).map(|it| it.0.clone()),
        );
        let counts = |rule: &Rule, is_up| {
            rule.counts.iter().any(|it| it.1 == is_up && lowered.contains(&it.0))
        };
        let deepens = Vec::from_iter(
            lexer.rules.iter().map(|it| lexer.applies(it, &state) && counts(it, true)),
        );
        if deepens.contains(&true) {
            for (rule, deepens) in lexer.rules.iter_mut().zip(deepens) {
                if is_closing(rule) && counts(rule, false) {
                    rule.switch = Switch::Pop;
                } else if deepens || rule.switch == Switch::Begin(state.clone()) {
                    rule.switch = Switch::Push(state.clone());
                }
            }
        }
    }
}

/// A state that only looks at the text and goes back, as one that saves each line does, changes nothing.
pub fn drop_peeks(lexer: &mut Lexer, notes: &mut Notes) {
    for (state, _) in lexer.states.clone() {
        let is_own = |rule: &Rule| rule.states == [state.as_str()];
        let mut own =
            lexer.rules.iter().filter(|it| is_own(it) && it.pattern != END_OF_FILE).peekable();
        if own.peek().is_some() && own.all(|rule| rule.only_peeks && rule.switch == Switch::Pop) {
            lexer.rules.retain(|rule| !is_own(rule));
            for rule in &mut lexer.rules {
                rule.states.retain(|own| *own != state);
                if enters(rule, &state) {
                    rule.switch = Switch::Stay;
                }
            }
            lexer.states.retain(|(name, _)| *name != state);
        }
    }
    for rule in lexer.rules.iter().filter(|rule| rule.only_peeks) {
        notes.add(rule.span, "`yyless(0)` is left out, so this rule takes its text");
    }
}

fn enters(rule: &Rule, state: &str) -> bool {
    matches!(&rule.switch, Switch::Begin(to) | Switch::Push(to) if to == state)
}

/// Makes one rule of each exclusive state that only gathers a token, which then has all of its text.
pub fn join_strings(lexer: &mut Lexer, notes: &mut Notes) {
    for (state, _) in lexer.states.clone() {
        let is_own = |rule: &Rule| rule.states == [state.as_str()];
        let is_entered_silently =
            lexer.rules.iter().any(|it| enters(it, &state) && it.outcome == Outcome::Skip);
        let own = lexer.rules.iter().filter(|rule| is_own(rule) && rule.token().is_some());
        let tokens = Vec::from_iter(own);
        if !is_entered_silently
            || tokens.is_empty()
            || tokens.iter().any(|it| it.switch == Switch::Stay)
        {
            continue;
        }
        let span = tokens[0].span;
        let Some(endings) = endings(lexer, &state) else {
            notes.add(span, "this token's text is only its last piece, since the others are read in a start state");
            continue;
        };
        let replaced = |rule: Rule| match enters(&rule, &state) {
            _ if is_own(&rule) => Vec::new(),
            true => Vec::from_iter(endings.iter().map(|ending| Rule {
                pattern: grouped(&rule.pattern) + &ending.pattern,
                states: rule.states.clone(),
                ..ending.clone()
            })),
            false => vec![Rule {
                states: rule.states.iter().filter(|&it| *it != state).cloned().collect(),
                ..rule
            }],
        };
        lexer.rules = std::mem::take(&mut lexer.rules).into_iter().flat_map(replaced).collect();
        lexer.states.retain(|(name, _)| *name != state);
    }
}

/// For each rule that ends the state with a token, one that matches all that is read in the state.
fn endings(lexer: &Lexer, state: &str) -> Option<Vec<Rule>> {
    let is_opening =
        |it: &Rule| it.outcome == Outcome::Skip && it.states.iter().all(|it| it == INITIAL);
    let own = Vec::from_iter(
        lexer.rules.iter().filter(|it| lexer.applies(it, state) && it.pattern != END_OF_FILE),
    );
    let is_plain = |rule: &&Rule| match (&rule.outcome, &rule.switch) {
        (Outcome::Error(_), _) | (Outcome::Skip, Switch::Stay) => true,
        (Outcome::Token(_), _) => rule.switch == Switch::Pop || enters(rule, INITIAL),
        _ => false,
    };
    let mut openings = lexer.rules.iter().filter(|rule| enters(rule, state));
    (own.len() < 50 && own.iter().all(is_plain) && openings.all(is_opening)).then_some(())?;

    // A run of characters must stop wherever a closing or an escape may start.
    let (mut closers, mut escapes, mut runs) =
        (ClassUnicode::empty(), ClassUnicode::empty(), ClassUnicode::empty());
    let (mut pieces, mut refused) = (Vec::new(), ClassUnicode::empty());
    for rule in &own {
        let parsed = lexer.parsed(&rule.pattern)?;
        match (&rule.outcome, run(&parsed)) {
            (Outcome::Token(_), _) => closers.union(&starts(&parsed)?),
            (Outcome::Error(_), class) => class.into_iter().for_each(|class| refused.union(&class)),
            (_, Some(mut class)) => {
                class.difference(&refused);
                runs.union(&class);
            }
            _ if !lexer.is_exclusive(state) && rule.states.is_empty() => return None,
            _ => {
                escapes.union(&starts(&parsed)?);
                pieces.push(rule.pattern.clone());
            }
        }
    }
    escapes.difference(&closers);
    escapes.intersect(&runs);
    for range in escapes.ranges() {
        // An escape that has no rule of its own was read as two ordinary characters.
        (range.start() == range.end()).then_some(())?;
        let any = literal(&range.start().to_string()) + ".";
        pieces.retain(|piece| *piece != any);
        pieces.push(any);
    }
    runs.difference(&closers);
    runs.difference(&escapes);
    let pieces = Vec::from_iter(
        (!runs.ranges().is_empty()).then(|| written(runs)).into_iter().chain(pieces),
    );
    let closing = own.iter().filter(|rule| rule.token().is_some());
    let whole = |rule: &Rule| format!("({})*{}", pieces.join("|"), grouped(&rule.pattern));
    Some(
        closing
            .map(|&rule| Rule {
                pattern: whole(rule),
                switch: Switch::Stay,
                comment: None,
                ..rule.clone()
            })
            .collect(),
    )
}

/// The class of a pattern that is one character, or a run of them.
fn run(pattern: &Hir) -> Option<ClassUnicode> {
    match pattern.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Literal(text) if text.0.len() == 1 => starts(pattern),
        HirKind::Repetition(repeat) => run(&repeat.sub),
        HirKind::Capture(group) => run(&group.sub),
        HirKind::Alternation(choices) => union(choices.iter().map(run)),
        _ => None,
    }
}

/// The characters that a pattern can start with.
fn starts(pattern: &Hir) -> Option<ClassUnicode> {
    match pattern.kind() {
        HirKind::Literal(text) => {
            let first = str::from_utf8(&text.0).ok()?.chars().next()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(first, first)]))
        }
        HirKind::Concat(parts) => {
            let optional =
                parts.iter().take_while(|it| it.properties().minimum_len() == Some(0)).count();
            union(parts.iter().take(optional + 1).map(starts))
        }
        HirKind::Alternation(choices) => union(choices.iter().map(starts)),
        HirKind::Class(_) => run(pattern),
        other => starts(other.subs().first()?),
    }
}

fn union(mut classes: impl Iterator<Item = Option<ClassUnicode>>) -> Option<ClassUnicode> {
    classes.try_fold(ClassUnicode::empty(), |mut all, class| (all.union(&class?), Some(all)).1)
}

fn written(mut class: ClassUnicode) -> String {
    let mut text = String::from("[");
    if class.ranges().last().is_some_and(|it| it.end() == char::MAX) {
        class.negate();
        text.push('^');
    }
    for range in class.ranges() {
        push_in_class(&mut text, range.start());
        if range.end() > range.start() {
            text.push('-');
            push_in_class(&mut text, range.end());
        }
    }
    text + "]"
}
