//! `sdtc test` on suites as teachers write them, and with compilers as students write them.

use crate::support::Folder;

const TWICE: &str = "var n: integer; begin readln(n); writeln(2 * n) end.";

fn lines(folder: &Folder, call: &str) -> Vec<String> {
    let [shell, flag] = if cfg!(windows) { ["cmd", "/c"] } else { ["sh", "-c"] };
    let ended = folder.run(shell, &[flag, call], "");
    ended.stdout.lines().take_while(|line| !line.is_empty()).map(Into::into).collect()
}

#[test]
fn each_file_of_a_suite_counts() {
    let folder = Folder::with(&[
        ("t/a.pas", TWICE),
        ("t/a.10.in", "10"),
        ("t/a.10.out", "20"),
        ("t/a.2.in", "2"),
        ("t/a.2.out", "5"),
        ("t/a.new.in", "3"),
        ("t/a.own.pas", "begin write(1) end."),
        ("t/a.own.out", "1"),
        ("t/bad.pas", "begin n := 1 end."),
        ("t/bad.refused", ""),
        ("t/fine.pas", TWICE),
        ("t/fine.refused", ""),
        ("t/lost.out", ""),
    ]);
    let expected = [
        "ok    t/a.own.pas",
        "FAIL  t/a.pas [2]: the output differs at line 1, column 1",
        "ok    t/a.pas [10]",
        "skip  t/a.pas [new]: it has no .out file",
        "ok    t/bad.pas",
        "FAIL  t/fine.pas: it should have been refused, but it compiles",
        "FAIL  t/lost.out: there is no program of this name",
    ];
    assert_eq!(lines(&folder, "sdtc test t"), expected);
    assert_eq!(lines(&folder, "sdtc test t/*"), expected);
}

#[test]
fn only_a_program_that_ends_well_is_blessed() {
    let folder = Folder::with(&[
        ("t/a.pas", TWICE),
        ("t/a.vm", "pushi 0 writei"),
        ("t/a.1.in", "1"),
        ("t/a.2.in", "2"),
        ("t/a.2.out", "stale"),
        ("t/a.3.in", "3"),
        ("t/a.3.out", "6\r\n"),
        ("t/b.vm", "pushi 7 writei"),
        ("t/c.vm", "pushi 7 writei err \"no\""),
    ]);
    assert_eq!(
        lines(&folder, "sdtc test t --bless"),
        [
            "wrote t/a.1.out",
            "wrote t/a.2.out",
            "ok    t/a.pas [3]",
            "wrote t/b.out",
            "FAIL  t/c.vm: Error: no"
        ]
    );
    let outputs = ["a.1", "a.2", "a.3", "b"].map(|name| folder.read(&format!("t/{name}.out")));
    assert_eq!(outputs, ["2\n", "4\n", "6\r\n", "7"]);
    assert!(!folder.path("t/c.out").exists() && !folder.path("t/a.out").exists());
}

#[cfg(unix)]
#[test]
fn a_compilers_file_is_always_fresh() {
    let folder = Folder::with(&[
        ("t/a.sh", "echo 'pushi 1 writei' > \"${1:-out.vm}\""),
        ("t/a.out", "1"),
        ("t/b.sh", "echo 'Syntax error'"),
        ("t/b.out", "1"),
        ("out.vm", "pushi 1 writei // mine"),
    ]);
    for (flags, file) in [
        ("'sh {}' --writes out.vm", "`out.vm`"),
        ("'sh {} {out}'", "{out}"),
        ("'sh {} t/a.vm' --writes {dir}/{name}.vm", "`{dir}/{name}.vm`"),
    ] {
        let failure = format!("FAIL  t/b.sh: the compiler wrote no code to {file}");
        assert_eq!(
            lines(&folder, &format!("sdtc test t --compiler {flags}")),
            ["ok    t/a.sh", &failure]
        );
    }
    assert_eq!(folder.read("out.vm"), "pushi 1 writei // mine");
}

#[cfg(unix)]
#[test]
fn a_crash_is_no_refusal() {
    let folder = Folder::with(&[]);
    for (name, script) in [("a", "exit 1"), ("b", "echo 'Syntax error'"), ("c", "kill -KILL $$")] {
        folder.write(&format!("t/{name}.sh"), script);
        folder.write(&format!("t/{name}.refused"), "");
    }
    let found = lines(&folder, "sdtc test t --compiler 'sh {}'");
    assert_eq!(found[..2], ["ok    t/a.sh", "ok    t/b.sh"]);
    assert!(found[2].starts_with("FAIL  t/c.sh: the compiler failed (signal: 9"));
}

/// A process is not gone in the instant that it is killed. What is left of one has no command line.
#[cfg(target_os = "linux")]
fn has_ended(id: &str) -> bool {
    (0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        std::fs::read(format!("/proc/{}/cmdline", id.trim())).unwrap_or_default().is_empty()
    })
}

#[cfg(target_os = "linux")]
#[test]
fn a_compiler_leaves_no_children_and_has_limits() {
    let folder = Folder::with(&[
        ("t/floods.sh", "yes"),
        ("t/forks.sh", "sleep 600 & echo $! > pid; echo nop"),
        ("t/grows.sh", "{ head -c 200000000 /dev/zero; sleep 600; } | tail"),
    ]);
    ["floods", "forks", "grows"].iter().for_each(|name| folder.write(&format!("t/{name}.out"), ""));
    assert_eq!(
        lines(&folder, "sdtc test t --compiler 'sh {}' --timeout 300 --compiler-memory 50"),
        [
            "FAIL  t/floods.sh: the compiler prints more than 64 MiB",
            "ok    t/forks.sh",
            "FAIL  t/grows.sh: the compiler uses more than 50 MiB of memory",
        ]
    );
    assert!(has_ended(&folder.read("pid")));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_ends_the_compilers_and_puts_files_back() {
    let script = "sleep 600 & echo $! > pid; echo half > out.vm; kill -INT $PPID; wait";
    let folder = Folder::with(&[("a.sh", script), ("a.out", ""), ("out.vm", "mine")]);
    let call = ["test", "a.sh", "--compiler", "sh {}", "--writes", "out.vm", "--timeout", "300"];
    let ended = folder.run("sdtc", &call, "");
    assert_eq!((ended.code, &*ended.stdout, &*folder.read("out.vm")), (130, "", "mine"));
    assert!(has_ended(&folder.read("pid")));
}
