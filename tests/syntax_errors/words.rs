//! What the engine says by itself, and which errors it keeps.

use crate::support::{describe, language_from, snapshot};
use crate::{built_in, errors, transcript};

#[test]
fn a_likely_slip_is_named_with_its_partner() {
    let convcc = [
        "def f() {\n  int a;\n  if (a) {\n    a = 1;\n  a = 2;\n  a = 3;\n  a = 4;\n  a = 5;\n}\nf();",
        "int a;\nif (a)\n  a = 1;\n  a = 2;\n}\nprint a;",
        "int a;\na = a * 2 + 1) - 3;",
        "int a;\na = ((a + 1;",
        "int a;\nif (a < = 1) print a;",
        "int for;",
        "int a\nint b\nprint a\n",
        "print \"one;\nprint two\";\nprint 3,5;",
        "int a;\na = 1 + * 2;\na = a a a;\nforever (a) { a = 1; }\nprint b;",
    ];
    let pascal = [
        "var a: integer;\nbegin\n  while a < 9 do\n    a := a + 1;\n    writeln(a);\n    writeln(a)\n  end;\n  a := 0\nend.",
        "var a: integer;\nbegin\n  if a > 0 then\n  begin\n    a := 1;\n  a := 2;\n  writeln(a, a, a);\n  a := 3\nend.",
        "procedure p(a: integer, b: real);\nbegin\n  if a > 0 do a := 1\nend;\nbegin\n  p(1, 2)\nend.",
        "begin\n  writeln('it is ', 1, and so on!');\n  writeln(1)\nend.",
        "var a: integer;\nbegin\n  if a > 0 then\n    a := 1;\n    a := 2\n  else\n    a := 3\nend.",
        "program p;\na: integer;\nbegin\n  a 1 2\nend.",
        "var 2nd: integer; v: array[1..2] of real;\nbegin\n  v[1] := 1 + ;\n  writeln(v 1])\nend.",
        "{ nothing }",
    ];
    let both = transcript(&built_in("convcc"), &convcc) + &transcript(&built_in("pascal"), &pascal);
    snapshot("syntax-slips", &both);
}

#[test]
fn a_grammar_without_declarations_gets_the_same_care() {
    let rules = "%left '+' '-' '*' %%
        Program : Stmts ;
        Stmts : Stmts Stmt | Stmt ;
        Stmt : ID '=' Exp NL | 'show' Exp NL | 'when' Exp ':' NL INDENT Stmts DEDENT ;
        Exp : Exp '+' Exp | Exp '-' Exp | Exp '*' Exp | '(' Exp ')' | ID | STRING ;";
    let lexer = "%indent NL INDENT DEDENT\n%x NOTE\n%%\n[a-z]+ \"ID\"\n\"[^\"\\n]*\" \"STRING\"\n\
                 \\s+ ;\n\\{ <+NOTE>;\n<NOTE>\\} <-NOTE>;\n<NOTE>. ;\n";
    let inputs = [
        "a = b +\nshow a\n",
        "a = (b + c\nwhen a:\n  show a\nshow b\n",
        "when a\n  show a\nshow b\n",
        "when a:\nshow a\nshow b\n",
        "when a:\n  show a\n    show b\n  show c\nshow d\n",
        "show (\"one, two!)\nshow b\nshow )\n",
        "when a:\n  b = (c + { a note\nshow b\n",
    ];
    let language = language_from(&[("g.y", rules), ("g.l", lexer)]).unwrap();
    snapshot("syntax-own_grammar", &transcript(&language, &inputs));
}

#[test]
fn a_string_that_can_span_lines_is_blamed_where_it_first_does() {
    let lexer = "%%\n[a-z]+ \"ID\"\n\"[^\"]*\" \"STRING\"\n\\s+ ;\n";
    let language = language_from(&[("g.y", "%% S : S ID STRING ';' | %empty ;"), ("g.l", lexer)]);
    let found = errors(&language.unwrap(), "a \"1\";\nb \"2!;\nc \"3?\";\nd \"4\";\n");
    assert_eq!(describe(&found), "input:2:3: error: this string is not closed on its line\n");
}

fn lines(text: &str) -> Vec<usize> {
    errors(&built_in("convcc"), text).iter().map(|error| error.location().line()).collect()
}

#[test]
fn a_later_error_hides_no_earlier_one() {
    assert_eq!(lines("print a;\nint b;\nb = ) a ( a;\n"), [1, 3]);
    assert_eq!(lines("int a; a = \"s\"; a = 1 @ 2;"), [1, 1]);
    assert_eq!(lines("print a;\nf();\nif (1) { /* open\ndef f() { }"), [1, 3]);
    let many = lines(&format!("print a;\nf();\n{}def f() {{ }}", "print 1 +;\n".repeat(150)));
    assert_eq!(many, Vec::from_iter([1].into_iter().chain(3..=103)));
}

#[test]
fn a_repair_does_not_change_what_the_equations_make_of_other_lines() {
    let text = "uses sysutils;\nbegin\n  writeln(1 2);\n  writeln(format('%d %s', [1, 'a']))\nend.";
    assert_eq!(
        describe(&errors(&built_in("pascal"), text)),
        "input:3:13: error: expected `,` before `2`\n"
    );
}

#[test]
fn noise_gets_the_same_errors_each_time() {
    let words = ["a", "1", "(", ")", "{", "}", ";", "=", "if", "def", "+", "\n", "\n  ", "\"", "@"];
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = Vec::from_iter((0..150).filter_map(|_| random.choice(words))).join(" ");
        let said = || transcript(&built_in("convcc"), &[&text]);
        assert!(said().contains("error") && said() == said());
    }
}
