//! Productions that are defined by the sentence that they stand for.

use sdtc::{Class, Language};

use crate::support::*;

/// Each number is noted as it is reached, so the text shows what is evaluated, how often and in which order.
const BASE: &str = r#"
%output out
%syn out: text for S
%syn v: int for E
%inh depth: int for E %copy
%chain before -> after: text for E
%left '-' '+'
%left '*'
"#;
const RULES: &str = r#"
%%
S : E { E.depth = 0; E.before = ""; S.out = f"{E.v}:{E.after}"; } ;
E : E1 ('-' | '*') E2 { E.v = if source($2.span) == "-" { E1.v - E2.v } else { E1.v * E2.v }; }
  | '(' E1 ')'        { E1.depth = E.depth + 1; E.v = E1.v; }
  | '[' E1 ** ',' ']' { E.v = sum(E1.v); }
  | NUM               { E.v = int(NUM.text); E.after = f"{E.before} {NUM.text}@{E.depth}"; if E.v == 13 { error(E.span, "unlucky"); } }
"#;

/// In one pass, and on demand.
fn both(rules: &str) -> [Language; 2] {
    let languages = ["", "%syn unused: int for S %collect %circular(0)"].map(|more| {
        grammar(&format!("{BASE}{more}{RULES}{rules}")).unwrap_or_else(|error| panic!("{error}"))
    });
    assert_eq!(languages.each_ref().map(Language::class), [Class::LAttributed, Class::Circular]);
    languages
}

fn outcome(languages: &[Language; 2], input: &str) -> String {
    let [one_pass, on_demand] =
        languages.each_ref().map(|language| match translate(language, input) {
            Ok(_) => text_of(language, input),
            Err(error) => error.to_string(),
        });
    assert_eq!(one_pass, on_demand, "{input}");
    one_pass
}

/// Each with the text that it stands for. `a` and `b` are its operands.
const MACROS: [(&str, &str, &str); 8] = [
    ("'<' E1 '>' => '(' '0' '-' E1 ')'", "< a >", "( 0 - (a) )"),
    ("'{' E1 '^' '}' => E1 '*' E1", "{ a ^ }", "(a) * (a)"),
    ("'{' E1 '~' E2 '}' => E2 '-' E1", "{ a ~ b }", "(b) - (a)"),
    ("'{' E1 '+' E2 '}' => E1 '-' '<' E2 '>'", "{ a + b }", "(a) - ( 0 - (b) )"),
    (
        "'{' E1 '#' E2 '}' => '{' '{' E1 '+' '1' '}' '^' '}' '-' E2",
        "{ a # b }",
        "((a) - ( 0 - (1) )) * ((a) - ( 0 - (1) )) - (b)",
    ),
    ("'{' E1 '}' => E1", "{ a }", "a"),
    ("'!' '{' E1 ** ',' '}' => '[' E1 ** ',' ']' '*' '2'", "! { a , b }", "[ a , b ] * 2"),
    (
        "'?' '{' E1 (':' E2)? '}' => '7' '*' E1 ('-' E2)?",
        "? { a : b } - ? { b }",
        "(7 * (a) - (b)) - (7 * (b))",
    ),
];

/// A random expression, and the same with its macros written out.
fn expression(random: &mut fastrand::Rng, depth: usize) -> [String; 2] {
    if depth == 0 {
        let number = random.u8(1..4).to_string();
        return [number.clone(), number];
    }
    let (_, short, long) = MACROS[random.usize(..MACROS.len())];
    let [a, b] = [(); 2].map(|()| {
        let depth = random.usize(..depth);
        expression(random, depth)
    });
    [0, 1].map(|side| {
        format!("({})", [short, long][side].replace('a', &a[side]).replace('b', &b[side]))
    })
}

#[test]
fn a_forward_means_what_its_sentence_does() {
    let languages = both(&String::from_iter(MACROS.map(|(rule, ..)| format!("| {rule}\n"))));
    // Writing a macro out takes parentheses, which add to the depth.
    let without_depths = |text: String| {
        Vec::from_iter(text.split(' ').map(|it| it.split('@').next().unwrap().to_string()))
    };
    let mut random = fastrand::Rng::with_seed(19);
    for _ in 0..300 {
        let [short, long] = expression(&mut random, 3);
        assert_eq!(
            without_depths(outcome(&languages, &short)),
            without_depths(outcome(&languages, &long)),
            "{short}"
        );
    }
    assert_eq!(outcome(&languages, "({ 2 + <3> })"), "-1: 2@1 0@2 0@3 3@3");
    assert_eq!(outcome(&languages, "!{}"), "0: 2@0");
}

#[test]
fn its_own_equations_win_and_see_the_children_where_they_are_evaluated() {
    let languages = both(
        r#"| '<' E1 '>' => '(' E1 ')' '-' '1' { E.v = forward.v * 100 + E1.v * 10 + E1.depth; }
           | '{' E1 '}' { forward.depth = 7; } => E1
           | '@' '{' E1 ',' E2 '}' { E1.depth = 5; } => '(' E2 ')' { forward.before = E1.after ++ "!"; }"#,
    );
    assert_eq!(outcome(&languages, "<3>"), "231: 3@1 1@0");
    assert_eq!(outcome(&languages, "{3}"), "3: 3@7");
    assert_eq!(outcome(&languages, "@{3, 4}"), "4: 3@5! 4@1");
}

#[test]
fn a_child_that_is_read_and_forwarded_is_evaluated_once() {
    let languages = both("| E1 '+' NUM => '(' E1 ')' '-' NUM { E.v = E1.v + int(NUM.text); }");
    assert!(
        outcome(&languages, &format!("0{}", " + 1".repeat(20_000)))
            .starts_with("20000: 0@20000 1@19999")
    );
    assert_eq!(outcome(&languages, "13 + 1").lines().count(), 1);
}

#[test]
fn messages_point_at_the_users_text() {
    let languages = both(
        "| '<' E1 '>' => '(' '13' '-' E1 ')' | '{' NUM '}' => '1' '-' NUM | '!' => '(' '13' ')'",
    );
    assert_eq!(outcome(&languages, "1 -\n <\n  2 >"), "input:3:3: error: unlucky");
    assert_eq!(outcome(&languages, "{\n 13 }"), "input:2:2: error: unlucky");
    assert_eq!(outcome(&languages, "1 - !"), "input:1:5: error: unlucky");
}

#[test]
fn doubling_at_each_level_ends_with_an_error() {
    let text = "%output v %syn v: int for E %% E : NUM { E.v = 1; } | '(' E1 E2 ')' { E.v = E1.v; } | '-' E1 => '(' E1 E1 ')' ;";
    let language = grammar(text).unwrap();
    let input = |levels| format!("{}{}", "-".repeat(levels), "1".repeat(1000));
    assert_eq!(text_of(&language, &input(8)), "1\n");
    for language in [language, grammar(&text.replace("for E", "for E %circular(0)")).unwrap()] {
        assert!(
            translate(&language, &input(60))
                .unwrap_err()
                .to_string()
                .contains("use a symbol twice")
        );
    }
}

#[test]
fn an_operator_of_pascal_can_stand_for_another() {
    let rules =
        "%use \"pascal\" %% MulOp : '%' => 'mod' ; Statement : 'double' ID => ID ':=' ID '*' '2' ;";
    let program = "var n: integer; begin n := 7 % 4; double n; write(n) end.";
    let language = language_from(&[("g.y", rules)]).unwrap();
    assert_eq!(run_on_both(&compile(&language, program), "").0, "6");
}

#[test]
fn errors() {
    let cases = [
        "| '<' E1 '>' => '<' E1 '>' '-' '1'",
        "| '<' E1 '>' => '{' E1 '}' | '{' E1 '}' => '(' '<' E1 '>' ')' | '!' => '<' '1' '>'",
        "| '<' E1 '>' => '(' E1 E1 ')'",
        "| '<' E1 '>' => E1 '-'",
        "| '<' E1? '>' => '(' E1 ')'",
        "| '<' E1 '>' =>",
        "| '<' E1 '>' => E2",
        "| '<' E1 '>' => NUM",
        "| '<' E1 '>' => '1 - 1'",
        "| '<' E E '>' => E",
        "| '<' E1 '>' => '[' E1* ']'",
        "| '<' E1 '>' => '(' { E.v = 1; } E1 ')'",
        "| '<' E1 '>' => E1 => E1",
        "| '<' E1 '>' => '(' E1 ')' { E1.depth = 1; }",
        "| '<' E1 '>' => '(' E1 ')' { forward.depth = E1.depth; }",
    ];
    let outcome =
        |case: &str| describe(grammar(&format!("{BASE}{RULES}{case}")).unwrap_err().diagnostics());
    snapshot("forwards-errors", &transcript(&cases, outcome));

    let doubling = (0..12).map(|n| format!("| 'x{}' => 'x{n}' '-' 'x{n}'", n + 1));
    let error = grammar(&format!("{BASE}{RULES} | 'x0' => '1' {}", String::from_iter(doubling)))
        .unwrap_err();
    assert!(error.to_string().contains("more than 2000 nodes"), "{error}");
}

#[test]
fn a_forward_can_take_a_grammar_out_of_one_pass() {
    let rules = "| '<' E1 E2 '>' { E1.depth = E2.v; E1.before = \"\"; } => '(' E2 ')' { E.after = E1.after; }";
    let language =
        grammar(&format!("{BASE}{RULES}{}", rules.replace("E1 E2", "E1 ';' E2"))).unwrap();
    assert_eq!(
        (language.class(), text_of(&language, "<1; 9>")),
        (Class::StronglyNonCircular, "9: 1@9".into())
    );
}
