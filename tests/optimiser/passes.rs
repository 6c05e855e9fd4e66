//! What each pass does, on the smallest program that shows it.

use sdtc::{Backend, Language};

use crate::support::CONVCC;
use crate::{PASCAL, translated};

/// The optimised listing on one line, without comments, and for three-address code without declarations.
fn listing(language: &Language, text: &str, backend: Backend, checks: bool) -> String {
    let listing = translated(language, text, Some(checks), true).emit(backend).unwrap();
    let is_shown =
        |line: &&str| !["//", "int ", "bool "].iter().any(|start| line.starts_with(start));
    let lines = listing.text().lines().map(str::trim).filter(|line| !line.is_empty());
    Vec::from_iter(lines.filter(is_shown)).join("; ").replace(":;", ":")
}

fn convcc(text: &str) -> String {
    listing(&CONVCC, &format!("int a; int b; int i; {text}"), Backend::Tac, true)
}

const DECLARATIONS: &str = "var a, b, i: integer; found: boolean; v: array[1..5] of integer;";

fn pascal(text: &str) -> String {
    listing(&PASCAL, &format!("{DECLARATIONS} {text}"), Backend::Tac, true)
}

fn ewvm(text: &str) -> String {
    listing(&PASCAL, &format!("{DECLARATIONS} {text}"), Backend::Ewvm, false)
}

#[test]
fn each_pass() {
    let cases = [
        (
            "constants and prints",
            convcc("a = 6; b = a * 7; if (b > 40) print b; else print 0; print \"!\";"),
        ),
        ("copies", convcc("read a; b = a; i = b; print i + b;")),
        (
            "dead code",
            convcc("read a; b = a + 1; for (i = 0; i < 3; i = i + 1) b = b + 1; print a;"),
        ),
        ("dead code that may fail stays", convcc("read a; b = 1 % a; b = a * a; b = b + 1;")),
        ("a cheap subexpression is computed again", convcc("read a; print a + 1; print a + 1;")),
        ("a dear one is kept", convcc("read a; print (a + 1) * (a - 1); print (a + 1) * (a - 1);")),
        (
            "inversion and invariant code",
            convcc("read a; for (i = 0; i < a; i = i + 1) print i + a % 7;"),
        ),
        ("a loop is not run", convcc("for (i = 0; i < 3; i = i + 1) a = a + i; print a;")),
        (
            "threading",
            pascal(
                "begin readln(a); while (i < 9) and not found do begin if i = a then found := true; inc(i) end; write(i) end.",
            ),
        ),
        (
            "needless checks",
            pascal(
                "begin for i := 1 to 5 do readln(v[i]); readln(a); write(v[a], v[a] div (a + 1)) end.",
            ),
        ),
        (
            "inlining",
            pascal(
                "procedure Swap(var x, y: integer); var t: integer; begin t := x; x := y; y := t end; begin readln(a); readln(b); Swap(a, b); write(a - b) end.",
            ),
        ),
        (
            "records",
            pascal(
                "p: record x, y: integer end; begin readln(p.x); p.y := 2; if p.x > 0 then write(p.x * p.y) end.",
            ),
        ),
        ("values stay on the stack", ewvm("begin readln(a); write('square: '); write(a * a) end.")),
        (
            "the counter is on top",
            ewvm("begin readln(a); b := 1; for i := 1 to a do b := b * i; write(b) end."),
        ),
        (
            "addressing",
            ewvm(
                "begin for i := 1 to 5 do readln(v[i]); for i := 2 to 5 do write(v[i] - v[i - 1]) end.",
            ),
        ),
        ("small quotients", ewvm("begin readln(a); write(a div 2, a mod 100 div 2) end.")),
    ];
    let shown = cases.map(|(title, code)| format!("{title}:\n  {code}\n"));
    crate::support::snapshot("optimiser-passes", &shown.concat());
}

#[test]
fn a_string_that_ewvm_cannot_hold_is_not_made_by_folding() {
    let text = format!("string s; s = \"{}\"; s = s + s; print s;", "x".repeat(60));
    crate::same::assert_same(&CONVCC, &text, None, "", "joining");
    assert!(listing(&CONVCC, &text, Backend::Tac, true).contains(" + "));
}

#[test]
fn ints_round_and_overflow_as_they_do_at_run_time() {
    for text in [
        "int a; a = 9007199254740991; a = a + 2; a = a - 2; print a;",
        "int a; read a; a = a + 1; a = a - 1; print a;",
        "int a; int b; read a; for (b = 0; b < 9; b = b + 1) a = a * a; print 1;",
        "int a; float x; a = 0; a = a * -1; x = a; print 1 / x; x = -x; print 1 / x;",
    ] {
        crate::same::assert_same(&CONVCC, text, None, "9007199254740992\n", text);
    }
}

#[test]
fn an_unchecked_read_just_outside_an_array_still_gives_a_number() {
    let enquanto = Language::built_in("enquanto").unwrap();
    let text = "INT i; LINT v[3]; INT j; LER(i); SE (v[i] < 9) { j <- 1; } SE (v[i + 4] < 9) { ESCREVER(j); }";
    assert!(!crate::same::assert_same(&enquanto, text, None, "-1\n", "outside"));
}

#[test]
fn a_line_that_is_never_used_must_still_be_there() {
    let text = "def wait(int n) { if (n) wait(0); } def ask() { string s; read s; } wait(1); ask(); ask();";
    let long = text.replace("string s;", &format!("{} string s;", "wait(0);".repeat(20)));
    assert!(crate::same::assert_same(&CONVCC, &long, None, "one\n", "the input ends"));
}

#[test]
fn a_store_that_changes_its_own_base() {
    let rules = "%output code %syn code: code for S %% S : ID {
        let (p, q, n) = (newvariable(\"p\", Address), newvariable(\"q\", Address), newvariable(\"n\", Int));
        let (t, other) = (newtemp(Address), newlabel());
        S.code = `declare p; declare q; declare n; read n; p = & q; if False n goto other; p = & p;
                  other: t = & q; p[0] = t; t = p[0]; n = t == null; print n`;
    } ;";
    let language = crate::support::grammar(rules).unwrap();
    let program = translated(&language, "go", None, true);
    assert_eq!(crate::support::run_on_both(&program, "1\n"), ("1".into(), false));
}
