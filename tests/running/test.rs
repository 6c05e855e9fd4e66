//! `sdtc test` on a class's worth of good and bad programs.

use serde_json::Value;

use crate::support::{Folder, repository_text, snapshot};

fn class() -> Folder {
    Folder::with(&[
        ("good/double.ccc", "int n; read n; print n * 2;"),
        ("good/double.in", "21\r\n"),
        ("good/double.out", "42\n"),
        ("good/double.vm", "read atoi pushi 2 mul writei"),
        ("good/LOUD.GIC", "print \"olá\\n\""),
        ("good/LOUD.OUT", "\u{feff}olá"),
        ("good/stops.vm", "pushi 1 writei err \"as it should\""),
        ("good/stops.out", "1"),
        ("good/stops.fails", ""),
        ("good/untested.vm", "nonsense"),
        ("bad/differs.gic", "print \"a\\nb \\n<c>&\\\"\x1b[2J\\n\""),
        ("bad/differs.out", "a\nb\nc\n"),
        ("bad/endless.vm", "again: jump again"),
        ("bad/endless.out", ""),
        ("bad/greedy.vm", "pushn 99999999999"),
        ("bad/greedy.out", ""),
        ("bad/invalid.ccc", "print x;"),
        ("bad/invalid.out", ""),
        ("bad/starved.vm", "pushs \"n? \" writes read atoi"),
        ("bad/starved.out", "n? 1"),
        ("bad/survives.vm", "nop"),
        ("bad/survives.out", ""),
        ("bad/survives.fails", ""),
    ])
}

#[test]
fn results_come_in_order_as_text_xml_and_json() {
    let folder = class();
    let ended = folder
        .sdtc("test good bad good/untested.vm --max-steps 1000 --junit r.xml --json r.json", "");
    assert_eq!((ended.code, ended.stderr.as_str()), (1, ""));
    snapshot("running-test_results", &(ended.stdout.clone() + "\n" + &folder.read("r.xml")));
    assert!(!(ended.stdout + &folder.read("r.xml") + &folder.read("r.json")).contains('\x1b'));

    let piped =
        folder.sdtc("test good bad good/untested.vm --max-steps 1000 --json - --jobs 1", "");
    assert_eq!(piped.stdout, folder.read("r.json"));
    let report: Value = piped.stdout.parse().unwrap();
    assert_eq!([&report["passed"], &report["failed"], &report["skipped"]], [4, 6, 1]);
    let endless = &report["tests"][1];
    assert_eq!([&endless["file"], &endless["failure"]["kind"]], ["bad/endless.vm", "limit"]);
    assert_eq!(endless["instructions"], 1000);
}

#[test]
fn wrong_calls_are_told_from_failures() {
    let folder = class();
    assert!(folder.prints("test good", "").ends_with("\n4 passed, 0 failed\n"));
    for call in [
        "test nowhere",
        "test good/untested.vm",
        "test good --junit good/double.out",
        "test good --compiler no-such-compiler",
    ] {
        assert_eq!(folder.sdtc(call, "").code, 2, "{call}");
    }
    assert_eq!(folder.read("good/double.out"), "42\n");
}

#[test]
fn time_and_output_have_limits() {
    let flood = format!("again: pushs \"{}\" writes jump again", "x".repeat(100));
    let slow = "again:\nint[100000] v\ngoto again";
    let folder = Folder::with(&[
        ("flood.vm", &flood),
        ("flood.out", "x"),
        ("slow.gic", slow),
        ("slow.out", ""),
    ]);
    let flooded = folder.sdtc("test flood.vm", "").stdout;
    assert!(
        flooded.contains("prints far more than it should") && flooded.len() < 2000,
        "{flooded}"
    );
    assert!(
        folder.sdtc("test slow.gic --timeout 0.1", "").stdout.contains("within its limit of 0.1 s")
    );
}

#[test]
fn a_grammar_that_gives_text_is_tested_too() {
    let [grammar, lexer] = ["y", "l"]
        .map(|extension| repository_text(&format!("sdd/textbook/calculator.{extension}")));
    let folder = Folder::with(&[
        ("calculator.y", &grammar),
        ("calculator.l", &lexer),
        ("sum.txt", "1 + 2"),
        ("sum.out", "3\n"),
    ]);
    assert!(folder.prints("test . --grammar calculator.y", "").ends_with("1 passed, 0 failed\n"));
}

#[cfg(unix)]
#[test]
fn a_compiler_gets_the_name_as_one_argument_or_the_file_as_its_input() {
    let folder = Folder::with(&[("old.vm", "nonsense"), ("old.out", "")]);
    for stem in ["-a b", "$(touch x); 'c\""] {
        folder.write(&format!("{stem}.src"), "read atoi writei");
        folder.write(&format!("{stem}.in"), "7");
        folder.write(&format!("{stem}.out"), "7");
    }
    for compiler in ["cat {}", "cat", "sh -c 'cat \"$0\"' {}"] {
        let ended =
            folder.run("sdtc", &["test", "--compiler", compiler, "--", ".", "-a b.src"], "");
        assert!(ended.stdout.ends_with("3 passed, 0 failed\n"), "{compiler}: {ended:?}");
    }
    assert!(!folder.path("x").exists());
    for refused in ["sh -c 'cat {}'", "cat < {}", "cat 'open", ""] {
        assert_eq!(
            folder.run("sdtc", &["test", ".", "--compiler", refused], "").code,
            2,
            "{refused}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_bad_compiler_fails_only_its_case() {
    let scripts = [
        (
            "crashes",
            "echo 'line 1: oops' >&2; exit 4",
            "the compiler failed (exit status: 4)\n  the compiler's standard error:\n    line 1: oops",
        ),
        ("chats", "echo 'Parsing was successful'; echo stop", "`Parsing` is not an instruction"),
        (
            "hangs",
            "sleep 60 & echo $! > pid; wait",
            "the compiler has not ended within its limit of 2 s",
        ),
        ("mute", "", "the compiler printed no code"),
        ("works", "echo nop; echo 'a note' >&2", "ok    ./works.sh"),
    ];
    let folder = Folder::with(&[]);
    for (name, script, _) in scripts {
        folder.write(&format!("{name}.sh"), script);
        folder.write(&format!("{name}.out"), "");
    }
    let ended = folder.run("sdtc", &["test", ".", "--compiler", "sh {}", "--timeout", "2"], "");
    scripts
        .iter()
        .for_each(|(_, _, said)| assert!(ended.stdout.contains(said), "{said}: {ended:?}"));
    // What is left of a process that nobody has waited for has no command line.
    let command_line = std::fs::read(format!("/proc/{}/cmdline", folder.read("pid").trim()));
    assert_eq!(command_line.unwrap_or_default(), b"");
}
