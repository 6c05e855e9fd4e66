//! Whole dialogues with the debugger.

use crate::support::{Folder, snapshot};
use crate::{FILL, TWICE};

/// The commands have `;` between them.
fn dialogue(folder: &Folder, arguments: &str, commands: &str) -> String {
    let ended = folder
        .sdtc(&format!("debug {arguments} --message-format short"), &commands.replace("; ", "\n"));
    format!("{}\n{}exit {}\n", ended.stdout, ended.stderr, ended.code)
}

#[test]
fn a_source_on_both_machines() {
    let folder = Folder::with(&[("a.pas", FILL), ("a.in", "3\n")]);
    let commands =
        "b 6; c; ; p v; p I; variables; calls; up; p i; down; d 1; finish; next; p n; c; c";
    let [ewvm, tac] = ["ewvm", "tac"]
        .map(|backend| dialogue(&folder, &format!("a.pas -i a.in --backend {backend}"), commands));
    for told in [ewvm, tac] {
        let expected = [
            "Breakpoint 1 at line 6: v[i] := i * 10;",
            "n? \nBreakpoint 1\n    6  v[i] := i * 10;",
            "v = [10, 0, 0, 0, 0]\n(sdtc) p I\ni = 2\n",
            "in fill:\n  k = 3\n  total = &gp[5] -> 3\n  i = 2\nglobals:\n  v = [10, 0, 0, 0, 0]\n  n = 3\n",
            "> 0  fill, line 6: v[i] := i * 10;\n  1  the top level, line 12: fill(n, n);",
            "error: there is no variable `i`",
            "n = 103\n",
            "The program has ended",
            "error: the program is not running",
            "exit 0",
        ];
        expected.iter().for_each(|part| assert!(told.contains(part), "{part}\nis not in\n{told}"));
    }
}

#[test]
fn step_enters_a_call_and_next_does_not() {
    let folder = Folder::with(&[(
        "a.ccc",
        "def f(int a) {\nprint a;\nreturn;\n}\nint x;\nx = f(1);\nx = f(2);\nprint 3;",
    )]);
    for backend in ["ewvm", "tac"] {
        let told =
            dialogue(&folder, &format!("a.ccc --backend {backend}"), "b 6; c; next; step; p a");
        assert!(
            told.contains("(sdtc) next\n1\n    7  x = f(2);\n") && told.contains("a = 2\n"),
            "{told}"
        );
    }
}

#[test]
fn a_vm_file_with_typed_input_up_to_its_error_and_again() {
    let commands = "break twise; break TWICE; break 99; c; 4; stack; p fp[-1]; v; list; step 2; code; s; s; restart; next 5; \x1b[2J; n; finish; stpe; s x; heap 1; break";
    snapshot(
        "running-debugging_a_vm_file",
        &dialogue(&Folder::with(&[("a.vm", TWICE)]), "a.vm", commands),
    );
}

#[test]
fn the_heap_and_an_endless_loop() {
    let gic = "int m[2][2]\nm[1][0] = 5\np = alloc {string, address}\np[1] = p\nagain:\nm[0][0] = 1\ngoto again";
    let folder = Folder::with(&[
        ("a.gic", gic),
        ("a.vm", "alloc 3 dup 1 pushs \"a\" store 1 again: jump again"),
    ]);
    let told = ["a.gic", "a.vm"].map(|file| {
        dialogue(&folder, &format!("{file} --max-steps 1000"), "c; heap; heap 0; v; quit")
    });
    snapshot("running-debugging_the_heap", &told.join("\n"));
}
