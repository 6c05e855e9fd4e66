//! The `sdtc` program, run in a folder of its own.

use std::fs;

use crate::support::{Ended, Folder, repository_text, snapshot};

const DOUBLE: &str = "int n;\nread n;\nprint n * 2;\n";

#[test]
fn build_writes_beside_the_source_and_both_files_run() {
    let folder = Folder::with(&[("double.ccc", DOUBLE)]);
    assert_eq!(folder.prints("build double.ccc", ""), "");
    assert_eq!(folder.prints("build double.ccc --backend ewvm", ""), "");
    for arguments in
        ["run double.gic", "run double.vm", "run double.ccc", "run double.ccc --ewvm-limits"]
    {
        assert_eq!(folder.prints(arguments, "21\n"), "42");
    }
    folder.prints("build double.ccc -o other.vm", "");
    assert_eq!(folder.read("other.vm"), folder.read("double.vm"));
    assert_eq!(folder.prints("build - --lang convcc", DOUBLE), folder.read("double.gic"));
    assert_eq!(folder.prints("check double.ccc double.gic double.vm", ""), "");
}

#[test]
fn the_language_comes_from_the_extension_or_else_from_the_text() {
    let folder =
        Folder::with(&[("a.LCC", DOUBLE), ("a.txt", DOUBLE), ("prose.txt", "Dear reader,")]);
    assert_eq!(folder.prints("run a.LCC", "1\n") + &folder.prints("run a.txt", "2\n"), "24");
    let unknown = folder.sdtc("run prose.txt", "");
    assert!(unknown.code == 2 && unknown.stderr.contains("--lang"), "{unknown:?}");
}

#[test]
fn a_file_from_windows_means_the_same() {
    let folder = Folder::with(&[]);
    folder.write("old.ccc", b"string s;\r\nread s;\r\nprint s + \" ol\xE1\";");
    assert_eq!(folder.prints("run old.ccc", "\u{feff}oi\r\n"), "oi olá");
}

#[test]
fn nothing_of_the_users_is_lost() {
    let folder =
        Folder::with(&[("bad.ccc", "print x;"), ("bad.gic", "kept"), ("good.ccc", DOUBLE)]);
    assert_eq!(folder.sdtc("build bad.ccc", "").code, 1);
    assert_eq!(folder.sdtc("build good.ccc -o ./good.ccc", "").code, 2);
    assert_eq!(folder.sdtc("build good.ccc -o missing/out.gic", "").code, 2);
    assert_eq!(
        (folder.read("bad.gic").as_str(), folder.read("good.ccc").as_str()),
        ("kept", DOUBLE)
    );
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn editing_a_copy_of_the_grammar_changes_the_compiler() {
    let [rules, lexer, mistakes] = ["grammar.y", "lexer.l", "mistakes.y"].map(repository_text);
    let folder = Folder::with(&[
        ("grammar.y", &rules.replace("'print'", "'escreva'")),
        ("lexer.l", &lexer),
        ("mistakes.y", &mistakes),
        ("p.ccc", "escreva 1 + 1;"),
    ]);
    assert_eq!(folder.prints("run p.ccc --grammar grammar.y", ""), "2");
    assert_eq!(folder.sdtc("run p.ccc", "").code, 1);
    let checked = folder.prints("grammar check grammar.y --format json", "");
    assert!(checked.starts_with("{\"class\":\"l-attributed\",\"why\":{"), "{checked}");
    assert!(folder.prints("grammar check convcc", "").starts_with("l-attributed\n"));
}

#[test]
fn a_grammar_whose_output_is_a_value_prints_it() {
    let [rules, lexer] =
        ["sdd/textbook/inherited.y", "sdd/textbook/inherited.l"].map(repository_text);
    let folder = Folder::with(&[("calculator.y", &rules), ("calculator.l", &lexer)]);
    assert_eq!(folder.prints("run - --grammar calculator.y", "9 - 5 - 2 * (1 + 2)"), "-2\n");
    assert_eq!(folder.prints("build - --grammar calculator.y", "7"), "7\n");
}

#[test]
fn messages() {
    let folder = Folder::with(&[
        ("twice.ccc", "int total;\nfloat total;\n\tprint totl + \"\u{1b}[2J\";\n"),
        ("stops.ccc", "int v[2];\nprint \"so far\";\n  v = new int[0 - 1];\n"),
        ("warns.ccc", "int i; i = 0.5;"),
        ("g.y", "%output v\n%syn v: int for S\n%%\nS : 'x' { S.v = 1 / 0; } ;\n"),
        ("g.l", "%%\n"),
    ]);
    let calls = [
        "check twice.ccc",
        "check twice.ccc warns.ccc --message-format short",
        "check twice.ccc --message-format json",
        "check warns.ccc --message-format short",
        "run stops.ccc",
        "run stops.ccc --backend ewvm --message-format short",
        "run - --grammar g.y",
        "run g.y",
    ];
    snapshot(
        "command_line-messages",
        &crate::support::transcript(&calls, |call| {
            let Ended { code, stdout, stderr } = folder.sdtc(call, "x");
            format!("exit {code}, printed {stdout:?}\n{stderr}")
        }),
    );
}

#[test]
fn of_two_languages_that_parse_a_file_the_one_that_accepts_it_wins() {
    let folder = Folder::with(&[("a.txt", "ESCREVER(\"ola\");"), ("b.txt", "ESCREVER(x);")]);
    assert_eq!(folder.sdtc("run a.txt", "").stdout, "ola");
    assert!(folder.sdtc("run b.txt", "").stderr.contains("cannot tell the language"));
}

#[test]
fn an_extension_that_no_format_has_gets_a_warning() {
    let folder = Folder::with(&[("a.ccc", "print 1;")]);
    let warning = |gets| format!("warning: no format has the extension .doc; using {gets}\n");
    for (command, said) in [
        ("dump tree a.ccc -o a.doc", warning("plain text")),
        ("grammar show convcc --as bnf -o b.doc", warning("plain text")),
        ("build a.ccc -o c.doc", warning("the code of a .gic")),
        ("dump tree a.ccc -o d.doc --format json", String::new()),
        ("build a.ccc -o e.doc --backend ewvm", String::new()),
        ("dump tree a.ccc -o f.txt", String::new()),
    ] {
        let ended = folder.sdtc(command, "");
        assert_eq!((ended.code, ended.stderr), (0, said), "{command}");
    }
}
