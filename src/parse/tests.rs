//! Holds the scanner to lrlex and the dense loop to lrpar, on seeded random definitions and input.

use cfgrammar::NewlineCache;
use fastrand::Rng;
use lrlex::{
    DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer, LRNonStreamingLexerDef, LexerDef,
};
use lrpar::{LexError, Lexeme, Lexer, RTParserBuilder, RecoveryKind};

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
        "^",
        "\\b",
        "(?-u:\\b)",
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
    let ours = Scanner::new(&LexFile::read(lex_file).ok().unwrap(), kind_of).unwrap();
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
        let first_bad = unmatched.first().map(|span| span.start);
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
fn the_dfa_gives_the_tokens_of_lrlex_for_our_own_lex_files() {
    let pieces = [
        "x", "if", "1", ".", "5e", " ", "\n", "\"", "\\", "/*", "*/", "//", "f\"", "{", "}", "`",
        "%left", "é",
    ];
    for lex_file in [include_str!("../../lexer.l"), include_str!("../grammar/read/notation.l")] {
        assert!(assert_same_tokens(lex_file, random_texts(1, &pieces, 2000, 60)) > 2000);
    }
}

fn random_yacc(random: &mut Rng) -> String {
    let precedences = pick(random, &["", "%left a\n%right b\n", "%nonassoc a b\n%left c\n"]);
    let mut yacc = format!("%token a b c\n{precedences}%%\n");
    for head in ["S", "T", "U"] {
        for alternative in 0..random.usize(1..4) {
            // Each alternative but an empty one has a token, so no rule derives just itself.
            let mut body: Vec<&str> = (0..random.usize(..3) * alternative.min(1))
                .map(|_| pick(random, &["a", "b", "S", "T", "U"]))
                .collect();
            if !body.is_empty() || random.bool() {
                body.insert(random.usize(..=body.len()), pick(random, &["a", "b", "c"]));
            }
            yacc += &format!("{head} : {} ;\n", body.join(" "));
        }
    }
    yacc
}

fn bracketed(tree: &Tree, automaton: &Automaton, node: NodeId) -> String {
    let production = cfgrammar::PIdx(tree.production(node));
    let children =
        automaton.grammar.prod(production).iter().zip(0..).map(|(symbol, position)| match symbol {
            cfgrammar::Symbol::Token(_) => {
                tree.token_span(node, Tree::slot(position)).start.to_string()
            }
            cfgrammar::Symbol::Rule(_) => {
                bracketed(tree, automaton, tree.child(node, Tree::slot(position)))
            }
        });
    format!("{}({})", automaton.grammar.prod_to_rule(production).0, words::separated(children, " "))
}

#[test]
fn the_dense_loop_accepts_what_lrpar_accepts_and_builds_the_same_tree() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        let yacc = random_yacc(&mut random);
        let automaton = Automaton::new(&yacc).unwrap();
        let tables = Tables::new(&automaton, yacc.clone());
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
                    &|rule, children| format!("{}({})", rule.0, children.join(" ")),
                );
            let tokens = kinds
                .iter()
                .chain([&tables.end_of_file])
                .zip(0..)
                .map(|(&kind, at)| Token { kind, span: Span::new(at, at + 1) });
            let found = super::Parser::new(&tables, super::Keep::All, 0)
                .finish(&Vec::from_iter(tokens))
                .ok()
                .map(|tree| bracketed(&tree, &automaton, tree.root));
            assert_eq!(found, expected, "{kinds:?} with\n{yacc}");
            *(if found.is_some() { &mut accepted } else { &mut refused }) += 1;
        }
    }
    assert!(accepted > 5000 && refused > 5000, "{accepted} accepted, {refused} refused");
}
