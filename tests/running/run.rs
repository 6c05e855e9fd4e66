//! Run-time errors, warnings, traces, counts and limits.

use serde_json::Value;

use crate::support::{Folder, snapshot, transcript};
use crate::{FILL, TWICE, told};

/// The error's message, then its notes' lines and texts, and then its help.
fn explanation(folder: &Folder, arguments: &str, input: &str) -> String {
    let ended = folder.sdtc(&format!("run {arguments} --message-format json"), input);
    assert_eq!(ended.code, 3, "{arguments}: {}", ended.stderr);
    let error: Value = ended.stderr.lines().last().unwrap().parse().unwrap();
    let placed = |part: &Value| {
        let is_emitted = part["file"].as_str().unwrap().ends_with(')');
        let place = if is_emitted { "code".into() } else { format!("line {}", part["line"]) };
        format!("{place}: {}\n", part["message"].as_str().unwrap())
    };
    let notes = error["notes"].as_array().unwrap().iter().map(|note| format!("  {}", placed(note)));
    let help = error["help"].as_str().map(|help| format!("  help: {help}\n"));
    String::from_iter([placed(&error)].into_iter().chain(notes).chain(help))
}

#[test]
fn an_error_in_a_listing_shows_the_operands_and_the_calls() {
    snapshot(
        "running-an_error_in_a_listing",
        &told(Folder::with(&[("a.vm", TWICE)]).sdtc("run a.vm", "4\n")),
    );
    let vm = [
        "pushi 1 start pushi 2 add",
        "pushi 1 pusha f call\nf: pop 1",
        "pushn 2 pushg 5",
        "nop return",
        "alloc 2 pushi 2 loadn",
        "alloc 2 load 1 writei",
        "pushs \"ab\" pushi 2 charat",
        "pushs \"\x1b[2J\" atoi",
        "pushi 7 pushi 0 div",
        "err \"Error: mine\"",
        "pusha f call\nf: pusha f call",
        "pusha f call\nf: pusha g call\ng: pusha f call",
    ];
    let gic = [
        "goto end\nf:\nfrom_params s\nint n\nt0 = s * n\nend:\nparam \"a\"\ncall f, 1",
        "int v[2]\ni = 2\nv[i] = 1",
    ];
    let explained = |file| move |code: &str| explanation(&Folder::with(&[(file, code)]), file, "");
    snapshot(
        "running-explanations",
        &(transcript(&vm, explained("a.vm")) + &transcript(&gic, explained("a.gic"))),
    );
}

#[test]
fn an_error_in_a_source_shows_its_line_and_variables() {
    let shadowed = "int v[2];\nint i;\n{ int i; i = 7;\nprint v[i]; }";
    let nested = "procedure outer(n: integer);\n  procedure inner;\n  begin writeln(1 mod n) end;\nbegin inner end;\nbegin outer(0) end.";
    let folder =
        Folder::with(&[("fill.pas", FILL), ("shadowed.ccc", shadowed), ("nested.pas", nested)]);
    let cases = [
        (
            "fill.pas",
            "6\n",
            &[
                "line 6: i = 6, v = [10, 20, 30, 40, 50]",
                "found i = 6",
                "line 12: `fill` was called",
            ][..],
        ),
        ("fill.pas", "2\n", &["division by zero", "line 7: k = 2, total = &gp[5] -> 2"]),
        ("fill.pas", "", &["line 11: the program reads a line, but the input has ended"]),
        ("shadowed.ccc", "", &["line 4: v = #0 [0, 0], i = 7", "found v = #0 [0, 0] and i = 7"]),
        ("nested.pas", "", &["line 4: `inner` was called", "line 5: `outer` was called"]),
    ];
    for (backend, (file, input, parts)) in
        ["tac", "ewvm"].into_iter().flat_map(|backend| cases.map(|case| (backend, case)))
    {
        let explained = explanation(&folder, &format!("{file} --backend {backend}"), input);
        assert!(
            parts.iter().all(|part| explained.contains(part)),
            "{file} on {backend}:\n{explained}"
        );
    }
}

#[test]
fn traces_and_counts() {
    let vm = "pushi 2 start\nagain: pushs \"\x1b\" pop 1\npushg 0 pushi 1 sub dup 1 storeg 0\nnot jz again";
    let gic = "goto end\nf:\nfrom_params a\nt0 = a + 1\nreturn t0\nend:\nparam 4\nt1 = call f, 1\nprint t1";
    let folder =
        Folder::with(&[("a.vm", vm), ("a.gic", gic), ("a.ccc", "int x;\nx = 6 * 7;\nprint x;")]);
    let calls = [
        "run a.vm --trace --stats",
        "run a.gic --trace --stats",
        "run a.ccc --trace --stats",
        "run a.vm --max-steps 4 --stats",
    ];
    snapshot("running-traces_and_counts", &transcript(&calls, |call| told(folder.sdtc(call, ""))));
}

#[test]
fn the_step_limit_is_exact_also_in_a_hot_loop() {
    let vm = "pushi 1000 again: pushi 1 sub dup 1 jz done jump again done:";
    let folder = Folder::with(&[
        ("a.vm", vm),
        ("a.gic", "i = 0\nagain:\ni = i + 1\nif i < 1000 goto again\ndone:"),
    ]);
    for (file, steps) in [("a.vm", 5000), ("a.gic", 2001)] {
        assert!(
            folder
                .sdtc(&format!("run {file} --stats"), "")
                .stderr
                .starts_with(&format!("instructions executed: {steps}\n"))
        );
        folder.prints(&format!("run {file} --max-steps {steps}"), "");
        assert_eq!(folder.sdtc(&format!("run {file} --max-steps {}", steps - 1), "").code, 3);
    }
}

#[test]
fn each_warning_comes_once() {
    let code = format!(
        "pushi 3000 again:\npushs \"{}\" pop 1\npushi 8589934594 pushi 2 div pop 1\npushi 1 sub dup 1 not jz again",
        "x".repeat(101)
    );
    let ended = Folder::with(&[("a.vm", &code)]).sdtc("run a.vm --message-format short", "");
    let expected = "a.vm:2:1: warning: EWVM cuts this string to 100 characters\n\
        a.vm:3:26: warning: `div` keeps 32 bits, so the quotient 4294967297 becomes 1\n\
        a.vm:4:23: warning: EWVM's page would stop this run here, at 10,000 instructions without a read\n";
    assert_eq!((ended.code, ended.stderr.as_str()), (0, expected));
}

#[test]
fn memory_has_a_limit() {
    let cases = [
        ("a.vm", "pushn 99999999999"),
        ("a.vm", "pushi 4000000000 allocn"),
        ("a.vm", "pushi 1 storeg 3000000000"),
        ("a.vm", "again: pushi 1 jump again"),
        ("a.vm", "again: alloc 0 pop 1 jump again"),
        ("a.vm", "pushs \"\" again: pushs \"x\" concat jump again"),
        ("a.vm", "pushi 0 again: pushi 1 sub dup 1 pushgp swap pushi 1 storen jump again"),
        ("a.gic", "t0 = new int[99999999999999]"),
        ("a.gic", "t0 = new int[2000][2000]"),
        ("a.gic", "int[16000000] v"),
        ("a.gic", "again:\nparam 1\ngoto again"),
        ("a.gic", "s = \"\"\nagain:\ns = \"(((((((((\" + s\ns = s + \"))))))))))\"\ngoto again"),
        ("a.gic", "address p\nagain:\nq = alloc {address}\nq[0] = p\np = q\ngoto again"),
    ];
    for (file, code) in cases {
        let explained =
            explanation(&Folder::with(&[(file, code)]), &format!("{file} --max-memory 1"), "");
        assert!(
            explained.contains("out of memory: the program needs more than 1 MiB"),
            "{code}: {explained}"
        );
    }
    let garbage = "i = 0\nagain:\nt0 = new int[1000]\ni = i + 1\nif i < 1000 goto again";
    Folder::with(&[("a.gic", garbage)]).prints("run a.gic --max-memory 1", "");
}

#[test]
fn a_listing_runs_however_it_was_saved_or_named() {
    let folder = Folder::with(&[]);
    for (name, code) in
        [("A.VM", "pushs\u{a0}\"é\"\r\n\u{a0}writes"), ("A.GIC", "s\u{a0}=\u{a0}\"é\"\r\nprint s")]
    {
        let utf16 =
            Vec::from_iter(format!("\u{feff}{code}").encode_utf16().flat_map(u16::to_be_bytes));
        let latin = Vec::from_iter(code.replace('\n', "").chars().map(|character| character as u8));
        for bytes in [format!("\u{feff}{code}").into_bytes(), utf16, latin] {
            folder.write(name, bytes);
            for (command, printed) in [("run", "é"), ("check", "")] {
                let ended = folder.sdtc(&format!("{command} {name} --message-format short"), "");
                let warnings = ended.stderr.lines().map(|line| line.contains("no-break space"));
                assert_eq!((ended.code, ended.stdout.as_str()), (0, printed));
                assert!(warnings.eq((name == "A.VM").then_some(true)), "{}", ended.stderr);
            }
        }
    }
    assert_eq!(folder.prints("run - --code ewvm", "pushi 4 writei"), "4");
    assert!(folder.sdtc("check - --code ewvm", "writei").stderr.contains("underflows"));
}
