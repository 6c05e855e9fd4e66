//! Grammars beyond the L-attributed ones, and what `grammar check` says of each class.

use crate::support::*;

const HEADER: &str = "%output v %syn v: int for S A %inh i: int for A\n";

#[test]
fn each_class_says_why_it_is_not_a_simpler_one() {
    let cases = [
        "%% S : A { A.i = 0; S.v = A.v; } ; A : ID { A.v = A.i; } ;",
        "%% S : A1 A2 { let n = A2.v; A1.i = n; A2.i = 0; S.v = A1.v; } ; A : ID { A.v = A.i; } ;",
        "%% S : A NUM { A.i = int(NUM.text); S.v = A.v; } ; A : ID { A.v = A.i; } ;",
        "%% S : A { A.i = S.v; S.v = 0; warning(A.span, f\"{A.v}\"); } ; A : ID { A.v = A.i; } ;",
        "%syn w: int for A %inh j: int for A %% S : A { A.i = A.w; A.j = A.v; S.v = A.v; } ;\n\
         A : ID { A.v = A.i; A.w = 0; }\n| NUM { A.v = 0; A.w = A.j; } ;",
        "%% S : '(' A ')' { A.i = A.v; S.v = 0; } ;\nA : NUM { A.v = 0; } | '-' B { B.i = A.i; A.v = B.v; } ;\n\
         B : ID { B.v = B.i; } ;",
        "%syn w: int for S A %% S : A { A.i = 0; S.v = A.v; S.w = 0; } ; A : ID { A.v = 0; A.w = 0; } ;\n\
         Lost : Found ; Found : ID ;",
    ];
    let outcome = |case: &str| {
        let header =
            if case.contains("B :") { HEADER.replace(" A", " A B") } else { HEADER.into() };
        let folder = Folder::with(&[("g.y", &(header + case)), ("g.l", LEXER)]);
        let Ended { code, stdout, stderr } = folder.sdtc("grammar check g.y", "");
        format!("exit {code}\n{stdout}{stderr}")
    };
    snapshot("grammars-classes", &transcript(&cases, outcome));
}

/// Each permutation of the attributes is a summary of its own.
#[test]
fn the_exact_test_says_when_it_runs_out() {
    const COUNT: usize = 12;
    let each = |piece: &dyn Fn(usize) -> String| (0..COUNT).map(piece).collect::<String>();
    let permuted = |by: &dyn Fn(usize) -> usize| {
        each(&|n| format!("P1.i{n} = P.i{n}; P.s{n} = P1.s{};", by(n)))
    };
    let text = format!(
        "{} %%
         S : P {{ P.i0 = P.s0; {} }} ;
         P : 'a' P1 {{ {} }} | 'b' P1 {{ {} }} | 'c' {{ {} }} ;",
        each(&|n| format!("%inh i{n}: int for P %syn s{n}: int for P ")),
        each(&|n| if n == 0 { String::new() } else { format!("P.i{n} = 0;") }),
        permuted(&|n| (n + 1) % COUNT),
        permuted(&|n| if n < 2 { 1 - n } else { n }),
        each(&|n| format!("P.s{n} = P.i{n};")),
    );
    // One cycle is found at once, so the test need not go through them all.
    assert!(grammar(&text).unwrap_err().to_string().contains("in the tree of the input `c`"));

    // Only the merged graphs of `Q` have a cycle, which takes every tree of `P` to rule out.
    let text =
        text.replace("P.i0 = P.s0;", "P.i0 = 0; Q.i = Q.t; Q.j = Q.s;").replace("S : P", "S : P Q");
    let crossed = "%inh i: int for Q %inh j: int for Q %syn s: int for Q %syn t: int for Q ";
    let text = format!(
        "{crossed}{text} Q : 'x' {{ Q.s = Q.i; Q.t = 0; }} | 'y' {{ Q.s = 0; Q.t = Q.j; }} ;"
    );
    let error = grammar(&text).unwrap_err().to_string();
    assert!(
        error.contains("the exact test ran out") && error.contains("`Q.i` needs `Q.t`"),
        "{error}"
    );
}

#[test]
fn effects_keep_the_order_of_the_scheme_unless_a_value_is_needed_sooner() {
    let rules = |first: &str| {
        format!(
            "%output out %syn out: text for S %syn made: label for A %inh from: text for A %%
             S : A1 A2 A3 {{ A1.from = {first}; A2.from = \"\"; A3.from = \"\";
                             S.out = f\"{{A1.made}} {{A2.made}} {{A3.made}}\"; }} ;
             A : ID {{ A.made = newlabel(); warning(ID.span, A.from); }} ;"
        )
    };
    let made = |first| text_of(&grammar(&rules(first)).unwrap(), "a b c");
    assert_eq!(made("\"\""), "LABEL0 LABEL1 LABEL2");
    assert_eq!(made("f\"{A3.line}\""), "LABEL0 LABEL1 LABEL2");
    assert_eq!(made("f\"{A3.made}\""), "LABEL1 LABEL2 LABEL0");
}

#[test]
fn an_equation_that_fails_on_demand_shows_itself_and_the_input() {
    let failure = |value: &str| {
        let rules = format!(
            "{HEADER}fn endless(n: int) -> int {{ endless(n) + 1 }} %%
             S : A NUM {{ A.i = int(NUM.text); S.v = A.v; }} ; A : ID {{ A.v = {value}; }} ;"
        );
        describe(translate(&grammar(&rules).unwrap(), "\n  x 0").unwrap_err().diagnostics())
    };
    let cases = ["1 / A.i", "pow(A.i + 2, 64)", "endless(A.i)"];
    snapshot("grammars-failures", &transcript(&cases, failure));
}

#[test]
fn a_chain_of_demands_as_long_as_the_input_needs_no_native_stack() {
    let [rules, lexer] =
        ["y", "l"].map(|kind| repository_text(&format!("sdd/textbook/repmin.{kind}")));
    let language = language_from(&[("g.y", &rules), ("g.l", &lexer)]).unwrap();
    let nested =
        |leaf: &str| format!("{}3{}\n", format!("({leaf} ").repeat(50_000), ")".repeat(50_000));
    assert_eq!(text_of(&language, &nested("8")), nested("3"));
}

/// An unused attribute that looks to the right takes the whole grammar off the one-pass path.
#[test]
fn both_evaluators_make_the_same_code() {
    let wrapped = repository_text("grammar.y")
        .replace("\"mistakes\"", "")
        .replace("%start Program", "%start Top %inh late: int for Early")
        .replace("%output code", "%output code %syn code: code for Top %collect")
        + "Top : Early Program { Early.late = Program.line; } ; Early : %empty ;";
    let on_demand =
        language_from(&[("g.y", &wrapped), ("g.l", &repository_text("lexer.l"))]).unwrap();
    assert_eq!(on_demand.class(), sdtc::Class::StronglyNonCircular);
    for seed in 0..20 {
        let text = generator::program(seed, 60);
        let [first, second] = [&*CONVCC, &on_demand]
            .map(|language| compile(language, &text).emit(sdtc::Backend::Tac).unwrap());
        assert_eq!(first.text(), second.text());
    }
}

#[test]
fn the_built_in_languages_have_no_warning() {
    for name in sdtc::Language::built_in_names() {
        assert_eq!(describe(&sdtc::Language::built_in(name).unwrap().warnings()), "");
    }
}
