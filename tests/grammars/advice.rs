//! What those who write a grammar are told about their habits and oversights.

use crate::support::{describe, grammar, snapshot, text_of, transcript};

fn said(rules: &str) -> String {
    match grammar(rules) {
        Ok(language) => describe(&language.warnings()),
        Err(error) => describe(error.diagnostics()),
    }
}

#[test]
fn habits_and_forgotten_declarations() {
    let cases = [
        "fn f(x: int) -> int { return x; } %% S : ID ;",
        "fn f(x: int) -> int { return(x) } %% S : ID ;",
        "fn f() -> int { let mut n = 1; n += 2; while n < 3 { } n } %% S : ID ;",
        "fn f(n: int, l: [int]) -> int { n = 2; l[0] = 1; n } %% S : ID ;",
        "fn f(t: text, m: [int: int]) { t[0]; m[0]; } %% S : ID ;",
        "%inh e: int for A B %% S : A { A.e = 1; } ; A : B B1 | ID B ; B : NUM ;",
        "%inh e: int for A B %% S : A { A.e = 1; } ; A : B ; B : NUM ;",
        "%syn c: text for S A %% S : A A1 | '(' A ; A : ID ;",
    ];
    snapshot("advice-errors", &transcript(&cases, said));
}

#[test]
fn what_does_not_do_what_it_seems_to() {
    let scoped = |body: &str| {
        format!(
            "%inh e: scope[int] for B %syn n: int for B %% S : {body} ; B : NUM {{ B.n = len(names(B.e)); error(B.span, f\"{{B.n}}\"); }} ;"
        )
    };
    let cases = [
        scoped("ID B { let s = newscope(); declare(s, ID.text, 1); B.e = s; }"),
        scoped("ID B { B.e = newscope(); declare(B.e, ID.text, 1); }"),
        scoped("ID { warning(ID.span, f\"{B.n}\"); } B { B.e = newscope(); }"),
        "%output s %backend ewvm %syn s: text for S %collect %% S : ID ;".into(),
        "%nonassoc 'x' %nonassoc ID %% S : A 'x' ; A : ID | ID 'x' ;".into(),
        "%nonassoc 'x' %nonassoc ID %% S : A 'x' | '(' A ; A : ID | ID 'x' ;".into(),
    ];
    snapshot("advice-warnings", &transcript(&cases.each_ref().map(String::as_str), said));
    for meant in [
        "ID { let s = newscope(); declare(s, ID.text, 1); } B { B.e = s; }",
        "ID B { let s = newscope(); declare(s, ID.text, B.n); B.e = s; }",
        "ID B { let s = newscope(); B.e = s; declare(s, ID.text, 1); }",
    ] {
        assert_eq!(said(&scoped(meant)), "");
    }
}

#[test]
fn maps_and_numbers_collect() {
    let rules = "%output out %syn out: text for Top %syn m: [text: int] for S P %collect %syn x: float for S P %collect %%
        Top : S { let big = for n in 0..5 { if n != 2 { [n: column(S.span)] } };
                  let s = newscope(); declare(s, \"z\", 1); declare(s, \"y\", 2);
                  Top.out = f\"{S.m} {S.x} {[9: 0, 1: 0] ++ big} {big ++ [1: 0]} {names(s)}\"; } ;
        S : P* ; P : ID NUM { P.m = [ID.text: int(NUM.text)]; P.x = 0.5; } ;";
    let expected = r#"["a": 2, "b": 3] 1.5 [0: 3, 1: 3, 3: 3, 4: 3, 9: 0] [0: 3, 1: 0, 3: 3, 4: 3] ["z", "y"]"#;
    assert_eq!(text_of(&grammar(rules).unwrap(), "\n  b 1 a 2 b 3"), expected);
}
