//! `%mistake`, and what the built-in languages say with it.

use crate::support::*;
use crate::{built_in, errors, transcript};

/// Each line stands in the place of `@`, and must get one error, which has those words.
fn assert_named(language: &str, frame: &str, lines: &[(&str, &str)]) {
    let language = built_in(language);
    let wrong = lines.iter().filter_map(|(line, words)| {
        let found = errors(&language, &frame.replace('@', line));
        let said = describe(&found);
        (found.len() != 1 || !said.contains(words)).then(|| format!("{line}\n{said}"))
    });
    let wrong = String::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn convcc_names_habits_from_other_languages() {
    let frame = "def f(int n) { return n; }\nint a; int b;\n@\nprint a;\n";
    #[rustfmt::skip]
    assert_named("convcc", frame, &[
        ("while (a < 3) {\n  a = a + 1;\n}", "no `while`"),
        ("while (a < 3)\n{\n  a = a + 1;\n}", "no `while`"),
        ("while (a < 3) {\n  if (b) break;\n}", "no `while`"),
        ("for (int i = 0; i < 3; i = i + 1) {\n  print i;\n}", "cannot declare"),
        ("for a in range(3) { print a; }", "three parts"),
        ("if (a) { b = 1; } elif (b) { b = 2; } else { b = 3; }", "`else if`"),
        ("if (a > 0 && b > 0) print a;", "no `&&`"),
        ("if (a > 0 or b > 0) print a;", "no `or`"),
        ("if (a = 1) print a;", "`==`"),
        ("if (!a) print a;", "\"not\""),
        ("if (a <> b) print a;", "`!=`"),
        ("for (a = 0; a < 3; a++) { print a; }", "no `++`"),
        ("a += 2;", "no `+=`"),
        ("a := 2;", "no `:=`"),
        ("a = f(1) * 2;", "in a variable"),
        ("a = 2 * f(1);", "in a variable"),
        ("if (f(1) > 0) print a;", "in a variable"),
        ("int g(int n) {\n  return n;\n}\na = g(1);", "`def`"),
        ("void g() {\n  return;\n}\ng();", "`def`"),
        ("read(a);", "without parentheses"),
        ("int c, d;\nc = d;", "one variable"),
        ("int v[a];\nv[0] = 1;", "must be a number"),
        ("bool c;\nc = 1;", "types are"),
        ("#include <stdio.h>", "no packages"),
        ("# is a the sum, or not?", "`//`"),
        ("print 'two words';", "double quotes"),
    ]);
}

#[test]
fn pascal_names_habits_from_other_languages() {
    let frame = "var a, b: integer;\nbegin\n  a := 1;\n  @;\n  writeln(a, b)\nend.\n";
    #[rustfmt::skip]
    assert_named("pascal", frame, &[
        ("return a + 1", "exit("),
        ("if a > 0 then b := 1\n  elif a < 0 then b := 2", "`else if`"),
        ("if a > 0 then begin b := 1 end if", "`end` alone"),
        ("for (a := 1; a < 3; a++) do b := a", "`for i := 1 to n do`"),
        ("for a := 1 to 9 step 2 do b := a", "steps of 1"),
        ("if a == b then b := 1", "no `==`"),
        ("if a != b then b := 1", "`<>`"),
        ("if (a > 0) && (b > 0) then b := 1", "no `&&`"),
        ("if !(a > 0) then b := 1", "`not`"),
        ("b := a % 2", "mod"),
        ("a++", "inc(i)"),
        ("if a => b then b := 1", "comes second"),
        ("int c", "name first"),
        ("var c: integer;\n  c := 1", "before the `begin`"),
        ("/* the sum */ b := 1", "a comment"),
    ]);
}

#[test]
fn minigo_names_what_go_has() {
    let frame = "func main() void {\n  a := 1;\n  @\n  print(a);\n}\n";
    #[rustfmt::skip]
    assert_named("minigo", frame, &[
        ("fmt.Println(a);", "no `fmt`"),
        ("while a < 3 {\n    a++;\n    break;\n  }", "no `while`"),
        ("for i, x := range a {\n    print(x);\n  }", "no `range`"),
        ("for (i := 0; i < 3; i++) {\n    print(i);\n  }", "no parentheses"),
        ("if a > 0 and a < 3 { a = 0; }", "`&&`"),
        ("int b = 1;\n  print(b);", "name first"),
        ("var v [3]int;\n  v[0] = 1;", "after its type"),
        ("var b = 1;\n  print(b);", "needs a type"),
        ("const b = 1;\n  print(b);", "no constants"),
    ]);
    let heads =
        [("package main", "no packages"), ("import (\n  \"fmt\"\n  \"os\"\n)", "no packages")];
    assert_named("minigo", "@\n\nfunc main() void { }\n", &heads);
}

#[test]
fn enquanto_and_bobw_name_habits_from_other_languages() {
    #[rustfmt::skip]
    assert_named("enquanto", "INT a;\n@\nESCREVER(a);\n", &[
        ("SE (a > 0) {\n  a <- 1;\n} senão {\n  a <- 2;\n}", "second block"),
        ("SE (a > 0) ENTAO { a <- 1; }", "no `ENTAO`"),
        ("while (a < 3) {\n  a <- a + 1;\n}", "ENQUANTO"),
        ("SE (a == 0) { a <- 1; }", "no `==`"),
        ("SE (a > 0 && a < 3) { a <- 1; }", "no `&&`"),
        ("a := 1;", "`<-`"),
        ("a++;", "no `++`"),
        ("INT b, c;\nb <- c;", "one variable"),
        ("INT v[3];\nv[0] <- 1;", "LINT"),
    ]);
    #[rustfmt::skip]
    assert_named("bobw", "int a\n|| main ||\n  @\n  a = 0\n:;\n", &[
        ("write(a + 1)", "f-string"),
        ("print(a)", "no `print`"),
        ("read(a)", "n = read()"),
        ("while a < 3 ::\n    a = a + 1\n  :;", "no `while`"),
        ("a += 1", "no `+=`"),
        ("if a > 0 && a < 3 :: a = 1 :;", "`and`"),
        ("return a", "no `return`"),
    ]);
}

#[test]
fn a_mistake_is_named_only_where_the_parse_fails_in_it() {
    let language = grammar(
        r#"%mistake "goto ..." => "there is no `$0`" "use `loop`"
           %mistake "loop (...) 1" => "a loop has no count"
           %mistake "x(" => "there are no calls"
           %epp Step "an order" %epp ID "a name" %epp NUM "a number"
           %% Steps : Steps Step | %empty ;
           Step : ID '=' Sum ';' | 'loop' '(' Sum ')' Step | 'stop' ';' ;
           Sum : Sum '+' ID | ID | NUM ;"#,
    );
    let inputs = [
        "a = f(b);\nb = g(a + b);",
        "goto = 1;\na = 1 +;",
        "goto end;",
        "loop (a + b) 7;",
        "a = 1;\n+ 2;",
    ];
    snapshot("syntax-own_mistakes", &transcript(&language.unwrap(), &inputs));
}

#[test]
fn an_example_that_can_match_nothing_is_refused() {
    let text = r#"%mistake " " "... x" => "a" "b" "c" %% S : ID ;"#;
    let Err(sdtc::Error::Invalid(found)) = grammar(text) else { panic!("it was accepted") };
    assert_eq!(
        describe(&found),
        "g.y:1:10: error: this example has no token\n\
         g.y:1:14: error: an example cannot start with `...`\n\
         g.y:1:33: error: a mistake has a message and at most one line of help\n"
    );
}

#[test]
fn an_operator_of_enquanto_can_have_a_space_inside() {
    let text =
        "SE (2 > = 2) { ESCREVER(1); } SE (2 ! = 2) { ESCREVER(2); } SE (2 < = 3) { ESCREVER(3); }";
    assert_eq!(run_on_both(&compile(&built_in("enquanto"), text), ""), ("13".into(), false));
}
