//! The text that the back ends write.

mod support;

use sdtc::Backend;
use support::*;

const PROGRAM: &str = r#"def area(float side, int count) { return side * count; }
int a; int v[2]; float x;
a = a + v[1] * -a;
x = (a + 1) / (a - 1);
for (a = 0; a < 2; a = a + 1) { string a; read a; print "\"" + a; }
v = new int[a];
v[a] = area(a + 1, 2);
"#;

fn emitted(text: &str, backend: Backend) -> String {
    compile(&CONVCC, text).emit(backend).unwrap().text().into()
}

/// The instructions of the top level after `start`, on one line.
fn instructions(text: &str) -> String {
    let code = emitted(text, Backend::Ewvm);
    let lines = code
        .lines()
        .map(str::trim)
        .skip_while(|line| *line != "start")
        .skip(1)
        .take_while(|line| *line != "stop");
    lines.filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("; ")
}

#[test]
fn gic() {
    snapshot("backends-gic", &emitted(PROGRAM, Backend::Tac));
}

#[test]
fn vm() {
    let code = emitted(PROGRAM, Backend::Ewvm);
    snapshot("backends-vm", code.split("\n// rt").next().unwrap());
}

#[test]
fn temporaries_that_are_used_once_stay_on_the_stack() {
    assert_eq!(
        instructions("int x; int a; int b; int c; x = a + b * c;"),
        "pushg 1; pushg 2; pushg 3; mul; add; storeg 0"
    );
    assert_eq!(
        instructions("int a; print (a + 1) / (a - 1);"),
        "pushg 0; pushi 1; add; itof; pushg 0; pushi 1; sub; itof; fdiv; writef"
    );
}

#[test]
fn only_the_routines_that_are_used_are_written() {
    assert!(!emitted("string s; read s; print s;", Backend::Ewvm).contains("\nrt"));
    let comparing = emitted("string s; print s < \"b\";", Backend::Ewvm);
    assert!(comparing.contains("rtcompare:") && !comparing.contains("rtconcat:"));
}

#[test]
fn a_string_that_ewvm_cannot_hold_is_never_cut_silently() {
    let long = "é😀".repeat(60);
    assert_eq!(
        run_on_both(&compile(&CONVCC, &format!("print \"{long}\";")), ""),
        (long.clone(), false)
    );

    let stored = compile(&CONVCC, &format!("string s;\ns = \"{long}\"; print s;"));
    assert_eq!(run(&stored.emit(Backend::Tac).unwrap(), ""), (long, None));
    assert!(
        stored
            .emit(Backend::Ewvm)
            .unwrap_err()
            .to_string()
            .starts_with("input:2:1: error: this string has 180 characters")
    );

    let growing = compile(
        &CONVCC,
        "string s; int i; for (i = 0; i < 101; i = i + 1) s = s + \"x\"; print s;",
    );
    let (printed, error) = run(&growing.emit(Backend::Ewvm).unwrap(), "");
    assert_eq!(
        (printed.as_str(), error.unwrap().as_str()),
        ("", "a string on EWVM holds at most 100 characters")
    );
}

fn pascal(text: &str) -> String {
    let program = compile(&sdtc::Language::built_in("pascal").unwrap(), text);
    program.emit(Backend::Ewvm).unwrap().text().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_pascal_program_that_reads_whole_lines_has_no_routine() {
    let code = pascal("var n: integer; s: string;\nbegin readln(n); readln(s) end.");
    assert!(code.contains("read atoi storeg 0 read storeg 1") && code.ends_with("stop"), "{code}");
    assert!(pascal("var a, b: integer; begin readln(a, b) end.").contains("fnreadinteger:"));
}

#[test]
fn a_large_array_of_strings_takes_few_instructions_to_make() {
    assert!(
        pascal("var v: array[1..5] of string; begin end.")
            .starts_with("pushs \"\" copy 1 copy 2 copy 1 start")
    );
}

#[test]
fn an_index_error_in_bobw_names_the_line_and_the_array() {
    let program =
        compile(&sdtc::Language::built_in("bobw").unwrap(), "int v[2]\n|| main ||\nv[2] = 1\n:;");
    for backend in BACKENDS {
        assert_eq!(
            run(&program.emit(backend).unwrap(), "").1.unwrap(),
            "line 3: the index is outside the array v"
        );
    }
}
