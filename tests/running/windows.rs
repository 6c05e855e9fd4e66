//! What is different on Windows. `.ci/windows` runs these under Wine.

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;

use crate::support::Folder;

const TWICE: &str = "var n: integer; begin readln(n); writeln(2 * n) end.";

#[test]
fn a_class_is_graded_with_batch_files_and_backslashes() {
    let folder = Folder::with(&[
        ("suite/twice.pas", TWICE),
        ("suite/twice.in", "21\r\n"),
        ("suite/twice.out", "42\r\n"),
        ("class/João Sá/bin/c.bat", "@sdtc build %1 -o %2\r\n"),
        ("class/bia/sdtc.txt", "compiler: cmd /c type code\\a.vm\r\n"),
        ("class/bia/code/a.vm", "pushi 41 writei\r\n"),
        ("class/rui/sdtc.txt", "compiler: sdtc build {}\r\nwrites: {name}.vm\r\n"),
    ]);
    let call = ["test", "suite", "--class", "class", "--compiler", r"bin\c.bat {} {out}"];
    let ended = folder.run("sdtc", &call, "");
    let marks = ended.stdout.lines().filter_map(|line| line.split_once("/1"));
    let marks = marks.map(|(start, _)| Vec::from_iter(start.split_whitespace()).join(" "));
    let mut marks = Vec::from_iter(marks);
    marks.sort();
    assert_eq!(marks, ["João Sá 1", "bia 0", "rui 1"], "{ended:?}");
    assert!(ended.stdout.contains("bia: suite/twice.pas: the output differs"), "{ended:?}");
}

#[test]
fn what_a_compiler_starts_ends_with_it() {
    let folder = Folder::with(&[
        ("t/a.src", ""),
        ("t/a.out", ""),
        ("endless.vm", "again: jump again"),
        ("c.bat", "@sdtc run endless.vm --max-steps 100000000000 > held.txt\r\n"),
    ]);
    let ended = folder.run("sdtc", &["test", "t", "--compiler", r".\c.bat", "--timeout", "5"], "");
    assert!(ended.stdout.contains("has not ended within its limit"), "{ended:?}");
    // This fails while any process has the file open.
    File::options().read(true).share_mode(0).open(folder.path("held.txt")).unwrap();
}

#[test]
fn wildcards_devices_and_advice() {
    let folder = Folder::with(&[("a.pas", TWICE), ("b.pas", "begin n := 1 end.")]);
    let ended = folder.sdtc("check *.pas --message-format short", "");
    assert!(ended.stderr.starts_with("b.pas:1:7: error"), "{ended:?}");
    assert_eq!(folder.prints("build a.pas -o NUL", ""), "");
    for call in ["sdtc build a.pas -o .\\A.PAS", "sdtc build - --lang pascal -o a.pas < a.pas"] {
        let ended = folder.run("cmd", &["/c", call], "");
        assert!(ended.stderr.contains("is an input"), "{call}: {ended:?}");
    }
    assert_eq!(folder.read("a.pas"), TWICE);
    let advice = folder.run("sdtc", &["grammar", "new", "my own"], "").stdout;
    assert!(advice.contains("sdtc grammar check \"my own/grammar.y\""), "{advice}");
}
