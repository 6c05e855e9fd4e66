//! What goes wrong around the program loses nothing, and a grammar stays in its folder.
#![cfg(target_os = "linux")]

use std::os::unix::fs::symlink;

use crate::support::*;

const ENDLESS: &str = "int i; for (i = 0; 1; i = i + 1) print \"again\\n\";";

fn shell(folder: &Folder, command: &str) -> Ended {
    folder.run("bash", &["-o", "pipefail", "-c", command], "")
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder =
        Folder::with(&[("endless.ccc", ENDLESS), ("long.ccc", &"print 1;\n".repeat(20_000))]);
    for call in [
        "run endless.ccc",
        "build long.ccc -o -",
        "dump tokens long.ccc",
        "grammar show pascal --as sdt",
    ] {
        let ended = shell(&folder, &format!("sdtc {call} | head -1"));
        assert_eq!((ended.code, ended.stderr.as_str()), (0, ""), "{call}");
    }
}

#[test]
fn a_full_disk_and_an_unwritable_folder_are_errors() {
    let folder = Folder::with(&[("a.ccc", &"print 1;\n".repeat(500)), ("a.gic", "kept")]);
    for (command, cause) in [
        ("sdtc run a.ccc > /dev/full", "No space left"),
        ("sdtc build a.ccc -o /dev/full", "cannot write `/dev/full`"),
        ("sdtc build a.ccc -o /proc/a.gic", "cannot write `/proc/a.gic`"),
        ("sdtc grammar new a.ccc/inside", "cannot create"),
        ("trap '' XFSZ; ulimit -f 1; sdtc build a.ccc", "cannot write `a.gic`"),
    ] {
        let ended = shell(&folder, command);
        assert!(ended.code == 2 && ended.stderr.contains(cause), "{command}: {ended:?}");
    }
    assert_eq!(shell(&folder, "ls -A; cat a.gic").stdout, "a.ccc\na.gic\nkept");
}

#[test]
fn a_long_listing_is_written_whole_or_not_at_all() {
    let good = format!("int a; read a;\n{}", "print a + 1; print a * 2;\n".repeat(6_000));
    let bad = format!("{good}string s; s = \"{}\";", "x".repeat(101));
    let folder = Folder::with(&[("good.ccc", &good), ("bad.ccc", &bad)]);
    for backend in [sdtc::Backend::Tac, sdtc::Backend::Ewvm] {
        let file = format!("out.{}", backend.extension());
        folder.prints(&format!("build good.ccc -o {file}"), "");
        assert!(folder.read(&file) == compile(&CONVCC, &good).emit(backend).unwrap().text());
    }
    let before = folder.read("out.vm");
    for output in ["out.vm", "new.vm", "-", "/dev/stdout"] {
        let ended = folder.sdtc(&format!("build bad.ccc --backend ewvm -o {output}"), "");
        assert_eq!((ended.code, ended.stdout.as_str()), (1, ""), "{output}");
    }
    assert!(folder.read("out.vm") == before);
    assert_eq!(shell(&folder, "ls -A").stdout, "bad.ccc\ngood.ccc\nout.gic\nout.vm\n");
}

#[test]
fn no_command_replaces_its_input() {
    let folder = Folder::with(&[("a.ccc", "print 1;"), ("out/expressions.json", "print 2;")]);
    symlink("a.ccc", folder.path("link.gic")).unwrap();
    for call in [
        "build a.ccc -o link.gic",
        "explore a.ccc -o a.ccc",
        "build - --lang convcc -o a.ccc < a.ccc",
        "build out/expressions.json --lang convcc --course-files out",
    ] {
        assert_eq!(shell(&folder, &format!("sdtc {call}")).code, 2, "{call}");
    }
    assert_eq!(folder.read("a.ccc") + &folder.read("out/expressions.json"), "print 1;print 2;");
}

#[test]
fn a_grammar_reads_nothing_outside_its_folder() {
    let folder = Folder::with(&[("marks.y", "private words"), ("student/g.l", LEXER)]);
    symlink("../marks.y", folder.path("student/link.y")).unwrap();
    symlink("..", folder.path("student/up")).unwrap();
    symlink("../marks.y", folder.path("student/h.l")).unwrap();
    shell(&folder, "mkfifo student/pipe.y");
    let absolute = folder.path("marks").display().to_string();
    let uses = ["../marks", &absolute, "link", "up/marks", "std/../../marks", "pipe"];
    let cases = uses.map(|module| ("g", format!("%use \"{module}\" %% S : ID ;")));
    for (name, rules) in cases.into_iter().chain([("h", "%% S : ID ;".into())]) {
        folder.write(&format!("student/{name}.y"), &rules);
        let ended = folder.sdtc(&format!("grammar check student/{name}.y"), "");
        assert!(ended.code == 1 && !ended.stderr.contains("private"), "{rules}: {ended:?}");
    }
}
