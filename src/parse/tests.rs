//! Holds the scanner to lrlex and the dense loop to lrpar, on seeded random definitions and input.

use cfgrammar::NewlineCache;
use fastrand::Rng;
use lrlex::{
    DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer, LRNonStreamingLexerDef, LexerDef,
};
use lrpar::{LexError, Lexeme, Lexer, RTParserBuilder, RecoveryKind};

use super::lr::Symbol;
use super::*;
use crate::text::Span;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn random_regex(random: &mut Rng, depth: u32) -> String {
    let atoms = [
        "a",
        "b",
        "c",
        "ab",
        "A",
        "é",
        ".",
        "[ab]",
        "[^a]",
        "\\n",
        "\\s",
        "\\*",
        "$",
        "a\\b",
        "b(?-u:\\b)",
    ];
    match if depth == 0 { 0 } else { random.u32(..6) } {
        0 | 1 => pick(random, &atoms).into(),
        2 => format!("({}|{})", random_regex(random, depth - 1), random_regex(random, depth - 1)),
        3 => format!(
            "({}){}",
            random_regex(random, depth - 1),
            pick(random, &["*", "+", "?", "*?", "+?", "{2}"])
        ),
        _ => random_regex(random, depth - 1) + &random_regex(random, depth - 1),
    }
}

fn random_lex_file(random: &mut Rng) -> String {
    let flags = pick(
        random,
        &[
            "",
            "",
            "%grmtools{case_insensitive}",
            "%grmtools{!dot_matches_new_line, !multi_line}",
            "%grmtools{swap_greed}",
        ],
    );
    let mut text = format!("{flags}\n%s SHARED\n%x OWN\n%%\n");
    for rule in 0..random.usize(2..8) {
        let states = pick(random, &["", "", "", "<SHARED>", "<OWN>", "<INITIAL,OWN>"]);
        let switch =
            pick(random, &["", "", "", "<+OWN>", "<+SHARED>", "<-OWN>", "<OWN>", "<INITIAL>"]);
        let name = if random.u32(..5) == 0 { ";".into() } else { format!("\"{rule}\"") };
        text += &format!("{states}{} {switch}{name}\n", random_regex(random, 3));
    }
    text + pick(random, &["", "<INITIAL,SHARED,OWN>(?s:.) \"99\"\n"])
}

/// Tokens are named by their kind. lrlex stops at the first bad character, so that is compared too.
fn assert_same_tokens(lex_file: &str, inputs: impl Iterator<Item = String>) -> usize {
    let mut theirs = LRNonStreamingLexerDef::<DefaultLexerTypes<u32>>::from_str(lex_file).unwrap();
    let names: Vec<String> =
        theirs.iter_rules().filter_map(|rule| rule.name().map(String::from)).collect();
    let kind_of = |name: &str| names.iter().position(|known| known == name).unwrap() as u32;
    theirs.set_rule_ids(&names.iter().map(|name| (name.as_str(), kind_of(name))).collect());
    let ours = Scanner::new(&LexFile::read(lex_file, 0).ok().unwrap(), kind_of).unwrap();
    let compared = inputs.map(|input| {
        let expected =
            theirs.lexer(&input).iter().collect::<Vec<_>>().into_iter().map(
                |lexeme| match lexeme {
                    Ok(lexeme) => Ok(Token {
                        kind: lexeme.tok_id(),
                        span: Span::new(lexeme.span().start(), lexeme.span().end()),
                    }),
                    Err(error) => Err(error.span().start() as u32),
                },
            );
        let (tokens, unmatched) = ours.scan(&input);
        let first_bad = unmatched.first().and_then(|flaw| match flaw {
            Flaw::Unmatched(span) => Some(span.start),
            _ => None,
        });
        let before = tokens
            .into_iter()
            .take_while(|token| first_bad.is_none_or(|bad| token.span.start < bad));
        let found: Vec<_> = before.map(Ok).chain(first_bad.map(Err)).collect();
        assert_eq!(found, expected.collect::<Vec<_>>(), "{input:?} with\n{lex_file}");
        found.len()
    });
    compared.sum()
}

fn random_texts(
    seed: u64,
    pieces: &[&str],
    count: usize,
    longest: usize,
) -> impl Iterator<Item = String> {
    let mut random = Rng::with_seed(seed);
    (0..count)
        .map(move |_| (0..random.usize(..longest)).map(|_| pick(&mut random, pieces)).collect())
}

#[test]
fn the_dfa_gives_the_tokens_of_lrlex_for_random_lex_files() {
    let pieces = ["a", "a", "b", "c", "A", "B", "é", "É", " ", "\n", "*"];
    let compared = (0..400).map(|seed| {
        let inputs =
            random_texts(seed, &pieces, 30, 16).chain(random_texts(seed, &pieces[..3], 2, 400));
        assert_same_tokens(&random_lex_file(&mut Rng::with_seed(seed)), inputs)
    });
    assert!(compared.sum::<usize>() > 50_000);
}

#[test]
fn the_dfa_gives_the_tokens_of_lrlex_for_a_real_lex_file() {
    let pieces = ["x", "if", "1", ".", "5e", " ", "\n", "\"", "\\", "/*", "*/", "//", "é"];
    assert!(
        assert_same_tokens(include_str!("../../lexer.l"), random_texts(1, &pieces, 2000, 60))
            > 2000
    );
}

/// Each repeat reads a character, since engines differ on those that do not.
fn looking_regex(random: &mut Rng, depth: u32, open: u32) -> String {
    let choice = if depth == 0 { 0 } else { random.u32(..7) };
    let mut part = |open| looking_regex(random, depth.saturating_sub(1), open);
    match choice {
        0 => pick(random, &["a", "b", "é", "[ab]*", ".", ".*?", " ", "^", "$", "\\b"]).into(),
        1 => format!("(?:{}|{})", part(open), part(open)),
        2 => format!("(?:[ab]{}){}", part(open), pick(random, &["*", "+?", "{2}"])),
        3 if open < 2 => format!("(?={})", part(open + 1)),
        4 if open < 2 => format!("(?!{})", part(open + 1)),
        _ => part(open) + &part(open),
    }
}

#[test]
fn anchors_and_lookahead_agree_with_a_backtracking_engine() {
    let mut count = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let rules = [(); 3].map(|()| format!("(?:{})", looking_regex(&mut random, 3, 0)));
        let rules = [&rules[..], &[".".into()]].concat();
        let lines = rules.iter().enumerate().map(|(kind, rule)| format!("{rule} \"{kind}\"\n"));
        let file = LexFile::read(&format!("%%\n{}", String::from_iter(lines)), 0).unwrap();
        let ours = Scanner::new(&file, |name| name.parse().unwrap()).unwrap();
        let anchored = |rule| {
            fancy_regex::RegexBuilder::new(&format!("(?ms)\\G{rule}"))
                .backtrack_limit(20_000)
                .build()
                .unwrap()
        };
        let theirs = Vec::from_iter(rules.iter().map(anchored));
        let short = random_texts(seed, &["a", "b", "é", " ", "\n"], 10, 12);
        for text in short.chain(random_texts(seed, &["ab", "aaaaaaaaaaaaaaaa", " "], 1, 20)) {
            let mut start = 0;
            for token in ours.scan(&text).0 {
                // Backtracking can take exponential time.
                if theirs.iter().any(|regex| regex.find_from_pos(&text, start).is_err()) {
                    start = text.len();
                    break;
                }
                let ends = theirs.iter().zip(0..).filter_map(|(regex, kind)| {
                    let found = regex.find_from_pos(&text, start).unwrap();
                    Some((found.filter(|it| it.start() == start)?.end(), std::cmp::Reverse(kind)))
                });
                let (end, std::cmp::Reverse(kind)) = ends.max().unwrap();
                assert_eq!(
                    token,
                    Token { kind, span: Span::new(start, end) },
                    "{text:?} {rules:?}"
                );
                (start, count) = (end, count + usize::from(kind < 3));
            }
            assert_eq!(start, text.len());
        }
    }
    assert!(count > 5000, "{count}");
}

/// Without precedence, merging states changes nothing in what is accepted.
fn random_cfg(random: &mut Rng) -> lr::Cfg {
    let mut productions = Vec::new();
    for head in 0..3 {
        for alternative in 0..random.usize(1..4) {
            // Each alternative but an empty one has a token, so no rule derives just itself.
            let length = random.usize(..3) * alternative.min(1);
            let symbol =
                |_| [Symbol::Token, Symbol::Nonterminal][random.usize(..2)](random.usize(..3));
            let mut body = Vec::from_iter((0..length).map(symbol));
            if !body.is_empty() || random.bool() {
                body.insert(random.usize(..=body.len()), Symbol::Token(random.usize(..3)));
            }
            productions.push(lr::Production::new(head, body, None));
        }
    }
    lr::Cfg { tokens: vec![None; 3], nonterminals: 3, productions, start: Symbol::Nonterminal(0) }
}

fn bracketed(tree: &Tree, cfg: &lr::Cfg, node: NodeId) -> String {
    let production = &cfg.productions[tree.production(node) as usize];
    let children = production.body.iter().zip(0..).map(|(symbol, position)| match symbol {
        Symbol::Token(_) => tree.token_span(node, Tree::slot(position)).start.to_string(),
        Symbol::Nonterminal(_) => bracketed(tree, cfg, tree.child(node, Tree::slot(position))),
    });
    format!("n{}({})", production.head, words::separated(children, " "))
}

#[test]
fn the_dense_loop_accepts_what_lrpar_accepts_and_builds_the_same_tree() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        let cfg = random_cfg(&mut random);
        let automaton = Pager::new(&cfg).unwrap();
        let tables = Tables::new(&lr::Automaton::new(cfg.clone()).unwrap());
        for _ in (0..150).filter(|_| tables.endless_reduction().is_none()) {
            let kinds: Vec<u32> = (0..random.usize(..7)).map(|_| random.u32(..3)).collect();
            let lexemes =
                kinds.iter().zip(0..).map(|(&kind, at)| Ok(DefaultLexeme::new(kind, at, 1)));
            let lexer = LRNonStreamingLexer::<DefaultLexerTypes<u32>>::new(
                "",
                lexemes.collect(),
                NewlineCache::new(),
            );
            let (expected, _) = RTParserBuilder::new(&automaton.grammar, &automaton.table)
                .recoverer(RecoveryKind::None)
                .parse_map(
                    &lexer,
                    &|lexeme| lexeme.span().start().to_string(),
                    &|rule, children| {
                        format!("{}({})", automaton.grammar.rule_name_str(rule), children.join(" "))
                    },
                );
            let tokens = kinds
                .iter()
                .chain([&tables.end_of_file])
                .zip(0..)
                .map(|(&kind, at)| Token { kind, span: Span::new(at, at + 1) });
            let found = super::Parser::new(&tables, super::Keep::All, 0)
                .finish(&Vec::from_iter(tokens))
                .ok()
                .map(|tree| bracketed(&tree, &cfg, tree.root));
            assert_eq!(found, expected, "{kinds:?} with\n{cfg:?}");
            *(if found.is_some() { &mut accepted } else { &mut refused }) += 1;
        }
    }
    assert!(accepted > 5000 && refused > 5000, "{accepted} accepted, {refused} refused");
}
