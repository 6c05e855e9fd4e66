//! What the notation means: its expressions, its implied equations, and the order of its effects.

use crate::support::*;
use sdtc::Class;

const DECLARATIONS: &str = r#"
%record Point { x: int, y: int }
%variant Shape { Dot, Line(Point, Point), Group([Shape]) }
%pattern Digit = 0 | 1 | 2
%pattern Small = Some(Digit) | None
fn fact(n: int) -> int { if n <= 1 { 1 } else { n * fact(n - 1) } }
fn first<T>(items: [T], otherwise: T) -> T { if len(items) > 0 { items[0] } else { otherwise } }
fn points(shape: Shape) -> [Point] {
    match shape { Dot => [], Line(a, b) => [a, b], Group(all) => for s in all { points(s) } }
}
fn depth(n: int) -> int { if n == 0 { 0 } else { 1 + depth(n - 1) } }
fn forever(n: int) -> int { forever(n + 1) }
fn twice(t: text, n: int) -> text { if n == 0 { t } else { twice(t ++ t, n - 1) } }
"#;

fn with_value(expression: &str) -> sdtc::Language {
    let text = format!(
        "%output v %syn v: text for S {DECLARATIONS} %% S : ID {{ let v = {expression}; S.v = f\"{{v}}\"; }} ;"
    );
    grammar(&text).unwrap_or_else(|error| panic!("{expression}: {error}"))
}

#[test]
fn expressions_have_their_values() {
    let cases = [
        ("20 - 2 - 3 * 4 % 5", "16"),
        ("(-7 / 2, -7 % 2, 1 << 4 | 3 & 6 ^ 1, -8 >> 1, !0)", "(-3, -1, 19, -4, -1)"),
        ("(7.0 / 2.0, 0.3e1, 1e21, pow(2.0, -1), pow(2, 10))", "(3.5, 3, 1e+21, 0.5, 1024)"),
        ("(min(1, 2), max(1.5, 0.5), abs(-3), int(2.9), int(true), float(2), float(\"2.5\"))", "(1, 1.5, 3, 2, 1, 2, 2.5)"),
        ("(true || 1 / 0 == 0, false && 1 / 0 == 0, !(1 < 2), \"ab\" < \"b\")", "(true, false, false, true)"),
        ("(\"a\" ++ \"b\" == \"ab\", [1] ++ [2] == [1, 2], Some([Dot]) != Some([Dot]), 0.0 == -0.0)", "(true, true, false, true)"),
        (r#"f"{{{ID.text}}} {if true { "\"q\"" }}\t{f"{1 + 1}"}""#, "{word} \"q\"\t2"),
        ("(len(\"olá\" ++ ID.text), slice(\"olá!\", 1, 3), upper(ID.text), lower(\"É\"))", "(7, \"lá\", \"WORD\", \"é\")"),
        ("(lower(\"aZ\"), lower(\"A long Name\"), lower(\"a\" ++ upper(ID.text)), slice(\"é\" ++ ID.text, -1, 99))", "(\"az\", \"a long name\", \"aword\", \"éword\")"),
        ("(replace(\"a-b\", \"-\", \"+\"), contains(\"abc\", \"bc\"), ord(\"A\"), chr(233))", "(\"a+b\", true, 65, \"é\")"),
        ("(parse_int(\"12\"), parse_int(\"1x\"), unwrap_or(parse_float(\"1e999\"), 2.5))", "(Some(12), None, 2.5)"),
        ("join(for n in 1..4 { [f\"{n}\"] }, \", \")", "1, 2, 3"),
        ("for (i, n) in enumerate(reverse([5, 6, 7])) { if i != 1 { [n * i] } }", "[0, 10]"),
        ("(zip([1, 2, 3], [true]), slice([1, 2, 3], 1, 9), sum(0..5), contains([Dot], Dot))", "([(1, true)], [2, 3], 10, true)"),
        ("(fact(10), first([], \"none\"), first([2] ++ [3], 0), depth(200000))", "(3628800, \"none\", 2, 200000)"),
        ("Point(y: 1, x: 2)", "Point(x: 2, y: 1)"),
        ("{ let p = Point(1, 2); let Point(x, _) = p; (x, Point(..p, y: 9), p.y) }", "(1, Point(x: 1, y: 9), 2)"),
        ("points(Group([Dot, Line(Point(1, 2), Point(3, 4))]))[1].x", "3"),
        ("match (2, \"b\") { (1, _) => 1, (n, \"a\" | \"b\") if n > 2 => 2, (-1 | 2, _) => 3, _ => 4 }", "3"),
        ("match Some(false) { None => 1, Some(true) => 2, Some(false) => { 3 } }", "3"),
        ("for n in [Some(2), Some(3), None] { match n { Small => \"s\", Some(_) => \"L\" } }", "sLs"),
        ("if let Line(a, _) = Dot { a.x } else if false { 1 } else { 2 }", "2"),
        ("{ let m = [\"b\": 1, \"a\": 2]; (insert(m, \"a\", 3), m, get(m, \"c\")) }", "([\"a\": 3, \"b\": 1], [\"a\": 2, \"b\": 1], None)"),
        ("{ let m: [int: text] = [:]; (m, keys([2: 0, -1: 0]), values([1: true]), len([1: 1, 1: 2])) }", "([:], [-1, 2], [true], 1)"),
        ("(ID.line, $1.span, source(cover($$.span, ID.span)), S.line)", "(2, 2:2, \"word\", 2)"),
        ("(array(3, record([Int, String])), width(array(3, array(2, Float))), array(2, Int) == array(2, Int))", "({int, string}[3], 6, true)"),
        ("{ let t = newtemp(Int); let v = newvariable(\"v\", Int); `v[t] = t + 1; {newlabel()}:` }", "`t1 = t0 + 1; v[t0] = t1; LABEL0:`"),
        (
            "{ let outer = newscope(); declare(outer, \"total\", 1); let inner = newscope(outer);
               (declare(outer, \"total\", 2), lookup(inner, \"total\"), lookup_here(inner, \"total\"), closest(inner, \"totl\"), entries(outer)) }",
            "(Some(1), Some(1), None, Some(\"total\"), [1])",
        ),
    ];
    for (expression, expected) in cases {
        assert_eq!(text_of(&with_value(expression), "\n word"), expected, "{expression}");
    }
}

#[test]
fn a_failing_equation_shows_the_input_and_the_grammar() {
    let cases = [
        ("1 / (len(ID.text) - 1)", "division by zero"),
        ("fact(21)", "does not fit"),
        ("int(ID.text)", "`x` is not an `int`"),
        ("[1][1]", "index 1 is outside a list of 1 item"),
        ("forever(0)", "calls deep"),
        ("len(twice(\"ab\", 60))", "joins more than"),
        ("len(0..9999999999)", "MiB"),
        ("constant(9007199254740993)", "2^53"),
        ("{ let h = newhole(); fill(h, ``); fill(h, ``); 1 }", "filled already"),
    ];
    for (expression, reason) in cases {
        let error = translate(&with_value(expression), " x").unwrap_err();
        let [diagnostic] = error.diagnostics() else { panic!("{error}") };
        assert!(diagnostic.message().contains(reason), "{error}");
        assert_eq!(diagnostic.location().to_string(), "input:1:2");
        assert_eq!(diagnostic.notes().next().unwrap().0.source().name(), "g.y");
    }
}

#[test]
fn a_long_branch_of_a_short_function_has_its_names_and_its_place() {
    let long = " + step - step".repeat(30);
    let language = grammar(&format!(
        r#"%output v %syn v: text for S
        fn up(n: int, step: int, p: (int, int)) -> int {{
            match p {{
                (0, _) => n,
                (a, b) if a > 0 => {{ let c = a * b; down(n + c, step, (a - 1, b)){long} }}
                (a, _) => sum(for k in 0..2 {{ [k + n / (a + 2)] }}){long},
            }}
        }}
        fn down(n: int, step: int, p: (int, int)) -> int {{
            if n > 100 {{ n }} else {{ up(n - step, step, p) }}
        }}
        %%
        S : ID {{ S.v = f"{{up(5, 1, (0, 9))}} {{up(5, 1, (3, 2))}} {{up(8, 1, (-len(ID.text), 0))}}"; }} ;"#
    ))
    .unwrap();
    assert_eq!(text_of(&language, "a"), "5 14 17");
    let error = translate(&language, "ab").unwrap_err();
    let lines = error.diagnostics()[0].notes().map(|(place, _)| place.to_string());
    assert_eq!(Vec::from_iter(lines), ["g.y:6:52", "g.y:13:18"]);
}

#[test]
fn each_symbol_has_its_span_whichever_others_are_read() {
    let language = grammar(
        r#"%output v %syn v: text for S Tail %%
        S : Gap1 '(' ID1 Gap2 ID2 ')' Tail
            { S.v = f"{ID2.text} {Gap2.span} {$2.span} {ID1.text} {Gap1.span} {source(S.span)}|{Tail.v}"; } ;
        Gap : %empty ;
        Tail : Gap ID { Tail.v = f"{source(Tail.span)}|"; } | Gap { Tail.v = f"{Tail.span}|"; } ;"#,
    )
    .unwrap();
    assert_eq!(text_of(&language, "  (a   bc) d "), "bc 1:8 1:3 a 1:3 (a   bc) d|d|");
    assert_eq!(text_of(&language, "(a b)  "), "b 1:4 1:1 a 1:1 (a b)|1:6|");
}

#[test]
fn implied_equations_copy_pass_collect_and_chain() {
    let language = grammar(
        r#"%output out
        %group Parts = List Item
        %inh mark: text for Parts %copy
        %syn out: text for S Parts %collect
        %syn last: text for Parts %pass
        %chain number -> next: int for Parts
        %%
        S : List { List.mark = "."; List.number = 1; S.out = f"{List.out}{List.next} {List.last}"; } ;
        List : Item | List1 Item { List.last = Item.last; } ;
        Item : ID { Item.out = f"{Item.number}{Item.mark}{ID.text} "; Item.next = Item.number + 1; Item.last = ID.text; }
             | '(' List ')' { List.mark = Item.mark ++ ":"; } ;"#,
    );
    assert_eq!(text_of(&language.unwrap(), "a (b (c)) d"), "1.a 2.:b 3.::c 4.d 5 d");
}

#[test]
fn effects_happen_in_the_order_of_the_translation_scheme() {
    let language = grammar(
        r#"%output out
        %syn out: text for S A
        %inh given: label for A
        %%
        S : { let first = newlabel(); } A1 { let middle = newlabel(); let late = f"{A2.out}/{newlabel()}"; } A2
            { S.out = f"{first} {A1.out} {middle} {late}"; A2.given = newlabel(); A1.given = newlabel(); }
          ;
        A : ID { A.out = f"{A.given}/{newlabel()}"; } ;"#,
    );
    assert_eq!(text_of(&language.unwrap(), "a b").replace("LABEL", ""), "0 1/2 3 4/5/6");
}

#[test]
fn symbols_and_attributes_can_have_the_names_that_textbooks_give_them() {
    let language = grammar(
        r#"%output true
        %token NUM
        %left '+'
        %left '*'
        %right MINUS
        %syn true: int for type E E1
        %inh in: int for E1
        %%
        type : E E1 { E1.in = E.true; type.true = E1.true } ;
        E1 : %empty { E1.true = E1.in * 10; }
        E : E '+' E { $$.true = $1.true + $3.true; } | E2 "*" E3 { E.true = E2.true * E3.true; }
          | '-' E2 %prec MINUS { E.true = -E2.true; } | NUM { E.true = int(NUM.text); } /* } */ ;
        %%"#,
    );
    let language = language.unwrap();
    assert_eq!(
        (text_of(&language, "-2 + 3 * 4").as_str(), language.class()),
        ("100\n", Class::LAttributed)
    );
}

#[test]
fn a_quoted_token_wins_a_tie_and_follows_the_flags_of_the_lex_file() {
    let rules = "%output v %syn v: text for S %% S : 'if' ID { S.v = $1.text ++ ID.text; } ;";
    let language = language_from(&[
        ("grammar.y", rules),
        ("lexer.l", "%grmtools{case_insensitive}\n%%\n[a-z]+ \"ID\"\n\\s ;"),
    ])
    .unwrap();
    assert_eq!(
        (text_of(&language, "IF iffy").as_str(), language.class()),
        ("IFiffy", Class::SAttributed)
    );
}

#[test]
fn modules_hold_functions_attributes_and_productions_and_a_user_name_hides_one_of_std() {
    let language = language_from(&[
        (
            "in/g.y",
            "%use \"parts/sum\" \"std/literals\" %output v %syn v: int for S %pass %% S : Sum ;",
        ),
        (
            "in/parts/sum.y",
            "%use \"helper.y\" %syn v: int for Sum %% Sum : NUM1 NUM2 { Sum.v = int_literal(NUM1.text) + len(NUM2.text); } ;",
        ),
        ("in/helper.y", "%use \"parts/sum\" \"g\" fn int_literal(t: text) -> int { int(t) * 100 }"),
        ("in/g.l", "%%\n[0-9]+ \"NUM\"\n\\s ;"),
    ]);
    assert_eq!(text_of(&language.unwrap(), "3 45"), "302\n");
}

#[test]
fn a_program_gets_each_routine_that_it_uses_once() {
    let language = grammar(
        "%output code %syn code: code for S %collect
        %global total: Int
        %routine add(n: Int) -> Int `total = total + n; return total`
        %routine add_twice(n: Int) `count = 0; again: add(n); count = count + 1; if count < 2 goto again`
        %routine unused() `halt`
        %%
        S : %empty | S1 NUM { let t = newtemp(); S.code = S1.code ++ `add_twice({int(NUM.text)}); t = add(0); print t` } ;",
    );
    let program = compile(&language.unwrap(), "1 2");
    let listing = program.emit(sdtc::Backend::Tac).unwrap();
    assert_eq!(
        ["add:", "add_twice:", "unused:"].map(|label| listing.text().matches(label).count()),
        [1, 1, 0]
    );
    assert_eq!(run_on_both(&program, ""), ("26".into(), false));
}
