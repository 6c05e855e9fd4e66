//! Finds the rules among the words, and the habits of whoever wrote them.

use rustc_hash::FxHashSet;

use super::words::{ARROWS, Kind, Word};
use crate::import::model::{File, Notes};

/// Words that stay whole where `aSb` is three symbols.
const WHOLE: &str =
    "id num int if then else while do begin end and or not true false other eps epsilon lambda";

pub struct Rule<'a> {
    pub head: Word<'a>,
    pub body: Vec<Word<'a>>,
}

/// The length of the number that a line starts with, as in `3.`, `(3)` or `R3:`, or of its bullet.
fn label(words: &[Word]) -> usize {
    let is_number = |word: &Word| {
        word.kind == Kind::Bare
            && word.text.trim_start_matches(['r', 'R', 'p', 'P']).parse::<u32>().is_ok()
    };
    let is_mark = |word: &Word| word.is_any(&["(", ")", "[", "]", ".", ":", "-", "*", "•"]);
    words.iter().take(6).take_while(|it| is_number(it) || is_mark(it)).count()
}

/// If a rule starts here: the lengths of its label and of its head, and its arrow.
fn start(words: &[Word]) -> Option<(usize, usize, &'static str)> {
    let label = label(words);
    let lengths =
        [0, label].into_iter().rev().flat_map(|label| (1..=5).map(move |length| (label, length)));
    lengths.into_iter().find_map(|(label, length)| {
        let (head, next) = (words.get(label..label + length)?, words.get(label + length)?);
        let arrow = ARROWS.into_iter().find(|it| next.is(it))?;
        // Only ISO's names have spaces.
        let is_spaced = arrow == "="
            && head.iter().all(|it| it.kind == Kind::Bare)
            && !head[1..].iter().any(Word::starts_line);
        (head[0].is_name()
            && !head[0].text.starts_with(char::is_numeric)
            && (length == 1 || is_spaced))
            .then_some((label, length, arrow))
    })
}

/// The arrow that most lines have, with their number.
pub fn arrow(words: &[Word]) -> Option<(&'static str, usize)> {
    let starts = (0..words.len()).filter(|&at| words[at].starts_line());
    let found = Vec::from_iter(starts.filter_map(|at| start(&words[at..])).map(|it| it.2));
    let counts = ARROWS
        .into_iter()
        .rev()
        .map(|arrow| (arrow, found.iter().filter(|&&it| it == arrow).count()));
    // A colon or an equals sign is also met in prose.
    counts
        .filter(|it| it.1 > 0)
        .max_by_key(|&(arrow, count)| count * if arrow.len() == 1 { 1 } else { 3 })
}

pub fn find<'a>(file: File, words: &[Word<'a>], notes: &mut Notes) -> Vec<Rule<'a>> {
    let Some((arrow, _)) = arrow(words) else { return Vec::new() };
    let is_arrow =
        |own: &str| own == arrow || ARROWS[..7].contains(&own) && ARROWS[..7].contains(&arrow);
    let has_quotes = words.iter().any(|word| word.kind == Kind::Quoted);
    let (mut rules, mut at, mut is_prose) = (Vec::<Rule>::new(), 0, true);
    let mut has_labels = false;
    while let Some(word) = words.get(at) {
        let last = rules.last().and_then(|rule| rule.body.last());
        let is_ended = has_quotes && last.is_some_and(|it| it.is_any(&[";", "."]));
        let found =
            start(&words[at..]).filter(|it| (word.starts_line() || is_ended) && is_arrow(it.2));
        // Where rules are numbered, a number and a name on a line are a head whose arrow was forgotten.
        let own = label(&words[at..]);
        let is_bare_head = matches!(&words[at + own..], [name, next, ..] if name.kind == Kind::Angled && next.starts_line());
        if found.is_none()
            && has_labels
            && word.starts_line()
            && word.kind == Kind::Bare
            && own > 0
            && is_bare_head
        {
            rules.push(Rule { head: words[at + own].clone(), body: Vec::new() });
            (at, is_prose) = (at + own + 1, false);
            continue;
        }
        if let Some((label, length, _)) = found {
            let names =
                Vec::from_iter(words[at + label..][..length].iter().map(|it| it.text.as_str()));
            rules.push(Rule {
                head: Word { text: names.join(" "), ..words[at + label].clone() },
                body: Vec::new(),
            });
            (at, is_prose, has_labels) = (at + label + length + 1, false, label > 0);
            continue;
        }
        // A line with only another alternative may repeat the arrow, and have a label as its rule has.
        let bar = Some(if has_labels { label(&words[at..]) } else { 0 });
        let bar = bar.filter(|length| {
            words
                .get(at + length)
                .is_some_and(|it| it.is("|") || it.kind == Kind::Mark && is_arrow(&it.text))
        });
        if word.starts_line() {
            let stands_apart = word.space.matches('\n').count() > 1 && word.space.ends_with('\n');
            let goes_on = bar.is_some() || last.is_some_and(|it| it.is("|"));
            is_prose = rules.is_empty() || !goes_on && (is_prose || is_ended || stands_apart);
            if is_prose {
                notes.add(
                    file.span(word.written),
                    "this line is not part of a rule, and is left out",
                );
            }
        }
        let label = bar.filter(|_| word.starts_line());
        if let Some(rule) = rules.last_mut().filter(|_| !is_prose) {
            let text = if label.is_some() { "|" } else { &word.text }.into();
            rule.body.push(Word {
                text,
                kind: label.map_or(word.kind, |_| Kind::Mark),
                ..word.clone()
            });
        }
        at += 1 + label.unwrap_or(0);
    }
    drop_terminators(&mut rules);
    if arrow == ":" && !words.iter().any(|it| it.is("|") && it.starts_line()) {
        rules.iter_mut().for_each(split_lines);
    }
    let heads = FxHashSet::from_iter(rules.iter().map(|rule| rule.head.text.clone()));
    rules.iter_mut().for_each(|rule| join_names(&mut rule.body, &heads));
    split_letters(&mut rules, &heads);
    rules
}

fn drop_terminators(rules: &mut [Rule]) {
    for mark in [";", "."] {
        let ended =
            rules.iter().filter(|rule| rule.body.last().is_some_and(|it| it.is(mark))).count();
        if ended * 3 > rules.len() * 2 {
            return rules.iter_mut().for_each(|rule| _ = rule.body.pop_if(|it| it.is(mark)));
        }
    }
}

/// As in the C standard, each line below a head is an alternative.
fn split_lines(rule: &mut Rule) {
    if rule.body.first().is_some_and(Word::starts_line) && !rule.body.iter().any(|it| it.is("|")) {
        for (at, word) in std::mem::take(&mut rule.body).into_iter().enumerate() {
            if at > 0 && word.starts_line() {
                rule.body.push(Word { kind: Kind::Mark, text: "|".into(), ..word.clone() });
            }
            rule.body.push(word);
        }
    }
}

/// Makes one word of each name that has spaces, and two of `identLIST`.
fn join_names(body: &mut Vec<Word>, heads: &FxHashSet<String>) {
    let (words, mut at) = (std::mem::take(body), 0);
    while let Some(word) = words.get(at) {
        let run = Vec::from_iter(
            words[at..]
                .iter()
                .take(5)
                .take_while(|it| it.kind == Kind::Bare)
                .map(|it| it.text.as_str()),
        );
        let length = (2..=run.len())
            .rev()
            .find(|&length| word.kind == Kind::Bare && heads.contains(&run[..length].join(" ")));
        let text = length.map_or(word.text.clone(), |length| run[..length].join(" "));
        let (token, rest) = text.split_at(text.find(char::is_uppercase).unwrap_or(0));
        let is_glued = word.kind == Kind::Bare
            && !token.is_empty()
            && rest.len() > 2
            && !rest.contains(char::is_lowercase)
            && heads.contains(rest)
            && !heads.contains(&text);
        let texts = if is_glued { vec![token, rest] } else { vec![&*text] };
        body.extend(texts.into_iter().map(|text| Word { text: text.into(), ..word.clone() }));
        at += length.unwrap_or(1);
    }
}

/// Where every nonterminal is one capital, `aSb` and `TE'` are written without spaces.
fn split_letters(rules: &mut [Rule], heads: &FxHashSet<String>) {
    let is_letter = |head: &str| {
        head.starts_with(char::is_uppercase)
            && head.chars().skip(1).all(|c| c == '\'' || c.is_numeric())
    };
    let pieces = |word: &Word| {
        let (mut pieces, mut rest) =
            (Vec::new(), Some(word.text.as_str()).filter(|it| it.len() < 20)?);
        while let Some(first) = rest.chars().next() {
            let run = rest.split(|c: char| !c.is_lowercase()).next().unwrap_or_default();
            let head = (1..=rest.len().min(6))
                .rev()
                .find(|&end| rest.get(..end).is_some_and(|it| heads.contains(it)));
            let length = match head {
                Some(length) => length,
                None if first.is_uppercase() || first == '_' => return None,
                None if WHOLE.split(' ').any(|it| it == run) => run.len(),
                None => first.len_utf8(),
            };
            pieces.push(rest[..length].to_string());
            rest = &rest[length..];
        }
        Some(pieces).filter(|_| word.kind == Kind::Bare)
    };
    let is_packed = |word: &Word| {
        pieces(word).is_some_and(|it| it.len() > 1 && it.iter().any(|it| heads.contains(it)))
    };
    if heads.iter().all(|it| is_letter(it))
        && rules.iter().flat_map(|rule| &rule.body).any(is_packed)
    {
        for rule in rules {
            for word in std::mem::take(&mut rule.body) {
                let texts = pieces(&word).unwrap_or_else(|| vec![word.text.clone()]);
                rule.body.extend(texts.into_iter().map(|text| Word { text, ..word.clone() }));
            }
        }
    }
}
