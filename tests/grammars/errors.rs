//! What a grammar's author is told.

use crate::support::*;

fn refusals(header: &str, cases: &[&str]) -> String {
    transcript(cases, |case| {
        describe(grammar(&format!("{header}\n{case}")).unwrap_err().diagnostics())
    })
}

#[test]
fn syntax() {
    snapshot(
        "grammar_errors-syntax",
        &refusals(
            "",
            &[
                "%strat S %% S : ID ;",
                "%type <n> S %% S : ID ;",
                "%% S : ID ;\nT NUM ;",
                "%% S : ID { let a = 1 let b = 2; } ;",
                "%% S : ID { let a = \"open; }\n;",
                "%% S : ID { let a = f\"{1} open; }\n;",
                "%% S : ID ; /* open",
                "%% S : ID %empty ;",
                "%% S : ID { 99999999999999999999; } ;",
                "",
            ],
        ),
    );
}

#[test]
fn symbols_and_conflicts() {
    snapshot(
        "grammar_errors-symbols_and_conflicts",
        &refusals(
            "",
            &[
                "%start Prog %% Program : ID ;",
                "%% S : Expr ; Exp : NUMB ;",
                "%token FLOAT %% S : FLOAT ;",
                "%% S : ID ; ID : NUM ;",
                "%% S : '-' ID %prec HIGH ;",
                "%% S : L ; L : L ID ;",
                "%% S : A ; A : B | ID ; B : A ;",
                "%% E : E '+' E | E '*' E | NUM ;",
                "%expect 2 %% E : E '+' E | NUM ;",
                "%% S : A | B ; A : ID ; B : ID ;",
                "%% S : 'if' ID 'then' S | 'if' ID 'then' S 'else' S | NUM ;",
                "%% S : A ',' ID | ID ',' NUM ; A : ID ;",
                "%% E : E Op E | NUM ; Op : '+' | '-' ;",
                "%% L : L Run | %empty ; Run : Run ID | ID ;",
                "%left ID %left HIGH %% S : A S NUM | ID ; A : %empty %prec HIGH ;",
                "%use \"std/scope\" \"../up\" \"missing\" %% S : ID ;",
                "%backend jvm %% S : ID ;",
                "%start S %start S %% S : ID ;",
            ],
        ),
    );
}

#[test]
fn attributes_and_equations() {
    snapshot(
        "grammar_errors-attributes_and_equations",
        &refusals(
            "%output v %syn v: int for S A %inh i: int for A",
            &[
                "%% S : A ; A : ID { A.v = 1; A.v = 2; } ;",
                "%% S : A { A.v = 1; } ; A : ID { A.i = 1; ID.text = \"\"; } ;",
                "%% S : A A { S.v = A.v; } ; A : ID { A.vv = ID1.txt; } | NUM { A.v = NUM.txt + NUM; } ;",
                "%% S : A { A.i = 0; if true { S.v = 1; } } ; A : ID { v = 1; } ;",
                "%syn w: int for A %% S : A { A.i = 0; S.v = 0; } ; A : ID { A.v = A.w; A.w = A.v; } ;",
                "%inh j: int for S ID %syn line: strng for B %% S : A { A.i = 0; S.v = 0; } ; A : ID { A.v = 0; } ;",
                "%syn p: int for S A %pass %inh c: int for A %copy %syn n: bool for A %collect\n\
             %% S : A { A.i = 0; S.v = 0; } ; A : ID { A.v = 0; } ;",
            ],
        ),
    );
}

#[test]
fn types() {
    snapshot(
        "grammar_errors-types",
        &refusals(
            "%record P { x: int, y: int } %variant V { One, Two(int, bool) } fn f(n: int) -> int { n } %% S : ID {",
            &[
                "f(ID.text); f(1, 2); f(n: 1); ff(1); lenn(\"\"); f; } ;",
                "1 + 2.0; \"a\" + \"b\"; 1 ++ 2; len(1); 1 == \"1\"; `` == ``; } ;",
                "P(x: 1); P(x: 1, z: 2); P(1, 2, 3); P(1, x: 2, y: 3); P(1, 2).xx; let a = 1; a.x; } ;",
                "let a = if true { 1 }; let b = if true { 1 } else { \"\" }; if 1 { 2 } for x in 3 { } } ;",
                "match One { One => 1, Two(0, _) => 2, Two(_, true) => 3 }; match (true, Some(1)) { (_, None) => 1 }; } ;",
                "match One { Onne => 1, Two(a) => 2 }; match 1 { a | 2 => 1 }; let Some(a) = Some(1); } ;",
                "let m: [float: int] = [:]; let a = [1, true]; let b: int? = 1; } ;",
                "let t = newtemp(Int); `t = t + t + t`; `goto t`; `gotto t`; `if t`; `t = ID.span`; } ;",
            ],
        ),
    );
}

#[test]
fn patterns_and_routines() {
    let cases = [
        "%pattern Small = 1 | 2 %% S : ID { match \"a\" { Small => 1, _ => Small }; } ;",
        "%pattern A = B %pattern B = A %% S : ID { match 1 { A => 1, _ => 2 }; } ;",
        "%routine f(n: Int, n: Whole) `goto n` %% S : ID { f(1); } ;",
    ];
    snapshot("grammar_errors-patterns_and_routines", &refusals("", &cases));
}

#[test]
fn code_that_is_not_well_formed() {
    let cases = [
        "`i = x`",
        "`declare i; i = 1.5`",
        "`declare i; i = i / 2`",
        "`declare i; declare i`",
        "`print t`",
        "`goto l`",
        "`l: l:`",
        "`1 = 2`",
        "`call f, 0`",
        "`call f, 1` ++ define(f, `from_params i`)",
        "`param 1.5; call f, 1` ++ define(f, `from_params i`)",
        "`param 1; param 2; call f, 1` ++ define(f, `from_params i`)",
        "`print i` ++ define(f, `declare i`)",
        "`l:` ++ define(f, `goto l`)",
        "define(f, `return 1; return \"a\"`)",
        "newhole()",
        "{ let h = newhole(); fill(h, `halt` ++ h); h }",
    ];
    let outcome = |code: &str| {
        let names = "let i = newvariable(\"i\", Int); let x = newvariable(\"x\", Float); let t = newtemp(Int); let l = newlabel(); let f = newfunction(\"f\");";
        let language = grammar(&format!(
            "%output c %syn c: code for S %% S : ID {{ {names} S.c =\n{code}; }} ;"
        ))
        .unwrap();
        describe(translate(&language, "x").unwrap_err().diagnostics())
    };
    snapshot("grammar_errors-code_that_is_not_well_formed", &transcript(&cases, outcome));
}

#[test]
fn nesting_has_a_limit_and_all_below_it_works() {
    let nested = |depth: usize| {
        let value = format!("{}1{}", "1 + (".repeat(depth / 2), ")".repeat(depth / 2));
        grammar(&format!("%output v %syn v: int for S %% S : ID {{ S.v = {value}; }} ;"))
    };
    assert_eq!(text_of(&nested(120).unwrap(), "x"), "61\n");
    assert!(nested(100_000).unwrap_err().to_string().contains("nested more than"));
}
