//! A run-time error of a source has the same plain words on both machines, with and without `-O`.

use crate::support::*;

fn assert_stops_with(file: &str, text: &str, message: &str) {
    let folder = Folder::with(&[(file, text)]);
    for flags in ["tac", "tac -O", "ewvm", "ewvm -O"] {
        let ended = folder
            .sdtc(&format!("run {file} --message-format short --backend {flags}"), "6\nsix\n");
        let said = ended.stderr.lines().last().and_then(|line| line.split_once(": error: "));
        assert_eq!((ended.code, said.map(|it| it.1)), (3, Some(message)), "{flags}: {text}");
    }
}

#[test]
fn an_index_is_told_from_a_value_in_the_same_range() {
    let program = |statement: &str| {
        format!(
            "var v: array[1..5] of integer; m: array[0..9, 1..5] of real; small: 1..5; i: integer;\n\
             begin\n  readln(i);\n  {statement};\n  writeln(v[1], m[1, 1], small)\nend."
        )
    };
    assert_stops_with("a.pas", &program("v[i] := 1"), "the index 6 is outside 1..5");
    assert_stops_with("a.pas", &program("m[i, i] := 1"), "the index 6 is outside 1..5");
    assert_stops_with("a.pas", &program("small := i + v[1]"), "the value 6 is outside 1..5");
    assert_stops_with("a.pas", &program("small := v[i - 1] + 7"), "the value 7 is outside 1..5");
}

#[test]
fn other_faults_name_no_instruction() {
    let heap = "int v; int i; read i; v = new int[3]; print v[i];";
    assert_stops_with("a.ccc", heap, "index 6 is outside an array of 3 elements");
    assert_stops_with(
        "a.ccc",
        "int i; read i; read i; print i;",
        "the text `six` is not an integer",
    );
    let go = "func main() void { var v int[3]; print(v[toInt(read())]); }";
    assert_stops_with("a.go", go, "the index 6 is outside 0..2");
}

#[test]
fn the_words_of_ewvm_come_second() {
    let folder = Folder::with(&[("a.pas", "var p: ^integer; begin p := nil; p^ := 1 end.")]);
    let said = folder.sdtc("run a.pas --backend ewvm", "").stderr;
    assert!(said.contains("error: this follows a null pointer"), "{said}");
    assert!(said.contains("Illegal Operand: store - element not Address"), "{said}");
}
